//go:build unix

package acceptance

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/creack/pty"

	"github.com/flagbind/flagbind/internal/progtest"
)

// A terminal is an interactive shell on a pseudo-terminal.
type terminal struct {
	t      *testing.T
	tty    *os.File
	output chan string
	unread string
}

func openTerminal(t *testing.T, shell progtest.Program, args ...string) *terminal {
	cmd := shell.Command(args...)
	tty, err := pty.StartWithSize(cmd, &pty.Winsize{Rows: 50, Cols: 200})
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _, _, _ = cmd.Process.Kill(), cmd.Wait(), tty.Close() })
	term := &terminal{t: t, tty: tty, output: make(chan string, 1<<16)}
	go func() {
		defer close(term.output)
		for buf := make([]byte, 4096); ; {
			n, err := tty.Read(buf)
			if err != nil {
				return
			}
			if strings.Contains(string(buf[:n]), "\x1b[0c") { // fish 4 waits to hear what the terminal is
				_, _ = tty.WriteString("\x1b[?62c")
			}
			term.output <- string(buf[:n])
		}
	}()
	return term
}

func (term *terminal) press(keys string) {
	if _, err := term.tty.WriteString(keys); err != nil {
		term.t.Fatal(err)
	}
}

// await reads up to the next text, and returns what came before it.
func (term *terminal) await(text string) string {
	term.t.Helper()
	for giveUp := time.After(30 * time.Second); ; {
		if before, after, ok := strings.Cut(term.unread, text); ok {
			term.unread = after
			return before
		}
		select {
		case more, ok := <-term.output:
			if !ok {
				term.t.Fatalf("the shell ended before %q:\n%q", text, term.unread)
			}
			term.unread += more
		case <-giveUp:
			term.t.Fatalf("no %q in:\n%q", text, term.unread)
		}
	}
}

// The prompts are spelt so that the echo of the line that sets them does not match.
var shells = []struct {
	name, setup string
	args        []string
}{
	{"bash", `PS1='READ''Y '; source <(tool --completion bash)`, []string{"--norc", "--noprofile"}},
	{"zsh", `PS1='READ''Y '; autoload -Uz compinit; compinit -uD; source <(tool --completion zsh)`, []string{"-f"}},
	{"zsh", `PS1='READ''Y '; mkdir ~/f; tool --completion zsh >~/f/_tool; fpath+=(~/f); autoload -Uz compinit; compinit -uD`, []string{"-f"}},
	{"fish", `function fish_prompt; echo 'READ''Y '; end; set fish_autosuggestion_enabled 0; tool --completion fish | source`, []string{"--no-config"}},
}

var tabs = []struct {
	keys string
	want []string
}{
	{"mod t\t", []string{"mod", "tidy"}},
	{"mod tidy --verb\t", []string{"mod", "tidy", "--verbose"}},
	{"mod tidy --d\t", []string{"mod", "tidy", "--diff"}},
	{"--color g\t", []string{"--color", "green"}},
	{"-vc d\t", []string{"-vc", "dark blue"}},
	{"--color=d\t", []string{"--color=dark blue"}},
	{"--color dark\\ b\t", []string{"--color", "dark blue"}},
	{"--color \"dark b\t", []string{"--color", "dark blue"}},
	{"--color='d\t", []string{"--color=dark blue"}},
	{"--colors red,d\t", []string{"--colors", "red,dark blue"}},
	{"--colors=dark\\ blue,g\t", []string{"--colors=dark blue,green"}},
	{"--odd a\t", []string{"--odd", `a it's`}},
	{"--odd 'a\t", []string{"--odd", `a it's`}},
	{"--odd b\t", []string{"--odd", `b "hi"`}},
	{"--odd \"b\t", []string{"--odd", `b "hi"`}},
	{"--odd c\t", []string{"--odd", `c $(touch pwned)`}},
	{"--odd \"c\t", []string{"--odd", `c $(touch pwned)`}},
	{"--odd d\t", []string{"--odd", "d `touch pwned`"}},
	{"--odd e\t", []string{"--odd", `e back\slash`}},
	{"--odd f\t", []string{"--odd", `f *;&!x`}},
	{"--odd \"f\t", []string{"--odd", `f *;&!x`}},
	{"--odd g:\t", []string{"--odd", `g:h=i`}},
	{"--odd j\t", []string{"--odd", "j ü世"}},
	{"--in some\\ f\t", []string{"--in", "some file"}},
	{"--in=some\\ f\t", []string{"--in=some file"}},
	{"--ins x,some\\ f\t", []string{"--ins", "x,some file"}},
	{"--out so\tx", []string{"--out", "some dir/x"}},
	{"--out=so\tx", []string{"--out=some dir/x"}},
}

func TestTab(t *testing.T) {
	tool := progtest.Build(t, "testdata/tool")
	for _, shell := range shells {
		t.Run(shell.name, func(t *testing.T) {
			sh := progtest.Need(t, shell.name).With("PATH="+filepath.Dir(tool.Path)+":"+os.Getenv("PATH"),
				"HOME="+t.TempDir(), "TERM=xterm", "LC_ALL=C.UTF-8", "INPUTRC=/dev/null", "KEY=not a number")
			sh.Dir = t.TempDir()
			progtest.WriteFile(t, sh.Dir, "some file", "")
			progtest.WriteFile(t, sh.Dir, "some dir/inner", "")
			term := openTerminal(t, sh, shell.args...)
			term.press(shell.setup + "\n")
			for _, tt := range tabs {
				term.await("READY")
				term.press("tool " + tt.keys + " END\n")
				term.await("GOT")
				if got, want := term.await("\r\n"), fmt.Sprintf("%q", tt.want); got != want {
					t.Errorf("%q: got %s, want %s", tt.keys, got, want)
				}
			}
			if shell.name != "bash" { // bash has no place for descriptions
				term.await("READY")
				term.press("tool mo\t")
				term.await("modules")
			}
			if _, err := os.Stat(filepath.Join(sh.Dir, "pwned")); err == nil {
				t.Error("the shell ran a candidate or a description")
			}
		})
	}
}

