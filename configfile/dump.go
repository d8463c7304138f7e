package configfile

import (
	"errors"
	"flag"
	"fmt"
	"reflect"
	"slices"
	"strings"

	"github.com/flagbind/flagbind"
	"github.com/flagbind/flagbind/internal/codec"
	"github.com/flagbind/flagbind/internal/dialect"
	"github.com/flagbind/flagbind/internal/door"
	"github.com/flagbind/flagbind/internal/format"
	"github.com/flagbind/flagbind/internal/keys"
	"github.com/flagbind/flagbind/internal/match"
	"github.com/flagbind/flagbind/internal/overlay"
	"github.com/flagbind/flagbind/internal/prose"
	"github.com/flagbind/flagbind/internal/resolve"
	"github.com/flagbind/flagbind/internal/tag"
	"github.com/flagbind/flagbind/internal/tree"
)

// Dump returns the current settings of the chosen commands as a file in the format json,
// yaml, toml, ini or env. Each has its origin as a comment, where the format has those.
// A setting at its default is turned off, as in a [Sample], and so is a secret, whose
// value is left out.
//
// The file loads back to the same values: a path is written in full, and a field with merge as what
// it adds to its default. Dump returns an error that names a value which the format cannot hold:
// a null in TOML or INI, a number or a bool in an any in INI, an empty string or a flag with
// no variable in .env, or a merged list that has dropped its default.
//
// A shell can source a .env dump, unless a variable has a name such as MY-VAR. It gets the same
// values, but for a carriage return and, with [Files.Expand], for ${ beside a backquote.
//
// A type of the program's may print less than it holds. Dump parses each such value again, and
// warns of one that differs. It cannot tell that of a [flag.Value], whose Set method may have effects.
//
// With [Files.Unmarshal], the file is written as that decoder reads it. What it
// would not read back is named in a warning, and is no error.
func Dump(b *flagbind.Binding, format string) (string, error) {
	if b == nil {
		return "", errors.New("configfile.Dump: the Binding is nil")
	}
	ff, err := formatNamed(format)
	if err != nil {
		return "", fmt.Errorf("configfile.Dump: %w", err)
	}
	chosen := b.Chosen()
	root := rootOf(chosen)
	if w := newDecoderWriter(root, ff, chosen); w != nil {
		return w.dump(), nil
	}
	d := dumper{encoder: newEncoder(ff.name), file: ff}

	l := layoutFor(ff.name, d.isSample)
	l.chosen = chosen
	top := layOutFile(root, l).filled(d.setting)
	if ff.name == "env" {
		d.requireVariables(chosen)
	}
	if d.errs != nil {
		return "", fmt.Errorf("configfile.Dump: %w", errors.Join(d.errs...))
	}

	var notes []string
	if s := decoderOf(root); s != nil && ff.name == "env" {
		notes = s.notesOnUnbound(commandOf(chosen))
	}
	if d.differing != nil {
		notes = append(notes, noteOnDiffering(d.differing))
	}
	for _, note := range notes {
		door.HostOf[flagbind.Option](b).WarnOnce(note)
	}
	if notes != nil {
		top.Comment = strings.Join(notes, "; ")
	}
	return write(ff, root, top), nil
}

func noteOnDiffering(names []string) string {
	return "the dump does not load back to the same value of " + prose.List("and", names...)
}

// A dumper encodes the values that fields have.
type dumper struct {
	*encoder
	file fileFormat
	errs []error

	differing []string // the fields that would come back with the same text, but as other values
}

func isGiven(f *flagbind.FlagInfo) bool { return f.Origin.Kind != flagbind.OriginDefault }

func (d *dumper) refuse(f *flagbind.FlagInfo, why string) {
	d.errs = append(d.errs, fmt.Errorf("%s cannot be written as %s: %s", fieldOf(f).Label(), d.format, why))
}

