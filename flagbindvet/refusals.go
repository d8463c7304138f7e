package flagbindvet

import (
	"regexp"
	"slices"
	"strings"

	"github.com/flagbind/flagbind"
	"github.com/flagbind/flagbind/flagbindvet/internal/bound"
	"github.com/flagbind/flagbind/flagbindvet/internal/replica"
	"github.com/flagbind/flagbind/internal/tag"
)

// checkRefusals reports what Bind would refuse.
func (c *checker) checkRefusals(b *binding) {
	for _, f := range append(c.sureRefusals(b), c.otherRefusals(b)...) {
		if c.mayBeExcused(b, f.Message) {
			continue
		}
		pos := b.Pos()
		if field := b.replica.ByPath[f.Path]; field != nil {
			pos = field.At
		}
		c.report(pos, "Bind refuses %s", b.replica.Readable(f.Path+": "+f.Message))
	}
}

// sureRefusals returns what Bind refuses of the replica, whatever the options that are out of sight.
func (c *checker) sureRefusals(b *binding) []replica.Fault {
	opts := slices.Clip(b.opts.known)
	if b.Func == "cobrabind.Bind" {
		opts = append(opts, flagbind.EnvPrefix(replica.CobraPrefix))
	}
	faults := b.replica.Refusals(opts)
	if !b.opts.unseen {
		return faults
	}

	// Make the opposite guess about those options, and keep what holds under both.
	opposite := c.newReplica(b.Type, b.opts, b.opts.maybeParsed)
	others := opposite.Refusals(append(opts, flagbind.Separators(".", "_")))
	return slices.DeleteFunc(faults, func(f replica.Fault) bool { return !slices.Contains(others, f) })
}

// otherRefusals returns the faults that binding the replica cannot show.
func (c *checker) otherRefusals(b *binding) (faults []replica.Fault) {
	usesPflag := !strings.HasPrefix(b.Func, "flagbind.")
	for _, f := range b.replica.Fields {
		if f.Bound && !f.Exported() && bound.IsPointer(f.Type()) && c.isZero(b.Config) {
			const advice = ": set the pointer before Bind, or embed by value"
			message := "cannot allocate the unexported " + c.typeString(f.Type()) + advice
			faults = append(faults, replica.Fault{Path: f.Path, Message: message})
		}
		if f.Bound && usesPflag && f.Tag.Has(tag.Arg|tag.Cmd) {
			const message = "with pflag, arguments and commands are cobra's job"
			faults = append(faults, replica.Fault{Path: f.Path, Message: message})
		}
	}
	return faults
}

var isAboutType = regexp.MustCompile(`^(unsupported type|recursive type|cannot allocate)`)

var requiresUnknown = regexp.MustCompile(`^requires "(.*)", which is not a flag`)

// mayBeExcused reports whether something that the replica lacks could make Bind accept the struct.
func (c *checker) mayBeExcused(b *binding, message string) bool {
	switch required := requiresUnknown.FindStringSubmatch(message); {
	case required != nil:
		return b.opts.unseen || c.mayHaveFlag(b.Call, required[1])
	case isAboutType.MatchString(message): // The program's own decoder takes any field.
		return b.opts.hasDecoder
	case strings.HasPrefix(message, "required argument"): // One that is pre-filled is optional.
		return !c.isZero(b.Config)
	case strings.HasPrefix(message, "xor group"): // The rest of it may be in another command's struct.
		return b.Func == "cobrabind.Bind"
	case strings.HasPrefix(message, "variable "): // An option may give it another prefix.
		return b.opts.unseen
	}
	return false
}
