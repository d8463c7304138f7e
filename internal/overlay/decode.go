package overlay

import (
	"bytes"
	"reflect"
	"slices"

	"github.com/flagbind/flagbind/internal/model"
	"github.com/flagbind/flagbind/internal/origin"
	"github.com/flagbind/flagbind/internal/resolve"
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

// Decode gives the files to the decoder, the lowest layer first.
func (o *Overlay) Decode(files []File, chosen *model.Command) (*Result, *Error) {
	r := &Result{Overlay: o, chosen: chosen, setBy: map[*model.Field]setter{}}
	r.addedBy = map[*model.Struct]origin.Origin{}
	chain := chosen.Chain()
	for _, c := range chain {
		isRootOfTree := c.Parent == nil && c.Subs != nil // It may have no fields, but has errors to tell.
		if c.Struct.Parent == nil && (c.Struct.Type.NumField() > 0 || isRootOfTree) {
			r.targets = append(r.targets, &target{c, chain, o.copyOf(o.defaults[c.Struct])})
		}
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
	if err := r.decodeOrPassOver(t, f.Data); err != nil {
		return err
	}
	for _, s := range added {
		r.dropIfPassedOver(t, s, fc)
	}
	for _, s := range absent {
		r.completeIfAllocated(t, s, fc)
	}

	from := origin.Origin{Kind: origin.File, Name: f.Name}
	t.eachStruct(func(s *model.Struct) {
		if _, isKnown := r.addedBy[s]; !isKnown && find(s, t.value).IsValid() {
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
	if s := find(f.Struct, top); s.IsValid() {
		return field(s, int(f.Index))
	}
	return reflect.Value{}
}
