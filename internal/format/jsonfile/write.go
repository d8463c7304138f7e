package jsonfile

import (
	"slices"
	"strings"

	"github.com/flagbind/flagbind/internal/format"
	"github.com/flagbind/flagbind/internal/tree"
)

var inline = format.Inline{Key: func(v format.Value) string { return format.Quote(v.Key) }, Equals: ": "}

// Value returns v as JSON on one line.
func Value(v format.Value) string { return inline.Value(v) }

// Write returns the text of a file. JSON has no comments, so those are left out,
// and a setting is turned off by an underscore before its key.
func Write(top format.Section) string { return block(asValue(top), "") + "\n" }

func asValue(s format.Section) format.Value {
	table := format.Value{Kind: tree.Table, Key: s.Key, IsStruct: true}
	for _, setting := range s.Settings {
		setting.Value.Off = !setting.On
		table.Items = append(table.Items, setting.Value)
	}
	for _, inner := range s.Sections {
		table.Items = append(table.Items, asValue(inner))
	}
	return table
}

// block writes a value with a line for each item, if it has structs in it.
func block(v format.Value, indent string) string {
	if !v.HoldsStruct() || v.Items == nil {
		return inline.Value(v)
	}
	inner := indent + "  "
	var lines []string
	for _, item := range v.Items {
		key := ""
		if v.Kind == tree.Table {
			key = format.Quote(keyOf(item, v)) + ": "
		}
		lines = append(lines, "\n"+inner+key+block(item, inner))
	}

	contents := strings.Join(lines, ",") + "\n" + indent
	if v.Kind == tree.List {
		return "[" + contents + "]"
	}
	return "{" + contents + "}"
}

// keyOf puts underscores before the key of a member that is off, until no member of the table has it.
func keyOf(member, table format.Value) string {
	key := member.Key
	hasKey := func(other format.Value) bool { return other.Key == key }
	for member.Off && slices.ContainsFunc(table.Items, hasKey) {
		key = "_" + key
	}
	return key
}
