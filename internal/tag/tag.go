package tag

import (
	"errors"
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

// Pairs returns the well-formed pairs of a tag, whichever package they are for.
// A malformed one is a fault only if it is ours, or has swallowed one of ours.
func Pairs(raw string) (pairs []*structtag.Tag, faults []error) {
	if strings.Trim(raw, " ") == "" {
		return nil, nil
	}
	if parsed, err := structtag.Parse(raw); err == nil {
		return parsed.Tags(), nil
	}

	// Structtag gives up on the whole tag, so it gets the pairs one by one.
	for raw = strings.TrimLeft(raw, " "); raw != ""; raw = strings.TrimLeft(raw, " ") {
		pair := raw[:pairLength(raw)]
		raw = raw[len(pair):]

		if parsed, err := structtag.Parse(pair); err == nil {
			pairs = append(pairs, parsed.Tags()...)
		} else if key := ourKeyIn(pair); key != "" {
			// The message leaves out the value, which may be a secret's default.
			const format = `malformed tag at %q: want key:"value" pairs with spaces between them`
			return nil, []error{fmt.Errorf(format, key)}
		}
	}
	return pairs, nil
}

// HasOwnKey reports whether a tag has a key of ours, well formed or not, other than
// default and env. Other libraries use those two as well.
func HasOwnKey(raw, fieldName string) bool {
	var marks Mark
	for raw = strings.TrimLeft(raw, " "); raw != ""; raw = strings.TrimLeft(raw, " ") {
		pair := raw[:pairLength(raw)]
		raw = raw[len(pair):]

		t, faults := Parse(pair, fieldName)
		marks |= t.Marks
		if faults == nil {
			continue
		}
		for _, part := range strings.Split(pair, ",") { // Pairs may have been run together.
			marks |= Find(strings.TrimRight(ourKeyIn(part), `:="`), 0)
		}
	}
	return marks&^(Default|Env) != 0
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

// ourKeyIn looks for one of our keys in a malformed pair, and returns it with
// the character after it. It returns "" if there is none.
func ourKeyIn(pair string) string {
	for start := 0; start < len(pair); start++ {
		before := pair[:start]
		after := strings.TrimLeft(pair[start:], "abcdefghijklmnopqrstuvwxyz")
		word := pair[start : len(pair)-len(after)]

		if Find(word, 0) != 0 && (isFirstKey(before, after) || isSwallowedKey(before, after)) {
			return word + after[:min(1, len(after))]
		}
		start += len(word)
	}
	return ""
}

// isFirstKey reports whether a word between before and after is the pair's own
// key, as usage is in usage=x.
func isFirstKey(before, after string) bool {
	return strings.Trim(before, "\t\r\n,;") == "" && (after == "" || isOneOf(after[0], `:="`))
}

// isSwallowedKey reports whether a word between before and after starts a pair
// that has been run together with another, as usage does in json:a,usage:"b".
func isSwallowedKey(before, after string) bool {
	if before == "" || !strings.HasPrefix(after, `:"`) {
		return false
	}
	earlier, separator := before[:len(before)-1], before[len(before)-1]
	if !isOneOf(separator, ",;") {
		return isOneOf(separator, " \t\n\"")
	}
	// In gorm:type:int;default:"5", the other package has keys and separators of its own.
	isPlainPair := separator == ',' && strings.Count(earlier, ":")+strings.Count(earlier, "=") <= 1
	return isPlainPair || strings.HasSuffix(earlier, `"`)
}

func isOneOf(c byte, set string) bool { return strings.IndexByte(set, c) >= 0 }

// TakesVars has the keys in whose values Interpolate replaces references.
const TakesVars = Default | Enum | Min | Max | Placeholder | Usage

// Interpolate replaces each ${name} in the values of some keys, and returns the faults.
func (t *Tag) Interpolate(vars map[string]string) (faults []error) {
	replace := func(key Mark, text *string) {
		replaced, err := interpolate(*text, vars)
		if err != nil {
			faults = append(faults, fmt.Errorf("%s: %w", key, err))
		}
		*text = replaced
	}
	replace(Usage, &t.usage)
	for v := t.rest; v != nil; v = v.next {
		if v.key&TakesVars != 0 {
			replace(v.key, &v.text)
		}
	}
	return faults
}

// interpolate replaces each ${name} in text, and $${ with ${. It does not look into the values.
func interpolate(text string, vars map[string]string) (string, error) {
	done := ""
	for {
		before, after, found := strings.Cut(text, "${")
		if !found {
			return done + text, nil
		}
		if strings.HasSuffix(before, "$") {
			done += before + "{"
			text = after
			continue
		}

		name, rest, closed := strings.Cut(after, "}")
		if !closed {
			return "", errors.New("a ${ is not closed: write $${ for the two characters")
		}
		value, known := vars[name]
		if !known {
			return "", fmt.Errorf("there is no variable %q in Vars%s", name, suggestVar(name, vars))
		}
		done += before + value
		text = rest
	}
}

func suggestVar(name string, vars map[string]string) string {
	var names []string
	for known := range vars {
		names = append(names, known)
	}
	slices.Sort(names)
	return prose.Suggest(name, names, strconv.Quote)
}
