package configfile

import (
	"errors"
	"fmt"
	"io/fs"

	"github.com/flagbind/flagbind"
	"github.com/flagbind/flagbind/internal/door"
	"github.com/flagbind/flagbind/internal/format"
	"github.com/flagbind/flagbind/internal/model"
	"github.com/flagbind/flagbind/internal/origin"
	"github.com/flagbind/flagbind/internal/prose"
	"github.com/flagbind/flagbind/internal/resolve"
	"github.com/flagbind/flagbind/internal/tag"
	"github.com/flagbind/flagbind/internal/tree"
)

// An Error is a problem with a file or with one of its keys. It quotes no value.
// A value that its field refuses is a [flagbind.Error] instead.
type Error struct {
	Path string
	Line int // from 1; 0 if the problem is with the whole file
	// Err is the cause. It wraps fs.ErrNotExist for a missing file,
	// and flagbind.ErrUnknownFlag for an unknown key.
	Err error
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

// fileError returns err as a problem with the file at path.
func fileError(path string, err error) error {
	if e, ok := err.(*format.Error); ok {
		return &Error{Path: path, Line: e.Line, Err: e.Err}
	}
	return &Error{Path: path, Err: err}
}

// withoutPath drops the path from an error of package os, since fileError adds it.
func withoutPath(err error) error {
	var pathErr *fs.PathError
	if errors.As(err, &pathErr) {
		return pathErr.Err
	}
	return err
}

func withOtherLayers(err error) error { return fmt.Errorf("with the other files, %w", err) }

// An unknownKey is the cause for a key that no field has.
type unknownKey struct {
	text string
	// forRequired says that it is a typo for a required field, and so stands for that error too.
	forRequired bool
}

func (e unknownKey) Error() string        { return e.text }
func (e unknownKey) Is(target error) bool { return e.forRequired && target == flagbind.ErrRequired }
func (e unknownKey) Unwrap() error        { return flagbind.ErrUnknownFlag }

// maxProblems is where a file's keys stop being checked: it is the wrong file.
const maxProblems = 20

// A report gathers the problems of one file, and passes on its warnings.
type report struct {
	name   string
	host   door.Host
	errs   []error
	unread resolve.Unread // what the file may have been meant to set, but for those

	doubts int
}

// quietReport returns a report that passes no warning on.
func quietReport(host door.Host) *report {
	host.Warn = func(string) {}
	host.WarnOnce = host.Warn
	return &report{host: host}
}

func (r *report) errorf(line int, message string, args ...any) {
	if len(r.errs) > maxProblems {
		return
	}
	err := format.Errorf(line, message, args...)
	if len(r.errs) == maxProblems {
		err = format.Errorf(line, "more problems follow from here")
		r.unread.All = true
	}
	r.errs = append(r.errs, fileError(r.name, err))
}

// fail is for a problem that keeps the whole file from being read.
func (r *report) fail(err error) {
	r.errs = append(r.errs, fileError(r.name, err))
	r.unread.All = true
}

func (r *report) warnf(line int, message string, args ...any) {
	r.host.Warn(fileError(r.name, format.Errorf(line, message, args...)).Error())
}

// warnOfDoubt gives a warning of which a file could have a million, so only the first few are shown.
func (r *report) warnOfDoubt(line int, text string) {
	r.doubts++
	if r.doubts <= maxProblems {
		r.warnf(line, "%s", text)
	}
}

// quote returns a key as a message may show it.
func (r *report) quote(key string) string { return r.host.Secrets().Key(key) }

func (r *report) repeated(n *tree.Node, firstLine int) {
	r.errorf(n.Line, "key %s is repeated: line %d has it too", r.quote(n.Key), firstLine)
}

func (r *report) refuseNoFile(line int, f *model.Field) {
	where := "on the command line"
	if f.Has(tag.NoFlag) {
		where = "in the environment"
	}
	r.errorf(line, "%s cannot be set in a file: give it %s", f.Handle(), where)
	r.unread.Fields = append(r.unread.Fields, f)
}

func (r *report) origin(n *tree.Node) origin.Origin {
	return origin.Origin{Kind: origin.File, Name: r.name, Line: n.Line}
}
