package flagbind_test

import (
	"flag"
	"strings"
	"testing"

	"github.com/flagbind/flagbind"
	. "github.com/flagbind/flagbind/internal/progtest/bindtest"
)

type vcConfig struct {
	Dir    string `short:"C"`
	Mode   string `enum:"soft,hard"`
	Remote *struct {
		Add *struct {
			Host string `short:"h"`
		} `cmd:""`
		Rename *struct {
			Old string `arg:""`
			New string `arg:""`
		} `cmd:""`
	} `cmd:""`
}

// streams parses a line, and returns what that has printed to each stream.
func streams(t *testing.T, config any, line string, opts ...flagbind.Option) (stdout, stderr string, err error) {
	var out, errOut strings.Builder
	err = Bind(t, config, append(opts, flagbind.Output(&out, &errOut))...).ParseLine(line)
	return out.String(), errOut.String(), err
}

func pageOf(t *testing.T, command string) string {
	page, _, _ := streams(t, &vcConfig{}, "help "+command)
	return page
}

func TestTheCommandsAfterHelpCount(t *testing.T) {
	for line, command := range map[string]string{
		"--help remote add":       "remote add",
		"-h -C remote":            "",
		"remote --help -C x add":  "remote add",
		"--help remote nonsense":  "remote",
		"--help -- remote":        "",
		"--help remote add -h me": "remote add",
	} {
		for _, opts := range [][]flagbind.Option{nil, {flagbind.GNU()}} {
			stdout, stderr, err := streams(t, &vcConfig{}, line, opts...)
			Equal(t, err, flag.ErrHelp)
			Equal(t, stdout+stderr, pageOf(t, command))
		}
	}
}

func TestHelpComesBeforeAnErrorThatNeedsIt(t *testing.T) {
	const badMode = `tool: invalid value "hrad" for --mode: want soft or hard (did you mean "hard"?)`
	for _, test := range []struct {
		line, command, message string
		kind                   error
	}{
		{"", "", "tool: missing command: want remote", flagbind.ErrMissingCommand},
		{"-C x remote", "remote", "tool remote: missing command: want add or rename", flagbind.ErrMissingCommand},
		{"--mode hrad --help", "", badMode, flagbind.ErrInvalidValue},
		{"--mode hrad remote rename -h", "remote rename", badMode, flagbind.ErrInvalidValue},
		{"--mode hrad help remote", "remote", badMode, flagbind.ErrInvalidValue},
		{"--what x --help", "", "tool: unknown flag --what", flagbind.ErrUnknownFlag},
		{"remote drop -h", "remote", `tool remote: unknown command "drop": want add or rename`, flagbind.ErrUnknownCommand},
	} {
		stdout, stderr, err := streams(t, &vcConfig{}, test.line)
		WantError(t, err, test.kind)
		Equal(t, stdout, "")
		Equal(t, stderr, pageOf(t, test.command)+"\n"+test.message+"\n")
	}
}

func TestNoHelpComesForAWordThatOnlyLooksLikeIt(t *testing.T) {
	for _, line := range []string{"--mode hrad -C --help", "--mode hrad -- --help", "--mode hrad remote add -h me"} {
		_, stderr, _ := streams(t, &vcConfig{}, line)
		Equal(t, strings.Count(stderr, "\n"), 2)
		Contains(t, stderr, "Run 'tool --help' for usage.")
	}
}

func TestAnOwnUsageIsNotCalledForAnError(t *testing.T) {
	for _, line := range []string{"", "remote", "--mode hrad --help"} {
		f := Bind(t, &vcConfig{})
		f.FlagSet.Usage = func() { t.Error("Usage was called") }
		_ = f.ParseLine(line)
		Equal(t, strings.Count(f.Out.String(), "\n"), 2)
		Contains(t, f.Out.String(), "--help' for usage.")
	}
}

