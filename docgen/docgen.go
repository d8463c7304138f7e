// Package docgen writes a man page and a Markdown reference for a program and
// its commands, from the description that [flagbind.Binding.Describe] returns.
//
// The output depends on nothing but its arguments. It has what help has, and
// leaves out what help does. Help text stays text: it is never read as roff or
// Markdown. Blank lines part its paragraphs, and indented lines are kept as they are.
package docgen

import (
	"slices"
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

// description splits a command's one-line usage and its long help into blocks.
func description(c *flagbind.CommandInfo) []prose.Block { return blocksOf(c, c.Usage+"\n\n"+c.Help) }

// blocksOf splits a text of c, less its blank lines and what cannot be printed.
func blocksOf(c *flagbind.CommandInfo, text string) []prose.Block {
	program, _, _ := strings.Cut(c.Path, " ")
	lines := strings.Split(strings.ReplaceAll(text, "\t", "    "), "\n")
	for i, line := range lines {
		lines[i] = printable(line)
	}
	return slices.DeleteFunc(prose.Blocks(strings.Join(lines, "\n"), program), prose.Block.IsBlank)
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

// notes returns those of c that have a text. One with no title gets the usual one.
func notes(c *flagbind.CommandInfo) (shown []flagbind.Note) {
	for _, n := range c.Notes {
		n.Title = strings.TrimSuffix(n.Title, ":")
		if n.Title == "" {
			n.Title = "Notes"
		}
		if n.Text != "" {
			shown = append(shown, n)
		}
	}
	return shown
}
