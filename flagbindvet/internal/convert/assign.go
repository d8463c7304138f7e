package convert

import (
	"cmp"
	"fmt"
	"go/types"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/flagbind/flagbind/flagbindvet/internal/bound"
)

// assign has the printed code pre-fill the field with a default. It returns false if no plain statement can.
func (f *field) assign(text string) bool {
	literal, ok := f.literal(text)
	if !ok || f.isZero(text) || !f.isReachable {
		return false
	}
	for _, statement := range append(slices.Clip(f.allocations), f.selector+"."+f.Name()+" = "+literal) {
		if !slices.Contains(f.c.assignments, statement) {
			f.c.assignments = append(f.c.assignments, statement)
		}
	}
	return true
}

// isZero reports whether text stands for the field's zero, which Bind does not take for a pre-filled value.
func (f *field) isZero(text string) bool {
	isText := bound.IsBasic(f.itemType(), types.IsString)
	return text == "" || !isText && slices.Contains([]string{"0", "0s", "0.0", "false"}, text)
}

// literal returns the source of the value that text gives the field.
func (f *field) literal(text string) (source string, ok bool) {
	t := f.Type()
	switch {
	case f.hasParser() || f.has("type") && f.peek("type") != "counter":
		return "", false
	case bound.Name(t) == "time.Duration":
		d, err := time.ParseDuration(text)
		return durationSource(d), err == nil
	case bound.IsBasic(t, types.IsString):
		return strconv.Quote(text), true
	case bound.IsBasic(t, types.IsBoolean):
		return text, text == "true"
	case bound.IsBasic(t, types.IsInteger):
		_, err := strconv.ParseInt(text, 0, 64)
		return text, err == nil
	case bound.IsBasic(t, types.IsFloat):
		_, err := strconv.ParseFloat(text, 64)
		return text, err == nil && !strings.ContainsAny(text, "nN")
	case types.Identical(t.Underlying(), types.NewSlice(types.Typ[types.String])):
		items := strings.Split(text, cmp.Or(f.peek("sep"), ","))
		return fmt.Sprintf("%#v", items), !strings.Contains(text, `\`) && f.peek("sep") != "none"
	}
	return "", false
}

func durationSource(d time.Duration) string {
	units := []time.Duration{time.Hour, time.Minute, time.Second, time.Millisecond}
	names := []string{"Hour", "Minute", "Second", "Millisecond"}
	for i, unit := range units {
		if d%unit == 0 {
			return fmt.Sprintf("%d * time.%s", d/unit, names[i])
		}
	}
	return strconv.FormatInt(int64(d), 10)
}

// A way leads from the config to a struct in it, in source.
type way struct {
	selector    string   // such as .Title.Pen
	allocations []string // the statements for the nil pointers on the way
	isReachable bool     // the printed code can take it
}

// wayIn returns the way to the struct that the field holds.
func (f *field) wayIn() way {
	inner := f.way
	inner.selector += "." + f.Name()
	if !bound.IsPointer(f.Type()) {
		return inner
	}
	named, isNamed := f.valueType().(*types.Named)
	inner.isReachable = inner.isReachable && isNamed && named.Obj().Pkg() == f.Pkg()
	statement := fmt.Sprintf("%s = new(%s)", inner.selector, f.c.typeString(f.valueType()))
	inner.allocations = append(slices.Clip(inner.allocations), statement)
	return inner
}
