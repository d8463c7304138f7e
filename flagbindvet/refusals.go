package flagbindvet

import (
	"errors"
	"flag"
	"fmt"
	"reflect"
	"regexp"
	"slices"
	"strings"

	"github.com/flagbind/flagbind"
	"github.com/flagbind/flagbind/flagbindvet/internal/bound"
	"github.com/flagbind/flagbind/internal/problem"
	"github.com/flagbind/flagbind/internal/tag"
)

// cobraPrefix stands for the start of the variables of a cobra command, which depends on the tree.
const cobraPrefix = "A" + mark + "TREE"

// checkRefusals reports what Bind would refuse.
func (c *checker) checkRefusals(b *binding) {
	for _, f := range append(c.sureRefusals(b), c.otherRefusals(b)...) {
		if c.mayBeExcused(b, f.message) {
			continue
		}
		pos := b.Pos()
		if field := b.replica.byPath[f.path]; field != nil {
			pos = field.pos
		}
		c.report(pos, "Bind refuses %s", b.replica.readable(f.path+": "+f.message))
	}
}

// sureRefusals returns what Bind refuses of the replica, whatever the options that are out of sight.
func (c *checker) sureRefusals(b *binding) []fault {
	opts := slices.Clip(b.opts.known)
	if b.Func == "cobrabind.Bind" {
		opts = append(opts, flagbind.EnvPrefix(cobraPrefix))
	}
	faults := b.replica.refusals(opts)
	if !b.opts.unseen {
		return faults
	}

	// Make the opposite guess about those options, and keep what holds under both.
	opposite := c.newReplica(b.Call, b.opts.maybeParsed)
	others := opposite.refusals(append(opts, flagbind.Separators(".", "_")))
	return slices.DeleteFunc(faults, func(f fault) bool { return !slices.Contains(others, f) })
}

// otherRefusals returns the faults that binding the replica cannot show.
func (c *checker) otherRefusals(b *binding) (faults []fault) {
	usesPflag := !strings.HasPrefix(b.Func, "flagbind.")
	for _, f := range b.replica.fields {
		if f.bound && !f.Exported() && bound.IsPointer(f.Type()) && c.isZero(b.Config) {
			const advice = ": set the pointer before Bind, or embed by value"
			message := "cannot allocate the unexported " + c.typeString(f.Type()) + advice
			faults = append(faults, fault{f.path, message})
		}
		if f.bound && usesPflag && f.tag.Has(tag.Arg|tag.Cmd) {
			faults = append(faults, fault{f.path, "with pflag, arguments and commands are cobra's job"})
		}
	}
	return faults
}

// refusals gives the replica to Bind.
func (r *replica) refusals(opts []flagbind.Option) []fault {
	faults := slices.Clone(r.faults)
	fs := flag.NewFlagSet("", flag.ContinueOnError)
	_, err := flagbind.Bind(fs, reflect.New(r.typ).Interface(), opts...)
	for _, err := range problem.Split(err) {
		var e *flagbind.Error
		if errors.As(err, &e) && e.Err != nil {
			faults = append(faults, fault{e.Name, r.withRealType(e.Name, e.Err.Error())})
		}
	}
	return faults
}

// withRealType puts a field's type in the place of its stand-in, in a message about it.
func (r *replica) withRealType(path, message string) string {
	f := r.byPath[path]
	if f == nil || !f.bound {
		return message
	}
	for _, before := range []string{"type ", ", not "} {
		message = strings.Replace(message, before+f.standIn.String(), before+r.typeString(f.Type()), 1)
	}
	return message
}

var (
	replicaName = regexp.MustCompile(`(^|by |: )struct([.:])`)
	madeUpName  = regexp.MustCompile(
		fmt.Sprintf(`%s|%s\d+%s|%s_`, embeddedPrefix, hiddenPrefix, mark, cobraPrefix))
)

// readable puts the source's names in the place of the replica's.
func (r *replica) readable(text string) string {
	text = replicaName.ReplaceAllString(text, "${1}"+r.name+"$2")
	return madeUpName.ReplaceAllString(text, "")
}

var requiresUnknown = regexp.MustCompile(`^requires "(.*)", which is not a flag`)

// mayBeExcused reports whether something that the replica lacks could make Bind accept the struct.
func (c *checker) mayBeExcused(b *binding, message string) bool {
	switch required := requiresUnknown.FindStringSubmatch(message); {
	case required != nil:
		return b.opts.unseen || c.mayHaveFlag(b.Call, required[1])
	case strings.HasPrefix(message, "required argument"): // One that is pre-filled is optional.
		return !c.isZero(b.Config)
	case strings.HasPrefix(message, "xor group"): // The rest of it may be in another command's struct.
		return b.Func == "cobrabind.Bind"
	case strings.HasPrefix(message, "variable "): // An option may give it another prefix.
		return b.opts.unseen
	}
	return false
}
