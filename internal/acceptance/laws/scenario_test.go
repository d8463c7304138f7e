package laws

import (
	"fmt"
	"math/rand"
	"reflect"
	"slices"
	"strings"
)

// A scenario is a program, and what its user gives it.
type scenario struct {
	fields []*field
	parser string  // Parse, GNU, fs.Parse, pflag or cobra
	layers []layer // from the bottom up
	expand bool

	arguments []string // the words for the program's, or its command's, arg field; nil if it has none

	prefixed   bool // it has the option Prefix("my")
	dotted     bool // it has the option Separators(".", "-")
	runsServe  bool // it has a command of that name, which is chosen
	onPlatform bool // Kubernetes has added variables of its own
	repeatsTop bool // --config names the top layer again
	addsNull   bool // --config names the null device
	strict     bool // it has the option Strict
	editsHelp  bool // it has the option CustomHelp, and expands its command
	lenient    bool // it has WarnUnknown
}

// A layer is a config file.
type layer struct{ dir, format string }

// A field is a flag of the program.
type field struct {
	name    string
	section string // the struct that it is in: "", db, or tls, which is a nil pointer
	inServe bool
	shape   *shape

	options           []string // of the flag tag, but for was
	short, alias, was string
	env, sep          string
	tags              []string // that have no bearing on its value
	bare              *sample
	isTied            bool // it has partners, which are never given
	shadowed          bool // the command has a flag of the same name

	def       *value // may be nil
	prefilled bool
	gives     []*give // from the lowest rank up
}

// A give is a value that one source has for a field.
type give struct {
	source int // the index of a layer, or else one of the constants below
	value  *value
	part   []string // the keys that lead to the part that a variable sets; nil for the whole
	quotes *give    // the variable of a secret, if the text has a reference to that
	style  int64    // the seed for how it is spelt
	slip   *slip    // may be nil
}

const (
	environment = 100 + iota
	commandLine
)

func (f *field) has(option string) bool { return slices.Contains(f.options, option) }

func (f *field) isSecret() bool { return f.shape.innermost() == secretLeaf }

func randomScenario(r *rand.Rand) *scenario {
	s := &scenario{
		parser:     pick(r, "Parse", "Parse", "GNU", "GNU", "fs.Parse", "pflag", "cobra"),
		expand:     oneIn(r, 3),
		prefixed:   oneIn(r, 8),
		dotted:     oneIn(r, 6),
		onPlatform: oneIn(r, 4),
		repeatsTop: oneIn(r, 5),
		addsNull:   oneIn(r, 12),
	}
	s.runsServe = s.parser != "fs.Parse" && s.parser != "pflag" && oneIn(r, 3)
	if (s.parser == "Parse" || s.parser == "GNU") && oneIn(r, 4) {
		s.arguments = []string{"a,b", "-5", "c d"}[:r.Intn(4)]
	}
	for n := r.Intn(4); n > 0; n-- {
		format := pick(r, "json", "yaml", "toml", "ini", "env")
		s.layers = append(s.layers, layer{pick(r, "", "", "conf/", linkedDir), format})
	}

	names := strings.Fields("allow region service max-idle pools limit force endpoint")
	for i, at := range r.Perm(len(names))[:1+r.Intn(4)] {
		s.addField(r, names[at], randomShape(r, 2), "rfpk"[i:i+1])
	}
	if oneIn(r, 3) {
		s.addField(r, "token", singleOf(secretLeaf), "t")
		s.addReferenceToSecret(r)
	}
	if oneIn(r, 4) {
		s.addField(r, "script", pick(r, singleOf(pathLeaf), &shape{kind: list, item: singleOf(pathLeaf)}), "s")
	}
	s.strict = oneIn(r, 3)
	s.editsHelp = s.parser != "pflag" && s.parser != "cobra" && oneIn(r, 3)
	s.lenient = oneIn(r, 4)
	return s
}

func (s *scenario) addField(r *rand.Rand, name string, shape *shape, short string) {
	f := &field{name: name, shape: shape, section: pick(r, "", "", "", "db", "tls"), sep: ","}
	f.inServe = s.runsServe && oneIn(r, 3)
	s.fields = append(s.fields, f)
	f.chooseTags(r, short)

	if !f.isSecret() && oneIn(r, 2) {
		f.def = randomValue(r, shape, false)
		f.prefilled = f.section != "tls" && oneIn(r, 2)
		if !f.prefilled && (!shape.hasText() || len(speller{sep: f.sep}.uses(f.def, shape)) != 1) {
			f.def = nil
		}
	}

	for source := range s.layers {
		if !f.has("nofile") {
			s.mayGive(r, f, source)
		}
	}
	s.mayGive(r, f, environment)
	s.mayGive(r, f, commandLine)

	if f.def == nil && f.gives != nil && !f.isSecret() && !f.has("nofile") && !f.has("hidden") && oneIn(r, 3) {
		f.options = append(f.options, "required")
		f.shadowed = s.runsServe && s.parser != "cobra" && !f.inServe && f.section == "" && f.shape.hasText()
	}
	if !f.needsFlag() && oneIn(r, 2) {
		f.options = append(f.options, "noflag")
	}
}

