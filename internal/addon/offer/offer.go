// Package offer finds what may stand at the cursor as the value of a flag.
package offer

import (
	"flag"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"unicode"

	"github.com/flagbind/flagbind"
	"github.com/flagbind/flagbind/internal/prose"
)

// A Mode tells a shell what to do besides offering the candidates.
type Mode string

// The modes.
const (
	Words   Mode = "words"   // nothing
	Partial Mode = "partial" // add no space, for the word may go on
	Files   Mode = "files"   // offer the shell's own choice of files
	Dirs    Mode = "dirs"    // or of directories
)

// A Completer is a field's type that offers its own candidates.
type Completer interface {
	Complete(prefix string) []string
}

// An Offer is what may stand at the cursor.
type Offer struct {
	Mode       Mode
	Prefix     string // the start of the word that all candidates keep, such as --colors=red,
	Candidates []Candidate
}

// A Candidate is one way to go on, and a line about it.
type Candidate struct{ Text, About string }

// Add offers text if it continues typed, and can be sent on one line.
func (o *Offer) Add(typed, text, about string) {
	if text == "" || !strings.HasPrefix(text, typed) || strings.ContainsFunc(o.Prefix+text, unicode.IsControl) {
		return
	}
	about, _, _ = strings.Cut(about, "\n")
	o.Candidates = append(o.Candidates, Candidate{text, prose.Clip(strings.Join(strings.Fields(about), " "), 200)})
}

// AddValues offers the values of f that continue typed.
func (o *Offer) AddValues(f *flagbind.FlagInfo, typed string) {
	if f.Secret {
		return
	}
	if f.Fields != nil {
		o.addPairs(f, typed)
		return
	}
	var earlier []string
	start := len(o.Prefix)
	if f.Separator != "" {
		earlier = strings.Split(typed, f.Separator)
		item := earlier[len(earlier)-1]
		o.Prefix, earlier, typed = o.Prefix+strings.TrimSuffix(typed, item), earlier[:len(earlier)-1], item
	}
	if f.Shape == flagbind.ShapeMap {
		key, value, ok := strings.Cut(typed, "=")
		if !ok {
			return
		}
		o.Prefix, typed = o.Prefix+key+"=", value
	}
	values := valuesOf(f, typed)
	switch {
	case f.Complete != "" && (len(o.Prefix) > start || f.Value == nil): // shells do not find paths inside a list
		o.Mode, values = Partial, append(values, paths(typed, f.Complete == "dir")...)
	case f.Complete == "dir":
		o.Mode = Dirs
	case f.Complete == "file":
		o.Mode = Files
	}
	seen := map[string]bool{}
	for _, v := range values {
		if f.Shape == flagbind.ShapeList && f.Separator != "" && (strings.Contains(v, f.Separator) || strings.HasPrefix(v, `"`)) {
			v = `"` + strings.ReplaceAll(v, `"`, `""`) + `"`
		}
		if !seen[v] && !slices.Contains(earlier, v) {
			seen[v] = true
			o.Add(typed, v, "")
		}
	}
}

// addPairs completes the last key=value of a struct in a list or a map.
func (o *Offer) addPairs(f *flagbind.FlagInfo, typed string) {
	keep := func(n int) { o.Prefix, typed = o.Prefix+typed[:n], typed[n:] }
	sep := f.Separator
	if sep == "" {
		sep = ","
	}
	if n := strings.LastIndex(typed, sep); n >= 0 {
		keep(n + len(sep))
	}
	if f.Shape == flagbind.ShapeMap { // the name of the entry comes first
		n := strings.IndexAny(typed, ".=")
		if n < 0 {
			return
		}
		keep(n + 1)
	}
	key, _, hasValue := strings.Cut(typed, "=")
	for _, field := range f.Fields {
		switch names := append(slices.Clip(field.Keys), field.Name); {
		case hasValue && slices.Contains(names, key):
			keep(len(key) + 1)
			o.AddValues(field, typed)
			return
		case !hasValue && !field.Hidden && field.Fields == nil:
			o.Mode = Partial
			o.Add(typed, names[0]+"=", field.Usage)
		}
	}
}

// valuesOf returns the values that the flag's type offers, or else its choices.
func valuesOf(f *flagbind.FlagInfo, typed string) []string {
	holder := any(f.Value) // a flag registered by hand
	if f.Type != nil {
		p := reflect.New(f.Type)
		if live, ok := f.Value.(flag.Getter); ok { // the field of an element has none
			if v := reflect.Indirect(reflect.ValueOf(live.Get())); v.IsValid() && v.Type() == f.Type {
				p.Elem().Set(v)
			}
		}
		holder = p.Interface()
	}
	if c, ok := holder.(Completer); ok {
		return slices.Clone(c.Complete(typed))
	}
	if f.Shape == flagbind.ShapeSwitch {
		return []string{"true", "false"}
	}
	return f.Choices
}

// paths lists the directory that typed ends in.
func paths(typed string, onlyDirs bool) (found []string) {
	dir, base := filepath.Split(typed)
	entries, _ := os.ReadDir(filepath.Clean(dir)) // what cannot be read offers nothing
	for _, entry := range entries {
		name := entry.Name()
		if !strings.HasPrefix(name, base) || base == "" && name[0] == '.' {
			continue
		}
		if info, err := os.Stat(dir + name); err == nil && info.IsDir() {
			found = append(found, dir+name+"/")
		} else if !onlyDirs {
			found = append(found, dir+name)
		}
	}
	return found
}
