package flagbindvet_test

import (
	"strings"
	"testing"

	"github.com/flagbind/flagbind/internal/progtest"
)

// allImports lets a program use any of these packages, or none.
const allImports = `import ("context"; "flag"; "fmt"; "os"; "github.com/alecthomas/kong"; "github.com/alexflint/go-arg"
	"github.com/jessevdk/go-flags"; "github.com/flagbind/flagbind")

	var _ = []any{context.TODO, flag.Parsed, fmt.Sprint, os.Exit, kong.Name, arg.ErrHelp, flags.WroteHelp, flagbind.GNU}
	`

// In each program, the printed code takes the place of what is between /*<*/ and /*>*/.
var pastedPrograms = map[string]struct {
	library, body string
	edits         []string // old and new texts, which the report asks for
	lines         []string // on which both versions print the same
	help          map[string][]string
}{
	"commands that go-flags ran": {
		library: "go-flags",
		body: `type Hi struct{ Name string 'long:"name"' }
			func (h *Hi) Execute([]string) error { fmt.Println("hi", h.Name); return nil }
			type Loud struct{ Hi }
			type Idle struct{}
			type C struct {
				Hi   Hi   'command:"hi" long-description:"Greets at length."'
				Loud Loud 'command:"loud"'
				Idle Idle 'command:"idle"'
			}
			func main() {
				var c C
				/*<*/p := flags.NewParser(&c, flags.Default)
				p.LongDescription = "Says things."
				p.Parse()/*>*/
				fmt.Println("done")
			}`,
		edits: []string{"Execute([]string)", "Run(context.Context)", "type Hi struct {", "type Hi struct { Rest []string `arg:\",optional\"`;"},
		lines: []string{"hi --name a", "loud --name b stray", "idle"},
		help:  map[string][]string{"-h": {"Says things."}, "hi -h": {"Greets at length."}},
	},

	"a helper that is called twice": {
		library: "go-flags",
		body: `type C struct{ N int 'short:"n"' }
			func parse(c *C) {
				/*<*/flags.NewParser(c, flags.Default).Parse()/*>*/
			}
			func main() {
				var first, second C
				parse(&first)
				parse(&second)
				fmt.Println(first, second)
			}`,
		lines: []string{"-n 3", ""},
	},

	"kong's texts": {
		library: "kong",
		body: `type Pen struct{ Ink string 'default:"${ink}"' }
			type Draw struct{}
			func (*Draw) Run() error { fmt.Println("drawn"); return nil }
			type CLI struct {
				Version kong.VersionFlag 'short:"v"'
				Title   Pen              'embed:"" prefix:"title-" set:"ink=0" group:"t"'
				Body    Pen              'embed:"" prefix:"body-" set:"ink=red"'
				Draw    Draw             'cmd:""'
			}
			func main() {
				var cli CLI
				/*<*/kong.Parse(&cli, kong.Description("Draws a page."), kong.Groups{"t": "For the title:"},
					kong.Vars{"version": "1.2"}).Run()/*>*/
				fmt.Println(cli.Title, cli.Body)
			}`,
		edits: []string{"Run() error", "Run(context.Context) error"},
		lines: []string{"draw", "-v", "--version", "draw --body-ink 1"},
		help:  map[string][]string{"-h": {"Draws a page.", "For the title:"}},
	},

	"go-arg's version, and a line with no command": {
		library: "go-arg",
		body: `type C struct {
				N   int       'arg:"-n"'
				Get *struct{} 'arg:"subcommand"'
			}
			func (C) Version() string { return "tool 1.2" }
			func main() {
				var c C
				/*<*/arg.MustParse(&c)/*>*/
				fmt.Println(c.N, c.Get)
			}`,
		edits: []string{"func main()", "func (C) Run(context.Context) error { return nil }\nfunc main()"},
		lines: []string{"--version", "-n 2", "get"},
	},
}

func TestThePrintedCodeGivesAWorkingProgram(t *testing.T) {
	tool := progtest.Build(t, "cmd/flagbindvet")
	for name, tt := range pastedPrograms {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			vet := tool
			vet.Dir = newModule(t)
			source := "package main\n" + allImports + strings.ReplaceAll(tt.body, "'", "`")
			path := progtest.WriteFile(t, vet.Dir, "main.go", source)
			theirs := progtest.Build(t, vet.Dir)

			report := vet.Run(t, "-fix", "-from", tt.library).Stderr
			before, rest, _ := strings.Cut(read(t, path), "/*<*/")
			_, after, _ := strings.Cut(rest, "/*>*/")
			source = before + printed(report, ", write:") + after + printed(report, "To keep the help, add:")
			progtest.WriteFile(t, vet.Dir, "main.go", strings.NewReplacer(tt.edits...).Replace(source))
			ours := progtest.Build(t, vet.Dir)

			if findings := vet.Run(t, "."); findings.Status != 0 {
				t.Errorf("the analyzer finds fault with the result:\n%s", findings.Stderr)
			}
			for _, line := range tt.lines {
				want := theirs.Output(t, strings.Fields(line)...)
				if got := ours.Output(t, strings.Fields(line)...); got != want {
					t.Errorf("%s: got %q, want %q, after:\n%s", line, got, want, report)
				}
			}
			for line, texts := range tt.help {
				for _, text := range texts {
					ours.Expect(t, line, progtest.Result{Stdout: text})
				}
			}
		})
	}
}
