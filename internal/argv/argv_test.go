package argv_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/flagbind/flagbind/internal/argv"
)

// A command has the flags -v and -a, which stand alone, and -p and -port.
type command struct {
	name     string
	shape    argv.Shape
	subs     []*command
	fallback argv.Command
}

func (c *command) Shape() argv.Shape     { return c.shape }
func (c *command) Default() argv.Command { return c.fallback }
func (c *command) ListedFlags() []string { return []string{"v", "a", "p", "port"} }

func (c *command) Flag(name string) (argv.Flag, bool) {
	alone := name == "v" || name == "a"
	return argv.Flag{Alone: alone}, alone || name == "p" || name == "port"
}

func (c *command) Sub(name string) argv.Command {
	for _, sub := range c.subs {
		if sub.name == name {
			return sub
		}
	}
	return nil
}

var (
	flat = &command{shape: argv.Shape{Root: true, KeepsRest: true}}
	get  = &command{name: "get", shape: argv.Shape{Args: []argv.Arg{{Required: true}}}}
	run  = &command{name: "run", shape: argv.Shape{Args: []argv.Arg{{List: true, Passthrough: true}}}}
	tool = &command{name: "tool", shape: argv.Shape{Root: true, HasSubs: true, HasCommands: true}, subs: []*command{get, run}}
	lazy = &command{name: "tool", shape: tool.shape, subs: tool.subs, fallback: run}
)

// trace returns the steps of a line, going on after mistakes.
func trace(root *command, line string) string {
	mistakes := map[argv.Kind]string{
		argv.BadSyntax: "syntax", argv.UnknownFlag: "flag", argv.MissingValue: "value", argv.DetachedValue: "detached",
		argv.TypographicDash: "dash", argv.UnknownCommand: "command", argv.UnknownTopic: "topic",
		argv.ExtraArgument: "extra", argv.MissingCommand: "missing",
	}
	var steps []string
	s := argv.NewScanner(root, strings.Fields(line), func(s argv.Step) error {
		switch name := s.Command.(*command).name; s.Kind {
		case argv.SetFlag:
			steps = append(steps, s.Name+"="+s.Value)
		case argv.SetArg:
			steps = append(steps, fmt.Sprintf("%d=%s", s.Arg, s.Value))
		case argv.Enter:
			steps = append(steps, ">"+name)
		case argv.Help:
			steps = append(steps, "?"+name)
		default:
			steps = append(steps, "!"+mistakes[s.Kind])
		}
		return nil
	})
	_, _ = s.Scan(), s.Finish()
	return strings.Join(steps, " ")
}

func TestSteps(t *testing.T) {
	for _, tt := range []struct {
		root       *command
		line, want string
	}{
		{flat, "-vap 1 --port=2 x -v", "v=true a=true p=1 port=2"},
		{flat, "-vh -x ---y -p", "v=true ? !flag !syntax !value"},
		{flat, "-v false", "v=true !detached"},
		{flat, "–port 1", "!dash"},
		{tool, "-v get -7 -a x", "v=true >get 0=-7 a=true !extra"},
		{tool, "run -v ls -v", ">run v=true 0=ls 0=-v"},
		{tool, "gte -- get", "!command !extra !missing"},
		{tool, "help x get", "!topic ?get !missing"},
		{tool, "get help", ">get ?get"},
		{lazy, "", ">run"},
		{lazy, "-- get", ">run 0=get"},
	} {
		if got := trace(tt.root, tt.line); got != tt.want {
			t.Errorf("%q: got %q, want %q", tt.line, got, tt.want)
		}
	}
}
