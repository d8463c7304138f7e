//go:build linux

package acceptance

import (
	"os"
	"path/filepath"
	"strings"
	"syscall"
	"testing"

	"github.com/flagbind/flagbind/internal/progtest"
)

// Loading these in full would take gigabytes.
func TestHugeFilesAreRefusedUnderACapOnMemory(t *testing.T) {
	serve := progtest.Build(t, root+"/examples/serve")
	for name, content := range map[string]string{
		"flow.yaml":  "s: music of\n  '90s\nlist: [" + strings.Repeat("0,", 8_000_000) + "]",
		"block.yaml": "s: a\n \"b\nlist:\n" + strings.Repeat("- 0\n", 4_000_000),
	} {
		r := progtest.Program{Path: "sh"}.Run(t, "-c", `ulimit -d 300000 && exec "$@"`, "sh", serve.Path, "--config", progtest.WriteFile(t, t.TempDir(), name, content))
		if r.Status != 2 || !strings.Contains(r.Stderr, "limit of a million") {
			t.Errorf("%s: status %d, %.300s", name, r.Status, r.Stderr)
		}
	}
}

func TestSearchSkipsADirectoryThatItMayNotEnter(t *testing.T) {
	dir := t.TempDir()
	program := progtest.Build(t, "testdata/search")
	progtest.WriteFile(t, dir, "closed/app.yaml", "name: closed")
	progtest.WriteFile(t, dir, "secret.yaml", "name: secret")
	progtest.WriteFile(t, dir, "open.yaml", "name: open")
	for path, mode := range map[string]os.FileMode{
		filepath.Dir(dir): 0o755, dir: 0o755, filepath.Dir(program.Path): 0o755, dir + "/closed": 0, dir + "/secret.yaml": 0,
	} {
		if err := os.Chmod(path, mode); err != nil {
			t.Fatal(err)
		}
	}
	defer os.Chmod(dir+"/closed", 0o755)
	for first, want := range map[string]string{"closed/app.yaml": "open\n", "secret.yaml": "permission denied"} {
		cmd := program.Command(dir+"/"+first, dir+"/open.yaml")
		if os.Geteuid() == 0 { // nothing is closed to root
			cmd.SysProcAttr = &syscall.SysProcAttr{Credential: &syscall.Credential{Uid: 65534, Gid: 65534}}
		}
		if out, _ := cmd.CombinedOutput(); !strings.Contains(string(out), want) {
			t.Errorf("%s: got %q, want %q", first, out, want)
		}
	}
}
