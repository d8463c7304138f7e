// Package progtest helps tests to build and run programs, and to compare text
// with golden files.
package progtest

import (
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"testing"
)

// A Program is a command that a test can run.
type Program struct {
	Path string
	Dir  string   // "" for the test's own
	Env  []string // added to the test's own
}

// Build compiles the main package in dir. The program is named after dir.
func Build(t testing.TB, dir string) Program {
	t.Helper()
	abs, err := filepath.Abs(dir)
	if err != nil {
		t.Fatal(err)
	}
	exe := filepath.Join(t.TempDir(), filepath.Base(abs))
	if runtime.GOOS == "windows" {
		exe += ".exe"
	}
	Program{Path: "go", Dir: abs}.Output(t, "build", "-o", exe, ".")
	return Program{Path: exe, Env: []string{"COLUMNS=80"}}
}

// With returns p with more environment variables.
func (p Program) With(env ...string) Program {
	p.Env = append(slices.Clip(p.Env), env...)
	return p
}

// Command returns the command that would run p.
func (p Program) Command(args ...string) *exec.Cmd {
	cmd := exec.Command(p.Path, args...)
	cmd.Dir = p.Dir
	cmd.Env = append(cmd.Environ(), p.Env...)
	return cmd
}

// A Result is how a program ended.
type Result struct {
	Status         int
	Stdout, Stderr string
}

// Run runs p to its end.
func (p Program) Run(t testing.TB, args ...string) Result {
	t.Helper()
	var stdout, stderr strings.Builder
	cmd := p.Command(args...)
	cmd.Stdout, cmd.Stderr = &stdout, &stderr
	if err := cmd.Run(); err != nil && !errors.As(err, new(*exec.ExitError)) {
		t.Fatal(err)
	}
	return Result{cmd.ProcessState.ExitCode(), stdout.String(), stderr.String()}
}

// Output runs p, which must succeed, and returns its standard output.
func (p Program) Output(t testing.TB, args ...string) string {
	t.Helper()
	r := p.Run(t, args...)
	if r.Status != 0 {
		t.Fatalf("%s %q: status %d\n%s%s", p.Path, args, r.Status, r.Stdout, r.Stderr)
	}
	return r.Stdout
}

// Expect runs p on a line that is split at spaces. The status must be want's.
// Each stream must contain want's, or be empty if that is.
func (p Program) Expect(t testing.TB, line string, want Result) {
	t.Helper()
	matches := func(got, want string) bool {
		return strings.Contains(got, want) && (got == "") == (want == "")
	}
	got := p.Run(t, strings.Fields(line)...)
	if got.Status != want.Status || !matches(got.Stdout, want.Stdout) || !matches(got.Stderr, want.Stderr) {
		t.Errorf("%s %s\ngot  %#v\nwant %#v", filepath.Base(p.Path), line, got, want)
	}
}

// Need finds a tool on the PATH. Without it the test is skipped or, if CI is set, fails.
func Need(t testing.TB, tool string) Program {
	t.Helper()
	path, err := exec.LookPath(tool)
	if err != nil && os.Getenv("CI") != "" {
		t.Fatalf("%s is not installed, and CI must run this test", tool)
	} else if err != nil {
		t.Skipf("%s is not installed", tool)
	}
	return Program{Path: path}
}

// WriteFile writes a file below dir, making directories as needed, and returns its path.
func WriteFile(t testing.TB, dir, name, content string) string {
	t.Helper()
	path := filepath.Join(dir, name)
	if err := os.MkdirAll(filepath.Dir(path), 0o755); err != nil {
		t.Fatal(err)
	}
	if err := os.WriteFile(path, []byte(content), 0o755); err != nil {
		t.Fatal(err)
	}
	return path
}

// Golden compares got with the file at path. If UPDATE_GOLDEN is set, it writes the file instead.
func Golden(t testing.TB, path, got string) {
	t.Helper()
	if os.Getenv("UPDATE_GOLDEN") != "" {
		if err := os.WriteFile(path, []byte(got), 0o644); err != nil {
			t.Fatal(err)
		}
	}
	if want, err := os.ReadFile(path); err != nil || got != string(want) {
		t.Errorf("%s is out of date (%v); set UPDATE_GOLDEN=1 to accept:\n%s", path, err, got)
	}
}

// TempDir returns a directory that is removed when the test ends. Unlike t.TempDir, it does
// not fail the test if that goes wrong, as it always does under Debian's Wine 8.
func TempDir(t testing.TB) string {
	t.Helper()
	dir, err := os.MkdirTemp("", "flagbind")
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = os.RemoveAll(dir) })
	return dir
}

// Chdir makes dir the working directory until the test ends.
func Chdir(t testing.TB, dir string) {
	t.Helper()
	before, err := os.Getwd()
	if err == nil {
		err = os.Chdir(dir)
	}
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = os.Chdir(before) })
}
