package yamlfile

import (
	"io"
	"math/rand"
	"strings"
	"testing"
	"unicode/utf8"

	"go.yaml.in/yaml/v4"
)

// compareSurvey reports whether text is YAML. If so, the survey must see what the parser does.
func compareSurvey(t *testing.T, text string) bool {
	loader, err := yaml.NewLoader(strings.NewReader(text))
	// These never reach the parser, since format.Text refuses or removes them.
	filtered := !utf8.ValidString(text) || strings.HasPrefix(text, "\ufeff") || strings.Contains(text, "\x00")
	if err != nil || filtered {
		return false
	}
	scalars, nodes := 0, 0
	var count func(*yaml.Node)
	count = func(n *yaml.Node) {
		nodes++
		if n.Kind == yaml.ScalarNode && (n.Value != "" || n.Style&^yaml.TaggedStyle != 0) {
			scalars++
		}
		for _, child := range n.Content {
			count(child)
		}
	}
	for {
		var doc yaml.Node
		if err := loader.Load(&doc); err == io.EOF {
			break
		} else if err != nil {
			return false
		}
		count(&doc)
	}
	documents := 1 + strings.Count(text, "---") + strings.Count(text, "...")
	s := runSurvey(text)
	if s.scalars != scalars || s.values > nodes+documents || nodes > 3*s.values+2*documents {
		t.Fatalf("%q: the survey sees %d scalars and %d values; the parser has %d scalars in %d nodes",
			text, s.scalars, s.values, scalars, nodes)
	}
	return true
}

var yamlPieces = []string{
	"a", "b c", "'", "''", `"`, `\`, "'x'", `"y"`, ": ", ":", "k: ", "- ", "-", "? ", ",", ", ", "[", "]", "{", "}", "[0, 0]", "{k: v}", " #", "#",
	"|", ">-", "|1", "&a ", "!t ", "\n", "\n", "\n ", "\n  ", "\n    ", "\nk: ", "\n  k: ", "\n- ", " ", "\t", "\n---\n", "\u2028", "é",
}

func TestSurveyAgreesWithTheParser(t *testing.T) {
	r := rand.New(rand.NewSource(1))
	valid := 0
	for i := 0; i < 30000; i++ {
		var text strings.Builder
		for n := 1 + r.Intn(12); n > 0; n-- {
			text.WriteString(yamlPieces[r.Intn(len(yamlPieces))])
		}
		if compareSurvey(t, text.String()) {
			valid++
		}
	}
	if valid < 5000 {
		t.Errorf("only %d texts were YAML: the generator no longer tests much", valid)
	}
}

// FuzzSurvey checks that the quick count of a file's values agrees with the parser.
func FuzzSurvey(f *testing.F) {
	for _, text := range []string{"s: music of\n  '90s\nt: [0, 0]", "a:\n- b: |2\n    'c\n  d: &e !f 'g''h'\n? i\n: *e", `{"a":[b:c, ? d], e: "f\""}`, "%YAML 1.1\n---\na\n...\n"} {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) { compareSurvey(t, text) })
}
