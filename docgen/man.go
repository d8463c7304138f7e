package docgen

import (
	"fmt"
	"regexp"
	"strings"
	"time"
	"unicode"

	"github.com/flagbind/flagbind"
	"github.com/flagbind/flagbind/internal/prose"
)

// A Header is what a man page says about itself.
type Header struct {
	Section int       // 1 if zero
	Date    time.Time // 1970-01-01 if zero, and never the clock's, so that builds are reproducible
	Source  string    // the package and its version, such as "gvg 1.2"
	Summary string    // follows the name; if empty, the first sentence of the description
}

// Man returns one man page, in roff, for top and the commands below it.
func Man(top *flagbind.CommandInfo, h Header) string {
	if h.Date.IsZero() {
		h.Date = time.Unix(0, 0).UTC()
	}
	about := description(top)
	if h.Summary == "" && len(about) > 0 {
		h.Summary = firstSentence(about[0].Joined())
	} else if h.Summary == "" {
		h.Summary = "command reference"
	}
	name := strings.ReplaceAll(top.Path, " ", "-")

	var m manPage
	fmt.Fprintf(&m, ".TH \"%s\" %d %s \"%s\"\n",
		roff(strings.ToUpper(name)), max(h.Section, 1), h.Date.Format(time.DateOnly), roff(h.Source))
	m.WriteString(".nh\n.ad l\n") // a hyphenated flag would read as another
	m.heading("SH", "NAME")
	m.text(name + " - " + h.Summary)
	m.heading("SH", "SYNOPSIS")
	m.bold(top.Synopsis)
	if len(about) > 0 {
		m.heading("SH", "DESCRIPTION")
		m.blocks(about)
	}
	for _, s := range sections(top, top) {
		m.heading("SH", strings.ToUpper(s.Title))
		m.rows(top, s)
	}
	for _, n := range notes(top) {
		m.heading("SH", strings.ToUpper(n.Title))
		m.blocks(blocksOf(top, n.Text))
	}
	for _, c := range pages(top)[1:] {
		m.heading("SH", strings.ToUpper(title(c)))
		if !c.Topic {
			m.bold(c.Synopsis)
		}
		m.blocks(description(c))
		for _, s := range sections(c, top) {
			m.heading("SS", s.Title)
			m.rows(c, s)
		}
		for _, n := range notes(c) {
			m.heading("SS", n.Title)
			m.blocks(blocksOf(c, n.Text))
		}
	}
	return m.String()
}

// firstSentence cuts text at the first full stop that does not end an abbreviation.
func firstSentence(text string) string {
	words := strings.Fields(text)
	for i, word := range words {
		stem, stops := strings.CutSuffix(word, ".")
		lowerNext := i+1 < len(words) && unicode.IsLower([]rune(words[i+1])[0])
		if stops && !abbreviation.MatchString(stem) && !(lowerNext && strings.EqualFold(stem, "etc")) {
			return strings.Join(append(words[:i], stem), " ")
		}
	}
	return text
}

var abbreviation = regexp.MustCompile(`(?i)^\(?(\pL(\.\pL)+|vs|cf|incl|approx|resp|mrs?|ms|dr|st)$`)

type manPage struct {
	strings.Builder
	headed bool // a heading was the last thing written, so a paragraph has begun
}

func (m *manPage) heading(macro, text string) {
	fmt.Fprintf(m, ".%s \"%s\"\n", macro, roff(text))
	m.headed = true
}

func (m *manPage) bold(text string) {
	fmt.Fprintf(m, ".B \"%s\"\n", roff(text))
	m.headed = false
}

// text writes words to be filled, on source lines of the length that linters ask for.
func (m *manPage) text(text string) {
	const longest = 76
	length := 0
	for _, word := range strings.Fields(roff(text)) {
		if length > 0 && length+1+len(word) <= longest {
			m.WriteString(" " + word)
			length += 1 + len(word)
			continue
		}
		if length > 0 {
			m.WriteString("\n")
		}
		if word[0] == '.' {
			word = `\&` + word
		}
		m.WriteString(word)
		length = len(word)
	}
	if length > 0 {
		m.WriteString("\n")
	}
}

func (m *manPage) blocks(blocks []prose.Block) {
	for _, b := range blocks {
		if !m.headed {
			m.WriteString(".PP\n")
		}
		m.headed = false
		m.block(b)
	}
}

func (m *manPage) block(b prose.Block) {
	if !b.Verbatim {
		m.text(b.Joined())
		return
	}
	m.WriteString(".nf\n")
	for _, line := range b.Lines {
		m.WriteString(`\&` + roff(line) + "\n")
	}
	m.WriteString(".fi\n")
}

func (m *manPage) rows(page *flagbind.CommandInfo, s flagbind.Section) {
	row := func(label, detail string) {
		m.WriteString(".TP\n")
		m.bold(label)
		for i, b := range blocksOf(page, detail) {
			if i > 0 && !b.Verbatim {
				m.WriteString(".br\n")
			}
			m.block(b)
		}
	}
	for _, c := range s.Commands {
		row(c.Label(), c.Detail())
	}
	for _, f := range s.Flags {
		row(f.Label(), f.Detail())
	}
}

// roff escapes what would be a request, end an argument, or be drawn as another character.
func roff(text string) string {
	const special = "\\-'`\"^~"
	escapes := [len(special)]string{`\e`, `\-`, `\(aq`, `\(ga`, `\(dq`, `\(ha`, `\(ti`}
	var out strings.Builder
	for _, r := range printable(text) {
		if i := strings.IndexRune(special, r); i >= 0 {
			out.WriteString(escapes[i])
		} else if r > unicode.MaxASCII {
			fmt.Fprintf(&out, `\[u%04X]`, r)
		} else {
			out.WriteRune(r)
		}
	}
	return out.String()
}
