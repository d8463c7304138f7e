package laws

import (
	"math/rand"
	"regexp"
	"slices"
	"strings"
)

// A slip is an ordinary mistake in one entry.
type slip struct {
	name string
	text string // if not "", the slip is in this text
	// make makes the mistake, and reports whether it could.
	make func(s *scenario, e *entry) bool
	// advice finds what the message says to do, and follow does that.
	advice *regexp.Regexp
	follow func(e *entry, advice string)

	shows       string // what the message must have in it
	needsAdvice bool   // a message without it is no help
	stillWorks  bool   // the value is to be the intended one all the same
}

var (
	didYouMean = regexp.MustCompile(`did you mean "?([^"?]+)"?\?`)
	writeThis  = regexp.MustCompile(`write (-[^\s)]+)`)
	useThis    = regexp.MustCompile(`is deprecated: use "?([^"\s]+)`)
)

var slips = []*slip{
	{name: "a typo in a name", make: mistypeName, advice: didYouMean, follow: rename},
	{name: "an old name", make: useOldName, advice: useThis, follow: renameInFull, needsAdvice: true, stillWorks: true},
	{name: "a wrong value", make: giveWrongValue},
	{name: "--no- before a flag that has none", make: negate, advice: regexp.MustCompile(`(?:write|did you mean) (-[^\s)?]+)`), follow: retype},
	{name: "a flag and its value in one word", make: joinWithSpace, advice: writeThis, follow: retype, needsAdvice: true},
	{name: "an optional value glued to its flag", make: glue, advice: writeThis, follow: retype, needsAdvice: true},
	{name: "a wrong letter before a shorthand", make: addWrongLetter},
	{name: "a shadowed flag after the command", make: moveAfterCommand, advice: regexp.MustCompile(`(before) the command`),
		follow: func(e *entry, _ string) { e.afterServe = false }, needsAdvice: true},
	{name: "quotes around only the value of a pair", text: "x=a,y=b", make: quoteValue},
	{name: "a Windows path in double quotes", text: `C:\temp\new`, make: leaveBackslashes, advice: regexp.MustCompile(`(single quotes)`),
		follow: func(e *entry, _ string) { e.values[0] = strings.ReplaceAll(e.values[0], `"`, "'") }},
	{name: "backquotes", make: backquote},
	{name: "a syntax error", make: breakSyntax},
	{name: "a file that is not there", make: nameMissingFile},
	{name: "a file's name for a secret", make: nameSecretFile, advice: regexp.MustCompile(`set (\w+_FILE)\)`), follow: useSecretFile, needsAdvice: true},
	{name: "an unknown key after a secret", make: addUnknownKey, shows: `unknown key "colour"`},
	{name: "a flag with no value", make: forgetValue, shows: "=--config"},
	{name: "a flag without its section", make: forgetSection, advice: didYouMean, follow: rename, needsAdvice: true},
	{name: "a variable for a part with no merge", make: namePart, shows: "option merge"},
}

// scenarioWith returns a scenario in which one entry has the slip.
func scenarioWith(r *rand.Rand, slip *slip) *scenario {
	for {
		s := randomScenario(r)
		s.lenient = false // Some slips would get a warning in place of their error.
		entries := s.entries()
		for _, at := range r.Perm(len(entries)) {
			f, g := entries[at].field, entries[at].give
			g.slip = slip
			if slip.text != "" && f.shape.innermost() == textLeaf && g.quotes == nil {
				g.value = withText(g.value, slip.text)
			}
			if slip.make(s, s.entryOf(f, g, f.name)) {
				return s
			}
			g.slip = nil
		}
	}
}

// withText returns v with the given text in place of each of its own.
func withText(v *value, word string) *value {
	if v.sample != nil {
		return &value{sample: text(word, word)}
	}
	changed := &value{keys: v.keys}
	for _, item := range v.items {
		changed.items = append(changed.items, withText(item, word))
	}
	return changed
}

