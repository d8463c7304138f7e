package convert

import (
	"cmp"
	"fmt"
	"go/types"
	"maps"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/flagbind/flagbind/flagbindvet/internal/bound"
)

// In kong, a name in a tag may have another value in each struct. Flagbind has one Vars for the program.

// kongReference is $$, ${name}, or ${name=what it falls back on}.
var kongReference = regexp.MustCompile(`\$\$|\$\{(\w+)(=[^}]*)?\}`)

// dollar names a dollar sign that would otherwise start a reference.
const dollar = "dollar"

// A setting is the value that a tag such as set:"ink=red" gives a name, in a field and all below it.
type setting struct {
	value string
	by    *field
}

// convertReferences writes out the references whose values the field's own tag has, and leaves the
// others to Vars.
func convertReferences(f *field) {
	f.takeSettings()
	if def := f.peek("default"); f.hasOuterSetting(def) {
		f.keepDefault(def)
	}
	for _, key := range []string{"default", "enum", "env", "placeholder", "help"} {
		for i, p := range f.pairs {
			if p.key == key {
				f.pairs[i].value = f.convertText(p)
			}
		}
	}
}

func (f *field) takeSettings() {
	f.settings = maps.Collect(maps.All(f.settings))
	for _, text := range f.takeAll("set") {
		name, value, _ := strings.Cut(text, "=")
		f.settings[name] = setting{value, f}
		if !f.c.before.usedSettings[settingAt{f.c.positionOf(f.Var), name}] {
			f.note(harmless, "no tag refers to this name, so it is removed", pair{"set", text}.String())
		}
	}
}

// A settingAt is a name that is set at a field.
type settingAt struct {
	position
	name string
}

// settingOf returns what a set tag on the field, or around it, gives a name.
func (f *field) settingOf(name string) (setting, bool) {
	s, isSet := f.settings[name]
	if isSet {
		f.c.usedSettings[settingAt{f.c.positionOf(s.by.Var), name}] = true
	}
	return s, isSet
}

func (f *field) hasOuterSetting(text string) bool {
	return slices.ContainsFunc(kongReference.FindAllStringSubmatch(text, -1), func(parts []string) bool {
		s, isSet := f.settings[parts[1]]
		return isSet && s.by != f
	})
}

// convertText returns the value of an old pair as flagbind is to read it.
func (f *field) convertText(p pair) string {
	var text strings.Builder
	rest := p.value
	for at := kongReference.FindStringIndex(rest); at != nil; at = kongReference.FindStringIndex(rest) {
		reference := rest[at[0]:at[1]]
		text.WriteString(rest[:at[0]])
		rest = rest[at[1]:]
		switch {
		case reference != "$$":
			text.WriteString(f.convertReference(reference, p.key))
		case strings.HasPrefix(rest, "{") || strings.HasPrefix(rest, "${"):
			f.c.references[dollar] = "$"
			text.WriteString("${" + dollar + "}")
		default:
			text.WriteString("$")
		}
	}
	return text.String() + rest
}

func (f *field) convertReference(reference, key string) string {
	parts := kongReference.FindStringSubmatch(reference)
	name := parts[1]
	fallback, hasFallback := strings.CutPrefix(parts[2], "=")

	isForHelp := key == "help" || key == "placeholder"
	if isForHelp && slices.Contains([]string{"default", "enum", "env"}, name) {
		return f.peek(name)
	}
	s, isSet := f.settingOf(name)
	if isSet && hasFallback && f.c.before.references[name] != fallback {
		f.note(harmless, "set gives this name a value, so what it falls back on is removed", reference)
	}
	switch {
	case isSet && s.by == f:
		return f.convertText(pair{key, strings.ReplaceAll(s.value, reference, "")})
	case key == "env":
		f.note(needsWork, "flagbind.Vars does not reach an env tag: write the name out",
			strings.TrimSuffix(reference+", which is "+s.value, ", which is "))
		return reference
	case isSet:
		f.referToSetting(name, s.value, key)
	case hasFallback && f.c.definesVar(name):
		f.note(harmless, "the program's Vars has this name, so what it falls back on is removed", reference)
	case hasFallback && f.c.fallbacks[name] != nil && *f.c.fallbacks[name] != fallback:
		return fallback
	case hasFallback:
		f.c.fallbacks[name] = &fallback
		f.c.references[name] = fallback
	}
	if _, known := f.c.references[name]; !known {
		f.c.references[name] = ""
	}
	return "${" + name + "}"
}

// referToSetting gives a name to Vars, unless that has a value for it already. A zero comes first,
// since no assignment can stand for one.
func (f *field) referToSetting(name, value, key string) {
	switch earlier, known := f.c.references[name]; {
	case known && key == "enum":
		f.c.references[name] = withChoices(earlier, value)
	case f.c.fallbacks[name] == nil && (!known || f.isZero(value)):
		f.c.references[name] = value
	}
	differs := f.c.definesVar(name) || f.c.before.references[name] != value
	detail := fmt.Sprintf("%s=%s, in %s", name, value, key)
	switch {
	case !differs || key == "default":
	case key == "enum":
		f.note(needsWork, "its choices now come from flagbind.Vars, and not from set: "+
			"check them in Validate", detail)
	default:
		f.note(harmless, "its help now has the value from flagbind.Vars, and not that from set", detail)
	}
}

// withChoices adds to a list of choices those of another that it lacks.
func withChoices(list, other string) string {
	choices := strings.Split(list, ",")
	for choice := range strings.SplitSeq(other, ",") {
		if !slices.Contains(choices, choice) {
			choices = append(choices, choice)
		}
	}
	return strings.Join(choices, ",")
}

// keepDefault keeps a default that a set tag around the field has a part in.
func (f *field) keepDefault(def string) {
	agreesWithVars := true
	value := kongReference.ReplaceAllStringFunc(def, func(reference string) string {
		name := kongReference.FindStringSubmatch(reference)[1]
		s, isSet := f.settingOf(name)
		switch {
		case reference == "$$":
			return "$"
		case !isSet:
			return reference
		}
		agreesWithVars = agreesWithVars && !f.c.definesVar(name) && f.c.before.references[name] == s.value
		return s.value
	})

	isKnown := !strings.Contains(value, "${")
	if isKnown && f.assign(value) || agreesWithVars && isKnown {
		return
	}
	f.note(needsWork,
		"its default came from set, and now comes from flagbind.Vars: give the field this value",
		fmt.Sprintf("%s = %q", strings.TrimPrefix(f.selector+"."+f.Name(), "."), value))
}

// definesVar reports whether the program's own kong.Vars has a name.
func (c *converter) definesVar(name string) bool {
	return slices.ContainsFunc(c.vars, func(source string) bool {
		return strings.Contains(source, fmt.Sprintf("%q:", name))
	})
}

// noteReferences records those in a tag that has been converted before.
func (f *field) noteReferences() {
	for _, p := range f.pairs {
		for _, parts := range kongReference.FindAllStringSubmatch(p.value, -1) {
			name := parts[1]
			if _, known := f.c.references[name]; !known && name != "" && f.c.library.path == kongPath {
				f.c.references[name] = map[string]string{dollar: "$"}[name]
			}
		}
	}
}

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
	statement := fmt.Sprintf("%s = new(%s)", inner.selector, typeString(f.valueType()))
	inner.allocations = append(slices.Clip(inner.allocations), statement)
	return inner
}
