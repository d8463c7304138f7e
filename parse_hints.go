package flagbind

import (
	"flag"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/flagbind/flagbind/internal/codec"
	"github.com/flagbind/flagbind/internal/keys"
	"github.com/flagbind/flagbind/internal/model"
	"github.com/flagbind/flagbind/internal/prose"
	"github.com/flagbind/flagbind/internal/state"
)

// longestAdvised is the length of the longest value that a hint looks at or repeats.
const longestAdvised = 64

// flagHint guesses what an unknown flag was meant to be.
func (s *step) flagHint() string {
	if f, ok := (grammar{s.cmd}).Flag(s.Name); ok && f.OnlyShort {
		return " (a shorthand has one dash: write -" + s.Name + ")"
	}
	if hint := s.negationHint() + s.oneWordHint(); hint != "" {
		return hint
	}
	var owners []string
	for _, sub := range s.cmd.model.Subs {
		if f := model.FlagNamed(sub.Flags, s.Name); f != nil && !sub.Unlisted() && !f.Unlisted() {
			owners = append(owners, sub.Name())
		}
	}
	if owners != nil {
		return " (it belongs after the command " + prose.List("or", owners...) + ")"
	}

	names := append(grammar{s.cmd}.ListedFlags(), "help")
	if meant := flagsMeantBy(s.Name, names); meant != nil {
		return " (did you mean " + prose.List("or", dashAll(meant)...) + "?)"
	}
	if s.Value == "-"+s.Name {
		return s.gluedValueHint()
	}
	return ""
}

// flagsMeantBy returns those of some names that an unknown one most likely stands for.
// Words that are left out, as in level or log for log-level, are more likely than a typo.
func flagsMeantBy(typed string, names []string) (meant []string) {
	const most = 3
	nearest := prose.Nearest(typed, names)
	for _, name := range names {
		prefix, endsAlike := strings.CutSuffix(name, typed)
		isNegation := strings.HasPrefix(prefix, "no-")
		isItsEnd := endsAlike && strings.TrimRight(prefix, "-_.") != prefix && !isNegation
		if len(typed) > 1 && (isItsEnd || strings.HasPrefix(name, typed+"-")) {
			meant = append(meant, name)
		}
	}

	isStartOfNearest := strings.HasPrefix(keys.Fold(nearest), keys.Fold(typed))
	if nearest != "" && (meant == nil || isStartOfNearest) && !slices.Contains(meant, nearest) {
		meant = append([]string{nearest}, meant...)
	}
	return meant[:min(len(meant), most)]
}

// secretFileHint is for a flag such as --password-file. It returns "" for any other.
func (s *step) secretFileHint() string {
	name, namesFile := strings.CutSuffix(s.Name, "file")
	fl, _ := s.cmd.lookup(strings.TrimRight(name, "-_."))
	if !namesFile || fl == nil || s.cmd.fieldBehind(fl) == nil {
		return ""
	}
	return s.cmd.fieldBehind(fl).SecretFileHint()
}

// negationHint is for --no-force, where --force is a switch that has no such flag.
func (s *step) negationHint() string {
	name, isNegated := strings.CutPrefix(s.Name, "no-")
	fl, _ := s.cmd.lookup(name)
	if !isNegated || fl == nil || !codec.IsBoolFlag(fl.Value) || !wouldTake(s.cmd.fieldBehind(fl), "false") {
		return ""
	}
	return " (to turn " + prose.Dashed(name) + " off, write " + prose.Dashed(name) + "=false)"
}

// oneWordHint is for a flag and what follows it in one word, as a list in YAML or JSON often has them.
func (s *step) oneWordHint() string {
	name, _, hasSpace := strings.Cut(s.Name, " ")
	fl, _ := s.cmd.lookup(name)
	if !hasSpace || fl == nil {
		return ""
	}
	_, value, _ := strings.Cut(s.Word, " ")
	return s.adviseEquals(fl, strings.TrimSpace(value))
}

// adviseEquals returns the end of a message that says how to give a flag the value that is in its word.
func (s *step) adviseEquals(fl *flag.Flag, value string) string {
	f := s.cmd.fieldBehind(fl)
	isMoreThanValue := strings.Contains(value, " -") || codec.IsBoolFlag(fl.Value) && !wouldTake(f, value)
	if isMoreThanValue {
		return " (this is one word: give each flag and each argument as a word of its own)"
	}
	name, _ := nameAndLabel(fl)
	return " (this is one word: write " + prose.Dashed(name) + "=" + s.valueToAdvise(f, value) + ")"
}

// valueToAdvise returns a value for f, which may be nil, as advice may repeat it.
func (s *step) valueToAdvise(f *state.Field, value string) string {
	isHidden := f != nil && !f.MayRepeat(value)
	if isHidden || len(value) > longestAdvised || redactorFor(s.cmd).Redact(value) != value {
		return "..."
	}
	return prose.Clip(value, longestAdvised)
}

// gluedValueHint is for a word such as -p80 or -vp80.
func (s *step) gluedValueHint() string {
	for i, letter := range s.Name {
		short := "-" + string(letter)
		rest := s.Name[i+len(string(letter)):]
		switch f, ok := (grammar{s.cmd}).Flag(string(letter)); {
		case !ok:
			return ""
		case f.Alone && s.isValueFor(string(letter), rest):
			fl, _ := s.cmd.lookup(string(letter))
			return " (its value needs an equals sign: write -" + s.Name[:i] + string(letter) + "=" +
				s.valueToAdvise(s.cmd.fieldBehind(fl), rest) + ")"
		case f.Alone:
		case i > 0:
			return " (" + short + " takes a value, so it ends the word: put a space or = before its value)"
		default:
			return " (to give " + short + " a value, put a space or = before the value)"
		}
	}
	return ""
}

// isValueFor reports whether the rest of a word, after a shorthand that stands alone, seems meant
// as its value.
func (s *step) isValueFor(short, rest string) bool {
	if rest == "" || len(rest) > longestAdvised {
		return false
	}
	first, _ := utf8.DecodeRuneInString(rest)
	_, startsWithFlag := grammar{s.cmd}.Flag(string(first))
	fl, _ := s.cmd.lookup(short)
	f := s.cmd.fieldBehind(fl)
	takesAnyText := f != nil && f.Codec.Verbatim && f.Codec.Choices == nil
	return wouldTake(f, rest) && !(startsWithFlag && takesAnyText)
}
