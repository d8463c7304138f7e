package flagbind

import (
	"context"
	"fmt"
)

type runner interface {
	Run(ctx context.Context) error
}

// Command returns a pointer to the struct of the command that Parse chose, or
// the config itself if it chose none. After an error, it is the command that
// the error is about.
func (b *Binding) Command() any { return b.chosen.site.Pointer() }

// Run calls the method Run(context.Context) error of the chosen command's
// struct. It returns an error instead if there is no such method, or if the
// last Parse or Resolve failed.
func (b *Binding) Run(ctx context.Context) error {
	if b.failure != nil {
		return b.failure
	}
	r, ok := b.Command().(runner)
	if !ok {
		return fmt.Errorf("flagbind: cannot run %q: %s has no method Run(context.Context) error",
			b.chosen.path(), b.chosen.site.Path())
	}
	return r.Run(context.WithValue(ctx, commandKey{}, b.chosen))
}

type commandKey struct{}

// Parent returns the struct of type T that belongs to the running command or to
// one that encloses it, the root included. It returns nil if there is none, or
// if ctx did not come from [Binding.Run].
func Parent[T any](ctx context.Context) *T {
	c, _ := ctx.Value(commandKey{}).(*command)
	for ; c != nil; c = c.parent {
		if p, ok := c.site.Pointer().(*T); ok {
			return p
		}
	}
	return nil
}
