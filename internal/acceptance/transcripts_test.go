//go:build unix

package acceptance

import (
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"go/types"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/flagbind/flagbind/internal/progtest"
)

// The Go blocks of a page make a program that grows: a declaration replaces an earlier one of
// its name. A console block is a transcript of that program, which is called app. In it,
// "$ cat NAME" makes the file that it shows, and any other command is run.

var fence = regexp.MustCompile("(?s)```(go|console)\n(.*?)```")

// A program is the source of each declaration, by its name.
type program struct {
	names   []string
	sources map[string]string
}

func (p *program) add(t *testing.T, block string) {
	if !strings.HasPrefix(block, "package ") {
		block = "package main\n" + block
	}
	fset := token.NewFileSet()
	file, err := parser.ParseFile(fset, "", block, 0)
	if err != nil {
		t.Fatalf("%v in:\n%s", err, block)
	}
	for _, decl := range file.Decls {
		name := nameOf(decl)
		if name != "" && !slices.Contains(p.names, name) {
			p.names = append(p.names, name)
		}
		p.sources[name] = block[fset.Position(decl.Pos()).Offset:fset.Position(decl.End()).Offset]
	}
}

// nameOf returns "" for an import.
func nameOf(decl ast.Decl) string {
	if f, ok := decl.(*ast.FuncDecl); ok && f.Recv != nil {
		return strings.TrimPrefix(types.ExprString(f.Recv.List[0].Type), "*") + "." + f.Name.Name
	} else if ok {
		return f.Name.Name
	}
	switch spec := decl.(*ast.GenDecl).Specs[0].(type) {
	case *ast.TypeSpec:
		return spec.Name.Name
	case *ast.ValueSpec:
		return spec.Names[0].Name
	}
	return ""
}

// source returns the program as a file.
func (p *program) source() string {
	var body string
	for _, name := range p.names {
		body += p.sources[name] + "\n\n"
	}
	if p.sources["main"] == "" {
		body += "func main() {}\n"
	}

	file := "package main\n"
	code := regexp.MustCompile("//.*|`.*`").ReplaceAllString(body, "")
	for _, path := range []string{
		"context", "encoding/json", "errors", "flag", "fmt", "io", "log", "log/slog", "net/http", "net/netip", "os",
		"os/signal", "strconv", "strings", "sync/atomic", "syscall", "testing", "time", "github.com/spf13/cobra",
		"github.com/spf13/viper", module,
		module + "/cobrabind", module + "/complete", module + "/configfile", module + "/docgen", module + "/pflagbind",
	} {
		if regexp.MustCompile(`\b` + filepath.Base(path) + `\.[A-Z]`).MatchString(code) {
			file += fmt.Sprintf("import %q\n", path)
		}
	}
	return file + body
}

// dropMethods forgets those of a type that is declared anew, since they may use fields that are gone.
func (p *program) dropMethods(block string) {
	p.names = slices.DeleteFunc(p.names, func(name string) bool {
		typ, _, isMethod := strings.Cut(name, ".")
		return isMethod && strings.Contains("\n"+block, "\ntype "+typ+" ")
	})
}

func TestDocumentedProgramsDoWhatIsShown(t *testing.T) {
	checkout, err := filepath.Abs(root)
	if err != nil {
		t.Fatal(err)
	}
	user := goTool.With("GOFLAGS=-buildvcs=false", "GOWORK=off")
	user.Dir = t.TempDir()
	progtest.WriteFile(t, user.Dir, "go.sum", read(t, "go.sum"))
	progtest.WriteFile(t, user.Dir, "go.mod", strings.Replace(read(t, "go.mod"), module, "example", 1)+
		fmt.Sprintf("require %s v0.0.0\nreplace %[1]s => %q\n", module, checkout))
	user.Output(t, "get", "github.com/spf13/viper@v1.21.0") // for the program that moves from it

	// Each Go block gives a package of its own, with the program as it then is.
	for _, page := range pages(t) {
		p := &program{sources: map[string]string{}}
		for i, block := range fence.FindAllStringSubmatch(read(t, page), -1) {
			if block[1] == "go" {
				p.dropMethods(block[2])
				p.add(t, block[2])
				progtest.WriteFile(t, user.Dir, stepName(page, i)+"/main.go", p.source())
			}
		}
	}
	bin := t.TempDir()
	user.Output(t, "vet", "./...")
	user.Output(t, "build", "-ldflags=-s -w", "-o", bin+"/", "./...")

	for _, page := range pages(t) {
		text := read(t, page)
		if got := replay(t, page, text, bin); got != text {
			progtest.Golden(t, filepath.Join(root, page), got)
		}
	}
}

func stepName(page string, block int) string {
	return fmt.Sprintf("%s%d", strings.ToLower(strings.TrimSuffix(filepath.Base(page), ".md")), block)
}

// replay returns a page with the real output in each of its transcripts.
func replay(t *testing.T, page, text, bin string) string {
	index, app := -1, ""
	return fence.ReplaceAllStringFunc(text, func(block string) string {
		index++
		parts := fence.FindStringSubmatch(block)
		if parts[1] == "go" {
			app = filepath.Join(bin, stepName(page, index))
			return block
		}
		return "```console\n" + transcript(t, app, parts[2]) + "```"
	})
}

func transcript(t *testing.T, app, shown string) (real string) {
	dir := t.TempDir()
	if err := os.Symlink(app, filepath.Join(dir, "app")); err != nil {
		t.Fatal(err)
	}
	sh := progtest.Need(t, "sh").With("PATH="+dir+":"+os.Getenv("PATH"), "HOME=/home/me", "COLUMNS=100")
	sh.Dir = dir

	for _, step := range strings.Split("\n"+strings.TrimSuffix(shown, "\n"), "\n$ ")[1:] {
		command, output, _ := strings.Cut(step+"\n", "\n")
		if name, isFile := strings.CutPrefix(command, "cat "); isFile {
			progtest.WriteFile(t, dir, name, output)
		} else {
			output = sh.Run(t, "-c", "exec 2>&1; "+command).Stdout
		}
		real += "$ " + command + "\n" + output
	}
	return real
}
