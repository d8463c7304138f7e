package flagbind

import (
	"flag"

	"github.com/flagbind/flagbind/internal/argv"
	"github.com/flagbind/flagbind/internal/codec"
	"github.com/flagbind/flagbind/internal/model"
	"github.com/flagbind/flagbind/internal/resolve"
	"github.com/flagbind/flagbind/internal/state"
	"github.com/flagbind/flagbind/internal/tag"
)

// A grammar is a command as an argv.Command: it answers what the scanner asks.
type grammar struct{ *command }

func (g grammar) Shape() argv.Shape {
	m := g.model
	_, runs := g.pointer().(runner)
	s := argv.Shape{
		Root:        m.Parent == nil,
		Topic:       m.IsTopic(),
		HasSubs:     m.Subs != nil,
		HasCommands: m.HasCommands,
		KeepsRest:   g.leavesWords,
		Runs:        runs,
		GNU:         g.root().model.GNU,
	}
	for _, f := range m.Args {
		s.Args = append(s.Args, argv.Arg{
			Required:    f.Required(),
			List:        f.Codec.Shape == codec.List,
			Passthrough: f.Has(tag.Passthrough),
		})
	}
	return s
}

func (g grammar) Flag(name string) (argv.Flag, bool) {
	fl, _ := g.lookup(name)
	if fl == nil {
		return argv.Flag{}, false
	}
	field := g.fieldBehind(fl)
	f := argv.Flag{Alone: codec.IsBoolFlag(fl.Value), OnlyShort: field != nil && field.Short() == name}
	if f.Alone {
		f.Takes = func(value string) bool { return wouldTake(field, value) }
	}
	return f, true
}

// wouldTake reports whether a flag that stands alone could be given a value.
// F is its field, or nil. A Set method of the program's is not tried out.
func wouldTake(f *state.Field, value string) bool {
	_, err := codec.ParseBool(value)
	isBool := err == nil
	switch {
	case f == nil:
		return isBool
	case f.Codec.InPlace:
		return isBool || f.Has(tag.Bare)
	case isBool && !f.Has(tag.Bare):
		return true
	}
	return resolve.Parse(f.Codec, codec.New(f.Value().Type()), value, nil) == nil
}

func (g grammar) ListedFlags() (names []string) {
	if g.parent != nil {
		names = grammar{g.parent}.ListedFlags()
	}
	if g.fs == nil { // The line has only named the command, after the word help.
		return names
	}
	g.fs.VisitAll(func(fl *flag.Flag) {
		if f := g.fieldBehind(fl); f == nil || !f.Unlisted() && !f.IsOldName(fl.Name) {
			names = append(names, fl.Name)
		}
	})
	return names
}

func (g grammar) Sub(name string) argv.Command { return g.subOrNil(g.model.Sub(name)) }
func (g grammar) Default() argv.Command        { return g.subOrNil(g.model.Default) }

func (g grammar) subOrNil(m *model.Command) argv.Command {
	if m == nil {
		return nil
	}
	return grammar{g.sub(m)}
}
