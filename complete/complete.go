// Package complete gives a program tab completion in bash, zsh, fish and PowerShell.
//
//	b := flagbind.MustBind(flag.CommandLine, &cfg, complete.Flag())
//
// Users then load it with one of:
//
//	source <(tool --completion bash)
//	source <(tool --completion zsh)
//	tool --completion fish | source
//	tool --completion powershell | Out-String | Invoke-Expression
//
// The script holds no names or values. On each Tab it runs the program, which
// answers from within Parse, before any variable, file or check is looked at.
package complete

import (
	"errors"
	"strings"

	"github.com/flagbind/flagbind"
	"github.com/flagbind/flagbind/internal/addon/offer"
	"github.com/flagbind/flagbind/internal/argv"
	"github.com/flagbind/flagbind/internal/prose"
)

// A Completer is a field's type that offers its own candidates. Complete is
// called on a zero value, or on the field if that is a single value, with what
// has been typed of the value. Candidates that do not start with prefix, or that
// hold a control character, are dropped. It is never called for a secret.
type Completer interface {
	Complete(prefix string) []string
}

// Flag adds the flag --completion bash|zsh|fish|powershell, which prints the script for that shell.
// Tab then offers commands, the flags of the present command and of those around it, and choices.
func Flag() flagbind.Option {
	shells := []string{"bash", "zsh", "fish", "powershell"}
	return flagbind.Action("completion", "print a script for tab completion", shells, respond)
}

// respond prints the script or, if the script is the caller, answers it.
//
// The script passes "--" and the command line up to the cursor, as it was typed.
// Bash adds the part of the last word that it is going to replace. The answer
// is an offer's mode on one line, and then a line for each candidate.
func respond(b *flagbind.Binding, shell string, rest []string) (string, error) {
	root := b.Outline()
	if len(rest) == 0 {
		return script(shell, root.Name), nil
	}
	if len(rest) < 2 || rest[0] != "--" {
		return "", errors.New("want nothing after the name of the shell")
	}
	if shell == "powershell" {
		return answerPowerShell(root, rest[1])
	}

	line := splitLine(rest[1], shell)
	o := &offer.Offer{Mode: offer.Files}
	if !line.redirects {
		o = offerFor(root, line.words, line.last)
	}

	var out strings.Builder
	out.WriteString(string(o.Mode) + "\n")
	for _, c := range o.Candidates {
		switch shell {
		case "bash":
			out.WriteString(bashReply(rest[1], rest[len(rest)-1], o.Prefix+c.Text) + "\n")
		case "zsh":
			shown := describable(c.Text)
			if c.About != "" {
				shown += ":" + strings.ReplaceAll(c.About, `\`, `\\`)
			}
			out.WriteString(describable(o.Prefix+c.Text) + "\t" + shown + "\n")
		case "fish":
			out.WriteString(o.Prefix + c.Text + "\t" + c.About + "\n")
		}
	}
	return out.String(), nil
}

// describable escapes a word for zsh's _describe, which splits at a colon.
func describable(word string) string {
	return strings.ReplaceAll(strings.ReplaceAll(word, `\`, `\\`), ":", `\:`)
}

// offerFor returns the ways to complete last, after the finished words.
func offerFor(root *flagbind.CommandInfo, finished []string, last string) *offer.Offer {
	p := follow(root, finished)
	o := &offer.Offer{Mode: offer.Words}
	switch {
	case p.pending != nil:
		o.AddValues(p.pending, last)
	case p.help:
		for _, sub := range p.cmd.Commands {
			addCommand(o, sub, last)
		}
	case !p.literal && strings.HasPrefix(last, "-"):
		addFlags(o, p, last)
	default:
		addPositional(o, p, last)
		nothingFits := o.Mode == offer.Words && o.Candidates == nil && p.arg() == nil
		if nothingFits && last == "" && !p.literal {
			addFlags(o, p, "-")
		}
	}
	return o
}

func addFlags(o *offer.Offer, p position, typed string) {
	// The flags of a default command are accepted too.
	for p.arg() == nil && p.cmd.Default() != nil {
		p.enterDefault()
	}
	if flags, value, ok := argv.SplitGlued(p.cmd, typed); ok {
		if f := lastFlag(p.cmd, strings.TrimSuffix(flags, "=")); f != nil {
			o.Prefix = flags
			o.AddValues(f, value)
		}
		return
	}
	if name, value, ok := strings.Cut(typed, "="); ok {
		if f := lastFlag(p.cmd, name); f != nil {
			o.Prefix = name + "="
			o.AddValues(f, value)
		}
		return
	}

	oneDash := startsLongNameWithOneDash(p.cmd, typed)
	for _, f := range append(p.cmd.flags(), p.cmd.HelpFlag) {
		if f == nil || f.Hidden {
			continue
		}
		for _, name := range namesOf(f) {
			if owner := p.cmd.find(name); owner != nil && owner != f { // A command's flag shadows it.
				continue
			}
			dashed := prose.Dashed(name)
			if oneDash {
				dashed = "-" + name
			}
			o.Add(typed, dashed, f.Usage)
		}
	}
}

// startsLongNameWithOneDash reports whether typed is such as -ver,
// for -verbose as the flag package writes it.
func startsLongNameWithOneDash(c command, typed string) bool {
	if len(typed) < 2 || typed[1] == '-' || c.isGNU() {
		return false
	}
	isShorthand := len(typed) == 2 && (typed == "-h" || c.find(typed[1:]) != nil)
	return !isShorthand
}

func addPositional(o *offer.Offer, p position, typed string) {
	if arg := p.arg(); arg != nil {
		o.AddValues(arg, typed)
		// The word may be for a slice, or for the argument after it.
		if after := p.cmd.Args[p.nextArg+1:]; arg.Shape == flagbind.ShapeList && len(after) > 0 {
			offersFiles := o.Mode == offer.Files
			o.AddValues(after[0], typed)
			if offersFiles {
				o.Mode = offer.Files
			}
		}
		return
	}
	if !p.literal && len(p.cmd.Commands) > 0 {
		for _, sub := range p.cmd.Commands {
			if !sub.Topic {
				addCommand(o, sub, typed)
			}
		}
		if p.cmd.Sub("help") == nil {
			o.Add(typed, "help", "show help for a command")
		}
	}
	if p.enterDefault() {
		p.literal = true // This keeps help from being offered twice.
		addPositional(o, p, typed)
	}
}

// addCommand offers a command's name or, where that does not fit, an alias.
func addCommand(o *offer.Offer, c *flagbind.CommandInfo, typed string) {
	if c.Hidden {
		return
	}
	for _, name := range append([]string{c.Name}, c.Aliases...) {
		if strings.HasPrefix(name, typed) {
			o.Add(typed, name, c.Usage)
			return
		}
	}
}
