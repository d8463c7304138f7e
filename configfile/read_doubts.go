package configfile

import (
	"strings"
	"unicode"

	"github.com/flagbind/flagbind/internal/tree"
)

// checkQuotes warns of text in n, a value for one of our fields, that is unlikely to be read as it was meant.
func (r *report) checkQuotes(n *tree.Node, format string) {
	switch {
	case n.Has(tree.KeepsQuotes):
		r.warnOfDoubt(n.Line, "backquotes and triple quotes are a part of the value: use one pair of ' or \"")
	case !isSpoiltWindowsPath(n.Text):
	case format == "json":
		r.warnOfDoubt(n.Line, backslashEscapes+`write each as \\`)
	default:
		r.warnOfDoubt(n.Line, backslashEscapes+"put it in single quotes")
	}
	for i := range n.Items {
		r.checkQuotes(&n.Items[i], format)
	}
}

const backslashEscapes = `this looks like a Windows path, but \t, ` +
	`\n and the like are escapes in double quotes: `

// isSpoiltWindowsPath reports whether text starts as a path on Windows does, and
// has a control character where a backslash and a letter would start a name.
func isSpoiltWindowsPath(text string) bool {
	at := strings.IndexFunc(text, func(r rune) bool { return r < ' ' })
	if at < 1 || at == len(text)-1 || !unicode.IsLetter(rune(text[at+1])) {
		return false
	}
	start, _, _ := strings.Cut(text[:at], `\`)
	isDrive := len(start) == 2 && start[1] == ':'
	isShare := start == "" && unicode.IsLetter(rune(text[1]))
	isVariable := len(start) > 2 && start[0] == '%' && strings.HasSuffix(start, "%")
	return isDrive || isShare || isVariable || start == "." || start == ".." || start == "~"
}
