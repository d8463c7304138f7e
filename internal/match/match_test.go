package match_test

import (
	"strings"
	"testing"

	"github.com/flagbind/flagbind/internal/keys"
	"github.com/flagbind/flagbind/internal/match"
	"github.com/flagbind/flagbind/internal/tree"
)

// fields are known by their names. Tags is a list, and env a map with the path labels.
type fields struct{ *keys.Table[string] }

func (fields) Shape(name string) match.Shape {
	return map[string]match.Shape{"tags": match.List, "env": match.Map}[name]
}

func newFields() fields {
	f := fields{keys.NewTable[string](0)}
	for _, name := range []string{"port", "db-host", "tags", "env", "labels-dir"} {
		f.Add(keys.Name[string]{Target: name, Name: name, Listed: true})
	}
	f.Add(keys.Name[string]{Target: "env", Name: "labels", Path: true})
	return f
}

var kinds = map[match.Kind]string{
	match.Heading:        "heading",
	match.Unknown:        "unknown",
	match.NotATable:      "no table",
	match.Repeated:       "repeated",
	match.RepeatedInside: "repeated inside",
}

func TestTable(t *testing.T) {
	element := match.Rules{}
	file := match.Rules{File: true}
	ini := match.Rules{File: true, INI: true}
	for _, tt := range []struct {
		rules      match.Rules
		json, want string
	}{
		{element, `{"PORT": 1, "db": {"host": "h"}, "_port": 2, "x-y": 3}`, "port, db-host"},
		{file, `{"PORT": 1, "db": {"host": "h"}, "_port": 2, "x-y": 3}`, "port, db-host"},
		{element, `{"prot": 1, "db": 2}`, "unknown, no table"},
		{file, `{"db_host": 1, "db": {"host": 2}}`, "db-host, repeated"},
		{file, `{"env": {"a": 1, "a": 2}}`, "repeated inside, env"},
		{ini, `{"Options": {"tags": "a"}, "tags": "b"}`, "heading, tags"},

		// A map's path and a section have the same key.
		{element, `{"labels": {"dir": "d"}}`, "env"},
		{file, `{"labels": {"dir": "d"}}`, "labels-dir"},
		{file, `{"labels": {"a": "b"}}`, "env"},
	} {
		table, err := tree.ParseJSON(tt.json, 1)
		if err != nil {
			t.Fatal(err)
		}
		tt.rules.MaxProblems = 10

		var got []string
		for _, r := range match.Table[string](&table, newFields(), tt.rules) {
			if r.Kind == match.Value {
				got = append(got, r.Field)
			} else {
				got = append(got, kinds[r.Kind])
			}
		}
		if strings.Join(got, ", ") != tt.want {
			t.Errorf("%s with %+v: got %q, want %s", tt.json, tt.rules, got, tt.want)
		}
	}
}
