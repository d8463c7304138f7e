package flagbind

import (
	"fmt"
	"math/bits"
	"strconv"
	"strings"

	"github.com/fatih/structtag"

	"github.com/flagbind/flagbind/internal/prose"
)

// A mark is a set of tag keys and options. Each has the bit of its row in tagTable.
type mark uint32

const (
	tagFlag mark = 1 << iota
	tagUsage
	tagDefault
	tagShort
	tagAliases
	tagPlaceholder
	tagGroup
	tagEnum
	tagSep
	tagLayout
	tagDeprecated
	tagEnv
	tagMin
	tagMax
	tagXor
	tagRequires
	tagComplete
	tagArg
	tagCmd
	optRequired
	optHidden
	optSecret
	optCount
	optNegatable
	optInline
	optOptional
	optPassthrough
	optDefault
	optTopic
)

// A role is what a struct field stands for, or a set of such roles.
type role uint8

const (
	asFlag role = 1 << iota
	asArg
	asStruct
	asCommand

	asValue = asFlag | asArg
)

// A tagRule says where a tag key or an option may stand.
type tagRule struct {
	name     string
	roles    role
	optionOf mark              // the keys that take it as an option; none for a key
	fits     func(*field) bool // nil if it fits every type
	needs    string            // what fits asks for
}

var tagTable = [...]tagRule{
	{name: "flag", roles: asFlag | asStruct},
	{name: "usage", roles: asValue | asCommand},
	{name: "default", roles: asValue | asStruct},
	{name: "short", roles: asFlag},
	{name: "aliases", roles: asFlag | asCommand},
	{name: "placeholder", roles: asValue},
	{name: "group", roles: asFlag | asStruct | asCommand},
	{name: "enum", roles: asValue, fits: (*field).takesValue, needs: "a flag that takes a value"},
	{name: "sep", roles: asValue, fits: (*field).isCollection, needs: "a list or a map"},
	{name: "layout", roles: asValue, fits: (*field).holdsTimes, needs: "a time.Time"},
	{name: "deprecated", roles: asFlag | asCommand},
	{name: "env", roles: asValue},
	{name: "min", roles: asValue, fits: (*field).holdsNumbers, needs: "a number, duration or size"},
	{name: "max", roles: asValue, fits: (*field).holdsNumbers, needs: "a number, duration or size"},
	{name: "xor", roles: asFlag},
	{name: "requires", roles: asFlag},
	{name: "complete", roles: asValue, fits: (*field).takesValue, needs: "a flag that takes a value"},
	{name: "arg", roles: asArg},
	{name: "cmd", roles: asCommand},
	{name: "required", roles: asFlag, optionOf: tagFlag},
	{name: "hidden", roles: asFlag | asStruct | asCommand, optionOf: tagFlag | tagCmd},
	{name: "secret", roles: asFlag, optionOf: tagFlag},
	{name: "count", roles: asFlag, optionOf: tagFlag, fits: (*field).isCounter, needs: "a plain integer"},
	{name: "negatable", roles: asFlag, optionOf: tagFlag, fits: (*field).isSwitch, needs: "a bool"},
	{name: "inline", roles: asStruct, optionOf: tagFlag},
	{name: "optional", roles: asArg, optionOf: tagArg},
	{name: "passthrough", roles: asArg, optionOf: tagArg, fits: (*field).isList, needs: "a slice"},
	{name: "default", roles: asCommand, optionOf: tagCmd},
	{name: "topic", roles: asCommand, optionOf: tagCmd},
}

// rule returns the row for the first key or option in m.
func (m mark) rule() *tagRule { return &tagTable[bits.TrailingZeros32(uint32(m))] }

// tags is the parsed tag of one field. Values are looked up when they are
// needed, which for most of them is only when help is shown.
type tags struct {
	parsed *structtag.Tags
	marks  mark
}

