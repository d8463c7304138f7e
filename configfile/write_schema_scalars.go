package configfile

import (
	"encoding/json"
	"math"
	"reflect"
	"strconv"
	"time"

	"github.com/flagbind/flagbind"
	"github.com/flagbind/flagbind/internal/codec"
	"github.com/flagbind/flagbind/internal/tree"
)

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
