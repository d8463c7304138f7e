package flagbindvet_test

import (
	"encoding/json"
	"fmt"
	"math/rand"
	"slices"
	"strings"
	"testing"

	"github.com/flagbind/flagbind/internal/progtest"
)

// manyDriver is driver for a file of many cases.
const manyDriver = `package main

import ("encoding/json"; "fmt"; "os"; "path/filepath"; "strings"; "example/ours"; "example/theirs")

func show(config any, err error) {
	text, _ := json.Marshal(config)
	if err != nil { text = []byte("an error") }
	fmt.Println(strings.NewReplacer("[]", "null", "{}", "null").Replace(string(text)))
}

func main() {
	var cases []struct{ Env, Args, INI []string; LacksFile bool }
	os.Chdir(filepath.Dir(os.Args[1]))
	data, _ := os.ReadFile(os.Args[1])
	json.Unmarshal(data, &cases)
	for _, c := range cases {
		os.Clearenv()
		for _, pair := range c.Env {
			name, value, _ := strings.Cut(pair, "=")
			os.Setenv(name, value)
		}
		os.WriteFile("node.conf", []byte(strings.Join(c.INI, "\n")), 0o600)
		if c.LacksFile { os.Remove("node.conf") }
		show(theirs.Parse(c.Args))
		show(ours.Bind(c.Args))
	}
}
`

// pasted is where the call that the report ends with goes.
const pasted = `package ours

import ("flag"; "io"; "os"; "time"; "github.com/flagbind/flagbind"; "github.com/flagbind/flagbind/configfile")

var _, _ = time.Second, configfile.Read

func Bind(args []string) (any, error) {
	var c Config
	%s
	fs.Init("", flag.ContinueOnError)
	fs.SetOutput(io.Discard)
	return &c, b.Parse(args)
}
`

