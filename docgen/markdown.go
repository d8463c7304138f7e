package docgen

import (
	"fmt"
	"strings"

	"github.com/flagbind/flagbind"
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
		for _, b := range description(c) {
			if b.verbatim {
				parts = append(parts, fenced(b.lines...))
			} else {
				parts = append(parts, markdownText(strings.Join(b.lines, " ")))
			}
		}
		if !c.Topic {
			parts = append(parts, fenced(printable(c.Synopsis)))
		}
		for _, s := range sections(c, top) {
			parts = append(parts, markdownTable(s))
		}
	}
	return strings.Join(parts, "\n\n") + "\n"
}

func markdownTable(s flagbind.Section) string {
	var table strings.Builder
	fmt.Fprintf(&table, "| %s | Description |\n|---|---|", markdownText(s.Title))
	row := func(label, detail string) {
		fmt.Fprintf(&table, "\n| %s | %s |", codeCell(label), markdownText(detail))
	}
	for _, c := range s.Commands {
		row(c.Label(), c.Detail())
	}
	for _, f := range s.Flags {
		row(f.Label(), f.Detail())
	}
	return table.String()
}

// markdownText returns text on one line, escaped so that none of it is markup.
func markdownText(text string) string {
	text = strings.TrimSpace(printable(text))
	number := len(text) - len(strings.TrimLeft(text, "0123456789"))
	var out strings.Builder
	for i, r := range text {
		startsList := i == 0 && (r == '-' || r == '+') || i > 0 && i == number && (r == '.' || r == ')')
		if startsList || strings.ContainsRune("\\`*_[]<>|#~&$", r) {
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
