package flagbindvet

import (
	"go/types"
	"regexp"
	"slices"
	"strings"

	"github.com/flagbind/flagbind"
	"github.com/flagbind/flagbind/flagbindvet/internal/bound"
	"github.com/flagbind/flagbind/flagbindvet/internal/replica"
	"github.com/flagbind/flagbind/internal/tag"
)

// checkRefusals reports what Bind or Define would refuse.
func (c *checker) checkRefusals(b *binding) {
	refuser := "Bind"
	if b.IsDefine() {
		refuser = "Define"
	}
	for _, f := range append(c.sureRefusals(b), c.otherRefusals(b)...) {
		if c.mayBeExcused(b, f.Message) {
			continue
		}
		pos := b.Pos()
		if field := b.replica.ByPath[f.Path]; field != nil {
			pos = field.At
		}
		c.report(pos, "%s refuses %s", refuser, b.replica.Readable(f.Path+": "+f.Message))
	}
}

// sureRefusals returns what Bind refuses of the replica, whatever the options that are out of sight.
func (c *checker) sureRefusals(b *binding) []replica.Fault {
	opts := slices.Clip(b.opts.known)
	if b.Func == "cobrabind.Bind" {
		opts = append(opts, flagbind.EnvPrefix(replica.CobraPrefix))
	}
	refusals := (*replica.Replica).Refusals
	if b.IsDefine() {
		refusals = (*replica.Replica).RefusalsOfDefine
	}
	faults := refusals(b.replica, opts)
	if !b.opts.unseen {
		return faults
	}

	// Make the opposite guess about those options, and keep what holds under both.
	opposite := c.newReplica(b.Type, b.opts, b.opts.maybeParsed)
	others := refusals(opposite, append(opts, flagbind.Separators(".", "_")))
	return slices.DeleteFunc(faults, func(f replica.Fault) bool { return !slices.Contains(others, f) })
}

// otherRefusals returns the faults that binding the replica cannot show.
func (c *checker) otherRefusals(b *binding) (faults []replica.Fault) {
	for _, option := range b.opts.needBind {
		faults = append(faults,
			replica.Fault{Path: "struct", Message: "the option " + option + " needs Bind"})
	}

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
		if f.Bound && b.IsDefine() && isDefinedFromTime(b.opts, bound.Deref(f.Type())) {
			message := "type " + c.typeString(f.Type()) + " needs Bind"
			faults = append(faults, replica.Fault{Path: f.Path, Message: message})
		}
	}
	return faults
}

// isDefinedFromTime reports whether t is such as "type T time.Time", and has no parser.
// The replica has time.Time itself in its place.
func isDefinedFromTime(opts *options, t types.Type) bool {
	hasParser := bound.Parser(t) != "" || opts.maybeParsed(t) || opts.maybeParsed(types.NewPointer(t))
	return bound.Like(t, "time.Time") && !hasParser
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
