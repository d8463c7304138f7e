// Package help lays out a page of help for a terminal. It gets the page as text,
// and knows nothing of structs or flags.
package help

import (
	"slices"
	"strings"
)

// A Page is the help of one command.
type Page struct {
	Synopsis    string   // "" for a topic
	Description []string // paragraphs; empty ones are left out
	Sections    []Section
	Footer      string
}

// A Section is a titled list of names and what they are for.
type Section struct {
	Title string
	Rows  []Row
}

// A Row is one flag, argument or command. Its label is a Name, and then a Value such as " int".
type Row struct {
	Name, Value string
	Detail      string
	Inner       bool     // it is a part of the row above
	Prefixes    []string // of the nested structs that it is in, from the outside in
}

// Render returns the page as text.
func (p Page) Render(style Style) string {
	w := writer{Style: style}
	if p.Synopsis != "" {
		w.paragraph("Usage: ", p.Synopsis)
	}
	for _, text := range p.Description {
		w.paragraph("", text)
	}

	sections := make([]Section, len(p.Sections))
	for i, s := range p.Sections {
		sections[i] = Section{s.Title, arrange(s.Rows)}
	}
	w.sections(sections)

	w.paragraph("", p.Footer)
	return w.String()
}

// arrange indents the rows, and puts empty ones between the parts of a long list.
func arrange(rows []Row) (arranged []Row) {
	const margin = "  "
	breaks := breaksIn(rows)
	for i, r := range rows {
		if breaks[i] {
			arranged = append(arranged, Row{Name: margin})
		}
		if r.Inner {
			r.Name = "        " + r.Name
		} else if strings.HasPrefix(r.Name, "--") {
			// It lines up with the long names that follow a shorthand.
			r.Name = "    " + r.Name
		}
		r.Name = margin + r.Name
		arranged = append(arranged, r)
	}
	return arranged
}

// breaksIn says which rows get a blank line before them. A long list is parted
// by the outermost structs that its rows do not all share.
func breaksIn(rows []Row) []bool {
	const longestUnbroken = 15
	breaks := make([]bool, len(rows))
	if len(rows) <= longestUnbroken {
		return breaks
	}
	for depth := 0; ; depth++ {
		for i := 1; i < len(rows); i++ {
			breaks[i] = rows[i].prefixAt(depth) != rows[i-1].prefixAt(depth)
		}
		if slices.Contains(breaks, true) || rows[0].prefixAt(depth) == "" {
			return breaks
		}
	}
}

func (r Row) prefixAt(depth int) string {
	if depth < len(r.Prefixes) {
		return r.Prefixes[depth]
	}
	return ""
}

func (r Row) label() string { return r.Name + r.Value }
