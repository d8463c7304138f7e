package convert

import (
	"go/token"
	"go/types"
	"slices"
	"strings"

	"github.com/fatih/structtag"

	"github.com/flagbind/flagbind"
	"github.com/flagbind/flagbind/flagbindvet/internal/bound"
	"github.com/flagbind/flagbind/flagbindvet/internal/replica"
	"github.com/flagbind/flagbind/internal/tag"
)

// A converter walks the structs as their library would.
type converter struct {
	library
	program
	fset *token.FileSet
	dirs []string // whose files may be changed

	unseen []root // the calls whose struct is hidden in an interface

	round
	before round           // the one before
	open   []*types.Struct // those that are being walked
}

// A round is what one walk over all the structs finds.
type round struct {
	tags    map[position]string  // the new ones
	parsers map[*types.Func]bool // the methods UnmarshalFlag that get an UnmarshalText
	notes   []note

	uses       map[*types.Struct]int // how many fields hold each struct
	names      map[string][]string   // of the flags of each command, by its path
	flagNames  map[position]string
	references map[string]string // the ${name} in tags, each with its value unless the program has one
	separator  string            // for flagbind.Separators, or ""

	fallbacks    map[string]*string // the first that each ${name=text} has
	usedSettings map[settingAt]bool
	xorMembers   map[xorMember]bool // those of the root that is being walked
	assignments  []string           // the statements that pre-fill the config, less its name

	descriptions []description
	actions      map[string]string // the source of each option, by the name of its flag
	levels       []*level

	hasCommands, hasArguments bool
}

// A position is where a field or a method is declared.
type position struct {
	file, name string
	line       int
}

func (c *converter) positionOf(v types.Object) position {
	at := c.fset.Position(v.Pos())
	return position{at.Filename, v.Name(), at.Line}
}

// run takes three rounds. A prefix is written in another way for a struct that is used twice,
// which bears on all other prefixes, and a command may come before the flags that it shadows.
func (c *converter) run() {
	scanned := c.round
	for range 3 {
		c.before = c.round
		c.round = round{
			notes:        slices.Clone(scanned.notes),
			descriptions: slices.Clone(scanned.descriptions),
			tags:         map[position]string{},
			parsers:      map[*types.Func]bool{},
			uses:         map[*types.Struct]int{},
			names:        map[string][]string{},
			flagNames:    map[position]string{},
			references:   map[string]string{},

			actions:      map[string]string{},
			fallbacks:    map[string]*string{},
			usedSettings: map[settingAt]bool{},
		}
		for _, r := range c.distinctRoots() {
			c.xorMembers = map[xorMember]bool{}
			in := inherited{onlyStrays: c.isMostlyOurs(r)}
			in.isReachable = types.Identical(r.Type, c.mainRoot().Type)
			if r.command != "" {
				in = in.inCommand(r.command)
				c.hasCommands = true
				main := c.mainRoot()
				c.levelAt("", main.at, typeString(main.Type), main.Type).hasSubs = true
			}
			c.levelAt(in.commands, r.at, typeString(r.Type), r.Type)
			c.walk(r.Type, in)
		}
	}
	c.keepVersionMethod()
	c.noteProgram()
	c.noteRefusals()
}

func (c *converter) distinctRoots() (roots []root) {
	for _, r := range c.roots {
		if !slices.ContainsFunc(roots, func(other root) bool { return types.Identical(other.Type, r.Type) }) {
			roots = append(roots, r)
		}
	}
	return roots
}

// isMostlyOurs reports whether a struct is written for flagbind, with at most some stray
// tags of the library's.
func (c *converter) isMostlyOurs(r root) bool {
	var all, ours, theirs int
	eachField(r.Type, nil, func(v *types.Var, rawTag string) {
		switch f := newField(c, v, rawTag, inherited{}); {
		case f.has("flag", "usage"):
			ours++
		case c.claims(f):
			theirs++
		}
		all++
	})
	return ours > 0 && ours >= theirs || r.isOurs && 2*theirs <= all
}

// eachField visits the exported and embedded fields of a struct, and of the structs that
// have no parser in it.
func eachField(t types.Type, around []*types.Struct, visit func(v *types.Var, rawTag string)) {
	s := bound.Struct(bound.Deref(t))
	if s == nil || slices.Contains(around, s) || around != nil && bound.Parser(bound.Deref(t)) != "" {
		return
	}
	for i := range s.NumFields() {
		if v := s.Field(i); v.Exported() || v.Embedded() {
			visit(v, s.Tag(i))
			eachField(v.Type(), append(around, s), visit)
		}
	}
}

