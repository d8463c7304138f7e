package flagbind_test

import (
	"flag"
	"fmt"
	"math/rand"
	"net/netip"
	"reflect"
	"strings"
	"testing"
	"time"

	"github.com/flagbind/flagbind"
	. "github.com/flagbind/flagbind/internal/progtest/bindtest"
)

// A sampleType is a type of field, with texts to give it. The first two parse.
type sampleType struct {
	zero  any
	texts string // with | between them
	tag   string // that it may have
}

var standardTypes = []sampleType{
	{zero: false, texts: "true|false|1|F|yes|"},
	{zero: 0, texts: "4|-5|0|0x1F|08|1_0|1e3|99999999999999999999"},
	{zero: int64(0), texts: "9223372036854775807|0|-1|x"},
	{zero: uint(0), texts: "7|0|-1|+1"},
	{zero: uint64(0), texts: "18446744073709551615|0b11|18446744073709551616"},
	{zero: 0.0, texts: "0.25|1e21|Inf|1,5|1e999"},
	{zero: "", texts: `a b||"q"|-x|é,ü`},
	{zero: time.Second, texts: "90s|0|1h30m|7d|5|1h 5m"},
}

type shade int

func (shade) Choices() []string { return []string{"dark", "light"} }

var otherTypes = []sampleType{
	{zero: int8(0), texts: "1|-128|128"},
	{zero: float32(0), texts: "0.1|0|1e39"},
	{zero: 0, texts: "1|3|true|false", tag: "count"},
	{zero: "", texts: "a|B|c", tag: `enum:"a,b"`},
	{zero: shade(0), texts: "dark|LIGHT|1"},
	{zero: flagbind.ByteSize(0), texts: "1KiB|5|x"},
	{zero: netip.Addr{}, texts: "::1|192.0.2.1|x"},
	{zero: time.Time{}, texts: "2024-03-05|2024-3-5 10:30+01|2024-02-30|2024-03-05T1:02:03.5Z|now"},
	{zero: []byte(nil), texts: "a,b||c"},
	{zero: new(bool), texts: "yes|false|true|maybe"},
	{zero: new(time.Duration), texts: "7d|1s|5"},
	{zero: []string(nil), texts: `a,b|c||"d,e"|"f`, tag: "whole"},
	{zero: []string(nil), texts: "a;b|c,d|", tag: `sep:"none"`},
	{zero: []int(nil), texts: "1;2|3||x", tag: `sep:";"`},
	{zero: map[string]int(nil), texts: "a=1|b=2,a=3||c", tag: "whole"},
	{zero: Gather(nil), texts: "a|b|c!"},
	{zero: new(Gather), texts: "a|b|c!"},
}

// A sampleFlag is a field of a generated struct.
type sampleFlag struct {
	sampleType
	path     []int
	names    []string
	usage    string // as it is written by hand
	initial  string // the text of its default or pre-filled value, or ""
	isPreset bool
}

// A structMaker generates structs and their command lines.
type structMaker struct {
	*rand.Rand
	types    []sampleType
	pointers bool // nested structs may be behind nil pointers
	flags    []*sampleFlag
}

func (m *structMaker) pick(texts string) string {
	all := strings.Split(texts, "|")
	return all[m.Intn(len(all))]
}

func (m *structMaker) structType(prefix string, path []int) reflect.Type {
	fields := make([]reflect.StructField, 1+m.Intn(4))
	for i := range fields {
		path := append(path[:len(path):len(path)], i)
		name := fmt.Sprintf("%s%c", m.pick("max|the"), 'a'+i)
		fields[i].Name = strings.ToUpper(name[:1]) + name[1:]
		if len(path) > 2 || m.Intn(5) > 0 {
			fields[i].Type, fields[i].Tag = m.flag(prefix, name, path)
			continue
		}
		fields[i].Type = m.structType(prefix+name+"-", path)
		if m.pointers && m.Intn(2) == 0 {
			fields[i].Type = reflect.PointerTo(fields[i].Type)
			fields[i].Tag = reflect.StructTag(m.pick(`||default:"{}"`))
		}
	}
	return reflect.StructOf(fields)
}

func (m *structMaker) flag(prefix, name string, path []int) (reflect.Type, reflect.StructTag) {
	f := &sampleFlag{sampleType: m.types[m.Intn(len(m.types))], path: path}
	number := len(m.flags)
	m.flags = append(m.flags, f)

	var tags []string
	flagTag := ""
	if m.Intn(3) == 0 {
		name = fmt.Sprintf("my_flag%d", number)
		flagTag = name
	}
	f.names = []string{prefix + name}
	if strings.Contains(f.tag, ":") {
		tags = append(tags, f.tag)
	} else if f.tag != "" {
		flagTag += "," + f.tag
	}
	tags = append(tags, fmt.Sprintf("flag:%q", flagTag))

	if number < 7 && m.Intn(3) == 0 {
		f.names = append(f.names, string(rune('a'+number)))
		tags = append(tags, fmt.Sprintf(`short:"%c"`, 'a'+number))
	}
	if m.Intn(4) == 0 {
		f.names = append(f.names, fmt.Sprintf("%salias%d", prefix, number))
		tags = append(tags, fmt.Sprintf(`aliases:"alias%d"`, number))
	}
	f.usage = m.pick("|plain, with a comma|two\nlines|profile to `file`")
	tags = append(tags, fmt.Sprintf("usage:%q", strings.ReplaceAll(f.usage, "`", "")))
	if strings.Contains(f.usage, "`") {
		tags = append(tags, `placeholder:"file"`)
	}

	if how := m.Intn(3); how > 0 {
		f.initial = strings.Split(f.texts, "|")[m.Intn(2)]
		f.isPreset = how == 1
	}
	if f.initial != "" && !f.isPreset {
		tags = append(tags, fmt.Sprintf("default:%q", f.initial))
	}
	return reflect.TypeOf(f.zero), reflect.StructTag(strings.Join(tags, " "))
}

