package flagbind

import (
	"flag"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/flagbind/flagbind/internal/argv"
	"github.com/flagbind/flagbind/internal/codec"
	"github.com/flagbind/flagbind/internal/keys"
	"github.com/flagbind/flagbind/internal/model"
	"github.com/flagbind/flagbind/internal/origin"
	"github.com/flagbind/flagbind/internal/problem"
	"github.com/flagbind/flagbind/internal/prose"
	"github.com/flagbind/flagbind/internal/resolve"
	"github.com/flagbind/flagbind/internal/secret"
	"github.com/flagbind/flagbind/internal/state"
	"github.com/flagbind/flagbind/internal/tag"
)

// A step is one thing that a command line says. Its methods word what is wrong with it.
type step struct {
	argv.Step
	cmd *command
}

// mistake words a mistake that the grammar found.
func (s *step) mistake() error {
	switch s.Kind {
	case argv.BadSyntax:
		_, shown := s.word(secret.Likely)
		return problem.New(ErrSyntax, "", "bad flag syntax %s: want -name, --name or --name=value", shown)
	case argv.UnknownFlag:
		return s.unknownFlag()
	case argv.OneDash:
		return problem.New(ErrSyntax, s.Name, "-%s has one dash, which starts shorthands: "+
			"write --%[1]s", s.Name)
	case argv.MissingValue:
		return s.missingValue()
	case argv.DetachedValue:
		const format = "%s does not take %q as its value: write %[1]s=%[2]s"
		return problem.New(ErrSyntax, s.Name, format, prose.Dashed(s.Name), prose.HidePasswords(s.Value))
	case argv.TypographicDash:
		const format = "%s starts with a typographic dash: write %s"
		return problem.New(ErrSyntax, s.Name, format, prose.Quote(s.Value), prose.Dashed(s.Name))
	case argv.UnknownCommand:
		return s.unknownCommand()
	case argv.UnknownTopic:
		return s.unknownName("help topic", s.cmd.model.ListedSubs())
	case argv.ExtraArgument:
		return s.extraArgument()
	case argv.MissingArgument:
		return s.missingArguments()
	}
	return s.missingCommand()
}

// missingArguments is for the arguments that come before a command.
func (s *step) missingArguments() *problem.Error {
	args := s.cmd.model.Args
	if s.Swallowed.Word == "" {
		return resolve.MissingArguments(args[s.Arg:])
	}
	err := resolve.MissingArguments(args[s.Swallowed.Arg:])
	err.Message += " before the command " + s.Swallowed.Word
	return err
}

func (s *step) missingCommand() error {
	if s.Swallowed.Word != "" {
		return problem.New(ErrMissingCommand, "", "%s", s.missingArguments().Message)
	}
	choices := prose.WantOneOf(s.cmd.model.ListedCommands())
	return problem.New(ErrMissingCommand, "", "missing command%s", choices)
}

// swallowedHint is for a word that would be right if an argument had not taken a command's name.
func (s *step) swallowedHint() string {
	if s.Swallowed.Word == "" {
		return ""
	}
	arg := s.cmd.model.Args[s.Swallowed.Arg]
	return fmt.Sprintf(" (%q was taken as %s, which comes before the command)", s.Swallowed.Word, arg.Label())
}

// word returns the word at fault as far as it may be told, and how a message shows
// it. If the risk of its being a secret is as high as given, none of it is told.
func (s *step) word(risk secret.Risk) (word, shown string) {
	redactor := redactorFor(s.cmd)
	if redactor.Risk(s.Before) >= risk {
		return "", "(not shown: it follows a secret flag, and may be the secret or a part of it)"
	}
	word = prose.HidePasswords(s.Value)
	if s.Kind == argv.UnknownFlag && strings.Contains(word, "//") { // Its name may end at an = in a password.
		word, _, _ = strings.Cut(prose.HidePasswords(s.Word), "=")
	}
	if s.Kind == argv.UnknownFlag {
		word = redactor.RedactFlag(word, s.HasValue)
	} else {
		word = redactor.Redact(word)
	}
	return word, prose.Quote(word)
}

func (s *step) unknownFlag() error {
	word, shown := s.word(secret.Likely)
	switch hint := s.noFlagHint() + s.secretFileHint(); {
	case hint != "":
		word = s.Value
		shown = word + hint
	case word != "":
		word = prose.Clip(word, 64)
		shown = word + s.flagHint()
		if strings.HasSuffix(word, "...") && len(s.Value) <= 64 && shown == word {
			shown += " (the rest is not shown, since a secret may be glued to the name)"
		}
	}
	return problem.New(ErrUnknownFlag, strings.TrimLeft(word, "-"), "unknown flag %s", shown)
}

