package flagbind

import (
	"errors"

	"github.com/flagbind/flagbind/internal/door"
	"github.com/flagbind/flagbind/internal/resolve"
	"github.com/flagbind/flagbind/internal/tree"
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

	// The value is the last of these that is not nil. The items of List and Map
	// are not split or trimmed.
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
	p.needsSoundFlagSet = true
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
