package flagbind

import (
	"slices"
	"strings"

	"github.com/flagbind/flagbind/internal/model"
	"github.com/flagbind/flagbind/internal/prose"
	"github.com/flagbind/flagbind/internal/tag"
)

// synopsis returns the usage line of c, which has the given flags. A prose.Tie joins each flag to its value.
func synopsis(c *command, flags []*FlagInfo) string {
	m := c.model
	if m.IsTopic() {
		return c.parent.invocation() + " help " + m.Name()
	}

	terms := append([]string{c.invocation()}, requiredTerms(c, flags)...)
	terms = append(terms, "[flags]")
	for _, f := range m.Args {
		terms = append(terms, describeValue(c, c.value(f)).Label())
	}

	_, runs := c.pointer().(runner)
	switch {
	case !m.HasCommands:
	case runs || m.Default != nil:
		terms = append(terms, "[command]")
	default:
		terms = append(terms, "<command>")
	}
	return strings.Join(terms, " ")
}

// requiredTerms returns what must be given of a command's flags, such as "--kind string" and "(--push | --pull)".
func requiredTerms(c *command, flags []*FlagInfo) (terms []string) {
	for _, f := range flags {
		if !f.Required || f.Hidden {
			continue
		}
		for _, choice := range choicesWith(c, f.field) {
			if term := choiceTerm(choice); term != "" && !slices.Contains(terms, term) {
				terms = append(terms, term)
			}
		}
	}
	return terms
}

// choicesWith returns the required xor groups that a required flag of c is in. A flag with no group is its own.
func choicesWith(c *command, f *model.Field) [][]*model.Field {
	if !f.Has(tag.Xor) {
		return [][]*model.Field{{f}}
	}
	groups := model.XorGroups(xorScope(c.model, f).Fields())
	return slices.DeleteFunc(groups, func(group []*model.Field) bool {
		return !slices.Contains(group, f) || !slices.ContainsFunc(group, (*model.Field).Required)
	})
}

// choiceTerm returns the term for some flags of which one must be given. It
// returns "" if one does not belong on a command line, as a secret does not, or is
// in a nil section. The others alone would then seem to be required.
func choiceTerm(choice []*model.Field) string {
	var terms []string
	for _, f := range choice {
		if f.Has(tag.Secret|tag.NoFlag) || f.Struct.NilSection() != nil {
			return ""
		}
		if !f.Unlisted() {
			terms = append(terms, flagTerm(f))
		}
	}
	if len(terms) == 1 {
		return terms[0]
	}
	return "(" + strings.Join(terms, prose.Tie+"| ") + ")"
}

func flagTerm(f *model.Field) string {
	info := describeField(f)
	info.Short = ""
	info.Aliases = nil
	return strings.ReplaceAll(info.Label(), " ", prose.Tie)
}
