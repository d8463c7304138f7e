package tag_test

import (
	"errors"
	"fmt"
	"strings"
	"testing"

	"github.com/flagbind/flagbind/internal/tag"
)

func TestMarksHaveTheirRows(t *testing.T) {
	for mark, name := range map[tag.Mark]string{tag.Flag: "flag", tag.Env: "env", tag.Cmd: "cmd", tag.Required: "required", tag.Topic: "topic"} {
		if mark.String() != name {
			t.Errorf("%s has the row of %s", name, mark)
		}
	}
	if tag.Find("default", 0) != tag.Default || tag.Find("default", tag.Cmd) != tag.DefaultCmd || tag.Find("default", tag.Flag) != 0 {
		t.Error("the key default and the option default are mixed up")
	}
}

func TestParse(t *testing.T) {
	got, faults := tag.Parse(`db:"x" flag:"port,required" usage:"a, b," aliases:"p , q"`, "X")
	if faults != nil || got.Marks != tag.Flag|tag.Required|tag.Usage|tag.Aliases {
		t.Fatalf("marks %b, faults %v", got.Marks, faults)
	}
	if s := fmt.Sprintf("%q %q %q %q", got.Name(tag.Flag), got.Text(tag.Usage), got.Items(tag.Aliases), got.Items(tag.Enum)); s != `"port" "a, b," ["p" "q"] []` {
		t.Error(s)
	}
}

func TestFaults(t *testing.T) {
	for raw, want := range map[string]string{
		`usage:"a" default:hunter2`:    `malformed tag at "default:": want`,
		`min:"1" min:"2"`:              "tag min is repeated",
		`flag:",secert"`:               `(did you mean "secret"?)`,
		`cmd:""`:                       "tag cmd does not fit a flag",
		`sep:";"`:                      "tag sep needs a list or a map, not int",
		`short:"ab"`:                   "not one character",
		`flag:",required" default:"1"`: "no use for a default",
	} {
		got, faults := tag.Parse(raw, "X")
		faults = append(faults, got.CheckFit(tag.AsFlag, func() tag.Traits { return tag.Traits{Type: "int", Numbers: true} })...)
		if err := errors.Join(append(faults, got.CheckValues()...)...); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %s", raw, err, want)
		}
	}
}

func TestNames(t *testing.T) {
	if got := tag.Words("HTTPPort_Max", "_") + " " + tag.Variable("DB_", "max.conns"); got != "http_port_max DB_MAX_CONNS" {
		t.Error(got)
	}
	for name, legal := range map[string]bool{"a.b": true, "端口": true, "": false, "-a": false, "a b": false, "a\u200b": false} {
		if err := tag.CheckName(name); (err == nil) != legal {
			t.Errorf("%q: %v", name, err)
		}
	}
}

func TestOnlyOurMalformedPairsAreFaults(t *testing.T) {
	for _, foreign := range []string{`validate:"re=^\d+ min$"`, `json:name`, `json: "a"`, `bson`, `json:"a",yaml:"b"`, `gorm:"default:'a\.'"`, `min-x:1`} {
		for _, raw := range []string{foreign + ` short:"s"`, `short:"s" ` + foreign} {
			if got, faults := tag.Parse(raw, "X"); faults != nil || got.Marks != tag.Short || got.Text(tag.Short) != "s" {
				t.Errorf("%s: marks %b, faults %v", raw, got.Marks, faults)
			}
		}
	}
	for _, raw := range []string{`usage:"\d"`, `usage: "a"`, `usage :"a"`, `usage="a"`, `json:"a usage:"b"`, `json:a,usage:"b"`, "json:\"a\"\n\tusage:\"b\""} {
		if _, faults := tag.Parse(raw, "X"); !strings.Contains(fmt.Sprint(faults), `malformed tag at "usage`) {
			t.Errorf("%s: faults %v", raw, faults)
		}
	}
}

func TestFileKeys(t *testing.T) {
	for raw, want := range map[string]string{
		``: `["max-idle"]`, `flag:"m"`: `["m" "max-idle"]`, `yaml:"a,flow" json:"b" db:"c"`: `["a" "b"]`, `json:",omitempty"`: `["max-idle"]`,
		`yaml:"-"`: `[]`, `json:"-" toml:"a"`: `["a"]`, `mapstructure:",squash"`: `[""]`, `flag:",inline"`: `["" "max-idle"]`,
	} {
		parsed, _ := tag.Parse(raw, "X")
		if got := fmt.Sprintf("%q", parsed.FileKeys(raw, "MaxIdle", "-", false)); got != want {
			t.Errorf("%s: got %s, want %s", raw, got, want)
		}
	}
}

func TestOurKeyInsideAnotherPackagesMalformedTag(t *testing.T) {
	for _, raw := range []string{
		`gorm:type:int;default:"5"`,
		`gorm:index;default:"5"`,
		`gorm:"type:int;default:"5""`,
		`validate:min=1,max:"5"`,
	} {
		if got, faults := tag.Parse(raw+` short:"s"`, "X"); faults != nil || got.Marks != tag.Short {
			t.Errorf("%s: got %v, %v", raw, got.Marks, faults)
		}
	}
}
