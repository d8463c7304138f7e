package tomlfile

import (
	"strings"
	"time"

	"github.com/pelletier/go-toml/v2/unstable"
)

// isImpossibleTime reports whether a value is a date or a time, but none that
// exists. The library's parser looks only at which characters it has.
func isImpossibleTime(kind unstable.Kind, text string) bool {
	var layout string
	switch kind {
	case unstable.LocalDate:
		layout = time.DateOnly
	case unstable.LocalTime:
		layout = time.TimeOnly
	case unstable.LocalDateTime:
		layout = time.DateOnly + "T" + time.TimeOnly
	case unstable.DateTime:
		layout = time.RFC3339
	default:
		return false
	}

	text = strings.ToUpper(strings.Replace(text, " ", "T", 1))
	text = strings.Replace(text, ":59:60", ":59:59", 1) // TOML allows a leap second.
	_, withSeconds := time.Parse(layout, text)
	_, withoutSeconds := time.Parse(strings.Replace(layout, ":05", "", 1), text)
	return withSeconds != nil && withoutSeconds != nil
}
