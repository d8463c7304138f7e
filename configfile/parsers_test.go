package configfile

import (
	"encoding/json"
	"fmt"
	"reflect"
	"strings"
	"testing"

	"github.com/pelletier/go-toml/v2"
)

// plain returns a node as encoding/json would, but with text for every scalar.
func (n *node) plain() any {
	switch n.kind {
	case scalar:
		return n.text
	case list:
		items := []any{}
		for _, item := range n.items {
			items = append(items, item.plain())
		}
		return items
	case table:
		pairs := map[string]any{}
		for _, p := range n.pairs {
			pairs[p.key] = p.value.plain()
		}
		return pairs
	}
	return nil
}

// agrees reports whether got is want, as far as text can be compared with a library's values.
func agrees(got, want any) bool {
	switch want := want.(type) {
	case []any:
		list, ok := got.([]any)
		for i := 0; ok && i < len(want); i++ {
			ok = len(list) == len(want) && agrees(list[i], want[i])
		}
		return ok
	case map[string]any:
		table, ok := got.(map[string]any)
		for key := range want {
			ok = ok && agrees(table[key], want[key])
		}
		return ok && len(table) == len(want)
	case string, json.Number, bool:
		return got == any(fmt.Sprint(want))
	}
	return reflect.TypeOf(got) == reflect.TypeOf("") || got == nil && want == nil
}

// FuzzParsers runs the parsers without files or flags, which is far quicker than
// FuzzFiles, and compares JSON and TOML with their libraries' own decoders.
func FuzzParsers(f *testing.F) {
	for _, text := range []string{
		`{"a": [1.10, null, {"b": "\u00e9"}], "c": true}`, "a: &a {b: [1, 'c']}\nd:\n  <<: *a\n  e: |\n    f\n? g\n: !!str h",
		"a.b = 1\n[c.'d']\ne = [\"\"\"f\"\"\"\", {g = 2024-01-02}] # h", "[[a]]\nb = 1\n[a.c]\n[[a.d]]\n[[a]]\n[[a.d]]\ne = 1",
		"export A=\"b\\n\" # c\nD='e'\nF=g",
		"; a\n[b.c \"d\"] # e\nf[] = 'g' ; h\ni: j",
	} {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		for _, parse := range []func(string) (*node, error){parseYAML, parseDotenv, parseINI, parseTOML, parseJSON} {
			_, err := parse(text)
			if e, ok := err.(*Error); ok && e.Line > strings.Count(text, "\n")+2 && !strings.ContainsAny(text, "\r\u0085\u2028\u2029") {
				t.Errorf("the error is past the end: %v", err)
			}
		}
		var want any
		d := json.NewDecoder(strings.NewReader(text))
		d.UseNumber()
		if got, err := parseJSON(text); json.Valid([]byte(text)) && err != errTooDeep && (err != nil || d.Decode(&want) != nil || !agrees(got.plain(), want)) {
			t.Errorf("JSON: error %v, or not %v", err, want)
		}
		table := map[string]any{}
		got, err := parseTOML(text)
		if toml.Unmarshal([]byte(text), &table) == nil && err != errTooDeep && (err != nil || !agrees(got.plain(), table)) {
			t.Errorf("TOML: error %v, or not %v", err, table)
		}
	})
}
