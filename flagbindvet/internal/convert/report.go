package convert

import (
	"fmt"
	"go/token"
	"io"
	"slices"
	"strings"

	"github.com/flagbind/flagbind/internal/prose"
)

// An effect says what comes of a difference that the conversion leaves. They are in the order of the report.
type effect uint8

const (
	stopsBind    effect = iota
	needsWork           // the program's code has to change
	changesValue        // the same input gives another value, and no error
	refusesInput
	harmless
)

var headings = [...]string{
	stopsBind:    "Bind will refuse these:",
	needsWork:    "These need a change to the code:",
	changesValue: "The same input now gives another value, with no error:",
	refusesInput: "This input is now refused:",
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

// writeReport says what there is to do, and then what will differ.
func (c *converter) writeReport(w io.Writer) {
	c.writeNotes(w, stopsBind)
	c.writeNotes(w, needsWork)
	fmt.Fprintf(w, "\nIn place of the calls of %s, write:\n\n%s", c.library.name, c.code())
	if c.descriptions != nil {
		fmt.Fprintf(w, "\nTo keep the help, add:\n\n%s", c.helpMethods())
	}

	c.writeNotes(w, changesValue)
	c.writeNotes(w, refusesInput)
	c.writeNotes(w, harmless)
	fmt.Fprintf(w, "\nFor what differs in every program of %s, see flagbind's %s\n", c.library.name, commonTable)
}

const commonTable = "docs/migrating.md#what-always-differs"

// writeNotes says each kind of difference that has an effect once, with its places.
func (c *converter) writeNotes(w io.Writer, e effect) {
	var texts []string
	places := map[string][]note{}
	for _, n := range c.notes {
		if n.effect == e && !slices.Contains(texts, n.text) {
			texts = append(texts, n.text)
		}
		if n.effect == e && n.at.IsValid() {
			places[n.text] = append(places[n.text], n)
		}
	}

	if texts != nil {
		fmt.Fprintf(w, "\n%s\n", headings[e])
	}
	for _, text := range texts {
		fmt.Fprintf(w, "  - %s\n", text)
		for _, line := range placeLines(places[text]) {
			fmt.Fprintf(w, "      %s\n", line)
		}
	}
}

// placeLines gives each place a line. It runs many together, unless each has an edit of its own.
func placeLines(notes []note) (lines []string) {
	const few, width = 3, 100
	isOwnEdit := func(n note) bool { return n.effect == needsWork && n.saysMore() && n.detail != notes[0].detail }
	if len(notes) <= few || slices.ContainsFunc(notes, isOwnEdit) {
		for _, n := range notes {
			line := fmt.Sprintf("%s:%d: %s: %s", shortPath(n.at.Filename), n.at.Line, n.field, n.detail)
			lines = append(lines, strings.TrimSuffix(line, ": "))
		}
		return lines
	}

	var places []string
	var previous note
	for _, n := range notes {
		place := fmt.Sprintf("%s:%d", n.field, n.at.Line)
		if previous.at.Filename != n.at.Filename {
			place = shortPath(n.at.Filename) + ": " + place
		}
		if n.saysMore() && n.detail != previous.detail {
			place += " (" + n.detail + ")"
		}
		places = append(places, place)
		previous = n
	}
	return prose.Wrap(strings.Join(slices.Compact(places), ", "), width)
}

// saysMore reports whether the note's detail is more than the name of its flag.
func (n note) saysMore() bool { return n.detail != "" && !strings.HasPrefix(n.detail, "-") }
