package configfile

import (
	"errors"
	"io"
	"strings"

	"go.yaml.in/yaml/v4"
	"go.yaml.in/yaml/v4/plugin/loaderlimits"

	"github.com/flagbind/flagbind/internal/tree"
)

func parseYAML(text string) (*node, error) {
	if err := surveyYAML(text); err != nil {
		return nil, err
	}
	loader, err := yaml.NewLoader(strings.NewReader(asVersion11(text)), yaml.WithPlugin(loaderlimits.New(loaderlimits.DepthValue(maxDepth+1))))
	if err != nil {
		return nil, err
	}
	root := &node{}
	for {
		var doc yaml.Node
		if err := loader.Load(&doc); err == io.EOF {
			return root, nil
		} else if err != nil {
			return nil, yamlError(text, err)
		}
		top := &doc
		if doc.Kind == yaml.DocumentNode && len(doc.Content) > 0 {
			top = doc.Content[0]
		}
		c := yamlConverter{anchors: map[*yaml.Node]*anchor{}, used: map[*yaml.Node]bool{}}
		c.findAliases(top)
		n, err := c.convert(top, 0)
		switch {
		case err != nil:
			return nil, err
		case n.kind == null:
		case root.kind != null:
			return nil, errorAt(doc.Line, "a second YAML document starts here: want one")
		default:
			root = n
		}
	}
}

// asVersion11 rewrites the directive %YAML 1.2, which the parser refuses. The
// versions differ in how they type scalars, and ours keep their text.
func asVersion11(text string) string {
	for at := 0; at < len(text); at += lineLength(text[at:]) + 1 {
		line := text[at : at+lineLength(text[at:])]
		switch words := strings.Fields(line[:min(len(line), 80)]); {
		case len(words) > 1 && words[0] == "%YAML" && words[1] == "1.2":
			return text[:at] + strings.Replace(text[at:], "1.2", "1.1", 1)
		case len(words) > 0 && words[0][0] != '#' && words[0][0] != '%':
			return text
		}
	}
	return text
}

// A yamlConverter turns one YAML document into nodes. An alias shares the node
// of its anchor but is charged in full, so a few lines cannot stand for billions.
type yamlConverter struct {
	budget
	bytes   int // of text, after aliases
	deepest int
	used    map[*yaml.Node]bool
	anchors map[*yaml.Node]*anchor
}

// An anchor is a converted node, and what it cost.
type anchor struct {
	node                  *node
	values, bytes, height int
}

func (c *yamlConverter) findAliases(y *yaml.Node) {
	if y.Kind == yaml.AliasNode {
		c.used[y.Alias] = true
	}
	for _, child := range y.Content {
		c.findAliases(child)
	}
}

func (c *yamlConverter) convert(y *yaml.Node, depth int) (*node, error) {
	if y.Kind == yaml.AliasNode {
		return c.follow(y, depth)
	}
	if err := c.spend(depth); err != nil {
		return nil, err
	}
	values, bytes, deepest := c.values, c.bytes, c.deepest
	c.deepest = depth
	n, err := c.build(y, depth)
	if err == nil && c.used[y] {
		shared := *n
		shared.lender, n.lender = false, true
		c.anchors[y] = &anchor{&shared, c.values - values, c.bytes - bytes, c.deepest - depth}
	}
	c.deepest = max(c.deepest, deepest)
	return n, err
}

func (c *yamlConverter) follow(alias *yaml.Node, depth int) (*node, error) {
	a := c.anchors[alias.Alias]
	if a == nil {
		return nil, errorAt(alias.Line, "an alias refers to a value that contains it")
	}
	c.values, c.bytes, c.deepest = c.values+a.values, c.bytes+a.bytes, max(c.deepest, depth+a.height)
	if c.bytes > maxBytes {
		return nil, errors.New("its aliases make it larger than the limit of 16 MiB")
	}
	return a.node, c.spend(depth + a.height)
}

func (c *yamlConverter) build(y *yaml.Node, depth int) (*node, error) {
	typed := tree.Text
	switch y.ShortTag() {
	case "!!null":
		if y.Anchor != "" && !c.used[y] {
			return nil, errorAt(y.Line, "an anchor has no value; put a value that starts with & in quotes")
		}
		return &node{line: y.Line}, nil
	case "!!bool":
		typed = tree.Bool
	case "!!int":
		typed = tree.Int
	case "!!float":
		typed = tree.Float
	case "!!timestamp":
		typed = tree.Time
	case "!!str", "!!merge", "!!seq", "!!map":
	default:
		return nil, errorAt(y.Line, "YAML tags are not supported; put a value that starts with ! in quotes")
	}
	switch y.Kind {
	case yaml.MappingNode:
		return c.buildTable(y, depth)
	case yaml.SequenceNode:
		n := &node{kind: list, line: y.Line, items: make([]*node, len(y.Content))}
		for i, child := range y.Content {
			item, err := c.convert(child, depth+1)
			if err != nil {
				return nil, err
			}
			n.items[i], n.lender = item, n.lender || item.lender
		}
		return n, nil
	}
	c.bytes += len(y.Value)
	return &node{kind: scalar, text: y.Value, line: y.Line, typed: typed}, nil
}

