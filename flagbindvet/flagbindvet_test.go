package flagbindvet_test

import (
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/flagbind/flagbind/internal/progtest"
)

var goTool = progtest.Program{Path: "go"}

func read(t *testing.T, path string) string {
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return string(data)
}

// newModule returns the directory of a user's module that can import all that this one can.
func newModule(t *testing.T) string {
	dir := t.TempDir()
	checkout, err := filepath.Abs("..")
	if err != nil {
		t.Fatal(err)
	}
	mod := strings.NewReplacer("module github.com/flagbind/flagbind/flagbindvet", "module example", "=> ../", fmt.Sprintf("=> %q", checkout))
	progtest.WriteFile(t, dir, "go.mod", mod.Replace(read(t, "go.mod")))
	progtest.WriteFile(t, dir, "go.sum", read(t, "go.sum"))
	return dir
}

var reportLine = regexp.MustCompile(`(?m)(\w+\.go:\d+)(?::\d+)?: (.*)$`)

func TestReports(t *testing.T) {
	vet := progtest.Build(t, "cmd/flagbindvet")
	wants := map[string]string{}
	for _, path := range []string{"wrong/wrong.go", "wrong/handwritten/handwritten.go", "wrong/idle/idle.go", "shared/shared.go"} {
		for i, line := range strings.Split(read(t, "testdata/"+path), "\n") {
			if _, want, ok := strings.Cut(line, "// want "); ok {
				wants[fmt.Sprintf("%s:%d", filepath.Base(path), i+1)] = want
			}
		}
	}
	for how, r := range map[string]progtest.Result{
		"alone":  vet.Run(t, "./testdata/wrong", "./testdata/wrong/handwritten", "./testdata/wrong/idle"),
		"go vet": goTool.Run(t, "vet", "-vettool="+vet.Path, "./testdata/wrong", "./testdata/wrong/handwritten", "./testdata/wrong/idle"),
	} {
		reports := reportLine.FindAllStringSubmatch(r.Stderr, -1)
		for _, m := range reports {
			if wants[m[1]] == "" || !strings.Contains(m[2], wants[m[1]]) {
				t.Errorf("%s: %s: got %s, want %q", how, m[1], m[2], wants[m[1]])
			}
		}
		for at, want := range wants {
			if !slices.ContainsFunc(reports, func(m []string) bool { return m[1] == at }) || r.Status == 0 {
				t.Errorf("%s: %s: no report, want %s", how, at, want)
			}
		}
	}

	for pkg, arg := range map[string]string{"./testdata/right": "--both=x", "./testdata/right/imported": "--", "./testdata/right/usage": "--",
		"./testdata/right/handed": "--"} {
		goTool.Output(t, "run", pkg, arg) // it is correct indeed
		if r := vet.Run(t, pkg); r != (progtest.Result{}) {
			t.Errorf("%s: %+v", pkg, r)
		}
	}
}

func TestPackageThatDoesNotCompile(t *testing.T) {
	vet := progtest.Build(t, "cmd/flagbindvet")
	vet.Dir = newModule(t)
	const source = "package main\n\nimport \"github.com/flagbind/flagbind\"\n\n" +
		"type c struct {\n\tA Missing `defualt:\"1\" help:\"a\"`\n}\n\nfunc main() { flagbind.MustBind(nil, &c{}); flagbind.Bind() }\n"
	path := progtest.WriteFile(t, vet.Dir, "main.go", source)
	for _, line := range []string{".", "-fix -from kong ."} {
		if r := vet.Run(t, strings.Fields(line)...); r.Status != 1 || strings.Contains(r.Stderr, "panic") || strings.Contains(r.Stderr, "defualt") {
			t.Errorf("%s: %+v", line, r)
		}
	}
	vet.Expect(t, "-fix -from kogn .", progtest.Result{Status: 2, Stderr: `(did you mean "kong"?)`})
	if read(t, path) != source {
		t.Error("the file was changed")
	}
}
