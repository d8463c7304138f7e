package complete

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

// A mode tells the script what to do besides offering the candidates.
type mode string

const (
	words   mode = "words"   // nothing
	partial mode = "partial" // add no space, for the word may go on
	files   mode = "files"   // offer the shell's own choice of files
	dirs    mode = "dirs"    // or of directories
)

// An offer is what may stand at the cursor.
type offer struct {
	mode       mode
	prefix     string // the start of the word that all candidates keep, such as --colors=red,
	candidates []candidate
}

type candidate struct{ text, about string }

// add offers text if it continues typed, and can be sent on one line.
func (o *offer) add(typed, text, about string) {
	if text == "" || !strings.HasPrefix(text, typed) || strings.ContainsFunc(o.prefix+text, unicode.IsControl) {
		return
	}
	about, _, _ = strings.Cut(about, "\n")
	o.candidates = append(o.candidates, candidate{text, prose.Clip(strings.Join(strings.Fields(about), " "), 200)})
}

// offerFor returns the ways to complete last, after the finished words.
func offerFor(root *flagbind.CommandInfo, finished []string, last string) offer {
	p, o := follow(root, finished), offer{mode: words}
	switch {
	case p.pending != nil:
		o.addValues(p.pending, last)
	case p.help:
		o.addCommands(p.cmd, last, true)
	case !p.literal && strings.HasPrefix(last, "-"):
		o.addFlags(p, last)
	default:
		o.addPositional(p, last)
		if last == "" && !p.literal && o.mode == words && o.candidates == nil && p.arg() == nil {
			o.addFlags(p, "-")
		}
	}
	return o
}

func (o *offer) addFlags(p position, typed string) {
	for p.arg() == nil && p.enterDefault() { // its flags are accepted too
	}
	if name, value, ok := strings.Cut(typed, "="); ok {
		if f := lastFlag(p.cmd, name); f != nil {
			o.prefix = name + "="
			o.addValues(f, value)
		}
		return
	}
	// Who types -ver wants -verbose, as the flag package writes it.
	oneDash := len(typed) > 1 && typed[1] != '-' && (len(typed) > 2 || typed != "-h" && p.cmd.find(typed[1:]) == nil)
	for _, f := range append(p.cmd.flags(), p.cmd.HelpFlag) {
		if f == nil || f.Hidden {
			continue
		}
		for _, name := range namesOf(f) {
			dashed := prose.Dashed(name)
			if oneDash {
				dashed = "-" + name
			}
			o.add(typed, dashed, f.Usage)
		}
	}
}

func (o *offer) addPositional(p position, typed string) {
	if arg := p.arg(); arg != nil {
		o.addValues(arg, typed)
		if after := p.cmd.Args[p.nextArg+1:]; arg.Shape == flagbind.ShapeList && len(after) > 0 { // the word may be for either
			mode := o.mode
			if o.addValues(after[0], typed); mode == files {
				o.mode = files
			}
		}
		return
	}
	if !p.literal && len(p.cmd.Commands) > 0 {
		o.addCommands(p.cmd, typed, false)
		if p.cmd.Sub("help") == nil {
			o.add(typed, "help", "show help for a command")
		}
	}
	if p.enterDefault() {
		p.literal = true // help has been offered once
		o.addPositional(p, typed)
	}
}

func (o *offer) addCommands(c command, typed string, topics bool) {
	for _, sub := range c.Commands {
		if sub.Hidden || sub.Topic && !topics {
			continue
		}
		// An alias is offered only where the name does not fit.
		for _, name := range append([]string{sub.Name}, sub.Aliases...) {
			if strings.HasPrefix(name, typed) {
				o.add(typed, name, sub.Usage)
				break
			}
		}
	}
}

func (o *offer) addValues(f *flagbind.FlagInfo, typed string) {
	if f.Secret {
		return
	}
	if f.Fields != nil {
		o.addPairs(f, typed)
		return
	}
	var earlier []string
	start := len(o.prefix)
	if f.Separator != "" {
		earlier = strings.Split(typed, f.Separator)
		item := earlier[len(earlier)-1]
		o.prefix, earlier, typed = o.prefix+strings.TrimSuffix(typed, item), earlier[:len(earlier)-1], item
	}
	if f.Shape == flagbind.ShapeMap {
		key, value, ok := strings.Cut(typed, "=")
		if !ok {
			return
		}
		o.prefix, typed = o.prefix+key+"=", value
	}
	values := valuesOf(f, typed)
	switch {
	case f.Complete != "" && (len(o.prefix) > start || f.Value == nil): // shells do not find paths inside a list
		o.mode, values = partial, append(values, paths(typed, f.Complete == "dir")...)
	case f.Complete == "dir":
		o.mode = dirs
	case f.Complete == "file":
		o.mode = files
	}
	seen := map[string]bool{}
	for _, v := range values {
		if f.Shape == flagbind.ShapeList && f.Separator != "" && (strings.Contains(v, f.Separator) || strings.HasPrefix(v, `"`)) {
			v = `"` + strings.ReplaceAll(v, `"`, `""`) + `"`
		}
		if !seen[v] && !slices.Contains(earlier, v) {
			seen[v] = true
			o.add(typed, v, "")
		}
	}
}

// addPairs completes the last key=value of a struct in a list or a map.
func (o *offer) addPairs(f *flagbind.FlagInfo, typed string) {
	keep := func(n int) { o.prefix, typed = o.prefix+typed[:n], typed[n:] }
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
			o.addValues(field, typed)
			return
		case !hasValue && !field.Hidden && field.Fields == nil:
			o.mode = partial
			o.add(typed, names[0]+"=", field.Usage)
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
