package tag

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/flagbind/flagbind/internal/prose"
)

// TakesVars has the keys in whose values Interpolate replaces references.
const TakesVars = Default | Enum | Min | Max | Placeholder | Usage

// Interpolate replaces each ${name} in the values of some keys, and returns the faults.
func (t *Tag) Interpolate(vars map[string]string) (faults []error) {
	replace := func(key Mark, text *string) {
		replaced, err := interpolate(*text, vars)
		if err != nil {
			faults = append(faults, fmt.Errorf("%s: %w", key, err))
		}
		*text = replaced
	}
	replace(Usage, &t.usage)
	for v := t.rest; v != nil; v = v.next {
		if v.key&TakesVars != 0 {
			replace(v.key, &v.text)
		}
	}
	return faults
}

// interpolate replaces each ${name} in text, and $${ with ${. It does not look into the values.
func interpolate(text string, vars map[string]string) (string, error) {
	done := ""
	for {
		before, after, found := strings.Cut(text, "${")
		if !found {
			return done + text, nil
		}
		if strings.HasSuffix(before, "$") {
			done += before + "{"
			text = after
			continue
		}

		name, rest, closed := strings.Cut(after, "}")
		if !closed {
			return "", errors.New("a ${ is not closed: write $${ for the two characters")
		}
		value, known := vars[name]
		if !known {
			return "", fmt.Errorf("there is no variable %q in Vars%s", name, suggestVar(name, vars))
		}
		done += before + value
		text = rest
	}
}

func suggestVar(name string, vars map[string]string) string {
	var names []string
	for known := range vars {
		names = append(names, known)
	}
	slices.Sort(names)
	return prose.Suggest(name, names, strconv.Quote)
}
