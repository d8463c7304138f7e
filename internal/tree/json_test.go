package tree_test

import (
	"testing"

	"github.com/flagbind/flagbind/internal/tree"
)

func TestNumbersInJSON(t *testing.T) {
	for text, want := range map[string]tree.Kind{
		"0": tree.Int, "-12": tree.Int, "123456789012345678901234567890": tree.Int,
		"1.5": tree.Float, "-0.0": tree.Float, "1e3": tree.Float, "1E-2": tree.Float, "1e999": tree.Float,
		"true": tree.Bool, "false": tree.Bool,
	} {
		list, err := tree.ParseJSON("["+text+"]", 1)
		if err != nil || list.Items[0].Kind != want || list.Items[0].Text != text {
			t.Errorf("%s: got %+v, %v", text, list.Items, err)
		}
	}

	for _, text := range []string{"", "-", "1e", "1.2.3", "--1", "1-", "tru", "truefalse", "1 2", "0x10", "NaN", "[,]", "[1,]"} {
		if n, err := tree.ParseJSON(text, 1); err != tree.ErrNotJSON {
			t.Errorf("%q: got %+v, %v", text, n, err)
		}
	}
}

func TestAStringInJSONMayHoldASpaceButNoTab(t *testing.T) {
	if n, err := tree.ParseJSON(`"a b"`, 1); err != nil || n.Text != "a b" {
		t.Errorf("got %+v, %v", n, err)
	}
	if _, err := tree.ParseJSON("\"a\tb\"", 1); err != tree.ErrNotJSON {
		t.Errorf("got %v", err)
	}
}
