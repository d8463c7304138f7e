// Package yamlfile reads and writes config files in YAML.
package yamlfile

import (
	"errors"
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

const wantSpace = "want a colon and a space after the key"

// explain words a parser's error, leaving out the messages that quote the file.
func explain(text string, err error) error {
	var e *yaml.LoadError
	if !errors.As(err, &e) {
		return errors.New("invalid YAML")
	}
	if strings.HasPrefix(e.Message, "exceeded max depth") {
		return tree.ErrTooDeep
	}
	line, cause := blame(text, e)
	return format.Errorf(line, "invalid YAML: %s", cause)
}

// blame returns the line that is most likely at fault, and what is wrong with it.
func blame(text string, e *yaml.LoadError) (line int, cause string) {
	says := func(part string) bool { return strings.Contains(e.Message, part) }
	inQuotes := strings.Contains(e.ContextMsg, "quoted scalar")
	line = e.Mark.Line

	switch {
	case inQuotes && (says("escape") || says("hex")):
		return line, "bad escape in double quotes; in single quotes a backslash is text"
	case inQuotes:
		return e.ContextMark.Line, "a quote is not closed"
	case strings.Contains(e.ContextMsg, "simple key"):
		return e.ContextMark.Line, wantSpace
	case says("mapping values are not allowed"):
		return blameColon(text, line)
	case says("did not find expected key"), says("did not find expected '-'"), says("block sequence entries"):
		if current, _, _ := lineAndPrevious(text, line); e.Mark.Column-1 <= indentOf(current) {
			return line, "this line is indented unlike the keys or items that it belongs with"
		}
		return line, "the line goes on after its value: put all of the value in quotes"
	case says("expected <document start>"):
		return line, "this line is indented less than the first, or a % directive has no --- after it"
	case says("incompatible YAML"):
		return line, "want version 1.1 or 1.2"
	case says("unknown anchor"):
		return line, "an alias has no anchor; put a value that starts with * in quotes"
	case says("cannot start any token"):
		return line, "a tab indents the line, or a value that starts with @, % or ` needs quotes"
	case says("found character '"), says("cannot construct"):
		return line, "bad tag; put a value that starts with ! in quotes"
	case says("control characters"):
		return line, "control characters are not allowed"
	case e.Stage != yaml.ScannerStage && e.Stage != yaml.ParserStage:
		return line, "the parser refused it"
	}
	return line, e.Message
}

// blameColon looks for why a colon on the given line cannot end a key.
func blameColon(text string, line int) (int, string) {
	current, previous, previousLine := lineAndPrevious(text, line)
	_, value, _ := strings.Cut(current, ": ")
	switch {
	case format.LacksSpaceAfterColon(previous[indentOf(previous):]):
		return previousLine, wantSpace
	case strings.Contains(value+" ", ": "):
		return line, "a value that holds a colon and a space needs quotes"
	case indentOf(current) > indentOf(previous):
		return line, "this key is indented under one that already has a value"
	}
	return previousLine, wantSpace
}

// lineAndPrevious returns a line, and the last one before it that is neither empty nor a comment.
func lineAndPrevious(text string, line int) (current, previous string, previousLine int) {
	for n := 1; n <= line && text != ""; n++ {
		if trimmed := strings.TrimSpace(current); trimmed != "" && trimmed[0] != '#' {
			previous = current
			previousLine = n - 1
		}
		current, text, _ = strings.Cut(text, "\n")
	}
	return current, previous, previousLine
}

// indentOf counts the spaces that a line starts with, and the dashes of list items among them.
func indentOf(line string) int { return len(line) - len(strings.TrimLeft(line, " -")) }
