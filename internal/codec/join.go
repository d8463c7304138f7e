package codec

import (
	"slices"
	"strings"

	"github.com/flagbind/flagbind/internal/tree"
)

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
