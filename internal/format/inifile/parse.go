// Package inifile reads and writes INI files. The usual library for this keeps no
// line numbers, and quotes the line in its errors.
package inifile

import (
	"strings"

	"github.com/flagbind/flagbind/internal/format"
	"github.com/flagbind/flagbind/internal/tree"
)

// Parse returns the tree of a file. A key or a section may repeat.
// [a.b] and [a "b"] are inside the latest [a].
func Parse(text string, o format.Options) (tree.Node, error) {
	if err := checkSize(text); err != nil {
		return tree.Node{}, err
	}

	root := tree.Node{Kind: tree.Table}
	top := &section{Place: format.Top(&root)}
	current := top
	err := scan(text, o, func(l line) error {
		if l.header != nil {
			current = top.open(l.header, l.number)
		} else {
			current.Add(tree.Node{Kind: tree.Text, Key: l.key, Text: l.value, Line: l.number})
		}
		return nil
	})
	return root, err
}

// checkSize is a first pass, so that no memory is spent on a file over the limits.
func checkSize(text string) error {
	var budget tree.Budget
	depth := 0 // of the current section
	return scan(text, format.Options{}, func(l line) error {
		if l.header == nil {
			return budget.SpendAt(depth + 1)
		}
		depth = len(l.header)
		budget.Spent += depth - 1 // The sections around it may be new too.
		return budget.SpendAt(depth)
	})
}

// A section is a table that later lines may add to.
type section struct {
	*format.Place
	latest map[string]*section // of those inside it, by their names
}

// open starts a new section at the end of a path, and returns it.
func (s *section) open(path []string, line int) *section {
	name, rest := path[0], path[1:]
	if s.latest == nil {
		s.latest = map[string]*section{}
	}
	if s.latest[name] == nil || len(rest) == 0 {
		s.latest[name] = &section{Place: s.Open(tree.Node{Kind: tree.Table, Key: name, Line: line})}
	}
	if len(rest) == 0 {
		return s.latest[name]
	}
	return s.latest[name].open(rest, line)
}

// A line is a section's header, or a key and its value.
type line struct {
	number     int
	header     []string // the names in it; nil for a key
	key, value string
}

// scan calls visit with each line that is neither empty nor a comment.
func scan(text string, o format.Options, visit func(line) error) error {
	for number := 1; text != ""; number++ {
		var content string
		content, text, _ = strings.Cut(text, "\n")
		content = strings.TrimSpace(content)
		if content == "" || startsComment(content[0]) {
			continue
		}

		l, problem := parseLine(content, o)
		if problem != "" {
			return format.Errorf(number, "invalid INI: %s", problem)
		}
		l.number = number
		if err := visit(l); err != nil {
			return err
		}
	}
	return nil
}

func parseLine(content string, o format.Options) (l line, problem string) {
	if content[0] == '[' {
		l.header = parseHeader(content)
		if l.header == nil {
			return l, "want [section], and no more on its line"
		}
		return l, ""
	}

	at := strings.IndexAny(content, "=:")
	if at <= 0 {
		return l, "want key = value"
	}
	value, closed := parseValue(content[at+1:], o)
	if !closed {
		return l, "a quote is not closed"
	}
	key := strings.TrimSuffix(strings.TrimSpace(content[:at]), "[]") // PHP marks a list so.
	return line{key: key, value: value}, ""
}

// parseHeader returns the names in a header, or nil if it is malformed.
func parseHeader(content string) []string {
	inside, closed := strings.CutSuffix(strings.TrimSpace(dropComment(content[1:])), "]")
	dotted, quoted, quoteOpened := strings.Cut(inside, `"`)
	quoted, quoteClosed := strings.CutSuffix(strings.TrimSpace(quoted), `"`)
	if !closed || quoteOpened != quoteClosed || dotted == "" || strings.ContainsAny(dotted, "[]") {
		return nil
	}

	names := strings.SplitN(dotted, ".", tree.MaxDepth+2)
	for i := range names {
		names[i] = strings.TrimSpace(names[i])
		if names[i] == "" && i > 0 {
			return nil
		}
	}
	if names[0] == "" && len(names) > 1 { // [.hidden] keeps its dot, which turns it off as it would a key.
		names = append([]string{"." + names[1]}, names[2:]...)
	}
	if quoteOpened {
		names = append(names, quoted)
	}
	return names
}

// parseValue takes off a comment, and the quotes around a whole value, which work as in a .env file.
func parseValue(s string, o format.Options) (value string, closed bool) {
	trimmed := strings.TrimSpace(s)
	if trimmed != "" && format.IsOneOf(trimmed[0], `"'`) {
		value, length := o.Unquote(trimmed)
		if length == 0 {
			return "", false
		}
		// If more follows, as in "a,b", c, the quotes are part of the value.
		if tail := strings.TrimSpace(trimmed[length:]); tail == "" || startsComment(tail[0]) {
			return value, true
		}
	}
	return strings.TrimSpace(dropComment(s)), true
}

func startsComment(c byte) bool { return c == ';' || c == '#' }

// dropComment cuts a line at a ; or a # that follows a space.
func dropComment(s string) string {
	for i := 1; i < len(s); i++ {
		if startsComment(s[i]) && format.IsBlank(s[i-1]) {
			return s[:i]
		}
	}
	return s
}