func TestProgramNameStaysText(t *testing.T) {
	tool := progtest.Build(t, "testdata/tool")
	for _, shell := range []string{"bash", "zsh", "fish"} {
		t.Run(shell, func(t *testing.T) {
			sh := progtest.Need(t, shell).With("HOME=" + t.TempDir())
			sh.Dir = t.TempDir()
			for _, name := range []string{"a'; touch pwned; '", "$(touch pwned)", "b\\'\ntouch pwned\n", "@PROGRAM@"} {
				renamed := progtest.Program{Path: filepath.Join(t.TempDir(), name)}
				if err := os.Symlink(tool.Path, renamed.Path); err != nil {
					t.Fatal(err)
				}
				script := progtest.WriteFile(t, sh.Dir, "script", renamed.Output(t, "--completion", shell))
				r := sh.Run(t, script)
				if _, err := os.Stat(filepath.Join(sh.Dir, "pwned")); err == nil || r.Status != 0 {
					t.Fatalf("%q was not taken as text: %+v", name, r)
				}
			}
		})
	}
}

func TestTabHoweverTheProgramIsNamed(t *testing.T) {
	tool := progtest.Build(t, "testdata/tool")
	for _, shell := range shells {
		t.Run(shell.name, func(t *testing.T) {
			home := t.TempDir()
			sh := progtest.Need(t, shell.name).With("PATH="+filepath.Dir(tool.Path)+":"+os.Getenv("PATH"),
				"HOME="+home, "TERM=xterm", "LC_ALL=C.UTF-8", "INPUTRC=/dev/null")
			sh.Dir = t.TempDir()
			if err := os.Symlink(filepath.Dir(tool.Path), home+"/bin"); err != nil {
				t.Fatal(err)
			}
			term := openTerminal(t, sh, shell.args...)
			term.press("alias early='tool mod'; " + shell.setup + "; alias late='tool mod'\n")
			braces := "${HOME}"
			if shell.name == "fish" {
				braces = "{$HOME}"
			}
			for _, start := range []string{"$HOME/bin/tool mod", braces + "/bin/tool mod", "~/bin/tool mod", "early", "late"} {
				term.await("READY")
				term.press(start + " t\t END\n")
				term.await("GOT")
				if got := term.await("\r\n"); got != `["mod" "tidy"]` {
					t.Errorf("%s: got %s", start, got)
				}
			}
			term.await("READY")
			term.press("$(touch pwned)/tool m\t\x15tool END\n") // Ctrl-U drops the line
			term.await("GOT")
			if _, err := os.Stat(filepath.Join(sh.Dir, "pwned")); err == nil {
				t.Error("a Tab ran a command in the program's name")
			}
		})
	}
}

func TestTabUnderCobra(t *testing.T) {
	example := progtest.Build(t, root+"/examples/cobra")
	for _, shell := range []int{1, 3} { // zsh and fish; cobra's script for bash needs another package
		shell := shells[shell]
		t.Run(shell.name, func(t *testing.T) {
			sh := progtest.Need(t, shell.name).With("PATH="+filepath.Dir(example.Path)+":"+os.Getenv("PATH"),
				"HOME="+t.TempDir(), "TERM=xterm", "LC_ALL=C.UTF-8", "GREET_CONFIG=missing.yaml")
			sh.Dir = t.TempDir()
			progtest.WriteFile(t, sh.Dir, "settings.yaml", "greet: {mark: false}")
			term := openTerminal(t, sh, shell.args...)
			term.press(strings.Replace(shell.setup, "tool --completion", "cobra completion", 1))
			if shell.name == "zsh" { // the script of an old cobra does not do this itself
				term.press("; compdef _cobra cobra")
			}
			term.press("\n")
			term.await("READY")
			term.press("cobra gr\t--conf\tsett\t--style fo\tAda\n")
			term.await("Good day, Ada\r\n")
		})
	}
}

func TestTabInTheGNUGrammar(t *testing.T) {
	tool := progtest.Build(t, "testdata/tool")
	for _, shell := range shells {
		t.Run(shell.name, func(t *testing.T) {
			sh := progtest.Need(t, shell.name).With("PATH="+filepath.Dir(tool.Path)+":"+os.Getenv("PATH"),
				"HOME="+t.TempDir(), "TERM=xterm", "LC_ALL=C.UTF-8", "INPUTRC=/dev/null", "GNU=1")
			sh.Dir = t.TempDir()
			term := openTerminal(t, sh, shell.args...)
			term.press(shell.setup + "\n")
			for keys, want := range map[string]string{
				"-cg\t":         "-cgreen",
				"-vvc=g\t":      "-vvc=green",
				"-vc g\t":       "-vc green",
				"-cred mod t\t": "-cred mod tidy",
				"mod --verb\t":  "mod --verbose",
				"-verb\t":       "-verb",
			} {
				term.await("READY")
				term.press("tool " + keys + " END\n")
				term.await("GOT")
				if got, want := term.await("\r\n"), fmt.Sprintf("%q", strings.Fields(want)); got != want {
					t.Errorf("%q: got %s, want %s", keys, got, want)
				}
			}
		})
	}
}
