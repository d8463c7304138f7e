package tag

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/fatih/structtag"

	"github.com/flagbind/flagbind/internal/prose"
)

// A Tag is what one field's tag declares. The zero Tag declares nothing.
type Tag struct {
	Marks       Mark
	flag, usage string // most tags have no more
	rest        *value
}

type value struct {
	key  Mark
	text string
	next *value
}

// Parse parses a field's tag, and returns every fault that it finds.
func Parse(raw string) (t Tag, faults []error) {
	if strings.Trim(raw, " ") == "" {
		return t, nil
	}
	parsed, err := structtag.Parse(raw)
	if err != nil {
		return t, []error{fmt.Errorf(`malformed tag at %s: want key:"value" pairs with spaces between them`, malformedKey(raw))}
	}
	for _, pair := range parsed.Tags() {
		if c := pair.Key[0]; c == ',' || c == ';' { // it would pass for another package's key
			faults = append(faults, fmt.Errorf("malformed tag at %q: want only spaces between pairs", pair.Key))
		}
		key := Find(pair.Key, 0)
		if key == 0 {
			continue
		}
		if t.Has(key) {
			faults = append(faults, fmt.Errorf("tag %s is repeated", key))
		}
		text := pair.Name
		if len(pair.Options) > 0 { // Tag.Value would drop a lone final comma
			text += "," + strings.Join(pair.Options, ",")
		}
		switch t.Marks |= key; key {
		case Flag:
			t.flag = text
		case Usage:
			t.usage = text
		default:
			t.rest = &value{key, text, t.rest}
		}
		if key&(Flag|Arg|Cmd) == 0 {
			continue
		}
		for _, name := range pair.Options {
			option := Find(name, key)
			if option == 0 {
				faults = append(faults, fmt.Errorf("unknown %s option %q: want %s%s",
					key, name, prose.List("or", Names(key)...), prose.Suggest(name, Names(key), strconv.Quote)))
			}
			t.Marks |= option
		}
	}
	return t, faults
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

// Has reports whether any key or option of m is present.
func (t *Tag) Has(m Mark) bool { return t.Marks&m != 0 }

// Text returns a key's whole value, or "".
func (t *Tag) Text(key Mark) string {
	switch key {
	case Flag:
		return t.flag
	case Usage:
		return t.usage
	}
	for v := t.rest; v != nil; v = v.next {
		if v.key == key {
			return v.text
		}
	}
	return ""
}

// Lookup is Text, but returns nil if the key is not present.
func (t *Tag) Lookup(key Mark) *string {
	if !t.Has(key) {
		return nil
	}
	text := t.Text(key)
	return &text
}

// Name returns a key's value up to the first comma.
func (t *Tag) Name(key Mark) string {
	name, _, _ := strings.Cut(t.Text(key), ",")
	return name
}

// Items returns the comma-separated parts of a key's value.
func (t *Tag) Items(key Mark) []string {
	if !t.Has(key) {
		return nil
	}
	items := strings.Split(t.Text(key), ",")
	for i, s := range items {
		items[i] = strings.TrimSpace(s)
	}
	return items
}

// Skips reports whether the tag says that the field is not to be bound.
func (t *Tag) Skips() bool { return t.Text(Flag) == "-" }