// newConfig returns a pointer to a value of the generated type, with the pre-filled fields set.
func (m *structMaker) newConfig(t *testing.T, typ reflect.Type) reflect.Value {
	config := reflect.New(typ)
	for _, f := range m.flags {
		field, err := config.Elem().FieldByIndexErr(f.path)
		if err != nil || !f.isPreset || f.initial == "" {
			continue
		}
		tag := fmt.Sprintf("default:%q", f.initial)
		if strings.Contains(f.tag, ":") {
			tag += " " + f.tag
		}
		parsed, x := Holder(field.Type(), tag)
		Bind(t, parsed)
		field.Set(x)
	}
	return config
}

func (m *structMaker) line() (args []string) {
	for n := m.Intn(5); n > 0; n-- {
		f := m.flags[m.Intn(len(m.flags))]
		name := m.pick("-|--") + f.names[m.Intn(len(f.names))]
		switch m.Intn(12) {
		case 0:
			args = append(args, m.pick("-h|-nope|word|--|"+name))
		case 1, 2:
			args = append(args, name, m.pick(f.texts))
		case 3, 4, 5:
			args = append(args, name+"="+m.pick(f.texts))
		default:
			args = append(args, name+"="+strings.Split(f.texts, "|")[m.Intn(2)])
		}
	}
	return args
}

// defineByHand writes the calls that the struct stands for.
func (m *structMaker) defineByHand(t *testing.T, fs *flag.FlagSet, config reflect.Value) {
	for _, f := range m.flags {
		pointer := config.Elem().FieldByIndex(f.path).Addr().Interface()
		scratch, _ := NewFlagSet()
		callVar(scratch, pointer, "x", "")
		if f.initial != "" {
			Equal(t, scratch.Set("x", f.initial), nil)
		}
		for _, name := range f.names {
			callVar(fs, pointer, name, f.usage)
		}
	}
}

func callVar(fs *flag.FlagSet, pointer any, name, usage string) {
	kind := reflect.TypeOf(pointer).Elem().Name()
	method := reflect.ValueOf(fs).MethodByName(strings.ToUpper(kind[:1]) + kind[1:] + "Var")
	p := reflect.ValueOf(pointer)
	method.Call([]reflect.Value{p, reflect.ValueOf(name), p.Elem(), reflect.ValueOf(usage)})
}

// everythingIn returns all that a FlagSet tells of itself.
func everythingIn(fs *flag.FlagSet, out *strings.Builder) string {
	fs.VisitAll(func(f *flag.Flag) {
		fmt.Fprintf(out, "%s %q %q %T %s\n", f.Name, f.DefValue, f.Usage, f.Value, f.Value)
	})
	fs.PrintDefaults()
	return fmt.Sprint(out, fs.Args(), FlagNames(fs.Visit))
}

func TestDefineAgreesWithHandWrittenFlags(t *testing.T) {
	r := rand.New(rand.NewSource(1))
	accepted := 0
	for round := 0; round < 2000 && !t.Failed(); round++ {
		m := &structMaker{Rand: r, types: standardTypes}
		typ := m.structType("", nil)
		got, want := m.newConfig(t, typ), reflect.New(typ)
		fs, out := MustDefine(t, got.Interface())
		byHand, wantOut := NewFlagSet()
		m.defineByHand(t, byHand, want)

		args := m.line()
		err := fs.Parse(args)
		Equal(t, err, byHand.Parse(args))
		Equal(t, got.Interface(), want.Interface())
		Equal(t, everythingIn(fs, out), everythingIn(byHand, wantOut))
		if t.Failed() {
			t.Logf("%s with %q", typ, args)
		} else if err == nil {
			accepted++
		}
	}
	if accepted < 1000 || accepted > 1800 {
		t.Errorf("%d lines were accepted: the generator no longer tests much", accepted)
	}
}

func TestBindAgreesWithDefine(t *testing.T) {
	r := rand.New(rand.NewSource(1))
	accepted := 0
	for round := 0; round < 3000 && !t.Failed(); round++ {
		m := &structMaker{Rand: r, types: append(otherTypes, standardTypes...), pointers: true}
		prefix := m.pick("|app")
		typ := m.structType(strings.TrimPrefix(prefix+"-", "-"), nil)
		got, want := m.newConfig(t, typ), m.newConfig(t, typ)
		fs, _ := MustDefine(t, got.Interface(), flagbind.Prefix(prefix))
		bound := Bind(t, want.Interface(), flagbind.Prefix(prefix))

		Equal(t, FlagNames(fs.VisitAll), FlagNames(bound.FlagSet.VisitAll))
		Equal(t, got.Interface(), want.Interface())

		// Only the flag package's own Values take fewer spellings than Bind does.
		args := m.line()
		err, boundErr := fs.Parse(args), bound.FlagSet.Parse(args)
		if err == nil {
			accepted++
			Equal(t, boundErr, nil)
			Equal(t, got.Interface(), want.Interface())
		} else if !strings.HasSuffix(err.Error(), "parse error") && !strings.HasSuffix(err.Error(), "value out of range") {
			Equal(t, err, boundErr)
		}
		if t.Failed() {
			t.Logf("%s with %q", typ, args)
		}
	}
	if accepted < 1500 {
		t.Errorf("only %d lines were accepted: the generator no longer tests much", accepted)
	}
}
