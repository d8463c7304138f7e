package convert

import (
	"fmt"
	"go/token"
	"io"
	"slices"
	"strings"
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

	at     token.Position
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

// writeNotes says each kind of difference that has an effect once, with a line for each of its places.
func (c *converter) writeNotes(w io.Writer, e effect) {
	var texts []string
	places := map[string][]string{}
	for _, n := range c.notes {
		if n.effect != e {
			continue
		}
		if places[n.text] == nil {
			texts = append(texts, n.text)
		}
		place := fmt.Sprintf("%s:%d: %s: %s", shortPath(n.at.Filename), n.at.Line, n.field, n.detail)
		places[n.text] = append(places[n.text], strings.TrimSuffix(place, ": "))
	}

	if texts != nil {
		fmt.Fprintf(w, "\n%s\n", headings[e])
	}
	for _, text := range texts {
		fmt.Fprintf(w, "  - %s\n      %s\n", text, strings.Join(slices.Compact(places[text]), "\n      "))
	}
}
