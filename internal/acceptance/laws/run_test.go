package laws

import (
	"errors"
	"flag"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/flagbind/flagbind"
	"github.com/flagbind/flagbind/cobrabind"
	"github.com/flagbind/flagbind/configfile"
	"github.com/flagbind/flagbind/internal/progtest"
	"github.com/flagbind/flagbind/pflagbind"
)

// These are set by enterSandbox.
var (
	homeDir   string
	linkedDir string // is a link to a directory elsewhere, if the system has links
)

// enterSandbox makes a working directory that has the files which the sample paths name.
func enterSandbox(t *testing.T) {
	top := progtest.TempDir(t)
	for _, dir := range []string{"", "work/", "work/conf/", "work/real/", "work/real/conf/", "home/"} {
		for _, name := range []string{"run.sh", "c.pem", "src/a"} {
			progtest.WriteFile(t, top, dir+name, "")
		}
	}
	progtest.Chdir(t, filepath.Join(top, "work"))

	homeDir = filepath.Join(top, "home")
	t.Setenv("HOME", homeDir)
	t.Setenv("USERPROFILE", homeDir)
	linkedDir = "link/"
	if _ = os.Symlink("real/conf", "link"); !isDir("link") {
		linkedDir = "real/conf/"
	}
}

func isDir(path string) bool {
	info, err := os.Stat(path)
	return err == nil && info.IsDir()
}

// install puts the input into the process and its directory, and returns what takes it out again.
func (in input) install() (remove func()) {
	before := os.Environ()
	for name, text := range in.variables {
		must(os.Setenv(name, text))
	}
	for path, text := range in.files {
		must(os.WriteFile(path, []byte(text), 0o644))
	}
	return func() {
		setEnviron(before)
		for path := range in.files {
			must(os.Remove(path))
		}
	}
}

// setEnviron replaces all variables. Unsetenv would leave a gap in the runtime's
// list for each, and os.Environ would get slower with every round.
func setEnviron(variables []string) {
	os.Clearenv()
	for _, variable := range variables {
		// Windows has names that start with "=", which no program can set.
		if name, text, _ := strings.Cut(variable, "="); name != "" {
			must(os.Setenv(name, text))
		}
	}
}

func must(err error) {
	if err != nil {
		panic(err)
	}
}

// An outcome is what came of one run.
type outcome struct {
	*flagbind.Binding
	config   reflect.Value
	client   *client // which the program has put into the config after Bind
	err      error
	warnings []string
	output   *strings.Builder
}

// message returns all that the user has been told.
func (o *outcome) message() string {
	if o.err == nil {
		return strings.Join(o.warnings, "\n")
	}
	return strings.Join(append(o.warnings, o.err.Error()), "\n")
}

// run runs the program, whose files and variables have been installed.
func (s *scenario) run(in input) *outcome {
	o := &outcome{config: reflect.New(s.goType()).Elem(), client: &client{"own", func() {}}, output: new(strings.Builder)}
	for _, f := range s.fields {
		if f.prefilled {
			f.in(o.config).Set(goValue(f.def, f.shape))
		}
	}
	o.config.FieldByName("Client").Set(reflect.ValueOf(&client{"first", func() {}}))

	parse, err := s.bind(o, in)
	if err != nil {
		o.err = fmt.Errorf("in Bind: %w", err)
		return o
	}
	o.config.FieldByName("Client").Set(reflect.ValueOf(o.client))
	o.err = parse(in.args)
	for _, line := range strings.Split(o.output.String(), "\n") {
		if _, warning, ok := strings.Cut(line, ": warning: "); ok {
			o.warnings = append(o.warnings, warning)
		}
	}
	return o
}

func (s *scenario) options(in input, output io.Writer) []flagbind.Option {
	files := configfile.Files{Layers: in.layers, Flag: s.flagName(&field{}, "config"), Expand: s.expand}
	files.WarnUnknown = s.lenient
	opts := []flagbind.Option{flagbind.EnvPrefix("APP"), flagbind.Output(output, output), configfile.Read(files)}
	opts = append(opts, flagbind.Parser(parsePoint), flagbind.Vars(map[string]string{"thing": "THING"}))
	if s.prefixed {
		opts = append(opts, flagbind.Prefix("my"))
	}
	if s.dotted {
		opts = append(opts, flagbind.Separators(".", "-"))
	}
	if s.strict {
		opts = append(opts, flagbind.Strict())
	}
	if s.editsHelp {
		opts = append(opts, flagbind.CustomHelp(func(_ *flagbind.CommandInfo, page string) string { return page }))
	}
	if s.parser == "GNU" {
		opts = append(opts, flagbind.GNU())
	}
	return opts
}

// bind gives the outcome its Binding, and returns what parses a command line and resolves.
func (s *scenario) bind(o *outcome, in input) (parse func(args []string) error, err error) {
	config := o.config.Addr().Interface()
	opts := s.options(in, o.output)
	switch s.parser {
	case "cobra":
		return s.bindCobra(o, opts)
	case "pflag":
		fs := pflag.NewFlagSet("app", pflag.ContinueOnError)
		fs.SetOutput(io.Discard)
		o.Binding, err = pflagbind.Bind(fs, config, opts...)
		return func(args []string) error { return o.resolveUnless(fs.Parse(args)) }, err
	}

	fs := flag.NewFlagSet("app", flag.ContinueOnError)
	o.Binding, err = flagbind.Bind(fs, config, opts...)
	if s.parser == "fs.Parse" {
		return func(args []string) error { return o.resolveUnless(fs.Parse(args)) }, err
	}
	return o.Parse, err
}

func (o *outcome) resolveUnless(err error) error {
	if err != nil {
		return err
	}
	return o.Resolve()
}

func (s *scenario) bindCobra(o *outcome, opts []flagbind.Option) (parse func(args []string) error, err error) {
	run := func(*cobra.Command, []string) {}
	root := &cobra.Command{Use: "app", Run: run, SilenceErrors: true, SilenceUsage: true}
	structs := map[*cobra.Command]any{root: o.config.Addr().Interface()}
	if s.runsServe {
		serve := &cobra.Command{Use: "serve", Run: run}
		root.AddCommand(serve)
		structs[serve] = o.config.FieldByName("Serve").Addr().Interface()
	}
	err = cobrabind.Bind(root, structs, opts...)
	o.Binding = cobrabind.Binding(root)

	return func(args []string) error {
		root.SetArgs(append([]string{}, args...))
		return root.Execute()
	}, err
}

// runAlone runs the program with only one file.
func (s *scenario) runAlone(format, text string) *outcome {
	path := "alone." + format
	in := input{files: map[string]string{path: text}, layers: []string{path}}
	if s.runsServe {
		in.args = []string{"serve"}
	}
	defer in.install()()
	return s.run(in)
}

// told returns all that a program could show of an error.
func told(err error) (all string) {
	for queue := []error{err}; len(queue) > 0; queue = queue[1:] {
		all += fmt.Sprintln(queue[0])
		if e, ok := queue[0].(*flagbind.Error); ok {
			all += fmt.Sprintln(e.Name, e.Origin)
		}
		if joined, ok := queue[0].(interface{ Unwrap() []error }); ok {
			queue = append(queue, joined.Unwrap()...)
		} else if cause := errors.Unwrap(queue[0]); cause != nil {
			queue = append(queue, cause)
		}
	}
	return all
}
