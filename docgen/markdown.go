package docgen

import (
	"fmt"
	"html"
	"regexp"
	"strings"

	"github.com/flagbind/flagbind"
	"github.com/flagbind/flagbind/internal/prose"
)

// Markdown returns a reference for top and the commands below it, in GitHub's Markdown.
func Markdown(top *flagbind.CommandInfo) string {
	var parts []string
	for _, c := range pages(top) {
		level := "##"
		if c == top {
			level = "#"
		}
		parts = append(parts, level+" "+markdownText(title(c)))
		parts = append(parts, markdownBlocks(description(c))...)
		if !c.Topic {
			parts = append(parts, fenced(printable(c.Synopsis)))
		}
		for _, s := range sections(c, top) {
			parts = append(parts, markdownTable(c, s))
		}
		for _, n := range notes(c) {
			parts = append(parts, level+"# "+markdownText(n.Title))
			parts = append(parts, markdownBlocks(blocksOf(c, n.Text))...)
		}
	}
	return strings.Join(parts, "\n\n") + "\n"
}

func markdownBlocks(blocks []prose.Block) (parts []string) {
	for _, b := range blocks {
		if b.Verbatim {
			parts = append(parts, fenced(b.Lines...))
		} else {
			parts = append(parts, markdownText(b.Joined()))
		}
	}
	return parts
}

func markdownTable(page *flagbind.CommandInfo, s flagbind.Section) string {
	var table strings.Builder
	fmt.Fprintf(&table, "| %s | Description |\n|---|---|", markdownText(s.Title))
	row := func(label, detail string) {
		fmt.Fprintf(&table, "\n| %s | %s |", codeCell(label), textCell(blocksOf(page, detail)))
	}
	for _, c := range s.Commands {
		row(c.Label(), c.Detail())
	}
	for _, f := range s.Flags {
		row(f.Label(), f.Detail())
	}
	return table.String()
}

// textCell returns text for a table's cell. A list keeps its lines, and the gaps between its columns.
func textCell(blocks []prose.Block) string {
	var lines []string
	for _, b := range blocks {
		if !b.Verbatim {
			lines = append(lines, markdownText(b.Joined()))
			continue
		}
		for _, line := range b.Lines {
			lines = append(lines, columnGap.ReplaceAllLiteralString(markdownText(line), "&emsp;"))
		}
	}
	return strings.Join(lines, "<br>")
}

var columnGap = regexp.MustCompile(`  +`)

// markdownText returns text on one line, so that none of it is markup. A URL goes
// in angle brackets, since GitHub would take a backslash in it for a part of it.
func markdownText(text string) string {
	text = strings.TrimSpace(printable(text))
	var out strings.Builder
	done := 0
	for _, at := range urlPattern.FindAllStringIndex(text, -1) {
		url := trimURL(text[at[0]:at[1]])
		link := "<" + url + ">"
		// A link needs a scheme, and would show an HTML entity as its character.
		if !strings.Contains(url, "://") || html.UnescapeString(url) != url {
			link = codeCell(url)
		}
		out.WriteString(escaped(text[done:at[0]]) + link)
		done = at[0] + len(url)
	}
	return out.String() + escaped(text[done:])
}

var urlPattern = regexp.MustCompile(`\b(?:(?:https?|ftp)://|www\.)[^\s<>"\x60|]+`)

// trimURL drops the punctuation of the sentence that a URL stands in.
func trimURL(url string) string {
	for {
		url = strings.TrimRight(url, ".,;:!?'")
		if !strings.HasSuffix(url, ")") || strings.Count(url, ")") <= strings.Count(url, "(") {
			return url
		}
		url = url[:len(url)-1]
	}
}

func escaped(text string) string {
	number := len(text) - len(strings.TrimLeft(text, "0123456789"))
	var out strings.Builder
	for i, r := range text {
		isBullet := i == 0 && (r == '-' || r == '+')
		endsNumber := i > 0 && i == number && (r == '.' || r == ')') // as in a numbered list
		if isBullet || endsNumber || strings.ContainsRune("\\`*_[]<>|#~&$", r) {
			out.WriteByte('\\')
		}
		out.WriteRune(r)
	}
	return out.String()
}

// codeCell returns text as code, for a table's cell.
func codeCell(text string) string {
	text = strings.ReplaceAll(printable(text), "|", `\|`)
	ticks := ticksAround(text, "`")
	if len(ticks) > 1 {
		text = " " + text + " "
	}
	return ticks + text + ticks
}

func fenced(lines ...string) string {
	text := strings.Join(lines, "\n")
	fence := ticksAround(text, "```")
	return fence + "text\n" + text + "\n" + fence
}

// ticksAround lengthens a run of backticks until text cannot close it.
func ticksAround(text, ticks string) string {
	for strings.Contains(text, ticks) {
		ticks += "`"
	}
	return ticks
}