func TestAnOwnUsageOfTheCommandLineIsKnown(t *testing.T) {
	defer func(fs *flag.FlagSet, usage func()) { flag.CommandLine, flag.Usage = fs, usage }(flag.CommandLine, flag.Usage)
	var out strings.Builder
	flag.CommandLine = flag.NewFlagSet("tool", flag.ContinueOnError)
	b := flagbind.MustBind(flag.CommandLine, &vcConfig{}, flagbind.Output(&out, &out))
	_ = b.Parse(nil)
	Contains(t, out.String(), "Usage:")

	out.Reset()
	flag.Usage = func() { t.Error("Usage was called") }
	_ = b.Parse(nil)
	Equal(t, out.String(), "tool: missing command: want remote\nRun 'tool --help' for usage.\n")
}

func TestEveryMissingArgumentIsNamed(t *testing.T) {
	err := Bind(t, &vcConfig{}).ParseLine("remote rename")
	WantError(t, err, flagbind.ErrRequired)
	Equal(t, err.Error(), "missing arguments <old> and <new>")
}

func TestAnArgumentThatTakesACommandsName(t *testing.T) {
	type config struct {
		Owner string `arg:""`
		Repo  string `arg:""`
		Sync  *struct {
			Force bool
			When  string `arg:",optional"`
		} `cmd:""`
	}
	const hint = ` ("sync" was taken as <repo>, which comes before the command)`
	for _, test := range []struct {
		line, want string
		kind       error
	}{
		{"me sync", "missing argument <repo> before the command sync", flagbind.ErrMissingCommand},
		{"sync", "missing arguments <owner> and <repo> before the command sync", flagbind.ErrRequired},
		{"me sync now", `unknown command "now": want sync` + hint, flagbind.ErrUnknownCommand},
		{"me sync --force", "unknown flag --force" + hint, flagbind.ErrUnknownFlag},
	} {
		_, stderr, err := streams(t, &config{}, test.line)
		WantError(t, err, test.kind)
		Equal(t, stderr, "tool: "+test.want+"\nRun 'tool --help' for usage.\n")
	}

	_, stderr, _ := streams(t, &config{}, "")
	Contains(t, stderr, "Usage: tool [flags] <owner> <repo> <command>", "\ntool: missing arguments <owner> and <repo>\n")
	Bind(t, &config{}).MustParse(t, "me sync sync")
}

func TestCustomHelpEditsEachPageThatIsPrinted(t *testing.T) {
	banner := flagbind.CustomHelp(func(cmd *flagbind.CommandInfo, page string) string { return cmd.Path + "!\n" + page })
	for line, command := range map[string]string{"-h": "", "remote add --help": " remote add", "help remote": " remote"} {
		stdout, _, _ := streams(t, &vcConfig{}, line, banner)
		Equal(t, stdout, "tool"+command+"!\n"+pageOf(t, command))
	}
	_, stderr, _ := streams(t, &vcConfig{}, "remote", banner)
	Contains(t, stderr, "tool remote!\n"+pageOf(t, "remote")+"\ntool remote: missing command")

	f := Bind(t, &vcConfig{}, banner)
	f.PrintDefaults()
	Equal(t, strings.Contains(f.Usage()+f.Out.String(), "!"), false)
	f.FlagSet.Usage()
	Contains(t, f.Out.String(), "tool!\nUsage:")

	f.Out.Reset()
	f.FlagSet.Usage = func() { f.Out.WriteString("own") }
	_ = f.ParseLine("-h")
	Equal(t, f.Out.String(), "own")

	_, err := flagbind.Bind(flag.NewFlagSet("tool", flag.ContinueOnError), &vcConfig{}, flagbind.CustomHelp(nil))
	WantError(t, err, flagbind.ErrDefinition, "CustomHelp is nil")
}

func TestCustomHelpGetsAWholeDescription(t *testing.T) {
	stdout, _, _ := streams(t, &vcConfig{}, "help remote", flagbind.CustomHelp(func(cmd *flagbind.CommandInfo, _ string) string {
		return cmd.Sections()[0].Commands[1].Synopsis
	}))
	Equal(t, stdout, "tool remote rename [flags] <old> <new>")
}
