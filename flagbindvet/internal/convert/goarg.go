package convert

import (
	"slices"
	"strings"

	"github.com/flagbind/flagbind/flagbindvet/internal/bound"
)

const goArgPath = "github.com/alexflint/go-arg"

var goArg = library{
	calls:   map[string]int{goArgPath + ".Parse": 0, goArgPath + ".MustParse": 0, goArgPath + ".NewParser": 1},
	convert: fromGoArg,
	general: []string{
		"a word that no field takes ends the flags, unless Bind is given flagbind.NoArgs()",
		"a line that names no command is an error, unless the struct around the commands has a method Run",
		"the methods Version, Description and Epilogue are not called: use flagbind.Version and a method Help",
		"arg.Config is not read: put its EnvPrefix into the env tags",
	},
}

func fromGoArg(c *converter, f *field) {
	switch {
	case f.peek("arg") == "-":
		f.take("arg")
		f.skip()
		return
	case f.Embedded() && bound.Struct(f.Type()) != nil:
		f.take("arg")
		if bound.Parser(f.Type()) != "" {
			f.kind, f.options = "flag", []string{"inline"}
		}
		c.walk(f.Type(), f.inherited)
		return
	case !f.Exported():
		f.skip()
		return
	}
	settings := map[string]string{"--": strings.ToLower(f.Name())}
	for _, item := range strings.Split(f.peek("arg"), ",") {
		key, value, _ := strings.Cut(strings.TrimLeft(item, " "), ":")
		if dashes := key[:len(key)-len(strings.TrimLeft(key, "-"))]; dashes != "" {
			key, value = dashes, key[len(dashes):]
		}
		if settings[key] = value; !slices.Contains([]string{"", "-", "--", "required", "positional", "separate", "help", "hidden", "env", "subcommand"}, key) {
			return // it is not go-arg's, so it is ours already
		}
	}
	if f.has("cmd") || f.has("arg") && f.peek("arg") == "" && !f.has("help") {
		c.walk(f.Type(), f.inherited)
		return
	}
	f.take("arg")
	has := func(key string) bool { _, ok := settings[key]; return ok }
	help := f.take("help")
	if has("help") {
		help = settings["help"]
	}
	switch {
	case has("subcommand"):
		names := strings.Split(strings.ReplaceAll(settings["subcommand"], " ", ""), "|")
		if names[0] == "" {
			names[0] = strings.ToLower(f.Name())
		}
		f.declare("cmd", names[0])
		f.option("hidden", has("hidden"))
		f.set("aliases", strings.Join(names[1:], ","))
		c.walk(f.Type(), f.inherited)
	case has("positional"):
		f.declare("arg", settings["--"])
		f.option("optional", !has("required") && !f.has("default"))
		f.checkType()
	default:
		if settings["--"] == "" {
			settings["--"], settings["-"] = settings["-"], ""
		}
		if settings["--"] == "" {
			settings["--"] = strings.ToLower(f.Name())
			f.notef("only a variable could set it, and now the flag --%s can too", settings["--"])
			settings["hidden"] = ""
		}
		f.declare("flag", settings["--"])
		f.option("required", has("required"))
		f.option("hidden", has("hidden"))
		f.set("short", settings["-"])
		f.checkType()
		goArgCollection(f, has("separate"), has("env"))
	}
	if has("env") && settings["env"] == "" {
		f.setEnv(strings.ToUpper(f.Name()))
	} else if has("env") {
		f.setEnv(settings["env"])
	}
	f.set("usage", help)
	f.checkLeftovers("default", "placeholder")
}

func goArgCollection(f *field, separate, env bool) {
	switch {
	case !f.isCollection():
	case !separate:
		f.notef("its items now have commas between them, not spaces, and a repeat adds to them")
	case env:
		f.set("sep", "none")
		f.notef(`its variable is now one item, unless it is a JSON array such as ["a","b"]`)
	default:
		f.set("sep", "none")
	}
}