// A program's cases are made of one command and some pieces. A piece is a variable, or words with a
// space between them, in which _ is a space, or lines of an INI file with | before each.
// After " # " stands what the report, or the table that it points to, must say if it differs.
var programs = map[string]struct{ commands, pieces []string }{
	"go-flags": {
		commands: []string{
			"log a", "log help", "l a b c", "log -t5 -r a", "log -rt 5 -- -a", "log", "sync", "sync -f --name x", "sync -fv", "nope",
			"sync stray # a word that no field takes is refused",
		},
		pieces: []string{
			"-v", "-vvx", "--simnet", "--txindex", "-m128K", "-m=2", "--memory 3K", "--memory x", "--timeout=1m", "--maxpeers 010",
			"--maxpeers=-1", "--maxpeers x", "-n a", "-na_b", "--name=", "--level warn", "--level x", "--color", "--color=never", "-c=never",
			"--listen=", "--listen a,b", "--listen _a", "--seed a;b", "--seed=", "--public-api a", "--admin.api b", "--admin-user u", "--api a",
			"--cache a", "SIMNET=true", "TIMEOUT=2s", "MAX_PEERS=1", "NAME=", "NAME=a", "LEVEL=warn", "LISTEN=", "LISTEN=a,b", `LISTEN=["a"]`,
			"SEEDS=x;y", "PUBLIC__API=p", "PUBLIC_API=p", "ADMIN__API=", "--rpckey k",
			"|chain = a", "|TxIndex = true", "|Key = k", `|admin-user = "a;b"`, "|chain=a|chain=b # a repeated key", "|txindex= # on= with no value",
			"|chain='a' # single quotes", "|chain=a ;b # now starts a comment", "|x=true # a shorthand as a key",
			"|name=f # a variable now beats the INI file", "no file # a missing INI file is now skipped",
			"--net a # Net.UnmarshalText", "--alias a # Alias.Set", "--ban a --ban b # Bans.UnmarshalFlag",
			"--maxpeers 999 # Config.Validate",
			"SIMNET= # ON= for a bool", "SEEDS=x;_y; # are now trimmed", "SEEDS= # an empty one at the end is dropped",
			"--header a:b # key:value is refused", `--name "a" # double quotes around a value`, "-cnever # glued to its shorthand",
			"--level WARN # are now read", "--simnet=false # are now read", "MAX_PEERS= # are now read", "--header a=b # key=value",
		},
	},
	"kong": {
		commands: []string{
			"save a", "s a,b c", "save --level 1 -- -a", "save", "log help", "log a b", "log a", "nope",
			"exec -- a -b # a -- before its first word", "exec -q a # partial",
		},
		pieces: []string{
			"-v", "-vvd", "--debug=false", "--secret s", "-l:81", "--listen-addr=", "--s-3-bucket b", "--cache /a", "--root /nothing",
			"-mslow", "-w8", "--workers=010", "--wait 1m", "--no-color", "--color", "-ta,b", "--tags c",
			"--exclude a,b", "--exclude=", "--labels a=1;b=2", "--json", "--yaml", "--db.host h", "--ro.port 1", "--db-host h",
			"--title.ink blue", "--body.width 2", "--body.nibs a", "APP_TITLE_DRY=1s",
			"DEBUG=1", "APP_LISTEN_ADDR=", "APP_LISTEN_ADDR=a", "APP_S_3_BUCKET=b", "APP_SECRET=s", "APP_WORKERS=2", "APP_TAGS=x,y",
			"APP_TAGS=", "APP_EXCLUDE=a,b", "APP_DB_HOST=", "APP_RO_PORT=2", "APP_COLOR=false", "APP_MODE=slow",
			"--stripes 2", "--codec gzip", "--pair a:b --pair c", "--stripes 3 # Even.Validate", "--loud # Loud.AfterApply",
			"--codec gz # Codec.UnmarshalText", "--hosts a --hosts b # Hosts.UnmarshalText",
			"--title.bold --title.thin", "--title.bold --body.thin # an xor group of its own", "-l=:81 # -n=bob",
			"--cache a # a relative path stays relative", "--tags a,_b # are now trimmed", `--tags a\,b # not escaped with a backslash`,
			"--mode x # checked only the last", "--mode FAST # are now read", "DEBUG= # are now read", "APP_WORKERS= # are now read",
			"--tags= # now drops the items before it", "APP_LEVEL=9 # a command that is not chosen",
		},
	},
	"go-arg": {
		commands: []string{
			"get k", "g k -r 2", "get --rev=3 k", "get", "get a b", "put", "put -f a b", "put a -- -b", "nope",
			"get k --rev=-1 # Get.Validate", "get help # ends in \"help\"", " # names no command is refused",
		},
		pieces: []string{
			"--log-level warn", "-d", "--debug=false", "-s ::1", "--server x", "--maxretries 5", "--max-retries 5", "-t 1m", "-timeout=2s",
			"--token=t", "-v", "-verbose", "-H a,b", "--header=c", "--label a=1,b", "--client 1",
			"KV_LOGLEVEL=", "KV_LOGLEVEL=a", "KV_DEBUG=true", "KV_SERVER=10.0.0.1", "KV_MAXRETRIES=1", "KV_TOKEN=", "KV_TOKEN=t",
			"KV_SHARDS=1,2", "KV_SHARDS=", "TOKEN=t",
			"--shards 1 2 -v # no longer takes the words after its first", "--shards -v # a list flag with no value", "-vd # are now read", "KV_DEBUG= # are now read",
			"KV_SHARDS=1,_2 # are now trimmed", "--token= # --name= is now an empty value",
		},
	},
}

// A generatedCase is the input of one run, and what may explain a difference in it.
type generatedCase struct {
	Env, Args, INI []string
	LacksFile      bool
	excuses        []string
}

func (c *generatedCase) add(piece string, r *rand.Rand) {
	piece, excuse, hasExcuse := strings.Cut(piece, " # ")
	if hasExcuse {
		c.excuses = append(c.excuses, excuse)
	}
	if piece == "no file" {
		c.LacksFile = true
		return
	}
	if lines, isINI := strings.CutPrefix(piece, "|"); isINI {
		if c.INI != nil { // The two pieces may have the same key.
			c.excuses = append(c.excuses, "a repeated key")
		}
		c.INI = append(c.INI, strings.Split(lines, "|")...)
		return
	}
	if name, value, ok := strings.Cut(piece, "="); ok && name == strings.ToUpper(name) && name[0] != '-' {
		c.Env = append(c.Env, name+"="+strings.ReplaceAll(value, "_", " "))
		return
	}

	words := strings.Fields(piece)
	for i := range words {
		words[i] = strings.ReplaceAll(words[i], "_", " ")
	}
	if r.Intn(2) == 0 {
		c.Args = append(words, c.Args...)
	} else {
		c.Args = append(c.Args, words...)
	}
}

