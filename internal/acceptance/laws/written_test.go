package laws

import (
	"encoding/json"
	"fmt"
	"os/exec"
	"regexp"
	"slices"
	"strings"

	"github.com/pelletier/go-toml/v2"
	"github.com/santhosh-tekuri/jsonschema/v6"
	"go.yaml.in/yaml/v4"

	"github.com/flagbind/flagbind/configfile"
)

// This file checks what flagbind writes: dumps, samples and schemas.

var formats = []string{"json", "yaml", "toml", "ini", "env"}

// A checker checks scenarios, and counts what it has seen.
type checker struct {
	shell  string // the path of sh, or ""
	counts map[string]int
}

func newChecker() *checker {
	shell, _ := exec.LookPath("sh")
	return &checker{shell: shell, counts: map[string]int{}}
}

func (c *checker) checkDumps(s *scenario, o *outcome) *breach {
	schema := schemaOf(o)
	for _, format := range formats {
		dump, err := configfile.Dump(o.Binding, format)
		isPoor := format == "ini" || format == "env" // It cannot hold every value.
		if err != nil && (isPoor || s.mergesWithDefault()) {
			continue
		}
		c.counts["a dump as "+format]++

		back := s.runAlone(format, dump)
		switch differences := s.differences(back.config, asDumped); {
		case err != nil:
			return breachf("no dump as "+format, "%v", err)
		case strings.Contains(dump, secretMark):
			return breachf("a secret is in a dump", "%s", dump)
		case back.message() != "" && !back.doubtsJoinedPath(dump), differences != "":
			return breachf("a dump does not load back from "+format, "%s\n%s\n%s", dump, back.message(), differences)
		}
		if err := validate(schema, format, dump); err != nil && !s.hasHiddenField() {
			return breachf("the schema refuses a dump", "%s\n%v", dump, err)
		}
		if b := c.checkInShell(s, format, dump); b != nil {
			return b
		}
	}
	return nil
}

// joinedPath matches a list in one text, which starts with a Windows path and has a line break in a later item.
var joinedPath = regexp.MustCompile(`"C:\\\\temp\\\\new.*a(\\n|\n)b`)

// doubtsJoinedPath reports whether the only message is the warning that such a
// list gets: it cannot be told from a path in which \n was meant as text.
func (o *outcome) doubtsJoinedPath(dump string) bool {
	isOnlyMessage := o.err == nil && len(o.warnings) == 1
	return isOnlyMessage && strings.Contains(o.warnings[0], "looks like a Windows path") && joinedPath.MatchString(dump)
}

// mergesWithDefault reports whether a dump may need to take something out of a default, which not every file can.
func (s *scenario) mergesWithDefault() bool {
	return slices.ContainsFunc(s.fields, func(f *field) bool { return f.has("merge") && f.def != nil })
}

// hasHiddenField reports whether a dump may have a setting that the schema keeps quiet about.
func (s *scenario) hasHiddenField() bool {
	return slices.ContainsFunc(s.fields, func(f *field) bool { return f.has("hidden") })
}

// checkInShell has sh read a .env dump, and gives the program the variables that this has set.
func (c *checker) checkInShell(s *scenario, format, dump string) *breach {
	if format != "env" || c.shell == "" || !strings.ContainsAny(dump, "`&>$~\\'") {
		return nil
	}
	sh := exec.Command(c.shell, "-ac", dump+"\nexec env -0")
	sh.Env = []string{"PATH=/usr/bin:/bin", "HOME=/home/me"}
	out, err := sh.CombinedOutput()

	in := input{variables: map[string]string{}}
	for _, pair := range strings.Split(string(out), "\x00") {
		if name, text, _ := strings.Cut(pair, "="); strings.HasPrefix(name, "APP_") || strings.HasPrefix(name, "MY_") {
			in.variables[name] = text
		}
	}
	if s.runsServe {
		in.args = []string{"serve"}
	}
	defer in.install()()
	back := s.run(in)

	// Beside a backquote, no spelling of ${ is text both to Expand and to a shell.
	mayDiffer := s.expand && strings.Contains(dump, "`") && strings.Contains(dump, "$$")
	if differences := s.differences(back.config, asDumped); err != nil || differences != "" && !mayDiffer {
		return breachf("a shell misreads a .env dump", "%s\n%v\n%s", dump, err, differences)
	}
	return nil
}

