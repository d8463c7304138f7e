package tree_test

import (
	"encoding/json"
	"reflect"
	"strings"
	"testing"
	"time"

	"github.com/flagbind/flagbind/internal/tree"
)

func TestFrom(t *testing.T) {
	got, err := tree.From(map[any]any{"b": []any{nil, true, 1e21, json.Number("7")}, 1: time.Minute})
	want := &tree.Node{Kind: tree.Table, Items: []tree.Node{
		{Key: "1", Kind: tree.Text, Text: "1m0s"},
		{Key: "b", Kind: tree.List, Items: []tree.Node{
			{}, {Kind: tree.Bool, Text: "true"}, {Kind: tree.Float, Text: "1" + strings.Repeat("0", 21)}, {Kind: tree.Int, Text: "7"},
		}},
	}}
	if err != nil || !reflect.DeepEqual(got, want) {
		t.Errorf("got %+v, %v", got, err)
	}
}

func TestFromRefuses(t *testing.T) {
	cycle := map[string]any{}
	cycle["a"], cycle["b"] = cycle, cycle
	if _, err := tree.From(cycle); err != tree.ErrTooDeep {
		t.Errorf("a cycle: %v", err)
	}
	if _, err := tree.From([]any{struct{}{}}); err == nil {
		t.Error("a struct is accepted")
	}
}
