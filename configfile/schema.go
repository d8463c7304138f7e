package configfile

import (
	"encoding/json"
	"math"
	"reflect"
	"strconv"
	"time"

	"github.com/flagbind/flagbind"
	"github.com/flagbind/flagbind/internal/codec"
	"github.com/flagbind/flagbind/internal/format/jsonfile"
	"github.com/flagbind/flagbind/internal/tree"
)

// Schema returns a JSON Schema (2020-12) of a program's config files, for editors.
// It has each setting's type, choices, bounds, default and help, but not a secret's
// value or what is hidden.
//
// It is stricter than loading is. A key must be spelt as a flag's name or as in
// [Sample], a choice as it was declared, and a number without quotes.
func Schema(root *flagbind.CommandInfo) ([]byte, error) {
	if root == nil {
		return nil, errNoProgram
	}
	root = rootOf(root)
	s := sectionSchema(layOut(root, everyKey))
	s.Schema = "https://json-schema.org/draft/2020-12/schema"
	s.Title = root.Name
	data, err := json.MarshalIndent(s, "", "  ")
	return append(data, '\n'), err
}

type schema struct {
	Schema      string            `json:"$schema,omitempty"`
	Title       string            `json:"title,omitempty"`
	Description string            `json:"description,omitempty"`
	Type        json.RawMessage   `json:"type,omitempty"`
	Enum        []json.RawMessage `json:"enum,omitempty"`
	Minimum     json.Number       `json:"minimum,omitempty"`
	Maximum     json.Number       `json:"maximum,omitempty"`
	Default     json.RawMessage   `json:"default,omitempty"`
	WriteOnly   bool              `json:"writeOnly,omitempty"`

	Items      *schema            `json:"items,omitempty"`
	Properties map[string]*schema `json:"properties,omitempty"`
	Patterns   map[string]bool    `json:"patternProperties,omitempty"`
	Additional json.RawMessage    `json:"additionalProperties,omitempty"`
	Required   []string           `json:"required,omitempty"`
}

func sectionSchema(in *section) *schema {
	s := &schema{
		Description: in.help,
		Type:        json.RawMessage(`["object", "null"]`),
		Properties:  map[string]*schema{},
		Patterns:    map[string]bool{"^([_.$]|x-)": true},
		Additional:  json.RawMessage("false"),
	}
	for _, f := range in.settings {
		s.Properties[f.key] = settingSchema(f.FlagInfo)
	}
	for _, inner := range in.sections {
		s.Properties[inner.key] = sectionSchema(inner)
	}
	return s
}

func settingSchema(f *flagbind.FlagInfo) *schema {
	s := leafSchema(f)
	for i := len(f.Nesting) - 1; i >= 0; i-- {
		if f.Nesting[i] == flagbind.ShapeList {
			s = &schema{Type: json.RawMessage(`"array"`), Items: s}
		} else {
			values, _ := json.Marshal(s) // it holds nothing that could fail
			s = &schema{Type: json.RawMessage(`"object"`), Additional: values}
		}
	}
	s.Description = f.Detail()
	s.WriteOnly = f.Secret
	if n, ok := defaultOf(f); ok {
		s.Default = asJSON(n)
	}
	return s
}

func asJSON(n tree.Node) json.RawMessage { return json.RawMessage(jsonfile.Value(n)) }

// leafSchema describes one value of f's Type.
func leafSchema(f *flagbind.FlagInfo) *schema {
	if f.Fields != nil {
		return elementSchema(f)
	}
	s := &schema{}
	types := `["string", "number", "boolean"]` // Any scalar is text to a parser of the program's.
	switch zero := reflect.Zero(f.Type); {
	case codec.IsAny(f.Type):
		return s
	case f.Type == reflect.TypeOf(flagbind.ByteSize(0)):
		types = `["string", "integer"]`
		s.Minimum = bytesIn(f.Min)
		s.Maximum = bytesIn(f.Max)
	case f.Type == reflect.TypeOf(time.Duration(0)):
		types = `"string"`
	case !f.Plain && gathersUses(f) && f.Nesting == nil:
		types = `["string", "number", "boolean", "array"]`
	case !f.Plain:
	case zero.Kind() == reflect.Bool:
		types = `"boolean"`
	case zero.CanInt() || zero.CanUint():
		types = `"integer"`
		s.Minimum = limit(f, f.Min, lowest(f.Type))
		s.Maximum = limit(f, f.Max, highest(f.Type))
	case zero.CanFloat():
		types = `"number"`
		s.Minimum = limit(f, f.Min, "")
		s.Maximum = limit(f, f.Max, "")
	default:
		types = `"string"`
	}
	s.Type = json.RawMessage(types)
	for _, choice := range f.Choices {
		s.Enum = append(s.Enum, asJSON(scalarOf(f, choice)))
	}
	return s
}

// elementSchema is the only place for required keys: any other may be given by a flag or a variable.
func elementSchema(f *flagbind.FlagInfo) *schema {
	in := layOutFields(f, everyKey)
	s := sectionSchema(in)
	for _, field := range in.settings {
		if field.Required && field.Excludes == nil && len(pathsOf(field.FlagInfo)) == 1 {
			s.Required = append(s.Required, field.key)
		}
	}
	return s
}

// limit returns a bound as a number, or else that of the type.
func limit(f *flagbind.FlagInfo, bound, ofType string) json.Number {
	if n := scalarOf(f, bound); n.Kind != tree.Text {
		return json.Number(n.Text)
	}
	return json.Number(ofType)
}

func lowest(typ reflect.Type) string {
	if reflect.Zero(typ).CanUint() {
		return "0"
	}
	if typ.Bits() < 64 {
		return strconv.FormatInt(math.MinInt64>>(64-typ.Bits()), 10)
	}
	return ""
}

func highest(typ reflect.Type) string {
	top := uint64(math.MaxUint64) >> (64 - typ.Bits())
	if typ.Bits() == 64 { // too large to be worth saying
		return ""
	}
	if reflect.Zero(typ).CanInt() {
		top /= 2
	}
	return strconv.FormatUint(top, 10)
}

func bytesIn(text string) json.Number {
	var size flagbind.ByteSize
	if size.UnmarshalText([]byte(text)) != nil {
		return ""
	}
	return json.Number(strconv.FormatUint(uint64(size), 10))
}
