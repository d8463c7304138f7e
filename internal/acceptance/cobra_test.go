//go:build unix

package acceptance

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/flagbind/flagbind/internal/progtest"
)

// bashCompletion is the library that cobra's script for bash needs.
const bashCompletion = "/usr/share/bash-completion/bash_completion"

func TestTabWithCobrasScripts(t *testing.T) {
	tool := progtest.Build(t, "testdata/cobratool")
	for _, shell := range []struct{ name, args, setup string }{
		{"bash", "--norc --noprofile", `PS1='READ''Y '; source ` + bashCompletion + `; source <(cobratool completion bash)`},
		{"zsh", "-f", `PS1='READ''Y '; autoload -Uz compinit; compinit -uD; source <(cobratool completion zsh)`},
		{"fish", "--no-config", `function fish_prompt; echo 'READ''Y '; end; ` +
			`set fish_autosuggestion_enabled 0; cobratool completion fish | source`},
	} {
		t.Run(shell.name, func(t *testing.T) {
			if _, err := os.Stat(bashCompletion); err != nil && shell.name == "bash" && os.Getenv("CI") == "" {
				t.Skip("bash-completion is not installed")
			}
			sh := progtest.Need(t, shell.name).With("PATH="+filepath.Dir(tool.Path)+":"+os.Getenv("PATH"),
				"HOME="+t.TempDir(), "TERM=xterm", "LC_ALL=C.UTF-8", "INPUTRC=/dev/null")
			sh.Dir = t.TempDir()
			term := openTerminal(t, sh, strings.Fields(shell.args)...)
			term.press(shell.setup + "\n")

			for keys, want := range map[string]string{
				"ser\t":                  "serve",
				"--color g\t":            "--color green",
				"--colors red,g\t":       "--colors red,green",
				"--up mo\tf\t":           "--up mode=fast",
				"--up name=a,mode=f\t":   "--up name=a,mode=fast",
				"--up=mode=sl\t":         "--up=mode=slow",
				"--up=name=a,mode=f\t":   "--up=name=a,mode=fast",
				"--up name=a,mo\tsl\t":   "--up name=a,mode=slow",
				"--up mode=fast,n\ta":    "--up mode=fast,name=a",
				"--up name=a,mode=so\t":  "--up name=a,mode=so",
				"--up name=a+b,mode=f\t": "--up name=a+b,mode=fast",
			} {
				term.await("READY")
				term.press("cobratool " + keys + " END\n")
				term.await("GOT")
				if got, want := term.await("\r\n"), fmt.Sprintf("%q", strings.Fields(want)); got != want {
					t.Errorf("%q: got %s, want %s", keys, got, want)
				}
			}
		})
	}
}
