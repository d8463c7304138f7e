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
