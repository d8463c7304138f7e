package main

import (
	"cmp"
	"runtime"
	"slices"
	"time"
)

// A trial is one row of a table: some work, which checks its own result.
type trial struct {
	name string
	run  func() error
}

// A cost is what one call takes.
type cost struct{ seconds, bytes float64 }

// measure runs the cases in turns, so that a busy machine slows them all alike.
func (c config) measure(cases ...func() error) ([]cost, error) {
	rounds := make([][]cost, len(cases))
	for round := 0; round < c.Rounds; round++ {
		for i, run := range cases {
			one, err := repeat(run, c.Round)
			if err != nil {
				return nil, err
			}
			rounds[i] = append(rounds[i], one)
		}
	}

	medians := make([]cost, len(cases))
	for i, costs := range rounds {
		slices.SortFunc(costs, func(a, b cost) int { return cmp.Compare(a.seconds, b.seconds) })
		medians[i] = costs[c.Rounds/2]
	}
	return medians, nil
}

// repeat calls run for at least the given time, and returns the mean cost of a call.
func repeat(run func() error, atLeast time.Duration) (cost, error) {
	var before, after runtime.MemStats
	runtime.GC()
	runtime.ReadMemStats(&before)

	calls := 0.0
	start := time.Now()
	for calls == 0 || time.Since(start) < atLeast {
		if err := run(); err != nil {
			return cost{}, err
		}
		calls++
	}
	seconds := time.Since(start).Seconds()

	runtime.ReadMemStats(&after)
	bytes := float64(after.TotalAlloc - before.TotalAlloc)
	return cost{seconds / calls, bytes / calls}, nil
}