func (s *step) missingValue() error {
	fl, _ := s.cmd.lookup(s.Name)
	var want string
	if f := s.cmd.fieldBehind(fl); f != nil && f.Choices() == nil {
		want = " (" + f.Codec.Name + ")"
	} else if f != nil {
		want = prose.WantOneOf(f.Choices())
	} else if a, ok := fl.Value.(*action); ok {
		want = prose.WantOneOf(a.choices)
	}
	name, label := nameAndLabel(fl)
	return problem.New(ErrMissingValue, name, "flag %s needs a value%s", label, want)
}

func (s *step) unknownCommand() error {
	if s.cmd.model.Sub(s.Value) != nil {
		const format = "%q is a help topic, not a command: run '%s help %[1]s'"
		return problem.New(ErrUnknownCommand, s.Value, format, s.Value, s.cmd.invocation())
	}
	err := s.unknownName("command", s.cmd.model.ListedCommands())
	err.Message += s.swallowedHint()
	return err
}

// unknownName is for a word that should have been one of names.
func (s *step) unknownName(what string, names []string) *problem.Error {
	// A word that is close to one of the names is no part of a secret, so less of a risk.
	hint := prose.Suggest(s.Value, append(names, "help"), strconv.Quote)
	word, shown := s.word(secret.Likely)
	if hint == "" || word == "" {
		hint = prose.WantOneOf(names)
		word, shown = s.word(secret.Possible)
	}
	return problem.New(ErrUnknownCommand, word, "unknown %s %s%s", what, shown, hint)
}

func (s *step) extraArgument() error {
	why := "this command takes none"
	if m := s.cmd.model; m.HasCommands {
		why = "a word after -- cannot be a command"
	} else if len(m.Args) > 0 {
		why = "nothing comes after " + m.Args[len(m.Args)-1].Label()
	}
	word, shown := s.word(secret.Possible)
	return problem.New(ErrExtraArgument, word, "unexpected argument %s: %s", shown, why)
}

// commandAsArg words the warning for a command's name that has become an argument of chosen.
func (s *step) commandAsArg(chosen *command) string {
	name := prose.Dashed(s.Name)
	value := ""
	if !chosen.hasFlag(s.Name) { // It is a cluster.
		name = "-" + s.Name
	} else if f, _ := (grammar{chosen}).Flag(s.Name); !f.Alone {
		value = "=..."
	}

	asArgument := chosen.invocation() + " " + name + value + " " + s.Value
	asCommand := s.cmd.invocation() + " " + s.Value
	return fmt.Sprintf("%q is taken as an argument, since %s chose the default command: "+
		"write '%s' for that, or '%s' for the command", s.Value, name, asArgument, asCommand)
}

// flagAsValue words the warning for a flag that has taken another as its value.
func (s *step) flagAsValue(fl *flag.Flag) string {
	name, label := nameAndLabel(fl)
	const format = "%s takes the flag after it as its value: give it a value, or write %s=%s if that is meant"
	return fmt.Sprintf(format, label, prose.Dashed(name), s.takenFlag(fl))
}

// flagInPlaceOfValue is the error that a strict program gives instead.
func (s *step) flagInPlaceOfValue(fl *flag.Flag) error {
	name, label := nameAndLabel(fl)
	const format = "flag %s needs a value, but a flag follows it: write %s=%s if that is meant"
	return problem.New(ErrMissingValue, name, format, label, prose.Dashed(fl.Name), s.takenFlag(fl))
}

// takenFlag returns as much as may be told of the flag that follows fl, which needs a value.
func (s *step) takenFlag(fl *flag.Flag) string {
	if f := s.cmd.fieldBehind(fl); f != nil && f.HoldsSecret() {
		return "..."
	}

	w := argv.Split(s.Value)
	taken := w.Dashes + w.Name
	if other, _ := s.cmd.lookup(w.Name); w.HasValue && other != nil {
		taken += "=" + s.valueToAdvise(s.cmd.fieldBehind(other), w.Value)
	}
	return taken
}

func (s *step) refusedFlag(fl *flag.Flag, cause error) error {
	name, label := nameAndLabel(fl)
	shown, cause := s.refusedValue(s.cmd.fieldBehind(fl), secret.Likely, cause)
	from := origin.Origin{Kind: origin.Flag, Name: prose.Dashed(name)}
	err := problem.InvalidValue(name, shown, label, from, cause)
	if value, hasSpace := strings.CutPrefix(s.Value, " "); hasSpace && s.Glued {
		err.Message += s.adviseEquals(fl, value)
	}
	return err
}

