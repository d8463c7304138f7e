package laws

import (
	"errors"
	"fmt"
	"log/slog"
	"math/rand"
	"net"
	"net/netip"
	"net/url"
	"reflect"
	"strings"
	"time"

	"github.com/flagbind/flagbind"
)

// A leaf is a type that holds one value.
type leaf struct {
	option  string // of the flag tag
	tag     string
	samples []*sample
}

// A sample is one value, and the ways to write it.
type sample struct {
	value   any
	texts   []string // the first is the usual one
	literal string   // in JSON, YAML and TOML; "" if it is text there too
	inFile  string   // a spelling that only files and variables have; may be ""
}

func text(value any, texts ...string) *sample { return &sample{value: value, texts: texts} }

func typed(value any, texts ...string) *sample {
	return &sample{value: value, texts: texts, literal: texts[0]}
}

func words(all ...string) (samples []*sample) {
	for _, word := range all {
		samples = append(samples, text(word, word))
	}
	return samples
}

type (
	color int
	place string             // a path
	shout string             // a flag.Value
	point struct{ X, Y int } // It has a Parser.
)

func (s *shout) String() string { return string(*s) }

func (s *shout) Set(text string) error {
	if strings.Contains(text, ":") {
		return errors.New("want no colon")
	}
	*s = shout(strings.ToUpper(text))
	return nil
}

func (p point) String() string { return fmt.Sprintf("%dx%d", p.X, p.Y) }

func parsePoint(text string) (p point, err error) {
	_, err = fmt.Sscanf(text, "%dx%d", &p.X, &p.Y)
	return p, err
}

func (color) Choices() []string { return []string{"none", "red", "green"} }

func places(all ...string) (samples []*sample) {
	for _, path := range all {
		samples = append(samples, text(place(path), path))
	}
	return samples
}

func address(written string) *sample {
	u, _ := url.Parse(written)
	return text(*u, written)
}

// These mark the text of a secret, and the password in a URL.
const (
	secretMark   = "zq7xj"
	passwordMark = "vk3wy"
)

