package convert

import (
	"cmp"
	"go/types"
	"regexp"
	"slices"
	"strings"
	"unicode"

	"github.com/flagbind/flagbind/flagbindvet/internal/bound"
	"github.com/flagbind/flagbind/internal/tag"
)

const kongPath = "github.com/alecthomas/kong"

func kong() library {
	const customHelp = "the help has flagbind's layout, which flagbind.CustomHelp can change"
	return library{
		name:         "kong",
		path:         kongPath,
		calls:        map[string]int{kongPath + ".Parse": 0, kongPath + ".New": 0, kongPath + ".Must": 0},
		parses:       map[string]int{kongPath + ".Parse": fromOS, "(*" + kongPath + ".Kong).Parse": 0},
		isGNU:        true,
		refusesWords: true,

		parserMethods: []string{"Decode", "UnmarshalText", "UnmarshalBinary", "UnmarshalJSON"},
		structMethods: append(kongHooks("this hook is no longer called: call it yourself, around b.Parse or b.Run"),
			change{method: "Validate", unless: "() error", effect: needsWork,
				text: "this method is no longer called: make it Validate() error"}),
		valueMethods: append(kongHooks("this hook is no longer called: use flagbind.Action if it prints and exits"),
			change{method: "Validate", effect: needsWork,
				text: "Validate is no longer called on a flag's own type: " +
					"call it from the struct's Validate"}),

		claims:  claimedByKong,
		convert: fromKong,
		carriedOver: strings.Fields(`Parse New Must Kong.Parse Context.Run DefaultEnvars Description Vars
			Groups ExplicitGroups Group .Key .Title .Description`),
		advice: map[string]string{
			"Configuration":      "use package configfile, in which a variable beats a file",
			"ConfigFlag":         "make it a string, and give its name to configfile.Flag",
			"Context.Command":    chosenCommand,
			"Name":               "the program has the name of its FlagSet",
			"TypeMapper":         "give the type a flagbind.Parser",
			"Kong.FatalIfErrorf": "if the error is not nil, print it and call os.Exit. b.Parse does so for its own",
			"VersionFlag":        "the code below prints the version, so delete this field",
			"Plugins":            "kong.Plugins is skipped: embed the plugins' structs, or bind each to the same FlagSet",
			"UsageOnError":       "an error now comes with one line on how to get help, unless a command is missing",
			"HelpOptions":        customHelp,
			"ConfigureHelp":      customHelp,
		},
	}
}

func kongHooks(text string) (hooks []change) {
	for _, name := range []string{"BeforeReset", "BeforeResolve", "BeforeApply", "AfterApply", "AfterRun"} {
		hooks = append(hooks, change{method: name, effect: needsWork, text: text})
	}
	return hooks
}

func claimedByKong(f *field) bool {
	return f.has("help", "kong", "name", "embed", "prefix", "envprefix",
		"required", "optional", "type", "mapsep", "negatable")
}

// kongPair is a key, and its value if it has one.
var kongPair = regexp.MustCompile(`[^\s:"]+(:"(?:[^"\\]|\\.)*")?`)

// withEmptyValues gives a value to each key that has none, which kong allows: `arg required`.
func withEmptyValues(raw string) string {
	return kongPair.ReplaceAllStringFunc(raw, func(pair string) string {
		if strings.Contains(pair, ":") {
			return pair
		}
		return pair + `:""`
	})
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
	convertReferences(f)

	name := cmp.Or(f.peek("name"), kongName(f.Name()))
	if f.onlyStrays { // It has had our name for it so far.
		name = cmp.Or(f.peek("name"), tag.Words(f.Name(), "-"))
	}
	f.drop("name")
	switch {
	case bound.Name(f.Type()) == kongPath+".Plugins":
		f.skip()
	case bound.Name(f.Type()) == kongPath+".VersionFlag":
		kongVersion(f, name)
	case f.peek("cmd")+f.peek("arg") != "" && !f.has("help"):
		// Kong's have no value, so it has been converted.
		f.keep()
	case f.drop("embed") || f.Embedded() && f.holdsFlags() && !f.has("cmd"):
		f.xorPrefix += f.peek("xorprefix")
		if f.c.isUsedTwice(f.Type()) { // Each use has its own groups anyway.
			f.drop("xorprefix")
		}
		f.nest(f.take("prefix"), f.take("envprefix"))
		f.drop("help")
		f.drop("hidden") // Kong ignores it here.
	case f.drop("cmd"):
		kongCommand(f, name)
	case f.has("arg") && f.holdsFlags():
		f.needs("an argument with commands under it has no equivalent: " +
			"put the argument and the commands side by side")
	case f.drop("arg"):
		kongArgument(f, name)
	case !f.Exported():
		f.skip()
	default:
		kongFlag(f, name)
	}
	f.leave("it is not read", "lastwins", "xorprefix", "passthrough", "negatable")
}

// unpackKongTag turns the settings in a kong tag into pairs of their own, and gives a group its title.
func unpackKongTag(f *field) {
	for _, item := range kongItem.FindAllStringSubmatch(f.take("kong"), -1) {
		key, quoted, bare := item[1], item[2], item[3]
		f.pairs = append(f.pairs, pair{strings.TrimSpace(key), strings.ReplaceAll(quoted, `\'`, "'") + bare})
	}
	for i, p := range f.pairs {
		if p.key == "group" && p.value != "" {
			f.pairs[i].value = cmp.Or(f.c.titles[p.value], p.value)
		}
	}
	f.original = slices.Clone(f.pairs)
}