func (s *step) refusedArg(f *state.Field, cause error) error {
	shown, cause := s.refusedValue(f, secret.Possible, cause)
	from := origin.Origin{Kind: origin.Arg, Name: f.Label()}
	return problem.InvalidValue(f.Name, shown, f.Label(), from, cause)
}

// refusedValue returns as much as may be told of a value that was refused, and of
// the cause. F is the field that it was for, or nil.
func (s *step) refusedValue(f *state.Field, risk secret.Risk, cause error) (shown string, _ error) {
	if f != nil && f.HoldsSecret() {
		return "", cause
	}
	word, shown := s.word(risk)
	if word != prose.HidePasswords(s.Value) { // The parser's error may repeat what was left out.
		return shown, resolve.RedactNear("value", cause)
	}
	return shown, codec.WithoutPasswords(cause, "value", s.Value)
}

// nameAndLabel returns a flag's own name, and a label that adds it to the name that was typed.
func nameAndLabel(fl *flag.Flag) (name, label string) {
	if v, ok := fl.Value.(*flagValue); ok && v.field.Name != fl.Name {
		return v.field.Name, prose.Dashed(fl.Name) + " (" + prose.Dashed(v.field.Name) + ")"
	}
	return fl.Name, prose.Dashed(fl.Name)
}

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
		f := model.FlagNamed(sub.Flags, s.Name)
		if f != nil && !sub.Unlisted() && !f.Unlisted() && !f.Has(tag.NoFlag) {
			owners = append(owners, sub.Name())
		}
	}
	if owners != nil && s.Swallowed.Word != "" {
		return s.swallowedHint()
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

// noFlagHint is for the flag that a field would have without the option noflag. It returns "" for any other.
func (s *step) noFlagHint() string {
	switch f := s.cmd.model.FlaglessNamed(s.Name); {
	case f == nil:
		return ""
	case f.Variable == "":
		return " (it cannot be given on the command line: set the key " + f.Label() + ")"
	default:
		return " (it cannot be given on the command line: set " + f.Variable + ")"
	}
}

// secretFileHint is for a flag such as --password-file. It returns "" for any other.
func (s *step) secretFileHint() string {
	name, namesFile := strings.CutSuffix(s.Name, "file")
	if !namesFile {
		return ""
	}
	name = strings.TrimRight(name, "-_.")
	if f := s.cmd.model.FlaglessNamed(name); f != nil {
		return f.SecretFileHint()
	}
	if fl, _ := s.cmd.lookup(name); fl != nil && s.cmd.fieldBehind(fl) != nil {
		return s.cmd.fieldBehind(fl).SecretFileHint()
	}
	return ""
}

// negationHint is for --no-force or --tls-no-verify, where --force or --tls-verify is a switch with no such flag.
func (s *step) negationHint() string {
	name := prose.WithoutNo(s.Name)
	fl, _ := s.cmd.lookup(name)
	isSwitch := fl != nil && codec.IsBoolFlag(fl.Value)
	if name == s.Name || !isSwitch || !wouldTake(s.cmd.fieldBehind(fl), "false") {
		return ""
	}

	off := prose.Dashed(name) + "=false"
	if f := s.cmd.fieldBehind(fl); f != nil && f.IsNegation("no-"+name) {
		off = "--no-" + name
	}
	return " (to turn " + prose.Dashed(name) + " off, write " + off + ")"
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
	isHidden := f != nil && f.HoldsSecret() || prose.HidePasswords(value) != value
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

// eachField visits the fields of the program, and those of the other structs on its FlagSet.
func eachField(root *command, visit func(*model.Field)) {
	root.model.EachField(visit)
	root.fs.VisitAll(func(fl *flag.Flag) {
		if f := fieldOf(fl.Value); f != nil && f.Instance != root.config {
			visit(f.Field)
		}
	})
}

// secretNames returns the words that the secrets go by, those in elements included.
func secretNames(root *command) (names secret.Names) {
	eachField(root, func(f *model.Field) { f.AddSecretNames(&names) })
	return names
}

// redactorFor returns the Redactor for the words that c reads.
func redactorFor(c *command) secret.Redactor {
	r := secret.Redactor{Command: grammar{c}, Names: c.reporter.SecretNames()}
	eachField(c.root(), func(f *model.Field) {
		if f.HoldsSecret() {
			r.Secrets = f.AppendNames(r.Secrets)
			r.Secrets = f.AppendVariables(r.Secrets)
		}
	})
	return r
}