func TestEveryDifferenceIsTold(t *testing.T) {
	tool := progtest.Build(t, "cmd/flagbindvet")
	for library, program := range programs {
		t.Run(library, func(t *testing.T) {
			t.Parallel()
			vet, source := tool, read(t, "testdata/programs/"+library+".go.txt")
			vet.Dir = newModule(t)
			progtest.WriteFile(t, vet.Dir, "theirs/config.go", source)
			path := progtest.WriteFile(t, vet.Dir, "ours/config.go", strings.ReplaceAll(source, "theirs", "ours"))

			report := vet.Run(t, "-fix", "-from", library, "./ours").Stderr
			converted := read(t, path)
			progtest.Golden(t, "testdata/programs/"+library+".golden", converted+"\n"+report)
			checkNoValueIsLost(t, source, converted+report)
			for other := range programs {
				if vet.Run(t, "-fix", "-from", other, "-type", "Config", "./ours"); read(t, path) != converted {
					t.Fatalf("a conversion from %s changed it to:\n%s", other, read(t, path))
				}
			}
			call, _, _ := strings.Cut(printed(report, ", write:"), "b.Parse(")
			progtest.WriteFile(t, vet.Dir, "ours/bind.go", fmt.Sprintf(pasted, call))
			progtest.WriteFile(t, vet.Dir, "main.go", manyDriver)

			if findings := vet.Run(t, "./ours"); findings.Status != 0 {
				t.Errorf("the analyzer finds fault with the result:\n%s", findings.Stderr)
			}

			r := rand.New(rand.NewSource(1))
			cases := make([]generatedCase, 2000)
			for i := range cases {
				cases[i].add(program.commands[r.Intn(len(program.commands))], r)
				for range r.Intn(4) {
					cases[i].add(program.pieces[r.Intn(len(program.pieces))], r)
				}
			}
			data, _ := json.Marshal(cases)
			results := strings.Split(progtest.Build(t, vet.Dir).Output(t, progtest.WriteFile(t, vet.Dir, "cases.json", string(data))), "\n")

			told := strings.ToLower(report + commonDifferences(t, library))
			agreed := 0
			for i, c := range cases {
				theirs, ours := results[2*i], results[2*i+1]
				isTold := func(excuse string) bool { return strings.Contains(told, strings.ToLower(excuse)) }
				if theirs != ours && !slices.ContainsFunc(c.excuses, isTold) {
					t.Errorf("%q %q %q\n%s has %s\nflagbind has %s", c.Env, c.Args, c.INI, library, theirs, ours)
				}
				if theirs == ours && ours != "an error" {
					agreed++
				}
			}
			if agreed < len(cases)/3 {
				t.Errorf("only %d cases were read alike: the generator no longer tests much", agreed)
			}
		})
	}
}

// commonDifferences returns the rows that the manual has for every program of a library.
func commonDifferences(t *testing.T, library string) (rows string) {
	_, table, _ := strings.Cut(read(t, "../docs/migrating.md"), "### What always differs")
	for line := range strings.Lines(strings.ReplaceAll(table, "`", "")) {
		libraries, _, _ := strings.Cut(line, " | ")
		if libraries == "| All" || strings.Contains(libraries, library) {
			rows += line
		}
	}
	return rows
}

// printed returns the code that a report has under the heading with the given end.
func printed(report, heading string) string {
	_, code, _ := strings.Cut(report, heading+"\n\n")
	code, _, _ = strings.Cut(code, "\n\n")
	return code
}

// converted runs the conversion on the body of a file, and returns that and the report.
func converted(t *testing.T, vet progtest.Program, body string, args ...string) (source, report string) {
	vet.Dir = newModule(t)
	path := progtest.WriteFile(t, vet.Dir, "main.go", "package main\n"+strings.ReplaceAll(body, "'", "`"))
	report = vet.Run(t, append([]string{"-fix"}, args...)...).Stderr
	return strings.Join(strings.Fields(strings.ReplaceAll(read(t, path), "`", "'")), " "), report
}

