package acceptance

import (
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
		for _, m := range regexp.MustCompile(`\W\[[^]]+\]\(([\w./-]*)(?:#([\w-]+))?\)`).FindAllStringSubmatch(read(t, page), -1) {
			target := page
			if m[1] != "" {
				target = filepath.Join(filepath.Dir(page), m[1])
			}
			if _, err := os.Stat(filepath.Join(root, target)); err != nil {
				t.Errorf("%s: %v", page, err)
			} else if m[2] != "" && !hasHeading(read(t, target), m[2]) {
				t.Errorf("%s: %s has no heading %s", page, target, m[2])
			}
		}
		if page != "README.md" && !strings.Contains(read(t, "README.md"), "("+page+")") {
			t.Errorf("the README does not link to %s", page)
		}
	}
}

func hasHeading(page, anchor string) bool {
	plain := regexp.MustCompile(`[^\w\n# -]`).ReplaceAllString(strings.ToLower(page), "")
	return strings.Contains(strings.ReplaceAll(plain, " ", "-"), "#-"+anchor+"\n")
}
