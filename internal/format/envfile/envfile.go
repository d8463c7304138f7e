// Package envfile reads and writes .env files. The common libraries for this
// expand $ and quote the line in their errors, and both would harm a password.
package envfile

import (
	"strings"
	"unicode"

	"github.com/flagbind/flagbind/internal/format"
	"github.com/flagbind/flagbind/internal/tree"
)

// Parse returns a table with a member for each line of NAME=value.
//
// Other tools read such a file too, each in its own dialect. So a line that makes no
// sense is no error here: it becomes an Invalid node, which matters only if it is ours.
func Parse(text string, o format.Options) (tree.Node, error) {
	// A first pass counts, so that no memory is spent on a file over the limit.
	count := 0
	scan(text, o, func(tree.Node) { count++ })
	if count > tree.MaxValues {
		return tree.Node{}, tree.ErrTooMany
	}

	root := tree.Node{Kind: tree.Table, Items: make([]tree.Node, 0, count)}
	scan(text, o, func(n tree.Node) { root.Items = append(root.Items, n) })
	return root, nil
}

func scan(text string, o format.Options, visit func(tree.Node)) {
	lines := format.NewLines(text)
	for rest := text; ; {
		rest = strings.TrimLeftFunc(rest, unicode.IsSpace)
		if rest == "" {
			return
		}
		n, length := parseAssignment(rest, o)
		if n.Kind != tree.Null {
			n.Line = lines.At(len(text) - len(rest))
			visit(n)
		}
		rest = rest[length:]
	}
}

// parseAssignment reads the line that s starts with, and any more that its quotes
// span. The node is Null for a line that sets nothing.
func parseAssignment(s string, o format.Options) (n tree.Node, length int) {
	line := format.FirstLine(s)
	left, _, assigns := strings.Cut(line, "=")
	name, exported := cutExport(left)
	onlyExports := exported && !assigns && !strings.Contains(name, ":") // It leaves the value as it is.
	switch {
	case line[0] == '#', onlyExports:
		return tree.Node{Kind: tree.Null}, len(line)
	case !assigns || name == "" || strings.ContainsAny(name, " \t:\"'"):
		return tree.Node{Kind: tree.Invalid, Key: name, Text: "want NAME=value"}, len(line)
	}

	right := s[len(left)+1:]
	value, rest, problem := cutValue(right, o.Unquote)
	if problem != "" {
		value, rest, problem = cutValue(right, o.UnquoteEscaped)
	}
	if problem != "" {
		return tree.Node{Kind: tree.Invalid, Key: name, Text: problem}, len(line)
	}

	n = tree.Node{Kind: tree.Text, Key: name, Text: value, Marks: tree.Untyped}
	after, unquoted := strings.CutPrefix(strings.TrimLeft(line[len(left)+1:], " \t"), value)
	if unquoted && format.IsTightComment(strings.TrimSpace(after)) {
		n.Marks |= tree.CutAtComment
	}
	if unquoted && format.HasForeignQuotes(value) {
		n.Marks |= tree.KeepsQuotes
	}
	return n, len(s) - len(rest)
}

// cutExport takes the word export, and spaces, off what stands before the equals sign.
func cutExport(left string) (name string, exported bool) {
	left = strings.TrimSpace(left)
	rest, found := strings.CutPrefix(left, "export")
	if name := strings.TrimSpace(rest); found && name != rest {
		return name, true
	}
	return left, false
}

// cutValue takes a value, and the rest of the line it ends on, off the front of s.
func cutValue(s string, unquote func(string) (string, int)) (value, rest, problem string) {
	trimmed := strings.TrimLeft(s, " \t")
	if trimmed == "" || !format.IsOneOf(trimmed[0], `"'`) {
		line := format.FirstLine(s)
		value, _, _ = strings.Cut(line, " #")
		value, _, _ = strings.Cut(value, "\t#")
		return strings.Trim(value, " \t"), s[len(line):], ""
	}

	value, length := unquote(trimmed)
	if length == 0 {
		return "", "", "a quote is not closed"
	}
	tail := format.FirstLine(trimmed[length:])
	if more := strings.TrimSpace(tail); more != "" && more[0] != '#' {
		return "", "", "a quote is not closed, or the line goes on after the closing quote"
	}
	return value, trimmed[length+len(tail):], ""
}

// Write returns the text of a file. The key of each setting is a variable's name, and there are no sections.
func Write(top format.Section) string {
	var w format.Writer
	w.Paragraph("", top.Comment)
	for _, setting := range top.Settings {
		value := quoted(setting.Value.Text)
		if !setting.On && strings.HasPrefix(value, `"`) { // On one line, it is easier to turn on.
			value = strings.ReplaceAll(value, "\n", `\n`)
		}
		w.Setting("", setting, []string{setting.Value.Key + "=" + value})
	}
	return w.String()
}

// quoted writes text so that a shell reads it as we do. Only a carriage return has no such spelling.
func quoted(text string) string {
	isPlain := func(r rune) bool {
		return unicode.IsLetter(r) || unicode.IsDigit(r) || strings.ContainsRune("_-+=.,:/@%", r)
	}
	isJSON := strings.IndexAny(text, "[{") == 0 && !strings.ContainsAny(text, "'$\r")
	switch {
	case !format.CanHold(text):
		return ""
	case strings.TrimFunc(text, isPlain) == "":
		return text
	case isJSON, NeedsSingleQuotes(text): // JSON has many double ones.
		return "'" + strings.ReplaceAll(text, "'", `'\''`) + "'"
	}
	return `"` + strings.NewReplacer(`\`, `\\`, `"`, `\"`, "$", `\$`, "\r", `\r`).Replace(text) + `"`
}

// NeedsSingleQuotes reports whether text has a backquote, which a shell would run in double quotes.
func NeedsSingleQuotes(text string) bool { return strings.Contains(text, "`") }
