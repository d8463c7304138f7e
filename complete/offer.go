package complete

import (
	"strings"

	"github.com/flagbind/flagbind"
	"github.com/flagbind/flagbind/internal/addon/offer"
	"github.com/flagbind/flagbind/internal/prose"
)

// offerFor returns the ways to complete last, after the finished words.
func offerFor(root *flagbind.CommandInfo, finished []string, last string) *offer.Offer {
	p, o := follow(root, finished), &offer.Offer{Mode: offer.Words}
	switch {
	case p.pending != nil:
		o.AddValues(p.pending, last)
	case p.help:
		addCommands(o, p.cmd, last, true)
	case !p.literal && strings.HasPrefix(last, "-"):
		addFlags(o, p, last)
	default:
		addPositional(o, p, last)
		if last == "" && !p.literal && o.Mode == offer.Words && o.Candidates == nil && p.arg() == nil {
			addFlags(o, p, "-")
		}
	}
	return o
}

func addFlags(o *offer.Offer, p position, typed string) {
	for p.arg() == nil && p.enterDefault() { // its flags are accepted too
	}
	if name, value, ok := strings.Cut(typed, "="); ok {
		if f := lastFlag(p.cmd, name); f != nil {
			o.Prefix = name + "="
			o.AddValues(f, value)
		}
		return
	}
	// Who types -ver wants -verbose, as the flag package writes it.
	oneDash := len(typed) > 1 && typed[1] != '-' && (len(typed) > 2 || typed != "-h" && p.cmd.find(typed[1:]) == nil)
	for _, f := range append(p.cmd.flags(), p.cmd.HelpFlag) {
		if f == nil || f.Hidden {
			continue
		}
		for _, name := range namesOf(f) {
			dashed := prose.Dashed(name)
			if oneDash {
				dashed = "-" + name
			}
			o.Add(typed, dashed, f.Usage)
		}
	}
}

func addPositional(o *offer.Offer, p position, typed string) {
	if arg := p.arg(); arg != nil {
		o.AddValues(arg, typed)
		if after := p.cmd.Args[p.nextArg+1:]; arg.Shape == flagbind.ShapeList && len(after) > 0 { // the word may be for either
			mode := o.Mode
			if o.AddValues(after[0], typed); mode == offer.Files {
				o.Mode = offer.Files
			}
		}
		return
	}
	if !p.literal && len(p.cmd.Commands) > 0 {
		addCommands(o, p.cmd, typed, false)
		if p.cmd.Sub("help") == nil {
			o.Add(typed, "help", "show help for a command")
		}
	}
	if p.enterDefault() {
		p.literal = true // help has been offered once
		addPositional(o, p, typed)
	}
}

func addCommands(o *offer.Offer, c command, typed string, topics bool) {
	for _, sub := range c.Commands {
		if sub.Hidden || sub.Topic && !topics {
			continue
		}
		// An alias is offered only where the name does not fit.
		for _, name := range append([]string{sub.Name}, sub.Aliases...) {
			if strings.HasPrefix(name, typed) {
				o.Add(typed, name, sub.Usage)
				break
			}
		}
	}
}
