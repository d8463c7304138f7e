package configfile

import (
	"strings"
	"unicode"
)

// parseDotenv reads lines of NAME=value. The common libraries for this expand $
// and quote the line in their errors, and both would harm a password.
func parseDotenv(text string) (*node, error) {
	// A first pass counts, so that no memory is spent on a file over the limit.
	count := 0
	if err := scanDotenv(text, func(string, string, int) { count++ }); err != nil {
		return nil, err
	} else if count > maxValues {
		return nil, errTooMany
	}
	root := &node{kind: table, pairs: make([]pair, 0, count)}
	return root, scanDotenv(text, func(name, value string, line int) {
		root.pairs = append(root.pairs, pair{name, line, &node{kind: scalar, text: value}})
	})
}

func scanDotenv(text string, visit func(name, value string, line int)) error {
	lines := newLines(text)
	for rest := text; ; {
		if rest = strings.TrimLeftFunc(rest, unicode.IsSpace); rest == "" {
			return nil
		}
		if rest[0] == '#' {
			rest = rest[lineLength(rest):]
			continue
		}
		line := lines.at(len(text) - len(rest))
		left, _, found := strings.Cut(rest[:lineLength(rest)], "=")
		name := strings.TrimSpace(left)
		if after, ok := strings.CutPrefix(name, "export"); ok && after != strings.TrimSpace(after) {
			name = strings.TrimSpace(after)
		}
		if !found || name == "" || strings.ContainsAny(name, " \t:\"'") {
			return errorAt(line, "invalid .env: want NAME=value")
		}
		var value, problem string
		if value, rest, problem = cutDotenvValue(rest[len(left)+1:]); problem != "" {
			return errorAt(line, "invalid .env: %s", problem)
		}
		visit(name, value, line)
	}
}

// cutDotenvValue takes a value, and the rest of the line it ends on, off the front of s.
func cutDotenvValue(s string) (value, rest, problem string) {
	quoted := strings.TrimLeft(s, " \t")
	if quoted == "" || quoted[0] != '"' && quoted[0] != '\'' {
		end := lineLength(s)
		value, _, _ = strings.Cut(s[:end], " #")
		value, _, _ = strings.Cut(value, "\t#")
		return strings.Trim(value, " \t"), s[end:], ""
	}
	var b strings.Builder
	for i := 1; i < len(quoted); i++ {
		c := quoted[i]
		if c == quoted[0] {
			rest = quoted[i+1:]
			end := lineLength(rest)
			if tail := strings.TrimSpace(rest[:end]); tail != "" && tail[0] != '#' {
				return "", "", "a quote is not closed, or the line goes on after the closing quote"
			}
			return b.String(), rest[end:], ""
		}
		if c == '\\' && quoted[0] == '"' && i+1 < len(quoted) {
			if n := strings.IndexByte(`nrt"\$`, quoted[i+1]); n >= 0 {
				c, i = "\n\r\t\"\\$"[n], i+1
			}
		}
		b.WriteByte(c)
	}
	return "", "", "a quote is not closed"
}
