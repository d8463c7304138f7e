package configfile

import (
	"bytes"
	"errors"
	"fmt"
	"reflect"
	"unicode/utf8"

	"github.com/flagbind/flagbind"
	"github.com/flagbind/flagbind/internal/charset"
	"github.com/flagbind/flagbind/internal/door"
	"github.com/flagbind/flagbind/internal/format"
	"github.com/flagbind/flagbind/internal/keys"
	"github.com/flagbind/flagbind/internal/match"
	"github.com/flagbind/flagbind/internal/model"
	"github.com/flagbind/flagbind/internal/origin"
	"github.com/flagbind/flagbind/internal/overlay"
	"github.com/flagbind/flagbind/internal/prose"
	"github.com/flagbind/flagbind/internal/resolve"
	"github.com/flagbind/flagbind/internal/state"
	"github.com/flagbind/flagbind/internal/tag"
	"github.com/flagbind/flagbind/internal/tree"
)

// decoder returns what Bind is to know of Files.Unmarshal, or nil if there is none.
func (s *source) decoder() *door.Decoder {
	if s.Unmarshal == nil {
		return nil
	}
	return &door.Decoder{
		Keeps: overlay.LeftToDecoder,
		Bound: func(config *state.Instance, program *model.Command) {
			s.overlay = overlay.New(s.Unmarshal, config, program)
			program.Decoder = s
		},
	}
}

// Decode makes a source a model.Decoder, so that decoderOf can find it from a description.
func (s *source) Decode(data []byte, v any) error { return s.Unmarshal(data, v) }

// decoderOf returns the source that has the program's own decoder, or nil.
func decoderOf(root *flagbind.CommandInfo) *source {
	if program := commandOf(root); program != nil && program.Decoder != nil {
		return program.Decoder.(*source)
	}
	return nil
}

// checkUnmarshal returns a fault for each thing that the program's decoder could not honour.
func (s *source) checkUnmarshal(root *flagbind.CommandInfo) (faults []error) {
	if s.Expand {
		faults = append(faults, errors.New("with Unmarshal, Expand cannot work: "+
			"have that function replace references"))
	}
	if len(s.Ignore) > 0 {
		faults = append(faults, errors.New("with Unmarshal, Ignore cannot work: "+
			"the decoder decides which keys count"))
	}
	if s.WarnUnknown {
		faults = append(faults, errors.New("with Unmarshal, WarnUnknown cannot work: "+
			"the decoder decides what an unknown key means"))
	}
	commandOf(root).EachField(func(f *model.Field) { faults = append(faults, defaultsInElements(f)...) })
	return faults
}

func defaultsInElements(f *model.Field) (faults []error) {
	e := f.Element()
	if e == nil {
		return nil
	}
	refuse := func(path string) {
		const format = "%s has a default, which Unmarshal would not give to a struct in a list or a map: " +
			"set it in that struct's Validate, or in its method for the decoder"
		faults = append(faults, fmt.Errorf(format, path))
	}
	e.Struct.Each(func(s *model.Struct) {
		if s.Allocated {
			refuse(s.Path())
		}
	})
	for _, inner := range e.Fields {
		if inner.Has(tag.Default) {
			refuse(inner.Path())
		}
		faults = append(faults, defaultsInElements(inner)...)
	}
	return faults
}

// isForDecoder reports whether a file is one for Files.Unmarshal, as all but a .env file are.
func (s *source) isForDecoder(f file) bool {
	ff, _ := formatOf(f.path, s.Format)
	return s.Unmarshal != nil && ff.name != "env"
}

