package flagbind_test

import (
	"flag"
	"strings"
	"testing"

	"github.com/flagbind/flagbind"
	. "github.com/flagbind/flagbind/internal/progtest/bindtest"
)

type vcConfig struct {
	Dir    string `short:"C"`
	Mode   string `enum:"soft,hard"`
	Remote *struct {
		Add *struct {
			Host string `short:"h"`
		} `cmd:""`
		Rename *struct {
			Old string `arg:""`
			New string `arg:""`
		} `cmd:""`
	} `cmd:""`
}

// streams parses a line, and returns what that has printed to each stream.
func streams(t *testing.T, config any, line string, opts ...flagbind.Option) (stdout, stderr string, err error) {
	var out, errOut strings.Builder
	err = Bind(t, config, append(opts, flagbind.Output(&out, &errOut))...).ParseLine(line)
	return out.String(), errOut.String(), err
}

func pageOf(t *testing.T, command string) string {
	page, _, _ := streams(t, &vcConfig{}, "help "+command)
	return page
}

func TestTheCommandsAfterHelpCount(t *testing.T) {
	for line, command := range map[string]string{
		"--help remote add":       "remote add",
		"-h -C remote":            "",
		"remote --help -C x add":  "remote add",
		"--help remote nonsense":  "remote",
		"--help -- remote":        "",
		"--help remote add -h me": "remote add",
	} {
		for _, opts := range [][]flagbind.Option{nil, {flagbind.GNU()}} {
			stdout, stderr, err := streams(t, &vcConfig{}, line, opts...)
			Equal(t, err, flag.ErrHelp)
			Equal(t, stdout+stderr, pageOf(t, command))
		}
	}
}
