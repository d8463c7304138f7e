package convert

import (
	"cmp"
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
		"kong's options are not read: DefaultEnvars is flagbind.EnvPrefix, " +
			"and Configuration is package configfile",
	},
}

// kongItem is one setting in the form kong:"required,help='text'".
var kongItem = regexp.MustCompile(`([^=,]+)(?:=(?:'((?:[^'\\]|\\.)*)'|([^,]*)))?`)

func fromKong(f *field) {
	if f.peek("kong") == "-" {
		f.drop("kong")
		f.skip()
		return
	}
	unpackKongTag(f)
	noteKongVariables(f)

	name := cmp.Or(f.take("name"), kongName(f.Name()))
	switch {
	case f.peek("cmd")+f.peek("arg") != "" && !f.has("help"): // Kong's have no value, so it has been converted.
		f.c.walk(f.Type(), f.inherited)
	case f.drop("embed") || f.Embedded() && f.holdsFlags() && !f.has("cmd"):
		f.nest(f.take("prefix"), f.take("envprefix"))
		f.drop("help")
	case f.drop("cmd"):
		kongCommand(f, name)
	case f.has("arg") && f.holdsFlags():
		f.notef("an argument with commands under it has no equivalent: " +
			"put the argument and the commands side by side")
	case f.drop("arg"):
		kongArgument(f, name)
	case !f.Exported():
		f.skip()
	default:
		kongFlag(f, name)
	}
	f.leave("it is not read", "set", "lastwins", "xorprefix", "passthrough", "negatable")
}

// unpackKongTag turns the settings in a kong tag into pairs of their own.
func unpackKongTag(f *field) {
	for _, item := range kongItem.FindAllStringSubmatch(f.take("kong"), -1) {
		key, quoted, bare := item[1], item[2], item[3]
		f.pairs = append(f.pairs, pair{strings.TrimSpace(key), strings.ReplaceAll(quoted, `\'`, "'") + bare})
	}
}

func noteKongVariables(f *field) {
	interpolated := []string{"help", "default", "enum", "env", "placeholder"}
	for _, p := range f.pairs {
		if strings.Contains(p.value, "${") && slices.Contains(interpolated, p.key) {
			f.notef("%s:%q refers to one of kong's variables: write the text out, or pre-fill the field",
				p.key, p.value)
		}
	}
}

func kongCommand(f *field, name string) {
	f.declare("cmd", f.prefix+f.take("prefix")+name)
	f.optionIf(f.drop("hidden"), "hidden")
	f.optionIf(f.drop("default"), "default")
	f.set("aliases", strings.Join(kongList(f, "aliases"), ","))
	f.move("help", "usage")
	f.c.walk(f.Type(), inherited{envPrefix: f.envPrefix + f.take("envprefix")})
}

func kongArgument(f *field, name string) {
	f.declare("arg", f.prefix+name)
	f.optionIf(f.drop("optional") && !f.has("default"), "optional")
	f.optionIf(f.drop("passthrough"), "passthrough")
	for _, hasNoEffect := range []string{"required", "hidden", "short", "group"} {
		f.drop(hasNoEffect)
	}
	kongValue(f)
}

func kongFlag(f *field, name string) {
	f.declare("flag", f.prefix+f.take("prefix")+name)
	f.requireIf(f.drop("required"))
	f.optionIf(f.drop("hidden"), "hidden")
	f.optionIf(f.peek("negatable") == "" && f.drop("negatable"), "negatable")
	f.drop("optional")
	f.move("short", "short")

	aliases := kongList(f, "aliases")
	f.set("aliases", strings.Join(aliases, ","))
	if aliases != nil && f.prefixed {
		f.notef("its aliases now get the prefix of its struct")
	}

	f.set("xor", strings.Join(kongList(f, "xor"), ","))
	f.leave(`give each flag of the group requires:"the,others"`, "and")
	kongValue(f)
}

// kongValue converts what flags and arguments have in common.
func kongValue(f *field) {
	switch f.peek("type") {
	case "counter":
		f.optionIf(f.drop("type"), "count")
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

	sep := f.take("sep")
	mapSep := f.take("mapsep")
	if f.isMap() {
		f.set("sep", cmp.Or(mapSep, sep, ";"))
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
	isSeparator := func(r rune) bool { return r == ',' || r == ' ' && key != "enum" }
	for _, value := range f.takeAll(key) {
		for _, item := range strings.FieldsFunc(value, isSeparator) {
			items = append(items, strings.TrimSpace(item))
		}
	}
	return items
}

// kongName names a field as kong does. A word ends wherever the sort of character
// changes, but a capital goes with the small letters after it: S3Bucket is s-3-bucket.
func kongName(goName string) string {
	var name strings.Builder
	runes := []rune(goName)
	for i, r := range runes {
		if i > 0 && startsKongWord(runes[i-1], r, runes[i+1:]) {
			name.WriteByte('-')
		}
		name.WriteRune(unicode.ToLower(r))
	}
	return name.String()
}

func startsKongWord(previous, r rune, after []rune) bool {
	switch {
	case unicode.IsUpper(r) && len(after) > 0 && unicode.IsLower(after[0]):
		return true
	case unicode.IsUpper(previous) && unicode.IsLower(r):
		return false
	}
	return unicode.IsLower(previous) != unicode.IsLower(r) ||
		unicode.IsUpper(previous) != unicode.IsUpper(r) ||
		unicode.IsDigit(previous) != unicode.IsDigit(r)
}
