package convert

import (
	"go/token"
	"go/types"
	"slices"
	"strings"

	"github.com/fatih/structtag"

	"github.com/flagbind/flagbind/flagbindvet/internal/bound"
)

// A converter walks the structs as their library would.
type converter struct {
	library
	fset  *token.FileSet
	roots []string // the directories whose files may be changed

	open       []*types.Struct       // those that are being walked
	uses       map[*types.Struct]int // how many fields hold each struct, so far
	usesBefore map[*types.Struct]int // the same, as the first round has counted them

	tags  map[position]string // the new ones
	notes []note
}

// A position is where a field is declared.
type position struct {
	file, name string
	line       int
}

type note struct {
	at   token.Position
	text string
}

// run takes two rounds, since a prefix is written in another way for a struct that is used twice.
func (c *converter) run(calls []bound.Call) {
	for range 2 {
		c.usesBefore = c.uses
		c.uses = map[*types.Struct]int{}
		c.tags = map[position]string{}
		c.notes = nil

		for i, call := range calls {
			sameType := func(other bound.Call) bool { return types.Identical(other.Type, call.Type) }
			if !slices.ContainsFunc(calls[:i], sameType) {
				c.walk(call.Type, inherited{})
			}
		}
	}
}

// inherited is what a field gets from the structs around it.
type inherited struct {
	prefix, envPrefix string // that each name has to spell out
	prefixed          bool   // a struct around it has a name, which flagbind puts before aliases too
	positional        bool
	argsRequired      bool
}

func (c *converter) walk(t types.Type, in inherited) {
	s := bound.Struct(bound.Deref(t))
	if s == nil || slices.Contains(c.open, s) {
		return
	}
	c.uses[s]++
	c.open = append(c.open, s)
	defer func() { c.open = c.open[:len(c.open)-1] }()

	for i := range s.NumFields() {
		f := newField(c, s.Field(i), s.Tag(i), in)
		switch {
		case !isWellFormed(s.Tag(i)):
			f.notef("its tag is malformed, so it is left as it is")
		case !f.Exported() && !f.Embedded():
		case f.isConverted():
			if f.holdsFlags() && f.peek("flag") != "-" {
				c.walk(f.Type(), in)
			}
		default:
			c.convert(f)
			c.record(f, s.Tag(i))
		}
	}
}

// record keeps a field's new tag, if it can be written.
func (c *converter) record(f *field, old string) {
	at := c.fset.Position(f.Pos())
	where := position{at.Filename, f.Name(), at.Line}
	text := f.newTag()

	earlier, seen := c.tags[where]
	switch {
	case seen && earlier != text:
		f.notef("its struct is used twice, and the other use needs the tag %s", text)
	case text == strings.TrimSpace(old):
	case !c.mayChange(at.Filename):
		f.notef("it is outside this module, and needs the tag %s", text)
	default:
		c.tags[where] = text
	}
}

func isWellFormed(raw string) bool {
	_, err := structtag.Parse(raw)
	return err == nil
}