func (c *yamlConverter) buildTable(y *yaml.Node, depth int) (*node, error) {
	n := &node{kind: table, line: y.Line}
	var merged []*node
	for i := 0; i+1 < len(y.Content); i += 2 {
		key := y.Content[i]
		name, err := c.convert(key, depth)
		if err != nil {
			return nil, err
		}
		c.values-- // a key is not a value
		if name.kind == null {
			name = &node{kind: scalar, text: key.Value}
		} else if name.kind != scalar {
			return nil, errorAt(key.Line, "a key must be text; put a value that starts with { or [ in quotes")
		}
		value, err := c.convert(y.Content[i+1], depth+1)
		if err != nil {
			return nil, err
		}
		n.lender = n.lender || value.lender
		if key.ShortTag() != "!!merge" {
			n.pairs = append(n.pairs, pair{name.text, key.Line, value})
			continue
		}
		tables := []*node{value}
		if value.kind == list {
			tables = value.items
		}
		for _, t := range tables {
			if t.kind != table {
				return nil, errorAt(key.Line, "<< wants a mapping, or a list of mappings")
			}
		}
		merged = append(merged, tables...)
	}
	n.merge(merged)
	return n, nil
}

// merge adds the pairs of tables whose keys neither n nor an earlier table has.
func (n *node) merge(tables []*node) {
	if len(tables) == 0 {
		return
	}
	owner := map[string]int{}
	for _, p := range n.pairs {
		owner[p.key] = -1
	}
	for i, t := range tables {
		for _, p := range t.pairs {
			if first, taken := owner[p.key]; !taken || first == i { // a repeat is kept, to be reported
				owner[p.key] = i
				n.pairs = append(n.pairs, p)
			}
		}
	}
}

// yamlError words a parser's error, leaving out the messages that quote the file.
func yamlError(text string, err error) error {
	var e *yaml.LoadError
	if !errors.As(err, &e) {
		return errors.New("invalid YAML")
	}
	line, cause := e.Mark.Line, e.Message
	switch {
	case strings.HasPrefix(cause, "exceeded max depth"):
		return errTooDeep
	case strings.Contains(e.ContextMsg, "quoted scalar") && strings.Contains(cause, "escape"):
		cause = "bad escape in double quotes; in single quotes a backslash is text"
	case strings.Contains(e.ContextMsg, "quoted scalar"):
		line, cause = e.ContextMark.Line, "a quote is not closed"
	case strings.Contains(e.ContextMsg, "simple key"):
		line, cause = e.ContextMark.Line, wantSpace
	case strings.HasPrefix(cause, "mapping values are not allowed"), strings.HasPrefix(cause, "did not find expected key"),
		strings.HasPrefix(cause, "did not find expected '-'"), strings.HasPrefix(cause, "block sequence entries"):
		line, cause = blameLayout(text, line, e.Mark.Column, cause)
	case strings.Contains(cause, "expected <document start>"):
		cause = "this line is indented less than the first, or a % directive has no --- after it"
	case strings.Contains(cause, "incompatible YAML"):
		cause = "want version 1.1 or 1.2"
	case strings.HasPrefix(cause, "unknown anchor"):
		cause = "an alias has no anchor; put a value that starts with * in quotes"
	case strings.Contains(cause, "cannot start any token"):
		cause = "a tab indents the line, or a value that starts with @, % or ` needs quotes"
	case strings.HasPrefix(cause, "found character '"), strings.HasPrefix(cause, "cannot construct"):
		cause = "bad tag; put a value that starts with ! in quotes"
	case strings.HasPrefix(cause, "control characters"):
		cause = "control characters are not allowed"
	case e.Stage != yaml.ScannerStage && e.Stage != yaml.ParserStage:
		cause = "the parser refused it"
	}
	return errorAt(line, "invalid YAML: %s", cause)
}

const wantSpace = "want a colon and a space after the key"

// blameLayout looks for why a key or an item cannot stand where the parser found it.
func blameLayout(text string, line, column int, cause string) (int, string) {
	var current, previous string
	previousLine := 0
	for n := 1; n <= line && text != ""; n++ {
		if trimmed := strings.TrimSpace(current); trimmed != "" && trimmed[0] != '#' {
			previous, previousLine = current, n-1
		}
		current, text, _ = strings.Cut(text, "\n")
	}
	indentOf := func(line string) int { return len(line) - len(strings.TrimLeft(line, " -")) }
	_, value, _ := strings.Cut(current, ": ")
	switch colon := strings.HasPrefix(cause, "mapping values"); {
	case colon && isGlued(strings.TrimLeft(previous, " -")):
		return previousLine, wantSpace
	case colon && strings.Contains(value+" ", ": "):
		return line, "a value that holds a colon and a space needs quotes"
	case colon && indentOf(current) > indentOf(previous):
		return line, "this key is indented under one that already has a value"
	case colon:
		return previousLine, wantSpace
	case column-1 <= indentOf(current):
		return line, "this line is indented unlike the keys or items that it belongs with"
	}
	return line, "the line goes on after its value: put all of the value in quotes"
}

// isGlued reports whether text starts like a key and a value with no space between them.
func isGlued(text string) bool {
	key, value, _ := strings.Cut(text, ":")
	return key != "" && !strings.ContainsAny(key, " \n\"'") && value != "" && !strings.ContainsAny(value[:1], " /\\")
}
