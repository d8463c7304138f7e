package convert

import (
	"go/types"
	"reflect"
	"slices"
	"strings"

	"github.com/flagbind/flagbind/flagbindvet/internal/bound"
)

const goFlagsPath = "github.com/jessevdk/go-flags"

var goFlags = library{
	calls: map[string]int{
		goFlagsPath + ".Parse": 0, goFlagsPath + ".ParseArgs": 0, goFlagsPath + ".NewParser": 0,
	},
	convert: fromGoFlags,
	general: []string{
		"a value is not glued to its shorthand: -p80 is -p 80",
		"quotes around a value are kept, an integer with a leading zero is octal, and an enum ignores case",
		`the first word that no field takes ends the flags: add a slice with arg:",optional" for such words`,
		"a command's method is Run(context.Context) error, not Execute",
	},
}

func fromGoFlags(f *field) {
	switch {
	case f.has("arg", "cmd"): // It has been converted.
		f.c.walk(f.Type(), f.inherited)
	case f.take("no-flag") != "":
		f.skip()
	case f.positional:
		goFlagsArgument(f)
	case f.take("positional-args") != "":
		f.positional = true
		f.argsRequired = f.take("required") != ""
		f.drop("description")
		f.nest("", "")
	case f.peek("command") != "":
		goFlagsCommand(f)
	case f.peek("long")+f.peek("short")+f.peek("ini-name") != "":
		goFlagsOption(f)
	case f.isStruct() && hasOptions(f.Type(), nil):
		goFlagsGroup(f)
	default:
		f.skip()
	}
}

// takeSwitch removes a key, and reports whether go-flags takes its value for true.
func takeSwitch(f *field, key string) bool {
	return !slices.Contains([]string{"", "false", "no", "0"}, f.take(key))
}

func goFlagsCommand(f *field) {
	f.kind = "cmd"
	f.name = f.take("command")
	f.optionIf(f.take("hidden") != "", "hidden")
	f.set("aliases", strings.Join(f.takeAll("alias"), ","))
	f.move("description", "usage")
	f.leave("a method Help gives the text", "long-description")
	f.leave("a method Run makes its commands optional, and passthrough ends the flags",
		"subcommands-optional", "pass-after-non-option")
	f.c.walk(f.Type(), inherited{})
}

func goFlagsOption(f *field) {
	name := f.take("long")
	shorthand := f.take("short")
	f.kind = "flag"
	switch {
	case name != "":
		f.name = f.prefix + name
	case shorthand != "":
		f.name = shorthand
		if !f.prefixed { // Otherwise the name gets a prefix, and only a shorthand stays as it is.
			shorthand = ""
		}
	default:
		f.name = f.prefix + f.peek("ini-name")
		f.notef("only a file could set it, and now the flag --%s can too", f.name)
	}

	f.requireIf(takeSwitch(f, "required"))
	f.optionIf(takeSwitch(f, "hidden"), "hidden")
	f.set("short", shorthand)
	if f.has("optional-value") && takeSwitch(f, "optional") {
		f.move("optional-value", "bare")
	}
	goFlagsValue(f)
}

func goFlagsGroup(f *field) {
	var prefix, envPrefix string
	if f.has("group") {
		prefix = withEnd(f.take("namespace"), ".")
		envPrefix = withEnd(f.take("env-namespace"), "_")
		f.optionIf(f.take("hidden") != "", "hidden")
		f.leave("a group has only its title", "description")
	}
	f.nest(prefix, envPrefix)

	// With some option on it, a second conversion knows that it is done.
	f.optionIf(f.name == "" && f.options == nil, "inline")
}

func withEnd(name, end string) string {
	if name == "" {
		return ""
	}
	return name + end
}

// hasOptions reports whether go-flags finds anything in a struct.
func hasOptions(t types.Type, around []*types.Struct) bool {
	s := bound.Struct(bound.Deref(t))
	if s == nil || slices.Contains(around, s) {
		return false
	}
	for i := range s.NumFields() {
		declares := func(key string) bool { return reflect.StructTag(s.Tag(i)).Get(key) != "" }
		keys := []string{"long", "short", "ini-name", "command", "positional-args"}
		if slices.ContainsFunc(keys, declares) || hasOptions(s.Field(i).Type(), append(around, s)) {
			return true
		}
	}
	return false
}

func goFlagsArgument(f *field) {
	f.kind = "arg"
	f.name = strings.ReplaceAll(f.take("positional-arg-name"), " ", "-")

	count := f.peek("required")
	if f.isCollection() && !slices.Contains([]string{"", "0", "1", "yes", "true"}, count) {
		f.leave("count the words in Validate", "required")
	} else {
		f.take("required")
	}
	needsNone := count == "" || strings.HasPrefix(count, "0")
	f.optionIf(needsNone && (!f.argsRequired || f.isCollection()), "optional")

	f.checkType("UnmarshalFlag")
	f.move("description", "usage")
}

func goFlagsValue(f *field) {
	f.checkType("UnmarshalFlag")
	defaults := f.takeAll("default")
	delimiter := f.take("env-delim")
	if f.isCollection() {
		defaults = goFlagsCollection(f, defaults, delimiter)
	}
	if defaults != nil {
		f.set("default", defaults[len(defaults)-1])
	}

	choices := f.takeAll("choice")
	if strings.Contains(strings.Join(choices, ""), ",") || slices.Contains(choices, "") {
		f.notef("an enum cannot have a choice that is empty or holds a comma: give the type a method Choices")
		for _, choice := range choices {
			f.pairs = append(f.pairs, pair{"choice", choice})
		}
	} else {
		f.set("enum", strings.Join(choices, ","))
	}

	if name := f.take("env"); name != "" {
		f.setEnv(name)
		if bound.IsBasic(f.valueType(), types.IsBoolean) {
			f.notef("an empty variable is now an error, where it meant true")
		}
	}
	f.move("value-name", "placeholder")
	f.move("description", "usage")
	f.leave(`the option secret hides a value`, "default-mask")
	f.leave(`a yaml, json or toml tag names a key in any format`, "ini-name", "no-ini")
	f.leave("a flagbind.Parser reads other spellings", "base", "unquote", "key-value-delimiter")
	f.leave(`bare:"text" gives the value of the flag alone`, "optional", "optional-value")
	f.checkLeftovers()
}

// goFlagsCollection returns the one default that stands for several.
func goFlagsCollection(f *field, defaults []string, delimiter string) []string {
	if f.isSlice() && bound.IsBasic(f.itemType(), types.IsBoolean) {
		f.notef("a []bool needs a value each time: to count its uses, make it an int with the option count")
	}
	if f.isMap() {
		f.notef("its entries are now key=value, not key:value")
		for i := range defaults {
			defaults[i] = strings.Replace(defaults[i], ":", "=", 1)
		}
	}
	if delimiter == "" && len(defaults) < 2 {
		f.set("sep", "none")
		return defaults
	}
	if delimiter == "" {
		delimiter = ","
	} else if delimiter != "," {
		f.set("sep", delimiter)
	}
	f.notef("a value on the command line is now split at %q too", delimiter)
	for i, text := range defaults {
		isPadded := strings.TrimSpace(text) != text
		if isPadded || strings.Contains(text, delimiter) || strings.HasPrefix(text, `"`) {
			defaults[i] = `"` + strings.ReplaceAll(text, `"`, `""`) + `"`
		}
	}
	return []string{strings.Join(defaults, delimiter)}
}
