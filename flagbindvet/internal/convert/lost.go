package convert

import (
	"slices"
	"strings"
	"unicode"
)

// keysWithoutText are those of the old libraries whose values only choose among ways to behave,
// or go into the names of the fields below, or into the printed code.
var keysWithoutText = strings.Fields(`arg cmd embed hidden required optional negatable passthrough type set
	no-flag no-ini positional-args subcommands-optional long-description
	unquote prefix envprefix namespace env-namespace`)

// noteLost reports each value in the field's old tag that is now nowhere else.
func (f *field) noteLost() {
	kept := f.newTag() + " " + f.fullName() + " " + f.Name()
	for _, n := range f.c.notes {
		if n.at == f.c.fset.Position(f.Pos()) {
			kept += " " + n.detail
		}
	}
	isLost := func(word string) bool {
		return !strings.Contains(strings.ToLower(kept), strings.ToLower(word))
	}

	for _, p := range f.original {
		isSwitch := slices.Contains(keysWithoutText, p.key) || p.key == "default" && f.kind == "cmd"
		text := kongReference.ReplaceAllString(p.value, "") // Those are seen to where they are converted.
		if !isSwitch && slices.ContainsFunc(strings.FieldsFunc(text, isNoPartOfWord), isLost) {
			f.note(harmless, "this had no effect there, or has no place here, and is removed", p.String())
		}
	}
}

func isNoPartOfWord(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) }
