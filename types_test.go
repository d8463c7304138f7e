package flagbind_test

import (
	"errors"
	"fmt"
	"log/slog"
	"math/big"
	"os"
	"regexp"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/flagbind/flagbind"
	. "github.com/flagbind/flagbind/internal/progtest/bindtest"
)

// both records which of its two parsers was used.
type both string

func (b *both) String() string             { return string(*b) }
func (b *both) Set(string) error           { *b = "Set"; return nil }
func (b *both) UnmarshalText([]byte) error { *b = "UnmarshalText"; return nil }

type toggle struct{ text string }

func (t *toggle) String() string     { return t.text }
func (t *toggle) Set(s string) error { t.text = s; return nil }
func (t *toggle) IsBoolFlag() bool   { return true }

// set is a flag.Value that needs its map made, and writes to it before it fails.
type set map[string]bool

func (s set) String() string { return fmt.Sprint(len(s)) }

func (s set) Set(text string) error {
	if s[text] = true; text == "bad" {
		return errors.New("bad")
	}
	return nil
}

func TestParserPrecedence(t *testing.T) {
	var config struct{ X both }
	Bind(t, &config).MustParse(t, "-x a")
	Equal(t, config.X, both("Set"))

	config.X = ""
	Bind(t, &config, flagbind.Parser(func(string) (both, error) { return "Parser", nil })).MustParse(t, "-x a")
	Equal(t, config.X, both("Parser"))
}

func TestParser(t *testing.T) {
	var config struct {
		Modes []os.FileMode
		Zone  *time.Location `default:"UTC"`
	}
	f := Bind(t, &config, flagbind.Parser(time.LoadLocation), flagbind.Parser(func(s string) (os.FileMode, error) {
		n, err := strconv.ParseUint(s, 8, 32)
		return os.FileMode(n), err
	}))
	f.MustParse(t, "-modes 644,755")
	Equal(t, config.Modes, []os.FileMode{0o644, 0o755})
	Equal(t, config.Zone == time.UTC, true)
	Equal(t, f.FlagSet.Lookup("modes").Value.String(), "644,755") // not -rw-r--r--, which would not parse back
	WantError(t, f.ParseLine("-modes 9"), strconv.ErrSyntax, `item "9"`)
}

func TestCustomBoolFlag(t *testing.T) {
	var config struct {
		A toggle
		B *toggle
	}
	f := Bind(t, &config)
	f.MustParse(t, "-a -b=full rest")
	Equal(t, []string{config.A.text, config.B.text, f.FlagSet.Arg(0)}, []string{"true", "full", "rest"})
}

func TestValueThatIsAMap(t *testing.T) {
	var config struct{ X set }
	err := Bind(t, &config).ParseLine("-x a -x b -x bad")
	WantError(t, err, flagbind.ErrInvalidValue)
	Equal(t, config.X, set{"a": true, "b": true})
}

func TestSharedPointerIsWrittenThrough(t *testing.T) {
	level := new(slog.LevelVar)
	config := struct{ Level *slog.LevelVar }{level}
	f := Bind(t, &config)
	f.MustParse(t, "-level error")
	Equal(t, level.Level(), slog.LevelError)
	f.MustParse(t, "")
	Equal(t, level.Level(), slog.LevelInfo)
}

func TestFailedUnmarshalTextChangesNothing(t *testing.T) {
	digits := strings.Repeat("7", 50)
	var config struct{ N big.Int }
	config.N.SetString(digits, 10)
	WantError(t, Bind(t, &config).ParseLine("-n "+strings.Repeat("1", 50)+"x"), flagbind.ErrInvalidValue)
	Equal(t, config.N.String(), digits)
}

func TestAParserPromotedThroughAPointer(t *testing.T) {
	type pattern struct{ *regexp.Regexp }
	type gather = Gather // The field that embeds it is unexported.
	var c struct {
		Match pattern `default:"a+"`
		Skip  []struct{ pattern }
		Size  *struct{ *big.Int }
		Words struct{ *gather }
	}
	b := Bind(t, &c)
	Equal(t, c.Match.String(), "a+")

	b.MustParse(t, "--match b+ --skip c,d --size 12 --words x --words y")
	Equal(t, fmt.Sprintln(c.Match, c.Skip, c.Size, *c.Words.gather), "b+ [c d] 12 [x y]\n")
	WantError(t, b.ParseLine("--match ("), flagbind.ErrInvalidValue, "missing closing )")
}

type (
	language string
	color    uint8
)

func (language) Choices() []string { return []string{"go", "Java", "cpp"} }
func (color) Choices() []string    { return []string{"", "red", "dark blue"} }

// A masked prints the same whatever it holds.
type masked struct{ key string }

func (masked) String() string { return "[redacted]" }

func TestNoValueGetsTheSpellingOfAnother(t *testing.T) {
	type filter func() string
	config := struct {
		Keys    []masked
		Filters []filter
		Unused  masked
		Both    []masked
	}{Both: []masked{{"own"}}}
	f := Bind(t, &config,
		flagbind.Parser(func(text string) (masked, error) { return masked{strings.ToLower(text)}, nil }),
		flagbind.Parser(func(text string) (filter, error) { return func() string { return text }, nil }))
	f.MustParse(t, "--keys a,b,c --filters x,y --both d")
	config.Both = append(config.Both, masked{"own"}, masked{strings.ToLower("D")})

	for name, want := range map[string]string{
		"keys": "a,b,c", "filters": "x,y", "unused": "[redacted]", "both": "d,[redacted],d",
	} {
		Equal(t, f.FlagSet.Lookup(name).Value.String(), want)
	}
}