func (d *dumper) setting(f *flagbind.FlagInfo) format.Setting {
	setting := format.Setting{Comments: []string{f.Origin.String()}}
	switch v, hasDefault := d.defaultOf(f); {
	case f.Secret, fieldOf(f).PrintsSecret(valueOf(f)):
		setting.Comments[0] += "; " + dialect.SecretNote
		setting.Value = emptyOf(f)
	case isGiven(f):
		setting.Value = d.present(f)
		setting.On = setting.Value.Kind != tree.Null
		if !setting.On {
			setting.Value = emptyOf(f)
		}
	case hasDefault:
		setting.Value = v
	case f.Nesting != nil:
		setting.Value = emptyOf(f)
	default:
		setting.Value = scalarOf(f, zeroOf(f))
	}

	if d.format == "env" {
		setting.Value = asVariable(f, setting.Value)
	}
	if setting.On && !d.loadsBack(f, setting.Value) {
		d.refuse(f, "it would not load back as it is")
	}
	if setting.On && d.losesInText(f) {
		d.differing = append(d.differing, fieldOf(f).Label())
	}
	if d.format == "env" && f.Fields != nil && holdsSecret(f) && !f.Secret {
		setting.Comments[0] += "; the secrets in it are left out"
	}
	return setting
}

// present encodes what a file must say for a field to get its present value.
func (d *dumper) present(f *flagbind.FlagInfo) format.Value {
	declared := fieldOf(f)
	value := d.field(f, valueOf(f))
	if !declared.Has(tag.Merge) {
		return value
	}

	added, ok := without(declared.Codec, value, d.field(f, resolve.Default(declared)))
	switch {
	case !ok && d.format == "ini" && value.Uses != nil: // Only a repeated key can drop, and then add.
		value.Uses = append([]string{""}, value.Uses...)
		return value
	case !ok:
		d.refuse(f, "it has dropped a part of its default, to which a file can only add")
		return format.Value{Kind: tree.Null}
	case added.Kind != tree.Text && len(added.Items) == 0: // It has nothing to add.
		return format.Value{Kind: tree.Null}
	}
	return added
}

// valueOf returns a copy of the value that a field has.
func valueOf(f *flagbind.FlagInfo) reflect.Value {
	v := codec.New(fieldOf(f).Type())
	if held := f.Value.(flag.Getter).Get(); held != nil { // Its type may be an interface.
		v.Set(reflect.ValueOf(held))
	}
	return v
}

// requireVariables refuses the settings that a .env file would lose.
func (d *dumper) requireVariables(chosen *flagbind.CommandInfo) {
	for c := chosen; c != nil; c = c.Parent {
		for _, f := range c.Flags {
			if f.Env == "" && isWritten(f, d.format) && isGiven(f) && !f.Secret {
				d.refuse(f, "it has no variable")
			}
		}
	}
}

// loadsBack reports whether a file that gives f a value would give it the one that it has.
// No list of what each format cannot hold would be as sure.
func (d *dumper) loadsBack(f *flagbind.FlagInfo, value format.Value) bool {
	declared := fieldOf(f)
	if leaf, _ := declared.Codec.Leaf(declared.Type()); leaf.InPlace { // Its Set method may have effects.
		return true
	}
	value.Key = "key"
	text := d.file.write(format.Section{Settings: []format.Setting{{Value: value, On: true}}})
	top, err := d.file.parse(text, format.Options{})
	if err != nil {
		return false
	}

	loaded, ok := resolve.Preview(declared, onlyValue(&top, d.file), d.format == "env")
	return ok && isSame(d.field(f, loaded), d.field(f, valueOf(f)))
}

// losesInText reports whether a value of a type of the program's, in f, prints less than it holds.
func (d *dumper) losesInText(f *flagbind.FlagInfo) (loses bool) {
	e := *d.encoder
	e.onText = func(c *codec.Codec, v reflect.Value, text string) {
		loses = loses || c.IsCustom && !parsesTo(c, text, v)
	}
	e.field(f, valueOf(f))
	return loses
}

// parsesTo reports whether a text gives the value v, as far as that can be told.
func parsesTo(c *codec.Codec, text string, v reflect.Value) bool {
	first, second := codec.New(v.Type()), codec.New(v.Type())
	if c.Parse(first, text) != nil {
		return false
	}
	if overlay.Alike(first, v) || isEqualByMethod(first, v) {
		return true
	}
	return c.Parse(second, text) == nil && !overlay.Alike(first, second) // No two of its values are alike.
}

