package laws

import (
	"errors"
	"flag"
	"fmt"
	"math/rand"
	"os"
	"reflect"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/flagbind/flagbind"
)

var (
	rounds = flag.Int("rounds", 1000, "how many scenarios to try")
	first  = flag.Int("first", 0, "the round of TestLaws to start at")
	seed   = flag.Int64("seed", 1, "which scenarios to try")
)

func TestLaws(t *testing.T) {
	enterSandbox(t)
	c := newChecker()
	seen := map[string]bool{}
	for round := *first; round < *rounds && len(seen) < 40; round++ {
		r := rand.New(rand.NewSource(*seed<<32 + int64(round)))
		s := randomScenario(r)
		if round%2 == 1 {
			s = scenarioWith(r, slips[round/2%len(slips)])
		}
		if b := c.check(s); b != nil && !seen[b.law] {
			seen[b.law] = true
			t.Errorf("round %d: %s", round, c.shrink(s, b))
		}
	}

	for _, format := range formats {
		if c.counts["a dump as "+format] < (*rounds-*first)/20 {
			t.Errorf("only %d dumps as %s: the generator no longer tests much", c.counts["a dump as "+format], format)
		}
	}
}

// A breach is a law that a scenario has broken.
type breach struct {
	law    string // and in what way
	detail string
	report string // the program and its input
}

func (b *breach) String() string { return b.law + "\n" + b.report + "\n" + b.detail }

func breachf(law, format string, args ...any) *breach {
	return &breach{law: law, detail: fmt.Sprintf(format, args...)}
}

// shrink returns the breach of the smallest scenario that breaks the same law.
func (c *checker) shrink(s *scenario, b *breach) *breach {
	for _, smaller := range s.smaller() {
		if again := c.check(smaller); again != nil && again.law == b.law {
			return c.shrink(smaller, again)
		}
	}
	return b
}

// check returns the first breach in a scenario, or nil.
func (c *checker) check(s *scenario) *breach {
	entries := s.entries()
	if s.isAmbiguous(entries) {
		return nil
	}
	var b *breach
	if at := slices.IndexFunc(entries, func(e *entry) bool { return e.slip != nil }); at < 0 {
		b = c.checkCorrectInput(s, s.inputOf(entries))
	} else if entries[at].slip.make(s, entries[at]) {
		b = c.checkSlip(s, entries, entries[at])
	}

	if b != nil {
		b.report = s.String() + "\n" + s.inputOf(entries).String()
	}
	return b
}