func (f *field) needsFlag() bool {
	isOnCommandLine := slices.ContainsFunc(f.gives, func(g *give) bool { return g.source == commandLine })
	return isOnCommandLine || f.short != "" || f.bare != nil || f.shadowed || f.has("count") || f.has("negatable")
}

func (f *field) chooseTags(r *rand.Rand, short string) {
	may := func(n int, fits bool, option string) {
		if fits && oneIn(r, n) {
			f.options = append(f.options, option)
		}
	}
	s := f.shape
	may(2, s.item != nil, "merge")
	may(6, s.isFlat() && s.item.leaf != anyLeaf, "whole")
	may(2, s.leaf == boolLeaf, "negatable")
	may(5, s.leaf == intLeaf && !s.pointer, "count")
	may(12, true, "hidden")
	may(15, true, "nofile")

	may(8, true, "emptyenv")
	if !f.has("count") && s.leaf != boolLeaf && oneIn(r, 6) { // One that is off would get a warning.
		f.isTied = true
		f.tags = append(f.tags, fmt.Sprintf("xor:%q", f.name))
	}
	for _, tag := range []string{`usage:"for ${thing}: \"a\" # b\nc = d"`, `group:"More"`, `placeholder:"${thing}"`} {
		if oneIn(r, 4) {
			f.tags = append(f.tags, tag)
		}
	}

	if oneIn(r, 2) {
		f.short = short
	}
	if oneIn(r, 4) {
		f.alias = "also-" + short + short
	}
	if oneIn(r, 3) {
		f.was = pick(r, "former-"+short+short, "legacy."+f.name)
	}
	if oneIn(r, 8) {
		f.env = "MY_" + variableOf(f.name)
	}
	if s.isFlat() && oneIn(r, 6) {
		f.sep = ";"
	}
	if s.leaf == intLeaf && !f.has("count") && oneIn(r, 2) {
		f.bare = intLeaf.samples[1]
	}
}

// formatOf returns that of a layer, or "env" for the environment, or "args".
func (s *scenario) formatOf(source int) string {
	switch source {
	case environment:
		return "env"
	case commandLine:
		return "args"
	}
	return s.layers[source].format
}

func (s *scenario) mayGive(r *rand.Rand, f *field, source int) {
	format := s.formatOf(source)
	onlyText := format == "args" || format == "ini"
	if oneIn(r, 2) && (!onlyText || f.shape.hasText()) {
		g := &give{source: source, value: randomValue(r, f.shape, !onlyText), style: r.Int63()}
		if f.def != nil && f.shape.kind == single && oneIn(r, 4) {
			g.value = f.def
		}
		f.gives = append(f.gives, g)
	}
	if format == "env" && f.has("merge") && oneIn(r, 2) {
		s.mayGivePart(r, f, source)
	}
}

// mayGivePart adds a variable for a single value that the sources so far have.
func (s *scenario) mayGivePart(r *rand.Rand, f *field, source int) {
	v, _ := s.intendedValue(f)
	shape := f.shape
	var part []string
	for v != nil && shape.kind != single {
		i := r.Intn(len(v.items))
		key := fmt.Sprint(i)
		if shape.kind != list {
			key = v.keys[i]
		}
		part = append(part, key)
		v, shape = v.items[i], shape.at(key)
	}
	if v != nil && strings.Trim(strings.Join(part, ""), "abcdefghijklmnopqrstuvwxyz0123456789-") == "" {
		f.gives = append(f.gives, &give{source: source, part: part, value: randomValue(r, shape, false), style: r.Int63()})
	}
}

// addReferenceToSecret may add a field whose text in a file refers to the variable of the last one, a secret.
func (s *scenario) addReferenceToSecret(r *rand.Rand) {
	secret := s.fields[len(s.fields)-1]
	at := slices.IndexFunc(secret.gives, func(g *give) bool { return g.source == environment })
	if !s.expand || s.layers == nil || at < 0 {
		return
	}
	dsn := "u:" + secret.gives[at].value.texts[0] + "@h"
	g := &give{source: r.Intn(len(s.layers)), value: &value{sample: text(dsn, dsn)}, quotes: secret.gives[at]}
	s.fields = append(s.fields, &field{name: "dsn", shape: singleOf(textLeaf), gives: []*give{g}})
}

