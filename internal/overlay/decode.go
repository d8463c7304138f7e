package overlay

import (
	"reflect"
	"slices"

	"github.com/flagbind/flagbind/internal/model"
	"github.com/flagbind/flagbind/internal/origin"
	"github.com/flagbind/flagbind/internal/resolve"
	"github.com/flagbind/flagbind/internal/tag"
)

// A File is the name and the contents of one.
type File struct {
	Name string
	Data []byte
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
	setBy   map[*model.Field]int // the last file that changed each field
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
	r := &Result{Overlay: o, chosen: chosen, setBy: map[*model.Field]int{}}
	chain := chosen.Chain()
	for _, c := range chain {
		if c.Struct.Parent == nil && (c.Struct.Type.NumField() > 0 || c.Parent == nil && c.Subs != nil) {
			r.targets = append(r.targets, &target{c, chain, o.copyOf(o.defaults[c.Struct])})
		}
	}
	for i, f := range files {
		for _, t := range r.targets {
			if err := r.decodeFile(t, f, i); err != nil {
				return nil, &Error{f.Name, err}
			}
		}
	}
	return r, nil
}

func (r *Result) decodeFile(t *target, f File, index int) error {
	before := r.copyOf(t.value)
	if err := r.decode(t.command, t.value, f.Data); err != nil {
		return err
	}

	// A section that the decoder has allocated is zero. If it has defaults, the decoder starts
	// again with those.
	if r.allocateDefaults(t, before) {
		t.value = r.copyOf(before)
		if err := r.decode(t.command, t.value, f.Data); err != nil {
			return err
		}
	}

	from := origin.Origin{Kind: origin.File, Name: f.Name}
	t.eachStruct(func(s *model.Struct) {
		old := r.findOrDefault(s, before)
		decoded := find(s, t.value)
		for i := 0; decoded.IsValid() && i < s.Type.NumField(); i++ {
			bound := r.fields[slot{s, i}]
			if bound != nil && !equal(field(old, i), field(decoded, i)) {
				resolve.FinishDecoded(bound, field(old, i), field(decoded, i), from)
				r.setBy[bound] = index
			}
		}
	})
	return nil
}

// allocateDefaults gives before each section that the target has gained, if one of those has a default.
func (r *Result) allocateDefaults(t *target, before reflect.Value) (allocated bool) {
	t.eachStruct(func(s *model.Struct) {
		gained := s.Parent != nil && find(s, t.value).IsValid() && !find(s, before).IsValid()
		if gained && r.hasDefaults(s, t.value) {
			field(find(s.Parent, before), s.Index).Set(r.copyOf(r.defaults[s]).Addr())
			allocated = true
		}
	})
	return allocated
}

// hasDefaults reports whether s has a default tag, or leads to a struct in top that has one.
func (r *Result) hasDefaults(s *model.Struct, top reflect.Value) (found bool) {
	s.Each(func(inner *model.Struct) {
		for i := 0; i < inner.Type.NumField() && find(inner, top).IsValid(); i++ {
			f := r.fields[slot{inner, i}]
			found = found || f != nil && f.Has(tag.Default)
		}
	})
	return found
}

// EachSetBy visits the fields that the file with the given index was the last to change, and their values.
func (r *Result) EachSetBy(index int, visit func(*model.Field, reflect.Value)) {
	for _, t := range r.targets {
		t.eachStruct(func(s *model.Struct) {
			decoded := find(s, t.value)
			for i := 0; decoded.IsValid() && i < s.Type.NumField(); i++ {
				f := r.fields[slot{s, i}]
				if by, changed := r.setBy[f]; changed && by == index {
					visit(f, field(decoded, i))
				}
			}
		})
	}
}
