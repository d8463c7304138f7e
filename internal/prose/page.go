package prose

import "strings"

// A Page lays out text for a terminal of some width.
type Page struct {
	strings.Builder
	Width int
}

// Paragraph writes lead, and then text that wraps to where lead ends.
func (p *Page) Paragraph(lead, text string) {
	if p.Len() > 0 {
		p.WriteString("\n")
	}
	p.hanging(lead, Width(lead), text)
}

// hanging writes lead, and then text wrapped between the column indent and the margin.
func (p *Page) hanging(lead string, indent int, text string) {
	for _, line := range Wrap(text, p.Width-indent) {
		line = lead + strings.Repeat(" ", indent-Width(lead)) + line
		p.WriteString(strings.TrimRight(line, " ") + "\n")
		lead = ""
	}
}

// A Table is a titled list of names and what they are for.
type Table struct {
	Title string
	Rows  []Row
}

// A Row is one name in a Table.
type Row struct{ Label, Detail string }

// Tables writes the tables with their details in one column. A label that
// would push that column past the middle of the page gets a line to itself.
func (p *Page) Tables(tables []Table) {
	const margin, gap, leastIndent = "  ", 3, 8
	column := leastIndent
	for _, t := range tables {
		for _, r := range t.Rows {
			if need := Width(margin+r.Label) + gap; need <= p.Width/2 {
				column = max(column, need)
			}
		}
	}
	for _, t := range tables {
		p.Paragraph("", t.Title+":")
		for _, r := range t.Rows {
			if Width(margin+r.Label)+gap <= column {
				p.hanging(margin+r.Label, column, r.Detail)
				continue
			}
			p.hanging("", 0, margin+r.Label)
			if r.Detail != "" {
				p.hanging("", column, r.Detail)
			}
		}
	}
}
