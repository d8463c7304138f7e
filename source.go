package flagbind

import (
	"errors"
	"fmt"
	"reflect"
	"slices"
)

// A Source supplies values from outside the command line and the environment,
// such as a config file. [From] and [Fallback] add one to a Binding.
type Source interface {
	// Check is called by Bind with the description of the program, if the struct
	// itself has no fault. An error makes Bind fail, and leave all as it was.
	Check(root *CommandInfo) error

	// Load is called by Resolve, after the environment has been read, with the
	// description of the chosen command. Found is false if there was nothing to
	// read. Entries are used even beside an error, so that all problems are
	// reported together. Neither errors nor origins may quote a secret.
	Load(chosen *CommandInfo) (entries []Entry, found bool, err error)
}

// An Entry is one value from a [Source], as text for the same parser that the
// command line uses. It is ignored if its flag is already set, or belongs to a
// command that was not chosen or to another Binding.
type Entry struct {
	// Flag says what the entry sets. If it is nil, the entry stands in for the
	// environment variable named by Env, and Text follows the rules for those.
	Flag *FlagInfo
	Env  string

	// The value is List or Map if one is not nil, and otherwise Text.
	// The items of List and Map are not split or trimmed.
	Text string
	List []string
	Map  map[string]string

	Origin Origin // for errors and for Binding.Origin
}

type source struct {
	Source
	fallback bool
}

func (r *resolver) loadSources() {
	anyFound := false
	for _, fallback := range [...]bool{false, true} {
		for _, src := range r.sources {
			if src.fallback != fallback || fallback && anyFound {
				continue
			}
			entries, found, err := src.Load(r.chosen.describe())
			if err != nil {
				r.errs = append(r.errs, splitErrors(err)...)
			}
			anyFound = anyFound || found || err != nil
			r.readEntries(entries)
		}
	}
}

func (r *resolver) readEntries(entries []Entry) {
	chain := r.chosen.chain()
	variables := map[string]*Entry{}
	for i := range entries {
		e := &entries[i]
		if e.Flag == nil {
			variables[e.Env] = e
		} else if f := fieldOf(e.Flag.Value); f == nil {
			err := newError(ErrInvalidValue, e.Flag.Name, "%s: flag %q is not a struct field, so only the command line can set it", e.Origin, e.Flag.Name)
			err.Origin = e.Origin
			r.errs = append(r.errs, err)
		} else if r.open(f) && slices.Contains(chain, f.scope.cmd) {
			r.readEntry(f, e)
		}
	}
	r.eachChosenField(func(f *field) {
		r.readVariables(f, func(name string) (string, Origin) {
			if e := variables[name]; e != nil {
				return e.Text, e.Origin
			}
			return "", Origin{}
		})
	})
}

func (r *resolver) readEntry(f *field, e *Entry) {
	if e.List == nil && e.Map == nil {
		r.set(f, e.Text, e.Origin)
		return
	}
	from := e.Origin
	err := f.checkShape(e)
	if err == nil {
		err = f.accept(&from, f.storeItems(e))
	}
	if err != nil {
		f.reset()
		r.refuse(f, invalidValue(f.name, "for "+f.labelFrom(from), from, err))
	}
}

// checkShape checks that the field can take the list or map that e holds.
func (f *field) checkShape(e *Entry) error {
	got := "a list"
	if e.Map != nil {
		got = "a map"
	}
	// A flag.Value that is a slice or a map is taken to gather its uses.
	_, typ := f.single()
	gathers := f.isFlagValue() && (typ.Kind() == reflect.Slice || typ.Kind() == reflect.Map)
	switch {
	case e.Map == nil && (f.isList() || gathers), e.Map != nil && f.isCollection() && !f.isList():
		return nil
	case f.isList():
		return errors.New("want a list, not a map")
	case f.isCollection():
		return errors.New("want a map of keys and values, not a list")
	}
	return fmt.Errorf("want a single %s, not %s", f.codec.name(), got)
}

// storeItems is store for the list or map that e holds.
func (f *field) storeItems(e *Entry) error {
	c, ok := f.codec.(*collection)
	if !ok {
		f.value().SetZero()
		for _, text := range e.List {
			if err := f.store(text, true); err != nil {
				return err
			}
		}
		return nil
	}
	texts := e.List
	if e.Map != nil {
		texts = make([]string, 0, len(e.Map))
		for key := range e.Map {
			texts = append(texts, key)
		}
		slices.Sort(texts) // so that an error is always about the same one
	}
	items := make([]item, len(texts))
	for i, text := range texts {
		if items[i].text = text; e.Map != nil {
			items[i].key, items[i].text = text, e.Map[text]
		}
	}
	if err := c.store(f.value(), items, false); err != nil {
		return err
	}
	if reflect.Indirect(f.value()).Len() < len(items) {
		return errors.New("two of its keys are spellings of the same key")
	}
	return nil
}