// inherited is what a field gets from the structs around it.
type inherited struct {
	prefix, envPrefix string // that each name has to spell out
	namedPrefix       string // that flagbind puts before those, and before aliases too
	commands          string // the names of those that it is in, each after a space
	positional        bool
	argsRequired      bool
	xorPrefix         string
	settings          map[string]setting
	way
	onlyStrays bool // the struct is ours already, so only the old library's tags are to change
}

func (in inherited) inCommand(name string) inherited {
	return inherited{commands: in.commands + " " + name, onlyStrays: in.onlyStrays, settings: in.settings}
}

func (c *converter) walk(t types.Type, in inherited) {
	s := bound.Struct(bound.Deref(t))
	if s == nil || slices.Contains(c.open, s) {
		return
	}
	c.uses[s]++
	if !in.onlyStrays {
		c.noteMethods(bound.Deref(t), c.structMethods)
	}
	c.open = append(c.open, s)
	defer func() { c.open = c.open[:len(c.open)-1] }()

	for i := range s.NumFields() {
		raw := s.Tag(i)
		if c.library.path == kongPath {
			raw = withEmptyValues(raw)
		}
		f := newField(c, s.Field(i), raw, in)
		switch {
		case !isWellFormed(raw):
			f.needs("its tag is malformed, so it is left as it is")
		case !f.Exported() && !f.Embedded():
			if ours, _ := tag.Parse(s.Tag(i), f.Name()); ours.Marks != 0 && !ours.Skips() {
				f.drop("arg") // Bind would refuse our keys on it.
				f.skip()
				c.record(f, s.Tag(i))
			}
		case f.isConverted() || in.onlyStrays && !c.claims(f):
			f.keep()
			f.describeLevel()
		default:
			c.convert(f)
			f.claimNames()
			f.describeLevel()
			f.noteLost()
			c.record(f, s.Tag(i))
		}
	}
}

// record keeps a field's new tag, if it can be written.
func (c *converter) record(f *field, old string) {
	where := c.positionOf(f.Var)
	text := f.newTag()

	earlier, seen := c.tags[where]
	switch {
	case seen && withoutShadow(earlier) != withoutShadow(text):
		f.note(needsWork, "its struct is used twice, and the other use needs another tag", text)
	case seen && len(earlier) > len(text): // The option shadow does no harm where it is not needed.
	case !c.mayChange(where.file) && text != strings.TrimSpace(old):
		f.note(needsWork, "it is outside this module, and is misread until it has a new tag", text)
	default:
		c.tags[where] = text
	}
}

func withoutShadow(text string) string {
	return strings.TrimPrefix(strings.Replace(text, ",shadow", "", 1), `flag:"" `)
}

// isUsedTwice reports whether several fields hold the struct of t, or one inside it.
func (c *converter) isUsedTwice(t types.Type) bool {
	twice := c.before.uses[bound.Struct(bound.Deref(t))] > 1
	eachField(t, nil, func(v *types.Var, _ string) {
		twice = twice || c.before.uses[bound.Struct(bound.Deref(v.Type()))] > 1
	})
	return twice
}

func isWellFormed(raw string) bool {
	_, err := structtag.Parse(raw)
	return err == nil
}

// noteRefusals asks Bind about the structs as they are after the conversion.
func (c *converter) noteRefusals() {
	var opts []flagbind.Option
	for _, o := range c.options() {
		opts = append(opts, o.value)
	}
	source := replica.Source{
		HasParser:  c.getsParser,
		TypeString: typeString,
		TagOf: func(v *types.Var, old string) string {
			if converted, ok := c.tags[c.positionOf(v)]; ok {
				old = converted
			}
			if len(c.references) > 0 {
				return replica.WithoutReferences(old)
			}
			return old
		},
	}

	for _, root := range c.distinctRoots() {
		r := replica.New(root.Type, source)
		if r.Unknown {
			continue
		}
		for _, fault := range r.Refusals(opts) {
			n := note{effect: stopsBind, text: r.Readable(fault.Message), at: root.at, field: r.Name}
			if f := r.ByPath[fault.Path]; f != nil {
				n.at = c.fset.Position(f.At)
				n.field = f.Name()
			}
			// The rest of a group may be in a struct that is added to this one.
			if !strings.HasPrefix(fault.Message, "xor group") || len(c.roots) == 1 {
				c.add(n)
			}
		}
	}
}
