package configfile

import (
	"encoding/json"
	"math"
	"reflect"
	"slices"
	"strconv"
	"strings"
	"time"
	"unicode"

	"github.com/flagbind/flagbind"
	"github.com/flagbind/flagbind/internal/codec"
	"github.com/flagbind/flagbind/internal/format"
	"github.com/flagbind/flagbind/internal/format/jsonfile"
	"github.com/flagbind/flagbind/internal/keys"
	"github.com/flagbind/flagbind/internal/tag"
	"github.com/flagbind/flagbind/internal/tree"
)

// Schema returns a JSON Schema (2020-12) of a program's config files, for editors.
// It has each setting's type, choices, bounds, default and help, but not a secret's
// value or what is hidden. On ordinary files it agrees with loading, in any spelling of the keys.
// It does not hold a value that is written as text to min and max, or look into key=value text.
func Schema(root *flagbind.CommandInfo) ([]byte, error) {
	if root == nil {
		return nil, errNoProgram
	}
	root = rootOf(root)
	w := schemaWriter{
		encoder: newEncoder("json"),
		refs:    map[*flagbind.FlagInfo]*schema{},
		defs:    map[string]*schema{},
	}
	w.isSample = true
	w.isOpen = decoderOf(root) != nil

	s := w.forDecoder(root)
	if s == nil {
		s = w.section(layOut(root, layout{everyKey: true}))
	}
	s.Schema = "https://json-schema.org/draft/2020-12/schema"
	s.Title = root.Name
	s.Defs = w.defs
	data, err := json.MarshalIndent(s, "", "  ")
	return append(data, '\n'), err
}

type schema struct {
	Schema      string          `json:"$schema,omitempty"`
	Ref         string          `json:"$ref,omitempty"`
	Title       string          `json:"title,omitempty"`
	Description string          `json:"description,omitempty"`
	Type        []string        `json:"type,omitempty"`
	Default     json.RawMessage `json:"default,omitempty"`
	WriteOnly   bool            `json:"writeOnly,omitempty"`
	Deprecated  bool            `json:"deprecated,omitempty"`

	Enum    []json.RawMessage `json:"enum,omitempty"`
	Minimum json.Number       `json:"minimum,omitempty"`
	Maximum json.Number       `json:"maximum,omitempty"`
	Pattern string            `json:"pattern,omitempty"`

	Items      *schema            `json:"items,omitempty"`
	Properties map[string]*schema `json:"properties,omitempty"`
	Patterns   map[string]*schema `json:"patternProperties,omitempty"`
	Additional json.RawMessage    `json:"additionalProperties,omitempty"`
	Required   []string           `json:"required,omitempty"`

	AnyOf []*schema          `json:"anyOf,omitempty"`
	AllOf []*schema          `json:"allOf,omitempty"`
	Not   *schema            `json:"not,omitempty"`
	Defs  map[string]*schema `json:"$defs,omitempty"`
}

// A schemaWriter defines each setting and section once, since each has several keys.
type schemaWriter struct {
	*encoder
	refs map[*flagbind.FlagInfo]*schema
	defs map[string]*schema

	isOpen  bool // the program's own decoder may know more keys
	inMerge bool // a file may have only a part of the value that is being described
}

// define returns a reference to s, which gets a name like the given one.
func (w *schemaWriter) define(name string, s *schema) *schema {
	name = tag.Variable("", name)
	if name = strings.ToLower(name); w.defs[name] != nil || !isASCII(name) {
		name = "setting" + strconv.Itoa(len(w.defs))
	}
	w.defs[name] = s
	return &schema{Ref: "#/$defs/" + name}
}

func isASCII(text string) bool {
	return !strings.ContainsFunc(text, func(r rune) bool { return r > '~' })
}

