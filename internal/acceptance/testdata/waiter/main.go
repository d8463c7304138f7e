// Waiter runs until it is signalled.
package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"os"
	"time"

	"github.com/flagbind/flagbind"
)

type waiter struct {
	Stubborn bool   `usage:"go on after the context is cancelled, which takes a good many words to explain at a length that has to be wrapped even on a wide terminal"`
	Fail     string `flag:",hidden" enum:"cancelled,more"`
	Slow     bool   `flag:",hidden"`
	Docs     bool   `usage:"see https://example.com/a/long/path/that/does/not/fit/a/narrow/terminal"`
}

func (*waiter) Around(ctx context.Context, next func(context.Context) error) error {
	defer fmt.Println("cleaned up")
	return next(ctx)
}

func (w *waiter) Run(ctx context.Context) error {
	fmt.Println("waiting")
	<-ctx.Done()
	if fmt.Println("cancelled"); w.Stubborn {
		time.Sleep(time.Minute)
	}
	if w.Slow {
		time.Sleep(time.Second / 2)
	}
	switch w.Fail {
	case "cancelled":
		return fmt.Errorf("waiting: %w", ctx.Err())
	case "more":
		return errors.Join(ctx.Err(), errors.New("disk full"))
	}
	return nil
}

func main() { os.Exit(flagbind.MustBind(flag.CommandLine, &waiter{}).Main(os.Args[1:])) }
