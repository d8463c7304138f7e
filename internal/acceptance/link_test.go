package acceptance

import (
	"flag"
	"fmt"
	"regexp"
	"strings"
	"testing"

	"github.com/flagbind/flagbind"
	"github.com/flagbind/flagbind/internal/progtest"
)

// versionMode is the linker's -V, which stands alone or is written -V=full.
type versionMode string

func (v *versionMode) String() string     { return string(*v) }
func (v *versionMode) Set(s string) error { *v = versionMode(s); return nil }
func (v *versionMode) IsBoolFlag() bool   { return true }

// linker is the command line of go tool link, as of Go 1.26.
type linker struct {
	Object string `arg:"main.o"`

	Output        string            `flag:"o" placeholder:"file"`
	ImportConfig  string            `flag:"importcfg" placeholder:"file"`
	BuildMode     string            `flag:"buildmode" enum:"exe,pie,c-archive,c-shared,shared,plugin"`
	BuildID       string            `flag:"buildid"`
	BuildNote     string            `flag:"B"`
	InstallSuffix string            `flag:"installsuffix"`
	PluginPath    string            `flag:"pluginpath"`
	Strings       map[string]string `flag:"X" sep:"none" placeholder:"importpath.name=value"`
	Libraries     []string          `flag:"L" sep:"none"`
	SearchPath    []string          `flag:"r" sep:":"`
	Version       versionMode       `flag:"V"`
	TempDir       string            `flag:"tmpdir"`
	FIPSObject    string            `flag:"fipso"`

	Layout struct {
		Data          int64  `flag:"D" default:"-1"`
		Text          int64  `flag:"T" default:"-1"`
		Rounding      int64  `flag:"R" default:"-1"`
		Entry         string `flag:"E"`
		Header        string `flag:"H"`
		Interpreter   string `flag:"I"`
		FuncAlign     int    `flag:"funcalign"`
		Random        int64  `flag:"randlayout"`
		Static        bool   `flag:"d"`
		NoSymbols     bool   `flag:"s"`
		NoDWARF       *bool  `flag:"w"` // -s implies it, unless it is given as false
		CompressDWARF bool   `flag:"compressdwarf" default:"true"`
		PruneWeakMap  bool   `flag:"pruneweakmap" default:"true"`
		ASLR          bool   `default:"true"`
		BindNow       bool   `flag:"bindnow"`
		Shared        bool   `flag:"linkshared"`
	} `flag:",inline" group:"Layout"`

	External struct {
		Mode     string `flag:"linkmode" enum:"auto,internal,external"`
		Linker   string `flag:"extld"`
		Flags    string `flag:"extldflags"`
		Archiver string `flag:"extar"`
		LibGCC   string `flag:"libgcc"`
	} `flag:",inline" group:"External linking"`

	Checks struct {
		Race, Asan, Msan bool   `xor:"sanitizer"`
		Linknames        bool   `flag:"checklinkname" default:"true"`
		StrictDups       int    `flag:"strictdups" min:"0" max:"2"`
		AnyVersion       bool   `flag:"f"`
		NoPackageData    bool   `flag:"g"`
		AllErrors        bool   `flag:"e"`
		Halt             bool   `flag:"h"`
		TrackFields      string `flag:"k"`
	} `flag:",inline" group:"Checks"`

	Debug struct {
		Verbose          int    `flag:"v,count"`
		CallGraph        bool   `flag:"c"`
		Dependencies     bool   `flag:"dumpdep"`
		NoSplit          bool   `flag:"debugnosplit"`
		TextSize         int    `flag:"debugtextsize"`
		Trampolines      int    `flag:"debugtramp"`
		HostObjects      string `flag:"capturehostobjs"`
		Benchmark        string `enum:"mem,cpu"`
		BenchmarkProfile string `flag:"benchmarkprofile"`
		CPUProfile       string `flag:"cpuprofile"`
		MemProfile       string `flag:"memprofile"`
		MemProfileRate   int64  `flag:"memprofilerate"`
	} `flag:",inline" group:"Debugging"`

	A, N bool `deprecated:"it does nothing"`
}

