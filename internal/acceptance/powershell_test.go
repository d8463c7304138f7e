//go:build unix

package acceptance

import (
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/flagbind/flagbind/internal/progtest"
)

// tabsInPowerShell presses Tab at the ^ of each line. It prints the line with the first result
// in place, the tooltips of all results, and what the program gets if that line is run.
const tabsInPowerShell = `
Set-StrictMode -Version Latest
Set-Alias early tool
tool --completion powershell | Out-String | Invoke-Expression
$report = foreach ($line in Get-Content $args[0] -Raw | ConvertFrom-Json) {
	$cursor = $line.IndexOf('^')
	$line = $line.Remove($cursor, 1)
	$global:LASTEXITCODE = 7
	$tab = try { TabExpansion2 $line $cursor } catch { $null } # The line editor ignores a refusal too.
	if ($global:LASTEXITCODE -ne 7) { throw 'the Tab has changed $LASTEXITCODE' }
	if (Test-Path pwned) { throw "the Tab has run something in $line" }
	if (-not $tab) {
		@{Line = $line}
		continue
	}

	$line = $line.Remove($tab.ReplacementIndex, $tab.ReplacementLength)
	$line = $line.Insert($tab.ReplacementIndex, $tab.CompletionMatches[0].CompletionText)
	$got = if ($args[1] -eq 'run') { Invoke-Expression "$line END" }
	if (Test-Path pwned) { throw "$line has run something" }
	@{Line = $line; Tips = $tab.CompletionMatches.ToolTip -join '|'; Got = "$got"}
}
ConvertTo-Json @($report)
`

type tabResult struct{ Line, Tips, Got string }

func powerShell(t *testing.T) progtest.Program {
	sh := progtest.Need(t, "pwsh").With("HOME="+t.TempDir(), "POWERSHELL_TELEMETRY_OPTOUT=1", "POWERSHELL_UPDATECHECK=Off")
	sh.Dir = t.TempDir()
	return sh
}

// pressTabs runs tabsInPowerShell. Then is "run", or "look" for lines that are not to be run.
func pressTabs(t *testing.T, lines []string, then string, env ...string) (results []tabResult) {
	sh := powerShell(t)
	tool := progtest.Build(t, "testdata/tool")
	sh = sh.With(append(env, "PATH="+filepath.Dir(tool.Path)+":"+os.Getenv("PATH"), "KEY=not a number")...)
	progtest.WriteFile(t, sh.Dir, "some file", "")
	progtest.WriteFile(t, sh.Dir, "some dir/inner", "")
	progtest.WriteFile(t, sh.Dir, "z$(touch pwned)", "")
	progtest.WriteFile(t, sh.Dir, "y[1]", "")
	for _, link := range []string{tool.Path + ".exe", sh.Dir + "/tool", sh.Dir + "/tool.exe"} {
		if err := os.Symlink(tool.Path, link); err != nil {
			t.Fatal(err)
		}
	}

	data, _ := json.Marshal(lines)
	script := progtest.WriteFile(t, t.TempDir(), "tabs.ps1", tabsInPowerShell)
	input := progtest.WriteFile(t, t.TempDir(), "lines.json", string(data))
	output := sh.Output(t, "-NoProfile", "-NonInteractive", "-File", script, input, then)
	if err := json.Unmarshal([]byte(output), &results); err != nil || len(results) != len(lines) {
		t.Fatalf("%v in:\n%s", err, output)
	}
	return results
}

func checkTabs(t *testing.T, tests map[string][]string, env ...string) {
	var lines []string
	for line := range tests {
		lines = append(lines, line)
	}
	for i, result := range pressTabs(t, lines, "run", env...) {
		if want := fmt.Sprintf("GOT%q", tests[lines[i]]); result.Got != want {
			t.Errorf("%s became %s: got %s, want %s", lines[i], result.Line, result.Got, want)
		}
	}
}

