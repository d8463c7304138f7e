// Package inifile reads and writes INI files. The usual library for this keeps no
// line numbers, and quotes the line in its errors.
package inifile

import (
	"github.com/flagbind/flagbind/internal/format"
	"github.com/flagbind/flagbind/internal/keys"
	"github.com/flagbind/flagbind/internal/tree"
)

// Parse returns the tree of a file. A key or a section may repeat.
// [a.b] and [a "b"] are inside the latest [a].
func Parse(text string, o format.Options) (tree.Node, error) {
	if err := checkSize(text); err != nil {
		return tree.Node{}, err
	}

	root := tree.Node{Kind: tree.Table}
	top := &section{Place: format.Top(&root)}
	current := top
	err := scan(text, o, func(l line) error {
		if l.header != nil {
			current = top.open(l.header, l.number)
			return nil
		}
		if l.continues {
			o.Warnf(l.number, "this line is read as a key of its own: %s", oneLineOnly)
		}
		n := tree.Node{Kind: tree.Text, Key: l.key, Text: l.value, Line: l.number, Marks: tree.Untyped}
		if l.cutShort {
			n.Marks |= tree.CutAtComment
		}
		if l.mayBeTail {
			n.Marks |= tree.MayBeTail
		}
		if !l.quoted && format.HasForeignQuotes(l.value) {
			n.Marks |= tree.KeepsQuotes
		}
		current.Add(n)
		return nil
	})
	return root, err
}

// checkSize is a first pass, so that no memory is spent on a file over the limits.
func checkSize(text string) error {
	var budget tree.Budget
	depth := 0 // of the current section
	return scan(text, format.Options{}, func(l line) error {
		if l.header == nil {
			return budget.SpendAt(depth + 1)
		}
		depth = len(l.header)
		budget.Spent += depth - 1 // The sections around it may be new too.
		return budget.SpendAt(depth)
	})
}

// A section is a table that later lines may add to.
type section struct {
	*format.Place
	latest map[string]*section // of those inside it, by their folded names
	last   *section            // the one that was opened last
}

// open starts a new section at the end of a path, and returns it.
func (s *section) open(path []string, line int) *section {
	name, rest := path[0], path[1:]
	if len(rest) == 0 {
		return s.add(tree.Node{Kind: tree.Table, Key: name, Line: line, Marks: tree.Section})
	}

	// Only the fields can tell whether Rules is another spelling of rules. So that gets a table
	// of its own, which is marked as going on with whichever came last.
	outer := s.latest[keys.Fold(name)]
	if outer == nil || outer.Node().Key != name || outer.Node().Has(tree.Implied) && outer != s.last {
		outer = s.add(tree.Node{Kind: tree.Table, Key: name, Line: line, Marks: tree.Section | tree.Implied})
	}
	return outer.open(rest, line)
}

func (s *section) add(table tree.Node) *section {
	if s.latest == nil {
		s.latest = map[string]*section{}
	}
	s.last = &section{Place: s.Open(table)}
	s.latest[keys.Fold(table.Key)] = s.last
	return s.last
}
