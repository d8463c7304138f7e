package main

import (
	"testing"

	"github.com/flagbind/flagbind/internal/progtest"
)

func TestProgram(t *testing.T) {
	p := progtest.Build(t, ".")
	p.Dir = t.TempDir()
	for name, source := range map[string]string{
		"hi.go":   `package main; import "fmt"; func main() { fmt.Println("hi") }`,
		"loop.go": `package main; func main() { for {} }`,
		"exit.go": `package main; import "os"; func main() { os.Exit(3) }`,
		"bad.go":  `package main; func main() { x }`,
		"hi.cpp":  "#include <cstdio>\nint main() { puts(\"hi\"); }",
		"Hi.java": `class Hi { public static void main(String[] a) { System.out.println("hi"); } }`,
	} {
		progtest.WriteFile(t, p.Dir, name, source)
	}
	for line, want := range map[string]progtest.Result{
		"-t 1m hi.go":              {Stdout: "hi"},
		"-time-limit 50ms loop.go": {Status: 1, Stderr: "time limit of 50ms exceeded"},
		"-t 1m exit.go":            {Status: 1, Stderr: "exit status 3"},
		"bad.go":                   {Status: 1, Stderr: "bad.go does not compile as go"},
		"nothing.go":               {Status: 1, Stderr: "nothing.go"},
		"-language rust hi.go":     {Status: 2, Stderr: "want go, java or cpp"},
	} {
		p.Expect(t, line, want)
	}
	p.With("PATH="+p.Dir).Expect(t, "-language java Hi.java", progtest.Result{Status: 1, Stderr: "the compiler javac is not installed"})

	for compiler, line := range map[string]string{"g++": "-language cpp hi.cpp", "javac": "-language java Hi.java"} {
		t.Run(compiler, func(t *testing.T) {
			progtest.Need(t, compiler)
			p.Expect(t, "-t 1m "+line, progtest.Result{Stdout: "hi"})
		})
	}
}
