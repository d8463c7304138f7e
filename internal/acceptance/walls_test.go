package acceptance

import (
	"slices"
	"strings"
	"testing"
)

// mayImport says which of our packages each one may import, besides which others
// outside the standard library. The root is ".". It is the drawing in docs/architecture.md.
var mayImport = map[string]string{
	"internal/prose": "",
	"internal/scope": "",
	"internal/term":  "",
	"internal/tree":  "",
	"internal/addon": "",
	"internal/tag":   "internal/prose github.com/fatih/structtag",
	"internal/codec": "internal/prose internal/tree",
	"internal/argv":  "internal/prose",
	"internal/keys":  "internal/prose",
	".":              "internal/prose internal/scope internal/addon internal/tag internal/codec internal/argv internal/tree internal/keys internal/term",
	"configfile": ". internal/prose internal/addon internal/tree internal/codec internal/keys github.com/pelletier/go-toml/v2/unstable " +
		"go.yaml.in/yaml/v4 go.yaml.in/yaml/v4/plugin/loaderlimits",
	"complete":          ". internal/prose internal/argv internal/offer",
	"internal/offer":    ". internal/prose",
	"docgen":            ".",
	"pflagbind":         ". internal/addon internal/pflags github.com/spf13/pflag",
	"cobrabind":         ". internal/addon internal/pflags internal/offer github.com/spf13/pflag github.com/spf13/cobra",
	"internal/pflags":   ". internal/addon github.com/spf13/pflag",
	"internal/progtest": "",

	"internal/format":          "internal/prose internal/tree",
	"internal/format/envfile":  "internal/format internal/tree",
	"internal/format/inifile":  "internal/format internal/tree",
	"internal/format/jsonfile": "internal/format internal/tree",
	"internal/format/tomlfile": "internal/format internal/tree internal/keys github.com/pelletier/go-toml/v2/unstable",
	"internal/format/yamlfile": "internal/format internal/tree go.yaml.in/yaml/v4 go.yaml.in/yaml/v4/plugin/loaderlimits",
}

// mayNotImport says which standard packages would let a package know too much.
var mayNotImport = map[string]string{
	"internal/tag":   "reflect flag os",
	"internal/codec": "os",
	"internal/argv":  "reflect flag fmt io os",
	"internal/scope": "flag os",
	"internal/keys":  "reflect flag os",
	"internal/prose": "reflect flag os",
}

func TestWalls(t *testing.T) {
	inRoot := goTool
	inRoot.Dir = root
	short := strings.NewReplacer(module+"/", "", module, ".")
	for _, line := range strings.Split(strings.TrimSpace(inRoot.Output(t, "list", "-f", `{{.ImportPath}} {{join .Imports " "}}`, "./...")), "\n") {
		words := strings.Fields(line)
		pkg := short.Replace(words[0])
		allowed, known := mayImport[pkg]
		if strings.HasPrefix(pkg, "examples/") {
			continue
		} else if !known {
			t.Errorf("%s has no place in the table", pkg)
		}
		for _, path := range words[1:] {
			standard := !strings.Contains(strings.Split(path, "/")[0], ".")
			if standard && slices.Contains(strings.Fields(mayNotImport[pkg]), path) ||
				!standard && !slices.Contains(strings.Fields(allowed), short.Replace(path)) {
				t.Errorf("%s imports %s", pkg, path)
			}
		}
	}
}
