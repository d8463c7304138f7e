package complete

import (
	"strings"

	"github.com/flagbind/flagbind"
	"github.com/flagbind/flagbind/internal/addon/offer"
	"github.com/flagbind/flagbind/internal/argv"
	"github.com/flagbind/flagbind/internal/prose"
)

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
