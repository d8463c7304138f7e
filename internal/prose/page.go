package prose

import "strings"

// A Page lays out text for a terminal of some width.
type Page struct {
	strings.Builder
	Width int
	Bold  bool // titles and names are
}

// Paragraph writes a title, which may be empty, and then text that wraps to where that ends.
func (p *Page) Paragraph(title, text string) {
	if p.Len() > 0 {
		p.WriteString("\n")
	}
	p.hanging(Row{Name: title, Detail: text}, Width(title))
}

// hanging writes a label, and then its detail wrapped between the column indent and the margin.
func (p *Page) hanging(r Row, indent int) {
	lead, used := p.strong(r.Name)+r.Value, Width(r.Name+r.Value)
	for _, line := range Wrap(r.Detail, p.Width-indent) {
		// An address that is too long for the column moves left, as far as it needs to.
		column := max(min(indent, p.Width-Width(line)), 0)
		if column < used {
			p.WriteString(strings.TrimRight(lead, " ") + "\n")
			lead, used = "", 0
		}
		p.WriteString(strings.TrimRight(lead+strings.Repeat(" ", column-used)+line, " ") + "\n")
		lead, used = "", 0
	}
}

// strong makes text bold, but for the spaces around it.
func (p *Page) strong(text string) string {
	if word := strings.TrimSpace(text); p.Bold && word != "" {
		return strings.Replace(text, word, "\x1b[1m"+word+"\x1b[0m", 1)
	}
	return text
}

// A Table is a titled list of names and what they are for.
type Table struct {
	Title string
	Rows  []Row
}

// A Row is one line of a Table. Its label is a Name, and what follows that.
type Row struct{ Name, Value, Detail string }

// Tables writes the tables with their details in one column. A label that
// would push that column past the middle of the page gets a line to itself.
func (p *Page) Tables(tables []Table) {
	const margin, gap, leastIndent = "  ", 3, 8
	column := leastIndent
	for _, t := range tables {
		for _, r := range t.Rows {
			if need := Width(margin+r.Name+r.Value) + gap; need <= p.Width/2 {
				column = max(column, need)
			}
		}
	}
	for _, t := range tables {
		if p.Len() > 0 {
			p.WriteString("\n")
		}
		p.alone(Row{Name: t.Title + ":"})
		for _, r := range t.Rows {
			if r.Name = margin + r.Name; Width(r.Name+r.Value)+gap <= column {
				p.hanging(r, column)
				continue
			}
			if p.alone(r); r.Detail != "" {
				p.hanging(Row{Detail: r.Detail}, column)
			}
		}
	}
}

// alone writes a label on as many lines as it takes.
func (p *Page) alone(r Row) {
	if Width(r.Name+r.Value) <= p.Width {
		p.WriteString(p.strong(r.Name) + r.Value + "\n")
		return
	}
	for _, line := range Wrap(r.Name+r.Value, p.Width) {
		p.WriteString(p.strong(line) + "\n")
	}
}
