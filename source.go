package flagbind

import (
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/flagbind/flagbind/internal/addon"
	"github.com/flagbind/flagbind/internal/tag"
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

type source struct {
	Source
	fallback bool
	own      bool // it is one of this module's: see addon.Host
}

func checkSources(w *walker, b *Binding) {
	host := addon.Host{
		LookupEnv: b.opts.lookupEnv, EnvStem: b.opts.envStem, NoArgs: b.opts.noArgs, Warn: b.warn, FileFlags: map[string]bool{},
		BeforeResolve: func(hook func()) { b.hooks = append(b.hooks, hook) },
	}
	faults := len(w.errs)
	for i := range b.opts.sources {
		src := &b.opts.sources[i]
		var err error
		if own, ok := src.Source.(interface{ For(addon.Host) Source }); ok && faults == w.clashes {
			src.Source, src.own = own.For(host), true
			err = src.Check(unopened(b.root))
		} else if faults == 0 {
			err = src.Check(b.Describe())
		}
		if err != nil {
			w.report(b.root.site.Name, splitErrors(err)...)
		}
	}
}

func readSources(r *resolver, sources []source) {
	anyFound := false
	for _, fallback := range [...]bool{false, true} {
		for _, src := range sources {
			if src.fallback != fallback || fallback && anyFound {
				continue
			}
			entries, found, err := src.Load(describeDraft(r, src.own))
			if err != nil {
				r.errs = append(r.errs, splitErrors(err)...)
			}
			anyFound = anyFound || found || err != nil
			for len(entries) > 0 {
				n := len(entries)
				if src.own { // each file outranks the next, even if it holds variables
					n = layerLength(entries)
				}
				readEntries(r, entries[:n])
				entries = entries[n:]
			}
		}
	}
}

func layerLength(entries []Entry) (n int) {
	for n < len(entries) && entries[n].Origin.Name == entries[0].Origin.Name {
		n++
	}
	return n
}

// describeDraft describes the chosen command with the values gathered so far.
func describeDraft(r *resolver, own bool) *CommandInfo {
	if !own { // it may read the struct itself
		r.write()
	}
	chosen := outline(r.chosen)
	for c := chosen; c != nil; c = c.Parent {
		if !own {
			openAll(c)
			continue
		}
		for _, info := range c.Flags {
			if f := fieldOf(info.Value); r.draft[f] != nil {
				info.Value, info.Origin = preview{(*flagValue)(f), r}, r.origin(f)
			}
		}
	}
	return chosen
}

// A preview is a field as it will be once the draft is written.
type preview struct {
	*flagValue
	draft *resolver
}

func (p preview) String() string { return p.bound().format(p.draft.value(p.bound())) }
func (p preview) Get() any       { return p.draft.value(p.bound()).Interface() }

func readEntries(r *resolver, entries []Entry) {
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
		} else if r.open(f) && slices.Contains(chain, f.site.cmd) {
			readEntry(r, f, e)
		}
	}
	if len(variables) > 0 {
		readVariables(r, func(name string) (string, Origin, bool) {
			if e := variables[name]; e != nil {
				return e.Text, e.Origin, true
			}
			return "", Origin{}, false
		})
	}
}

func readEntry(r *resolver, f *field, e *Entry) {
	var n *tree.Node
	var err error
	switch {
	case e.Value != nil:
		n, err = tree.From(e.Value)
	case e.Map != nil:
		n, err = tree.From(e.Map)
	case e.List != nil:
		n, err = tree.From(e.List)
	default:
		n = &tree.Node{Kind: tree.Text, Text: e.Text}
	}
	if err != nil {
		r.refuse(f, r.invalid(f, nil, e.Origin, err))
	} else {
		r.set(f, n, e.Origin)
	}
}

// An environment is the process's, or a file that stands in for it.
type environment func(name string) (text string, from Origin, set bool)

// readVariables sets each open field from the first of its variables that has a value.
func readVariables(r *resolver, env environment) {
	names := make([]string, 0, 2)
	for _, f := range r.fields {
		for _, name := range f.variables(names) {
			if r.open(f) {
				readVariable(r, f, name, env)
			}
		}
	}
}

func readVariable(r *resolver, f *field, name string, env environment) {
	text, from, set := env(name)
	text, set = valueOf(f, text, set)
	if fileName := f.fileVariable(name, r.fields); fileName != "" {
		switch path, pathFrom, _ := env(fileName); {
		case path != "" && text != "":
			err := newError(ErrConflict, f.name, "both %s and %s are set for %s: keep one", name, fileName, withOrigin(f.label(), from))
			err.Origin = from
			r.refuse(f, err)
			return
		case path != "":
			content, err := readSecretFile(path)
			if err != nil {
				r.refuse(f, r.invalid(f, nil, pathFrom, err))
				return
			}
			text, set = valueOf(f, content, true)
			from = pathFrom
		}
	}
	if set {
		r.set(f, f.codec.Variable(text), from)
	}
}

// valueOf trims a variable's text, unless spaces count, and reports whether it is a value for f.
func valueOf(f *field, text string, set bool) (string, bool) {
	if !f.codec.Verbatim {
		text = strings.TrimSpace(text)
	}
	return text, set && (text != "" || f.has(tag.EmptyEnv))
}

// readSecretFile returns what a file holds, less a final newline.
func readSecretFile(path string) (string, error) {
	const maxSecretFile = 1 << 20
	file, err := os.Open(path)
	if err != nil {
		// The secret itself may have been put there, unless it leads into a directory.
		dir, _ := filepath.Split(path)
		if _, statErr := os.Stat(dir); statErr != nil || strings.Trim(dir, `/\`) == "" {
			return "", fmt.Errorf("want the path of a file that holds the secret: %w", errors.Unwrap(err))
		}
		return "", err
	}
	defer file.Close()
	data, err := io.ReadAll(io.LimitReader(file, maxSecretFile+1))
	if err != nil {
		return "", err
	}
	if len(data) > maxSecretFile {
		return "", errors.New(path + " is larger than 1 MiB")
	}
	if text, ok := strings.CutSuffix(string(data), "\n"); ok {
		return strings.TrimSuffix(text, "\r"), nil
	}
	return string(data), nil
}
