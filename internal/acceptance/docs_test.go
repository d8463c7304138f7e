package acceptance

import (
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/flagbind/flagbind/internal/progtest"
	"github.com/flagbind/flagbind/internal/tag"
)

func read(t *testing.T, path string) string {
	data, err := os.ReadFile(filepath.Join(root, path))
	if err != nil {
		t.Fatal(err)
	}
	return string(data)
}

func goBlocks(t *testing.T, page string) (blocks []string) {
	for _, m := range regexp.MustCompile("(?s)```go\n(.*?)```").FindAllStringSubmatch(read(t, page), -1) {
		blocks = append(blocks, m[1])
	}
	return blocks
}

func pages(t *testing.T) []string {
	entries, err := os.ReadDir(root + "/docs")
	if err != nil {
		t.Fatal(err)
	}
	all := []string{"README.md"}
	for _, e := range entries {
		all = append(all, "docs/"+e.Name())
	}
	return all
}

// asFile makes a source file of a block of declarations, importing what it names.
func asFile(block string) string {
	if strings.HasPrefix(block, "package ") {
		return block
	}
	file := "package docs\n"
	for _, path := range []string{
		"context", "errors", "flag", "fmt", "log", "os", "strconv", "strings", "testing", "time", "github.com/spf13/cobra",
		module, module + "/cobrabind", module + "/complete", module + "/configfile", module + "/docgen", module + "/pflagbind",
	} {
		if regexp.MustCompile(`\b` + filepath.Base(path) + `\.[A-Z]`).MatchString(regexp.MustCompile(`//.*`).ReplaceAllString(block, "")) {
			file += fmt.Sprintf("import %q\n", path)
		}
	}
	return file + block
}

// The blocks of a page form one package, so a later one may use an earlier one.
func TestCodeInDocsCompiles(t *testing.T) {
	checkout, err := filepath.Abs(root)
	if err != nil {
		t.Fatal(err)
	}
	user := goTool.With("GOFLAGS=-buildvcs=false", "GOWORK=off")
	user.Dir = t.TempDir()
	progtest.WriteFile(t, user.Dir, "go.sum", read(t, "go.sum"))
	progtest.WriteFile(t, user.Dir, "go.mod", strings.Replace(read(t, "go.mod"), module, "example", 1)+
		fmt.Sprintf("require %s v0.0.0\nreplace %[1]s => %q\n", module, checkout))
	for _, page := range pages(t) {
		for i, block := range goBlocks(t, page) {
			progtest.WriteFile(t, user.Dir, fmt.Sprintf("%s/block%d.go", strings.TrimSuffix(page, ".md"), i+1), asFile(block))
		}
	}
	user.Output(t, "vet", "./...")
}

func TestReadmeShowsTheQuickstart(t *testing.T) {
	if !strings.HasSuffix(read(t, "examples/quickstart/main.go"), goBlocks(t, "README.md")[0]) {
		t.Error("the README's program is not that of examples/quickstart")
	}
	if help := progtest.Build(t, root+"/examples/quickstart").Output(t, "-h"); !strings.Contains(read(t, "README.md"), help) {
		t.Errorf("the README does not show this help:\n%s", help)
	}
}

func TestEveryTagIsDocumented(t *testing.T) {
	_, list, _ := strings.Cut(read(t, "doc.go"), "# Tags")
	manual := read(t, "docs/tags.md") + read(t, "docs/commands.md")
	for _, of := range []tag.Mark{0, tag.Flag, tag.Arg, tag.Cmd} {
		for _, name := range tag.Names(of) {
			if !regexp.MustCompile(`\s` + name + `\b`).MatchString(list) {
				t.Errorf("doc.go does not list %s", name)
			}
			if !strings.Contains(manual, "`"+name) {
				t.Errorf("the manual does not list %s", name)
			}
		}
	}
}

func TestLinksInDocsLeadSomewhere(t *testing.T) {
	for _, page := range pages(t) {
		for _, m := range regexp.MustCompile(`\W\[[^]]+\]\(([\w./-]+)[#)]`).FindAllStringSubmatch(read(t, page), -1) {
			if _, err := os.Stat(filepath.Join(root, filepath.Dir(page), m[1])); err != nil {
				t.Errorf("%s: %v", page, err)
			}
		}
		if page != "README.md" && !strings.Contains(read(t, "README.md"), "("+page+")") {
			t.Errorf("the README does not link to %s", page)
		}
	}
}
