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
			b.Run(fmt.Sprintf("%s/%d", lib.dir, n), func(b *testing.B) {
				b.ReportAllocs()
				for i := 0; i < b.N; i++ {
					if _, err := run(); err != nil {
						b.Fatal(err)
					}
				}
			})
		}
	}
}

// BenchmarkTables does the same for the tables of commands and of layers.
func BenchmarkTables(b *testing.B) {
	eachTrial(b, func(name string, run func() error) {
		b.Run(name, func(b *testing.B) {
			b.ReportAllocs()
			for i := 0; i < b.N; i++ {
				if err := run(); err != nil {
					b.Fatal(err)
				}
			}
		})
	})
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
