package codec

import (
	"slices"
	"strconv"
	"strings"

	"github.com/flagbind/flagbind/internal/prose"
	"github.com/flagbind/flagbind/internal/tree"
)

// Word returns an item that is taken exactly as it is.
func Word(text string) tree.Node { return tree.Node{Kind: tree.Text, Text: text, Marks: tree.Verbatim} }

// Split returns the items of a list. It cuts text at each sep that is outside quotes.
func Split(text, sep string) ([]tree.Node, error) {
	items := make([]tree.Node, 0, countItems(text, sep, len(text)))
	err := eachItem(text, sep, func(item tree.Node) bool {
		items = append(items, item)
		return true
	})
	return items, err
}

// splitPairs returns the entries of a map or a struct, each of which is written key=value.
func (c *Codec) splitPairs(text string) ([]tree.Node, error) {
	items, err := Split(text, c.Sep)
	if err != nil {
		return nil, err
	}
	for i := range items {
		if !cutKey(&items[i]) {
			return nil, RefuseQuoting(strconv.ErrSyntax, "item %s: want key=value", prose.Quote(items[i].Text))
		}
	}
	return items, nil
}

// countItems counts the items of text, but stops once there are more than limit.
// Counting the separators would not do: they may all be in quotes.
func countItems(text, sep string, limit int) (count int) {
	_ = eachItem(text, sep, func(tree.Node) bool { // Split reports the error.
		count++
		return count <= limit
	})
	return count
}

// eachItem calls visit with the items of text, until it returns false.
func eachItem(text, sep string, visit func(tree.Node) bool) error {
	if sep == "" {
		if text != "" {
			visit(Word(text))
		}
		return nil
	}

	rest := strings.TrimSpace(text)
	for number := 1; rest != ""; number++ {
		item, after, problem := cutItem(rest, sep)
		if problem != "" {
			return Refuse(strconv.ErrSyntax, "item %d %s", number, problem)
		}
		if !visit(item) {
			break
		}
		rest = strings.TrimSpace(after)
	}
	return nil
}

// cutItem takes an item, and the separator after it, off the front of s.
func cutItem(s, sep string) (item tree.Node, rest, problem string) {
	if s[0] != '"' {
		text, rest, _ := strings.Cut(s, sep)
		return tree.Node{Kind: tree.Text, Text: strings.TrimSpace(text)}, rest, ""
	}

	text, rest, closed := CutQuoted(s)
	if !closed {
		return item, "", "has no closing quote"
	}
	gap, rest, _ := strings.Cut(rest, sep)
	if strings.TrimSpace(gap) != "" {
		return item, "", `goes on after its closing quote; inside quotes, write a quote as ""`
	}
	return Word(text), rest, ""
}

// CutQuoted takes a CSV string off the front of s, which starts with a quote.
func CutQuoted(s string) (text, rest string, closed bool) {
	for i := 1; i < len(s); i++ {
		switch {
		case strings.HasPrefix(s[i:], `""`):
			i++
		case s[i] == '"':
			return strings.ReplaceAll(s[1:i], `""`, `"`), s[i+1:], true
		}
	}
	return "", "", false
}

// cutKey makes a map entry of an item, and reports whether that reads key=value.
func cutKey(item *tree.Node) bool {
	key, text, ok := strings.Cut(item.Text, "=")
	if !ok {
		return false
	}
	if !item.Has(tree.Verbatim) {
		key = strings.TrimSpace(key)
		text = strings.TrimSpace(text)
	}
	item.Key = key
	item.Text = text
	return true
}

// JoinPairs undoes splitPairs.
func JoinPairs(pairs []tree.Node, sep string) string {
	texts := make([]string, len(pairs))
	for i, pair := range pairs {
		texts[i] = quotePair(pair.Key, pair.Text, sep)
	}
	return joinItems(texts, sep)
}

// joinItems puts spaces between items that are never split, since each is a use of its own.
func joinItems(texts []string, sep string) string {
	if sep == "" {
		sep = " "
	}
	return strings.Join(texts, sep)
}

// quoteItem returns text in a form that Split reads as one item.
func quoteItem(text, sep string) string {
	if sep == "" {
		return text
	}
	if text == "" || text[0] == '"' || isPadded(text) || strings.ContainsAny(text, sep) {
		return QuoteCSV(text)
	}
	return text
}

// quotePair is quoteItem for a map entry.
func quotePair(key, value, sep string) string {
	if sep != "" && (isPadded(key) || isPadded(value)) {
		return QuoteCSV(key + "=" + value)
	}
	return quoteItem(key+"="+value, sep)
}

// QuoteCSV puts an item in quotes.
func QuoteCSV(text string) string { return `"` + strings.ReplaceAll(text, `"`, `""`) + `"` }

func isPadded(text string) bool { return strings.TrimSpace(text) != text }

// sortedByKey returns nodes in the order of their keys. Those with equal keys keep their order.
//
// It sorts pointers, because the flag package has linked the code for that already.
// Sorting any other type adds 15 kB to every program.
func sortedByKey(nodes []tree.Node) []tree.Node {
	type numbered struct {
		tree.Node
		number int
	}
	pointers := make([]*numbered, len(nodes))
	for i, n := range nodes {
		pointers[i] = &numbered{n, i}
	}
	slices.SortFunc(pointers, func(a, b *numbered) int {
		if a.Key == b.Key {
			return a.number - b.number
		}
		return strings.Compare(a.Key, b.Key)
	})

	sorted := make([]tree.Node, len(nodes))
	for i, p := range pointers {
		sorted[i] = p.Node
	}
	return sorted
}

// QuoteUse returns the text of one item of a list, or of one entry of a map. A list ignores key.
func (c *Codec) QuoteUse(key, text string) string {
	item := quoteItem(text, c.Sep)
	if c.Shape == Map {
		item = quotePair(key, text, c.Sep)
	}
	// Beside another item, it could look like a mistake: see SplitsInQuotes.
	if c.Sep != "" && !strings.HasPrefix(item, `"`) && opensQuotes(item) {
		return QuoteCSV(item)
	}
	return item
}
