// Judge compiles a source file and runs it under a time limit. It is no
// sandbox: the program runs with the user's rights.
//
//	judge -language cpp -time-limit 2s solution.cpp <input.txt
package main

import (
	"context"
	"flag"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"time"

	"github.com/flagbind/flagbind"
)

// A language is an enum: Choices names the constants, in order.
type language int

const (
	golang language = iota
	java
	cpp
)

func (language) Choices() []string { return []string{"go", "java", "cpp"} }

type config struct {
	Language  language      `short:"l" default:"go" usage:"language of the source"`
	TimeLimit time.Duration `short:"t" default:"5s" min:"1ms" usage:"how long the program may run"`
	Source    string        `arg:"" complete:"file" usage:"file to compile and run"`
}

func main() {
	var c config
	flagbind.MustBind(flag.CommandLine, &c).Parse(os.Args[1:])
	if err := c.judge(); err != nil {
		fmt.Fprintln(os.Stderr, "judge:", err)
		os.Exit(1)
	}
}

// commands returns the command lines that compile source into dir, and run the result.
func (l language) commands(source, dir string) (compile, run []string) {
	exe := filepath.Join(dir, "program.exe")
	switch l {
	case golang:
		return []string{"go", "build", "-o", exe, source}, []string{exe}
	case java:
		class := strings.TrimSuffix(filepath.Base(source), ".java")
		return []string{"javac", "-d", dir, source}, []string{"java", "-cp", dir, class}
	case cpp:
		return []string{"g++", "-O2", "-o", exe, source}, []string{exe}
	}
	panic("unknown language")
}

func (c config) judge() error {
	source, err := filepath.Abs(c.Source)
	if err == nil {
		_, err = os.Stat(source)
	}
	if err != nil {
		return err
	}
	dir, err := os.MkdirTemp("", "judge")
	if err != nil {
		return err
	}
	defer os.RemoveAll(dir)

	compile, run := c.Language.commands(source, dir)
	if _, err := exec.LookPath(compile[0]); err != nil {
		return fmt.Errorf("the compiler %s is not installed, or not on the PATH", compile[0])
	}
	if out, err := exec.Command(compile[0], compile[1:]...).CombinedOutput(); err != nil {
		return fmt.Errorf("%s does not compile as %s:\n%s",
			c.Source, c.Language.Choices()[c.Language], strings.TrimSpace(string(out)))
	}

	ctx, cancel := context.WithTimeout(context.Background(), c.TimeLimit)
	defer cancel()
	cmd := exec.CommandContext(ctx, run[0], run[1:]...)
	cmd.Stdin, cmd.Stdout, cmd.Stderr = os.Stdin, os.Stdout, os.Stderr
	if err := cmd.Run(); err != nil && ctx.Err() != nil {
		return fmt.Errorf("time limit of %v exceeded", c.TimeLimit)
	} else if err != nil {
		return fmt.Errorf("the program failed: %w", err)
	}
	return nil
}