func (s *scenario) String() string {
	typ := strings.NewReplacer(`\"`, `"`, `\\`, `\`, "; ", "\n\t", "laws.", "").Replace(s.goType().String())
	for _, f := range s.fields {
		if f.prefilled {
			typ += fmt.Sprintf("\n%s is pre-filled with %s", goName(f.name), exactly.show(goValue(f.def, f.shape)))
		}
	}
	return fmt.Sprintf("%s\nunder %s, with Expand: %t", typ, s.parser, s.expand)
}

// isAmbiguous reports whether the user's intent cannot be told: a variable is for no part, or two
// are for one. A smaller scenario may also have lost what a required flag or a reference needs.
func (s *scenario) isAmbiguous(entries []*entry) bool {
	for _, e := range entries {
		if e.part != nil && s.partsNamedBy(e) == 0 || e.quotes != nil && !strings.Contains(e.values[0], "${") {
			return true
		}
		if e.part != nil && e.slip != nil && s.partsNamedBy(e) > 1 {
			return true
		}
	}
	isMissing := func(f *field) bool { return f.has("required") && len(f.gives) == 0 }
	return slices.ContainsFunc(s.fields, isMissing)
}

func (s *scenario) partsNamedBy(e *entry) int {
	wholes := *e.field
	wholes.gives = slices.DeleteFunc(slices.Clone(wholes.gives), func(g *give) bool { return g.part != nil })
	v, _ := s.intendedValue(&wholes)
	return partsNamed("_"+variableOf(strings.Join(e.part, "_")), v, e.field.shape)
}

func (s *scenario) setsTwoPartsAtOnce() bool {
	return slices.ContainsFunc(s.entries(), func(e *entry) bool { return e.part != nil && s.partsNamedBy(e) > 1 })
}

// differences returns how a config differs from what was intended, or "".
func (s *scenario) differences(config reflect.Value, w view) (text string) {
	if got := s.argumentsIn(config); w == exactly && !slices.Equal(got, s.arguments) {
		return fmt.Sprintf("the arguments are %q\n", got)
	}
	for _, f := range s.fields {
		v, _ := s.intendedValue(f)
		got := f.in(config)
		if isNil := !got.IsValid(); w == exactly && isNil != s.isLeftNil(f) {
			return fmt.Sprintf("the section of %s is nil: %t\n", f.name, isNil)
		}
		if !got.IsValid() {
			got = goValue(placed(f.def, f.shape, ""), f.shape)
		}
		if w == asDumped && !f.isDumped() {
			continue
		}
		if got, want := w.show(got), w.show(goValue(v, f.shape)); got != want {
			text += fmt.Sprintf("%s is %s\nbut should be %s\n", f.name, got, want)
		}
	}
	return text
}

func (s *scenario) argumentsIn(config reflect.Value) []string {
	if s.arguments == nil {
		return nil
	}
	if s.runsServe {
		config = config.FieldByName("Serve")
	}
	return config.FieldByName("Words").Interface().([]string)
}

// isLeftNil reports whether f is in a nil section in which nothing is set.
func (s *scenario) isLeftNil(f *field) bool {
	return f.section == "tls" && !slices.ContainsFunc(s.fields, func(other *field) bool {
		return other.section == "tls" && other.inServe == f.inServe && len(other.gives) > 0
	})
}

func (f *field) isDumped() bool { return !f.isSecret() && !f.has("nofile") && f.name != "dsn" }

func (c *checker) checkCorrectInput(s *scenario, in input) *breach {
	o, b := c.checkRun(s, in)
	if b != nil || s.setsTwoPartsAtOnce() {
		return b
	}
	if b := c.checkDumps(s, o); b != nil {
		return b
	}
	return c.checkSamples(s, o)
}

// checkRun checks all that needs the input to be there.
func (c *checker) checkRun(s *scenario, in input) (*outcome, *breach) {
	defer in.install()()
	o := s.run(in)
	switch differences := s.differences(o.config, exactly); {
	case o.err != nil:
		return o, breachf("correct input is refused", "%v", o.err)
	case s.setsTwoPartsAtOnce() && o.warnings == nil:
		return o, breachf("a variable sets two parts in silence", "%s", differences)
	case s.setsTwoPartsAtOnce():
		return o, nil
	case differences != "":
		return o, breachf("one value, any way, and in order", "%s", differences)
	case o.warnings != nil:
		return o, breachf("correct input gets a message", "%s", o.message())
	case o.config.FieldByName("Client").Interface() != o.client:
		return o, breachf("a field that is not bound is written", "")
	}
	if b := checkSecrets(o); b != nil {
		return o, b
	}
	if b := checkReloads(s, o, in); b != nil {
		return o, b
	}
	return o, checkEmptyLayer(s, in)
}

func checkSecrets(o *outcome) *breach {
	shown := map[string]string{"a message": o.output.String() + told(o.err)}
	if o.Binding != nil {
		shown["help"] = o.Usage()
		shown["Settings"] = fmt.Sprint(o.Settings())
	}
	for _, where := range []string{"a message", "help", "Settings"} {
		if strings.Contains(shown[where], secretMark) {
			return breachf("a secret is in "+where, "%s", shown[where])
		}
		if strings.Contains(shown[where], passwordMark) {
			return breachf("the password of a URL is in "+where, "%s", shown[where])
		}
	}
	return nil
}

// checkReloads has a reload fail on a file that is broken, and then succeed.
func checkReloads(s *scenario, o *outcome, in input) *breach {
	if in.layers == nil {
		return nil
	}
	path := in.layers[0]
	must(os.WriteFile(path, []byte("\xff\xfe\x00\x00"), 0o644))
	if err := o.Resolve(); err == nil || s.differences(o.config, exactly) != "" {
		return breachf("a reload that fails changes something", "%v\n%s", err, s.differences(o.config, exactly))
	}

	must(os.WriteFile(path, []byte(in.files[path]), 0o644))
	if err := o.Resolve(); err != nil || s.differences(o.config, exactly) != "" {
		return breachf("a reload gives another value", "%v\n%s", err, s.differences(o.config, exactly))
	}
	if strings.Contains(o.output.String(), "warning") {
		return breachf("correct input gets a message beside a broken file", "%s", o.output)
	}
	return nil
}

// checkEmptyLayer puts an empty list or map over a merged one, from a user who means to drop that.
func checkEmptyLayer(s *scenario, in input) *breach {
	at := slices.IndexFunc(s.fields, func(f *field) bool {
		onlyInFiles := len(f.gives) > 0 && f.gives[len(f.gives)-1].source < environment
		return f.has("merge") && onlyInFiles && f.section == "" && !f.inServe
	})
	if at < 0 || s.repeatsTop {
		return nil
	}
	f := s.fields[at]
	runWith := func(literal string) *outcome {
		top := input{files: map[string]string{"top.yaml": f.name + ": " + literal}}
		defer top.install()()
		return s.run(input{args: in.args, layers: append(slices.Clip(in.layers), "top.yaml")})
	}

	o := runWith(map[kind]string{list: "[]", dict: "{}"}[f.shape.kind])
	if !strings.Contains(o.message(), `""`) {
		return breachf("an empty list over a merged one does nothing, in silence", "%s", o.message())
	}
	o = runWith(`""`)
	if s.strict && f.has("required") { // Nothing may empty it.
		if !errors.Is(o.err, flagbind.ErrRequired) {
			return breachf("Strict takes an empty text for a required list", "%s", o.message())
		}
		return nil
	}
	if o.err != nil || f.in(o.config).Len() > 0 {
		return breachf("advice does not work: an empty text", "%s", o.message())
	}
	return nil
}

func (c *checker) checkSlip(s *scenario, entries []*entry, e *entry) *breach {
	if s.setsTwoPartsAtOnce() {
		return nil
	}
	o, differences := s.runOnce(entries)
	message := o.message()
	if b := checkSecrets(o); b != nil {
		b.law += " after " + e.slip.name
		return b
	}

	switch blamed := s.blamesAnother(o, entries, e); {
	case e.slip.stillWorks && (o.err != nil || differences != ""):
		return breachf("another value by "+e.slip.name, "%s\n%s", message, differences)
	case message == "" && differences != "":
		return breachf("silence after "+e.slip.name, "%s", differences)
	case blamed != "":
		return breachf("correct input gets a message after "+e.slip.name, "%s", blamed)
	case !strings.Contains(message, e.slip.shows):
		return breachf("the wrong message after "+e.slip.name, "%s", message)
	case o.isToldTwice(e):
		return breachf("several messages after "+e.slip.name, "%s", message)
	case message == "" || e.slip.advice == nil:
		return nil
	}

	advice := e.slip.advice.FindStringSubmatch(message)
	if advice == nil && e.slip.needsAdvice {
		return breachf("no advice after "+e.slip.name, "%s", message)
	}
	if advice == nil {
		return nil
	}
	e.slip.follow(e, advice[1])
	if o, differences := s.runOnce(entries); o.message() != "" || differences != "" {
		return breachf("advice does not work after "+e.slip.name, "was told: %s\nand now: %s\n%s", message, o.message(), differences)
	}
	return nil
}

// isToldTwice reports whether one slip has led to several messages. A variable that nothing reads only
// gets a warning, since it may be another program's. So what then is missing still needs its error,
// and a variable for a part of it its own warning.
func (o *outcome) isToldTwice(e *entry) bool {
	lines := strings.Split(o.message(), "\n")
	if e.format == "env" && len(o.warnings) > 0 && strings.Contains(o.warnings[0], "no setting reads") {
		lines = slices.DeleteFunc(lines, func(line string) bool {
			isForOtherPart := strings.Contains(line, "can set a part only") && !strings.Contains(line, e.variable+":")
			return strings.HasPrefix(line, "missing required") || isForOtherPart
		})
	}
	if e.format == "ini" { // A list has its key, and so the typo, on a line for each item.
		lines = slices.CompactFunc(lines, func(a, b string) bool {
			return a != b && lineNumber.ReplaceAllString(a, "") == lineNumber.ReplaceAllString(b, "")
		})
	}
	return len(lines) > 1
}

var lineNumber = regexp.MustCompile(`\.ini:\d+`)

func (s *scenario) runOnce(entries []*entry) (o *outcome, differences string) {
	in := s.inputOf(entries)
	defer in.install()()
	o = s.run(in)
	return o, s.differences(o.config, exactly)
}

// blamesAnother returns a warning that calls a variable stray, though the slip is in another entry.
func (s *scenario) blamesAnother(o *outcome, entries []*entry, slipped *entry) string {
	for _, e := range entries {
		// With a typo in the variable for the whole, there is indeed no such part, and the whole may be missing.
		lacksWhole := e.field == slipped.field && (o.err == nil || errors.Is(o.err, flagbind.ErrRequired))
		if e == slipped || e.variable == "" || lacksWhole {
			continue
		}
		for _, warning := range o.warnings {
			if strings.Contains(warning, "no setting reads the variable "+e.variable+":") {
				return warning
			}
		}
	}
	return ""
}
