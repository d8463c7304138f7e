package configfile

import (
	"reflect"
	"strings"
	"unicode"

	"github.com/flagbind/flagbind"
	"github.com/flagbind/flagbind/internal/keys"
	"github.com/flagbind/flagbind/internal/tag"
)

// These patterns keep to what the regular expressions of JavaScript and of Go have in common.
const (
	decimalPattern  = `([0-9]+\.?[0-9]*|\.[0-9]+)`
	integerPattern  = `[-+]?([0-9][0-9_]*|0[xX][0-9a-fA-F_]+|0[oO][0-7_]+|0[bB][01_]+)`
	infOrNaNPattern = `[iI][nN][fF]([iI][nN][iI][tT][yY])?|[nN][aA][nN]`
	floatPattern    = `[-+]?(` + decimalPattern + `([eE][-+]?[0-9]+)?|` + infOrNaNPattern + `)`
	durationPattern = `[-+]?(0|(` + decimalPattern + ` *(ns|us|µs|μs|ms|s|m|h|d|days?|w|weeks?) *)+)`
	sizePattern     = decimalPattern + ` *([kKmMgGtTpPeE][iI]?)?[bB]?`
	timePattern     = `[0-9]{4}-[0-9]{1,2}-[0-9]{1,2}` +
		`([Tt ][0-9]{1,2}:[0-9]{2}(:[0-9]{2}([.,][0-9]+)?)? ?([Zz]|[-+][0-9]{1,2}(:?[0-9]{2})?)?)?`

	pairsPattern = `=|^\s*$`
)

func boolPattern() string {
	return anyOfWords([]string{"true", "t", "1", "yes", "on", "false", "f", "0", "no", "off"})
}

// textPattern returns the form of the text for one value of f's Type, or "" if we do not know it.
func textPattern(f *flagbind.FlagInfo) string {
	switch zero := reflect.Zero(f.Type); {
	case f.Choices != nil:
		return anyOfWords(f.Choices)
	case isSize(f):
		return sizePattern
	case isDuration(f):
		return durationPattern
	case isTime(f) && !hasOption(f, tag.Layout):
		return timePattern
	case !f.Plain:
		return ""
	case zero.Kind() == reflect.Bool:
		return boolPattern()
	case zero.CanInt() || zero.CanUint():
		return integerPattern
	case zero.CanFloat():
		return floatPattern
	}
	return ""
}

// listPattern returns the form of a list's text, or "" for any.
func listPattern(f *flagbind.FlagInfo) string {
	item := textPattern(f)
	if item == "" {
		return ""
	}
	item = `\s*(` + item + `)\s*`
	sep := inAnyCase(fieldOf(f).Codec.Sep, "")
	if sep == "" {
		return `^(` + item + `)?$`
	}
	return `^(` + item + `(` + sep + item + `)*(` + sep + `)?)?$`
}

func anyOfWords(words []string) string {
	var patterns []string
	for _, word := range words {
		patterns = append(patterns, inAnyCase(word, ""))
	}
	return strings.Join(patterns, "|")
}

// keyPattern returns a pattern for a key in any case, with or without marks between its words.
func keyPattern(key string) string { return "^" + inAnyCase(keys.Fold(key), "[-_.]?") + "$" }

// inAnyCase returns a pattern for text, with another between each two of its characters.
func inAnyCase(text, between string) string {
	var parts []string
	for _, r := range text {
		lower := unicode.ToLower(r)
		upper := unicode.ToUpper(r)
		switch {
		case lower != upper:
			parts = append(parts, "["+string(lower)+string(upper)+"]")
		case strings.ContainsRune(`\^$.|?*+()[]{}/`, r):
			parts = append(parts, `\`+string(r))
		default:
			parts = append(parts, string(r))
		}
	}
	return strings.Join(parts, between)
}
