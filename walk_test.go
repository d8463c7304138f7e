package flagbind_test

import (
	"errors"
	"flag"
	"fmt"
	"log/slog"
	"math/rand"
	"net"
	"net/url"
	"reflect"
	"strings"
	"testing"
	"time"

	"github.com/flagbind/flagbind"
	. "github.com/flagbind/flagbind/internal/progtest/bindtest"
)

// A generator draws struct types and tags from a string of bytes.
type generator struct {
	choices []byte
	text    string // offered as a tag and as a tag's value
}

func (g *generator) next(n int) int {
	if len(g.choices) == 0 {
		return 0
	}
	c := g.choices[0]
	g.choices = g.choices[1:]
	return int(c) % n
}

func (g *generator) typ(depth int) reflect.Type {
	leaves := []any{
		0, "", false, uint8(0), 0.0, time.Second, time.Time{}, url.URL{}, flagbind.ByteSize(0), net.IP{}, slog.LevelInfo,
		color(0), language(""), Gather{}, set{}, toggle{}, Node{}, database{}, 1i,
	}
	switch n := g.next(len(leaves) + 12); {
	case n < len(leaves) || depth > 3:
		return reflect.TypeOf(leaves[n%len(leaves)])
	case n%4 == 0:
		return reflect.PointerTo(g.typ(depth + 1))
	case n%4 == 1:
		return reflect.SliceOf(g.typ(depth + 1))
	case n%4 == 2:
		return reflect.MapOf(reflect.TypeOf(leaves[g.next(6)]), g.typ(depth+1))
	}
	return g.structType(depth + 1)
}

func (g *generator) structType(depth int) reflect.Type {
	tags := strings.Fields(`flag:? usage:? default:? short:? aliases:? enum:? sep:? layout:? min:? max:? xor:? requires:? env:?
		bare:? flag:",emptyenv" placeholder:? group:? deprecated:? arg:? cmd:? arg:"" cmd:"" cmd:"" default:"1" flag:",count" flag:",secret" flag:",required"
		flag:",negatable" flag:",inline" flag:",hidden" arg:",optional" arg:",passthrough" cmd:",default" cmd:",topic"`)
	values := []string{"", "a", "1", "a,b", "1s", "red", g.text}
	fields := make([]reflect.StructField, 1+g.next(3))
	for i := range fields {
		fields[i] = reflect.StructField{Name: string(rune('A' + 3*depth + i)), Type: g.typ(depth)}
		for n := g.next(5) / 2; n > 0; n-- {
			tag := g.text
			if i := g.next(len(tags) + 1); i < len(tags) {
				tag = strings.Replace(tags[i], "?", fmt.Sprintf("%q", values[g.next(len(values))]), 1)
			}
			fields[i].Tag += reflect.StructTag(tag + " ")
		}
	}
	return reflect.StructOf(fields)
}

// checkGenerated binds a generated struct and parses line. It reports whether Bind took the struct.
func checkGenerated(t *testing.T, choices []byte, text, line string) bool {
	config := reflect.New((&generator{choices, text}).structType(0))
	fs, _ := NewFlagSet()
	b, err := flagbind.Bind(fs, config.Interface())
	if err != nil {
		if !errors.Is(err, flagbind.ErrDefinition) || !config.Elem().IsZero() || FlagNames(fs.VisitAll) != nil {
			t.Fatalf("%v: Bind failed uncleanly: %v", config.Type(), err)
		}
		return false
	}
	_ = b.Parse(nil)
	usage, defaults := b.Usage(), fmt.Sprint(b.Settings())
	_ = b.Parse(strings.Split(line, " "))
	fs.VisitAll(func(fl *flag.Flag) {
		before := fmt.Sprint(fl.Value, b.Settings())
		if err := fl.Value.Set(text); err != nil && fmt.Sprint(fl.Value, b.Settings()) != before {
			t.Fatalf("%v: refusing -%s=%q changed %s", config.Type(), fl.Name, text, before)
		}
	})
	_ = b.Parse(nil)
	if got := fmt.Sprint(b.Settings()); got != defaults || b.Usage() != usage {
		t.Fatalf("%v: after %q, the defaults %s became %s", config.Type(), line, defaults, got)
	}
	return true
}

func TestGeneratedStructs(t *testing.T) {
	r := rand.New(rand.NewSource(1))
	words := strings.Fields("-a -b -c -a=1 -b=red -ab -a-d 1 a b c d 1s a,b k=1 -- help -h -7 true")
	bound := 0
	for i := 0; i < 5000; i++ {
		choices := make([]byte, 40)
		r.Read(choices)
		r.Shuffle(len(words), func(i, j int) { words[i], words[j] = words[j], words[i] })
		if checkGenerated(t, choices, words[5], strings.Join(words[:r.Intn(5)], " ")) {
			bound++
		}
	}
	if bound < 500 {
		t.Errorf("only %d structs could be bound: the generator no longer tests much", bound)
	}
}

// FuzzBind checks, on generated structs, that a failed Bind or Set changes nothing.
func FuzzBind(f *testing.F) {
	f.Add([]byte{2, 0, 2, 2, 6, 1, 0, 2, 0}, "5", "-a 1 -b x")
	f.Add([]byte{1, 23, 1, 0, 2, 18, 0, 1, 0, 2, 19, 0}, `short:"x"`, "a 1")
	f.Fuzz(func(t *testing.T, choices []byte, text, line string) { checkGenerated(t, choices, text, line) })
}
