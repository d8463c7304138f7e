package replica

import (
	"errors"
	"flag"
	"fmt"
	"reflect"
	"regexp"
	"slices"
	"strings"

	"github.com/flagbind/flagbind"
	"github.com/flagbind/flagbind/internal/problem"
)

// CobraPrefix stands for the start of the variables of a cobra command, which depends on the tree.
const CobraPrefix = "A" + mark + "TREE"

// Refusals gives the replica to Bind.
func (r *Replica) Refusals(opts []flagbind.Option) []Fault {
	_, err := flagbind.Bind(flag.NewFlagSet("", flag.ContinueOnError), reflect.New(r.typ).Interface(),
		opts...)
	return r.faultsWith(err)
}

// RefusalsOfDefine gives the replica to Define.
func (r *Replica) RefusalsOfDefine(opts []flagbind.Option) (faults []Fault) {
	defer func() {
		err, _ := recover().(error)
		faults = r.faultsWith(err)
	}()
	flagbind.Define(flag.NewFlagSet("", flag.ContinueOnError), reflect.New(r.typ).Interface(), opts...)
	return nil
}

// faultsWith returns the replica's own faults, and those in an error about it.
func (r *Replica) faultsWith(err error) []Fault {
	faults := slices.Clone(r.faults)
	for _, err := range problem.Split(err) {
		var e *flagbind.Error
		if errors.As(err, &e) && e.Err != nil {
			faults = append(faults, Fault{Path: e.Name, Message: r.withRealType(e.Name, e.Err.Error())})
		}
	}
	return faults
}

// withRealType puts a field's type in the place of its stand-in, in a message about it.
func (r *Replica) withRealType(path, message string) string {
	f := r.ByPath[path]
	if f == nil || !f.Bound {
		return message
	}
	for _, before := range []string{"type ", ", not "} {
		message = strings.Replace(message, before+f.standIn.String(), before+r.source.TypeString(f.Type()), 1)
	}
	return message
}

var (
	replicaName = regexp.MustCompile(`(^|by |: )struct([.:])`)
	madeUpName  = regexp.MustCompile(
		fmt.Sprintf(`%s|%s\d+%s|%s_`, embeddedPrefix, hiddenPrefix, mark, CobraPrefix))
)

// Readable puts the source's names in the place of the replica's.
func (r *Replica) Readable(text string) string {
	text = replicaName.ReplaceAllString(text, "${1}"+r.Name+"$2")
	return madeUpName.ReplaceAllString(text, "")
}
