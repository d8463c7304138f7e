package configfile

import (
	"slices"
	"strings"

	"github.com/flagbind/flagbind/internal/door"
	"github.com/flagbind/flagbind/internal/expand"
	"github.com/flagbind/flagbind/internal/model"
	"github.com/flagbind/flagbind/internal/tag"
	"github.com/flagbind/flagbind/internal/tree"
)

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
