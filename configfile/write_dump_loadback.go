package configfile

import (
	"github.com/flagbind/flagbind"
	"github.com/flagbind/flagbind/internal/format"
	"github.com/flagbind/flagbind/internal/keys"
	"github.com/flagbind/flagbind/internal/match"
	"github.com/flagbind/flagbind/internal/resolve"
	"github.com/flagbind/flagbind/internal/tree"
)

// loadsBack reports whether a file that gives f a value would give it the one that it has.
// No list of what each format cannot hold would be as sure.
func (d *dumper) loadsBack(f *flagbind.FlagInfo, value format.Value) bool {
	declared := fieldOf(f)
	if leaf, _ := declared.Codec.Leaf(declared.Type()); leaf.InPlace { // Its Set method may have effects.
		return true
	}
	value.Key = "key"
	text := d.file.write(format.Section{Settings: []format.Setting{{Value: value, On: true}}})
	top, err := d.file.parse(text, format.Options{})
	if err != nil {
		return false
	}

	loaded, ok := resolve.Preview(declared, onlyValue(&top, d.file), d.format == "env")
	return ok && isSame(d.field(f, loaded), d.field(f, valueOf(f)))
}

// onlyValue returns that of a file with one key, which in INI may be repeated.
func onlyValue(top *tree.Node, ff fileFormat) *tree.Node {
	rules := match.Rules{File: true, INI: ff.name == "ini", MaxProblems: 1}
	results := match.Table[int](top, oneKey{}, rules)
	if len(results) != 1 || results[0].Kind != match.Value {
		return &tree.Node{Kind: tree.Invalid}
	}
	return results[0].Node
}

// oneKey is the match.Fields of a program with the one field "key", which takes anything.
type oneKey struct{}

func (oneKey) IsDisabled(string) bool          { return false }
func (oneKey) Nearest([]string, string) string { return "" }
func (oneKey) Shape(int) match.Shape           { return match.Map }

func (oneKey) Find(_ []string, key string) (found []*keys.Name[int], isSection bool) {
	if key != "key" {
		return nil, false
	}
	return []*keys.Name[int]{{}}, false
}
