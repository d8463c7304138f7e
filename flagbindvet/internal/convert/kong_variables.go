package convert

import (
	"slices"
	"strings"

	"github.com/flagbind/flagbind/internal/tag"
)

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
