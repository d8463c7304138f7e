package expand

import (
	"strings"

	"github.com/flagbind/flagbind/internal/codec"
)

// An itemRewriter goes through the items in the text of a list, a map or a struct.
type itemRewriter struct {
	*codec.Codec
	// splice is for an item that is only references, and may stand for several.
	splice func(reference string) (string, error)
	// rewrite is for any other item, which stays one.
	rewrite func(item string) (string, error)
}

func (r itemRewriter) all(text string) (string, error) {
	if isOnlyReferences(text) {
		return r.splice(text)
	}
	if r.Sep == "" {
		return r.rewrite(text)
	}

	var items []string
	for rest := strings.TrimSpace(text); rest != ""; rest = strings.TrimSpace(rest) {
		var item string
		var err error
		item, rest, err = r.first(rest)
		if err != nil {
			return "", err
		}
		items = append(items, item)
	}
	return strings.Join(items, r.Sep), nil
}

// first rewrites the item that s starts with.
func (r itemRewriter) first(s string) (item, rest string, err error) {
	if s[0] == '"' {
		quoted, after, closed := codec.CutQuoted(s)
		if !closed { // The codec reports that.
			return s, "", nil
		}
		gap, rest, _ := strings.Cut(after, r.Sep)
		item, err = r.rewrite(quoted)
		return codec.QuoteCSV(item) + gap, rest, err
	}

	item, rest, _ = cutOutsideReferences(s, r.Sep)
	switch {
	case isOnlyReferences(item):
		item, err = r.splice(item)
		return item, rest, err
	case item != "" && !strings.Contains(item, "$"):
		return item, rest, nil
	}
	item, err = r.rewrite(r.trim(item))
	return codec.QuoteCSV(item), rest, err
}

// trim drops the spaces that an item would lose if it were not quoted.
func (r itemRewriter) trim(item string) string {
	if key, value, isPair := cutOutsideReferences(item, "="); isPair && r.Shape != codec.List {
		return strings.TrimSpace(key) + "=" + strings.TrimSpace(value)
	}
	return strings.TrimSpace(item)
}
