package flagbind

// Command returns a pointer to the struct of the command that Parse chose, or
// the config itself if it chose none. After an error, it is the command that
// the error is about.
func (b *Binding) Command() any { return b.chosen.pointer() }

// Chosen describes the command that Parse reached, with those below it and around
// it. Any others are unopened, as in a [Binding.Outline].
func (b *Binding) Chosen() *CommandInfo { return openAll(outline(b.chosen)) }
