package main

import (
	"archive/zip"
	"flag"
	"runtime"
	"strings"
	"testing"
	"time"

	"github.com/flagbind/flagbind/docgen"
	"github.com/flagbind/flagbind/internal/progtest"
)

// toolchain returns a go command that says how it was called.
func toolchain(v string) string {
	return "#!/bin/sh\necho " + v + " \"$@\"\n[ \"$1\" != fail ] || exit 7\n"
}

func archiveOf(t *testing.T, v string) string {
	var data strings.Builder
	w := zip.NewWriter(&data)
	header := &zip.FileHeader{Name: "go/bin/go"}
	header.SetMode(0o755)
	file, err := w.CreateHeader(header)
	if err == nil {
		_, err = file.Write([]byte(toolchain(v)))
	}
	if err != nil || w.Close() != nil {
		t.Fatal("cannot make the archive", err)
	}
	return data.String()
}

func TestProgram(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("the toolchains of this test are shell scripts")
	}
	dir := t.TempDir()
	progtest.WriteFile(t, dir, "versions/1.9.7/bin/go", toolchain("1.9.7"))
	progtest.WriteFile(t, dir, "versions/1.21.0/bin/go", toolchain("1.21.0"))
	progtest.WriteFile(t, dir, "archives/1.22.3.zip", archiveOf(t, "1.22.3"))
	progtest.WriteFile(t, dir, "index.txt", "go1.23.0\r\n1.23rc1\r\n")
	p := progtest.Build(t, ".").With("GVG_DIR=" + dir)

	type result = progtest.Result
	for _, step := range []struct {
		line string
		want result
	}{
		{"list", result{Stdout: "1.9.7\n1.21.0\n"}},
		{"ls --origin local -v", result{Stdout: "1.22.3\n", Stderr: "listing local versions"}},
		{"-v list", result{Stdout: "1.9.7", Stderr: "gvg: done in "}},
		{"list -o remote", result{Stdout: "1.23rc1\n1.23.0\n"}},
		{"list --dir /no/such/dir", result{Status: 1, Stderr: "/no/such/dir"}},
		{"mod tidy", result{Stdout: "1.21.0 mod tidy\n"}},
		{"mod tidy --go 1.9.7 --diff", result{Stdout: "1.9.7 mod tidy -diff\n"}},
		{"mod replace a.com/b --with ../b", result{Stdout: "1.21.0 mod edit -replace=a.com/b=../b\n"}},
		{"mod replace a.com/b --drop", result{Stdout: "1.21.0 mod edit -dropreplace=a.com/b\n"}},
		{"mod replace a.com/b --with --drop", result{Status: 2, Stderr: "flag --with needs a value"}},
		{"mod replace a.com/b --with=", result{Status: 2, Stderr: "empty value for --with"}},
		{"--help mod replace", result{Stdout: "Usage: gvg mod replace (--with DIR | --drop) [flags] <module>"}},
		{"--help", result{Stdout: "gvg, the Go version gatherer\n\nUsage:"}},
		{"exec --go 1.22.3 version", result{Status: 1, Stderr: "1.22.3 is not installed"}},
		{"install go1.22.3", result{Stdout: "installed 1.22.3\n"}},
		{"install 1.22.3", result{Status: 1, Stderr: "already installed"}},
		{"install 1.23.0", result{Status: 1, Stderr: "no usable archive of 1.23.0"}},
		{"exec test -v -h ./...", result{Stdout: "1.22.3 test -v -h ./...\n"}},
		{"exec help", result{Stdout: "1.22.3 help\n"}},
		{"install help", result{Stdout: "Usage: gvg install"}},
		{"exec fail", result{Status: 7, Stdout: "fail"}},
		{"help layout", result{Stdout: "index.txt"}},
		{"install -h", result{Stdout: "Usage: gvg install [flags] <version>"}},
		{"--version", result{Stdout: "gvg "}},
		{"", result{Status: 2, Stderr: "gvg: missing command: want list, install, mod or exec\n"}},
		{"instal", result{Status: 2, Stderr: `(did you mean "install"?)`}},
		{"install", result{Status: 2, Stderr: "gvg install: missing argument <version>\nRun 'gvg install --help' for usage.\n"}},
		{"install ../x", result{Status: 2, Stderr: "for <version>: want a Go version"}},
		{"list --origin remtoe", result{Status: 2, Stderr: `(did you mean "remote"?)`}},
	} {
		p.Expect(t, step.line, step.want)
	}
	if got := p.Output(t, "--completion=fish", "--", "gvg install 1.2"); got != "words\n1.21.0\t\n1.22.3\t\n" {
		t.Errorf("completion offers %q", got)
	}
}

func TestReferenceIsCurrent(t *testing.T) {
	program := bind(flag.NewFlagSet("gvg", flag.ContinueOnError)).Describe()
	progtest.Golden(t, "REFERENCE.md", docgen.Markdown(program))
	progtest.Golden(t, "gvg.1", docgen.Man(program, docgen.Header{Date: time.Date(2026, 12, 18, 0, 0, 0, 0, time.UTC), Source: "flagbind examples"}))
}