// structField returns the declaration of f.
func (f *field) structField() reflect.StructField {
	options := slices.Clone(f.options)
	if f.was != "" {
		options = append(options, "was="+f.was)
	}
	tags := slices.Clone(f.tags)
	for _, pair := range [][2]string{{"short", f.short}, {"aliases", f.alias}, {"env", f.env}, {"sep", strings.Trim(f.sep, ",")}} {
		if pair[1] != "" {
			tags = append(tags, fmt.Sprintf("%s:%q", pair[0], pair[1]))
		}
	}
	if f.bare != nil {
		tags = append(tags, fmt.Sprintf("bare:%q", f.bare.texts[0]))
	}
	if f.def != nil && !f.prefilled {
		tags = append(tags, defaultTag(f.def, f.shape, f.sep))
	}
	return structField(f.name, f.shape, options, tags...)
}

// partners returns a flag that excludes f, one that needs it, and one that is deprecated.
func (f *field) partners() []reflect.StructField {
	return []reflect.StructField{
		structField("instead-of-"+f.name, singleOf(boolLeaf), nil, fmt.Sprintf("xor:%q", f.name)),
		structField("only-with-"+f.name, singleOf(boolLeaf), nil, fmt.Sprintf("requires:%q", f.name)),
		structField("before-there-was-"+f.name, singleOf(boolLeaf), nil, `deprecated:"do without"`),
	}
}

// structFields returns those of the program's own struct, or of that of its command.
func (s *scenario) structFields(inServe bool) []reflect.StructField {
	bySection := map[string][]reflect.StructField{}
	for _, f := range s.fields {
		if f.inServe == inServe {
			bySection[f.section] = append(bySection[f.section], f.structField())
		}
		if f.inServe == inServe && f.isTied {
			bySection[f.section] = append(bySection[f.section], f.partners()...)
		}
		if f.shadowed && inServe {
			twin := structField(f.name, f.shape, []string{"shadow"}, `env:"-"`)
			bySection[""] = append(bySection[""], twin)
		}
	}
	fields := bySection[""]
	if s.arguments != nil && inServe == s.runsServe {
		fields = append(fields, reflect.StructField{Name: "Words", Type: reflect.TypeOf(s.arguments), Tag: `arg:",optional"`})
	}
	if db := bySection["db"]; db != nil {
		fields = append(fields, reflect.StructField{Name: "Db", Type: reflect.StructOf(db)})
	}
	if tls := bySection["tls"]; tls != nil {
		fields = append(fields, reflect.StructField{Name: "Tls", Type: reflect.PointerTo(reflect.StructOf(tls))})
	}
	return fields
}

// goType returns the config. Under cobra, the command's struct is bound apart from the rest.
func (s *scenario) goType() reflect.Type {
	fields := append(s.structFields(false),
		reflect.StructField{Name: "Config", Type: reflect.TypeOf([]string(nil))},
		reflect.StructField{Name: "Client", Type: reflect.TypeOf((*client)(nil)), Tag: `flag:"-" json:"-" yaml:"-" toml:"-"`})
	if s.runsServe {
		serve := reflect.StructField{Name: "Serve", Type: reflect.StructOf(s.structFields(true)), Tag: `cmd:""`}
		if s.editsHelp {
			serve.Tag = `cmd:",expand"`
		}
		if s.parser == "cobra" {
			serve.Tag = `flag:"-" json:"-" yaml:"-" toml:"-"`
		}
		fields = append(fields, serve)
	}
	return reflect.StructOf(fields)
}

// A client is a field that is not flagbind's.
type client struct {
	Name     string
	Redirect func()
}

// in finds f in a config. The result is invalid if its section is nil.
func (f *field) in(config reflect.Value) reflect.Value {
	if f.inServe {
		config = config.FieldByName("Serve")
	}
	if f.section != "" {
		config = reflect.Indirect(config.FieldByName(goName(f.section)))
	}
	if !config.IsValid() {
		return config
	}
	return config.FieldByName(goName(f.name))
}

// smaller returns the scenarios that have one thing less than s.
func (s *scenario) smaller() (all []*scenario) {
	with := func(change func(*scenario)) {
		c := *s
		c.fields = slices.Clone(s.fields)
		change(&c)
		if !reflect.DeepEqual(&c, s) {
			all = append(all, &c)
		}
	}
	withField := func(i int, change func(*field)) {
		with(func(c *scenario) {
			f := *c.fields[i]
			change(&f)
			c.fields[i] = &f
		})
	}

	for i, f := range s.fields {
		with(func(c *scenario) { c.fields = slices.Delete(c.fields, i, i+1) })
		for at := range f.gives {
			withField(i, func(f *field) { f.gives = slices.Delete(slices.Clone(f.gives), at, at+1) })
		}
		withField(i, func(f *field) { f.tags, f.isTied = nil, false })
		withField(i, func(f *field) { f.def, f.prefilled = nil, false })
		withField(i, func(f *field) { f.section, f.alias, f.env = "", "", "" })
	}
	with(func(c *scenario) { c.onPlatform = false })
	with(func(c *scenario) { c.repeatsTop = false })
	with(func(c *scenario) { c.addsNull = false })
	with(func(c *scenario) { c.dotted = false })
	with(func(c *scenario) { c.prefixed = false })
	with(func(c *scenario) { c.arguments = nil })
	return all
}