// isEqualByMethod asks a method such as the Equal of a decimal number, which holds 1.5 in several ways.
func isEqualByMethod(a, b reflect.Value) bool {
	a, b = reflect.Indirect(a), reflect.Indirect(b)
	return codec.OrZero(func() bool {
		equal := a.Addr().MethodByName("Equal")
		if equal.Type().In(0) != b.Type() {
			b = b.Addr()
		}
		return equal.Call([]reflect.Value{b})[0].Bool()
	})
}

// onlyValue returns that of a file with one key, which in INI may be repeated.
func onlyValue(top *tree.Node, ff fileFormat) *tree.Node {
	rules := match.Rules{File: true, INI: ff.name == "ini", MaxProblems: 1}
	results := match.Table[int](top, oneKey{}, rules)
	if len(results) != 1 || results[0].Kind != match.Value {
		return &tree.Node{Kind: tree.Invalid}
	}
	return results[0].Node
}

// oneKey is the match.Fields of a program with the one field "key", which takes anything.
type oneKey struct{}

func (oneKey) IsDisabled(string) bool          { return false }
func (oneKey) Nearest([]string, string) string { return "" }
func (oneKey) Shape(int) match.Shape           { return match.Map }

func (oneKey) Find(_ []string, key string) (found []*keys.Name[int], isSection bool) {
	if key != "key" {
		return nil, false
	}
	return []*keys.Name[int]{{}}, false
}

// without returns what must be merged with base to give v, if anything can be.
func without(c *codec.Codec, v, base format.Value) (_ format.Value, ok bool) {
	switch {
	case len(base.Items) == 0 || v.Kind != base.Kind:
		return v, true
	case len(v.Items) == 0 && !v.IsStruct && !c.Any: // An empty text drops all below it.
		return format.Value{Kind: tree.Text}, true
	case v.Kind == tree.List:
		kept := min(len(base.Items), len(v.Items))
		ok = slices.EqualFunc(v.Items[:kept], base.Items, isSame)
		v.Items = v.Items[kept:]
		return withUsesIfAny(c, v), ok
	}
	return tableWithout(c, v, base)
}

func tableWithout(c *codec.Codec, v, base format.Value) (_ format.Value, ok bool) {
	rest := map[string]format.Value{}
	for _, member := range base.Items {
		rest[member.Key] = member
	}
	members := v.Items
	v.Items = nil
	for _, member := range members {
		old, existed := rest[member.Key]
		delete(rest, member.Key)
		if existed && isSame(member, old) && !member.Off {
			continue
		}
		added, ok := without(codecOfMember(c, member.Key), member, old)
		if !ok {
			return v, false
		}
		added.Key = member.Key
		v.Items = append(v.Items, added)
	}
	for _, old := range base.Items {
		if _, removed := rest[old.Key]; removed && !old.Off {
			v.Items = append(v.Items, format.Value{Kind: tree.Null, Key: old.Key})
		}
	}
	return withUsesIfAny(c, v), true
}

// codecOfMember returns that of an entry or a field. It is that of an empty interface for a nested struct.
func codecOfMember(c *codec.Codec, key string) *codec.Codec {
	inner := c.Item
	if c.Element != nil {
		inner, _, _ = c.Element.CutField(key)
	}
	if inner == nil {
		return codec.Any()
	}
	return inner
}

func withUsesIfAny(c *codec.Codec, v format.Value) format.Value {
	v.Uses = nil
	if c.Item == nil {
		return v
	}
	return withUses(c, v)
}

// isSame compares the kinds and the texts of two values, less the fields that are off.
func isSame(a, b format.Value) bool {
	on := func(v format.Value) []format.Value {
		return slices.DeleteFunc(slices.Clone(v.Items), func(item format.Value) bool { return item.Off })
	}
	return a.Key == b.Key && a.Kind == b.Kind && a.Text == b.Text && slices.EqualFunc(on(a), on(b), isSame)
}
