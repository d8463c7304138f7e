package convert

import (
	"fmt"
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
	return append(opts, c.varsOptions()...)
}

func (c *converter) hasDefaultEnvars() bool { return c.envPrefix != nil && c.library.path == kongPath }

// varsOptions returns the program's own Vars, and one for the names that its tags have besides.
func (c *converter) varsOptions() (opts []option) {
	if len(c.references) == 0 {
		return nil
	}
	var rest []string
	for _, name := range slices.Sorted(maps.Keys(c.references)) {
		defines := func(source string) bool { return strings.Contains(source, fmt.Sprintf("%q:", name)) }
		if !slices.ContainsFunc(c.vars, defines) {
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

// bindCall returns the code to put in place of the old library's.
func (c *converter) bindCall() string {
	config := "&config"
	if at := slices.IndexFunc(c.roots, func(r root) bool { return !r.isAdded }); at >= 0 {
		config = c.roots[at].config
	}
	lines := []string{"b := flagbind.MustBind(flag.CommandLine, " + config}
	for _, o := range c.options() {
		lines = append(lines, strings.ReplaceAll(o.source, "\n", "\n\t\t"))
	}
	return "\t" + strings.Join(lines, ",\n\t\t") + ")\n\tb.Parse(os.Args[1:])\n"
}
