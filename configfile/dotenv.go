package configfile

import (
	"strings"
	"unicode"
)

// parseDotenv reads lines of NAME=value. The common libraries for this expand $
// and quote the line in their errors, and both would harm a password.
//
// Other tools read such a file too, each in its own dialect. So a line that makes no
// sense is no error here: it becomes a broken node, which matters only if it is ours.
func parseDotenv(text string) (*node, error) {
	// A first pass counts, so that no memory is spent on a file over the limit.
	count := 0
	if scanDotenv(text, func(string, int, node) { count++ }); count > maxValues {
		return nil, errTooMany
	}
	root := &node{kind: table, pairs: make([]pair, 0, count)}
	scanDotenv(text, func(name string, line int, value node) { root.pairs = append(root.pairs, pair{name, line, &value}) })
	return root, nil
}

func scanDotenv(text string, visit func(name string, line int, value node)) {
	lines := newLines(text)
	for rest := strings.TrimLeftFunc(text, unicode.IsSpace); rest != ""; rest = strings.TrimLeftFunc(rest, unicode.IsSpace) {
		line, after := lines.at(len(text)-len(rest)), rest[lineLength(rest):]
		left, _, assigns := strings.Cut(rest[:lineLength(rest)], "=")
		name, exported := strings.CutPrefix(strings.TrimSpace(left), "export")
		if exported = exported && name != strings.TrimSpace(name); !exported {
			name = left
		}
		switch name = strings.TrimSpace(name); {
		case rest[0] == '#', exported && !assigns && !strings.Contains(name, ":"): // export NAME leaves the value as it is
		case !assigns || name == "" || strings.ContainsAny(name, " \t:\"'"):
			visit(name, line, node{kind: broken, text: "want NAME=value"})
		default:
			value, tail, problem := cutDotenvValue(rest[len(left)+1:], false)
			if problem != "" {
				value, tail, problem = cutDotenvValue(rest[len(left)+1:], true)
			}
			if problem != "" {
				visit(name, line, node{kind: broken, text: problem})
			} else {
				visit(name, line, node{kind: scalar, text: value})
				after = tail
			}
		}
		rest = after
	}
}

// cutDotenvValue takes a value, and the rest of the line it ends on, off the front
// of s. In single quotes a backslash is text, as in 'C:\', unless escapes is set.
// Then \' is a quote, and so are the four characters that a shell writes for one.
func cutDotenvValue(s string, escapes bool) (value, rest, problem string) {
	quoted := strings.TrimLeft(s, " \t")
	if quoted == "" || quoted[0] != '"' && quoted[0] != '\'' {
		end := lineLength(s)
		value, _, _ = strings.Cut(s[:end], " #")
		value, _, _ = strings.Cut(value, "\t#")
		return strings.Trim(value, " \t"), s[end:], ""
	}
	value, n := unquote(quoted, escapes)
	if n == 0 {
		return "", "", "a quote is not closed"
	}
	rest = quoted[n:]
	end := lineLength(rest)
	if tail := strings.TrimSpace(rest[:end]); tail != "" && tail[0] != '#' {
		return "", "", "a quote is not closed, or the line goes on after the closing quote"
	}
	return value, rest[end:], ""
}

// unquote reads the string that s starts with, and returns its length there, or 0 if it is not closed.
func unquote(s string, escapes bool) (value string, n int) {
	var b strings.Builder
	for i := 1; i < len(s); i++ {
		switch c, double := s[i], s[0] == '"'; {
		case escapes && !double && strings.HasPrefix(s[i:], `'\''`):
			b.WriteByte('\'')
			i += 3
		case escapes && !double && strings.HasPrefix(s[i:], `\'`):
			b.WriteByte('\'')
			i++
		case c == s[0]:
			return b.String(), i + 1
		case c == '\\' && double && i+1 < len(s) && strings.IndexByte(`nrt"\$`, s[i+1]) >= 0:
			i++
			b.WriteByte("\n\r\t\"\\$"[strings.IndexByte(`nrt"\$`, s[i])])
		default:
			b.WriteByte(c)
		}
	}
	return "", 0
}
