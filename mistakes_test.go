package flagbind_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/flagbind/flagbind"
	. "github.com/flagbind/flagbind/internal/progtest/bindtest"
)

func TestAFlagThatSeveralCommandsHave(t *testing.T) {
	var c struct {
		Add, Remove struct{ Force bool } `cmd:""`
	}
	WantError(t, Bind(t, &c).ParseLine("--force add"), flagbind.ErrUnknownFlag, "after the command add or remove")
}

func TestAdviceOnAWord(t *testing.T) {
	type config struct {
		Port    int    `short:"p"`
		Force   bool   `short:"f"`
		NoCache bool   `flag:"no-verification"`
		Retries int    `short:"r" bare:"3"`
		Token   string `flag:",secret"`
		Label   string
		Tracing bool `flag:"enable-tracing"`
	}
	for word, want := range map[string]string{
		"--no-force":        "(to turn --force off, write --force=false)",
		"--noforce":         "unknown flag --noforce\n",
		"--no-label":        "unknown flag --no-label\n",
		"--verification":    "unknown flag --verification\n",
		"--disable-tracing": "unknown flag --disable-tracing\n",
		"-p 80":             "(this is one word: write --port=80)",
		"--port 80":         "(this is one word: write --port=80)",
		"--label a=b":       "write --label=a=b)",
		"--token hunter2":   "write --token=...)",
		"--port 80 --force": "give each flag and each argument as a word of its own",
		"--force file":      "give each flag and each argument as a word of its own",
		"-r10":              "(its value needs an equals sign: write -r=10)",
		"-fr10":             "write -fr=10)",
	} {
		for _, opts := range [][]flagbind.Option{nil, {flagbind.GNU()}} {
			err := Bind(t, &config{}, opts...).Parse([]string{word})
			Contains(t, fmt.Sprintln(err), want)
			Equal(t, strings.Contains(err.Error(), "hunter2"), false)
		}
	}
}

func TestAFlagWithoutItsPrefix(t *testing.T) {
	type section struct{ Host, Port string }
	var config struct {
		Log struct {
			Level string
			Color bool   `flag:",negatable"`
			Trace string `flag:",hidden"`
		}
		DB, Cache      section
		Sort, Hostname string
		Resize         int
	}
	for line, want := range map[string]string{
		"--level x": "unknown flag --level (did you mean --log-level?)",
		"-color":    "unknown flag -color (did you mean --log-color?)",
		"--port 1":  "unknown flag --port (did you mean --cache-port or --db-port?)",
		"--host h":  "unknown flag --host (did you mean --hostname, --cache-host or --db-host?)",
		"--trace x": "unknown flag --trace",
		"--size 1":  "unknown flag --size",
	} {
		Equal(t, Bind(t, &config).ParseLine(line).Error(), want)
	}
}