func bindLinker(l *linker) (*flagbind.Binding, *flag.FlagSet) {
	fs := flag.NewFlagSet("link", flag.ContinueOnError)
	return flagbind.MustBind(fs, l), fs
}

var goTool = progtest.Program{Path: "go"}

func TestLinkerFlagsMatchItsHelp(t *testing.T) {
	_, fs := bindLinker(&linker{})
	rows := regexp.MustCompile(`(?m)^  -(\w+)( \w+)?`).FindAllStringSubmatch(goTool.Run(t, "tool", "link", "-help").Stderr, -1)
	if len(rows) < 40 {
		t.Fatalf("the linker's help lists only %d flags", len(rows))
	}
	for _, row := range rows {
		f := fs.Lookup(row[1])
		if f == nil && strings.HasPrefix(goTool.Output(t, "env", "GOVERSION"), "go1.26") {
			t.Errorf("no field for -%s", row[1])
		} else if f != nil && f.Value.(interface{ IsBoolFlag() bool }).IsBoolFlag() != (row[2] == "") {
			t.Errorf("the field for -%s and the linker differ on whether it takes a value", row[1])
		}
	}
}

func TestLinkerCommandLines(t *testing.T) {
	build := goTool
	build.Dir = t.TempDir()
	progtest.WriteFile(t, build.Dir, "go.mod", "module hello\n\ngo 1.21\n")
	progtest.WriteFile(t, build.Dir, "main.go", "package main\n\nfunc main() {}\n")
	const ldflags = `-s -w=0 -v -v -X "main.a=x, y=z" -X=main.b= -extldflags "-Wl,-z,now -lm" -L a,b -r /a:/b -T 0x10000 -linkmode=auto`

	modes := []string{"exe", "pie"}
	if goTool.Output(t, "env", "CGO_ENABLED", "GOOS") == "1\nlinux\n" {
		modes = append(modes, "c-archive", "c-shared", "plugin")
	}
	for _, mode := range modes {
		script := build.Run(t, "build", "-n", "-buildmode="+mode, "-ldflags="+ldflags, "-o", "out").Stderr
		line := regexp.MustCompile(`(?m)[/\\]link(?:\.exe"?)? (.*)$`).FindStringSubmatch(script)
		if line == nil {
			t.Fatalf("%s: no link command in:\n%s", mode, script)
		}
		var args []string
		for _, word := range regexp.MustCompile(`"[^"]*"|\S+`).FindAllString(line[1], -1) {
			args = append(args, strings.Trim(word, `"`))
		}
		var l linker
		if b, _ := bindLinker(&l); b.Parse(args) != nil {
			t.Fatalf("%s: cannot parse %q", mode, args)
		}
		got := fmt.Sprintf("%s %v %v %d %q %q %q %q %q %#x %d", l.BuildMode, l.Layout.NoSymbols, *l.Layout.NoDWARF, l.Debug.Verbose,
			l.Strings["main.a"], l.Strings["main.b"], l.External.Flags, l.Libraries, l.SearchPath, l.Layout.Text, l.Layout.Data)
		if want := mode + ` true false 2 "x, y=z" "" "-Wl,-z,now -lm" ["a,b"] ["/a" "/b"] 0x10000 -1`; got != want {
			t.Errorf("got  %s\nwant %s", got, want)
		}
		if !strings.HasSuffix(l.Object, "_pkg_.a") || !strings.HasSuffix(l.ImportConfig, "importcfg.link") || l.BuildID == "" {
			t.Errorf("%s: got %+v", mode, l)
		}
	}
}

// The linker has so many one-letter flags that a misspelt long one can be a cluster of them.
func TestLinkerTypoIsNoCluster(t *testing.T) {
	b, fs := bindLinker(&linker{})
	var out strings.Builder
	fs.SetOutput(&out)
	if b.Parse([]string{"-asna", "main.o"}) == nil || !strings.Contains(out.String(), "did you mean --asan?") {
		t.Errorf("-asna gave %q", out.String())
	}
	if err := b.Parse([]string{"-sw", "main.o"}); err != nil {
		t.Error(err)
	}
}
