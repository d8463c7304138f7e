//go:build unix

package configfile_test

import (
	"fmt"
	"os"
	"path/filepath"
	"syscall"
	"testing"

	"github.com/flagbind/flagbind/configfile"
	"github.com/flagbind/flagbind/internal/progtest"
)

// namedPipe returns the path of a pipe that gives content once. A second reader would wait for ever.
func namedPipe(t *testing.T, name, content string) string {
	path := filepath.Join(progtest.TempDir(t), name)
	if err := syscall.Mkfifo(path, 0o600); err != nil {
		t.Skip(err)
	}
	go func() { _ = os.WriteFile(path, []byte(content), 0) }() // The reader shows a failure.
	return path
}

func TestANamedPipeIsOpenedOnce(t *testing.T) {
	for content, want := range map[string]string{"port: 1": "", "": "", "\xff\x00\xff": "a.yaml"} {
		var c server
		files := configfile.Files{Layers: []string{namedPipe(t, "a.yaml", content)}}
		o := env("APP_PASS_FILE="+namedPipe(t, "pass", "s\n")).runIn(t, "nowhere", &c, files)

		again := o.Resolve()
		if !matches(o.errText, want) || fmt.Sprint(again) != fmt.Sprint(o.err) || c.Pass != "s" {
			t.Errorf("%q: got %+v after %v, and then %v", content, c, o.err, again)
		}
		if content == "port: 1" && c.Port != 1 {
			t.Errorf("got port %d", c.Port)
		}
	}
}
