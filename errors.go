package flagbind

import (
	"errors"
	"flag"
	"fmt"
	"strconv"
	"strings"

	"github.com/flagbind/flagbind/internal/argv"
	"github.com/flagbind/flagbind/internal/prose"
)

// The kinds of [Error], for use with [errors.Is].
var (
	ErrDefinition     = errors.New("wrong definition")    // Bind cannot use a field or an option
	ErrSyntax         = errors.New("bad flag syntax")     // a word is malformed, or would be misread
	ErrUnknownFlag    = errors.New("unknown flag")        // no flag has that name
	ErrUnknownCommand = errors.New("unknown command")     // no command or help topic has that name
	ErrMissingValue   = errors.New("missing value")       // the command line ends where a flag's value should be
	ErrMissingCommand = errors.New("missing command")     // a command must be chosen
	ErrExtraArgument  = errors.New("unexpected argument") // no field takes that word
	ErrInvalidValue   = errors.New("invalid value")       // a value does not parse, or is out of bounds
	ErrRequired       = errors.New("required")            // a required flag or argument has no value
	ErrConflict       = errors.New("conflict")            // two settings exclude each other
)

// An Error is one problem with a struct or with the input given for it.
// Where there are several, Bind, Parse and Resolve join them with [errors.Join].
type Error struct {
	Kind   error  // one of this package's Err variables
	Name   string // the flag, argument or command, undecorated; from Bind, the field's path
	Origin Origin // where the value came from, if a value is at fault
	Err    error  // the cause, such as the error of a Set method; may be nil

	message string
}

// Error says what is wrong, where, and what would be right.
func (e *Error) Error() string { return e.message }

// Is reports whether target is the error's Kind.
func (e *Error) Is(target error) bool { return target == e.Kind }

// Unwrap returns the cause.
func (e *Error) Unwrap() error { return e.Err }

func newError(kind error, name, format string, args ...any) *Error {
	return &Error{Kind: kind, Name: name, message: fmt.Sprintf(format, args...)}
}

// invalidValue returns the error for a value that was refused. What starts with a space.
func invalidValue(name, what string, from Origin, cause error) *Error {
	// The cause may be a custom error that repeats all of the input.
	const maxReason = 400
	err := newError(ErrInvalidValue, name, "invalid value%s: %s", what, prose.Clip(cause.Error(), maxReason))
	err.Origin, err.Err = from, cause
	return err
}

// A secretRefusal stands in for an error that may quote a secret. It answers
// errors.Is, but has no Unwrap that would let the text out.
type secretRefusal struct {
	kind  string
	cause error
}

func (r *secretRefusal) Error() string {
	return "want a valid " + r.kind + " (the value is secret, so no more is shown)"
}

func (r *secretRefusal) Is(target error) bool { return errors.Is(r.cause, target) }

// splitErrors undoes errors.Join.
func splitErrors(err error) []error {
	if joined, ok := err.(interface{ Unwrap() []error }); ok {
		return joined.Unwrap()
	}
	return []error{err}
}

// A mistake is a step of a command line that went wrong, waiting to be worded.
type mistake struct {
	argv.Step
	cmd *command
}

// explain words a mistake that the grammar found.
func (m mistake) explain() error {
	switch c := m.cmd; m.Kind {
	case argv.BadSyntax:
		_, shown := m.word(argv.Likely)
		return newError(ErrSyntax, "", "bad flag syntax %s: want -name, --name or --name=value", shown)
	case argv.UnknownFlag:
		word, shown := m.word(argv.Likely)
		if word != "" {
			word = prose.Clip(word, 64)
			shown = word + m.flagHint()
		}
		return newError(ErrUnknownFlag, strings.TrimLeft(word, "-"), "unknown flag %s", shown)
	case argv.MissingValue:
		return m.missingValue()
	case argv.DetachedValue:
		return newError(ErrSyntax, m.Name, "%s does not take %q as its value: write %[1]s=%[2]s", prose.Dashed(m.Name), m.Value)
	case argv.TypographicDash:
		return newError(ErrSyntax, m.Name, "%s starts with a typographic dash: write %s", prose.Quote(m.Value), prose.Dashed(m.Name))
	case argv.UnknownCommand, argv.UnknownTopic:
		return m.unknownCommand()
	case argv.ExtraArgument:
		why := "this command takes none"
		if c.branches {
			why = "a word after -- cannot be a command"
		} else if len(c.args) > 0 {
			why = "nothing comes after " + c.args[len(c.args)-1].label()
		}
		word, shown := m.word(argv.Possible)
		return newError(ErrExtraArgument, word, "unexpected argument %s: %s", shown, why)
	case argv.MissingArgument:
		return c.args[m.Arg].missing()
	default:
		return newError(ErrMissingCommand, "", "missing command%s", prose.WantOneOf(c.listed(false)))
	}
}

// word returns the word at fault as far as it may be told, and how a message shows
// it. If the risk of its being a secret is as high as given, none of it is told.
func (m mistake) word(risk argv.Risk) (word, shown string) {
	veil := argv.Redactor{Command: m.cmd}
	add := func(f *field) {
		if f != nil && f.holdsSecret() {
			veil.Secrets = f.variables(f.names(veil.Secrets))
		}
	}
	root := m.cmd.chain()[0]
	root.eachField(add)
	root.fs.VisitAll(func(fl *flag.Flag) { add(fieldOf(fl.Value)) })
	if veil.Risk(m.Before) >= risk {
		return "", "(not shown: it follows a secret flag, and may be the secret or a part of it)"
	}
	word = veil.Redact(m.Value)
	return word, prose.Quote(word)
}