func (c *checker) checkSamples(s *scenario, o *outcome) *breach {
	// The same program, with nothing to miss and no input.
	idle := *s
	idle.fields = nil
	idle.arguments = nil
	for _, f := range s.fields {
		plain := *f
		plain.gives = nil
		plain.isTied = false // With all of a sample turned on, its partners would clash.
		plain.tags = slices.DeleteFunc(slices.Clone(f.tags), func(tag string) bool { return strings.HasPrefix(tag, "xor") })
		plain.options = slices.DeleteFunc(slices.Clone(f.options), func(option string) bool { return option == "required" })
		idle.fields = append(idle.fields, &plain)
	}
	program := idle.runAlone("json", "{}")
	schema := schemaOf(program)

	// Each scenario tries one format, since a sample has many settings to turn on.
	format := formats[len(s.goType().String())%len(formats)]
	sample, err := configfile.Sample(program.Describe(), format)
	if err != nil { // A .env file needs a variable.
		return nil
	}
	if strings.Contains(sample, passwordMark) {
		return breachf("the password of a URL is in a sample", "%s", sample)
	}
	back := idle.runAlone(format, sample)
	if differences := idle.differences(back.config, exactly); back.message() != "" || differences != "" {
		return breachf("a sample changes something as "+format, "%s\n%s\n%s", sample, back.message(), differences)
	}

	for _, text := range eachSettingOn(sample, format) {
		back := idle.runAlone(format, text)
		if back.err != nil {
			return breachf("a sample does not load from "+format, "%s\n%v", text, back.err)
		}
		if err := validate(schema, format, text); err != nil {
			return breachf("the schema refuses a sample", "%s\n%v", text, err)
		}
	}
	return idle.checkDefaultsRepeat(format, sample)
}

// checkDefaultsRepeat turns all of a sample on. Each setting that has a default should then keep that.
func (s *scenario) checkDefaultsRepeat(format, sample string) *breach {
	text := turnedOn(sample, format)
	back := s.runAlone(format, text)
	withDefaults := *s
	withDefaults.fields = slices.DeleteFunc(slices.Clone(s.fields), func(f *field) bool {
		hasNoIdleText := format == "ini" && f.has("merge") && f.shape.kind == list && !f.shape.isFlat()
		hasFieldsOn := format == "json" && f.shape.innermost() == nil // There, one mark turns on all that is in it.
		return f.def == nil || hasNoIdleText || hasFieldsOn || strings.Contains(exactly.show(goValue(f.def, f.shape)), passwordMark)
	})
	if differences := withDefaults.differences(back.config, asDumped); back.err != nil || differences != "" {
		return breachf("a sample has another default as "+format, "%s\n%v\n%s", text, back.err, differences)
	}
	return nil
}

var (
	commentMark = regexp.MustCompile(`(?m)^( *)#( |$)`)
	underscore  = regexp.MustCompile(`(?m)^( *")_`)
)

// turnedOn takes one mark off each line.
func turnedOn(text, format string) string {
	if format == "json" {
		return underscore.ReplaceAllString(text, "$1")
	}
	return commentMark.ReplaceAllString(text, "$1")
}

// eachSettingOn returns a sample with each setting turned on, and then with the fields in that too.
func eachSettingOn(sample, format string) (texts []string) {
	sep := "\n\n"
	if format == "json" {
		sep = ",\n"
	}
	paragraphs := strings.Split(sample, sep)
	for i := range paragraphs {
		changed := slices.Clone(paragraphs)
		for on := turnedOn(changed[i], format); on != changed[i]; on = turnedOn(on, format) {
			changed[i] = on
			texts = append(texts, strings.Join(changed, sep))
		}
	}
	return texts
}

func schemaOf(o *outcome) *jsonschema.Schema {
	data, err := configfile.Schema(o.Describe())
	must(err)
	doc, err := jsonschema.UnmarshalJSON(strings.NewReader(string(data)))
	must(err)
	compiler := jsonschema.NewCompiler()
	must(compiler.AddResource("urn:schema", doc))
	return compiler.MustCompile("urn:schema")
}

// validate holds a file to a schema, if an editor would.
func validate(schema *jsonschema.Schema, format, text string) error {
	decode := map[string]func([]byte, any) error{"json": json.Unmarshal, "yaml": yaml.Unmarshal, "toml": toml.Unmarshal}[format]
	if decode == nil {
		return nil
	}
	var value any
	if err := decode([]byte(text), &value); err != nil {
		return fmt.Errorf("it is not valid %s: %w", format, err)
	}
	return schema.Validate(value)
}
