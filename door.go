package flagbind

import (
	"errors"
	"flag"
	"reflect"
	"slices"

	"github.com/flagbind/flagbind/internal/codec"
	"github.com/flagbind/flagbind/internal/door"
	"github.com/flagbind/flagbind/internal/model"
	"github.com/flagbind/flagbind/internal/resolve"
	"github.com/flagbind/flagbind/internal/tag"
)

// Extend is this package's side of package door, whose Option calls it.
func (o *options) Extend(ext door.Extension[*CommandInfo]) {
	// Of the packages that extend a Binding, only configfile hands out its options.
	option := bindOption("an option of package configfile", func(o *bindOptions) { o.extend(ext) })
	option(o)
}

func (o *bindOptions) extend(ext door.Extension[*CommandInfo]) {
	if ext.Commands != nil {
		o.addForeign = func(b *Binding, w *walker) {
			b.scanned = true
			b.foreign = map[*door.Command]*command{}
			b.addForeign(w, b.root.model, ext.Commands)
		}
	}
	if ext.Decoder != nil && o.decoder != nil {
		o.faults = append(o.faults, errors.New("only one source can have an Unmarshal: "+
			"give that one all the files"))
	}
	if ext.Decoder != nil {
		o.decoder = ownDecoder{ext.Decoder}
	}
	if ext.FileFlag != "" && !slices.Contains(o.fileFlags, ext.FileFlag) {
		o.fileFlags = append(o.fileFlags, ext.FileFlag)
	}

	p := plugin{prepare: ext.BeforeResolve, fallback: ext.Fallback}
	if ext.Check != nil {
		p.check = func(b *Binding) error { return ext.Check(b.host(), unopenedRoot(b.root)) }
	}
	if ext.Load != nil {
		p.load = func(b *Binding, run *resolve.Run) bool {
			layers, found, err := ext.Load(outline(b.chosen), peekAt(run))
			readLayers(run, layers, err)
			return found || err != nil
		}
	}
	o.plugins = append(o.plugins, p)
}

// FieldOf is this package's side of door.FieldOf.
func (*options) FieldOf(info *FlagInfo) *model.Field { return info.field }

// CommandOf is this package's side of door.CommandOf.
func (*options) CommandOf(info *CommandInfo) *model.Command { return info.model }

// HostOf is this package's side of door.HostOf.
func (*options) HostOf(b *Binding) door.Host { return b.host() }

func (b *Binding) host() door.Host {
	return door.Host{
		LookupEnv:  b.lookupEnv,
		WarnOnce:   func(text string) { b.reporter.WarnOnce(text, text) },
		Home:       b.opts.home,
		Warn:       b.reporter.Warn,
		Secrets:    b.reporter.SecretNames,
		EnvStem:    b.opts.envStem,
		NoArgs:     b.opts.noArgs,
		CustomHelp: b.opts.customHelp != nil,
		FileFlags:  b.opts.fileFlags,
		FilesRead:  &b.filesRead,
		FlagSets:   b.chosenFlagSets,
		Choose:     func(c *door.Command) { b.choose(b.foreign[c]) },
	}
}

func (b *Binding) chosenFlagSets() (sets []*flag.FlagSet) {
	for c := b.chosen; c != nil; c = c.parent {
		sets = append(sets, c.fs)
	}
	for foreign, c := range b.foreign {
		if c == b.chosen && foreign.Below != nil {
			sets = append(sets, foreign.Below)
		}
	}
	return sets
}

func peekAt(run *resolve.Run) door.Peek {
	return func(v flag.Value) (door.Pending, bool) {
		f := fieldOf(v)
		if f == nil {
			return door.Pending{}, false
		}
		value, given := run.Peek(f)
		pending := door.Pending{Value: value.Interface(), Text: f.Format(value), Given: given}
		pending.Defaults = run.KeptDefaults(f)
		return pending, true
	}
}

// addForeign adds a command that another library parses, whose model is m, and the commands under it.
func (b *Binding) addForeign(w *walker, m *model.Command, foreign *door.Command) {
	c := b.root.find(m)
	c.fs = foreign.Flags
	b.foreign[foreign] = c

	for _, sub := range foreign.Subs {
		v, err := structOf(sub.Config)
		if err != nil {
			w.report("command "+sub.Name, err)
			continue
		}
		s := w.addTop(v, m.Struct.Scope)
		subcommand := m.AddSub(sub.Name, &tag.Tag{}, s)
		w.walk(s)
		b.addForeign(w, subcommand, sub)
	}
}

// A decoderSupport is what Bind does for a program with a decoder of its own. It is used
// through an interface, so that no other program links it.
type decoderSupport interface {
	keeps(w *walker, f *model.Field) bool
	addFilesOnly(f *model.Field) []error
	bound(b *Binding)
}

type ownDecoder struct{ *door.Decoder }

func (d ownDecoder) bound(b *Binding) { d.Bound(&b.config, b.root.model) }

// keeps reports whether the decoder alone may set a field.
func (d ownDecoder) keeps(w *walker, f *model.Field) bool {
	finder := w.codecs
	finder.tag = &tag.Tag{}
	return d.Keeps(f.Type(), f.Struct.Scope, func(typ reflect.Type) bool {
		c := finder.single(codec.New(typ))
		return c != nil && !c.Plain
	})
}

// addFilesOnly leaves a field to the program's decoder. Only the tags that would describe
// a flag are harmless there.
func (ownDecoder) addFilesOnly(f *model.Field) []error {
	const harmless = tag.Flag | tag.Usage | tag.Placeholder | tag.Group | tag.Hidden | tag.Secret |
		tag.Deprecated | tag.NoFlag
	unfit := f.Tag.Marks &^ harmless
	if f.Tag.Text(tag.Env) == "-" {
		unfit &^= tag.Env
	}
	if unfit != 0 {
		return faultf("%s has no effect, since only the program's decoder can set a field of type %s: "+
			"drop it, or give the type a Parser", unfit, f.Type())
	}
	return nil
}
