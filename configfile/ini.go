package configfile

import "strings"

// parseINI reads sections and lines of key = value. The usual library for this
// keeps no line numbers, and quotes the line in its errors.
//
// A key or a section may repeat. [a.b] and [a "b"] are inside the latest [a].
func parseINI(text string) (*node, error) {
	// A first pass counts, so that no memory is spent on a file over the limits.
	var b budget
	depth := 0
	err := scanINI(text, func(_ int, section []string, _, _ string) (err error) {
		if section == nil {
			return b.spend(depth + 1)
		}
		for depth = 0; depth < len(section) && err == nil; depth++ {
			err = b.spend(depth + 1)
		}
		return err
	})
	if err != nil {
		return nil, err
	}
	root := &node{kind: table}
	current, latest := root, map[memberKey]*node{}
	return root, scanINI(text, func(line int, section []string, key, value string) error {
		if section == nil {
			current.pairs = append(current.pairs, pair{key, line, &node{kind: scalar, text: value}})
			return nil
		}
		current = root
		for i, name := range section {
			if step := (memberKey{current, name}); latest[step] == nil || i == len(section)-1 {
				latest[step] = &node{kind: table, line: line}
				current.pairs = append(current.pairs, pair{name, line, latest[step]})
			}
			current = latest[memberKey{current, name}]
		}
		return nil
	})
}

// scanINI calls visit with each section's names, and with each key and its value.
func scanINI(text string, visit func(line int, section []string, key, value string) error) (err error) {
	for n := 1; text != "" && err == nil; n++ {
		var line string
		line, text, _ = strings.Cut(text, "\n")
		if line = strings.TrimSpace(line); line == "" || line[0] == ';' || line[0] == '#' {
			continue
		}
		if line[0] == '[' {
			section := iniSection(line)
			if section == nil {
				return errorAt(n, "invalid INI: want [section], and no more on its line")
			}
			err = visit(n, section, "", "")
			continue
		}
		at := strings.IndexAny(line, "=:")
		if at <= 0 {
			return errorAt(n, "invalid INI: want key = value")
		}
		value, ok := iniValue(line[at+1:])
		if !ok {
			return errorAt(n, "invalid INI: a quote is not closed")
		}
		err = visit(n, nil, strings.TrimSuffix(strings.TrimSpace(line[:at]), "[]"), value)
	}
	return err
}

// iniSection returns the names in a header, or nil if it is malformed.
func iniSection(line string) []string {
	header, closed := strings.CutSuffix(strings.TrimSpace(dropComment(line[1:])), "]")
	header, quoted, hasQuoted := strings.Cut(header, `"`)
	quoted, quoteClosed := strings.CutSuffix(strings.TrimSpace(quoted), `"`)
	if !closed || hasQuoted != quoteClosed || strings.ContainsAny(header, "[]") {
		return nil
	}
	names := strings.SplitN(header, ".", maxDepth+2)
	for i := range names {
		if names[i] = strings.TrimSpace(names[i]); names[i] == "" && i > 0 || header == "" {
			return nil
		}
	}
	if names[0] == "" && len(names) > 1 { // [.hidden] is disabled, as a key would be
		names = append([]string{"." + names[1]}, names[2:]...)
	}
	if hasQuoted {
		names = append(names, quoted)
	}
	return names
}

// iniValue takes off a comment, and the quotes around a whole value, which work as in a .env file.
func iniValue(s string) (value string, closed bool) {
	trimmed := strings.TrimSpace(s)
	if trimmed == "" || trimmed[0] != '"' && trimmed[0] != '\'' {
		return strings.TrimSpace(dropComment(s)), true
	}
	value, n := unquote(trimmed, false)
	if tail := strings.TrimSpace(trimmed[n:]); n > 0 && tail != "" && tail[0] != ';' && tail[0] != '#' {
		return strings.TrimSpace(dropComment(s)), true // as in "a,b", c
	}
	return value, n > 0
}

// dropComment cuts a line at a ; or a # that follows a space.
func dropComment(s string) string {
	for i := 1; i < len(s); i++ {
		if (s[i] == ';' || s[i] == '#') && isBlank(s[i-1]) {
			return s[:i]
		}
	}
	return s
}
