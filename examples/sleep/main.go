// Sleep waits for a period, and then for each of a list of intervals.
//
//	sleep -period 1m30s
//	sleep -deltaT 30s,1m,1m30s
//
// It keeps the plain flag.Parse, and calls Resolve for the checks.
package main

import (
	"flag"
	"fmt"
	"os"
	"time"

	"github.com/flagbind/flagbind"
)

type config struct {
	Period    time.Duration   `min:"0s" usage:"how long to sleep"`
	Intervals []time.Duration `flag:"deltaT" min:"0s" usage:"further intervals to sleep, one by one"`
}

func main() {
	var c config
	b := flagbind.MustBind(flag.CommandLine, &c)
	flag.Parse()
	if err := b.Resolve(); err != nil {
		fmt.Fprintln(os.Stderr, "sleep:", err)
		os.Exit(2)
	}
	if flag.NFlag() == 0 || flag.NArg() > 0 {
		flag.Usage()
		os.Exit(2)
	}
	for _, d := range append([]time.Duration{c.Period}, c.Intervals...) {
		if d > 0 {
			fmt.Println("sleeping for", d)
			time.Sleep(d)
		}
	}
}
