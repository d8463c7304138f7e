package configfile_test

import (
	"os"
	"path/filepath"
	"testing"

	"github.com/flagbind/flagbind/configfile"
	"github.com/flagbind/flagbind/internal/progtest"
)

func TestPatternsUnderHome(t *testing.T) {
	home := filepath.Join(progtest.TempDir(t), ".me[1]")
	for dir, content := range map[string]string{"": "port: 1", "g/a": "port: 2", "g/.old": "name: old"} {
		dir = filepath.Join(home, dir)
		if err := os.MkdirAll(dir, 0o755); err != nil {
			t.Fatal(err)
		}
		progtest.WriteFile(t, dir, "c.yaml", content)
	}

	for pattern, want := range map[string]struct {
		Port int
		Name string
	}{
		"~/*.yaml":      {Port: 1},
		"~/g/*/c.yaml":  {Port: 2},
		"~/*/*/*.yaml":  {Port: 2},
		"~/g/.*/c.yaml": {Name: "old"},
	} {
		var c server
		s := setup{env: []string{"HOME=" + home, "USERPROFILE=" + home}}
		o := s.runIn(t, home, &c, configfile.Files{Layers: []string{pattern}})
		if o.err != nil || c.Port != want.Port || c.Name != want.Name {
			t.Errorf("%s: got %+v, %v", pattern, c, o.err)
		}
	}
}
