package convert

import (
	"cmp"
	"slices"
	"strings"

	"github.com/flagbind/flagbind/flagbindvet/internal/bound"
	"github.com/flagbind/flagbind/internal/tag"
)

const goArgPath = "github.com/alexflint/go-arg"

func goArg() library {
	return library{
		name: "go-arg",
		path: goArgPath,
		calls: map[string]int{
			goArgPath + ".Parse":     0,
			goArgPath + ".MustParse": 0,
			goArgPath + ".NewParser": 1,
		},
		parses: map[string]int{
			goArgPath + ".Parse":                    fromOS,
			goArgPath + ".MustParse":                fromOS,
			"(*" + goArgPath + ".Parser).Parse":     0,
			"(*" + goArgPath + ".Parser).MustParse": 0,
		},
		refusesWords: true,

		parserMethods: []string{"UnmarshalText"},
		structMethods: []change{
			validateStarts,
			helpStarts,
			{method: "Description", effect: harmless, text: helpStops},
			{method: "Version", effect: harmless, text: "this no longer heads the help: flagbind.CustomHelp can add it"},
			{method: "Epilogue", effect: harmless, text: helpStops},
		},

		claims:      claimedByGoArg,
		convert:     fromGoArg,
		carriedOver: strings.Fields("Parse MustParse NewParser Parser.Parse Parser.MustParse Config .EnvPrefix"),
		advice: map[string]string{
			"Parser.Subcommand": chosenCommand,
			".IgnoreEnv":        "each field now reads its variable",
			"Parser.Fail":       "print the error and exit. A check of the settings alone can go into Validate() error of the config",
		},
	}
}

func claimedByGoArg(f *field) bool {
	_, known := parseGoArg(f)
	return f.has("help") || known && f.peek("arg") != "" && !f.has("usage")
}

func fromGoArg(f *field) {
	switch {
	case f.peek("arg") == "-":
		f.drop("arg")
		f.skip()
		return
	case f.Embedded() && bound.Struct(f.Type()) != nil:
		f.drop("arg")
		f.kind = "flag"
		f.optionIf(f.hasParser(), "inline")
		f.c.walk(f.Type(), f.inherited)
		return
	case !f.Exported():
		f.skip()
		return
	}

	settings, ok := parseGoArg(f)
	if !ok { // The tag is not go-arg's, so it is ours already.
		return
	}
	if f.has("cmd") || f.has("arg") && f.peek("arg") == "" && !f.has("help") { // So is this one.
		f.keep()
		return
	}
	f.drop("arg")
	help := f.take("help")
	if settings.has("help") {
		help = settings["help"]
	}

	switch {
	case settings.has("subcommand"):
		goArgCommand(f, settings)
	case settings.has("positional"):
		f.declare("arg", settings[long])
		f.optionIf(!settings.has("required") && !f.has("default"), "optional")
		f.checkType()
	default:
		goArgFlag(f, settings)
	}

	if settings.has("env") {
		prefix := ""
		if f.c.envPrefix != nil {
			prefix = *f.c.envPrefix
		}
		f.setEnv(prefix + cmp.Or(settings["env"], strings.ToUpper(f.Name())))
	}
	f.set("usage", help)
	f.checkLeftovers("default", "placeholder")
}

// goArgSettings holds the items of an arg tag, by their keys.
type goArgSettings map[string]string

// The keys under which the names of a flag are.
const (
	long  = "--"
	short = "-"
)

var goArgKeys = []string{
	"", short, long, "required", "positional", "separate", "help", "hidden", "env", "subcommand",
}

func (s goArgSettings) has(key string) bool {
	_, ok := s[key]
	return ok
}

// parseGoArg reads a field's arg tag, and reports whether go-arg knows all that is in it.
func parseGoArg(f *field) (goArgSettings, bool) {
	settings := goArgSettings{long: strings.ToLower(f.Name())}
	if f.onlyStrays { // It has had our name for it so far.
		settings[long] = tag.Words(f.Name(), "-")
	}
	for item := range strings.SplitSeq(f.peek("arg"), ",") {
		key, value, _ := strings.Cut(strings.TrimLeft(item, " "), ":")
		if name := strings.TrimLeft(key, "-"); name != key {
			value = name
			key = strings.TrimSuffix(key, name)
		}
		if !slices.Contains(goArgKeys, key) {
			return nil, false
		}
		settings[key] = value
	}
	return settings, true
}

func goArgCommand(f *field, settings goArgSettings) {
	names := strings.Split(strings.ReplaceAll(settings["subcommand"], " ", ""), "|")
	f.declare("cmd", cmp.Or(names[0], strings.ToLower(f.Name())))
	f.optionIf(settings.has("hidden"), "hidden")
	f.set("aliases", strings.Join(names[1:], ","))
	f.enterCommand(cmp.Or(names[0], strings.ToLower(f.Name())), "")
}

func goArgFlag(f *field, settings goArgSettings) {
	name, shorthand := settings[long], settings[short]
	hidden := settings.has("hidden")
	if name == "" {
		name, shorthand = shorthand, ""
	}
	if name == "" {
		name = strings.ToLower(f.Name())
		hidden = true
		f.note(harmless, "only a variable could set it, and now a flag can too", "")
	}

	f.declare("flag", name)
	f.optionIf(settings.has("required"), "required")
	f.optionIf(hidden, "hidden")
	f.set("short", shorthand)
	f.checkType()

	if !f.isCollection() {
		return
	}
	f.takeUsesWhole()
	if !settings.has("separate") {
		f.changes("a list no longer takes the words after its first: --ids 1 2 is now --ids 1 --ids 2, " +
			"and a repeat adds to it")
	}
	if settings.has("env") && settings.has("separate") {
		f.changes("the flag now replaces what the variable has; with the option merge, it adds to that")
	}
}
