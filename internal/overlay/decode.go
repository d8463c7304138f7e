package overlay

import (
	"bytes"
	"reflect"
	"slices"

	"github.com/flagbind/flagbind/internal/model"
	"github.com/flagbind/flagbind/internal/origin"
	"github.com/flagbind/flagbind/internal/resolve"
	"github.com/flagbind/flagbind/internal/tag"
	"github.com/flagbind/flagbind/internal/tree"
)

// A File is the name and the contents of one.
type File struct {
	Name string
	Data []byte
	// Keys returns what our own reader finds in it. It may be nil.
	Keys func() Keys
}

// Keys is what our own reader finds in a file. It is zero if that cannot read the file.
type Keys struct {
	Fields map[*model.Field]*tree.Node // their values, as they are written
	Words  map[string]bool             // the folded paths of the sections that have one value in place of keys

	HasUnknown bool // it has a key that no field has
}

// An Error is the decoder's, for one file.
type Error struct {
	File string
	Err  error
}

// A Result is what the decoder has made of some files.
type Result struct {
	*Overlay
	chosen  *model.Command
	targets []*target
	setBy   map[*model.Field]setter
	addedBy map[*model.Struct]origin.Origin // the first file after which each struct was there
	claims  claims

	Doubts []Doubt
}

// A setter is the last file that has set a field.
type setter struct {
	file int
	node *tree.Node // nil if our own reader has not found the field there
}

// A target is a copy that the decoder writes to: of the config, or of the struct of
// another library's command.
type target struct {
	command *model.Command
	chain   []*model.Command
	value   reflect.Value
}

// eachStruct visits the structs in a target, but for those of the commands that have not been chosen.
func (t *target) eachStruct(visit func(*model.Struct)) {
	t.command.Struct.Each(func(s *model.Struct) {
		if slices.Contains(t.chain, s.Command) {
			visit(s)
		}
	})
}

// Decode gives the files to the decoder, the lowest layer first. The Result is nil if that refuses one.
func (o *Overlay) Decode(files []File, chosen *model.Command) (*Result, *Error) {
	return o.newResult(chosen).decodeFiles(files)
}

// Load is Decode for a Result that is to be applied.
func (o *Overlay) Load(files []File, chosen *model.Command, flags OtherFlags) (*Result, *Error) {
	r := o.newResult(chosen)
	r.findClaims(flags)
	return r.decodeFiles(files)
}

func (o *Overlay) newResult(chosen *model.Command) *Result {
	r := &Result{Overlay: o, chosen: chosen, setBy: map[*model.Field]setter{}}
	r.addedBy = map[*model.Struct]origin.Origin{}
	chain := chosen.Chain()
	for _, c := range chain {
		isRootOfTree := c.Parent == nil && c.Subs != nil // It may have no fields, but has errors to tell.
		if c.Struct.Parent == nil && (c.Struct.Type.NumField() > 0 || isRootOfTree) {
			r.targets = append(r.targets, &target{command: c, chain: chain})
		}
	}
	return r
}

func (r *Result) decodeFiles(files []File) (*Result, *Error) {
	for _, t := range r.targets {
		t.value = r.copyOf(r.defaults[t.command.Struct])
	}
	for i, f := range files {
		var keys Keys
		if f.Keys != nil {
			keys = f.Keys()
		}
		for _, t := range r.targets {
			if err := r.decodeFile(t, f, i, keys); err != nil {
				return nil, &Error{f.Name, err}
			}
		}
	}
	return r, nil
}

// decodeFile decodes the file with the given index, and notes which fields it sets.
func (r *Result) decodeFile(t *target, f File, index int, keys Keys) error {
	watches := r.watch(t, keys)
	fc := &forecast{Overlay: r.Overlay, target: t, data: f.Data, keys: keys}
	added, absent := r.addSections(t, fc)
	if slices.ContainsFunc(absent, fc.mayMiss) {
		fc.before = r.lightCopyOf(t.value)
	}
	if err := r.decodeOrPassOver(t, f.Data); err != nil {
		return err
	}
	for _, s := range added {
		r.dropIfPassedOver(t, s, fc)
	}
	fc.unforeseen = slices.DeleteFunc(absent, func(s *model.Struct) bool { return !s.In(t.value).IsValid() })
	for _, s := range fc.unforeseen {
		r.complete(t, s, fc)
	}

	from := origin.Origin{Kind: origin.File, Name: f.Name}
	t.eachStruct(func(s *model.Struct) {
		if _, isKnown := r.addedBy[s]; !isKnown && s.In(t.value).IsValid() {
			r.addedBy[s] = from
		}
	})
	for _, w := range watches {
		v := valueIn(w.field, t.value)
		written := keys.Fields[w.field]
		switch {
		case !v.IsValid():
		case w.hasChanged(v, keys):
			resolve.FinishDecoded(w.field, w.before, v, from)
			r.setBy[w.field] = setter{index, written}
		case written != nil && countsIfUnchanged(w.field, v) && fc.writes(w.field, v):
			if _, isPlaced := r.setBy[w.field]; !isPlaced {
				resolve.FinishDecoded(w.field, reflect.Value{}, v, from)
			}
			r.setBy[w.field] = setter{index, written}
		}
	}
	return nil
}

