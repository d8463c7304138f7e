package acceptance

import (
	"archive/zip"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/flagbind/flagbind/internal/progtest"
)

const (
	module = "github.com/flagbind/flagbind"
	root   = "../.."
)

// moduleFiles returns the files that a release of the module holds, by their paths.
func moduleFiles(t *testing.T) map[string]string {
	files := map[string]string{}
	err := fs.WalkDir(os.DirFS(root), ".", func(path string, d fs.DirEntry, err error) error {
		switch {
		case err != nil:
			return err
		case d.IsDir() && (path == ".git" || path != "." && exists(filepath.Join(root, path, "go.mod"))):
			return fs.SkipDir
		case !d.Type().IsRegular() || path == ".git":
			return nil
		}
		data, err := os.ReadFile(filepath.Join(root, path))
		files[path] = string(data)
		return err
	})
	if err != nil {
		t.Fatal(err)
	}
	return files
}

func exists(path string) bool {
	_, err := os.Stat(path)
	return err == nil
}

func fileURL(path string) string { return "file:///" + strings.TrimPrefix(filepath.ToSlash(path), "/") }

// newUser returns the go command of a user with an empty module cache and a new
// module that holds the README's example. It reaches no network: other modules
// come from the proxies given, and then from this machine's own cache.
func newUser(t *testing.T, proxies string) progtest.Program {
	inRoot := progtest.Program{Path: "go", Dir: root}
	inRoot.Output(t, "mod", "download")
	cache := filepath.Join(strings.TrimSpace(inRoot.Output(t, "env", "GOMODCACHE")), "cache", "download")
	user := goTool.With("GOMODCACHE="+t.TempDir(), "GOFLAGS=-modcacherw -buildvcs=false -trimpath", "GOWORK=off",
		"GOSUMDB=off", "GOPRIVATE=", "GONOPROXY=", "GOPROXY="+proxies+fileURL(cache))
	user.Dir = t.TempDir()
	user.Output(t, "mod", "init", "example")
	progtest.WriteFile(t, user.Dir, "main.go", goBlocks(t, "README.md")[0])
	return user
}

func checkExample(t *testing.T, user progtest.Program) {
	got := user.Output(t, strings.Fields("run . -p 9000 -v --keep 1d12h --tags a,b --level warn")...)
	if want := "{Port:9000 Verbose:true Keep:36h0m0s Tags:[a b] Level:warn}\n"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}

// checkSums holds a program that imports only the root to two modules. What the root's own tests
// import would be in its go.sum too.
func checkSums(t *testing.T, user progtest.Program) {
	user.Output(t, "mod", "tidy")
	sums, err := os.ReadFile(filepath.Join(user.Dir, "go.sum"))
	if err != nil {
		t.Fatal(err)
	}
	for _, line := range strings.Split(strings.TrimSpace(string(sums)), "\n") {
		if name := strings.Fields(line)[0]; name != module && name != structtag {
			t.Errorf("a user's go.sum has %s", line)
		}
	}
}

func TestInstallWithReplace(t *testing.T) {
	checkout, err := filepath.Abs(root)
	if err != nil {
		t.Fatal(err)
	}
	user := newUser(t, "")
	user.Output(t, "mod", "edit", "-replace", module+"="+checkout)
	checkSums(t, user)
	checkExample(t, user)
}

func TestInstallFromGit(t *testing.T) {
	git := progtest.Need(t, "git").With("GIT_CONFIG_GLOBAL=" + os.DevNull)
	git.Dir = t.TempDir()
	for path, content := range moduleFiles(t) {
		progtest.WriteFile(t, git.Dir, path, content)
	}
	git.Output(t, "init", "-b", "main")
	git.Output(t, "add", ".")
	git.Output(t, "-c", "user.name=test", "-c", "user.email=test@example.com", "commit", "-m", "test")

	user := newUser(t, "").With("GOPRIVATE="+path.Dir(module), "GIT_ALLOW_PROTOCOL=file",
		"GIT_CONFIG_COUNT=1", "GIT_CONFIG_KEY_0=url."+fileURL(git.Dir)+".insteadOf", "GIT_CONFIG_VALUE_0=https://"+module)
	user.Output(t, "get", module+"@main")
	checkExample(t, user)
}

func TestInstallFromProxy(t *testing.T) {
	const version = "v0.1.0"
	files := moduleFiles(t)
	var archive strings.Builder
	w := zip.NewWriter(&archive)
	for path, content := range files {
		file, err := w.Create(module + "@" + version + "/" + path)
		if err == nil {
			_, err = file.Write([]byte(content))
		}
		if err != nil {
			t.Fatal(err)
		}
	}
	if err := w.Close(); err != nil {
		t.Fatal(err)
	}
	proxy := t.TempDir()
	for name, content := range map[string]string{
		"list": version + "\n", version + ".info": `{"Version":"` + version + `"}`, version + ".mod": files["go.mod"], version + ".zip": archive.String(),
	} {
		progtest.WriteFile(t, proxy, module+"/@v/"+name, content)
	}
	user := newUser(t, fileURL(proxy)+",")
	user.Output(t, "get", module+"@"+version)
	checkExample(t, user)
	checkSums(t, user)
}

func TestRootLinksLittle(t *testing.T) {
	for _, pkg := range strings.Fields(goTool.Output(t, "list", "-deps", module)) {
		foreign := strings.Contains(strings.Split(pkg, "/")[0], ".") && pkg != "github.com/fatih/structtag"
		ours := pkg == module || strings.HasPrefix(pkg, module+"/internal/")
		if foreign && !ours || pkg == "net" || pkg == "os/user" || pkg == "regexp" || pkg == "text/template" || pkg == "encoding/json" {
			t.Errorf("the root package links %s", pkg)
		}
	}
	// One call of these keeps every exported method of a program in its binary.
	symbols := goTool.Output(t, "tool", "nm", progtest.Build(t, root+"/examples/quickstart").Path)
	if strings.Contains(symbols, "reflect.Value.Method") || strings.Contains(symbols, "flagbind.(*Binding).Settings") {
		t.Error("the linker could not drop unused methods")
	}
}

// A requirement raises the version of whoever imports the root, so each is the oldest that will do.
func TestRequirementsAreFewAndOld(t *testing.T) {
	var got []string
	for _, m := range regexp.MustCompile(`(?m)^(?:\t|require )\S+/([a-z][\w-]{2,})(?:/v\d)? (v\S+)`).FindAllStringSubmatch(read(t, "go.mod"), -1) {
		got = append(got, m[1]+" "+m[2])
	}
	if want := "structtag v1.2.0, go-toml v2.4.0, cobra v1.4.0, pflag v1.0.7, yaml v4.0.0, mousetrap v1.0.0"; strings.Join(got, ", ") != want {
		t.Errorf("go.mod requires %q, want %s", got, want)
	}
}

func TestDefineLinksLess(t *testing.T) {
	symbols := goTool.Output(t, "tool", "nm", progtest.Build(t, root+"/bench/minimal/define").Path)
	if !strings.Contains(symbols, "flagbind.Define") {
		t.Fatal("the program does not have Define")
	}
	for _, code := range []string{
		"internal/resolve.", "internal/state.", "internal/argv.", "internal/help.", "flagbind.(*Binding).",
		"net/url.Parse", "net/url.parse", "time.parse\n", "time.Time.appendFormat",
	} {
		if m := regexp.MustCompile(`(?m) T \S*` + regexp.QuoteMeta(code) + `.*`).FindString(symbols); m != "" {
			t.Errorf("a program with only Define links%s", m)
		}
	}
}
