package acceptance

import (
	"path"
	"slices"
	"strings"
	"testing"
)

// A wall says what a package may import.
type wall struct {
	ours   string // our packages that it may import, each by the last part of its path
	others string // the same for packages outside the standard library, by their whole paths
	never  string // standard packages that would let it know too much
}

const (
	structtag = "github.com/fatih/structtag"
	pflag     = "github.com/spf13/pflag"
	cobraPath = "github.com/spf13/cobra"
	goTOML    = "github.com/pelletier/go-toml/v2/unstable"
	goYAML    = "go.yaml.in/yaml/v4 go.yaml.in/yaml/v4/plugin/loaderlimits"
)

// walls is the picture in docs/architecture.md. The root is ".", and is imported as flagbind.
var walls = map[string]wall{
	// Below the root.
	"internal/prose":     {never: "reflect flag os"},
	"internal/charset":   {never: "reflect flag os"},
	"internal/term":      {never: "reflect flag"},
	"internal/origin":    {never: "reflect flag os"},
	"internal/interrupt": {never: "reflect flag"},
	"internal/tree":      {never: "flag os"},
	"internal/tag":       {ours: "prose keys", others: structtag, never: "reflect flag os"},
	"internal/argv":      {ours: "prose", never: "reflect flag fmt io os"},
	"internal/keys":      {ours: "prose", never: "reflect flag os"},
	"internal/codec":     {ours: "prose tree", never: "os"},
	"internal/secret":    {ours: "prose tree argv", never: "reflect flag os"},
	"internal/match":     {ours: "keys tree", never: "reflect flag fmt os"},
	"internal/door":      {ours: "origin tree codec secret model state resolve", never: "os"},
	"internal/problem":   {ours: "origin prose secret", never: "reflect flag os"},
	"internal/help":      {ours: "prose term", never: "reflect flag os"},
	"internal/model":     {ours: "prose tree tag keys codec match secret", never: "flag os"},
	"internal/verify":    {ours: "prose tag codec model", never: "reflect os"},
	"internal/stray":     {ours: "prose keys tag codec model", never: "reflect flag os"},
	"internal/state":     {ours: "origin tree tag codec model", never: "flag os"},
	"internal/resolve":   {ours: "charset prose origin problem secret tree tag codec match model state stray", never: "flag"},

	".": {ours: "prose origin problem secret tree tag keys argv codec door help model verify state resolve " +
		"stray interrupt"},

	// The formats, which know nothing of fields or flags.
	"internal/format":          {ours: "charset prose tree", never: "reflect flag os"},
	"internal/format/envfile":  {ours: "format tree", never: "reflect flag os"},
	"internal/format/inifile":  {ours: "format keys tree", never: "reflect flag os"},
	"internal/format/jsonfile": {ours: "format tree", never: "reflect flag os"},
	"internal/format/tomlfile": {ours: "format tree secret", others: goTOML, never: "reflect flag os"},
	"internal/format/yamlfile": {ours: "format keys tree", others: goYAML, never: "reflect flag os"},

	"internal/overlay": {ours: "origin tree tag keys codec model state resolve", never: "flag os"},
	"internal/dialect": {ours: "tree tag codec model overlay format jsonfile", never: "flag os"},
	"internal/expand":  {ours: "prose tree codec format", never: "reflect flag os"},

	// Above the root.
	"internal/addon/offer":  {ours: "flagbind prose"},
	"internal/addon/pflags": {ours: "flagbind door", others: pflag},
	"complete":              {ours: "flagbind door prose argv offer"},
	"docgen":                {ours: "flagbind prose"},
	"pflagbind":             {ours: "flagbind door pflags", others: pflag},
	"cobrabind":             {ours: "flagbind door prose pflags offer", others: pflag + " " + cobraPath},
	"configfile": {
		ours: "flagbind door charset prose origin secret tree keys match codec tag model state resolve overlay expand " +
			"stray dialect format envfile inifile jsonfile tomlfile yamlfile",
	},

	// For tests.
	"internal/progtest":          {},
	"internal/progtest/bindtest": {ours: "flagbind"},
}

func (w wall) allows(imported string) bool {
	has := func(list, item string) bool { return slices.Contains(strings.Fields(list), item) }
	host, _, _ := strings.Cut(imported, "/")
	switch {
	case strings.HasPrefix(imported, module):
		return has(w.ours, path.Base(imported))
	case strings.Contains(host, "."):
		return has(w.others, imported)
	}
	return !has(w.never, imported)
}

func TestWalls(t *testing.T) {
	inRoot := goTool
	inRoot.Dir = root
	listing := inRoot.Output(t, "list", "-f", `{{.ImportPath}} {{join .Imports " "}}`, "./...")

	for _, line := range strings.Split(strings.TrimSpace(listing), "\n") {
		words := strings.Fields(line)
		pkg := path.Clean(strings.Replace(words[0], module, ".", 1))
		if strings.HasPrefix(pkg, "examples/") {
			continue
		}
		w, known := walls[pkg]
		if !known {
			t.Errorf("%s has no place in the table", pkg)
		}
		for _, imported := range words[1:] {
			if !w.allows(imported) {
				t.Errorf("%s imports %s", pkg, imported)
			}
			isAboveRoot := path.Dir(pkg) == "internal/addon" || path.Dir(pkg) == "internal/progtest"
			if imported == module && strings.HasPrefix(pkg, "internal/") && !isAboveRoot {
				t.Errorf("%s imports the root, so it belongs in internal/addon", pkg)
			}
		}
	}
}
