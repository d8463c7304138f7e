package laws

import (
	"fmt"
	"math/rand"
	"os"
	"slices"
	"strings"
	"unicode/utf16"
)

// An entry is one give, as its user types it.
type entry struct {
	*give
	field  *field
	format string

	words      []string // on the command line
	afterServe bool     // they follow the command's name

	variable   string
	secretFile string // if not "", the contents of the file that the variable names

	key    []string // in a file, with the sections around it
	values []string // what follows the key or the variable, once for each line

	references map[string]string // the variables that only its text refers to
}

// flagName returns a name of f with the prefixes before it.
func (s *scenario) flagName(f *field, name string) string {
	nest := "-"
	if s.dotted {
		nest = "."
	}
	if f.section != "" {
		name = f.section + nest + name
	}
	if s.prefixed {
		name = "my" + nest + name
	}
	return name
}

// variableName returns the variable that EnvPrefix gives a name of f.
func (s *scenario) variableName(f *field, name string) string {
	if f.env != "" && name == f.name {
		return f.env
	}
	if f.inServe {
		return "APP_SERVE_" + variableOf(s.flagName(f, name))
	}
	return "APP_" + variableOf(s.flagName(f, name))
}

// entryOf types a give under one of its field's names.
func (s *scenario) entryOf(f *field, g *give, name string) *entry {
	e := &entry{give: g, field: f, format: s.formatOf(g.source)}
	r := rand.New(&quickSource{uint64(g.style)})
	sp := speller{Rand: r, sep: f.sep, inFile: g.source != commandLine, toml: e.format == "toml"}
	sp.dollars = s.expand && g.source < environment

	switch e.format {
	case "args":
		s.typeFlag(e, sp, name)
	case "env":
		s.typeVariable(e, sp, name)
	default:
		s.typeKey(e, sp, name)
	}
	return e
}

func (s *scenario) typeFlag(e *entry, sp speller, name string) {
	f := e.field
	e.afterServe = f.inServe || !f.shadowed && oneIn(sp.Rand, 2)
	names := []string{"--" + s.flagName(f, name)}
	if f.alias != "" && name == f.name && e.slip == nil {
		names = append(names, "--"+s.flagName(f, f.alias))
	}
	if f.short != "" && name == f.name && e.slip == nil {
		names = append(names, "-"+f.short)
	}
	if (s.parser == "Parse" || s.parser == "fs.Parse") && e.slip == nil {
		names = append(names, names[0][1:])
	}

	uses := sp.uses(e.value, f.shape)
	if f.has("whole") {
		uses = sp.items(e.value, f.shape, "")
	}
	for _, use := range uses {
		flag := pick(sp.Rand, names...)
		standsAlone := f.shape.leaf == boolLeaf || f.bare != nil || f.has("count")
		isGlued := len(flag) == 2 && s.parser != "Parse" && s.parser != "fs.Parse" && !strings.HasPrefix(use, "=")
		switch {
		case e.slip != nil || oneIn(sp.Rand, 3):
			e.words = append(e.words, flag+"="+use)
		case use == "true" && standsAlone, f.bare != nil && e.value.sample == f.bare:
			e.words = append(e.words, flag)
		case use == "false" && f.has("negatable"):
			e.words = append(e.words, "--no-"+names[0][2:])
		case standsAlone:
			e.words = append(e.words, flag+"="+use)
		case isGlued:
			e.words = append(e.words, flag+use)
		default:
			e.words = append(e.words, flag, use)
		}
	}
}

func (s *scenario) typeVariable(e *entry, sp speller, name string) {
	f := e.field
	e.variable = s.variableName(f, name)
	shape := f.shape
	for _, key := range e.part {
		e.variable += "_" + variableOf(key)
		shape = shape.at(key)
	}

	var text string
	switch {
	case shape.kind == single:
		text = s.textOf(e, sp)
	case shape.isFlat() && shape.item.leaf != anyLeaf && hasPlainKeys(e.value) && oneIn(sp.Rand, 2):
		text = sp.uses(e.value, shape)[0]
	default:
		text = sp.literal(e.value, shape)
	}

	isQuoted := slices.ContainsFunc(s.fields, func(other *field) bool { return other.name == "dsn" })
	if shape.leaf == secretLeaf && !isQuoted && oneIn(sp.Rand, 2) {
		e.secretFile = savedAs(pick(sp.Rand, "UTF-8", "UTF-8", "BOM", "UTF-16"), e.value.texts[0])
		text = strings.Repeat("f", 1+e.source%5) + strings.ToLower(e.variable)[len(e.variable)-4:] + fmt.Sprint(e.style%1000) + ".txt"
		e.variable += "_FILE"
		e.references = nil
	}
	if e.source != environment {
		text = lineValue(text)
	}
	e.values = []string{text}
}

func hasPlainKeys(v *value) bool { return !strings.ContainsAny(strings.Join(v.keys, ""), "=$") }

// savedAs returns a line of text as an editor saves it.
func savedAs(encoding, line string) string {
	switch encoding {
	case "BOM":
		return "\ufeff" + line + "\r\n"
	case "UTF-16":
		var data []byte
		for _, unit := range utf16.Encode([]rune("\ufeff" + line + "\r\n")) {
			data = append(data, byte(unit), byte(unit>>8))
		}
		return string(data)
	}
	return line + "\n"
}

// textOf returns the text of a single value, which may be a reference.
func (s *scenario) textOf(e *entry, sp speller) string {
	for _, f := range s.fields {
		if e.quotes != nil && slices.Contains(f.gives, e.quotes) {
			return "u:${" + s.variableName(f, f.name) + "}@h"
		}
	}
	if !sp.dollars || e.part != nil || e.slip != nil || !oneIn(sp.Rand, 2) {
		return sp.text(e.value.sample)
	}
	// The name is close to the field's own, as a user's might be.
	name := fmt.Sprint("APP_", variableOf(s.flagName(e.field, e.field.name)), e.source)
	e.references = map[string]string{name: e.value.texts[0]}
	return "${" + name + "}"
}

