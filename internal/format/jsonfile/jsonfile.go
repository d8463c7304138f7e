// Package jsonfile reads and writes config files in JSON.
package jsonfile

import (
	"encoding/json"
	"errors"
	"slices"
	"strconv"
	"strings"

	"github.com/flagbind/flagbind/internal/format"
	"github.com/flagbind/flagbind/internal/tree"
)

// Parse returns the tree of a file. Package encoding/json decides what is valid.
func Parse(text string, _ format.Options) (tree.Node, error) {
	if strings.TrimSpace(text) == "" {
		return tree.Node{Kind: tree.Table}, nil
	}
	if data := []byte(text); !json.Valid(data) {
		return tree.Node{}, explain(text, json.Unmarshal(data, new(json.RawMessage)))
	}
	return tree.ParseJSON(text, 1)
}

// explain words a syntax error without the character that encoding/json quotes.
func explain(text string, err error) error {
	var syntax *json.SyntaxError
	if !errors.As(err, &syntax) {
		return tree.ErrNotJSON
	}
	if strings.Contains(syntax.Error(), "max depth") {
		return tree.ErrTooDeep
	}
	at := min(max(int(syntax.Offset)-1, 0), len(text)-1)
	return format.Errorf(format.NewLines(text).At(at), "invalid JSON: %s", cause(syntax.Error(), text, at))
}

// cause says what is likely to be wrong at an offset, given the message of encoding/json.
func cause(message, text string, at int) string {
	says := func(part string) bool { return strings.Contains(message, part) }
	before := strings.TrimRight(text[:at], " \t\n")
	rest := text[at:]

	switch {
	case says("unexpected end"):
		return "the file ends before a bracket or a quote is closed"
	case says("escape"):
		return `bad escape in a string; write a backslash as \\`
	case says("string literal"):
		return "a string is not closed on its line, or holds a tab"
	case rest[0] == '#', strings.HasPrefix(rest, "//"), strings.HasPrefix(rest, "/*"):
		return "JSON has no comments; YAML and TOML do"
	case format.IsOneOf(rest[0], "]}") && strings.HasSuffix(before, ","):
		return "a comma comes before the closing bracket"
	}
	if advice := adviceOnValue(wordAround(text, at)); advice != "" && !says("object key string") {
		return advice
	}
	switch {
	case says("beginning of"), says("in literal"):
		return "keys and text need straight double quotes"
	case says("after top-level"):
		return "the file goes on after the closing bracket"
	case says("after"):
		return "a comma, a colon or a quote is missing, or a number is malformed"
	}
	return "unexpected character"
}

func wordAround(text string, at int) string {
	const punctuation = " \t\n,:[]{}\""
	word := text[strings.LastIndexAny(text[:at], punctuation)+1:]
	if end := strings.IndexAny(word, punctuation); end >= 0 {
		return word[:end]
	}
	return word
}

// adviceOnValue is for a word that other languages take for a value. It returns "" for any other.
func adviceOnValue(word string) string {
	lower := strings.ToLower(word)
	switch {
	case slices.Contains([]string{"true", "false", "null", "none"}, lower):
		return "write true, false and null in lower case"
	case slices.Contains([]string{"nan", "inf", "infinity"}, strings.TrimLeft(lower, "+-")):
		return "JSON has no NaN or infinity; for a float, put it in quotes"
	case looksLikeNumber(word) && !json.Valid([]byte(word)):
		return "a number needs digits on both sides of its point, " +
			"and takes no plus, leading zero, underscore or 0x; put it in quotes"
	}
	return ""
}

func looksLikeNumber(word string) bool {
	_, floatErr := strconv.ParseFloat(word, 64)
	_, intErr := strconv.ParseInt(word, 0, 64)
	return floatErr == nil || intErr == nil
}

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
