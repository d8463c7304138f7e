package configfile

import (
	"errors"
	"fmt"
	"io/fs"
	"strings"

	"github.com/flagbind/flagbind/internal/prose"
)

// An Error is a problem with a file or with one of its keys. It quotes no value.
// A value that its field refuses is a [flagbind.Error] instead.
type Error struct {
	Path string
	Line int   // from 1; 0 if the problem is with the whole file
	Err  error // the cause; it wraps fs.ErrNotExist for a missing file, and flagbind.ErrUnknownFlag for an unknown key
}

// Error returns the path, the line and the cause.
func (e *Error) Error() string {
	path := prose.Clip(e.Path, 256)
	if e.Line == 0 {
		return fmt.Sprintf("config file %s: %v", path, e.Err)
	}
	return fmt.Sprintf("%s:%d: %v", path, e.Line, e.Err)
}

// Unwrap returns the cause.
func (e *Error) Unwrap() error { return e.Err }

// errorAt returns an Error that inFile has yet to give a path.
func errorAt(line int, format string, args ...any) *Error {
	return &Error{Line: line, Err: fmt.Errorf(format, args...)}
}

func inFile(path string, err error) error {
	e, ok := err.(*Error)
	if !ok {
		e = &Error{Err: err}
	}
	if e.Path = path; strings.HasPrefix(path, "-") && strings.Contains(path, "=") {
		e.Path = path[:strings.Index(path, "=")] + "..." // as in --config --token=VALUE
	}
	return e
}

// blamePasting adds to a syntax error what copying from a web page or a chat has
// left on that line or the one before, since an editor may not show it.
func blamePasting(text string, err error) error {
	e, ok := err.(*Error)
	if !ok {
		return err
	}
	for line := 1; line <= e.Line && text != ""; line++ {
		var content string
		switch content, text, _ = strings.Cut(text, "\n"); {
		case line < e.Line-1:
		case strings.HasPrefix(content, "```"):
			return errorAt(line, "a Markdown fence is not part of the format: remove the line")
		case strings.Contains(content, "\u00a0"):
			return errorAt(e.Line, "%w (line %d has a no-break space, which may need to be a plain one)", e.Err, line)
		}
	}
	return err
}

var errDirectory = errors.New("it is a directory")

// withoutPath drops the path from an error of package os, since inFile adds it.
func withoutPath(err error) error {
	var pathErr *fs.PathError
	if errors.As(err, &pathErr) {
		return pathErr.Err
	}
	return err
}

func withOtherLayers(err error) error { return fmt.Errorf("with the other files, %w", err) }
