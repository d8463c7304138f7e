package format_test

import (
	"encoding/json"
	"fmt"
	"reflect"
	"strings"
	"testing"

	"github.com/pelletier/go-toml/v2"

	"github.com/flagbind/flagbind/internal/format"
	"github.com/flagbind/flagbind/internal/format/envfile"
	"github.com/flagbind/flagbind/internal/format/inifile"
	"github.com/flagbind/flagbind/internal/format/jsonfile"
	"github.com/flagbind/flagbind/internal/format/tomlfile"
	"github.com/flagbind/flagbind/internal/format/yamlfile"
	"github.com/flagbind/flagbind/internal/tree"
)

// plain returns a node as encoding/json would, but with text for every scalar.
func plain(n tree.Node) any {
	switch {
	case n.IsScalar():
		return n.Text
	case n.Kind == tree.List:
		items := []any{}
		for _, item := range n.Items {
			items = append(items, plain(item))
		}
		return items
	case n.Kind == tree.Table:
		members := map[string]any{}
		for _, member := range n.Items {
			members[member.Key] = plain(member)
		}
		return members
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
		checkErrorLines(t, text)
		compareJSON(t, text)
		compareTOML(t, text)
	})
}

func checkErrorLines(t *testing.T, text string) {
	parsers := []func(string, format.Options) (tree.Node, error){
		yamlfile.Parse, envfile.Parse, inifile.Parse, tomlfile.Parse, jsonfile.Parse,
	}
	hasOtherLineEnds := strings.ContainsAny(text, "\r\u0085\u2028\u2029")
	for _, parse := range parsers {
		_, err := parse(text, format.Options{})
		if e, ok := err.(*format.Error); ok && e.Line > strings.Count(text, "\n")+2 && !hasOtherLineEnds {
			t.Errorf("the error is past the end: %v", err)
		}
	}
}

func compareJSON(t *testing.T, text string) {
	got, err := jsonfile.Parse(text, format.Options{})
	if !json.Valid([]byte(text)) || err == tree.ErrTooDeep {
		return
	}
	var want any
	d := json.NewDecoder(strings.NewReader(text))
	d.UseNumber()
	if err != nil || d.Decode(&want) != nil || !agrees(plain(got), want) {
		t.Errorf("JSON: error %v, or not %v", err, want)
	}
}

func compareTOML(t *testing.T, text string) {
	got, err := tomlfile.Parse(text, format.Options{})
	want := map[string]any{}
	if toml.Unmarshal([]byte(text), &want) != nil || err == tree.ErrTooDeep {
		return
	}
	if err != nil || !agrees(plain(got), want) {
		t.Errorf("TOML: error %v, or not %v", err, want)
	}
}
