package flagbindvet_test

import (
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/flagbind/flagbind/internal/progtest"
)

// driver parses its command line with the old library into the old struct, and with
// flagbind into the converted one. It prints the two results, a line each.
const driver = `package main

import ("encoding/json"; "flag"; "fmt"; "io"; "os"; "example/ours"; "example/theirs"; "github.com/flagbind/flagbind")

func show(config any, err error) {
	text, _ := json.Marshal(config)
	if err != nil { text = []byte("an error") }
	fmt.Println(string(text))
}

func main() {
	show(theirs.Parse(os.Args[1:]))
	var config ours.Config
	b := flagbind.MustBind(flag.NewFlagSet("", flag.ContinueOnError), &config, flagbind.Output(io.Discard, io.Discard), flagbind.NoArgs())
	show(&config, b.Parse(os.Args[1:]))
}
`

// Each line is variables, and then a command line. One that ends in "# Field" is read in
// another way after the conversion, which the tool must have reported for that field.
var conversions = map[string][]string{
	"go-arg": {
		"--user u get k", "--user u --httpport 81 -v --dry-run --max-wait 1m get k 3", "-u u -q g k", "get k", "--user u --http-port 1 get k",
		"TOKEN=t LOGLEVEL=warn --user u get k", "LOGLEVEL= --user u get k", "LOGLEVEL=a --loglevel b --user u get k",
		"--user u --header a,b --header c --userid 1 --groupid 2 get k", "--user u --labels a=1 --debug get k", "--user u get", "--user u --skipped x get k",
		"--user u put --force a b c", "--user u put", "IDS=1,2 --user u put", "--user u put --ids 1 2 # IDs", "PATHS=a,b --user u put",
	},
	"kong": {
		"--user u ls", "--user u", "--user u -vvv --s-3-bucket b --no-cache --lvl warn ls a b", "ls", "--user u --level x ls", "--user u --json --yaml ls",
		"OLD_TOKEN=t DB_HOST=h RO_HOST=r --user u ls", "--user u --db-host h --ro-port 1 --log.file f ls", "LOG_FILE=f --user u ls", "DB_HOST= --user u ls",
		"--user u --tags a,b --tags c --ports 1:2 --labels a=1;b=2 --raw a,b --since 2024 ls", "--user u rm -f x", "--user u remove", "--user u --skipped x ls",
		"--user u --renamed 3 list", "--user u exec a -v", "--user u --out x ls # Out", "--user u --cert c ls # Cert",
	},
	"go-flags": {
		"--user u get k", "--user u -v -x --listen-port 81 --level warn get k r1 r2", "get k", "--user u --level x get k", "--user u g", "--user u --untagged x get k",
		"--user u --color get k", "--user u --color=never --include a,b --include c get k", "--user u --db.host h --db.port 1 --debug get k",
		"DB_HOST=h TOKEN=t --user u get k", "DB_HOST= --user u get k", "PATHS=a:b --user u get k", "--user u get --all k",
		"--user u --label a:1 get k # Labels", "--user u -l get k", "--user u --path a:b get k",
	},
}

func TestFixAgainstTheRealLibraries(t *testing.T) {
	tool := progtest.Build(t, "cmd/flagbindvet")
	for library, lines := range conversions {
		t.Run(library, func(t *testing.T) {
			t.Parallel()
			vet, source := tool, read(t, "testdata/"+library+".go.txt")
			vet.Dir = newModule(t)
			progtest.WriteFile(t, vet.Dir, "main.go", driver)
			progtest.WriteFile(t, vet.Dir, "theirs/config.go", source)
			path := progtest.WriteFile(t, vet.Dir, "ours/config.go", strings.Replace(source, "package theirs", "package ours", 1))

			vet.Expect(t, "-from "+library+" ./ours", progtest.Result{Stderr: "would rewrite ours/config.go"})
			report := vet.Run(t, "-fix", "-from", library, "./ours").Stderr
			converted := read(t, path)
			progtest.Golden(t, "testdata/"+library+".golden", converted+"\n"+report)
			checkNoValueIsLost(t, source, converted+report)
			if vet.Run(t, "-fix", "-from", library, "./ours"); read(t, path) != converted {
				t.Errorf("a second conversion changed it to:\n%s", read(t, path))
			}

			program := progtest.Build(t, vet.Dir)
			for _, line := range lines {
				line, field, differs := strings.Cut(line, " # ")
				args, p := strings.Fields(line), program
				for ; len(args) > 0 && strings.Contains(args[0], "=") && args[0][0] != '-'; args = args[1:] {
					p = p.With(args[0])
				}
				theirs, ours, _ := strings.Cut(strings.TrimSpace(p.Output(t, args...)), "\n")
				if (theirs != ours) != differs || differs && !strings.Contains(report, ": "+field+": ") {
					t.Errorf("%s\n%s has %s\nflagbind has %s", line, library, theirs, ours)
				}
			}
		})
	}
}

var (
	oldPair = regexp.MustCompile(`([\w-]+):"((?:[^"\\]|\\.)*)"`)
	oldWord = regexp.MustCompile(`\$\{\w+|[a-z0-9]+`)
	// These words are the old libraries' own, and no values of the program's.
	keywords = strings.Fields(`yes true positional subcommand separate counter withargs partial
		existingdir required help name env`)
)

// checkNoValueIsLost looks for each word of the old tags in the new source and the report.
func checkNoValueIsLost(t *testing.T, source, after string) {
	t.Helper()
	after = strings.ToLower(strings.ReplaceAll(after, " * time.Second", "s"))
	for _, pair := range oldPair.FindAllStringSubmatch(source, -1) {
		value := pair[2]
		if pair[1] == "set" {
			_, value, _ = strings.Cut(value, "=")
		}
		for _, word := range oldWord.FindAllString(strings.ToLower(value), -1) {
			isName := strings.HasPrefix(word, "${") // Its value has been written out, or it is still there.
			if !isName && !slices.Contains(keywords, word) && !strings.Contains(after, word) {
				t.Errorf("%q of %s is lost", word, pair[0])
			}
		}
	}
}
