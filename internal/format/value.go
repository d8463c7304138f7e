package format

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/flagbind/flagbind/internal/tree"
)

// A Value is one that is to be written.
type Value struct {
	Kind  tree.Kind
	Key   string // in the table around it
	Text  string
	Items []Value

	IsTypedKey bool   // its Key is a number or a bool, which YAML would take for text if it were quoted
	IsStruct   bool   // it is a table of fields, and so gets lines of its own
	Help       string // of a field, to stand beside it
	Off        bool   // it is a field that is shown, but turned off

	// Uses has a list or a map as text, for a format that has no more: one for each line of it.
	Uses []string
}

// HoldsStruct reports whether v is a struct, or has one in it.
func (v Value) HoldsStruct() bool {
	return v.IsStruct || slices.ContainsFunc(v.Items, Value.HoldsStruct)
}

// Member returns that of a table with the given key, or a null.
func (v Value) Member(key string) Value {
	if at := slices.IndexFunc(v.Items, func(item Value) bool { return item.Key == key }); at >= 0 {
		return v.Items[at]
	}
	return Value{}
}

// WithText returns v with each text in it changed.
func (v Value) WithText(change func(string) string) Value {
	v.Text = change(v.Text)
	v.Items = slices.Clone(v.Items)
	for i := range v.Items {
		v.Items[i] = v.Items[i].WithText(change)
	}
	return v
}

// SortByKey sorts the members of a table.
func SortByKey(members []Value) {
	slices.SortFunc(members, func(a, b Value) int { return strings.Compare(a.Key, b.Key) })
}

// An Inline writes values on one line, in the syntax that JSON, YAML and TOML share.
type Inline struct {
	Key    func(member Value) string
	Equals string // what stands between a key and its value
}

// Member writes a key and its value.
func (in Inline) Member(v Value) string { return in.Key(v) + in.Equals + in.Value(v) }

// Value writes a value, less the fields that are off.
func (in Inline) Value(v Value) string {
	var parts []string
	switch v.Kind {
	case tree.Null:
		return "null"
	case tree.List:
		for _, item := range v.Items {
			parts = append(parts, in.Value(item))
		}
		return "[" + strings.Join(parts, ", ") + "]"
	case tree.Table:
		for _, member := range v.Items {
			if !member.Off {
				parts = append(parts, in.Member(member))
			}
		}
		return "{" + strings.Join(parts, ", ") + "}"
	case tree.Text:
		return Quote(v.Text)
	}
	return v.Text
}

// FieldLine returns the line for a value in a block: turned off if that is, and with its help beside it.
func FieldLine(text string, v Value) string {
	if v.Off {
		text = "# " + text
	}
	if v.Help == "" {
		return text
	}
	return text + "  ## " + strings.Join(strings.Fields(printable(v.Help)), " ")
}

// TurnedOff returns lines with a comment mark before each.
func TurnedOff(lines []string) (off []string) {
	for _, line := range lines {
		off = append(off, "# "+strings.ReplaceAll(line, "\n", "\n# "))
	}
	return off
}

// FloatText writes a number so that it is not read as an integer. Only YAML reads the infinities and NaN so.
func FloatText(x float64, bits int) string {
	text := strconv.FormatFloat(x, 'g', -1, bits)
	switch {
	case math.IsInf(x, 0), math.IsNaN(x):
		return strings.NewReplacer("Inf", ".inf", "NaN", ".nan").Replace(text)
	case tree.NumberKind(text) == tree.Int:
		return text + ".0"
	}
	return text
}
