// Package docgen writes a man page and a Markdown reference for a program and
// its commands, from the description that [flagbind.Binding.Describe] returns.
//
// The output depends on nothing but its arguments. It has what help has, and
// leaves out what help does. Help text stays text: it is never read as roff or
// Markdown. Blank lines part its paragraphs, and indented lines are kept as they are.
package docgen

import (
	"regexp"
	"strings"
	"unicode"

	"github.com/flagbind/flagbind"
	"github.com/flagbind/flagbind/internal/prose"
)

// pages returns c and the commands and topics below it that are not hidden.
func pages(c *flagbind.CommandInfo) []*flagbind.CommandInfo {
	all := []*flagbind.CommandInfo{c}
	for _, sub := range c.Commands {
		if !sub.Hidden {
			all = append(all, pages(sub)...)
		}
	}
	return all
}

// sections returns the sections of c's help. Below the top page it leaves out
// the flags that a page above has listed.
func sections(c, top *flagbind.CommandInfo) []flagbind.Section {
	own := *c
	if c != top {
		own.Parent, own.HelpFlag = nil, nil
	}
	return own.Sections()
}

// title names a page as a user would ask for it.
func title(c *flagbind.CommandInfo) string {
	if c.Topic {
		return c.Synopsis
	}
	return c.Path
}

// A block is a paragraph, or lines to be shown as they are.
type block struct {
	lines    []string
	verbatim bool
}

var listItem = regexp.MustCompile(`^([-*+•]|\d{1,3}[.)]|\(\w{1,3}\)|[a-z]\)) `)

// description splits a command's one-line usage and its long help into blocks.
func description(c *flagbind.CommandInfo) (blocks []block) {
	open := false // whether the last block may get more lines
	for _, line := range strings.Split(c.Usage+"\n\n"+c.Help, "\n") {
		line = strings.TrimRight(printable(strings.ReplaceAll(line, "\t", "    ")), " ")
		if line == "" {
			open = false
			continue
		}
		verbatim := line[0] == ' '
		if !open || listItem.MatchString(line) || blocks[len(blocks)-1].verbatim != verbatim {
			blocks = append(blocks, block{verbatim: verbatim})
			open = true
		}
		last := &blocks[len(blocks)-1]
		last.lines = append(last.lines, line)
	}
	return blocks
}

// printable drops a terminal's colour codes, and puts a space for each other control character,
// which keeps text on its line.
func printable(text string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsControl(r) {
			return ' '
		}
		return r
	}, prose.WithoutEscapes(text))
}
