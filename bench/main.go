// Bench compares flagbind with other flag libraries, and prints the tables of
// docs/performance.md. Run it in its own directory.
package main

import (
	"flag"
	"fmt"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"time"

	"github.com/flagbind/flagbind"
)

type config struct {
	Rounds int           `default:"41" min:"1" usage:"how often to measure each case; the median counts"`
	Round  time.Duration `default:"40ms" usage:"how long one measurement lasts"`
}

func main() {
	log.SetFlags(0)
	var c config
	flagbind.MustBind(flag.CommandLine, &c).Parse(os.Args[1:])
	if err := c.run(); err != nil {
		log.Fatal("bench: ", err)
	}
}

func (c config) run() error {
	dir, err := os.MkdirTemp("", "bench")
	if err != nil {
		return err
	}
	defer os.RemoveAll(dir)
	fmt.Printf("%s %s/%s, %d CPUs\n\n", runtime.Version(), runtime.GOOS, runtime.GOARCH, runtime.NumCPU())
	if err := c.compare(dir); err != nil {
		return err
	}
	for _, table := range tables {
		if err := c.rank(dir, table); err != nil {
			return err
		}
	}
	return c.grow(dir)
}

// A table is some ways to do one job.
type table struct {
	title    string
	trials   func(dir string) ([]trial, error)
	elements int // if it is not 0, the table also has the bytes allocated for each
}

var tables = []table{
	{title: "One of 500 commands", trials: commandTrials},
	{title: "200 settings in layers", trials: layerTrials},
	structTable("2,000 structs from JSON", 2000, jsonFormat),
	structTable("2,000 structs from TOML", 2000, tomlFormat),
	structTable("2,000 structs from YAML", 2000, yamlFormat),
}

// rank prints the time of each trial of a table, against that of the first.
func (c config) rank(dir string, t table) error {
	trials, err := t.trials(dir)
	if err != nil {
		return err
	}
	var cases []func() error
	for _, trial := range trials {
		cases = append(cases, trial.run)
	}
	costs, err := c.measure(cases...)
	if err != nil {
		return fmt.Errorf("%s: %w", t.title, err)
	}
	fmt.Printf("\n| %s | Time |\n|---|---|\n", t.title)
	for i, cost := range costs {
		ratio := cost.seconds / costs[0].seconds
		cell := fmt.Sprintf("%.2fx (%.2f ms)", ratio, cost.seconds*1e3)
		if t.elements > 0 {
			cell += fmt.Sprintf(", %.0f B", cost.bytes/float64(t.elements))
		}
		fmt.Printf("| %s | %s |\n", trials[i].name, cell)
	}
	return nil
}

// compare prints a row for each library.
func (c config) compare(dir string) error {
	rows := make([]string, len(libraries))
	for _, n := range []int{20, 200, 2000} {
		w := newWork(n)
		var cases []func() error
		for _, lib := range libraries {
			run := lib.prepare(w)
			value, err := run()
			if err == nil {
				err = w.verify(value)
			}
			if err != nil {
				return fmt.Errorf("%s with %d flags: %w", lib.name, n, err)
			}
			cases = append(cases, func() error {
				_, err := run()
				return err
			})
		}
		costs, err := c.measure(cases...)
		if err != nil {
			return err
		}
		for i, cost := range costs {
			ratio := cost.seconds / costs[0].seconds
			rows[i] += fmt.Sprintf(" %.1fx (%.1f µs), %.0f B |",
				ratio, cost.seconds*1e6, cost.bytes/float64(n))
		}
	}

	fmt.Println("| Library | 20 flags | 200 flags | 2,000 flags | Minimal binary |")
	fmt.Println("|---|---|---|---|---|")
	var base float64
	for i, lib := range libraries {
		size, err := binarySize(dir, lib)
		if err != nil {
			return err
		}
		if i == 0 {
			base = size
		}
		fmt.Printf("| %s |%s %.2fx (%.0f kB) |\n", lib.name, rows[i], size/base, size/1000)
	}
	return nil
}

// grow prints what ten times the input costs flagbind.
func (c config) grow(dir string) error {
	fmt.Println("\n| Ten times the | From | Time | Bytes |\n|---|---|---|---|")
	for _, d := range dimensions(dir) {
		costs, err := c.measure(d.prepare(d.small), d.prepare(10*d.small))
		if err != nil {
			return fmt.Errorf("%s: %w", d.name, err)
		}
		small, large := costs[0], costs[1]
		fmt.Printf("| %s | %d | %.1fx | %.1fx |\n",
			d.name, d.small, large.seconds/small.seconds, large.bytes/small.bytes)
	}
	return nil
}

// binarySize builds the library's minimal program, static and stripped, and checks that it works.
func binarySize(dir string, lib library) (float64, error) {
	exe := filepath.Join(dir, lib.dir+".exe")
	build := exec.Command("go", "build", "-trimpath", "-ldflags=-s -w", "-o", exe, "./minimal/"+lib.dir)
	build.Env = append(os.Environ(), "CGO_ENABLED=0")
	if out, err := build.CombinedOutput(); err != nil {
		return 0, fmt.Errorf("building for %s: %w\n%s", lib.name, err, out)
	}
	if out, err := exec.Command(exe, "--port=80", "--name=x").CombinedOutput(); string(out) != "80 x\n" {
		return 0, fmt.Errorf("the program for %s printed %q (%v)", lib.name, out, err)
	}
	info, err := os.Stat(exe)
	if err != nil {
		return 0, err
	}
	return float64(info.Size()), nil
}
