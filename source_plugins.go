package flagbind

import (
	"github.com/flagbind/flagbind/internal/door"
	"github.com/flagbind/flagbind/internal/problem"
	"github.com/flagbind/flagbind/internal/resolve"
	"github.com/flagbind/flagbind/internal/verify"
)

// A plugin is what a Source, or an extension from package door, does in Bind and
// Resolve. It holds functions so that a program with none does not link their code.
// Any of them may be nil.
type plugin struct {
	check   func(b *Binding) error
	prepare func()
	load    func(b *Binding, run *resolve.Run) (found bool)

	fallback          bool // load is called only if no other has found anything
	needsSoundFlagSet bool // check is not called if a flag on the FlagSet is in the struct's way
}

// checkPlugins returns the faults that the plugins find, unless the struct has faults of its own.
func (b *Binding) checkPlugins(found []verify.Fault) (faults []error) {
	for _, fault := range found {
		if !fault.OnFlagSet {
			return nil
		}
	}
	for _, p := range b.opts.plugins {
		if p.check != nil && (found == nil || !p.needsSoundFlagSet) {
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
		run.Set(f, resolve.Input{Value: e.Value, Origin: e.Origin, Expander: e.Expander, Format: e.Format})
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
