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

func fromGoFlags(c *converter, f *field) {
	on := func(key string) bool { return !slices.Contains([]string{"", "false", "no", "0"}, f.take(key)) }
	isOption := f.peek("long")+f.peek("short")+f.peek("ini-name") != ""
	switch {
	case f.has("arg", "cmd"): // it has been converted
		c.walk(f.Type(), f.inherited)
	case f.take("no-flag") != "":
		f.skip()
	case f.positional:
		goFlagsArgument(f)
	case f.take("positional-args") != "":
		f.positional, f.argsRequired = true, f.take("required") != ""
		f.take("description")
		f.nest("", "")
	case f.peek("command") != "":
		f.kind, f.name = "cmd", f.take("command")
		f.option("hidden", f.take("hidden") != "")
		f.set("aliases", strings.Join(f.takeAll("alias"), ","))
		f.move("description", "usage")
		f.leave("a method Help gives the text", "long-description")
		f.leave("a method Run makes its commands optional, and passthrough ends the flags", "subcommands-optional", "pass-after-non-option")
		c.walk(f.Type(), inherited{uses: f.inherited.uses})
	case isOption:
		name, short := f.take("long"), f.take("short")
		if name == "" {
			name, short = short, ""
		} else {
			name = f.prefix + name
		}
		if f.kind, f.name = "flag", name; name == "" {
			f.name = f.prefix + f.peek("ini-name")
			f.notef("only a file could set it, and now the flag --%s can too", f.name)
		} else if len([]rune(name)) == 1 && short == "" && f.prefixed {
			short = name // which gets no prefix
		}
		f.require(on("required"))
		f.option("hidden", on("hidden"))
		f.set("short", short)
		if f.has("optional-value") && on("optional") {
			f.move("optional-value", "bare")
		}
		goFlagsValue(f)
	case f.isStruct() && hasOptions(f.Type(), nil):
		prefix, envPrefix := "", ""
		if f.has("group") {
			prefix, envPrefix = withEnd(f.take("namespace"), "."), withEnd(f.take("env-namespace"), "_")
			f.option("hidden", f.take("hidden") != "")
			f.leave("a group has only its title", "description")
		}
		f.nest(prefix, envPrefix)
		if f.name == "" && f.options == nil {
			f.option("inline", true) // so that a second conversion knows it is done
		}
	default:
		f.skip()
	}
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
		if slices.ContainsFunc([]string{"long", "short", "ini-name", "command", "positional-args"}, declares) || hasOptions(s.Field(i).Type(), append(around, s)) {
			return true
		}
	}
	return false
}

func goFlagsArgument(f *field) {
	f.kind, f.name = "arg", strings.ReplaceAll(f.take("positional-arg-name"), " ", "-")
	count := f.peek("required")
	if f.isCollection() && !slices.Contains([]string{"", "0", "1", "yes", "true"}, count) {
		f.leave("count the words in Validate", "required")
	} else {
		f.take("required")
	}
	f.option("optional", (count == "" || strings.HasPrefix(count, "0")) && (!f.argsRequired || f.isCollection()))
	f.checkType("UnmarshalFlag")
	f.move("description", "usage")
}

func goFlagsValue(f *field) {
	f.checkType("UnmarshalFlag")
	defaults, delimiter := f.takeAll("default"), f.take("env-delim")
	if f.isCollection() {
		defaults = goFlagsCollection(f, defaults, delimiter)
	}
	f.set("default", append([]string{""}, defaults...)[len(defaults)])
	if choices := f.takeAll("choice"); strings.Contains(strings.Join(choices, ""), ",") || slices.Contains(choices, "") {
		f.notef("an enum cannot have a choice that is empty or holds a comma: give the type a method Choices")
		for _, choice := range choices {
			f.pairs = append(f.pairs, pair{"choice", choice})
		}
	} else {
		f.set("enum", strings.Join(choices, ","))
	}
	if name := f.take("env"); name != "" {
		if f.setEnv(name); types.Identical(bound.Deref(f.Type()).Underlying(), types.Typ[types.Bool]) {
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
	if s, ok := f.Type().Underlying().(*types.Slice); ok && types.Identical(s.Elem(), types.Typ[types.Bool]) {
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
		if strings.Contains(text, delimiter) || strings.HasPrefix(text, `"`) || strings.TrimSpace(text) != text {
			defaults[i] = `"` + strings.ReplaceAll(text, `"`, `""`) + `"`
		}
	}
	return []string{strings.Join(defaults, delimiter)}
}