func (s *scenario) typeKey(e *entry, sp speller, name string) {
	f := e.field
	if f.inServe {
		e.key = []string{"serve"}
	}
	spelt := pick(sp.Rand, name, strings.ReplaceAll(name, "-", "_"), strings.ReplaceAll(name, "-", ""))
	switch {
	case f.section != "" && oneIn(sp.Rand, 3):
		e.key = append(e.key, f.section+"-"+spelt)
	case f.section != "":
		e.key = append(append(e.key, f.section), strings.Split(spelt, ".")...)
	default:
		e.key = append(e.key, strings.Split(spelt, ".")...)
	}

	switch {
	case e.format == "ini" && f.shape.kind == single:
		e.values = []string{lineValue(s.textOf(e, sp))}
	case e.format == "ini":
		for _, use := range sp.uses(e.value, f.shape) {
			e.values = append(e.values, lineValue(use))
		}
	case f.shape.kind == single && e.value.literal == "":
		e.values = []string{jsonString(s.textOf(e, sp))}
	default:
		e.values = []string{sp.literal(e.value, f.shape)}
	}
}

// entries returns all that the user types, with no slip.
func (s *scenario) entries() (entries []*entry) {
	for _, f := range s.fields {
		for _, g := range f.gives {
			entries = append(entries, s.entryOf(f, g, f.name))
		}
	}
	return entries
}

// An input is all that one run of a program gets.
type input struct {
	args      []string
	variables map[string]string
	files     map[string]string
	layers    []string
}

func (s *scenario) inputOf(entries []*entry) input {
	in := input{variables: map[string]string{}, files: map[string]string{}}
	if s.onPlatform {
		in.variables = map[string]string{
			"APP_SERVICE_HOST": "192.0.2.1", "APP_SERVICE_PORT": "80", "APP_PORT_80_TCP_ADDR": "192.0.2.1",
		}
	}

	var afterServe []string
	for _, e := range entries {
		if e.afterServe {
			afterServe = append(afterServe, e.words...)
		} else {
			in.args = append(in.args, e.words...)
		}
		if e.source == environment {
			in.variables[e.variable] = e.values[0]
		}
		if e.secretFile != "" {
			in.files[strings.Trim(e.values[0], `"`)] = e.secretFile
		}
		for name, text := range e.references {
			in.variables[name] = text
		}
	}

	for i, l := range s.layers {
		path := fmt.Sprintf("%slayer%d.%s", l.dir, i, l.format)
		own := slices.DeleteFunc(slices.Clone(entries), func(e *entry) bool { return e.source != i })
		in.files[path] = fileText(l.format, own)
		in.layers = append(in.layers, path)
	}
	configFlag := "--" + s.flagName(&field{}, "config") + "="
	if s.repeatsTop && in.layers != nil {
		in.args = append(in.args, configFlag+"./"+in.layers[len(in.layers)-1])
	}
	if s.addsNull {
		in.args = append(in.args, configFlag+os.DevNull)
	}
	if s.runsServe {
		in.args = append(in.args, "serve")
	}
	in.args = append(in.args, afterServe...)
	in.args = append(in.args, s.arguments...)
	return in
}

func fileText(format string, entries []*entry) (text string) {
	if format == "json" || format == "yaml" {
		return tableText(entries, 0, format)
	}
	// In TOML and INI, the keys that are in no section come first.
	slices.SortStableFunc(entries, func(a, b *entry) int { return strings.Compare(header(a), header(b)) })
	current := ""
	for _, e := range entries {
		if format == "ini" && header(e) != current {
			current = header(e)
			text += "[" + current + "]\n"
		}
		for _, value := range e.values {
			switch format {
			case "env":
				text += e.variable + "=" + value + "\n"
			case "ini":
				text += e.key[len(e.key)-1] + " = " + value + "\n"
			default:
				text += strings.Join(e.key, ".") + " = " + value + "\n"
			}
		}
	}
	return text
}

func header(e *entry) string { return strings.Join(e.key[:max(len(e.key)-1, 0)], ".") }

// tableText returns entries whose keys agree up to a depth, as JSON or as YAML.
func tableText(entries []*entry, depth int, format string) string {
	var members, done []string
	for _, e := range entries {
		key := e.key[depth]
		value := e.values[0]
		if slices.Contains(done, key) {
			continue
		}
		done = append(done, key)
		if len(e.key) > depth+1 {
			inner := slices.DeleteFunc(slices.Clone(entries), func(other *entry) bool { return other.key[depth] != key })
			value = tableText(inner, depth+1, format)
		}
		if format == "json" {
			key = jsonString(key)
		}
		members = append(members, strings.Repeat("  ", depth)+key+": "+value)
	}
	if format == "json" {
		return "{\n" + strings.Join(members, ",\n") + "}"
	}
	return "\n" + strings.Join(members, "\n")
}

func (in input) String() string {
	var lines []string
	for name, text := range in.variables {
		lines = append(lines, fmt.Sprintf("%s=%q", name, text))
	}
	for path, text := range in.files {
		if strings.Trim(text, "{}\n") != "" {
			lines = append(lines, "file "+path+":\n\t"+strings.ReplaceAll(strings.TrimSpace(text), "\n", "\n\t"))
		}
	}
	slices.Sort(lines)
	return strings.Join(append(lines, fmt.Sprintf("app %q", in.args)), "\n")
}
