// Package format holds what the packages below it share. Each of those knows one
// format of config file. Its Parse turns text into a tree, and its Write turns
// a Section into text. None of them knows of fields or flags.
package format

import (
	"fmt"
	"strings"
	"unicode/utf8"

	"github.com/flagbind/flagbind/internal/charset"
	"github.com/flagbind/flagbind/internal/tree"
)

// Options are what a parser needs to know besides the text.
type Options struct {
	// Expand says that references to variables will be replaced,
	// so a dollar that is escaped has to come out as $$.
	Expand bool
	// Warn, if not nil, is told of what is read though it looks like a mistake.
	Warn func(line int, text string)
}

// Warnf gives a warning. Like an Error, it must quote nothing from the file.
func (o Options) Warnf(line int, format string, args ...any) {
	if o.Warn != nil {
		o.Warn(line, fmt.Sprintf(format, args...))
	}
}

// An Error is a problem at one line of a file. It quotes nothing from the file,
// which may hold secrets.
type Error struct {
	Line int // from 1
	Err  error
}

func (e *Error) Error() string { return fmt.Sprintf("line %d: %v", e.Line, e.Err) }

// Errorf returns an Error with a formatted cause.
func Errorf(line int, format string, args ...any) error {
	return &Error{Line: line, Err: fmt.Errorf(format, args...)}
}

// BlamePasting adds to a syntax error what copying from a web page or a chat has
// left on that line or the one before, since an editor may not show it.
func BlamePasting(text string, err error) error {
	e, ok := err.(*Error)
	if !ok {
		return err
	}
	for line := 1; line <= e.Line && text != ""; line++ {
		var content string
		content, text, _ = strings.Cut(text, "\n")
		switch {
		case line < e.Line-1:
		case strings.HasPrefix(content, "```"):
			return Errorf(line, "a Markdown fence is not part of the format: remove the line")
		case strings.Contains(content, "\u00a0"):
			return Errorf(e.Line, "%w (line %d has a no-break space, which may need to be a plain one)",
				e.Err, line)
		}
	}
	return err
}

// Text returns a file as UTF-8 with \n for line ends, however it was saved.
func Text(data []byte) (string, error) {
	text, err := charset.Decode(string(data))
	if err != nil {
		return "", err
	}
	text = strings.ReplaceAll(text, "\r\n", "\n")
	text = strings.ReplaceAll(text, "\r", "\n")

	if utf8.ValidString(text) && !strings.Contains(text, "\x00") {
		return text, nil
	}
	at := 0
	for i, r := range text {
		malformed := r == utf8.RuneError && !strings.HasPrefix(text[i:], "\ufffd")
		if malformed || r == 0 {
			at = i
			break
		}
	}
	return "", Errorf(NewLines(text).At(at),
		"not UTF-8 text, perhaps a legacy code page: save the file as UTF-8")
}

// Lines finds the line of an offset in a text. It counts on from the offset
// before, so asking in order is cheap.
type Lines struct {
	text         string
	offset, line int
}

// NewLines returns the Lines of text.
func NewLines(text string) *Lines { return &Lines{text: text, line: 1} }

// At returns the line, from 1, of the byte at offset.
func (l *Lines) At(offset int) int {
	offset = min(max(offset, 0), len(l.text))
	if offset >= l.offset {
		l.line += strings.Count(l.text[l.offset:offset], "\n")
	} else {
		l.line -= strings.Count(l.text[offset:l.offset], "\n")
	}
	l.offset = offset
	return l.line
}

// FirstLine returns text up to its first newline.
func FirstLine(text string) string {
	line, _, _ := strings.Cut(text, "\n")
	return line
}

// IsBlank reports whether c is a space, a tab or a newline.
func IsBlank(c byte) bool { return c == ' ' || c == '\t' || c == '\n' }

// IsOneOf reports whether c is in set.
func IsOneOf(c byte, set string) bool { return strings.IndexByte(set, c) >= 0 }

// LacksSpaceAfterColon reports whether text starts like key:value, which YAML takes for one word.
func LacksSpaceAfterColon(text string) bool {
	key, value, _ := strings.Cut(text, ":")
	looksLikeKey := key != "" && !strings.ContainsAny(key, " \n\"'")
	// A slash after the colon is more likely a URL or a Windows path.
	return looksLikeKey && value != "" && !IsOneOf(value[0], ` /\`)
}

// IsTightComment reports whether a comment has no space after its #. Few people write
// one so, and it may well be the end of a password.
func IsTightComment(comment string) bool {
	return len(comment) > 1 && comment[0] == '#' && !IsBlank(comment[1]) && !strings.HasPrefix(comment, "## ")
}

// A Place is a list or a table in a tree that is being built, for a format whose
// later lines may add to it. A pointer would not do: a node moves when its parent grows.
type Place struct {
	root   *tree.Node // if it has no parent
	parent *Place
	index  int
}

// Top returns the Place of root.
func Top(root *tree.Node) *Place { return &Place{root: root} }

// Node returns the node where it is now.
func (p *Place) Node() *tree.Node {
	if p.parent == nil {
		return p.root
	}
	return &p.parent.Node().Items[p.index]
}

// Add appends an item.
func (p *Place) Add(item tree.Node) {
	n := p.Node()
	n.Items = append(n.Items, item)
}

// Open appends an item that is to get items of its own, and returns its Place.
func (p *Place) Open(item tree.Node) *Place {
	siblings := p.Node().Items
	if len(siblings) > 0 { // The tables of a list tend to have the same keys.
		const mostGuessed = 16
		previous := &siblings[len(siblings)-1]
		item.Items = make([]tree.Node, 0, min(len(previous.Items), mostGuessed))
	}
	p.Add(item)
	return &Place{parent: p, index: len(siblings)}
}
