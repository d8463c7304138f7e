package configfile

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/flagbind/flagbind"
	"github.com/flagbind/flagbind/internal/codec"
	"github.com/flagbind/flagbind/internal/prose"
	"github.com/flagbind/flagbind/internal/tree"
)

// Sample returns a file for a program's users to start from, in the format json,
// yaml, toml, ini or env. Each setting is there with its default, and with its help
// where the format has comments. A secret's value and what is hidden are not.
//
// Loaded as it is, the file changes nothing: a setting has "# " before it or, in
// JSON, an underscore before its key. Taking that away turns the one setting on.
func Sample(root *flagbind.CommandInfo, format string) (string, error) {
	if root == nil {
		return "", errNoProgram
	}
	root = rootOf(root)
	f, err := formatNamed(format)
	if err != nil {
		return "", fmt.Errorf("configfile.Sample: %w", err)
	}
	w := &sample{format: f.name}
	switch f.name {
	case "json":
		w.json(layOut(root, false), "")
		return w.String() + "\n", nil
	case "env":
		if w.variables(root); w.Len() == 0 {
			return "", errors.New("configfile.Sample: the program reads no variables, so a .env file could set nothing")
		}
	default:
		w.section(layOut(root, false), nil)
	}
	return strings.TrimPrefix(w.String(), "\n"), nil
}

// A sample is a file that is being written.
type sample struct {
	strings.Builder
	format string
}

// comment writes help text. It has two marks, so that taking one away does no harm.
func (w *sample) comment(indent, text string) {
	text = strings.Map(func(r rune) rune {
		if r != '\n' && !unicode.IsPrint(r) { // to some format, it may end the line
			return ' '
		}
		return r
	}, text)
	for _, line := range prose.Wrap(text, 78-len(indent)) {
		if text != "" {
			w.WriteString(strings.TrimRight(indent+"## "+line, " ") + "\n")
		}
	}
}

func (w *sample) help(indent string, f *flagbind.FlagInfo) {
	w.WriteString("\n")
	w.comment(indent, f.Detail())
	var fields func(f *flagbind.FlagInfo)
	fields = func(f *flagbind.FlagInfo) {
		for _, inner := range f.Fields {
			if !inner.Hidden {
				w.comment(indent, "  "+inner.Label()+"  "+inner.Detail())
				fields(inner)
			}
		}
	}
	fields(f)
}

// section writes YAML, TOML or INI. The names of sections are not commented out, since alone they set nothing.
func (w *sample) section(s *section, path []string) {
	indent := ""
	if w.format == "yaml" {
		indent = strings.Repeat("  ", len(path))
	}
	for _, f := range s.settings {
		w.help(indent, f.FlagInfo)
		if w.format == "ini" {
			w.WriteString(strings.TrimRight("# "+f.key+" = "+useOf(f.FlagInfo), " ") + "\n")
		} else {
			w.WriteString(indent + "# " + w.member(f.key, exampleOf(f.FlagInfo)) + "\n")
		}
	}
	for _, inner := range s.sections {
		path := append(slices.Clip(path), w.key(inner.key))
		w.WriteString("\n")
		if w.comment(indent, inner.help); w.format == "yaml" {
			w.WriteString(indent + w.key(inner.key) + ":\n")
		} else {
			w.WriteString("[" + strings.Join(path, ".") + "]\n")
		}
		w.section(inner, path)
	}
}

func (w *sample) json(s *section, indent string) {
	w.WriteString("{")
	comma := ""
	for _, f := range s.settings {
		key := "_" + f.key
		for s.has(key) {
			key = "_" + key
		}
		w.WriteString(comma + "\n  " + indent + w.member(key, exampleOf(f.FlagInfo)))
		comma = ","
	}
	for _, inner := range s.sections {
		w.WriteString(comma + "\n  " + indent + w.key(inner.key) + ": ")
		w.json(inner, indent+"  ")
		comma = ","
	}
	w.WriteString("\n" + indent + "}")
}

func (w *sample) variables(c *flagbind.CommandInfo) {
	for _, f := range append(slices.Clip(c.Open().Args), c.Flags...) {
		if f.Env != "" && !f.Hidden {
			w.help("", f)
			w.WriteString("# " + f.Env + "=" + useOf(f) + "\n")
		}
	}
	for _, sub := range c.Commands {
		if !sub.Hidden {
			w.variables(sub)
		}
	}
}

// member writes a key and its value on one line of JSON, YAML or TOML.
func (w *sample) member(key string, n tree.Node) string {
	if w.format == "toml" {
		return w.key(key) + " = " + w.value(n)
	}
	return w.key(key) + ": " + w.value(n)
}

func (w *sample) key(key string) string {
	const letters = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ_"
	bare := key != "" && strings.Trim(key, letters+"0123456789-") == "" && strings.Contains(letters, key[:1]) &&
		!slices.Contains([]string{"null", "true", "false"}, strings.ToLower(key))
	if w.format == "ini" || bare && w.format != "json" {
		return key
	}
	return w.value(tree.Node{Kind: tree.Text, Text: key})
}

func (w *sample) value(n tree.Node) string {
	var parts []string
	switch n.Kind {
	case tree.List:
		for _, item := range n.Items {
			parts = append(parts, w.value(item))
		}
		return "[" + strings.Join(parts, ", ") + "]"
	case tree.Table:
		for _, item := range n.Items {
			parts = append(parts, w.member(item.Key, item))
		}
		return "{" + strings.Join(parts, ", ") + "}"
	case tree.Text:
		for _, r := range n.Text { // the three formats have these escapes in common
			switch i := strings.IndexRune("\"\\\n\t", r); {
			case i >= 0:
				parts = append(parts, `\`+`"\nt`[i:i+1])
			case !unicode.IsPrint(r) && r <= 0xFFFF:
				parts = append(parts, fmt.Sprintf(`\u%04x`, r))
			default:
				parts = append(parts, string(r))
			}
		}
		return `"` + strings.Join(parts, "") + `"`
	}
	return n.Text
}

// useOf returns a setting's example as one use of its flag, quoted for an INI or a .env file.
func useOf(f *flagbind.FlagInfo) string {
	n := exampleOf(f)
	text := n.Text
	if _, ok := defaultOf(f); ok {
		text = f.Default
	} else if n.Kind == tree.List && n.Items != nil {
		text = codec.JoinPairs(pairsOf(n.Items[0], ""), ",")
	}
	switch {
	case !utf8.ValidString(text) || strings.Contains(text, "\x00"): // no file can hold it
		return ""
	case strings.ContainsFunc(text, func(r rune) bool { return !unicode.IsPrint(r) || strings.ContainsRune(` "'#;\$`, r) }):
		return `"` + strings.NewReplacer(`\`, `\\`, `"`, `\"`, "$", `\$`, "\n", `\n`, "\r", `\r`, "\t", `\t`).Replace(text) + `"`
	}
	return text
}

func pairsOf(table tree.Node, prefix string) (pairs []tree.Node) {
	for _, n := range table.Items {
		if n.IsScalar() {
			pairs = append(pairs, tree.Node{Key: prefix + n.Key, Text: n.Text})
		} else if n.Kind == tree.Table {
			pairs = append(pairs, pairsOf(n, prefix+n.Key+".")...)
		}
	}
	return pairs
}
