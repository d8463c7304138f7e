package convert

import (
	"cmp"
	"fmt"
	"go/types"
	"maps"
	"slices"
	"strings"

	"github.com/flagbind/flagbind"
)

// An option is one that Bind needs, as source and as itself. That is nil if it cannot be made here.
type option struct {
	source string
	value  flagbind.Option
}

// options returns those with which Bind keeps the program's command lines.
func (c *converter) options() (opts []option) {
	if c.isGNU {
		opts = append(opts, option{"flagbind.GNU()", flagbind.GNU()})
	}
	if c.refusesWords && !c.hasCommands && !c.hasArguments {
		opts = append(opts, option{"flagbind.NoArgs()", flagbind.NoArgs()})
	}
	if c.separator != "" {
		opts = append(opts, option{fmt.Sprintf(`flagbind.Separators(%q, "-")`,
			c.separator), flagbind.Separators(c.separator, "-")})
	}
	if c.hasDefaultEnvars() {
		opts = append(opts, option{fmt.Sprintf("flagbind.EnvPrefix(%q)",
			*c.envPrefix), flagbind.EnvPrefix(*c.envPrefix)})
	}
	return slices.Concat(opts, c.varsOptions(), c.iniOptions())
}

func (c *converter) hasDefaultEnvars() bool { return c.envPrefix != nil && c.library.path == kongPath }

// varsOptions returns the program's own Vars, and one for the names that its tags have besides.
func (c *converter) varsOptions() (opts []option) {
	if len(c.references) == 0 {
		return nil
	}
	var rest []string
	for _, name := range slices.Sorted(maps.Keys(c.references)) {
		if !c.definesVar(name) {
			rest = append(rest, fmt.Sprintf("%q: %q", name, c.references[name]))
		}
	}
	if rest != nil {
		source := "flagbind.Vars(map[string]string{" + strings.Join(rest, ", ") + "})"
		opts = append(opts, option{source: source})
	}
	for _, source := range c.vars {
		opts = append(opts, option{source: "flagbind.Vars(" + source + ")"})
	}
	return opts
}

// mainRoot returns the struct that is the config.
func (c *converter) mainRoot() root {
	if at := slices.IndexFunc(c.roots, func(r root) bool { return !r.isAdded }); at >= 0 {
		return c.roots[at]
	}
	return root{Type: types.NewStruct(nil, nil), config: "&config"}
}

// bindCall returns the code to put in place of the old library's.
func (c *converter) bindCall() string {
	var statements []string
	config := c.mainRoot().config
	holder := cmp.Or(c.mainRoot().holder, strings.TrimPrefix(config, "&"))
	if c.assignments != nil && strings.ContainsAny(config, "({") { // Each use of it would make another value.
		statements = append(statements, "config := "+config)
		config = "config"
		holder = config
	}
	for _, assignment := range c.assignments {
		statements = append(statements, holder+assignment)
	}

	arguments := []string{"flag.CommandLine, " + config}
	for _, o := range c.options() {
		arguments = append(arguments, strings.ReplaceAll(o.source, "\n", "\n\t\t"))
	}
	statements = append(statements,
		"b := flagbind.MustBind("+strings.Join(arguments, ",\n\t\t")+")",
		"b.Parse(os.Args[1:])")
	return "\t" + strings.Join(statements, "\n\t") + "\n"
}
