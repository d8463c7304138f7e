package docgen_test

import (
	"flag"
	"regexp"
	"strings"
	"testing"
	"time"

	"github.com/flagbind/flagbind"
	"github.com/flagbind/flagbind/docgen"
	"github.com/flagbind/flagbind/internal/progtest"
)

type config struct {
	Level string `short:"l" enum:"debug,info" default:"info" usage:"log level"`
	Odd   string `placeholder:"a|b\"<i>" group:"\"Odd\" | .things" usage:".so /etc/x\n'br a|b \\fB <b>&amp; *x* [a](b)"`
	Token string `flag:",secret" default:"hunter2"`
	Debug bool   `flag:"invisible-flag,hidden"`
	Mod   struct {
		Tidy struct {
			Dir string `arg:",optional" usage:"where to tidy, in 中文 too"`
		} `cmd:"" usage:"1. tidy up"`
	} `cmd:""`
	Hidden struct{ X int } `cmd:"invisible-command,hidden"`
}

func (config) Help() string {
	return "Tool does things. Really.\n\n.SH not a heading\n\n# nor this\n\n- nor a list\n\n\t```\n\t.x \\n <y>"
}

// stays is text that both formats must show as it was written.
var stays = []string{
	`.so /etc/x 'br a|b \fB <b>&amp; *x* [a](b)`, `--odd a|b"<i>`, ".SH not a heading", "# nor this", "- nor a list",
	"``` .x \\n <y>", "1. tidy up", "中文", "(one of debug, info; default info) [$APP_LEVEL]", "tool mod tidy [flags] [dir]",
}

func describe(config any) *flagbind.CommandInfo {
	return flagbind.MustBind(flag.NewFlagSet("tool", flag.ContinueOnError), config, flagbind.EnvPrefix("APP")).Describe()
}

func checkRendered(t *testing.T, text string) {
	t.Helper()
	text = strings.Join(strings.Fields(text), " ")
	for _, want := range stays {
		if !strings.Contains(text, want) {
			t.Errorf("no %q in:\n%s", want, text)
		}
	}
	if strings.Contains(text, "invisible") || strings.Contains(text, "hunter2") {
		t.Errorf("something hidden or secret is in:\n%s", text)
	}
}

// How the golden file renders is tested in internal/acceptance, which may depend on a renderer.
func TestMarkdown(t *testing.T) {
	page := docgen.Markdown(describe(&config{}))
	progtest.Golden(t, "testdata/tool.md.golden", page)
}

func TestMan(t *testing.T) {
	page := docgen.Man(describe(&config{}), docgen.Header{Section: 8, Date: time.Date(2024, 5, 6, 0, 0, 0, 0, time.UTC), Source: "tool 1.0"})
	progtest.Golden(t, "testdata/tool.8.golden", page)

	mandoc := progtest.Need(t, "mandoc")
	path := progtest.WriteFile(t, progtest.TempDir(t), "tool.8", page)
	bare := progtest.WriteFile(t, progtest.TempDir(t), "tool.1", docgen.Man(describe(&struct{ X int }{}), docgen.Header{}))
	notes := progtest.WriteFile(t, progtest.TempDir(t), "notes.1", docgen.Man(describe(&noted{}), docgen.Header{}))
	if r := mandoc.Run(t, "-Tlint", path, bare, notes, "../examples/gvg/gvg.1"); r != (progtest.Result{}) {
		t.Errorf("mandoc -Tlint: %+v", r)
	}
	overstrikes := regexp.MustCompile(".\b")
	checkRendered(t, overstrikes.ReplaceAllString(mandoc.Output(t, "-Tutf8", "-Owidth=200", path), ""))
}

type prose struct {
	Docs string `usage:"see https://example.com/a_b#c~d?x=1&y=[2], (http://a.example/(b)) or www.a.example/c_d."`
}

func (prose) Help() string {
	return "Syncs, e.g. Git or v1.2 trees, etc. at once. More.\n\nSteps:\n1. fetch\n2) merge\nit"
}

func TestURLsSentencesAndNumberedLines(t *testing.T) {
	markdown, man := docgen.Markdown(describe(&prose{})), docgen.Man(describe(&prose{}), docgen.Header{})
	for _, want := range []string{
		"see <https://example.com/a_b#c~d?x=1&y=[2]>, (<http://a.example/(b)>) or `www.a.example/c_d`.",
		"Steps:\n\n1\\. fetch\n\n2\\) merge it\n",
		"tool \\- Syncs, e.g. Git or v1.2 trees, etc. at once\n.SH", "Steps:\n.PP\n1. fetch\n.PP\n2) merge it\n",
	} {
		if !strings.Contains(markdown+man, want) {
			t.Errorf("no %q in:\n%s%s", want, markdown, man)
		}
	}
}

func TestFieldsOfAnElement(t *testing.T) {
	var config struct {
		Mount []struct {
			Dir string `usage:"what to serve"`
			Key string `flag:",secret" default:"hunter2"`
		}
	}
	text := docgen.Markdown(describe(&config)) + docgen.Man(describe(&config), docgen.Header{})
	if !strings.Contains(text, "| `dir=string` | what to serve |") || !strings.Contains(text, ".B \"dir=string\"") || strings.Contains(text, "hunter2") {
		t.Error(text)
	}
}

type noted struct {
	Mode   string        `enum:"soft,hard" usage:"how much to reset:\n  soft   keep *all*\n  .hard  keep none"`
	Commit *notedCommand `cmd:""`
}

func (noted) Notes() []flagbind.Note {
	return []flagbind.Note{{Title: `Exit "status":`, Text: ".1 if it *fails*"}, {Title: "Empty"}}
}

type notedCommand struct {
	Message string `flag:",required"`
}

func (notedCommand) Notes() []flagbind.Note {
	return []flagbind.Note{{Title: "Examples", Text: "Record all:\n  $ tool commit -a"}}
}

func TestNotesGetHeadings(t *testing.T) {
	info := describe(&noted{})
	progtest.Golden(t, "testdata/notes.md.golden", docgen.Markdown(info))
	progtest.Golden(t, "testdata/notes.1.golden", docgen.Man(info, docgen.Header{}))
}