// flagHint guesses what an unknown flag was meant to be.
func (m mistake) flagHint() string {
	for _, sub := range m.cmd.subs {
		if f := sub.ownField(m.Name); f != nil && !sub.unlisted() && !f.unlisted() {
			return " (it belongs after the command " + sub.names[0] + ")"
		}
	}
	if hint := prose.Suggest(m.Name, append(m.cmd.ListedFlags(), "help"), prose.Dashed); hint != "" || m.Value != "-"+m.Name {
		return hint
	}
	for i, r := range m.Name { // as in -p80
		switch f, ok := m.cmd.Flag(string(r)); {
		case !ok:
			return ""
		case !f.Alone && i > 0:
			return " (-" + string(r) + " takes a value, so it ends the word: put a space or = before its value)"
		case !f.Alone:
			return " (to give -" + string(r) + " a value, put a space or = before the value)"
		}
	}
	return ""
}

func (m mistake) missingValue() error {
	fl, _ := m.cmd.lookup(m.Name)
	var want string
	if f := fieldOf(fl.Value); f != nil && f.choices() == nil {
		want = " (" + f.codec.Name + ")"
	} else if f != nil {
		want = prose.WantOneOf(f.choices())
	} else if a, ok := fl.Value.(*action); ok {
		want = prose.WantOneOf(a.choices)
	}
	name, label := spelling(fl)
	return newError(ErrMissingValue, name, "flag %s needs a value%s", label, want)
}

// unknownCommand is for a word that is no subcommand or, after help, no topic either.
func (m mistake) unknownCommand() error {
	what, names := "command", m.cmd.listed(m.Kind == argv.UnknownTopic)
	if m.Kind == argv.UnknownTopic {
		what = "help topic"
	} else if m.cmd.sub(m.Value) != nil {
		return newError(ErrUnknownCommand, m.Value, "%q is a help topic, not a command: run '%s help %[1]s'", m.Value, m.cmd.invocation())
	}
	hint := prose.Suggest(m.Value, append(names, "help"), strconv.Quote)
	word, shown := m.word(argv.Likely) // a near miss is no part of a secret
	if hint == "" || word == "" {
		hint = prose.WantOneOf(names)
		word, shown = m.word(argv.Possible)
	}
	return newError(ErrUnknownCommand, word, "unknown %s %s%s", what, shown, hint)
}

// shadowed words the warning for a command's name that has become an argument of chosen.
func (m mistake) shadowed(chosen *command) string {
	typed := prose.Dashed(m.Name)
	if f, _ := chosen.Flag(m.Name); !f.Alone && chosen.hasFlag(m.Name) {
		typed += "=..."
	} else if !chosen.hasFlag(m.Name) { // a cluster
		typed = "-" + m.Name
	}
	return fmt.Sprintf("%q is taken as an argument, since %s chose the default command: write '%s %s %s' for that, or '%[6]s %[5]s' for the command",
		m.Value, strings.TrimSuffix(typed, "=..."), chosen.invocation(), typed, m.Value, m.cmd.invocation())
}

func (m mistake) refusedFlag(fl *flag.Flag, cause error) error {
	name, label := spelling(fl)
	return m.refused(fieldOf(fl.Value), name, label, Origin{Kind: OriginFlag, Name: prose.Dashed(name)}, cause)
}

func (m mistake) refusedArg(cause error) error {
	f := m.cmd.args[m.Arg]
	return m.refused(f, f.name, f.label(), Origin{Kind: OriginArg, Name: f.label()}, cause)
}

// refused is for a value that a flag or an argument did not take. It need not be a field.
func (m mistake) refused(f *field, name, label string, from Origin, cause error) error {
	if f != nil && f.holdsSecret() {
		return invalidValue(name, " for "+label, from, cause)
	}
	word, shown := m.word(m.valueRisk())
	if word != m.Value { // the parser's error may repeat what was left out
		cause = &secretRefusal{"value", cause}
	}
	return invalidValue(name, " "+shown+" for "+label, from, cause)
}

// valueRisk is the risk at which a value is not told. That of a flag follows the flag's name.
func (m mistake) valueRisk() argv.Risk {
	if m.Kind == argv.SetArg {
		return argv.Possible
	}
	return argv.Likely
}

// veil keeps a word that an argument has taken out of a later message about its bounds, if need be.
func (m mistake) veil(f *field) {
	if f.bounds != nil && !f.veiled && len(m.Before) > 0 {
		word, _ := m.word(argv.Possible)
		f.veiled = word != m.Value
	}
}

// spelling returns a flag's own name, and a label that adds it to the name that was typed.
func spelling(fl *flag.Flag) (name, label string) {
	name, label = fl.Name, prose.Dashed(fl.Name)
	if v, ok := fl.Value.(*flagValue); ok && v.name != name {
		return v.name, label + " (" + prose.Dashed(v.name) + ")"
	}
	return name, label
}
