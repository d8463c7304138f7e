package flagbind

import (
	"errors"
	"flag"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/flagbind/flagbind/internal/door"
	"github.com/flagbind/flagbind/internal/origin"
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

// A source is a Source, or one of this module's extensions.
type source struct {
	check    func(b *Binding, clashes bool) error
	read     func(r *resolver) (found bool)
	fallback bool
}

func checkSources(w *walker, b *Binding) {
	if len(w.errs) > w.clashes {
		return
	}
	for _, src := range b.opts.sources {
		if err := src.check(b, w.clashes > 0); err != nil {
			w.report(b.root.site.Name, splitErrors(err)...)
		}
	}
}

func readSources(r *resolver, sources []source) {
	found := false
	for _, src := range sources {
		if !src.fallback && src.read(r) {
			found = true
		}
	}
	for _, src := range sources {
		if src.fallback && !found {
			found = src.read(r)
		}
	}
}

func outsideSource(src Source, fallback bool) source {
	check := func(b *Binding, clashes bool) error {
		if clashes {
			return nil
		}
		return src.Check(b.Describe())
	}
	read := func(r *resolver) bool {
		r.write() // It may read the struct itself.
		chosen := outline(r.chosen)
		for c := chosen; c != nil; c = c.Parent {
			openAll(c)
		}
		entries, found, err := src.Load(chosen)
		readLayers(r, []door.Layer{layerOf(entries)}, err)
		return found || err != nil
	}
	return source{check, read, fallback}
}

// layerOf converts what an outside Source has loaded.
func layerOf(entries []Entry) (layer door.Layer) {
	for _, e := range entries {
		converted := door.Entry{
			Name:   e.Env,
			Value:  &tree.Node{Kind: tree.Text, Text: e.Text},
			Origin: origin.Origin{Kind: string(e.Origin.Kind), Name: e.Origin.Name, Line: e.Origin.Line},
		}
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

// Extend is the root's side of package door.
func (o *options) Extend(ext door.Extension[*CommandInfo]) {
	if ext.Commands != nil {
		o.commands = ext.Commands
	}
	if ext.BeforeResolve != nil {
		o.hooks = append(o.hooks, ext.BeforeResolve)
	}
	if ext.FileFlag != "" && !slices.Contains(o.fileFlags, ext.FileFlag) {
		o.fileFlags = append(o.fileFlags, ext.FileFlag)
	}
	check := func(b *Binding, _ bool) error {
		return ext.Check(door.Host{
			LookupEnv: o.lookupEnv,
			Warn:      b.warn,
			EnvStem:   o.envStem,
			NoArgs:    o.noArgs,
			FileFlags: o.fileFlags,
			Choose:    func(c *door.Command) { b.choose(b.foreign[c]) },
		}, unopened(b.root))
	}
	read := func(r *resolver) bool {
		if ext.Load == nil {
			return false
		}
		layers, found, err := ext.Load(outline(r.chosen), func(v flag.Value) (door.Pending, bool) {
			f := fieldOf(v)
			if f == nil {
				return door.Pending{}, false
			}
			value := r.value(f)
			return door.Pending{Value: value.Interface(), Text: f.format(value), Given: r.given(f)}, true
		})
		readLayers(r, layers, err)
		return found || err != nil
	}
	o.sources = append(o.sources, source{check, read, ext.Fallback})
}

func publicOrigin(o origin.Origin) Origin { return Origin{OriginKind(o.Kind), o.Name, o.Line} }

func readLayers(r *resolver, layers []door.Layer, err error) {
	if err != nil {
		r.errs = append(r.errs, splitErrors(err)...)
	}
	for _, layer := range layers {
		readLayer(r, layer)
	}
}

func readLayer(r *resolver, layer door.Layer) {
	chain := r.chosen.chain()
	for _, e := range layer.Flags {
		switch f := fieldOf(e.Flag); {
		case f == nil:
			err := newError(ErrInvalidValue, e.Name, "%s: flag %q is not a struct field, so only the command line can set it", e.Origin, e.Name)
			err.Origin = publicOrigin(e.Origin)
			r.errs = append(r.errs, err)
		case !r.open(f) || !slices.Contains(chain, f.site.cmd):
		case e.Err != nil:
			r.refuse(f, r.invalid(f, nil, publicOrigin(e.Origin), e.Err))
		default:
			r.set(f, e.Value, publicOrigin(e.Origin))
		}
	}
	variables := map[string]door.Entry{}
	for _, e := range layer.Variables {
		variables[e.Name] = e
	}
	if len(variables) > 0 {
		readVariables(r, func(name string) (string, Origin, bool) {
			if e, ok := variables[name]; ok {
				return e.Value.Text, publicOrigin(e.Origin), true
			}
			return "", Origin{}, false
		})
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