func TestConversionsOfOddPrograms(t *testing.T) {
	vet := progtest.Build(t, "cmd/flagbindvet")
	for name, tt := range map[string]struct {
		body, args string
		want       []string // in the source or the report; one that starts with ! must be in neither
	}{
		"one stray tag": {`import ("flag"; "github.com/flagbind/flagbind")
			type Common struct{ Debug bool }
			type C struct { Common; MaxCount int; Tags []string 'long:"tag" env:"T"'; Run struct{ Dry bool } 'cmd:""' }
			func main() { flagbind.MustBind(flag.CommandLine, &C{}) }`,
			"-from go-flags", []string{`Common MaxCount int Tags []string 'flag:"tag" env:"T"' Run struct{ Dry bool } 'cmd:""'`}},

		"added structs": {`import "github.com/jessevdk/go-flags"
			type Top struct{ V bool 'short:"v" long:"verbose"' }
			type Add struct{ V int 'short:"v" long:"value"' }
			type More struct{ N int 'long:"count"' }
			func main() {
				p := flags.NewParser(&Top{}, 0)
				p.AddCommand("add", "add one", "Adds an item.", &Add{})
				p.AddGroup("More", "", &More{})
			}`,
			"-from go-flags", []string{`flag:"value,shadow"`, `flag:"count"`, `Add: cmd:"add" usage:"add one"`,
				`func (*Add) Help() string { return "Adds an item." }`, "embed it in the config"}},

		"through an interface": {`import "github.com/alecthomas/kong"
			type CLI struct{ Name string 'help:"who"'; Done chan int }
			func parse(cli any) { kong.Parse(cli) }
			func main() { parse(&CLI{}) }`,
			"-from kong -type CLI", []string{`usage:"who"`, "Bind will refuse these:\n  - unsupported type chan int", "flagbind.NoArgs()",
				"MustBind(flag.CommandLine, cli,"}},

		"assignments through an interface": {`import "github.com/alecthomas/kong"
			type Pen struct{ Ink string 'default:"${ink}"' }
			type App struct{ Title Pen 'embed:"" prefix:"title-" set:"ink=red"' }
			func parse(cli any) { kong.Parse(cli) }
			func main() { var app App; parse(&app) }`,
			"-from kong -type App", []string{`cli.(*App).Title.Ink = "red"`}},

		"through another module": {`type App struct{ Name string 'help:"who"' }
			func main() { app := &App{}; print(app) }`,
			"-from kong -type App", []string{"MustBind(flag.CommandLine, app,"}},

		"a flag that names the INI file": {`import ("path/filepath"; "github.com/jessevdk/go-flags")
			type C struct{ File string 'long:"configfile"' }
			func main() {
				var c C
				p := flags.NewParser(&c, 0)
				flags.NewIniParser(p).ParseFile(filepath.Clean(c.File))
			}`,
			"-from go-flags", []string{`configfile.Files{Flag: "configfile", Format: "ini"}`}},

		"defaults that no assignment can keep": {`import ("net"; "github.com/alecthomas/kong")
			type Peer struct{ IP net.IP 'default:"${ip}"' }
			type CLI struct {
				A Peer 'embed:"" prefix:"a-" set:"ip=10.0.0.1"'
				B Peer 'embed:"" prefix:"b-" set:"ip=10.0.0.2"'
				C Peer 'embed:"" prefix:"c-" set:"ip=10.0.0.3"'
				D Peer 'embed:"" prefix:"d-" set:"ip=10.0.0.4"'
				E Peer 'embed:"" prefix:"e-" set:"ip=10.0.0.5"'
			}
			func main() { kong.Parse(&CLI{}) }`,
			"-from kong", []string{`{"ip": "10.0.0.1"}`, `B.IP = "10.0.0.2"`, `C.IP = "10.0.0.3"`, `E.IP = "10.0.0.5"`}},

		"choices from set": {`import "github.com/alecthomas/kong"
			type Pen struct{ Ink string 'enum:"${inks=grey}" required:""' }
			type CLI struct {
				A Pen 'embed:"" prefix:"a-" set:"inks=red,blue"'
				B Pen 'embed:"" prefix:"b-" set:"inks=blue,black"'
			}
			func main() { kong.Parse(&CLI{}) }`,
			"-from kong", []string{`{"inks": "red,blue,black"}`, "inks=blue,black, in enum", "${inks=grey}"}},

		"keys with no value": {`import "github.com/alecthomas/kong"
			type CLI struct{ Path string 'arg optional help:"a file"' }
			func main() { kong.Parse(&CLI{}) }`,
			"-from kong", []string{`Path string 'arg:",optional" usage:"a file"'`, "!malformed"}},

		"nothing to tell": {`import "github.com/alecthomas/kong"
			type CLI struct {
				Name    string 'type:"string"'
				Version kong.VersionFlag
				Ls      struct{} 'cmd:"" default:"1"'
			}
			func main() { kong.Parse(&CLI{}) }`,
			"-from kong", []string{"!names no command", "!another value", "!hook", "!variable", "!choice"}},

		"a mapper, and a command that kong needed too": {`import "github.com/alecthomas/kong"
			type CLI struct {
				Name    string 'type:"upper"'
				Version kong.VersionFlag
				Ls      struct{} 'cmd:""'
			}
			func main() { kong.Parse(&CLI{}, kong.NamedMapper("upper", nil)) }`,
			"-from kong", []string{"!names no command", `Name: type:"upper"`}},

		"a group on a flag": {`import "github.com/jessevdk/go-flags"
			type C struct{ N int 'long:"count" group:"Sizes"' }
			func main() { flags.NewParser(&C{}, flags.IgnoreUnknown) }`,
			"-from go-flags", []string{"or nothing:\n  - a tag that meant nothing", "IgnoreUnknown has", "!PassAfter", "!INI"}},

		"a command that needs a subcommand": {`import "github.com/jessevdk/go-flags"
			type Remote struct{ Add Add 'command:"add"'; Trace func() 'long:"trace"' }
			type Add struct{}
			func (*Remote) Execute([]string) error { return nil }
			func (*Add) Execute([]string) error { return nil }
			type C struct{ Remote Remote 'command:"remote"' }
			func main() { flags.Parse(&C{}) }`,
			"-from go-flags", []string{"Add.Execute", "!Remote.Execute", "!names no command"}},

		"commands that are optional": {`import "github.com/jessevdk/go-flags"
			type Subs struct{ Add struct{} 'command:"add"' }
			type Tag struct{ Subs }
			func (*Tag) Execute([]string) error { return nil }
			type C struct {
				Tag  Tag  'command:"tag" subcommands-optional:"yes"'
				Note Subs 'command:"note" subcommands-optional:"yes"'
			}
			func main() { flags.Parse(&C{}) }`,
			"-from go-flags", []string{"Tag.Execute", "may be empty\n      main.go:8: Note\n\n"}},

		"two roots that embed an xor group": {`type Format struct{ JSON, YAML bool 'xor:"format" help:"as this"' }
			type A struct{ Format }
			type B struct{ Format }
			func main() {}`,
			"-from kong -type A,B", []string{"!xor group"}},

		"an optional argument": {`import "github.com/alexflint/go-arg"
			type C struct{ Show *struct{ Topic string 'arg:"positional"' } 'arg:"subcommand"' }
			func main() { arg.MustParse(&C{}) }`,
			"-from go-arg", []string{`!ends in "help"`}},

		"what else the program asks of kong": {`import "github.com/alecthomas/kong"
			type Show string
			func (Show) IsBool() bool { return true }
			func (Show) BeforeApply() error { return nil }
			type Ls struct{}
			func (Ls) Run(*CLI) error { return nil }
			type CLI struct{ Show Show 'help:"${text}"'; Ls Ls 'cmd:""' }
			func run(words []string) error {
				ctx, _ := kong.Must(&CLI{}, kong.Vars{"text": 'a
b'}).Parse(words)
				print(ctx.Command())
				return ctx.Run()
			}
			func main() { run(nil) }`,
			"-from kong", []string{`bare:"true"`, "flagbind.Action if it prints", "b.Chosen() describes", "Parent[CLI](ctx)",
				`"a\nb"`, "flag.NewFlagSet", "return b.Run(context.Background())"}},

		"calls under a condition": {`import ("runtime"; "github.com/jessevdk/go-flags")
			type C struct{ Test bool 'long:"test"'; Conf string 'long:"conf"' }
			type Service struct{ Name string 'long:"name"' }
			func load(p *flags.Parser, c *C) { flags.NewIniParser(p).ParseFile(c.Conf) }
			func main() {
				var c C
				p := flags.NewParser(&c, flags.Default)
				if runtime.GOOS == "windows" { p.AddGroup("Service", "", &Service{}) }
				if _, err := p.Parse(); err == nil && !c.Test { load(p, &c) }
			}`,
			"-from go-flags", []string{
				"keep that condition\n      main.go:5: NewIniParser\n      main.go:5: ParseFile\n      main.go:9: AddGroup\n",
				"use of go-flags\n      main.go:5: Parser\n", "!delete", "!: Default", "!: Parse\n",
			}},

		"an early return": {`import "github.com/jessevdk/go-flags"
			type C struct{ Test bool 'long:"test"' }
			func main() {
				var c C
				if _, err := flags.Parse(&c); err != nil { return }
				flags.IniParse("a.ini", &c)
				if c.Test { return }
				flags.IniParse("b.ini", &c)
				_ = !c.Test && flags.NewParser(&c, 0) != nil
			}`,
			"-from go-flags", []string{
				"place of this\n      main.go:7: IniParse\n", "that condition\n      main.go:9: IniParse\n",
				"main.go:10\n\t// That call is under a condition",
			}},

		"every other use of kong": {`import "github.com/alecthomas/kong"
			type Ping struct{}
			func (Ping) AfterApply() error { return nil }
			type CLI struct {
				Ping   Ping 'cmd:""'
				Remote struct{ Add struct{} 'cmd:""' } 'cmd:""'
			}
			func main() {
				group := kong.AutoGroup(func(parent kong.Visitable, _ *kong.Flag) *kong.Group { return &kong.Group{Key: parent.(*kong.Command).Name, Title: "T"} })
				ctx := kong.Parse(&CLI{}, group, kong.UsageOnError(),
					kong.ConfigureHelp(kong.HelpOptions{}))
				ctx.FatalIfErrorf(nil)
			}`,
			"-from kong", []string{
				"main.go:10: AutoGroup", "main.go:11: UsageOnError", "main.go:12: HelpOptions", "main.go:13: FatalIfErrorf",
				`} 'cmd:",expand"'`, `Ping Ping 'cmd:""'`, "!Around", "!b.Chosen", "!name of its FlagSet", "!move this text",
			}},

		"every other use of go-arg": {`import "github.com/alexflint/go-arg"
			type C struct{ N int }
			func (C) Version() string { return "1" }
			func main() { arg.MustParse(&C{}).Fail("no") }`,
			"-from go-arg", []string{"Validate() error of the config\n      main.go:5: Fail", "no longer heads the help"}},

		"a fork": {`func main() {}`, "-from go-flags", []string{"github.com/jessevdk/go-flags", "a fork"}},

		"not named": {`import "github.com/alecthomas/kong"
			func main() { var cli any; kong.Parse(cli) }`,
			"-from kong", []string{"name it with -type"}},
	} {
		source, report := converted(t, vet, tt.body, strings.Fields(tt.args)...)
		for _, want := range tt.want {
			text, isUnwanted := strings.CutPrefix(want, "!")
			if strings.Contains(source+report, text) == isUnwanted {
				t.Errorf("%s: want %q, in:\n%s\n%s", name, want, source, report)
			}
		}
	}
}