func TestTabInPowerShell(t *testing.T) {
	checkTabs(t, map[string][]string{
		"tool mod t^":                 {"mod", "tidy"},
		"tool.exe mod t^":             {"mod", "tidy"},
		`.\tool.exe mod t^`:           {"mod", "tidy"},
		"./tool mod ^":                {"mod", "tidy"},
		"$x = 1; & './tool' 'mod' t^": {"mod", "tidy"},
		"tool mod t^ --diff":          {"mod", "tidy", "--diff"},
		"tool mod ^ --diff":           {"mod", "tidy", "--diff"},
		"tool mod t^iny -v":           {"mod", "tidy", "-v"},
		"tool --key (1 + 1) mod t^":   {"--key", "2", "mod", "tidy"},
		"tool mod tidy --verb^":       {"mod", "tidy", "--verbose"},
		"tool -verb^":                 {"-verbose"},
		"tool -vc d^":                 {"-vc", "dark blue"},
		"tool -c=d^":                  {"-c=dark blue"},
		"tool --color=d^":             {"--color=dark blue"},
		"tool --color dark` b^":       {"--color", "dark blue"},
		`tool --color "dark b^`:       {"--color", "dark blue"},
		"tool --color 'd^' -v":        {"--color", "dark blue", "-v"},
		"tool --color='d^":            {"--color=dark blue"},
		"tool --colors green,^":       {"--colors", "green,red"},
		"tool --colors red,g^":        {"--colors", "red,green"},
		"tool --colors red,d^":        {"--colors", "red,d"},
		"tool --colors=red,g^":        {"--colors=red,green"},
		"tool --colors 'red,d^":       {"--colors", "red,dark blue"},
		"tool --colors 'red,g^":       {"--colors", "red,green"},
		"tool --colors g^,red":        {"--colors", "green,red"},
		"tool --odd a^":               {"--odd", `a it's`},
		"tool --odd 'a it''^":         {"--odd", `a it's`},
		"tool --odd b^":               {"--odd", `b "hi"`},
		`tool --odd "c^`:              {"--odd", `c $(touch pwned)`},
		"tool --odd d^":               {"--odd", "d `touch pwned`"},
		"tool --odd e^":               {"--odd", `e back\slash`},
		"tool --odd f^":               {"--odd", `f *;&!x`},
		"tool --odd g:^":              {"--odd", `g:h=i`},
		"tool --odd 'j ü^":            {"--odd", "j ü世"},
		"tool --odd m^":               {"--odd", "m’; touch pwned; ‘"},
		"tool --in 'some f^":          {"--in", "./some file"},
		"tool --in z^":                {"--in", "./z$(touch pwned)"},
		"tool --in=z^":                {"--in=z$(touch pwned)"},
		"tool --ins 'x,some f^":       {"--ins", "x,some file"},
		"tool --ins x,tool.^":         {"--ins", "x,tool.exe"},
		"tool --in y^":                {"--in", "./y[1]"},
		"tool --in './some dir'/^":    {"--in", "./some dir/inner"},
		"tool --in='some dir/'i^":     {"--in=some dir/inner"},
		"early mod t^":                {"mod", "tidy"},
		"tool --out=so^":              {"--out=some dir/"},
	})
}

func TestTabInPowerShellInTheGNUGrammar(t *testing.T) {
	checkTabs(t, map[string][]string{"tool -cg^": {"-cgreen"}, "tool -vcd^": {"-vcdark blue"}}, "GNU=1")
}

func TestWhatPowerShellIsOffered(t *testing.T) {
	lines := []string{
		"tool mo^", "tool --key ^", "tool --key so^", "tool --color $(touch pwned) --verb^",
		`tool --odd "$(touch pwned)" mod t^`, "tool --out ^", "tool --out t^",
		"tool --key ^12", "tool --key 1,^2", "tool --key 1,^", "tool --key a,$HOME/x^", "tool --colors 'dark blue',g^",
	}
	want := []tabResult{
		{Line: "tool mod", Tips: "maintain $(touch pwned) modules|move"},
		{Line: "tool --key  ", Tips: " "},
		{Line: "tool --key so", Tips: "so"},
		{Line: "tool --color $(touch pwned) --verbose", Tips: "say more"},
		{Line: `tool --odd "$(touch pwned)" mod tidy`, Tips: "tidy"},
		{Line: "tool --out './some dir'", Tips: "some dir"},
		{Line: "tool --out t", Tips: "t"},
		{Line: "tool --key 12"},
		{Line: "tool --key 1,2"},
		{Line: "tool --key 1,"},
		{Line: "tool --key a,$HOME/x"},
		{Line: "tool --colors 'dark blue',g"},
	}
	for i, got := range pressTabs(t, lines, "look") {
		if strings.HasPrefix(got.Tips, "/") { // PowerShell's own tooltip is the whole path.
			got.Tips = filepath.Base(got.Tips)
		}
		if got != want[i] {
			t.Errorf("%s: got %+v, want %+v", lines[i], got, want[i])
		}
	}
}

func TestProgramNameStaysTextInPowerShell(t *testing.T) {
	sh := powerShell(t)
	tool := progtest.Build(t, "testdata/tool")
	var scripts string
	for _, name := range []string{"a'; touch pwned; '", "a’; touch pwned; ‘", "$(touch pwned)", "b\ntouch pwned\n", "@NAMES@"} {
		renamed := progtest.Program{Path: filepath.Join(t.TempDir(), name)}
		if err := os.Symlink(tool.Path, renamed.Path); err != nil {
			t.Fatal(err)
		}
		scripts += renamed.Output(t, "--completion", "powershell")
	}

	r := sh.Run(t, "-NoProfile", "-NonInteractive", "-File", progtest.WriteFile(t, sh.Dir, "load.ps1", scripts))
	if _, err := os.Stat(filepath.Join(sh.Dir, "pwned")); err == nil || r != (progtest.Result{}) {
		t.Errorf("a name was not taken as text: %+v", r)
	}
}
