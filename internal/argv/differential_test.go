package argv_test

import (
	"errors"
	"flag"
	"fmt"
	"math/rand"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/flagbind/flagbind"
	. "github.com/flagbind/flagbind/internal/progtest/bindtest"
)

type stdConfig struct {
	Int  int `short:"i" default:"1"`
	Uint uint64
	Text string `short:"t"`
	Bool bool   `short:"b"`
	Real float64
	Wait time.Duration
}

// compareWithStd parses args with Binding.Parse and with hand-written flag code.
// It reports whether both accepted them.
func compareWithStd(t *testing.T, args []string) bool {
	var got, want stdConfig
	f := Bind(t, &got)
	std, _ := NewFlagSet()
	std.IntVar(&want.Int, "int", 1, "")
	std.IntVar(&want.Int, "i", 1, "")
	std.Uint64Var(&want.Uint, "uint", 0, "")
	std.StringVar(&want.Text, "text", "", "")
	std.StringVar(&want.Text, "t", "", "")
	std.BoolVar(&want.Bool, "bool", false, "")
	std.BoolVar(&want.Bool, "b", false, "")
	std.Float64Var(&want.Real, "real", 0, "")
	std.DurationVar(&want.Wait, "wait", 0, "")
	gotHand, wantHand := f.FlagSet.Int("hand", 0, ""), std.Int("hand", 0, "")

	err, stdErr := f.Parse(args), std.Parse(args)
	state := func(fs *flag.FlagSet) string {
		return fmt.Sprintf("%q %d %d %v %v", fs.Args(), fs.NArg(), fs.NFlag(), FlagNames(fs.Visit), fs.Parsed())
	}
	switch {
	case stdErr == nil && errors.Is(err, flagbind.ErrSyntax) && isRefusal(std.Args()):
	case stdErr != nil && isExtension(args[max(len(args)-std.NArg()-1, 0):], stdErr):
	case (err == nil) != (stdErr == nil), errors.Is(err, flag.ErrHelp) != errors.Is(stdErr, flag.ErrHelp):
		t.Fatalf("%q: got error %v; flag has %v", args, err, stdErr)
	case state(f.FlagSet) != state(std):
		t.Fatalf("%q: FlagSet is %s; flag leaves %s", args, state(f.FlagSet), state(std))
	case err == nil && fmt.Sprint(got, *gotHand) != fmt.Sprint(want, *wantHand):
		t.Fatalf("%q: got %+v; flag has %+v", args, got, want)
	}
	return err == nil && stdErr == nil
}

// isRefusal reports whether the words that end parsing are some that Parse may refuse.
func isRefusal(rest []string) bool {
	if len(rest) == 0 {
		return false
	}
	word := strings.ToLower(rest[0])
	flagFollows := slices.ContainsFunc(rest[1:], func(w string) bool { return strings.HasPrefix(w, "-") })
	return word == "true" || word == "false" || word != "" && word[0] >= 0x80 ||
		flagFollows && slices.Contains(strings.Fields("t f 1 0 yes no on off"), word)
}

// isExtension reports whether flag failed at rest[0] on something that only Parse accepts.
func isExtension(rest []string, stdErr error) bool {
	name, value, _ := strings.Cut(rest[0], "=")
	switch message := stdErr.Error(); {
	case strings.Contains(message, "not defined"):
		letters := strings.TrimLeft(name[1:], "bh")
		return letters == "" || letters == "i" || letters == "t"
	case strings.HasPrefix(message, "invalid boolean value"):
		return strings.Contains(" true false yes no on off ", " "+strings.ToLower(value)+" ")
	case strings.Contains(message, "for flag -wait"):
		_, err := flagbind.ParseDuration(value)
		_, errAlone := flagbind.ParseDuration(rest[0])
		return err == nil || errAlone == nil
	}
	return false
}

func TestAgainstStandardPackage(t *testing.T) {
	names := strings.Fields("int i uint text t bool b real wait hand int text bool h help nope bi")
	values := append(strings.Fields("0 0 0 1 1 -5 0x1F 08 1_0 1.5 NaN 1h 2d true false yes a=b -- - -b –int 99999999999999999999"), "")
	r := rand.New(rand.NewSource(1))
	pick := func(from ...string) string { return from[r.Intn(len(from))] }
	agreed := 0
	for i := 0; i < 10000; i++ {
		var args []string
		for n := r.Intn(5); n > 0; n-- {
			switch name := pick("-", "-", "-", "--", "--", "--", "---", "") + pick(names...); r.Intn(7) {
			case 0:
				args = append(args, name)
			case 1:
				args = append(args, pick(values...))
			case 2, 3:
				args = append(args, name+"="+pick(values...))
			default:
				args = append(args, name, pick(values...))
			}
		}
		if compareWithStd(t, args) {
			agreed++
		}
	}
	if agreed < 3000 {
		t.Errorf("only %d lines were valid: the generator no longer tests much", agreed)
	}
}

// FuzzCommandLine checks that Parse agrees with the flag package.
func FuzzCommandLine(f *testing.F) {
	for _, line := range []string{"-i 1 --text=a -b x", "-bi 2 -- -t", "-wait 1d -real=1e3", "-b false", "-=x", "–int", "-hand 0x1 -uint 1_0 -h"} {
		f.Add(line)
	}
	f.Fuzz(func(t *testing.T, line string) { compareWithStd(t, strings.Split(line, " ")) })
}
