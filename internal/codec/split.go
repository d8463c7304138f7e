package codec

import (
	"strconv"
	"strings"

	"github.com/flagbind/flagbind/internal/prose"
	"github.com/flagbind/flagbind/internal/tree"
)

// An Item is the text of one list item or map entry.
type Item struct {
	Key, Text string
	kind      tree.Kind // as a file typed it, if it came from one
	verbatim  bool      // it was quoted or never split, so its spaces count
}

// Split returns the items of a list or, if keyed is set, the entries of a map.
func Split(text, sep string, keyed bool) ([]Item, error) {
	items, err := split(text, sep)
	for i := 0; keyed && err == nil && i < len(items); i++ {
		err = items[i].cutKey()
	}
	return items, err
}

// Join undoes Split for the entries of a map.
func Join(pairs []Item, sep string) string {
	texts := make([]string, len(pairs))
	for i, it := range pairs {
		texts[i] = quotePair(it.Key, it.Text, sep)
	}
	return joinItems(texts, sep)
}

// split cuts text at each sep that is outside quotes.
func split(text, sep string) (items []Item, err error) {
	count := 0 // counting the separators would not do: they may all be in quotes
	_ = eachItem(text, sep, func(Item) bool { count++; return true })
	items = make([]Item, 0, count)
	err = eachItem(text, sep, func(it Item) bool { items = append(items, it); return true })
	return items, err
}

// eachItem is split for a caller that may not want all the items. It stops when visit returns false.
func eachItem(text, sep string, visit func(Item) bool) error {
	if sep == "" {
		if text != "" {
			visit(Item{Text: text, verbatim: true})
		}
		return nil
	}
	for n, rest := 1, strings.TrimSpace(text); rest != ""; n, rest = n+1, strings.TrimSpace(rest) {
		var it Item
		if it.verbatim = rest[0] == '"'; !it.verbatim {
			it.Text, rest, _ = strings.Cut(rest, sep)
			it.Text = strings.TrimSpace(it.Text)
		} else {
			var closed bool
			if it.Text, rest, closed = cutQuoted(rest); !closed {
				return Refuse(strconv.ErrSyntax, "item %d has no closing quote", n)
			}
			var gap string
			if gap, rest, _ = strings.Cut(rest, sep); strings.TrimSpace(gap) != "" {
				return Refuse(strconv.ErrSyntax, `item %d goes on after its closing quote; inside quotes, write a quote as ""`, n)
			}
		}
		if !visit(it) {
			break
		}
	}
	return nil
}

// cutQuoted takes a CSV string off the front of s, which starts with a quote.
func cutQuoted(s string) (text, rest string, closed bool) {
	for i := 1; i < len(s); i++ {
		if s[i] != '"' {
			continue
		}
		if !strings.HasPrefix(s[i+1:], `"`) {
			return strings.ReplaceAll(s[1:i], `""`, `"`), s[i+1:], true
		}
		i++
	}
	return "", "", false
}

// cutKey makes a map entry of an item that reads key=value.
func (it *Item) cutKey() error {
	key, text, ok := strings.Cut(it.Text, "=")
	if !ok {
		return Refuse(strconv.ErrSyntax, "item %s: want key=value", prose.Quote(it.Text))
	}
	if !it.verbatim {
		key, text = strings.TrimSpace(key), strings.TrimSpace(text)
	}
	it.Key, it.Text = key, text
	return nil
}

// quoteItem returns text in a form that split reads as one item.
func quoteItem(text, sep string) string {
	if sep != "" && (text == "" || text[0] == '"' || isPadded(text) || strings.ContainsAny(text, sep)) {
		return quoteCSV(text)
	}
	return text
}

// quotePair is quoteItem for a map entry.
func quotePair(key, value, sep string) string {
	if sep != "" && (isPadded(key) || isPadded(value)) {
		return quoteCSV(key + "=" + value)
	}
	return quoteItem(key+"="+value, sep)
}

func quoteCSV(text string) string { return `"` + strings.ReplaceAll(text, `"`, `""`) + `"` }

func isPadded(text string) bool { return strings.TrimSpace(text) != text }
