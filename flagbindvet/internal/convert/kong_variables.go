package convert

import (
	"cmp"
	"slices"
	"strings"

	"github.com/flagbind/flagbind/internal/tag"
)

// convertReferences writes out the references that kong takes from the field itself, and
// leaves the others to Vars.
func convertReferences(f *field) {
	own := map[string]string{"default": f.peek("default"), "enum": f.peek("enum"), "env": f.peek("env")}
	for _, setting := range f.takeAll("set") {
		name, value, _ := strings.Cut(setting, "=")
		f.c.references[name] = value
		f.note(changesValue, "set now holds for the whole program, through flagbind.Vars", setting)
	}
	for i, p := range f.pairs {
		if p.key == "env" && kongReference.MatchString(p.value) {
			f.note(changesValue, "flagbind.Vars does not reach an env tag: write the name out", p.String())
		}
		if !slices.Contains([]string{"help", "default", "enum", "placeholder"}, p.key) {
			continue
		}
		f.pairs[i].value = kongReference.ReplaceAllStringFunc(p.value, func(reference string) string {
			parts := kongReference.FindStringSubmatch(reference)
			name, fallback := parts[1], parts[2]
			if text, isOwn := own[name]; isOwn && p.key == "help" {
				return text
			}
			f.c.references[name] = cmp.Or(f.c.references[name], fallback)
			return "${" + name + "}"
		})
	}
}

// noteReferences records those in a tag that has been converted before.
func (f *field) noteReferences() {
	for _, p := range f.pairs {
		for _, parts := range kongReference.FindAllStringSubmatch(p.value, -1) {
			if _, known := f.c.references[parts[1]]; !known && f.c.library.path == kongPath {
				f.c.references[parts[1]] = ""
			}
		}
	}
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