// section describes a table. Its usual keys are properties, for editors to offer, and any
// spelling of them is a pattern.
func (w *schemaWriter) section(in *section) *schema {
	s := &schema{
		Description: in.help,
		Type:        []string{"object", "null"},
		Properties:  map[string]*schema{},
		Patterns:    map[string]*schema{"^([_.$]|[xX]-)": {}},
		Additional:  json.RawMessage(strconv.FormatBool(w.isOpen)),
	}
	owners := map[string][]*schema{} // of each pattern
	add := func(key string, ref *schema) {
		if pattern := keyPattern(key); !slices.Contains(owners[pattern], ref) {
			owners[pattern] = append(owners[pattern], ref)
		}
	}

	for _, f := range in.settings {
		add(f.key, w.setting(f.FlagInfo))
		if f.offered {
			s.Properties[f.key] = w.setting(f.FlagInfo)
		}
	}
	for _, inner := range in.sections {
		ref := w.define(inner.key+"-section", w.section(inner))
		add(inner.key, ref)
		if inner.isOffered() {
			s.Properties[inner.key] = ref
		}
	}
	for pattern, refs := range owners {
		s.Patterns[pattern] = refs[0]
		if len(refs) > 1 {
			s.Patterns[pattern] = &schema{AnyOf: refs}
		}
	}
	return s
}

func (w *schemaWriter) setting(f *flagbind.FlagInfo) *schema {
	if w.refs[f] != nil {
		return w.refs[f]
	}
	outer := w.inMerge
	w.inMerge = outer || hasOption(f, tag.Merge)
	s := w.value(f, f.Nesting)
	w.inMerge = outer

	s.allowNull()
	s.Description = helpOf(f)
	s.WriteOnly = f.Secret
	s.Deprecated = f.Deprecated != ""
	if v, ok := w.defaultOf(f); ok {
		s.Default = asJSON(v)
	}
	w.refs[f] = w.define(f.Name, s)
	return w.refs[f]
}

func asJSON(v format.Value) json.RawMessage { return json.RawMessage(jsonfile.Value(v)) }

func (s *schema) allowNull() {
	switch {
	case s.AnyOf != nil:
		s.AnyOf = append(s.AnyOf, &schema{Type: []string{"null"}})
	case s.Type != nil && !slices.Contains(s.Type, "null"):
		s.Type = append(s.Type, "null")
	}
}

// value describes a value of f's Type, inside the given lists and maps.
func (w *schemaWriter) value(f *flagbind.FlagInfo, nesting []flagbind.Shape) *schema {
	switch {
	case len(nesting) == 0 && f.Fields != nil:
		return w.element(f)
	case len(nesting) == 0:
		return scalarSchema(f)
	}

	item := w.value(f, nesting[1:])
	if nesting[0] == flagbind.ShapeMap {
		// A name with nothing under it is unset, or a struct of defaults.
		if len(nesting) > 1 || item.AllOf == nil {
			item.allowNull()
		}
		values, _ := json.Marshal(item) // It holds nothing that could fail.
		return &schema{Type: []string{"object", "string"}, Additional: values, Pattern: pairsPattern}
	}

	list := &schema{Type: []string{"array", "string"}, Items: item}
	switch {
	case len(nesting) > 1:
		return list
	case f.Fields != nil:
		list.Pattern = pairsPattern
		return list
	}
	list.Pattern = listPattern(f)
	return &schema{AnyOf: []*schema{list, item}}
}

// element is the only place for required keys: any other may be given by a flag or a variable.
func (w *schemaWriter) element(f *flagbind.FlagInfo) *schema {
	in := layOutFields(f, layout{everyKey: true})
	s := w.section(in)
	s.Type = []string{"object", "string"}
	s.Pattern = pairsPattern
	for _, field := range f.Fields {
		if field.Required && field.Excludes == nil && !isInOptionalStruct(field) && !w.inMerge {
			s.AllOf = append(s.AllOf, &schema{AnyOf: waysToHave(field, in)})
		}
	}
	return s
}

