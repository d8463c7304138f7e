package configfile

import (
	"errors"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/flagbind/flagbind"
	"github.com/flagbind/flagbind/internal/keys"
	"github.com/flagbind/flagbind/internal/prose"
	"github.com/flagbind/flagbind/internal/tree"
)

// A loader reads the files of one Resolve, which share the limits.
type loader struct {
	*source
	chosen, root  *flagbind.CommandInfo
	index         *index          // made when the first file needs it
	ignored       map[string]bool // by their folded paths
	bytes, values int
}

func newLoader(s *source, chosen *flagbind.CommandInfo) *loader {
	l := &loader{source: s, chosen: chosen, root: rootOf(chosen), ignored: map[string]bool{}}
	for _, key := range s.Ignore {
		l.ignored[keys.Fold(key)] = true
	}
	return l
}

func (l *loader) exhausted() bool { return l.bytes > maxBytes || l.values > maxValues }

// load reads one file, and matches its keys to the program's.
func (l *loader) load(file layer) ([]flagbind.Entry, []error) {
	m := matcher{loader: l, path: shownPath(file.path)}
	top, format, err := l.parse(file.path)
	switch {
	case err != nil:
		return nil, []error{inFile(m.path, err)}
	case format == "env":
		m.matchVariables(top, file.named)
	default:
		m.matchKeys(top, format == "ini")
	}
	return m.entries, m.errs
}

// warnOfChain warns of a file that names another through the flag for them, which comes too late.
func (l *loader) warnOfChain(flag string, entries []flagbind.Entry, read []layer) {
	for c := l.chosen; c != nil; c = c.Parent {
		f := flagNamed(flag, c)
		if f == nil || f.Origin.Kind != flagbind.OriginDefault {
			continue
		}
		for _, e := range entries {
			path := e.Text
			if n, ok := e.Value.(*tree.Node); ok && len(n.Items) > 0 {
				path = n.Items[0].Text
			} else if ok {
				path = n.Text
			}
			isRead := func(file layer) bool { return filepath.Clean(file.path) == filepath.Clean(l.expandHome(path)) }
			if (e.Flag == f || e.Flag == nil && e.Env == f.Env) && path != "" && !slices.ContainsFunc(read, isRead) {
				m := matcher{loader: l, path: e.Origin.Name}
				m.warn(e.Origin.Line, "a file that is named here is not read: give it with %s", prose.Dashed(f.Name))
			}
		}
	}
}

func shownPath(path string) string {
	if path == "-" {
		return "stdin"
	}
	return path
}

func (l *loader) parse(path string) (top *node, formatName string, err error) {
	format, err := formatOf(path, l.Format)
	if err != nil { // nothing is read, for a pipe would be drained or block
		if info, statErr := os.Stat(path); path != "-" && statErr != nil {
			err = withoutPath(statErr)
		} else if statErr == nil && info.IsDir() {
			err = errDirectory
		}
		return nil, "", err
	}
	text, err := l.read(path)
	if err != nil {
		return nil, "", err
	}
	if top, err = format.parse(text); err != nil {
		return nil, "", blamePasting(text, err)
	}
	before := l.values
	if l.values += top.size() - 1; l.values > maxValues && before > 0 {
		return nil, "", withOtherLayers(errTooMany)
	}
	return top, format.name, nil
}

// read returns the text of a file or of standard input.
func (l *loader) read(path string) (string, error) {
	earlier, seen := l.streams[path]
	if seen && path == "-" {
		return earlier, nil
	}
	data, stream, err := readLimited(path, maxBytes-l.bytes)
	if err == errTooLarge && l.bytes > 0 {
		l.bytes, err = maxBytes+1, withOtherLayers(err)
	}
	if err != nil {
		return "", err
	}
	l.bytes += len(data)
	text, err := decodeText(data)
	switch {
	case !stream || err != nil:
	case text == "" && seen:
		return earlier, nil
	case text == "" && path != os.DevNull: // whatever was to fill it may have failed, or another reader drained it
		l.host.Warn(inFile(shownPath(path), errors.New("it is empty")).Error())
	default:
		l.streams[path] = text
	}
	return text, err
}

// ignores reports whether nested keys, any of which may be dotted, are or lie under an ignored one.
func (l *loader) ignores(path []string) bool {
	if len(l.ignored) == 0 {
		return false
	}
	folded := ""
	for _, step := range strings.SplitN(strings.Join(path, "."), ".", maxDepth) {
		if folded += keys.Fold(step); l.ignored[folded] {
			return true
		}
	}
	return false
}

// rootOf returns the top of the program that c is a part of.
func rootOf(c *flagbind.CommandInfo) *flagbind.CommandInfo {
	for c.Parent != nil {
		c = c.Parent
	}
	return c.Open()
}
