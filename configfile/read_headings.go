package configfile

import (
	"slices"
	"strings"

	"github.com/flagbind/flagbind"
	"github.com/flagbind/flagbind/internal/keys"
	"github.com/flagbind/flagbind/internal/match"
)

// A headingWarner warns where a mere heading of an INI file seems to have been meant as a scope.
type headingWarner struct {
	*report
	table    *keys.Table[*flagbind.FlagInfo]
	headings int // so far
}

// check is called with each result of a file in turn.
func (w *headingWarner) check(r matchResult) {
	switch {
	case r.Kind == match.Heading:
		w.checkName(r)
	case r.Kind == match.Joined:
		w.warnOfDoubt(r.Node.Line, "sections "+w.quote(r.Detail.First.Key)+" and "+w.quote(r.Under.Key)+
			" are mere headings, so their values for "+w.quote(r.Node.Key)+" are joined")
	case r.Kind == match.Value && r.Under != nil && r.Above == nil && !isPlainHeading(r.Under.Key):
		w.checkKey(r)
	}
}

// checkName warns of a heading that nearly names a section of ours.
func (w *headingWarner) checkName(r matchResult) {
	w.headings++
	if w.headings > maxProblems {
		return
	}
	if near := w.table.NearSection(r.Node.Key); near != "" {
		w.warnf(r.Node.Line, "section %s is taken as a mere heading (did you mean %q?)",
			w.quote(r.Node.Key), near)
	}
}

// checkKey warns of a key that sets a top-level field, though a section has such a key too.
func (w *headingWarner) checkKey(r matchResult) {
	section := w.table.SectionWith(r.Node.Key)
	if section == "" || w.table.NearSection(r.Under.Key) != "" { // checkName has said it.
		return
	}
	const format = "section %s is taken as a mere heading, so this sets the top-level %s (did you mean [%s]?)"
	w.warnf(r.Node.Line, format, w.quote(r.Under.Key), w.quote(r.Node.Key), section)
}

// isPlainHeading reports whether a section's name is one that people give to their top-level settings.
func isPlainHeading(name string) bool {
	usual := []string{
		"app", "application", "common", "config", "core", "default", "defaults",
		"general", "global", "main", "options", "settings",
	}
	return strings.Contains(name, " ") || slices.Contains(usual, strings.ToLower(name))
}
