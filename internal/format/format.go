// Package format holds what the packages below it share. Each of those knows one
// format of config file. Its Parse turns text into a tree, and its Write turns
// a Section into text. None of them knows of fields or flags.
package format

import (
	"fmt"
	"strings"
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
