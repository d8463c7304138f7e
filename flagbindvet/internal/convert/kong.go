package convert

import (
	"regexp"
	"slices"
	"strings"
	"unicode"

	"github.com/flagbind/flagbind/flagbindvet/internal/bound"
)

const kongPath = "github.com/alecthomas/kong"

var kong = library{
	calls:   map[string]int{kongPath + ".Parse": 0, kongPath + ".New": 0, kongPath + ".Must": 0},
	convert: fromKong,
	general: []string{
		"a value is not glued to its shorthand: -p80 is -p 80",
		`a separator inside an item is quoted as in CSV, not escaped with a backslash, and an enum ignores case`,
		"a word that no field takes ends the flags, unless Bind is given flagbind.NoArgs()",
		"hooks such as AfterApply are not called, and Run takes only a context: see Around and flagbind.Parent",
		"kong's options are not read: DefaultEnvars is flagbind.EnvPrefix, and Configuration is package configfile",
	},
}

// kongItem is one setting in the form kong:"required,help='text'".
var kongItem = regexp.MustCompile(`([^=,]+)(?:=(?:'((?:[^'\\]|\\.)*)'|([^,]*)))?`)

func fromKong(c *converter, f *field) {
	if f.peek("kong") == "-" {
		f.take("kong")
		f.skip()
		return
	}
	for _, item := range kongItem.FindAllStringSubmatch(f.take("kong"), -1) {
		f.pairs = append(f.pairs, pair{strings.TrimSpace(item[1]), strings.ReplaceAll(item[2], `\'`, "'") + item[3]})
	}
	given := func(key string) bool { return f.takeAll(key) != nil }
	for _, p := range f.pairs {
		if strings.Contains(p.value, "${") && slices.Contains([]string{"help", "default", "enum", "env", "placeholder"}, p.key) {
			f.notef("%s:%q refers to one of kong's variables: write the text out, or pre-fill the field", p.key, p.value)
		}
	}
	defer f.leave("it is not read", "set", "lastwins", "xorprefix", "passthrough", "negatable")
	name := f.take("name")
	if name == "" {
		name = kongName(f.Name())
	}
	switch isStruct := f.isStruct() && bound.Parser(bound.Deref(f.Type())) == ""; {
	case f.peek("cmd")+f.peek("arg") != "" && !f.has("help"): // kong's have no value, so it has been converted
		c.walk(f.Type(), f.inherited)
	case given("embed") || f.Embedded() && isStruct && !f.has("cmd"):
		f.nest(f.take("prefix"), f.take("envprefix"))
		f.take("help")
	case given("cmd"):
		f.declare("cmd", f.prefix+f.take("prefix")+name)
		f.option("hidden", given("hidden"))
		f.option("default", given("default"))
		f.set("aliases", strings.Join(kongList(f, "aliases"), ","))
		f.move("help", "usage")
		c.walk(f.Type(), inherited{uses: f.inherited.uses, envPrefix: f.envPrefix + f.take("envprefix")})
	case f.has("arg") && isStruct:
		f.notef("an argument with commands under it has no equivalent: put the argument and the commands side by side")
	case given("arg"):
		f.declare("arg", f.prefix+name)
		f.option("optional", given("optional") && !f.has("default"))
		f.option("passthrough", given("passthrough"))
		for _, idle := range []string{"required", "hidden", "short", "group"} {
			f.take(idle)
		}
		kongValue(f)
	case !f.Exported():
		f.skip()
	default:
		f.declare("flag", f.prefix+f.take("prefix")+name)
		f.require(given("required"))
		f.option("hidden", given("hidden"))
		f.option("negatable", f.peek("negatable") == "" && given("negatable"))
		f.take("optional")
		f.move("short", "short")
		aliases := kongList(f, "aliases")
		if f.set("aliases", strings.Join(aliases, ",")); aliases != nil && f.prefixed {
			f.notef("its aliases now get the prefix of its struct")
		}
		f.set("xor", strings.Join(kongList(f, "xor"), ","))
		f.leave(`give each flag of the group requires:"the,others"`, "and")
		kongValue(f)
	}
}

// kongValue converts what flags and arguments have in common.
func kongValue(f *field) {
	switch f.peek("type") {
	case "counter":
		f.option("count", f.take("type") != "")
	case "path", "existingfile", "filecontent":
		f.set("complete", "file")
	case "existingdir":
		f.set("complete", "dir")
	}
	f.leave("the text is stored as it is, so expand or check it in Validate", "type")
	if strings.HasPrefix(bound.Name(f.Type()), kongPath+".") {
		f.notef("its type is kong's, and does nothing here: see flagbind.Version and configfile.Flag")
	}
	f.checkType("Decode")
	if choices := kongList(f, "enum"); choices != nil {
		f.set("enum", strings.Join(choices, ","))
		if f.has("default") && f.peek("default") == "" {
			f.take("default")
			f.notef("the empty choice can no longer be typed")
		}
	}
	if sep, mapSep := f.take("sep"), f.take("mapsep"); f.isMap() && mapSep == "" && sep == "" {
		f.set("sep", ";")
	} else if f.isMap() && mapSep != "" {
		f.set("sep", mapSep)
	} else if f.isCollection() {
		f.set("sep", sep)
	}
	f.move("format", "layout")
	f.setEnv(kongList(f, "env")...)
	f.move("help", "usage")
	f.checkLeftovers("default", "placeholder", "group")
}

// kongList takes a key that may repeat, or hold several names.
func kongList(f *field, key string) (items []string) {
	for _, value := range f.takeAll(key) {
		for _, item := range strings.FieldsFunc(value, func(r rune) bool { return r == ',' || r == ' ' && key != "enum" }) {
			items = append(items, strings.TrimSpace(item))
		}
	}
	return items
}

// kongName names a field as kong does. A word ends wherever the sort of character
// changes, but a capital goes with the small letters after it: S3Bucket is s-3-bucket.
func kongName(goName string) string {
	sortOf := func(r rune) int {
		return slices.IndexFunc([]func(rune) bool{unicode.IsLower, unicode.IsUpper, unicode.IsDigit}, func(is func(rune) bool) bool { return is(r) })
	}
	const lower, upper = 0, 1
	var name strings.Builder
	runes := []rune(goName)
	for i, r := range runes {
		startsSmall := sortOf(r) == upper && i+1 < len(runes) && sortOf(runes[i+1]) == lower
		if i > 0 && (startsSmall || sortOf(r) != sortOf(runes[i-1]) && (sortOf(r) != lower || sortOf(runes[i-1]) != upper)) {
			name.WriteByte('-')
		}
		name.WriteRune(unicode.ToLower(r))
	}
	return name.String()
}
