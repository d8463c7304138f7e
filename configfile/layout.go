package configfile

import (
	"encoding"
	"errors"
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

// This file has what Sample and Schema share: where each setting stands in a file, and its value there.

// A section is a table of a file, as it is written.
type section struct {
	key, help string
	settings  []setting
	sections  []*section
}

type setting struct {
	key string
	*flagbind.FlagInfo
}

var errNoProgram = errors.New("configfile: the description of the program is nil")

// layOut arranges the settings that help shows: each under its usual key or, if all is set, under every one.
func layOut(root *flagbind.CommandInfo, all bool) *section {
	top, x := &section{}, newIndex(root, nil)
	var add func(s *section, c *flagbind.CommandInfo, above []string)
	add = func(s *section, c *flagbind.CommandInfo, above []string) {
		for _, f := range c.Open().Flags {
			for _, path := range pathsOf(f) {
				// A key that two settings share is left to the one that would get it.
				found, _ := x.find(append(slices.Clip(above), path...))
				if !f.Hidden && f.Type != nil && len(found) == 1 && found[0].Target == f && s.place(path, f) && !all {
					break
				}
			}
		}
		for _, sub := range c.Commands {
			for _, key := range unique(append(slices.Clip(sub.Keys), sub.Name)) {
				path := strings.Split(key, ".")
				if inner := s.open(path); inner != nil && !sub.Hidden && !sub.Topic {
					inner.help = sub.Usage
					if add(inner, sub, append(slices.Clip(above), path...)); !all {
						break
					}
				}
			}
		}
	}
	add(top, root, nil)
	top.dropEmpty()
	return top
}

func layOutFields(f *flagbind.FlagInfo, all bool) *section {
	return layOut(&flagbind.CommandInfo{Flags: f.Fields}, all)
}

// pathsOf returns the ways to write a flag's key, the usual one first.
func pathsOf(f *flagbind.FlagInfo) (paths [][]string) {
	for _, key := range unique(append(append(slices.Clip(f.Keys), f.Name), f.Aliases...)) {
		if steps := strings.Split(key, "."); len(steps) > 1 && !slices.Contains(steps, "") {
			paths = append(paths, steps)
		}
		paths = append(paths, []string{key})
	}
	return paths
}

func unique(items []string) (kept []string) {
	for _, item := range items {
		if !slices.Contains(kept, item) {
			kept = append(kept, item)
		}
	}
	return kept
}

func (s *section) has(key string) bool {
	return slices.ContainsFunc(s.settings, func(other setting) bool { return other.key == key })
}

// open returns the section at a path, or nil if a setting is in the way.
func (s *section) open(path []string) *section {
	for _, key := range path {
		at := slices.IndexFunc(s.sections, func(inner *section) bool { return inner.key == key })
		if s.has(key) {
			return nil
		} else if at < 0 {
			at, s.sections = len(s.sections), append(s.sections, &section{key: key})
		}
		s = s.sections[at]
	}
	return s
}

func (s *section) place(path []string, f *flagbind.FlagInfo) bool {
	key := path[len(path)-1]
	if s = s.open(path[:len(path)-1]); s == nil || s.has(key) {
		return false
	}
	s.settings = append(s.settings, setting{key, f})
	// A section of the same key makes way, and its settings spell that key out.
	if at := slices.IndexFunc(s.sections, func(inner *section) bool { return inner.key == key }); at >= 0 {
		inner := s.sections[at]
		s.sections = slices.Delete(s.sections, at, at+1)
		for _, moved := range inner.settings {
			s.settings = append(s.settings, setting{key + "-" + moved.key, moved.FlagInfo})
		}
		for _, moved := range inner.sections {
			moved.key, s.sections = key+"-"+moved.key, append(s.sections, moved)
		}
	}
	return true
}

func (s *section) dropEmpty() {
	s.sections = slices.DeleteFunc(s.sections, func(inner *section) bool {
		inner.dropEmpty()
		return len(inner.settings)+len(inner.sections) == 0
	})
}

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
		n.Items = append(n.Items, scalarOf(f, it.Text))
		n.Items[len(n.Items)-1].Key = it.Key
	}
	// Items that are never split have only spaces between them there.
	return n, err == nil && (f.Separator != "" || !strings.Contains(f.Default, " "))
}

// scalarOf types text as a file would write it for f.
func scalarOf(f *flagbind.FlagInfo, text string) tree.Node {
	n := tree.Node{Kind: tree.Text, Text: text}
	if !f.Plain {
		return n
	}
	v, c := codec.New(f.Type), codec.ForKind(f.Type)
	if c.Parse(v, text) != nil {
		return n
	}
	switch plain := c.Format(v); {
	case v.Kind() == reflect.Bool:
		n.Kind, n.Text = tree.Bool, plain
	case v.CanInt(), v.CanUint():
		n.Kind, n.Text = tree.Int, plain
	case v.CanFloat() && !strings.ContainsAny(plain, "IN"): // not every format has those
		n.Kind, n.Text = tree.Float, plain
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
		return tree.Node{Kind: tree.List, Items: []tree.Node{exampleTable(layOutFields(f, false))}}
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
		excluded := slices.ContainsFunc(n.Items, func(earlier tree.Node) bool { return slices.Contains(f.Excludes, earlier.Key) })
		if (f.Required || f.Default != "" && f.Requires == nil && f.Excludes == nil) && !excluded {
			n.Items = append(n.Items, exampleOf(f.FlagInfo))
			n.Items[len(n.Items)-1].Key = f.key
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
