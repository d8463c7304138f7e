package flagbind

import (
	"flag"
	"fmt"
	"strconv"
	"strings"

	"github.com/flagbind/flagbind/internal/argv"
	"github.com/flagbind/flagbind/internal/model"
	"github.com/flagbind/flagbind/internal/origin"
	"github.com/flagbind/flagbind/internal/problem"
	"github.com/flagbind/flagbind/internal/prose"
	"github.com/flagbind/flagbind/internal/resolve"
	"github.com/flagbind/flagbind/internal/secret"
	"github.com/flagbind/flagbind/internal/state"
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
		return problem.New(ErrSyntax, s.Name, format, prose.Dashed(s.Name), s.Value)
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
		return resolve.Missing(s.cmd.model.Args[s.Arg])
	}
	choices := prose.WantOneOf(s.cmd.model.ListedCommands())
	return problem.New(ErrMissingCommand, "", "missing command%s", choices)
}

// word returns the word at fault as far as it may be told, and how a message shows
// it. If the risk of its being a secret is as high as given, none of it is told.
func (s *step) word(risk secret.Risk) (word, shown string) {
	redactor := redactorFor(s.cmd)
	if redactor.Risk(s.Before) >= risk {
		return "", "(not shown: it follows a secret flag, and may be the secret or a part of it)"
	}
	word = redactor.Redact(s.Value)
	if s.Kind == argv.UnknownFlag {
		word = redactor.RedactFlag(s.Value, s.HasValue)
	}
	eachField(s.cmd.root(), func(f *model.Field) {
		if c := f.URLCodec(); c != nil { // The word may have been meant for this field.
			word = c.RedactIfURL(word)
		}
	})
	return word, prose.Quote(word)
}

func (s *step) unknownFlag() error {
	word, shown := s.word(secret.Likely)
	switch hint := s.secretFileHint(); {
	case hint != "":
		word = s.Value
		shown = word + hint
	case word != "":
		word = prose.Clip(word, 64)
		shown = word + s.flagHint()
		if strings.HasSuffix(word, "...") && len(s.Value) <= 64 && shown == word {
			shown += " (the rest is not shown, since it may be a secret that lacks its equals sign)"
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
	return s.unknownName("command", s.cmd.model.ListedCommands())
}

// unknownName is for a word that should have been one of names.
func (s *step) unknownName(what string, names []string) error {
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
	if f := s.cmd.fieldBehind(fl); f != nil && f.HoldsSecret() {
		return fmt.Sprintf(format, label, prose.Dashed(name), "...")
	}

	w := argv.Split(s.Value)
	taken := w.Dashes + w.Name
	if other, _ := s.cmd.lookup(w.Name); w.HasValue && other != nil {
		taken += "=" + s.valueToAdvise(s.cmd.fieldBehind(other), w.Value)
	}
	return fmt.Sprintf(format, label, prose.Dashed(name), taken)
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
	if f != nil && f.URLCodec() != nil && word == f.URLCodec().RedactIfURL(s.Value) {
		return f.Quote(s.Value), cause // Its codec has seen to the cause.
	}
	if word != s.Value { // The parser's error may repeat what was left out.
		cause = resolve.RedactNear("value", cause)
	}
	return shown, cause
}

// nameAndLabel returns a flag's own name, and a label that adds it to the name that was typed.
func nameAndLabel(fl *flag.Flag) (name, label string) {
	if v, ok := fl.Value.(*flagValue); ok && v.field.Name != fl.Name {
		return v.field.Name, prose.Dashed(fl.Name) + " (" + prose.Dashed(v.field.Name) + ")"
	}
	return fl.Name, prose.Dashed(fl.Name)
}
