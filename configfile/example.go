package configfile

import (
	"encoding"
	"flag"
	"reflect"
	"slices"
	"strings"
	"time"
	"unicode/utf8"

	"github.com/flagbind/flagbind"
	"github.com/flagbind/flagbind/internal/codec"
	"github.com/flagbind/flagbind/internal/tree"
)

// defaultOf returns a setting's default, if it has one that a file could repeat.
func defaultOf(f *flagbind.FlagInfo) (tree.Node, bool) {
	switch {
	case f.Default == "" || len(f.Nesting) > 1 || f.Fields != nil || !utf8.ValidString(f.Default):
		return tree.Node{}, false
	case len(f.Nesting) == 0:
		return scalarOf(f, f.Default), true
	}
	n := tree.Node{Kind: tree.List}
	if f.Shape == flagbind.ShapeMap {
		n.Kind = tree.Table
	}
	split := codec.Split
	if f.Shape == flagbind.ShapeMap {
		split = codec.SplitPairs
	}
	items, err := split(f.Default, f.Separator)
	for _, it := range items {
		item := scalarOf(f, it.Text)
		item.Key = it.Key
		n.Items = append(n.Items, item)
	}
	// Items that are never split are printed with spaces between them, and cannot be told apart.
	ambiguous := f.Separator == "" && strings.Contains(f.Default, " ")
	return n, err == nil && !ambiguous
}

// scalarOf types text as a file would write it for f.
func scalarOf(f *flagbind.FlagInfo, text string) tree.Node {
	n := tree.Node{Kind: tree.Text, Text: text}
	if !f.Plain {
		return n
	}
	v := codec.New(f.Type)
	c := codec.ForKind(f.Type)
	if c.Parse(v, text) != nil {
		return n
	}
	switch plain := c.Format(v); {
	case v.Kind() == reflect.Bool:
		return tree.Node{Kind: tree.Bool, Text: plain}
	case v.CanInt(), v.CanUint():
		return tree.Node{Kind: tree.Int, Text: plain}
	case v.CanFloat() && !strings.ContainsAny(plain, "IN"): // Not every format has Inf and NaN.
		return tree.Node{Kind: tree.Float, Text: plain}
	}
	return n
}

// exampleOf returns a setting's default, or else a value that it is likely to accept.
func exampleOf(f *flagbind.FlagInfo) tree.Node {
	if n, ok := defaultOf(f); ok {
		return n
	}
	switch {
	case f.Fields != nil && len(f.Nesting) == 1 && f.Shape == flagbind.ShapeList:
		return tree.Node{Kind: tree.List, Items: []tree.Node{exampleTable(layOutFields(f, usualKey))}}
	case f.Shape == flagbind.ShapeList:
		return tree.Node{Kind: tree.List}
	case f.Shape == flagbind.ShapeMap:
		return tree.Node{Kind: tree.Table}
	case f.Choices != nil:
		return scalarOf(f, f.Choices[0])
	case f.Min != "":
		return scalarOf(f, f.Min)
	case strings.HasPrefix(f.Max, "-"):
		return scalarOf(f, f.Max)
	}
	return scalarOf(f, zeroOf(f))
}

// zeroOf returns the text of a zero value, which only its own methods know for a type of the program's.
func zeroOf(f *flagbind.FlagInfo) string {
	return codec.OrZero(func() string {
		switch zero := reflect.New(f.Type).Interface().(type) {
		case *time.Time, *time.Duration:
		case encoding.TextMarshaler:
			text, _ := zero.MarshalText() // one with no text is written as none
			return string(text)
		case flag.Value:
			return zero.String()
		}
		return f.Zero
	})
}

// exampleTable has the fields of an element that it needs, or that have a default.
func exampleTable(s *section) tree.Node {
	n := tree.Node{Kind: tree.Table}
	for _, f := range s.settings {
		excluded := slices.ContainsFunc(n.Items, func(earlier tree.Node) bool {
			return slices.Contains(f.Excludes, earlier.Key)
		})
		harmless := f.Default != "" && f.Requires == nil && f.Excludes == nil
		if (f.Required || harmless) && !excluded {
			member := exampleOf(f.FlagInfo)
			member.Key = f.key
			n.Items = append(n.Items, member)
		}
	}
	for _, inner := range s.sections {
		if table := exampleTable(inner); table.Items != nil {
			table.Key = inner.key
			n.Items = append(n.Items, table)
		}
	}
	return n
}

// exampleUse returns a setting's example as one use of its flag, for a format that has only text.
func exampleUse(f *flagbind.FlagInfo) tree.Node {
	if _, ok := defaultOf(f); ok {
		return tree.Node{Kind: tree.Text, Text: f.Default}
	}
	n := exampleOf(f)
	if n.Kind == tree.List && n.Items != nil {
		n.Text = codec.JoinPairs(pairsOf(n.Items[0], ""), ",")
	}
	return tree.Node{Kind: tree.Text, Text: n.Text}
}

// pairsOf returns the scalars in a table, with dotted keys.
func pairsOf(table tree.Node, prefix string) (pairs []tree.Node) {
	for _, n := range table.Items {
		if n.IsScalar() {
			pairs = append(pairs, tree.Node{Key: prefix + n.Key, Text: n.Text})
		} else if n.Kind == tree.Table {
			pairs = append(pairs, pairsOf(n, prefix+n.Key+".")...)
		}
	}
	return pairs
}
