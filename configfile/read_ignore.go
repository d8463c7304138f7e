package configfile

import (
	"strings"

	"github.com/flagbind/flagbind/internal/keys"
	"github.com/flagbind/flagbind/internal/tree"
)

// ignored holds the folded paths of the keys that the program reads itself.
type ignored map[string]bool

func newIgnored(paths []string) ignored {
	set := ignored{}
	for _, path := range paths {
		set[keys.Fold(path)] = true
	}
	return set
}

// covers reports whether nested keys, any of which may be dotted, are or lie under an ignored one.
func (set ignored) covers(path []string) bool {
	if len(set) == 0 {
		return false
	}
	folded := ""
	for _, step := range strings.SplitN(strings.Join(path, "."), ".", tree.MaxDepth) {
		folded += keys.Fold(step)
		if set[folded] {
			return true
		}
	}
	return false
}