// parseTags parses a field's tag, and returns every fault that it finds.
func parseTags(raw string) (t tags, faults []error) {
	if strings.Trim(raw, " ") == "" {
		return t, nil
	}
	parsed, err := structtag.Parse(raw)
	if err != nil {
		return t, []error{fmt.Errorf(`malformed tag at %s: want key:"value" pairs with spaces between them`, malformedKey(raw))}
	}
	t.parsed = parsed
	for _, tag := range parsed.Tags() {
		key := findMark(tag.Key, 0)
		if c := tag.Key[0]; c == ',' || c == ';' { // it would pass for another package's key
			faults = append(faults, fmt.Errorf("malformed tag at %q: want only spaces between pairs", tag.Key))
		}
		if t.has(key) {
			faults = append(faults, fmt.Errorf("tag %s is repeated", tag.Key))
		}
		t.marks |= key
		if key&(tagFlag|tagArg|tagCmd) == 0 {
			continue
		}
		for _, name := range tag.Options {
			option := findMark(name, key)
			if option == 0 {
				faults = append(faults, unknownOption(name, key))
			}
			t.marks |= option
		}
	}
	return t, faults
}

// findMark returns the mark of a key, or of an option of the given key; 0 if it is not ours.
func findMark(name string, key mark) mark {
	for i := range tagTable {
		if r := &tagTable[i]; r.name == name && (r.optionOf == key || r.optionOf&key != 0) {
			return 1 << i
		}
	}
	return 0
}

func unknownOption(name string, key mark) error {
	var known []string
	for i := range tagTable {
		if tagTable[i].optionOf&key != 0 {
			known = append(known, tagTable[i].name)
		}
	}
	return fmt.Errorf("unknown %s option %q: want %s%s",
		key.rule().name, name, prose.List("or", known...), prose.Suggest(name, known, strconv.Quote))
}

// malformedKey finds the key at which a tag goes wrong, since structtag does
// not say. It leaves out the value, which may be a secret's default.
func malformedKey(raw string) string {
	start := 0
	for end := 0; end < len(raw); end++ {
		if raw[end] != '"' {
			continue
		}
		if _, err := structtag.Parse(raw[start : end+1]); err == nil {
			start = end + 1
		}
	}
	key := strings.TrimLeft(raw[start:], " ")
	if n := strings.IndexAny(key, `:=" `); n >= 0 {
		key = key[:n+1]
	}
	return prose.Quote(key)
}

// has reports whether any key or option of m is present.
func (t tags) has(m mark) bool { return t.marks&m != 0 }

func (t tags) get(key mark) *structtag.Tag {
	tag, _ := t.parsed.Get(key.rule().name) // callers have checked that it is there
	return tag
}

// name returns a tag's value up to the first comma.
func (t tags) name(key mark) string {
	if !t.has(key) {
		return ""
	}
	return t.get(key).Name
}

// text returns a tag's whole value. Tag.Value would drop a lone final comma.
func (t tags) text(key mark) string {
	if !t.has(key) {
		return ""
	}
	tag := t.get(key)
	if len(tag.Options) == 0 {
		return tag.Name
	}
	return tag.Name + "," + strings.Join(tag.Options, ",")
}

// items returns the comma-separated parts of a tag's value.
func (t tags) items(key mark) []string {
	if !t.has(key) {
		return nil
	}
	tag := t.get(key)
	items := append([]string{tag.Name}, tag.Options...)
	for i, s := range items {
		items[i] = strings.TrimSpace(s)
	}
	return items
}

// misfits returns a fault for each key or option that does not suit the role,
// or the type of f, which is nil for a struct or a command.
func (t tags) misfits(as role, f *field) (faults []error) {
	for m := t.marks; m != 0; m &= m - 1 {
		r, kind := m.rule(), "tag"
		if r.optionOf != 0 {
			kind = "option"
		}
		if r.roles&as == 0 {
			faults = append(faults, fmt.Errorf("%s %s does not fit %s", kind, r.name, as))
		} else if r.fits != nil && !r.fits(f) {
			faults = append(faults, fmt.Errorf("%s %s needs %s, not %s", kind, r.name, r.needs, f.value().Type()))
		}
	}
	return faults
}

func (r role) String() string {
	switch r {
	case asArg:
		return "an argument"
	case asStruct:
		return "a struct of flags"
	case asCommand:
		return "a command"
	}
	return "a flag"
}