func TestTwoRootsGetOneVersionFlag(t *testing.T) {
	_, report := converted(t, progtest.Build(t, "cmd/flagbindvet"), `import "github.com/alecthomas/kong"
		type Common struct{ Version kong.VersionFlag }
		type A struct{ Common }
		type B struct{ Common }
		func main() {}`, "-from", "kong", "-type", "A,B")
	if strings.Count(report, `Action("version"`) != 1 {
		t.Errorf("want one Action in:\n%s", report)
	}
}

func TestAFileThatIsNotLoadedIsListed(t *testing.T) {
	vet := progtest.Build(t, "cmd/flagbindvet")
	vet.Dir = newModule(t)
	const head = "package main\nimport \"github.com/alecthomas/kong\"\n"
	progtest.WriteFile(t, vet.Dir, "main.go", head+"func main() { kong.Parse(&struct{ N int }{}) }")
	progtest.WriteFile(t, vet.Dir, "main_test.go", head+"var _ kong.Option")
	progtest.WriteFile(t, vet.Dir, "main_plan9.go", head+"var _ kong.Option")

	const want = "main_plan9.go:2: a use\n      main_test.go:2: a use\n"
	if report := vet.Run(t, "-from", "kong").Stderr; !strings.Contains(report, want) {
		t.Errorf("want %q in:\n%s", want, report)
	}
}