// decodeOrPassOver has the decoder read a file. An empty one sets nothing, though some
// decoders want a document whatever the struct, and others take it for a null that wipes all.
func (r *Result) decodeOrPassOver(t *target, data []byte) error {
	if !isBlank(data) {
		return r.decode(t.command, t.value, data)
	}
	before := r.copyOf(t.value)
	err := r.decode(t.command, t.value, data)
	if err != nil && !r.isStrict(data) {
		return err
	}
	if err != nil || t.value.IsZero() {
		t.value.Set(before)
	}
	return nil
}

// isBlank reports whether a file has nothing but spaces, comments and the mark that starts a YAML document.
func isBlank(data []byte) bool {
	for rest := bytes.TrimSpace(data); len(rest) > 0; rest = bytes.TrimSpace(rest) {
		var line []byte
		line, rest, _ = bytes.Cut(rest, []byte("\n"))
		if line[0] != '#' && string(bytes.TrimSpace(line)) != "---" {
			return false
		}
	}
	return true
}

// EachSetBy visits the fields that the file with the given index was the last to set. With each come its
// value, and how that is written in the file, or nil if our own reader has not found it.
func (r *Result) EachSetBy(index int, visit func(*model.Field, reflect.Value, *tree.Node)) {
	for _, t := range r.targets {
		r.eachField(t, func(f *model.Field) {
			by, isSet := r.setBy[f]
			if !isSet || by.file != index {
				return
			}
			if v := valueIn(f, t.value); v.IsValid() {
				visit(f, v, by.node)
			}
		})
	}
}

// eachField visits the bound fields of a target.
func (o *Overlay) eachField(t *target, visit func(*model.Field)) {
	t.eachStruct(func(s *model.Struct) { o.EachFieldOf(s, visit) })
}

// EachFieldOf visits the bound fields of s, but not those of the structs in it.
func (o *Overlay) EachFieldOf(s *model.Struct, visit func(*model.Field)) {
	for i := 0; i < s.Type.NumField(); i++ {
		if f := o.fields[slot{s, i}]; f != nil {
			visit(f)
		}
	}
}

// valueIn returns a field in top, a copy of its outermost struct. The result is invalid if a nil
// pointer is in the way.
func valueIn(f *model.Field, top reflect.Value) reflect.Value {
	if s := f.Struct.In(top); s.IsValid() {
		return field(s, int(f.Index))
	}
	return reflect.Value{}
}

// A watch is what a field held before a file. It tells which fields the file sets, since a decoder does not say.
type watch struct {
	field  *model.Field
	before reflect.Value // a copy; invalid if there is only the length
	length int
}

// watch returns a watch for each field of a target.
//
// To copy a map that grows with each file would cost the square of their number. So a large one that
// a file has set already gets no copy, if our own reader can tell whether the next has its key.
// One with paths in it always does, since only the new ones are to be placed.
func (r *Result) watch(t *target, keys Keys) (watches []watch) {
	r.eachField(t, func(f *model.Field) {
		v := field(r.findOrDefault(f.Struct, t.value), int(f.Index))
		_, isSet := r.setBy[f]
		if isSet && keys.Fields != nil && isLarge(v) && !f.HoldsPaths() {
			watches = append(watches, watch{field: f, length: lengthOf(v)})
		} else {
			watches = append(watches, watch{field: f, before: r.copyOf(v)})
		}
	})
	return watches
}

func (w watch) hasChanged(v reflect.Value, keys Keys) bool {
	if !w.before.IsValid() {
		return keys.Fields[w.field] != nil || lengthOf(v) != w.length
	}
	return !equal(w.before, v)
}

func lengthOf(v reflect.Value) int {
	if v = reflect.Indirect(v); v.Kind() == reflect.Map || v.Kind() == reflect.Slice {
		return v.Len()
	}
	return 0
}

// isLarge reports whether a list or a map has many items, counting those of the lists and maps in it.
func isLarge(v reflect.Value) bool {
	const most = 100
	return countItems(v, most) > most
}

// countItems stops counting once it is past the limit.
func countItems(v reflect.Value, limit int) int {
	if v.Kind() == reflect.Interface {
		v = v.Elem()
	}
	count := lengthOf(v)
	if v.Kind() == reflect.Map {
		for it := v.MapRange(); count <= limit && it.Next(); {
			count += countItems(it.Value(), limit-count)
		}
	}
	return count
}

// countsIfUnchanged reports whether a file is taken to set a field to the value v that it has.
// Where that could only make the file wrong, it is not: such files are in use.
func countsIfUnchanged(f *model.Field, v reflect.Value) bool {
	isEmptyEnum := f.Codec.Choices != nil && v.IsZero()
	isUnset := v.IsZero() && !isScalar(v.Type()) // A zero time or address is written for one that is not set.
	return !isEmptyEnum && !isUnset && !f.Has(tag.NoFile)
}
