package main

import (
	"fmt"
	"testing"
)

// BenchmarkLibraries runs the same work as the table, for use with a profiler.
func BenchmarkLibraries(b *testing.B) {
	for _, lib := range libraries {
		for _, n := range []int{20, 200, 2000} {
			run := lib.prepare(newWork(n))
			benchmark(b, fmt.Sprintf("%s/%d", lib.dir, n), func() error {
				_, err := run()
				return err
			})
		}
	}
}

// BenchmarkTables does the same for the tables of commands, layers and structs.
func BenchmarkTables(b *testing.B) {
	eachTrial(b, func(name string, run func() error) { benchmark(b, name, run) })
}

func TestEveryTrialGetsItsResult(t *testing.T) {
	eachTrial(t, func(name string, run func() error) {
		if err := run(); err != nil {
			t.Errorf("%s: %v", name, err)
		}
	})
}

func eachTrial(t testing.TB, visit func(name string, run func() error)) {
	for _, table := range tables {
		trials, err := table.trials(t.TempDir())
		if err != nil {
			t.Fatal(err)
		}
		for _, trial := range trials {
			visit(table.title+"/"+trial.name, trial.run)
		}
	}
}

// BenchmarkLargeYAML shows the memory that a list of 100,000 structs takes.
func BenchmarkLargeYAML(b *testing.B) {
	trials, err := yamlFormat.structTrials(b.TempDir(), 100_000)
	if err != nil {
		b.Fatal(err)
	}
	for _, trial := range trials {
		benchmark(b, trial.name, trial.run)
	}
}

func benchmark(b *testing.B, name string, run func() error) {
	b.Run(name, func(b *testing.B) {
		b.ReportAllocs()
		for i := 0; i < b.N; i++ {
			if err := run(); err != nil {
				b.Fatal(err)
			}
		}
	})
}
