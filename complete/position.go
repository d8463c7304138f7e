package complete

import (
	"slices"
	"strings"

	"github.com/flagbind/flagbind"
)

// A position is where a command line stands after some words. It follows the
// grammar of Binding.Parse, but sets nothing and steps over mistakes.
type position struct {
	cmd     *flagbind.CommandInfo
	nextArg int
	pending *flagbind.FlagInfo // the flag that the next word is the value of
	literal bool               // no more flags or commands follow
	help    bool               // the words since "help" name commands and topics
}

func (p *position) step(word string) {
	switch {
	case p.pending != nil:
		p.pending = nil
	case p.help:
		if sub := subcommand(p.cmd, word); sub != nil {
			p.cmd = sub
		}
	case !p.literal && word == "--":
		p.literal = true
	case !p.literal && len(word) > 1 && word[0] == '-':
		p.stepFlag(word)
	default:
		p.stepPositional(word)
	}
}

func (p *position) stepFlag(word string) {
	name, _, hasValue := strings.Cut(word, "=")
	switch f, arg := p.flag(name), p.arg(); {
	case f != nil:
		if !hasValue && takesValue(f) {
			p.pending = f
		}
	case arg != nil && (arg.Passthrough || strings.ContainsAny(word[1:2], ".0123456789")):
		p.stepPositional(word)
	case arg == nil && fallback(p.cmd) != nil:
		p.enter(fallback(p.cmd))
		p.stepFlag(word)
	}
}

func (p *position) stepPositional(word string) {
	switch arg, sub := p.arg(), subcommand(p.cmd, word); {
	case !p.literal && word == "help" && sub == nil && len(p.cmd.Commands) > 0:
		p.help = true
	case arg != nil && arg.Shape == flagbind.ShapeList:
		p.literal = p.literal || arg.Passthrough
	case arg != nil:
		p.nextArg++
	case !p.literal && sub != nil && !sub.Topic:
		p.enter(sub)
	case fallback(p.cmd) != nil:
		p.enter(fallback(p.cmd))
		p.stepPositional(word)
	default:
		p.literal = true
	}
}

func (p *position) enter(c *flagbind.CommandInfo) { p.cmd, p.nextArg = c, 0 }

// arg returns the argument that the next word would fill, or nil.
func (p *position) arg() *flagbind.FlagInfo {
	if p.nextArg < len(p.cmd.Args) {
		return p.cmd.Args[p.nextArg]
	}
	return nil
}

// flags returns the flags that are accepted here.
func (p *position) flags() (flags []*flagbind.FlagInfo) {
	for c := p.cmd; c != nil; c = c.Parent {
		flags = append(flags, c.Flags...)
	}
	if p.cmd.HelpFlag != nil {
		flags = append(flags, p.cmd.HelpFlag)
	}
	return flags
}

// flag returns the flag that a dashed name stands for: for a cluster, its last.
func (p *position) flag(dashed string) *flagbind.FlagInfo {
	flags := p.flags()
	find := func(name string) *flagbind.FlagInfo {
		for _, f := range flags {
			if slices.Contains(namesOf(f), name) {
				return f
			}
		}
		return nil
	}
	f := find(strings.TrimPrefix(dashed[1:], "-"))
	if f != nil {
		return f
	}
	for _, r := range dashed[1:] {
		if f != nil && takesValue(f) {
			return nil
		}
		if f = find(string(r)); f == nil {
			return nil
		}
	}
	return f
}

func namesOf(f *flagbind.FlagInfo) []string {
	names := append([]string{f.Name}, f.Aliases...)
	if f.Negatable {
		names = append(names, "no-"+f.Name)
	}
	if f.Short != "" {
		names = append(names, f.Short)
	}
	return names
}

func takesValue(f *flagbind.FlagInfo) bool {
	return f.Shape != flagbind.ShapeSwitch && f.Shape != flagbind.ShapeCounter
}

func subcommand(c *flagbind.CommandInfo, name string) *flagbind.CommandInfo {
	for _, sub := range c.Commands {
		if sub.Name == name || slices.Contains(sub.Aliases, name) {
			return sub
		}
	}
	return nil
}

// fallback returns the default subcommand of c, or nil.
func fallback(c *flagbind.CommandInfo) *flagbind.CommandInfo {
	for _, sub := range c.Commands {
		if sub.Default {
			return sub
		}
	}
	return nil
}
