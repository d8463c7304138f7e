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
	if text == "" || !strings.HasPrefix(text, typed) {
		return
	}
	if strings.ContainsFunc(o.Prefix+text, unicode.IsControl) {
		return
	}
	firstLine, _, _ := strings.Cut(about, "\n")
	about = prose.Clip(strings.Join(strings.Fields(firstLine), " "), 200)
	o.Candidates = append(o.Candidates, Candidate{text, about})
}

// keep moves the first n bytes of typed to the Prefix, and returns the rest.
func (o *Offer) keep(typed string, n int) string {
	o.Prefix += typed[:n]
	return typed[n:]
}

// keepItems keeps all of typed but its last item, and returns that item and those before it.
func (o *Offer) keepItems(typed, sep string) (last string, earlier []string) {
	if sep == "" {
		return typed, nil
	}
	items := strings.Split(typed, sep)
	last = items[len(items)-1]
	return o.keep(typed, len(typed)-len(last)), items[:len(items)-1]
}

// AddValues offers the values of f that continue word.
func (o *Offer) AddValues(f *flagbind.FlagInfo, word string) {
	if f.Secret {
		return
	}
	if f.Fields != nil {
		o.addPairs(f, word)
		return
	}

	typed, earlier := o.keepItems(word, f.Separator)
	if f.Shape == flagbind.ShapeMap {
		key, _, hasValue := strings.Cut(typed, "=")
		if !hasValue {
			return
		}
		typed = o.keep(typed, len(key)+1)
	}

	values := valuesOf(f, typed)
	isPartOfWord := typed != word || f.Value == nil // The field of an element has no Value.
	switch {
	case f.Complete != "" && isPartOfWord: // Shells find only paths that start a word.
		o.Mode = Partial
		values = append(values, paths(typed, f.Complete)...)
	case f.Complete == "dir":
		o.Mode = Dirs
	case f.Complete == "file":
		o.Mode = Files
	}

	seen := map[string]bool{}
	for _, v := range values {
		v = asItem(f, v)
		if !seen[v] && !slices.Contains(earlier, v) {
			seen[v] = true
			o.Add(typed, v, "")
		}
	}
}

// ListPaths adds as candidates the paths that the Mode would leave to the shell.
func (o *Offer) ListPaths(typed string) {
	kind, wantsPaths := map[Mode]string{Files: "file", Dirs: "dir"}[o.Mode]
	if !wantsPaths {
		return
	}
	o.Mode = Partial
	for _, path := range paths(typed, kind) {
		o.Add(typed, path, "")
	}
}

// asItem quotes a value that a list would otherwise split or unquote.
func asItem(f *flagbind.FlagInfo, v string) string {
	isSplit := f.Shape == flagbind.ShapeList && f.Separator != ""
	if isSplit && (strings.Contains(v, f.Separator) || strings.HasPrefix(v, `"`)) {
		return `"` + strings.ReplaceAll(v, `"`, `""`) + `"`
	}
	return v
}

// addPairs completes the last key=value of a struct in a list or a map.
func (o *Offer) addPairs(f *flagbind.FlagInfo, typed string) {
	sep := f.Separator
	if sep == "" {
		sep = ","
	}
	typed, _ = o.keepItems(typed, sep)
	if f.Shape == flagbind.ShapeMap { // the name of the entry comes first
		n := strings.IndexAny(typed, ".=")
		if n < 0 {
			return
		}
		typed = o.keep(typed, n+1)
	}

	key, _, hasValue := strings.Cut(typed, "=")
	for _, field := range f.Fields {
		switch names := append(slices.Clip(field.Keys), field.Name); {
		case hasValue && slices.Contains(names, key):
			o.AddValues(field, o.keep(typed, len(key)+1))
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

// paths lists the directory that typed ends in. Kind is "file" or "dir".
func paths(typed, kind string) (found []string) {
	dir, base := filepath.Split(typed)
	entries, _ := os.ReadDir(filepath.Clean(dir)) // what cannot be read offers nothing
	for _, entry := range entries {
		name := entry.Name()
		if !strings.HasPrefix(name, base) || base == "" && name[0] == '.' {
			continue
		}
		if info, err := os.Stat(dir + name); err == nil && info.IsDir() {
			found = append(found, dir+name+"/")
		} else if kind == "file" {
			found = append(found, dir+name)
		}
	}
	return found
}
