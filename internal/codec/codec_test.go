package codec_test

import (
	"encoding/json"
	"fmt"
	"log/slog"
	"reflect"
	"slices"
	"testing"

	"github.com/flagbind/flagbind/internal/codec"
	"github.com/flagbind/flagbind/internal/tree"
)

var (
	ints  = codec.ForKind(reflect.TypeOf(0))
	texts = codec.ForKind(reflect.TypeOf(""))
)

func at(p any) reflect.Value { return reflect.ValueOf(p).Elem() }

func TestACodecAnswersForWhatItWraps(t *testing.T) {
	typ := reflect.TypeOf(&[]*int{})
	c := codec.Pointer(codec.Collection(nil, codec.Pointer(ints, typ.Elem().Elem()), ";"), typ)
	leaf, leafType := c.Leaf(typ)
	if c.Shape != codec.List || c.Name != "int;..." || c.Sep != ";" || c.StandsAlone() || leaf != ints || leafType.Kind() != reflect.Int {
		t.Errorf("%+v", c)
	}
	if !codec.Pointer(codec.Counting(ints), reflect.TypeOf(new(int))).StandsAlone() {
		t.Error("a pointer to a counter wants a value")
	}
}

func TestParseReplacesAndAddGathers(t *testing.T) {
	original := map[string]int{"z": 0}
	m, c := original, codec.Collection(texts, ints, ",")
	if c.Parse(at(&m), "a=1") != nil || c.Add(at(&m), `"b,c=2"`) != nil || c.Add(at(&m), "d=3,e=x") == nil {
		t.Fatal("wrong errors")
	}
	if got := fmt.Sprint(c.Format(at(&m)), " ", original); got != `"b,c=2",a=1 map[z:0]` {
		t.Error(got)
	}
}

func TestBounds(t *testing.T) {
	list, low, high := []int{1, 7, 9}, "1", "5"
	c := codec.Collection(nil, ints, ",")
	b, err := c.Bounds(reflect.TypeOf(list), &low, &high)
	if err != nil {
		t.Fatal(err)
	}
	if got := fmt.Sprintln(b.Check(at(&list))); got != "7 want 1 to 5\n" {
		t.Error(got)
	}
	if _, err := c.Bounds(reflect.TypeOf(list), &high, &low); err == nil {
		t.Error("min above max is accepted")
	}
}

func TestSaveUndoesChangesInPlace(t *testing.T) {
	n := 1
	original := map[string]*int{"a": &n}
	m := original
	restore := codec.Collection(texts, codec.Pointer(ints, reflect.TypeOf(&n)), ",").Save(at(&m))
	n, m["b"], m = 2, nil, nil
	restore()
	if m["c"] = nil; n != 1 || len(original) != 2 || original["a"] != &n {
		t.Errorf("got %d in %v", n, original)
	}
}

func TestKeepDoesNotWriteThroughASharedPointer(t *testing.T) {
	level := new(slog.LevelVar)
	p := level
	c := codec.Pointer(codec.Text("level", at(level), nil), reflect.TypeOf(p))
	kept := c.Keep(at(&p))
	if err := c.Parse(at(&p), "error"); err != nil || level.Level() != slog.LevelError {
		t.Fatal(level, err)
	}
	if kept().Interface().(*slog.LevelVar).Level() != slog.LevelInfo || level.Level() != slog.LevelError {
		t.Error(level)
	}
}

// FuzzJSONItems checks that a JSON array in a variable agrees with encoding/json.
func FuzzJSONItems(f *testing.F) {
	for _, text := range []string{`[]`, ` [ "a" , "\ud83d\ude00\n\\" ] `, `["a",]`, `[,"a"]`, `["\u12"]`, `["a"]x`, `["\`, `[1]`, "[\"\t\"]"} {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		var want []*string
		valid := json.Unmarshal([]byte(text), &want) == nil && want != nil && !slices.Contains(want, nil)
		n, _ := codec.Collection(nil, texts, "").Variable(text)
		items, ok := n.Items, n.Kind == tree.List
		if ok != valid || ok && !slices.EqualFunc(items, want, func(it tree.Node, s *string) bool { return it.Text == *s }) {
			t.Errorf("%q: got %v, %v", text, items, ok)
		}
	})
}