// waysToHave returns a schema for each key under which a table may give f a value.
func waysToHave(f *flagbind.FlagInfo, in *section) (ways []*schema) {
	notNull := &schema{Not: &schema{Type: []string{"null"}}}
	var seen []string
	for _, other := range in.settings {
		if other.FlagInfo != f || slices.Contains(seen, keys.Fold(other.key)) {
			continue
		}
		seen = append(seen, keys.Fold(other.key))
		// The first says no more than the second, but an editor can explain it.
		plain := &schema{Required: []string{other.key}, Properties: map[string]*schema{other.key: notNull}}
		ways = append(ways, plain, hasMember(other.key, notNull))
	}
	for _, inner := range in.sections {
		if below := waysToHave(f, inner); below != nil {
			ways = append(ways, hasMember(inner.key, &schema{Type: []string{"object"}, AnyOf: below}))
		}
	}
	return ways
}

// hasMember says that some key spelt like key has a value of the given schema: not all of them lack one.
func hasMember(key string, value *schema) *schema {
	return &schema{Not: &schema{Patterns: map[string]*schema{keyPattern(key): {Not: value}}}}
}

// scalarSchema describes one value of f's Type. Every type takes text too, if that has the right form.
func scalarSchema(f *flagbind.FlagInfo) *schema {
	s := &schema{Type: []string{"string", "number", "boolean"}}
	if pattern := textPattern(f); pattern != "" {
		s.Pattern = "^(" + pattern + ")$"
	}

	switch zero := reflect.Zero(f.Type); {
	case codec.IsAny(f.Type):
		return &schema{}
	case f.Choices != nil:
		return enumSchema(f, s.Pattern)
	case isSize(f):
		s.Type = []string{"string", "integer"}
		s.Minimum = bytesIn(f.Min, "0")
		s.Maximum = bytesIn(f.Max, "")
	case isDuration(f): // A number has no unit, which only zero may lack.
		s.Type = []string{"string", "integer"}
		s.Minimum = "0"
		s.Maximum = "0"
	case isTime(f) && s.Pattern != "":
		s.Type = []string{"string"}
	case !f.Plain && gathersUses(f) && f.Nesting == nil:
		s.Type = append(s.Type, "array")
	case !f.Plain:
	case zero.Kind() == reflect.Bool:
		s.Type = []string{"boolean", "string", "integer"}
		s.Minimum = "0"
		s.Maximum = "1"
	case zero.CanInt() || zero.CanUint():
		s.Type = []string{"integer", "string"}
		s.Minimum = limit(f, f.Min, lowest(f.Type))
		s.Maximum = limit(f, f.Max, highest(f.Type))
	case zero.CanFloat():
		s.Type = []string{"number", "string"}
		s.Minimum = limit(f, f.Min, "")
		s.Maximum = limit(f, f.Max, "")
	}
	if f.Shape == flagbind.ShapeCounter {
		s.Type = []string{"integer", "boolean", "string"}
		s.Pattern = "^(" + integerPattern + "|" + boolPattern() + ")$"
	}
	return s
}

func isSize(f *flagbind.FlagInfo) bool     { return f.Type == reflect.TypeOf(flagbind.ByteSize(0)) }
func isDuration(f *flagbind.FlagInfo) bool { return f.Type == reflect.TypeOf(time.Duration(0)) }
func isTime(f *flagbind.FlagInfo) bool     { return f.Type == reflect.TypeOf(time.Time{}) }

// enumSchema lists the choices, for editors to offer, and takes them in any case too.
func enumSchema(f *flagbind.FlagInfo, pattern string) *schema {
	listed := &schema{}
	for _, choice := range f.Choices {
		v := scalarOf(f, choice)
		listed.Enum = append(listed.Enum, asJSON(v))
		// A choice such as 1.2 or true may be written without quotes.
		n, err := tree.ParseJSON(choice, 0)
		if err == nil && n.IsScalar() && n.Kind != tree.Text && v.Kind == tree.Text {
			listed.Enum = append(listed.Enum, json.RawMessage(choice))
		}
	}
	return &schema{AnyOf: []*schema{listed, {Type: []string{"string"}, Pattern: pattern}}}
}