// hasOurMessages reports whether an entry's mistakes are for flagbind to word, and not for another parser.
func (s *scenario) hasOurMessages(e *entry) bool {
	return e.format != "args" || s.parser == "Parse" || s.parser == "GNU"
}

func swapLast(name string) string {
	n := len(name)
	return name[:n-2] + name[n-1:] + name[n-2:n-1]
}

func mistypeName(s *scenario, e *entry) bool {
	switch {
	case e.format == "args":
		name, value, _ := strings.Cut(e.words[0], "=")
		e.words[0] = swapLast(name) + "=" + value
	case e.format == "env" && e.part == nil:
		e.variable = swapLast(e.variable)
	case e.format == "env":
		e.variable += "X"
	default:
		e.key[len(e.key)-1] = swapLast(e.key[len(e.key)-1])
	}
	mayBeAnothers := e.format == "env" && e.field.env != "" // It lacks the prefix.
	return s.hasOurMessages(e) && !mayBeAnothers && !s.isQuoted(e) && !e.field.has("hidden")
}

// isQuoted reports whether a file refers to the variable of an entry.
func (s *scenario) isQuoted(e *entry) bool {
	return slices.ContainsFunc(s.fields, func(f *field) bool { return len(f.gives) > 0 && f.gives[0].quotes == e.give })
}

func rename(e *entry, name string) {
	switch e.format {
	case "args":
		for i, word := range e.words {
			_, value, _ := strings.Cut(word, "=")
			e.words[i] = name + "=" + value
		}
	case "env":
		e.variable = name
	default:
		e.key[len(e.key)-1] = name
	}
}

// renameInFull is rename for advice that gives a key with its sections.
func renameInFull(e *entry, name string) {
	if e.key == nil {
		rename(e, name)
	} else {
		e.key = strings.Split(name, ".")
	}
}

func useOldName(s *scenario, e *entry) bool {
	if e.field.was == "" || s.isQuoted(e) {
		return false
	}
	*e = *s.entryOf(e.field, e.give, e.field.was)
	return true
}

func giveWrongValue(s *scenario, e *entry) bool {
	l := e.field.shape.leaf
	if l == nil || slices.Contains([]*leaf{textLeaf, secretLeaf, pathLeaf}, l) {
		return false
	}
	wrong := "pg://u:" + passwordMark + "@h:port/"
	switch {
	case e.format == "args":
		e.words[0] = strings.Split(e.words[0], "=")[0] + "=" + wrong
	case e.source == environment:
		e.values[0] = wrong
	default:
		e.values[0] = jsonString(wrong)
	}
	_, isBytes := l.samples[0].value.([]byte)
	return s.hasOurMessages(e) && !isBytes
}

func retype(e *entry, word string) { e.words[0] = word }

func negate(s *scenario, e *entry) bool {
	f := e.field
	if e.format != "args" || f.shape.leaf != boolLeaf || f.has("negatable") || e.value.value != false {
		return false
	}
	e.words[0] = "--no-" + s.flagName(f, f.name)
	return s.hasOurMessages(e)
}

func joinWithSpace(s *scenario, e *entry) bool {
	f := e.field
	if e.format != "args" || f.shape.leaf != intLeaf || f.bare != nil || f.has("count") || f.has("hidden") {
		return false
	}
	name, value, _ := strings.Cut(e.words[0], "=")
	if f.short != "" && e.style%2 == 0 {
		name = "-" + f.short
	}
	e.words[0] = name + " " + value
	return s.hasOurMessages(e) && value != "-5"
}

func glue(s *scenario, e *entry) bool {
	if e.format != "args" || e.field.bare == nil || e.field.short == "" {
		return false
	}
	e.words[0] = "-" + e.field.short + e.value.texts[0]
	return s.hasOurMessages(e)
}

func addWrongLetter(s *scenario, e *entry) bool {
	if e.format != "args" || e.field.short == "" || e.value.sample == nil || e.field.shape.leaf == urlLeaf {
		return false
	}
	e.words[0] = "-V" + e.field.short + e.value.texts[0]
	return s.hasOurMessages(e)
}

