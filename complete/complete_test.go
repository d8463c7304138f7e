package complete_test

import (
	"flag"
	"strings"
	"testing"

	"github.com/flagbind/flagbind"
	"github.com/flagbind/flagbind/complete"
)

type host string

func (h host) Complete(string) []string { return []string{"alpha", "a,b", "alpha", string(h)} }

type mount struct {
	Dir  string
	Mode string `enum:"ro,rw"`
	Key  host   `flag:",secret"`
}

type config struct {
	Verbose bool              `short:"v"`
	Level   string            `short:"l" enum:"info,warn" flag:",required"`
	Cache   bool              `flag:",negatable"`
	Hosts   []host            `flag:",hidden"`
	Home    host              `flag:",hidden" default:"at-home"`
	Token   host              `flag:",secret,hidden" default:"a-secret"`
	Levels  map[string]string `flag:",hidden" enum:"info,warn"`
	Color   string            `flag:",hidden" bare:"always" enum:"always,never"`
	Mount   []mount           `flag:",hidden"`
	Disk    map[string]mount  `flag:",hidden"`
	Get     struct {
		N    int    `arg:""`
		Kind string `arg:"" enum:"pod,node"`
	} `cmd:"" aliases:"fetch"`
	Run struct {
		Dry  bool
		Args []string `arg:",passthrough" complete:"file"`
	} `cmd:",default"`
	Secret struct{} `cmd:",hidden"`
	Topic  struct{} `cmd:",topic"`
}

func answer(t *testing.T, line string) string {
	var out strings.Builder
	fs := flag.NewFlagSet("tool", flag.ContinueOnError)
	fs.SetOutput(&out)
	if err := flagbind.MustBind(fs, &config{}, complete.Flag()).Parse([]string{"--completion=fish", "--", line}); err != flag.ErrHelp {
		t.Fatalf("%q: %v", line, err)
	}
	var words []string
	for _, row := range strings.Split(strings.TrimSpace(out.String()), "\n") {
		word, _, _ := strings.Cut(row, "\t")
		words = append(words, word)
	}
	return strings.Join(words, " ")
}

var answers = map[string]string{
	"tool ":                       "files get run help",
	"A=1 tool f":                  "files fetch",
	"tool help ":                  "words get run topic",
	"tool --":                     "words --dry --verbose --level --cache --no-cache --completion --help",
	"tool get -ver":               "words -verbose",
	"tool get -ca":                "words -cache",
	"tool -vl ":                   "words info warn",
	"tool -level=w":               "words -level=warn",
	"tool --cache=":               "words --cache=true --cache=false",
	"tool --completion z":         "words zsh",
	"tool --level get ":           "files get run help",
	"tool fetch -7 -l info ":      "words pod node",
	"tool get >log 1 ":            "words pod node",
	"tool get 1 pod 2> ":          "files",
	"tool --hosts ":               `words alpha "a,b"`,
	"tool --hosts 'alpha,":        `words alpha,"a,b"`,
	"tool --home at":              "words at-home",
	"tool --mount ":               "partial dir= mode= key=",
	"tool --mount=dir=a,mode=":    "words --mount=dir=a,mode=ro --mount=dir=a,mode=rw",
	"tool --mount key=":           "words",
	"tool --disk a.dir=b,c.m":     "partial a.dir=b,c.mode=",
	"tool --color ":               "files get run help",
	"tool --color=n":              "words --color=never",
	"tool --token ":               "words",
	"tool --levels a=info,b=w":    "words a=info,b=warn",
	"tool --dry ls --":            "files",
	"tool -- g":                   "files",
	"tool secret --no":            "words --no-cache",
	"tool get --nothing --level ": "words info warn",
}

func TestAnswers(t *testing.T) {
	for line, want := range answers {
		if got := answer(t, line); got != want {
			t.Errorf("%q: got %q, want %q", line, got, want)
		}
	}
}

// FuzzLine checks that any line gets an answer.
func FuzzLine(f *testing.F) {
	for line := range answers {
		f.Add(line)
	}
	f.Fuzz(func(t *testing.T, line string) {
		if got := answer(t, line); strings.Contains(got, "a-secret") && !strings.Contains(line, "secret") {
			t.Errorf("%q: got %q", line, got)
		}
	})
}

func TestArgumentAfterASlice(t *testing.T) {
	var c struct {
		From []string `arg:"" complete:"file"`
		To   string   `arg:"" enum:"north,south"`
	}
	var out strings.Builder
	b := flagbind.MustBind(flag.NewFlagSet("tool", flag.ContinueOnError), &c, complete.Flag(), flagbind.Output(&out, nil))
	if err := b.Parse([]string{"--completion=fish", "--", "tool a b n"}); err != flag.ErrHelp || out.String() != "files\nnorth\t\n" {
		t.Errorf("got %q, %v", &out, err)
	}
}

func TestOldNamesShadowsAndPaths(t *testing.T) {
	type config struct {
		Mode string `flag:",was=kind" short:"m" enum:"fast,slow"`
		Root string `flag:",path=dir"`
		Log  struct {
			Mode string `flag:",shadow" enum:"raw,pretty"`
		} `cmd:""`
	}
	for line, want := range map[string]string{
		"tool --k":         "words",
		"tool --kind ":     "words fast slow",
		"tool --root ":     "dirs",
		"tool log --mo":    "words --mode",
		"tool log --mode ": "words raw pretty",
		"tool log -m ":     "words fast slow",
	} {
		var out strings.Builder
		fs := flag.NewFlagSet("tool", flag.ContinueOnError)
		b := flagbind.MustBind(fs, &config{}, complete.Flag(), flagbind.Output(&out, nil))
		err := b.Parse([]string{"--completion=fish", "--", line})
		if got := strings.Join(strings.Fields(out.String()), " "); err != flag.ErrHelp || got != want {
			t.Errorf("%q: got %q, %v; want %q", line, got, err, want)
		}
	}
}
