package configfile

import (
	"slices"
	"sort"
	"strings"

	"github.com/flagbind/flagbind/internal/codec"
	"github.com/flagbind/flagbind/internal/door"
	"github.com/flagbind/flagbind/internal/expand"
	"github.com/flagbind/flagbind/internal/model"
	"github.com/flagbind/flagbind/internal/tag"
	"github.com/flagbind/flagbind/internal/tree"
)

// references holds what the references in one file can see: the process's
// variables first, then the file's own earlier lines, then the .env files below it.
// It is nil if Expand is off.
type references struct {
	lookupEnv func(name string) (string, bool)
	bytes     *int            // the size of the files so far
	secrets   map[string]bool // the variables that hold secrets; complete once all files have been read

	dotenv  *tree.Node              // the file, if it is a .env file
	defined map[string][]definition // by its lines, in their order
	below   *references             // of the nearest .env file below, or nil
}

// A definition is one line of a .env file, with its own references replaced.
type definition struct {
	line  int
	value string
	err   error
}

// lines returns those of a .env file, or nil for any other.
func (r *references) lines() []tree.Node {
	if r.dotenv == nil {
		return nil
	}
	return r.dotenv.Items
}

// expander returns the Expander for a value on the given line, or nil if Expand is off.
func (r *references) expander(line int, secret bool) codec.Expander {
	if r == nil {
		return nil
	}
	return expand.Expander{Lookup: r.lookupBefore(line), Bytes: r.bytes, Secret: secret,
		SecretVariables: r.secrets}
}

func (r *references) lookupBefore(line int) expand.Lookup {
	return func(name string) (string, bool, error) {
		if value, set := r.lookupEnv(name); set {
			return value, true, nil
		}
		earlier := r.defined[name]
		earlier = earlier[:sort.Search(len(earlier), func(i int) bool { return earlier[i].line >= line })]
		for lower := r.below; len(earlier) == 0 && lower != nil; lower = lower.below {
			earlier = lower.defined[name]
		}
		if len(earlier) == 0 {
			return "", false, nil
		}
		latest := earlier[len(earlier)-1]
		return latest.value, true, latest.err
	}
}

// linkReferences lets each file see the .env files below it. They come top layer first.
func linkReferences(files []*references) {
	// Most lines may be other programs', so they are held to the limit apart from our own values.
	bytes := 0
	var below *references
	for i := len(files) - 1; i >= 0; i-- {
		files[i].below = below
		if files[i].dotenv != nil {
			files[i].define(&bytes)
			below = files[i]
		}
	}
}

// define expands the lines of a .env file. An error matters only to a value that refers to its line.
func (r *references) define(bytes *int) {
	r.defined = map[string][]definition{}
	for _, n := range r.dotenv.Items {
		if n.Kind == tree.Invalid {
			continue
		}
		x := expand.Expander{Lookup: r.lookupBefore(n.Line), Bytes: bytes, Secret: true}
		value, err := x.Text(n.Text)
		r.defined[n.Key] = append(r.defined[n.Key], definition{n.Line, value, err})
	}
}

// findSecretVariables finds which of the variables that the files refer to hold secrets. Those are the
// ones that a secret reads or refers to, and the lines of .env files that are made from any of these.
func (l *loader) findSecretVariables(layers []door.Layer) {
	var holders []*model.Field
	commandOf(rootOf(l.chosen)).EachField(func(f *model.Field) {
		if f.HoldsSecret() {
			holders = append(holders, f)
		}
	})
	if holders == nil {
		return
	}

	for name := range l.referredTo {
		_, l.secrets[name] = l.judge(name, holders)
	}
	for _, layer := range layers {
		for _, e := range layer.Flags {
			if f := model.FlagNamed(holders, e.Name); f != nil {
				l.addReferencesOf(e.Value, f.Has(tag.Secret))
			}
		}
	}

	// A line can refer only to those before it, and to the files below its own, which come later here.
	for _, file := range l.references {
		for i := len(file.lines()) - 1; i >= 0; i-- {
			n := &file.lines()[i]
			if isSecret, holdsSecret := l.judge(n.Key, holders); holdsSecret {
				l.addReferencesOf(n, isSecret)
			} else if l.secrets[n.Key] {
				l.addReferencesOf(n, true)
			}
		}
	}
	for i := len(l.references) - 1; i >= 0; i-- {
		for _, n := range l.references[i].lines() {
			expand.EachName(n.Text, func(name string) {
				l.secrets[n.Key] = l.secrets[n.Key] || l.secrets[name]
			})
		}
	}
}

// judge reports whether a variable's whole value is a secret of one of some fields, and whether it
// may have one in it.
func (l *loader) judge(name string, holders []*model.Field) (isSecret, holdsSecret bool) {
	isName := func(own string) bool { return strings.EqualFold(own, name) }
	upper := strings.ToUpper(name)
	for _, f := range holders {
		if slices.ContainsFunc(f.AppendVariables(nil), isName) {
			return f.Has(tag.Secret), true
		}
		isPart := f.Has(tag.Merge) && f.MayHavePart(upper) && !strings.HasSuffix(upper, model.FileSuffix)
		if isPart && (f.Has(tag.Secret) || l.host.Secrets().In(name[strings.LastIndex(name, "_"):])) {
			return true, true
		}
	}
	return false, false
}

// addReferencesOf notes as secrets the variables that a secret's value refers to. If n is
// no secret itself, that is for the members and the pairs in it that have a secret's name.
func (l *loader) addReferencesOf(n *tree.Node, isSecret bool) {
	for _, pair := range strings.Split(n.Text, ",") {
		key, _, _ := strings.Cut(pair, "${")
		if isSecret || l.host.Secrets().In(key) {
			expand.EachName(pair, func(name string) { l.secrets[name] = true })
		}
	}
	for i := range n.Items {
		item := &n.Items[i]
		l.addReferencesOf(item, isSecret || item.IsScalar() && l.host.Secrets().In(item.Key))
	}
}
