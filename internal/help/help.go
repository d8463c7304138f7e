// Package help lays out a page of help for a terminal. It gets the page as text,
// and knows nothing of structs or flags.
package help

import (
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/flagbind/flagbind/internal/prose"
	"github.com/flagbind/flagbind/internal/term"
)

// A Page is the help of one command.
type Page struct {
	Program     string   // its name, by which a text's commands are known
	Synopsis    string   // "" for a topic
	Description []string // paragraphs; empty ones are left out
	Sections    []Section
	Notes       []Note
	Footer      string
}

// A Note is a titled text.
type Note struct{ Title, Text string }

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
	w := writer{Style: style, program: p.Program}
	if p.Synopsis != "" {
		w.synopsis(p.Synopsis)
	}
	for _, text := range p.Description {
		w.paragraph(text)
	}

	sections := make([]Section, len(p.Sections))
	for i, s := range p.Sections {
		sections[i] = Section{s.Title, arrange(s.Rows)}
	}
	w.sections(sections)

	for _, n := range p.Notes {
		w.note(n)
	}
	w.paragraph(p.Footer)
	return w.String()
}

// margin is the indentation of what stands under a title.
const margin = "  "

// arrange indents the rows, and puts empty ones between the parts of a long list.
func arrange(rows []Row) (arranged []Row) {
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

// A writer sets text in lines and columns.
type writer struct {
	strings.Builder
	Style
	program string
}

func (w *writer) line(text string) { w.WriteString(strings.TrimRight(prose.Untie(text), " ") + "\n") }

// space parts what comes next from what has been written.
func (w *writer) space() {
	if w.Len() > 0 {
		w.line("")
	}
}

func (w *writer) synopsis(text string) {
	const title = "Usage: "
	w.beside(Row{Name: title}, len(title), prose.Wrap(text, w.Width-len(title)))
}

func (w *writer) paragraph(text string) {
	if text != "" {
		w.space()
		w.hanging(Row{Detail: text}, 0)
	}
}

// note writes a title, and its text below it.
func (w *writer) note(n Note) {
	if n.Title == "" || n.Text == "" {
		w.paragraph(n.Text)
		return
	}
	w.space()
	w.labelAlone(Row{Name: strings.TrimSuffix(n.Title, ":") + ":"})

	indent := margin
	if prose.IsIndented(n.Text) {
		indent = ""
	}
	for _, text := range prose.Fill(n.Text, w.Width-len(indent), w.program) {
		w.line(indent + text)
	}
}

// hanging writes a label, and then its detail wrapped between the column indent and the margin.
func (w *writer) hanging(r Row, indent int) {
	w.beside(r, indent, prose.Fill(r.Detail, w.Width-indent, w.program))
}

// beside writes a row's label, and then lines from the column indent on.
func (w *writer) beside(r Row, indent int, lines []string) {
	label := w.strong(r.Name) + r.Value
	labelWidth := prose.Width(r.label())
	for _, text := range lines {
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

// A Style is how a page suits its reader.
type Style struct {
	Width int
	Bold  bool // titles and names are
}

// StyleFor returns the Style for w, which may be nil. A positive width is the program's own choice.
func StyleFor(w io.Writer, width int, getenv func(name string) string) Style {
	const narrowest, usual, widest = 20, 80, 120
	columns, escapes := term.Measure(w)
	bold := escapes && getenv("NO_COLOR") == "" && getenv("TERM") != "dumb"

	if width <= 0 {
		width, _ = strconv.Atoi(getenv("COLUMNS")) // It stays 0 unless that is a number.
	}
	if width <= 0 {
		width = min(columns, widest)
	}
	if width <= 0 {
		width = usual
	}
	return Style{Width: max(width, narrowest), Bold: bold}
}
