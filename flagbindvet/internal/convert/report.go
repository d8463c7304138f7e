package convert

import (
	"cmp"
	"fmt"
	"go/token"
	"io"
	"slices"
	"strings"

	"github.com/flagbind/flagbind/internal/prose"
)

// An effect says what comes of a difference that the conversion leaves. The worst is first.
type effect uint8

const (
	changesValue effect = iota // the same input gives another value, and no error
	stopsBind
	needsWork // input is refused, or the program's code has to change
	harmless
)

var headings = [...]string{
	changesValue: "The same input now gives another value, with no error:",
	stopsBind:    "Bind will refuse these:",
	needsWork:    "These are now refused, or need a change to the code:",
	harmless:     "These change only the help, or nothing:",
}

// A note is one difference. Those with the same text are of one kind.
type note struct {
	effect effect
	text   string

	at     token.Position // invalid if it holds for the whole program
	field  string
	detail string // what this place has to do with it; may be ""
}

func (c *converter) add(n note) {
	if !slices.Contains(c.notes, n) {
		c.notes = append(c.notes, n)
	}
}

// addGeneral adds differences that no tag can make up for.
func (c *converter) addGeneral(e effect, texts ...string) {
	for _, text := range texts {
		c.add(note{effect: e, text: text})
	}
}

// writeReport says each kind of difference once, with its places.
func writeReport(w io.Writer, notes []note) {
	notes = slices.Clone(notes)
	slices.SortStableFunc(notes, func(a, b note) int { return cmp.Compare(a.effect, b.effect) })

	for i, n := range notes {
		sameKind := func(other note) bool { return other.effect == n.effect && other.text == n.text }
		if i == 0 || notes[i-1].effect != n.effect {
			fmt.Fprintf(w, "\n%s\n", headings[n.effect])
		}
		if slices.ContainsFunc(notes[:i], sameKind) {
			continue
		}
		fmt.Fprintf(w, "  - %s\n", n.text)
		elsewhere := func(other note) bool { return !sameKind(other) || !other.at.IsValid() }
		for _, line := range placeLines(slices.DeleteFunc(slices.Clone(notes), elsewhere)) {
			fmt.Fprintf(w, "      %s\n", line)
		}
	}
}

// placeLines gives each place a line. It runs many together, if they have nothing to add but their
// flags' names.
func placeLines(notes []note) (lines []string) {
	const few, width = 3, 100
	saysMore := func(n note) bool { return n.detail != "" && !strings.HasPrefix(n.detail, "-") }
	if len(notes) <= few || slices.ContainsFunc(notes, saysMore) {
		for _, n := range notes {
			line := fmt.Sprintf("%s:%d: %s: %s", shortPath(n.at.Filename), n.at.Line, n.field, n.detail)
			lines = append(lines, strings.TrimSuffix(line, ": "))
		}
		return lines
	}

	var places []string
	for i, n := range notes {
		place := fmt.Sprintf("%s:%d", n.field, n.at.Line)
		if i == 0 || notes[i-1].at.Filename != n.at.Filename {
			place = shortPath(n.at.Filename) + ": " + place
		}
		places = append(places, place)
	}
	return prose.Wrap(strings.Join(slices.Compact(places), ", "), width)
}
