package flagbind

import (
	"errors"

	"github.com/flagbind/flagbind/internal/door"
	"github.com/flagbind/flagbind/internal/problem"
	"github.com/flagbind/flagbind/internal/resolve"
	"github.com/flagbind/flagbind/internal/tree"
	"github.com/flagbind/flagbind/internal/verify"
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
	// reported together. After an error with none, no required flag is
	// called missing. Neither errors nor origins may quote a secret.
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

	// Set one of these four. Value wins if it is not nil, then Map, then List, and
	// otherwise Text counts, even if it is empty. The items of List and Map are not split or trimmed.
	Text string
	List []string
	Map  map[string]string
	// Value may nest: it is text, a number, a bool or a time, or a slice or a map
	// of such values, as encoding/json decodes them into an any. A nil one is unset.
	Value any

	Origin Origin // for errors and for Binding.Origin
}

// From adds a source of values, ranked below the environment and below the
// sources that earlier options added.
func From(src Source) Option { return addSource(src, plugin{}) }

// Fallback adds a source that is read only if no other is found.
// Of several, the first that is found is used.
func Fallback(src Source) Option { return addSource(src, plugin{fallback: true}) }

// addSource completes p as the plugin for src.
func addSource(src Source, p plugin) Option {
	p.isProgramsOwn = true
	p.check = func(b *Binding) error { return src.Check(b.Describe()) }
	p.load = func(b *Binding, run *resolve.Run) bool {
		run.Write() // The Source may read the struct itself.
		chosen := outline(b.chosen)
		for c := chosen; c != nil; c = c.Parent {
			openAll(c)
		}
		entries, found, err := src.Load(chosen)
		layer := layerOf(entries)
		layer.Unread.All = err != nil && len(entries) == 0
		readLayers(run, []door.Layer{layer}, err)
		return found || err != nil
	}

	return bindOption("an option that adds a Source", func(o *bindOptions) {
		if src == nil {
			o.faults = append(o.faults, errors.New("a Source is nil"))
			return
		}
		o.plugins = append(o.plugins, p)
	})
}

// layerOf converts what a Source has loaded.
func layerOf(entries []Entry) (layer door.Layer) {
	for _, e := range entries {
		text := &tree.Node{Kind: tree.Text, Text: e.Text}
		converted := door.Entry{Name: e.Env, Value: text, Origin: e.Origin.internal()}
		if e.Flag == nil {
			layer.Variables = append(layer.Variables, converted)
			continue
		}

		converted.Name = e.Flag.Name
		converted.Flag = e.Flag.Value
		switch {
		case e.Value != nil:
			converted.Value, converted.Err = tree.From(e.Value)
		case e.Map != nil:
			converted.Value, converted.Err = tree.From(e.Map)
		case e.List != nil:
			converted.Value, converted.Err = tree.From(e.List)
		}
		layer.Flags = append(layer.Flags, converted)
	}
	return layer
}

// A plugin is what a Source, or an extension from package door, does in Bind and
// Resolve. It holds functions so that a program with none does not link their code.
// Any of them may be nil.
type plugin struct {
	check   func(b *Binding) error
	prepare func()
	load    func(b *Binding, run *resolve.Run) (found bool)

	fallback      bool // load is called only if no other has found anything
	isProgramsOwn bool // it is a Source, which is not checked if a flag on the FlagSet is in the struct's way
}

// checkPlugins returns the faults that the plugins find, unless the struct has faults of its own.
func (b *Binding) checkPlugins(found []verify.Fault) (faults []error) {
	for _, fault := range found {
		if !fault.OnFlagSet {
			return nil
		}
	}
	for _, p := range b.opts.plugins {
		if p.check != nil && (found == nil || !p.isProgramsOwn) {
			faults = append(faults, problem.Split(p.check(b))...)
		}
	}
	return faults
}

func (b *Binding) preparePlugins() {
	for _, p := range b.opts.plugins {
		if p.prepare != nil {
			p.prepare()
		}
	}
}

// loadPlugins reads the sources in the order of their options, and then the fallbacks until one is found.
func (b *Binding) loadPlugins(run *resolve.Run) {
	b.filesRead = nil
	found := false
	for _, p := range b.opts.plugins {
		if p.load != nil && !p.fallback {
			found = p.load(b, run) || found
		}
	}
	for _, p := range b.opts.plugins {
		if p.load != nil && p.fallback && !found {
			found = p.load(b, run)
		}
	}
}

// readLayers gives a Run what a source has loaded, the top layer first.
func readLayers(run *resolve.Run, layers []door.Layer, err error) {
	run.Report(problem.Split(err)...)
	for _, layer := range layers {
		run.Excuse(layer.Unread)
		for _, e := range layer.Flags {
			readEntry(run, e)
		}
		if layer.Apply != nil {
			layer.Apply(run)
		}
		if layer.Variables != nil {
			readVariables(run, layer.Variables)
		}
	}
}

func readEntry(run *resolve.Run, e door.Entry) {
	switch f := fieldOf(e.Flag); {
	case f == nil:
		const format = "%s: flag %q is not a struct field, so only the command line can set it"
		run.Report(problem.New(ErrInvalidValue, e.Name, format, e.Origin, e.Name).From(e.Origin))
	case e.Err != nil:
		run.Refuse(f, e.Origin, e.Err)
	default:
		run.Set(f, resolve.Input{
			Value:        e.Value,
			Origin:       e.Origin,
			Expander:     e.Expander,
			Format:       e.Format,
			SkipsUnknown: e.SkipsUnknown,
		})
	}
}

// readVariables gives a Run entries that stand in for the environment.
func readVariables(run *resolve.Run, entries []door.Entry) {
	variables := make(map[string]resolve.Input, len(entries))
	for _, e := range entries {
		variables[e.Name] = resolve.Input{Value: e.Value, Origin: e.Origin, Expander: e.Expander}
	}
	asked := map[string]bool{}
	run.ReadVariables(func(name string) resolve.Input {
		in, exists := variables[name]
		if exists {
			asked[name] = true
		}
		return in
	})
	run.AfterMerge(func() {
		for _, e := range entries {
			if e.Unread != nil && !asked[e.Name] && !run.HasFailed() {
				e.Unread()
			}
		}
	})
}