func kongCommand(f *field, name string) {
	f.declare("cmd", f.prefix+f.take("prefix")+name)
	f.optionIf(f.drop("hidden"), "hidden")
	f.optionIf(f.drop("default"), "default")
	f.set("aliases", strings.Join(kongList(f, "aliases"), ","))
	f.move("help", "usage")
	l := f.enterCommand(name, f.envPrefix+f.take("envprefix"))
	f.optionIf(l.hasSubs, "expand")
}

func kongArgument(f *field, name string) {
	f.declare("arg", f.prefix+name)
	f.optionIf(f.drop("optional") && !f.has("default"), "optional")
	if f.has("passthrough") {
		f.changes("a -- before its first word is now dropped, where kong kept it")
	}
	if f.peek("passthrough") == "partial" {
		f.changes(`an unknown flag is now its first word, where passthrough:"partial" refused it`)
	}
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
	if bound.Has(f.valueType(), "IsBool", "() bool") && !bound.IsBasic(f.valueType(), types.IsBoolean) {
		f.set("bare", "true")
	}

	aliases := kongList(f, "aliases")
	f.set("aliases", strings.Join(aliases, ","))
	if aliases != nil && f.namedPrefix != "" {
		f.note(refusesInput, "its aliases now get the prefix of its struct", "")
	}

	kongXor(f)
	f.leave(`give each flag of the group requires:"the,others"`, "and")
	kongValue(f)
}

// kongVersion moves a kong.VersionFlag from the struct to the printed code.
func kongVersion(f *field, name string) {
	usage := cmp.Or(f.peek("help"), "show the version")
	for _, name := range append([]string{f.prefix + name}, f.takeAll("short")...) {
		f.c.addVersionFlag(name, usage, cmp.Or(f.c.version, `""`))
	}
	f.pairs = nil
	f.original = nil
	f.skip()
}

// An xorMember is a field of a struct that may be used several times, in the groups of one command.
type xorMember struct {
	position
	commands, prefix string
}

func kongXor(f *field) {
	groups := kongList(f, "xor")
	f.set("xor", strings.Join(groups, ","))

	member := xorMember{f.c.positionOf(f.Var), f.commands, f.xorPrefix}
	if groups != nil && f.c.xorMembers[member] {
		f.needs("each use of its struct now has an xor group of its own, where kong had one for all: " +
			"check the others in Validate")
	}
	f.c.xorMembers[member] = true
}

// kongValue converts what flags and arguments have in common.
func kongValue(f *field) {
	kongType(f)
	f.checkType()
	if choices := kongList(f, "enum"); choices != nil {
		f.set("enum", strings.Join(choices, ","))
		if m := f.oldParser(f.itemType()); m != nil {
			f.noteMethod(m, needsWork, "enum is now checked before this parser, so its other spellings of a "+
				"choice are refused: drop the enum, or list them there")
		}
		if f.has("default") && f.peek("default") == "" {
			f.take("default")
			f.note(refusesInput, "the empty choice can no longer be typed", "")
		}
	}

	sep := f.take("sep")
	mapSep := f.take("mapsep")
	if f.isMap() && !f.onlyStrays {
		sep = cmp.Or(mapSep, ";")
	}
	if f.isCollection() {
		sep = cmp.Or(mapSep, sep)
		f.set("sep", sep)
		f.optionIf(f.kind == "flag" && sep == "none" && !f.onlyStrays, "whole")
	}

	f.move("format", "layout")
	kongVariables(f)
	f.move("help", "usage")
	f.checkLeftovers("default", "placeholder", "group")
}

// kongPaths has our option for each of kong's types of path.
var kongPaths = map[string]string{"path": "path", "existingfile": "path=file", "existingdir": "path=dir"}

func kongType(f *field) {
	option, isPath := kongPaths[f.peek("type")]
	switch {
	case f.peek("type") == "counter":
		f.optionIf(f.drop("type"), "count")
	case isPath && bound.IsBasic(f.itemType(), types.IsString):
		f.optionIf(f.drop("type"), option)
		f.changes("a relative path stays relative, where kong made it absolute")
	case f.peek("type") == "filecontent":
		f.set("complete", "file")
	}
	// Kong ignores a type that it has no mapper for.
	hasMapper := isPath || slices.ContainsFunc(append([]string{"filecontent"}, f.c.mappers...),
		func(name string) bool { return name == "" || name == f.peek("type") })
	if hasMapper {
		f.leave("the text is stored as it is, so read or check it in Validate", "type")
	}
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

// kongVariables converts an env tag, or else what kong.DefaultEnvars would make up.
func kongVariables(f *field) {
	names := kongList(f, "env")
	switch {
	case slices.Equal(names, []string{"-"}):
		f.set("env", "-")
	case names != nil || !f.c.hasDefaultEnvars() || !f.isFlag || f.onlyStrays:
		f.setEnv(names...)
	default:
		isMark := func(r rune) bool { return r == '-' || r == '_' || r == '.' }
		words := strings.FieldsFunc(*f.c.envPrefix+"-"+kongName(f.fullName()), isMark)
		theirs := strings.ToUpper(strings.Join(words, "_"))
		// Ours has the names of the commands in it, and does not part letters from digits.
		ours := strings.TrimPrefix(tag.Variable("", *f.c.envPrefix+"_"+f.fullName()), "_")
		if f.commands != "" || theirs != ours {
			f.set("env", theirs)
		}
		f.takeEmptyEnv()
	}
}