func moveAfterCommand(s *scenario, e *entry) bool {
	e.afterServe = true
	return e.format == "args" && e.field.shadowed && len(e.field.gives) == 1 && e.field.shape.leaf == textLeaf
}

func quoteValue(s *scenario, e *entry) bool {
	f := e.field
	if e.format != "args" || f.shape.kind != dict || f.has("whole") || f.sep != "," {
		return false
	}
	before := e.words[0]
	e.words[0] = regexp.MustCompile(`"([\w.-]+)=x=a,y=b"`).ReplaceAllString(before, `$1="x=a,y=b"`)
	return e.words[0] != before && s.hasOurMessages(e)
}

func leaveBackslashes(_ *scenario, e *entry) bool {
	if e.source >= environment || e.format == "json" || e.value.sample == nil || e.value.texts[0] != `C:\temp\new` {
		return false
	}
	e.values[0] = `"C:\temp\new"`
	return true
}

func backquote(_ *scenario, e *entry) bool {
	if e.format != "ini" || e.field.shape.leaf != textLeaf || e.quotes != nil {
		return false
	}
	e.values[0] = "`" + e.value.texts[0] + "`"
	return !strings.ContainsAny(e.values[0], "\n\u2028#$")
}

func breakSyntax(_ *scenario, e *entry) bool {
	if e.source >= environment {
		return false
	}
	e.values[0] = `"` + strings.Trim(e.values[0], `"`)
	return e.format != "env" && !strings.Contains(e.values[0][1:], `"`)
}

// nameMissingFile gives a file that does not exist in place of a flag, which it may have been meant to set.
func nameMissingFile(s *scenario, e *entry) bool {
	e.words = []string{"--" + s.flagName(&field{}, "config") + "=none.yaml"}
	return e.format == "args"
}

func nameSecretFile(s *scenario, e *entry) bool {
	switch {
	case e.field.shape.leaf != secretLeaf || e.format == "env" || e.source != e.field.gives[len(e.field.gives)-1].source:
		return false
	case e.format == "args":
		e.words = []string{"--" + s.flagName(e.field, e.field.name) + "-file", "secret.txt"}
	default:
		e.key[len(e.key)-1] += "_file"
		e.values = []string{`"secret.txt"`}
	}
	return s.hasOurMessages(e) && len(e.field.gives) == 1
}

func useSecretFile(e *entry, variable string) {
	*e = entry{give: &give{source: environment}, field: e.field, format: "env", variable: variable,
		values: []string{"secret.txt"}, secretFile: e.value.texts[0]}
}

func addUnknownKey(_ *scenario, e *entry) bool {
	if e.field.shape.leaf != secretLeaf || e.key == nil {
		return false
	}
	indent := strings.Repeat("  ", len(e.key)-1)
	e.values[0] += map[string]string{
		"json": `, "colour": 1`, "yaml": "\n" + indent + "colour: 1", "toml": "\ncolour = 1", "ini": "\ncolour = 1",
	}[e.format]
	return true
}

func forgetValue(s *scenario, e *entry) bool {
	if e.format != "args" || e.field.shape.leaf != textLeaf || s.prefixed {
		return false
	}
	e.words = []string{"--" + s.flagName(e.field, e.field.name), "--config="}
	return s.hasOurMessages(e)
}

func forgetSection(s *scenario, e *entry) bool {
	if e.format != "args" || e.field.section == "" || e.field.has("hidden") || e.field.isTied || e.field.isSecret() {
		return false
	}
	rename(e, "--"+e.field.name)
	return s.hasOurMessages(e)
}

func namePart(_ *scenario, e *entry) bool {
	f := e.field
	e.variable += "_0_PASS_FILE"
	return e.format == "env" && f.shape.kind == list && !f.has("merge") && !f.has("required") && f.env == ""
}