// unmarshal has the program's decoder read those of the files that are for it, and fills in their layers.
// The files come from the bottom up, and the layers from the top down. It returns one more, for the
// sections and the unbound fields, which are no one file's.
func (l *loader) unmarshal(files []file, layers []door.Layer) (door.Layer, error) {
	var contents []overlay.File
	var places []int // in layers
	for i, f := range files {
		f := f
		if f.isRepeat || !l.isForDecoder(f) {
			continue
		}
		data, err := l.readBytes(f)
		if err != nil {
			return door.Layer{}, fileError(f.name(l.host), moreBasicError(f.path, err))
		}
		data = []byte(charset.DecodeIfText(string(data)))
		findKeys := func() overlay.Keys { return l.keysIn(f.path, data) }
		contents = append(contents, overlay.File{Name: f.name(l.host), Data: data, Keys: findKeys})
		places = append(places, len(files)-1-i)
	}

	others := l.otherFlags()
	result, failure := l.overlay.Load(contents, commandOf(l.chosen), others.OtherFlags)
	for _, name := range others.changed() {
		l.host.Warn("a config file has replaced the value of " + name)
	}
	if failure != nil {
		return door.Layer{}, fileError(failure.File, failure.Err)
	}
	for _, d := range result.Doubts {
		outcome := "is zero, and not its default"
		if d.HasDefault {
			outcome = "has its default"
		}
		const format = "%s %s: the program's decoder does not show whether a file sets it to zero or leaves it out"
		l.warnOnce(format, d.Field.Label(), outcome)
	}
	for i, f := range contents {
		l.warnOfCodePage(f)
		layers[places[i]].Apply = l.applyFile(result, i, f.Name)
	}
	return door.Layer{Apply: func(run *resolve.Run) { result.Apply(run, l.warnOfReplaced) }}, nil
}

// warnOfReplaced is for a field that is not bound, but that flags may have set.
func (l *loader) warnOfReplaced(path string, flags []string) {
	l.warnOnce("a config file has replaced %s, which %s may have set", path, prose.List("or", flags...))
}

// warnOfCodePage warns of a file that is in one of our formats, but not in UTF-8.
// Some decoders replace what they cannot read, and say nothing.
func (l *loader) warnOfCodePage(f overlay.File) {
	if utf8.Valid(f.Data) {
		return
	}
	_, cause := format.Text(f.Data)
	_, _, isText := parseAsAny(f.Name, l.Format, bytes.ToValidUTF8(f.Data, []byte("?")))
	if cause != nil && isText {
		l.host.Warn(fileError(f.Name, cause).Error())
	}
}

// applyFile returns the function that gives a Run the fields that one file has set.
func (l *loader) applyFile(result *overlay.Result, index int, name string) func(*resolve.Run) {
	return func(run *resolve.Run) {
		report := report{name: name, host: l.host}
		result.EachSetBy(index, func(f *model.Field, v reflect.Value, n *tree.Node) {
			from := origin.Origin{Kind: origin.File, Name: name}
			if n != nil {
				from.Line = n.Line
			}
			switch {
			case !f.Has(tag.NoFile):
				run.SetDecoded(f, v, n, from)
			case !v.IsZero(): // A method that starts with *c = Config{} has not set it.
				report.refuseNoFile(from.Line, f)
			}
		})
		run.Report(report.errs...)
		run.Excuse(report.unread)
	}
}

// keysIn returns what our own reader finds in a file that is for the decoder.
// What is wrong in the file is for the decoder to say.
func (l *loader) keysIn(path string, data []byte) overlay.Keys {
	top, ff, ok := parseAsAny(path, l.Format, data)
	if !ok {
		return overlay.Keys{}
	}
	rules := match.Rules{File: true, INI: ff.name == "ini", MaxProblems: tree.MaxValues}
	found := overlay.Keys{Fields: map[*model.Field]*tree.Node{}, Words: map[string]bool{}}
	for _, r := range match.Table[*flagbind.FlagInfo](&top, withoutSuggestions{l.keyIndex()}, rules) {
		switch {
		case r.Kind == match.Unknown:
			found.HasUnknown = true
		case r.Kind == match.NotATable:
			found.Words[keys.Fold(r.Path()...)] = true
		case r.Kind == match.Value && r.Node.Kind != tree.Null && fieldOf(r.Field) != nil:
			found.Fields[fieldOf(r.Field)] = r.Node
		}
	}
	return found
}

// parseAsAny parses a file in the format that its name tells, or else in the first that fits.
func parseAsAny(path, stated string, data []byte) (top tree.Node, _ fileFormat, ok bool) {
	names := []string{"json", "yaml", "toml"}
	if ff, err := formatOf(path, stated); err == nil {
		names = []string{ff.name}
	}
	text, err := format.Text(data)
	for i := 0; i < len(names) && err == nil; i++ {
		ff, _ := formatNamed(names[i])
		if top, err := ff.parse(text, format.Options{}); err == nil && top.Kind == tree.Table {
			return top, ff, true
		}
	}
	return top, fileFormat{}, false
}

// withoutSuggestions saves an index the search for the key that an unknown one is close to.
type withoutSuggestions struct{ *index }

func (withoutSuggestions) Nearest([]string, string) string { return "" }
