// Package yamlfile reads and writes config files in YAML.
package yamlfile

import (
	"io"
	"strings"

	"go.yaml.in/yaml/v4"
	"go.yaml.in/yaml/v4/plugin/loaderlimits"

	"github.com/flagbind/flagbind/internal/format"
	"github.com/flagbind/flagbind/internal/tree"
)

// Parse returns the tree of a file, which may have one document that is not empty.
func Parse(text string, _ format.Options) (tree.Node, error) {
	if err := checkSize(text); err != nil {
		return tree.Node{}, err
	}
	limits := loaderlimits.New(loaderlimits.DepthValue(tree.MaxDepth + 1))
	loader, err := yaml.NewLoader(strings.NewReader(asVersion11(text)), yaml.WithPlugin(limits))
	if err != nil {
		return tree.Node{}, err
	}

	var root tree.Node
	for {
		var document yaml.Node
		err := loader.Load(&document)
		if err == io.EOF {
			return root, nil
		}
		if err != nil {
			return tree.Node{}, explain(text, err)
		}

		switch n, err := convertDocument(&document); {
		case err != nil:
			return tree.Node{}, err
		case n.Kind == tree.Null:
		case root.Kind != tree.Null:
			return tree.Node{}, format.Errorf(document.Line, "a second YAML document starts here: want one")
		default:
			root = n
		}
	}
}

// asVersion11 rewrites the directive %YAML 1.2, which the parser refuses. The
// versions differ in how they type scalars, and ours keep their text.
func asVersion11(text string) string {
	const longestDirective = 80
	for at := 0; at < len(text); {
		line := format.FirstLine(text[at:])
		words := strings.Fields(line[:min(len(line), longestDirective)])
		if len(words) > 1 && words[0] == "%YAML" && words[1] == "1.2" {
			return text[:at] + strings.Replace(text[at:], "1.2", "1.1", 1)
		}
		if len(words) > 0 && !format.IsOneOf(words[0][0], "#%") { // The document has begun.
			break
		}
		at += len(line) + 1
	}
	return text
}
