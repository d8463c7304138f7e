package flagbindvet_test

import (
	"fmt"
	"math/rand"
	"slices"
	"strings"
	"testing"

	"github.com/flagbind/flagbind/internal/progtest"
)

const preamble = `package main

import ("flag"; "fmt"; "net"; "net/url"; "time"; "github.com/flagbind/flagbind")

type Toggle struct{ on bool }
func (*Toggle) String() string { return "" }
func (*Toggle) Set(string) error { return nil }
func (*Toggle) IsBoolFlag() bool { return true }
type Level int
func (l *Level) UnmarshalText(text []byte) error { *l = Level(len(text)); return nil }
type Color uint8
func (Color) Choices() []string { return []string{"a", "b"} }
type Port uint16
type Day time.Time
type Bytes []byte
type Loop struct{ Next *Loop }
type Tree struct{ Kids []Tree }
type Pair struct{ A, B int }
type hidden struct{ Trace bool }
type Stamp struct{ time.Time; N int }
var _, _ = net.IP{}, url.URL{}

func report(line int, _ *flagbind.Binding, err error) {
	if err != nil { fmt.Printf("main.go:%d\n", line) }
}
`

var (
	leaves = strings.Fields(`int int int string string string bool bool uint8 float64 time.Duration time.Time url.URL net.IP net.HardwareAddr flagbind.ByteSize
		Toggle Level Color Port Day Bytes Pair Pair Stamp Loop Tree any complex64 time.Location func()`)
	tagForms = strings.Fields(`flag:? usage:? default:? default:? short:? aliases:? enum:? sep:? layout:? min:? max:? xor:? requires:? env:? bare:? group:?
		arg:"" arg:"" cmd:"" cmd:"" flag:"-" flag:",count" flag:",secret" flag:",required" flag:",negatable" flag:",inline" arg:",optional" cmd:",default" json:?`)
	tagValues = []string{"", "a", "a", "1", "1", "a,b", "1s", "2006"}
	variants  = []string{"", "", "", `, flagbind.EnvPrefix("A")`, `, flagbind.Separators(".", "_")`, `, flagbind.Parser(func(string) (Pair, error) { return Pair{}, nil })`, ", opts..."}
)

type generator struct{ *rand.Rand }

func (g generator) pick(from []string) string { return from[g.Intn(len(from))] }

func (g generator) typ(depth int) string {
	if depth > 2 || g.Intn(3) > 0 {
		return g.pick(leaves)
	}
	if wrapper := g.pick([]string{"*", "[]", "[]", "map[string]", "map[Level]", "", ""}); wrapper != "" {
		return wrapper + g.typ(depth+1)
	}
	return g.structType(depth + 1)
}

func (g generator) structType(depth int) string {
	var fields []string
	for _, i := range g.Perm(5)[:1+g.Intn(2)] {
		field := []string{"A", "B", "AB", "c", ""}[i] + " " + g.typ(depth)
		if i == 4 {
			field = g.pick([]string{"Pair", "*Pair", "hidden", "*hidden", "Level", "Stamp"})
		}
		var tags []string
		for range g.Intn(5) / 2 {
			tags = append(tags, strings.Replace(g.pick(tagForms), "?", fmt.Sprintf("%q", g.pick(tagValues)), 1))
		}
		fields = append(fields, field+" `"+strings.Join(tags, " ")+"`")
	}
	return "struct{ " + strings.Join(fields, "; ") + " }"
}

// What the analyzer calls refused, Bind refuses; and it sees most of what Bind does.
func TestAgainstBind(t *testing.T) {
	g, source := generator{rand.New(rand.NewSource(1))}, preamble+"func main() { run(flagbind.Parser(func(string) (Port, error) { return 0, nil })) }\n"
	source += "func run(opts ...flagbind.Option) {\n"
	const structs = 1500
	for range structs {
		source += fmt.Sprintf("{ b, err := flagbind.Bind(flag.NewFlagSet(\"\", 0), &%s{}%s); report(%d, b, err) }\n", g.structType(0), g.pick(variants), strings.Count(source, "\n")+1)
	}
	source += "}\n"
	vet, user := progtest.Build(t, "cmd/flagbindvet"), goTool
	user.Dir = newModule(t)
	vet.Dir = user.Dir
	progtest.WriteFile(t, user.Dir, "main.go", source)
	refused := strings.Fields(user.Output(t, "run", "."))

	// A fault inside a named type is reported where that is declared, so it counts for nothing here.
	lines, seen := strings.Split(source, "\n"), map[string]bool{}
	for _, m := range reportLine.FindAllStringSubmatch(vet.Run(t, ".").Stderr, -1) {
		var line int
		if _, _ = fmt.Sscanf(m[1], "main.go:%d", &line); !strings.HasPrefix(m[2], "Bind refuses") || line <= strings.Count(preamble, "\n") {
			continue
		}
		if seen[m[1]] = true; !slices.Contains(refused, m[1]) {
			t.Errorf("Bind accepts %s\nbut: %s", lines[line-1], m[2])
		}
	}
	t.Logf("Bind refuses %d of %d structs, and the analyzer reports %d at their own line", len(refused), structs, len(seen))
	if len(refused) > structs*3/4 || len(seen) < len(refused)*4/5 {
		t.Error("the generator no longer tests much, or the analyzer has gone blind")
	}
}
