package flagbind

import (
	"strings"

	"github.com/flagbind/flagbind/internal/prose"
)

// A page lays out help text for a terminal.
type page struct{ strings.Builder }

// paragraph starts a new paragraph.
func (p *page) paragraph() {
	if p.Len() > 0 {
		p.WriteString("\n")
	}
}

// hanging writes lead, and then text wrapped between the columns indent and width.
func (p *page) hanging(lead string, indent int, text string, width int) {
	for _, line := range prose.Wrap(text, width-indent) {
		line = lead + strings.Repeat(" ", indent-prose.Width(lead)) + line
		p.WriteString(strings.TrimRight(line, " ") + "\n")
		lead = ""
	}
}

type row struct{ label, detail string }

func rowsOf(s Section) (rows []row) {
	for _, c := range s.Commands {
		rows = append(rows, row{"  " + c.Label(), c.Detail()})
	}
	for _, f := range s.Flags {
		label := f.Label()
		if strings.HasPrefix(label, "--") {
			label = "    " + label // in line with the long names that follow a shorthand
		}
		rows = append(rows, row{"  " + label, f.Detail()})
	}
	return rows
}

// tables writes the sections with their details in one column. A label that
// would push that column past the middle of the page gets a line to itself.
func (p *page) tables(sections []Section, width int) {
	const gap, leastIndent = 3, 8
	tables := make([][]row, len(sections))
	column := leastIndent
	for i, s := range sections {
		tables[i] = rowsOf(s)
		for _, r := range tables[i] {
			if need := prose.Width(r.label) + gap; need <= width/2 {
				column = max(column, need)
			}
		}
	}
	for i, s := range sections {
		p.paragraph()
		p.hanging("", 0, s.Title+":", width)
		for _, r := range tables[i] {
			if prose.Width(r.label)+gap <= column {
				p.hanging(r.label, column, r.detail, width)
				continue
			}
			p.hanging("", 0, r.label, width)
			if r.detail != "" {
				p.hanging("", column, r.detail, width)
			}
		}
	}
}
