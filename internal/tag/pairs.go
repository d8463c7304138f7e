package tag

import (
	"fmt"
	"strings"

	"github.com/fatih/structtag"
)

// Pairs returns the well-formed pairs of a tag, whichever package they are for.
// A malformed one is a fault only if it is ours, or has swallowed one of ours.
func Pairs(raw string) (pairs []*structtag.Tag, faults []error) {
	if strings.Trim(raw, " ") == "" {
		return nil, nil
	}
	if parsed, err := structtag.Parse(raw); err == nil {
		return parsed.Tags(), nil
	}

	// Structtag gives up on the whole tag, so it gets the pairs one by one.
	for raw = strings.TrimLeft(raw, " "); raw != ""; raw = strings.TrimLeft(raw, " ") {
		pair := raw[:pairLength(raw)]
		raw = raw[len(pair):]

		if parsed, err := structtag.Parse(pair); err == nil {
			pairs = append(pairs, parsed.Tags()...)
		} else if key := ourKeyIn(pair); key != "" {
			// The message leaves out the value, which may be a secret's default.
			const format = `malformed tag at %q: want key:"value" pairs with spaces between them`
			return nil, []error{fmt.Errorf(format, key)}
		}
	}
	return pairs, nil
}

// HasOwnKey reports whether a tag has a key of ours, well formed or not, other than
// default and env. Other libraries use those two as well.
func HasOwnKey(raw, fieldName string) bool {
	var marks Mark
	for raw = strings.TrimLeft(raw, " "); raw != ""; raw = strings.TrimLeft(raw, " ") {
		pair := raw[:pairLength(raw)]
		raw = raw[len(pair):]

		t, faults := Parse(pair, fieldName)
		marks |= t.Marks
		if faults == nil {
			continue
		}
		for _, part := range strings.Split(pair, ",") { // Pairs may have been run together.
			marks |= Find(strings.TrimRight(ourKeyIn(part), `:="`), 0)
		}
	}
	return marks&^(Default|Env) != 0
}

// pairLength returns where the first space outside quotes is, or else the end.
func pairLength(raw string) int {
	quoted := false
	for i := 0; i < len(raw); i++ {
		switch c := raw[i]; {
		case c == '\\' && quoted:
			i++
		case c == '"':
			quoted = !quoted
		case c == ' ' && !quoted:
			return i
		}
	}
	return len(raw)
}

// ourKeyIn looks for one of our keys in a malformed pair, and returns it with
// the character after it. It returns "" if there is none.
func ourKeyIn(pair string) string {
	for start := 0; start < len(pair); start++ {
		before := pair[:start]
		after := strings.TrimLeft(pair[start:], "abcdefghijklmnopqrstuvwxyz")
		word := pair[start : len(pair)-len(after)]

		if Find(word, 0) != 0 && (isFirstKey(before, after) || isSwallowedKey(before, after)) {
			return word + after[:min(1, len(after))]
		}
		start += len(word)
	}
	return ""
}

// isFirstKey reports whether a word between before and after is the pair's own
// key, as usage is in usage=x.
func isFirstKey(before, after string) bool {
	return strings.Trim(before, "\t\r\n,;") == "" && (after == "" || isOneOf(after[0], `:="`))
}

// isSwallowedKey reports whether a word between before and after starts a pair
// that has been run together with another, as usage does in json:a,usage:"b".
func isSwallowedKey(before, after string) bool {
	if before == "" || !strings.HasPrefix(after, `:"`) {
		return false
	}
	earlier, separator := before[:len(before)-1], before[len(before)-1]
	if !isOneOf(separator, ",;") {
		return isOneOf(separator, " \t\n\"")
	}
	// In gorm:type:int;default:"5", the other package has keys and separators of its own.
	isPlainPair := separator == ',' && strings.Count(earlier, ":")+strings.Count(earlier, "=") <= 1
	return isPlainPair || strings.HasSuffix(earlier, `"`)
}

func isOneOf(c byte, set string) bool { return strings.IndexByte(set, c) >= 0 }
