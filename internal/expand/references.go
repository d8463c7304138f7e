package expand

import "strings"

// referenceLength returns the length of the reference that s starts with, or 0 if it starts with none.
// One that is not closed runs to the end.
func referenceLength(s string) int {
	if !strings.HasPrefix(s, "${") {
		return 0
	}
	depth := 0
	for i := 0; i < len(s); i++ {
		switch {
		case strings.HasPrefix(s[i:], "$$"):
			i++
		case strings.HasPrefix(s[i:], "${"):
			depth++
		case s[i] == '}':
			depth--
			if depth == 0 {
				return i + 1
			}
		}
	}
	return len(s)
}

// isOneReference reports whether s is a reference and no more, but for spaces.
func isOneReference(s string) bool {
	s = strings.TrimSpace(s)
	return s != "" && referenceLength(s) == len(s)
}

// isOnlyReferences reports whether s is one reference or several, but for spaces.
// It then has no text of its own that says how many items it is.
func isOnlyReferences(s string) bool {
	s = strings.TrimSpace(s)
	for referenceLength(s) > 0 {
		s = s[referenceLength(s):]
		if s == "" {
			return true
		}
	}
	return false
}

// pieceLength returns how much of the start of s goes together: a reference, $$, or else one byte.
func pieceLength(s string) int {
	if strings.HasPrefix(s, "$$") {
		return 2
	}
	return max(referenceLength(s), 1)
}

// cutOutsideReferences is strings.Cut for a separator that is not inside a reference.
func cutOutsideReferences(s, sep string) (before, after string, found bool) {
	for i := 0; i < len(s); i += pieceLength(s[i:]) {
		if referenceLength(s[i:]) == 0 && strings.HasPrefix(s[i:], sep) {
			return s[:i], s[i+len(sep):], true
		}
	}
	return s, "", false
}

// escape returns text that expands to s.
func escape(s string) string { return strings.ReplaceAll(s, "$", "$$") }

// EachName visits the name of each variable that text refers to, in a fallback too.
func EachName(text string, visit func(name string)) {
	for i := strings.IndexByte(text, '$'); i >= 0; i = strings.IndexByte(text, '$') {
		text = text[i+1:]
		if rest, isReference := strings.CutPrefix(text, "{"); isReference {
			visit(strings.TrimSuffix(rest, strings.TrimLeftFunc(rest, isNameRune)))
		}
		text = strings.TrimPrefix(text, "$")
	}
}
