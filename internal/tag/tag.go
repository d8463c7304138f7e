package tag

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/fatih/structtag"

	"github.com/flagbind/flagbind/internal/prose"
)

// A Tag is what one field's tag declares. The zero Tag declares nothing.
type Tag struct {
	Marks       Mark
	hasFileTag  bool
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
	pairs, faults := Pairs(raw)
	for _, pair := range pairs {
		if c := pair.Key[0]; (c == ',' || c == ';') && Find(pair.Key[1:], 0) != 0 { // it would pass for another package's key
			faults = append(faults, fmt.Errorf("malformed tag at %q: want only spaces between pairs", pair.Key))
		}
		key := Find(pair.Key, 0)
		if key == 0 {
			t.hasFileTag = t.hasFileTag || slices.Contains(fileTags[:], pair.Key)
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

// Pairs returns the well-formed pairs of a tag, whichever package they are for.
// A malformed one is a fault only if it is ours, or has swallowed one of ours.
func Pairs(raw string) (pairs []*structtag.Tag, faults []error) {
	if strings.Trim(raw, " ") == "" {
		return nil, nil
	}
	if parsed, err := structtag.Parse(raw); err == nil {
		return parsed.Tags(), nil
	}
	// Structtag gives up on the whole, so it gets the pairs one by one.
	for raw = strings.TrimLeft(raw, " "); raw != ""; raw = strings.TrimLeft(raw, " ") {
		pair := raw[:pairLength(raw)]
		raw = raw[len(pair):]
		if parsed, err := structtag.Parse(pair); err == nil {
			pairs = append(pairs, parsed.Tags()...)
		} else if key := ourKeyIn(pair); key != "" { // the value is left out: it may be a secret's default
			return nil, []error{fmt.Errorf(`malformed tag at %q: want key:"value" pairs with spaces between them`, key)}
		}
	}
	return pairs, nil
}

// pairLength returns where the first space outside quotes is, or else the end.
func pairLength(raw string) int {
	quoted := false
	for i := 0; i < len(raw); i++ {
		switch c := raw[i]; {
		case c == '\\' && quoted:
			i++
		case c == '"':
			quoted = !quoted
		case c == ' ' && !quoted:
			return i
		}
	}
	return len(raw)
}

// ourKeyIn returns a key of ours, with what follows it, that a malformed pair
// starts with, or that stands before a quoted value inside it.
func ourKeyIn(pair string) string {
	for start := 0; start < len(pair); start++ {
		rest := strings.TrimLeft(pair[start:], "abcdefghijklmnopqrstuvwxyz")
		word := pair[start : len(pair)-len(rest)]
		first := strings.Trim(pair[:start], "\t\r\n,;") == "" && (rest == "" || strings.IndexByte(`:="`, rest[0]) >= 0)
		inner := start > 0 && strings.IndexByte(" \t\n\",;", pair[start-1]) >= 0 && strings.HasPrefix(rest, `:"`)
		if Find(word, 0) != 0 && (first || inner) {
			return word + rest[:min(1, len(rest))]
		}
		start += len(word)
	}
	return ""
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
