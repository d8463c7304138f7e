package prose_test

import (
	"fmt"
	"testing"

	"github.com/flagbind/flagbind/internal/prose"
)

func TestTidy(t *testing.T) {
	for text, want := range map[string]string{
		"":               "",
		"\n\t\n":         "",
		"\n\n  a\nb\n\t": "  a\nb",
		"\n\t\tOne.\n\n\t\t\tgo run\n\t\t  - x\n\t": "One.\n\n\tgo run\n  - x",
		"Run it:\n\n\tgo run":                       "Run it:\n\n\tgo run",
	} {
		if got := prose.Tidy(text); got != want {
			t.Errorf("Tidy(%q) = %q, want %q", text, got, want)
		}
	}
}

func TestBlocks(t *testing.T) {
	const long = "an item whose first line is so long that it goes on"
	for text, want := range map[string]string{
		"a\nb\n\n  c\n$ d\ne":                         `[{["a" "b"] false} {[""] false} {["  c" "$ d"] true} {["e"] false}]`,
		"a\n- b\nc\n(iv) d\nb) e\n1999. f":            `[{["a"] false} {["- b" "c"] false} {["(iv) d"] false} {["b) e" "1999. f"] false}]`,
		"- " + long + "\n  here":                      `[{["- ` + long + `" "  here"] false}]`,
		"Try:\n# all\nvc add .\nvc push":              `[{["Try:"] false} {["# all" "vc add ." "vc push"] true}]`,
		"vc keeps the history of\na tree.\n\nvc file": `[{["vc keeps the history of" "a tree."] false} {[""] false} {["vc file"] false}]`,
		"0   success\n1   failure":                    `[{["0   success" "1   failure"] true}]`,
		"- run it\n  make":                            `[{["- run it"] false} {["  make"] true}]`,
	} {
		var got []string
		for _, b := range prose.Blocks(text, "vc") {
			got = append(got, fmt.Sprintf("{%q %v}", b.Lines, b.Verbatim))
		}
		if fmt.Sprint(got) != want {
			t.Errorf("Blocks(%q) = %s, want %s", text, got, want)
		}
	}
}

func TestWithRemark(t *testing.T) {
	const long = "the name of the branch that is to be pushed to"
	for text, want := range map[string]string{
		"":                             " (x)",
		"mode":                         "mode (x)",
		"one line\nand another":        "one line\nand another (x)",
		"mode:\n  a  first\n  b  last": "mode (x):\n  a  first\n  b  last",
		"mode\n\n- a\n- b":             "mode (x)\n\n- a\n- b",
		"mode\n\tfast\n\tslow":         "mode (x)\n\tfast\n\tslow",
		"a list of\n\tfields":          "a list of\n\tfields (x)",
		long + "\n  a: first":          long + " (x)\n  a: first",
		long + "\n  the remote":        long + "\n  the remote (x)",
	} {
		if got := prose.WithRemark(text, " (x)"); got != want {
			t.Errorf("WithRemark(%q) = %q, want %q", text, got, want)
		}
	}
}
