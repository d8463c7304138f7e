package flagbind

import "context"

// Command returns a pointer to the struct of the command that Parse chose, or
// the config itself if it chose none. After an error, it is the command that
// the error is about.
func (b *Binding) Command() any { return b.chosen.pointer() }

// Chosen describes the command that Parse reached, with those below it and around
// it. Any others are unopened, as in a [Binding.Outline].
func (b *Binding) Chosen() *CommandInfo { return openAll(outline(b.chosen)) }

type commandKey struct{}

// Parent returns the struct of type T that belongs to the running command or to
// one that encloses it, the root included. It returns nil if there is none, or
// if ctx did not come from [Binding.Run].
func Parent[T any](ctx context.Context) *T {
	c, _ := ctx.Value(commandKey{}).(*command)
	for ; c != nil; c = c.parent {
		if p, ok := c.pointer().(*T); ok {
			return p
		}
	}
	return nil
}
