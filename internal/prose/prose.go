// Package prose shapes text for people: it quotes input in messages, finds
// the name that was meant, and wraps lines for a terminal.
package prose

import (
	"strconv"
	"strings"
	"unicode/utf8"
)

// maxQuoted is how many bytes of a user's input a message repeats.
const maxQuoted = 64

// Quote returns a piece of input in Go's double quotes: with no password of a URL, and cut short if it is long.
func Quote(s string) string { return strconv.Quote(shorten(HidePasswords(s), maxQuoted)) }

// HidePasswords puts xxxxx in place of the password of each URL in a piece of input.
// That may not parse, often for a slash in the password, so all up to the last @ is taken for one.
func HidePasswords(input string) string {
	hidden, _ := CutPasswords(input)
	return hidden
}

// CutPasswords is HidePasswords, and also returns what it has hidden.
func CutPasswords(input string) (hidden string, passwords []string) {
	parts := strings.Split(input, "://")
	for i, part := range parts {
		address := part
		if i == 0 { // A URL with no scheme starts with two slashes.
			_, address, _ = strings.Cut(part, "//")
		}
		_, rest, _ := strings.Cut(address, ":")
		if at := strings.LastIndexByte(rest, '@'); at > 0 {
			passwords = append(passwords, rest[:at])
			parts[i] = strings.TrimSuffix(part, rest) + "xxxxx" + rest[at:]
		}
	}
	return strings.Join(parts, "://"), passwords
}

// Clip returns s for use without quotes: cut to about limit bytes, and with
// the characters that a terminal would obey written as escapes.
func Clip(s string, limit int) string {
	var b strings.Builder
	for _, r := range shorten(s, limit) {
		if strconv.IsGraphic(r) {
			b.WriteRune(r)
		} else {
			b.WriteString(strings.Trim(strconv.QuoteRune(r), "'"))
		}
	}
	return b.String()
}

func shorten(s string, limit int) string {
	if len(s) <= limit {
		return s
	}
	for limit > 0 && !utf8.RuneStart(s[limit]) {
		limit--
	}
	return s[:limit] + "..."
}

// List joins items as a sentence would: List("or", a, b, c) is "a, b or c".
func List(conjunction string, items ...string) string {
	last := len(items) - 1
	if last < 1 {
		return strings.Join(items, "")
	}
	return strings.Join(items[:last], ", ") + " " + conjunction + " " + items[last]
}

// Dashed returns a flag's name as it is typed: -v, or --verbose.
func Dashed(name string) string {
	if utf8.RuneCountInString(name) == 1 {
		return "-" + name
	}
	return "--" + name
}

// WantOneOf returns the end of a message that lists the names that would be
// right, as in ": want a, b or c". It returns "" if there are none.
func WantOneOf(names []string) string {
	const most = 20
	if len(names) == 0 {
		return ""
	}
	if len(names) > most {
		names = append(names[:most:most], "another")
	}
	return ": want " + List("or", names...)
}

// Nearest returns the name that word most likely misspells or abbreviates,
// or "" if none is close. The earlier name wins a tie.
func Nearest(word string, names []string) string {
	if word == "" || len(word) > 2*maxQuoted {
		return ""
	}
	word = strings.ToLower(word)
	typed := []rune(word)
	allowed := min((len(typed)+1)/3, 3) // one edit for every three letters

	best := ""
	fewest := allowed + 1
	for _, name := range names {
		lower := strings.ToLower(name)
		known := []rune(lower)

		edits := allowed + 1
		if gap := len(known) - len(typed); -allowed <= gap && gap <= allowed {
			edits = distance(typed, known)
		}
		if abbreviates := len(typed) >= 3 && strings.HasPrefix(lower, word); abbreviates {
			edits = min(edits, allowed)
		}

		// A one-letter name is one edit away from too many words.
		if edits < fewest && (edits == 0 || len(known) > 1) && !areOpposites(word, lower) {
			best = name
			fewest = edits
		}
	}
	return best
}

// WithoutNo takes the first word "no" out of a name, in any case: tls-no-verify becomes tls-verify.
func WithoutNo(name string) string {
	const separators = "-_."
	for i := 0; i+len("no-") < len(name); i++ {
		startsWord := i == 0 || strings.IndexByte(separators, name[i-1]) >= 0
		endsWord := strings.IndexByte(separators, name[i+len("no")]) >= 0
		if startsWord && endsWord && strings.EqualFold(name[i:i+len("no")], "no") {
			return name[:i] + name[i+len("no-"):]
		}
	}
	return name
}

// areOpposites reports whether two names in lower case differ only in a word that turns the meaning round.
func areOpposites(a, b string) bool {
	if len(a) < len(b) {
		a, b = b, a
	}
	for start := range a {
		startsWord := start == 0 || strings.IndexByte("-_.", a[start-1]) >= 0
		for _, negation := range [...]string{"no", "un", "in", "dis"} {
			rest, isNegated := strings.CutPrefix(a[start:], negation)
			if startsWord && isNegated && a[:start]+strings.TrimLeft(rest, "-_") == b {
				return true
			}
		}
	}
	return strings.Contains(a, "disable") && strings.Replace(a, "disable", "enable", 1) == b
}

// Suggest returns the words that offer the name nearest to word, shown by
// show, at the end of a message. It returns "" if no name is near.
func Suggest(word string, names []string, show func(string) string) string {
	if name := Nearest(word, names); name != "" {
		return " (did you mean " + show(name) + "?)"
	}
	return ""
}

// DidYouMean returns the words that offer a key at the end of a message, or "" for none.
func DidYouMean(key string) string {
	if key == "" {
		return ""
	}
	return " (did you mean " + strconv.Quote(key) + "?)"
}

// OneEditApart reports whether one typing mistake turns a into b.
func OneEditApart(a, b string) bool {
	gap := len(a) - len(b)
	return -utf8.UTFMax <= gap && gap <= utf8.UTFMax && distance([]rune(a), []rune(b)) == 1
}

// distance counts the insertions, deletions, replacements and swaps of
// neighbours that turn a into b.
func distance(a, b []rune) int {
	// row[j] is the distance from the part of a so far to b[:j]. A swap looks two rows back.
	n := len(b) + 1
	rows := make([]int, 3*n)
	older, old, row := rows[:n], rows[n:2*n], rows[2*n:]
	for j := range row {
		row[j] = j
	}

	for i := range a {
		older, old, row = old, row, older
		row[0] = i + 1
		for j := range b {
			replace := old[j]
			if a[i] != b[j] {
				replace++
			}
			row[j+1] = min(replace, old[j+1]+1, row[j]+1)
			swapped := i > 0 && j > 0 && a[i] == b[j-1] && a[i-1] == b[j]
			if swapped {
				row[j+1] = min(row[j+1], older[j-1]+1)
			}
		}
	}
	return row[len(b)]
}
