package configfile

import (
	"bytes"
	"errors"
	"io"
	"os"

	"github.com/flagbind/flagbind/internal/format"
	"github.com/flagbind/flagbind/internal/tree"
)

// A reader reads the files of one Resolve, which share the limits.
type reader struct {
	*source
	bytes  int
	values tree.Budget
}

func (r *reader) overLimits() bool { return r.bytes > tree.MaxBytes || r.values.Exceeded() }

// open returns the text of a file, and the format that its name gives it.
func (r *reader) open(f file) (text string, _ fileFormat, _ error) {
	ff, err := formatOf(f.path, r.Format)
	if err != nil { // The file is not opened, for a pipe would be drained or block.
		return "", ff, moreBasicError(f.path, err)
	}
	data, err := r.readBytes(f)
	if err != nil {
		return "", ff, err
	}
	text, err = format.Text(data)
	return text, ff, err
}

// parse returns the tree of a file's text.
func (r *reader) parse(text string, ff fileFormat, options format.Options) (tree.Node, error) {
	top, err := ff.parse(text, options)
	if err != nil {
		return top, format.BlamePasting(text, err)
	}

	// The parser has held this file alone to the limit.
	isFirst := r.values.Spent == 0
	if err := r.values.Spend(top.Size() - 1); err != nil && !isFirst {
		return top, withOtherLayers(err)
	}
	return top, nil
}

// moreBasicError returns err, unless path is no file at all.
func moreBasicError(path string, err error) error {
	if path == stdin {
		return err
	}
	info, statErr := os.Stat(path)
	if statErr != nil {
		return withoutPath(statErr)
	}
	if info.IsDir() {
		return errors.New("it is a directory")
	}
	return err
}

// A stream is what a pipe gave. It is kept, since a pipe gives it
// only once, and opening a named one again would block.
type stream struct {
	data []byte
	err  error
}

// readBytes returns the contents of a file or of standard input.
func (r *reader) readBytes(f file) ([]byte, error) {
	limit := tree.MaxBytes - r.bytes
	got, readBefore := r.streams[f.path]
	isStream := readBefore && (f.path == stdin || !isRegular(f.path))
	if !isStream {
		got.data, isStream, got.err = readAtMost(f.path, limit)
	}
	if isStream {
		r.streams[f.path] = got
	}

	tooLarge := got.err == tree.ErrTooLarge || len(got.data) > limit
	if tooLarge && r.bytes > 0 {
		r.bytes = tree.MaxBytes + 1
		return nil, withOtherLayers(tree.ErrTooLarge)
	}
	if got.err != nil {
		return nil, got.err
	}
	r.bytes += len(got.data)

	if isStream && !readBefore && len(got.data) == 0 {
		// Whatever was to fill it may have failed, or another reader may have drained it.
		r.host.Warn(fileError(f.name(r.host), errors.New("it is empty")).Error())
	}
	return got.data, nil
}

func isRegular(path string) bool {
	info, err := os.Stat(path)
	return err == nil && info.Mode().IsRegular()
}

// readAtMost reads a file or standard input. A stream may not give the same again.
func readAtMost(path string, limit int) (data []byte, isStream bool, err error) {
	file := os.Stdin
	if path != stdin {
		file, err = os.Open(path)
		if err != nil {
			return nil, false, withoutPath(err)
		}
		defer file.Close()
	}

	var buffer bytes.Buffer
	isStream = true
	if info, err := file.Stat(); err == nil {
		if info.Size() > int64(limit) {
			return nil, false, tree.ErrTooLarge
		}
		buffer.Grow(int(info.Size()) + bytes.MinRead)
		isStream = path == stdin || !info.Mode().IsRegular()
	}

	// A pipe has no size to go by.
	_, err = buffer.ReadFrom(io.LimitReader(file, int64(limit)+1))
	if buffer.Len() > limit {
		return nil, isStream, tree.ErrTooLarge
	}
	return buffer.Bytes(), isStream, withoutPath(err)
}
