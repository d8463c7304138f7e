package pflagbind_test

import (
	"flag"
	"fmt"
	"io"
	"math/rand"
	"testing"

	"github.com/spf13/pflag"

	"github.com/flagbind/flagbind"
)

func TestGNUAgreesWithPflag(t *testing.T) {
	words := []string{
		"-v", "-vv", "-q", "-qv", "-q=false", "-p", "-p80", "-p=80", "-vvp80", "-vp", "-o", "-oa=b", "-o=-x", "-o--", "-qoé", "-vx",
		"--port", "--port=81", "--output", "--output=", "--quiet", "--quiet=false", "--verbose", "--p", "--nope", "---port",
		"--color", "--color=never", "-c", "-cq", "-c=never", "80", "a", "true", "help", "", "-", "--", "-5",
	}
	r := rand.New(rand.NewSource(1))
	accepted := 0
	for round := 0; round < 5000; round++ {
		line := make([]string, r.Intn(5))
		for i := range line {
			line[i] = words[r.Intn(len(words))]
		}

		var got, want struct {
			Verbose int    `flag:",count" short:"v"`
			Quiet   bool   `short:"q"`
			Port    int    `short:"p"`
			Output  string `short:"o"`
			Color   string `short:"c" bare:"always"`
		}
		theirs := pflag.NewFlagSet("", pflag.ContinueOnError)
		theirs.SetOutput(io.Discard)
		theirs.CountVarP(&want.Verbose, "verbose", "v", "")
		theirs.BoolVarP(&want.Quiet, "quiet", "q", false, "")
		theirs.IntVarP(&want.Port, "port", "p", 0, "")
		theirs.StringVarP(&want.Output, "output", "o", "", "")
		theirs.StringVarP(&want.Color, "color", "c", "", "")
		theirs.Lookup("color").NoOptDefVal = "always"
		wantErr := theirs.Parse(line)

		fs := flag.NewFlagSet("tool", flag.ContinueOnError)
		fs.SetOutput(io.Discard)
		err := flagbind.MustBind(fs, &got, flagbind.GNU()).Parse(line)
		switch {
		case (err == nil) != (wantErr == nil):
			t.Fatalf("%q: got %v, want %v", line, err, wantErr)
		case err != nil:
		case got != want || fmt.Sprintf("%q", fs.Args()) != fmt.Sprintf("%q", theirs.Args()):
			t.Fatalf("%q: got %v %q, want %v %q", line, got, fs.Args(), want, theirs.Args())
		default:
			accepted++
		}
	}
	if accepted < 2000 {
		t.Errorf("only %d lines were accepted: the generator no longer tests much", accepted)
	}
}
