package tag

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/fatih/structtag"

	"github.com/flagbind/flagbind/internal/keys"
	"github.com/flagbind/flagbind/internal/prose"
)

// A Tag is what one field's tag declares. The zero Tag declares nothing.
type Tag struct {
	Marks     Mark
	OmittedBy keys.Tags // the file tags that mark the field "-"
	fileTags  keys.Tags

	// Most tags have only these two keys, so the others are in a linked list.
	flag, usage string
	rest        *value
}

type value struct {
	key  Mark
	text string
	next *value
}

// Parse parses the tag of the field with the given Go name, and returns every fault that it finds.
func Parse(raw, fieldName string) (t Tag, faults []error) {
	pairs, faults := Pairs(raw)
	for _, pair := range pairs {
		// In a:"1",short:"s" the second key is ",short", which would pass for another package's.
		if isOneOf(pair.Key[0], ",;") && Find(pair.Key[1:], 0) != 0 {
			err := fmt.Errorf("malformed tag at %q: want only spaces between pairs", pair.Key)
			faults = append(faults, err)
		}

		key := Find(pair.Key, 0)
		if key == 0 || key == Bare && isForSerializing(wholeValue(pair), fieldName) {
			t.noteFileTag(pair)
			continue
		}
		if t.Has(key) {
			faults = append(faults, fmt.Errorf("tag %s is repeated", key))
		}
		t.setText(key, wholeValue(pair))
		if key&(Flag|Arg|Cmd) != 0 {
			faults = append(faults, t.setOptions(key, pair.Options)...)
		}
	}
	return t, faults
}

// isForSerializing reports whether the text of a bare tag is meant for a library of
// the BARE encoding, which has the same key. There it omits a field, or names it.
func isForSerializing(text, fieldName string) bool { return text == "-" || keys.Alike(text, fieldName) }

// wholeValue is pair.Value, which would drop a lone final comma.
func wholeValue(pair *structtag.Tag) string {
	if len(pair.Options) == 0 {
		return pair.Name
	}
	return pair.Name + "," + strings.Join(pair.Options, ",")
}

func (t *Tag) setText(key Mark, text string) {
	t.Marks |= key
	switch key {
	case Flag:
		t.flag = text
	case Usage:
		t.usage = text
	default:
		t.rest = &value{key, text, t.rest}
	}
}

func (t *Tag) setOptions(key Mark, options []string) (faults []error) {
	for _, written := range options {
		name, text, hasValue := strings.Cut(written, "=")
		switch option := Find(name, key); {
		case option == 0:
			known := Names(key)
			faults = append(faults, fmt.Errorf("unknown %s option %q: want %s%s",
				key, written, prose.List("or", known...), prose.Suggest(name, known, strconv.Quote)))
		case option.rule().valued:
			t.setText(option, text)
		case hasValue:
			faults = append(faults, fmt.Errorf("option %s takes no value", name))
		default:
			t.Marks |= option
		}
	}
	return faults
}

// Inherit gives t the key that outer has, unless it has that itself. Outer may be nil.
func (t *Tag) Inherit(key Mark, outer *Tag) {
	if outer != nil && outer.Has(key) && !t.Has(key) {
		t.setText(key, outer.Text(key))
	}
}

// Skip makes t say what flag:"-" does.
func (t *Tag) Skip() { *t = Tag{Marks: Flag, flag: "-"} }

// OnlyInline makes t say no more to us than flag:",inline" does. Its keys for files stay.
func (t *Tag) OnlyInline() { *t = Tag{Marks: Inline, OmittedBy: t.OmittedBy, fileTags: t.fileTags} }

// Values returns those of an option that may be repeated, in their order.
func (t *Tag) Values(option Mark) (values []string) {
	for v := t.rest; v != nil; v = v.next {
		if v.key == option {
			values = append(values, v.text)
		}
	}
	slices.Reverse(values)
	return values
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