// limit returns a bound as a number, or else that of the type.
func limit(f *flagbind.FlagInfo, bound, ofType string) json.Number {
	if v := scalarOf(f, bound); v.Kind != tree.Text {
		return json.Number(v.Text)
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
	if typ.Bits() == 64 { // That is too large to be worth saying.
		return ""
	}
	if reflect.Zero(typ).CanInt() {
		top /= 2
	}
	return strconv.FormatUint(top, 10)
}

func bytesIn(bound, otherwise string) json.Number {
	var size flagbind.ByteSize
	if size.UnmarshalText([]byte(bound)) != nil {
		return json.Number(otherwise)
	}
	return json.Number(strconv.FormatUint(uint64(size), 10))
}

// These patterns keep to what the regular expressions of JavaScript and of Go have in common.
const (
	decimalPattern  = `([0-9]+\.?[0-9]*|\.[0-9]+)`
	integerPattern  = `[-+]?([0-9][0-9_]*|0[xX][0-9a-fA-F_]+|0[oO][0-7_]+|0[bB][01_]+)`
	infOrNaNPattern = `[iI][nN][fF]([iI][nN][iI][tT][yY])?|[nN][aA][nN]`
	floatPattern    = `[-+]?(` + decimalPattern + `([eE][-+]?[0-9]+)?|` + infOrNaNPattern + `)`
	durationPattern = `[-+]?(0|(` + decimalPattern + ` *(ns|us|µs|μs|ms|s|m|h|d|days?|w|weeks?) *)+)`
	sizePattern     = decimalPattern + ` *([kKmMgGtTpPeE][iI]?)?[bB]?`
	timePattern     = `[0-9]{4}-[0-9]{1,2}-[0-9]{1,2}` +
		`([Tt ][0-9]{1,2}:[0-9]{2}(:[0-9]{2}([.,][0-9]+)?)? ?([Zz]|[-+][0-9]{1,2}(:?[0-9]{2})?)?)?`

	pairsPattern = `=|^\s*$`
)

func boolPattern() string {
	return anyOfWords([]string{"true", "t", "1", "yes", "on", "false", "f", "0", "no", "off"})
}

// textPattern returns the form of the text for one value of f's Type, or "" if we do not know it.
func textPattern(f *flagbind.FlagInfo) string {
	switch zero := reflect.Zero(f.Type); {
	case f.Choices != nil:
		return anyOfWords(f.Choices)
	case isSize(f):
		return sizePattern
	case isDuration(f):
		return durationPattern
	case isTime(f) && !hasOption(f, tag.Layout):
		return timePattern
	case !f.Plain:
		return ""
	case zero.Kind() == reflect.Bool:
		return boolPattern()
	case zero.CanInt() || zero.CanUint():
		return integerPattern
	case zero.CanFloat():
		return floatPattern
	}
	return ""
}

// listPattern returns the form of a list's text, or "" for any.
func listPattern(f *flagbind.FlagInfo) string {
	item := textPattern(f)
	if item == "" {
		return ""
	}
	item = `\s*(` + item + `)\s*`
	sep := inAnyCase(fieldOf(f).Codec.Sep, "")
	if sep == "" {
		return `^(` + item + `)?$`
	}
	return `^(` + item + `(` + sep + item + `)*(` + sep + `)?)?$`
}

func anyOfWords(words []string) string {
	var patterns []string
	for _, word := range words {
		patterns = append(patterns, inAnyCase(word, ""))
	}
	return strings.Join(patterns, "|")
}

// keyPattern returns a pattern for a key in any case, with or without marks between its words.
func keyPattern(key string) string { return "^" + inAnyCase(keys.Fold(key), "[-_.]?") + "$" }

// inAnyCase returns a pattern for text, with another between each two of its characters.
func inAnyCase(text, between string) string {
	var parts []string
	for _, r := range text {
		lower := unicode.ToLower(r)
		upper := unicode.ToUpper(r)
		switch {
		case lower != upper:
			parts = append(parts, "["+string(lower)+string(upper)+"]")
		case strings.ContainsRune(`\^$.|?*+()[]{}/`, r):
			parts = append(parts, `\`+string(r))
		default:
			parts = append(parts, string(r))
		}
	}
	return strings.Join(parts, between)
}
