package format

import (
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"
)

// QuotedLength returns the length of the string that text starts with, or of
// all of text if it is not closed. A backslash escapes only in double quotes.
func QuotedLength(text, quote string) int {
	for i := len(quote); i < len(text); i++ {
		if text[i] == quote[0] && strings.HasPrefix(text[i:], quote) {
			return i + len(quote)
		}
		if text[i] == '\\' && quote[0] == '"' {
			i++
		}
	}
	return len(text)
}

// Unquote reads the quoted string of a .env or an INI file that s starts with. It
// returns the string's length in s, or 0 if it is not closed. Double quotes know
// a few escapes. In single quotes a backslash is text, as in 'C:\'.
func (o Options) Unquote(s string) (value string, length int) {
	if s[0] == '"' {
		return o.unquote(s, doubleQuoteEscapes)
	}
	return o.unquote(s, nil)
}

// UnquoteEscaped is Unquote for a string in single quotes that has a quote in it,
// written with a backslash or as a shell would. It is for when Unquote makes no sense.
func (o Options) UnquoteEscaped(s string) (value string, length int) {
	if s[0] == '"' {
		return o.Unquote(s)
	}
	return o.unquote(s, []escape{{`'\''`, "'"}, {`\'`, "'"}})
}

// HasForeignQuotes reports whether a value without quotes of ours is in backquotes or in triple quotes.
func HasForeignQuotes(value string) bool {
	for _, quote := range [...]string{"`", `"""`, "'''"} {
		if len(value) >= 2*len(quote) && strings.HasPrefix(value, quote) && strings.HasSuffix(value, quote) {
			return true
		}
	}
	return false
}

type escape struct{ written, meant string }

var doubleQuoteEscapes = []escape{
	{`\\`, `\`}, {`\"`, `"`}, {`\$`, "$"}, {`\n`, "\n"}, {`\r`, "\r"}, {`\t`, "\t"},
}

func (o Options) unquote(s string, escapes []escape) (value string, length int) {
	var b strings.Builder
	for i := 1; i < len(s); {
		if e, ok := escapeAt(s[i:], escapes); ok {
			if o.Expand && e.meant == "$" {
				b.WriteString(dollarsToEscape(b.String()))
			}
			b.WriteString(e.meant)
			i += len(e.written)
			continue
		}
		if s[i] == s[0] {
			return b.String(), i + 1
		}
		b.WriteByte(s[i])
		i++
	}
	return "", 0
}

// dollarsToEscape returns what must come between text and a dollar to make that literal.
// If text ends in a lone dollar, that needs its partner first.
func dollarsToEscape(text string) string {
	const longestRun = 64 // Looking back further would make a file of nothing but \$ slow.
	tail := text[max(len(text)-longestRun, 0):]
	if dollars := len(tail) - len(strings.TrimRight(tail, "$")); dollars%2 == 1 {
		return "$$"
	}
	return "$"
}

func escapeAt(s string, escapes []escape) (escape, bool) {
	for _, e := range escapes {
		if s[0] == e.written[0] && strings.HasPrefix(s, e.written) {
			return e, true
		}
	}
	return escape{}, false
}

// CanHold reports whether a .env or an INI file can have text in it.
func CanHold(text string) bool { return utf8.ValidString(text) && !strings.Contains(text, "\x00") }

// QuoteIfNeeded writes a value for an INI file. It returns "" for one that no file can hold.
func QuoteIfNeeded(text string) string {
	if !CanHold(text) {
		return ""
	}
	isSpecial := func(r rune) bool { return !unicode.IsPrint(r) || strings.ContainsRune(` "'#;\$`, r) }
	if !strings.ContainsFunc(text, isSpecial) && !HasForeignQuotes(text) {
		return text
	}
	for _, e := range doubleQuoteEscapes { // The backslash comes first.
		text = strings.ReplaceAll(text, e.meant, e.written)
	}
	return `"` + text + `"`
}

// Quote writes a string with the escapes that JSON, YAML and TOML have in common.
func Quote(text string) string {
	var b strings.Builder
	for _, r := range text {
		switch {
		case r == '"' || r == '\\':
			b.WriteString(`\` + string(r))
		case r == '\n':
			b.WriteString(`\n`)
		case r == '\t':
			b.WriteString(`\t`)
		case !unicode.IsPrint(r) && r <= 0xFFFF:
			fmt.Fprintf(&b, `\u%04x`, r)
		default:
			b.WriteRune(r)
		}
	}
	return `"` + b.String() + `"`
}
