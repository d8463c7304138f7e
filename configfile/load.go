package configfile

import (
	"bytes"
	"errors"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/flagbind/flagbind"
	"github.com/flagbind/flagbind/internal/door"
	"github.com/flagbind/flagbind/internal/expand"
	"github.com/flagbind/flagbind/internal/format"
	"github.com/flagbind/flagbind/internal/format/envfile"
	"github.com/flagbind/flagbind/internal/resolve"
	"github.com/flagbind/flagbind/internal/tree"
)

// load reads the source's files, for Resolve. It returns the top layer first.
func (s *source) load(chosen *flagbind.CommandInfo, peek door.Peek) ([]door.Layer, bool, error) {
	files := s.find(chosen, peek)
	found := files != nil
	files = slices.DeleteFunc(files, func(f file) bool { return isNullDevice(f.path) })
	s.markRepeats(files)
	l := loader{reader: reader{source: s}, chosen: chosen, ignored: newIgnored(s.Ignore)}
	l.secrets = map[string]bool{}

	layers := make([]door.Layer, len(files))
	var errs []error
	for i := 0; i < len(files) && !l.overLimits(); i++ {
		switch f := files[len(files)-1-i]; {
		case f.isRepeat:
			l.repeatDefinitions(f)
		case !s.isForDecoder(f):
			report := &report{name: f.name(s.host), host: s.host}
			layers[i] = l.loadFile(f, report)
			layers[i].Unread = report.unread
			errs = append(errs, report.errs...)
		}
	}
	if l.overLimits() { // To use the files so far could take long, and they are not the whole.
		return []door.Layer{{Unread: resolve.Unread{All: true}}}, true, errors.Join(errs...)
	}
	linkReferences(l.references)
	if l.references != nil {
		l.findSecretVariables(layers)
	}

	if s.Unmarshal != nil {
		decoded, err := l.unmarshal(files, layers)
		decoded.Unread.All = err != nil
		layers = append(layers, decoded)
		errs = append(errs, err)
	}

	for _, name := range s.flagsReadTooEarly() {
		for _, f := range flagsInForce(name, chosen) {
			if _, given := filesIn(f, peek); !given {
				s.warnOfUnreadFiles(f, layers, files)
			}
		}
	}
	return layers, found, errors.Join(errs...)
}

// A loader turns the files of one Resolve into layers.
type loader struct {
	reader
	chosen     *flagbind.CommandInfo
	ignored    ignored
	index      *index          // made when the first file needs it
	references []*references   // of each file so far
	referredTo map[string]bool // the variables that those refer to
	secrets    map[string]bool // those of them that hold secrets
}

func (l *loader) loadFile(f file, report *report) door.Layer {
	top, ff, err := l.parseFile(f, report)
	if err != nil {
		report.fail(err)
		return door.Layer{}
	}
	var refs *references
	if l.Expand {
		refs = &references{lookupEnv: l.host.LookupEnv, bytes: &l.bytes, secrets: l.secrets}
		l.references = append(l.references, refs)
	}

	if ff.name == "env" {
		if refs != nil {
			refs.dotenv = &top
		}
		m := variableMatcher{report, l.chosen, l.host.EnvStem, l.ignored, refs, l.referredTo}
		return door.Layer{Variables: m.match(&top, f.askedFor)}
	}
	m := l.settingMatcher(report, refs)
	m.skipsUnknown = l.WarnUnknown
	return door.Layer{Flags: m.match(&top, ff)}
}

// repeatDefinitions lets the files above a repeated .env file still refer to its lines.
func (l *loader) repeatDefinitions(f file) {
	if ff, _ := formatOf(f.path, l.Format); l.Expand && ff.name == "env" {
		l.loadFile(f, quietReport(l.host))
	}
}

func (l *loader) parseFile(f file, report *report) (tree.Node, fileFormat, error) {
	text, ff, err := l.open(f)
	if err != nil {
		return tree.Node{}, ff, err
	}
	if l.Expand {
		expand.EachName(text, l.noteReference)
	}
	if ff.name == "ini" && isDotenvName(f.path) && l.makesSenseOnlyAsDotenv(text, ff) {
		ff, _ = formatNamed("env")
	}
	top, err := l.parse(text, ff, format.Options{Expand: l.Expand, Warn: report.warnOfDoubt})
	return top, ff, err
}

// noteReference keeps a variable that a file refers to from being called stray, even if
// that value is outranked or the file is broken.
func (l *loader) noteReference(name string) {
	if l.referredTo == nil {
		l.referredTo = map[string]bool{}
	}
	l.referredTo[name] = true
	l.host.LookupEnv(name)
}

func (l *loader) settingMatcher(report *report, refs *references) *settingMatcher {
	return &settingMatcher{report: report, index: l.keyIndex(), ignored: l.ignored, references: refs}
}

func (l *loader) keyIndex() *index {
	if l.index == nil {
		l.index = newIndex(rootOf(l.chosen), l.Ignore)
	}
	return l.index
}

// makesSenseOnlyAsDotenv decides for a file such as .env.ini, whose name fits both formats.
// That is INI, unless it has the program's variables and is no valid INI file for the program.
func (l *loader) makesSenseOnlyAsDotenv(text string, ini fileFormat) bool {
	lines, _ := envfile.Parse(text, format.Options{}) // One that is over the limit has no variables.
	known := variables{}
	known.addAll(rootOf(l.chosen))
	isVariable := func(n tree.Node) bool {
		upper := strings.ToUpper(n.Key)
		return n.Kind == tree.Text && (n.Key == upper || known[upper] != nil)
	}
	isHeader := func(n tree.Node) bool { return strings.HasPrefix(n.Key, "[") }
	if !slices.ContainsFunc(lines.Items, isVariable) || slices.ContainsFunc(lines.Items, isHeader) {
		return false
	}

	top, err := ini.parse(text, format.Options{})
	if err != nil {
		return true
	}
	trial := quietReport(l.host)
	l.settingMatcher(trial, nil).match(&top, ini)
	return trial.errs != nil
}

// flagsReadTooEarly returns the flags that name files, and that it is too late for
// this source's files to set. A later source may yet read another, but none comes after Search.
func (s *source) flagsReadTooEarly() []string {
	if s.search != nil {
		return s.host.FileFlags
	}
	return []string{s.Flag}
}

// warnOfUnreadFiles warns where a file names another through the flag f.
func (s *source) warnOfUnreadFiles(f *flagbind.FlagInfo, layers []door.Layer, read []file) {
	warn := func(e door.Entry) {
		path := firstText(e.Value)
		if e.Expander != nil {
			path, _ = e.Expander.Preview(path) // Resolve reports the error.
		}
		wasRead := slices.ContainsFunc(read, func(other file) bool {
			return filepath.Clean(other.path) == filepath.Clean(s.expandHome(path))
		})
		if path != "" && !wasRead {
			report := report{name: e.Origin.Name, host: s.host}
			report.warnf(e.Origin.Line, "a file that is named here is not read: give it with %s", handleOf(f))
		}
	}
	for _, layer := range layers {
		for _, e := range layer.Flags {
			if e.Name == f.Name && e.Flag == f.Value {
				warn(e)
			}
		}
		for _, e := range layer.Variables {
			if e.Name == f.Env {
				warn(e)
			}
		}
	}
}

// firstText returns the text of a scalar, or of a list's first item.
func firstText(n *tree.Node) string {
	if len(n.Items) > 0 {
		return n.Items[0].Text
	}
	return n.Text
}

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