var (
	textLeaf = &leaf{samples: words(
		"a", "b", "a b", " a ", "a,b", "a;b", `"`, `a"b`, "'", `\`, "#x", "a #b", "a: b", "$X", "${X}", "[1]", "{", "null",
		"no", "007", "1e3", "a\nb", "\t", "é世", "a.b", "~", "<<", "-", "\u2028", "a=1&b=2", "`echo ran`", "it's `$x`",
		"$(echo ran)", "a>b", `C:\temp\new`, "x=a,y=b")}
	secretLeaf = &leaf{option: "secret", samples: words(secretMark, "c2"+secretMark+"==", "p"+secretMark+" #1,x")}
	pathLeaf   = &leaf{option: "path", samples: places(
		"./run.sh", "run.sh", "src/", "../c.pem", "unix:///run/a.sock", "-", "~/src/")}
	boolLeaf = &leaf{samples: []*sample{typed(true, "true", "yes", "ON", "1"), typed(false, "false", "no", "0")}}
	intLeaf  = &leaf{samples: []*sample{
		typed(0, "0"), typed(80, "80", "0x50"), typed(-5, "-5"),
		{value: 8388608, texts: []string{"8388608", "8_388_608"}, literal: "8388608", inFile: "8.388608e+06"},
	}}
	urlLeaf = &leaf{samples: []*sample{address("https://example.com/a?b=c"), address("pg://u:" + passwordMark + "@h/db")}}
	anyLeaf = &leaf{samples: []*sample{text("a", "a"), text("1", "1"), typed(int64(1), "1"), typed(true, "true"), typed(0.5, "0.5")}}
)

var leaves = []*leaf{
	textLeaf, textLeaf, textLeaf, boolLeaf, intLeaf, intLeaf, urlLeaf,
	{tag: `min:"1" max:"9"`, samples: []*sample{typed(uint8(1), "1"), typed(uint8(9), "9")}},
	{samples: []*sample{text(uint64(1<<64-1), "18446744073709551615"), typed(uint64(1), "1")}},
	{samples: []*sample{typed(0.25, "0.25", "25e-2"), typed(-1e21, "-1e21"), typed(0.0, "0.0", "0")}},
	{tag: `enum:"debug,info"`, samples: []*sample{text("debug", "debug"), text("info", "info", "INFO")}},
	{samples: []*sample{text(color(1), "red"), text(color(2), "green", "Green")}},
	{samples: []*sample{text(90*time.Second, "90s", "1m 30s"), text(48*time.Hour, "48h", "2d"), text(time.Duration(0), "0s")}},
	{samples: []*sample{text(flagbind.ByteSize(1536), "1.5KiB", "1536"), text(flagbind.ByteSize(1e6), "1MB", "1 mb")}},
	{samples: []*sample{text(time.Date(2024, 3, 5, 0, 0, 0, 0, time.UTC), "2024-03-05T00:00:00Z", "2024-03-05")}},
	{tag: `layout:"2006"`, samples: []*sample{text(time.Date(2024, 1, 1, 0, 0, 0, 0, time.UTC), "2024")}},
	{samples: []*sample{text(netip.MustParseAddr("::1"), "::1"), text(netip.MustParseAddr("192.0.2.1"), "192.0.2.1")}},
	{samples: []*sample{text(slog.LevelWarn, "WARN", "warn"), text(slog.LevelInfo, "INFO")}},
	{samples: []*sample{text(net.IPMask{255, 255, 255, 0}, "ffffff00", "255.255.255.0")}},
	{samples: []*sample{text(shout("A B"), "A B", "a b"), text(shout("C"), "C")}},
	{samples: []*sample{text(point{1, 2}, "1x2"), text(point{0, -1}, "0x-1")}},
	{samples: []*sample{text([]byte("a b"), "a b")}},
}

type kind int

const (
	single kind = iota
	list
	dict
	record // a struct in a list or a map
)

// A shape is the type of a field.
type shape struct {
	kind    kind
	leaf    *leaf    // of a single value
	item    *shape   // of a list or a map
	members []member // of a record
	pointer bool
}

// A member is a field of a record.
type member struct {
	name  string
	shape *shape
	def   *value // may be nil
}

// A value is what a user means for a shape. A record has only the members that are given.
type value struct {
	*sample
	keys  []string
	items []*value
}

func pick[T any](r *rand.Rand, from ...T) T { return from[r.Intn(len(from))] }

func oneIn(r *rand.Rand, n int) bool { return r.Intn(n) == 0 }

func singleOf(l *leaf) *shape { return &shape{kind: single, leaf: l} }

// randomShape returns a shape that nests no deeper than given.
func randomShape(r *rand.Rand, depth int) *shape {
	if depth == 0 || oneIn(r, 2) {
		return &shape{kind: single, leaf: pick(r, leaves...), pointer: oneIn(r, 8)}
	}
	s := &shape{kind: pick(r, list, dict)}
	switch r.Intn(7) {
	case 0, 1:
		s.item = randomRecord(r, depth-1)
	case 2:
		s.item = &shape{kind: pick(r, list, dict), item: singleOf(pick(r, textLeaf, intLeaf))}
	case 3:
		s = &shape{kind: dict, item: singleOf(anyLeaf)}
	default:
		s.item = singleOf(pick(r, leaves...))
	}
	if s.kind == list && s.item.kind == single && s.item.goType().Kind() == reflect.Uint8 { // That would be bytes.
		s.kind = dict
	}
	return s
}

func randomRecord(r *rand.Rand, depth int) *shape {
	s := &shape{kind: record, pointer: oneIn(r, 5)}
	for _, name := range []string{"host", "replica-host", "weight", "pass"}[:1+r.Intn(4)] {
		m := member{name: name, shape: singleOf(textLeaf)}
		switch name {
		case "weight":
			m.shape = randomShape(r, depth)
		case "pass":
			m.shape = singleOf(secretLeaf)
		}
		if m.shape.kind == single && m.shape.leaf != secretLeaf && oneIn(r, 4) {
			m.def = randomValue(r, m.shape, false)
		}
		s.members = append(s.members, m)
	}
	return s
}

// randomValue returns a value that is not empty. HasTypes says that its source can tell 1 from "1".
func randomValue(r *rand.Rand, s *shape, hasTypes bool) *value {
	v := &value{}
	switch s.kind {
	case single:
		v.sample = pick(r, s.leaf.samples...)
		if s.leaf == anyLeaf && !hasTypes {
			v.sample = s.leaf.samples[r.Intn(2)]
		}
	case list:
		for n := 1 + r.Intn(2); n > 0; n-- {
			v.items = append(v.items, randomValue(r, s.item, hasTypes))
		}
	case dict:
		keys := []string{"main", "main-replica", "eu"}
		if hasTypes && oneIn(r, 4) {
			keys = []string{"a b", "a.b", "x#1", "null", "1", "é", "$K", "a:b", "a=b"}
		}
		for _, i := range r.Perm(len(keys))[:1+r.Intn(2)] {
			v.set(keys[i], randomValue(r, s.item, hasTypes))
		}
	case record:
		for i, m := range s.members {
			if i == 0 || oneIn(r, 2) {
				v.set(m.name, randomValue(r, m.shape, hasTypes))
			}
		}
	}
	return v
}

// get returns the item under a key, or nil.
func (v *value) get(key string) *value {
	for i := range v.keys {
		if v.keys[i] == key {
			return v.items[i]
		}
	}
	return nil
}

func (v *value) set(key string, item *value) {
	for i := range v.keys {
		if v.keys[i] == key {
			v.items[i] = item
			return
		}
	}
	v.keys = append(v.keys, key)
	v.items = append(v.items, item)
}

// at returns the shape of what stands under a key, or in a list.
func (s *shape) at(key string) *shape {
	for _, m := range s.members {
		if m.name == key {
			return m.shape
		}
	}
	return s.item
}

// innermost returns the leaf of a shape, or nil if that holds records.
func (s *shape) innermost() *leaf {
	if s.item != nil {
		return s.item.innermost()
	}
	return s.leaf
}

// isFlat reports whether s is a list or a map of single values.
func (s *shape) isFlat() bool { return s.item != nil && s.item.kind == single }

// hasText reports whether each value of s can be written on a command line.
func (s *shape) hasText() bool {
	if s.item == nil {
		return true
	}
	for _, m := range s.item.members {
		if m.shape.kind != single {
			return false
		}
	}
	return true
}

func (s *shape) goType() (typ reflect.Type) {
	switch {
	case s.leaf == anyLeaf:
		typ = reflect.TypeOf((*any)(nil)).Elem()
	case s.kind == single:
		typ = reflect.TypeOf(s.leaf.samples[0].value)
	case s.kind == list:
		typ = reflect.SliceOf(s.item.goType())
	case s.kind == dict:
		typ = reflect.MapOf(reflect.TypeOf(""), s.item.goType())
	default:
		var fields []reflect.StructField
		for _, m := range s.members {
			fields = append(fields, structField(m.name, m.shape, nil, defaultTag(m.def, m.shape, ",")))
		}
		typ = reflect.StructOf(fields)
	}
	if s.pointer {
		return reflect.PointerTo(typ)
	}
	return typ
}

// structField returns a field with the given options and tags, and those that its leaf asks for.
func structField(name string, s *shape, options []string, tags ...string) reflect.StructField {
	if l := s.innermost(); l != nil {
		options = append(options, l.option)
		tags = append(tags, l.tag)
	}
	if joined := strings.Join(strings.Fields(strings.Join(options, " ")), ","); joined != "" {
		tags = append(tags, fmt.Sprintf(`flag:",%s"`, joined))
	}
	var tag string
	for _, pair := range tags {
		tag = strings.TrimSpace(tag + " " + pair)
	}
	return reflect.StructField{Name: goName(name), Type: s.goType(), Tag: reflect.StructTag(tag)}
}

func defaultTag(v *value, s *shape, sep string) string {
	if v == nil {
		return ""
	}
	use := speller{sep: sep}.uses(v, s)[0]
	return fmt.Sprintf("default:%q", strings.ReplaceAll(use, "${", "$${")) // The program has Vars.
}

// goName turns replica-host into ReplicaHost.
func goName(name string) (joined string) {
	for _, word := range strings.Split(name, "-") {
		joined += strings.ToUpper(word[:1]) + word[1:]
	}
	return joined
}
