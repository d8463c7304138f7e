package help

import (
	"strings"

	"github.com/flagbind/flagbind/internal/prose"
)

// A writer sets text in lines and columns.
type writer struct {
	strings.Builder
	Style
}

func (w *writer) line(text string) { w.WriteString(strings.TrimRight(text, " ") + "\n") }

// space parts what comes next from what has been written.
func (w *writer) space() {
	if w.Len() > 0 {
		w.line("")
	}
}

// paragraph writes a title, which may be empty, and then text that wraps to where that ends.
func (w *writer) paragraph(title, text string) {
	if text != "" {
		w.space()
		w.hanging(Row{Name: title, Detail: text}, prose.Width(title))
	}
}

// hanging writes a label, and then its detail wrapped between the column indent and the margin.
func (w *writer) hanging(r Row, indent int) {
	label := w.strong(r.Name) + r.Value
	labelWidth := prose.Width(r.label())
	for _, text := range prose.Wrap(r.Detail, w.Width-indent) {
		// A URL, a path or a name that is too long for the column moves left, as far as it needs to.
		column := max(min(indent, w.Width-prose.Width(text)), 0)
		if column < labelWidth {
			w.line(label)
			w.line(strings.Repeat(" ", column) + text)
		} else {
			w.line(label + strings.Repeat(" ", column-labelWidth) + text)
		}
		label, labelWidth = "", 0
	}
}

// strong makes text bold, but for the spaces around it.
func (w *writer) strong(text string) string {
	if word := strings.TrimSpace(text); w.Bold && word != "" {
		return strings.Replace(text, word, "\x1b[1m"+word+"\x1b[0m", 1)
	}
	return text
}

// gap is the least space between a label and its detail.
const gap = 3

// sections writes the sections with all their details in one column.
func (w *writer) sections(sections []Section) {
	column := w.detailColumn(sections)
	for _, s := range sections {
		w.space()
		w.labelAlone(Row{Name: s.Title + ":"})
		for _, r := range s.Rows {
			if prose.Width(r.label())+gap <= column {
				w.hanging(r, column)
				continue
			}
			w.labelAlone(r)
			if r.Detail != "" {
				w.hanging(Row{Detail: r.Detail}, column)
			}
		}
	}
}

// detailColumn returns where details start. A label that would push that past
// the middle of the page does not count, and gets a line to itself.
func (w *writer) detailColumn(sections []Section) int {
	column := 8
	for _, s := range sections {
		for _, r := range s.Rows {
			if need := prose.Width(r.label()) + gap; need <= w.Width/2 {
				column = max(column, need)
			}
		}
	}
	return column
}

// labelAlone writes a label on as many lines as it takes.
func (w *writer) labelAlone(r Row) {
	if prose.Width(r.label()) <= w.Width {
		w.WriteString(w.strong(r.Name) + r.Value + "\n")
		return
	}
	for _, text := range prose.Wrap(r.label(), w.Width) {
		w.WriteString(w.strong(text) + "\n")
	}
}
