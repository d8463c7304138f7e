package problem

// A Warner tells of input that may not do what was meant, but has to be accepted.
// A nil Warner says nothing.
type Warner struct {
	Print  func(text string)
	warned map[string]bool // the deprecated flags and commands that have been used
}

// Warn gives a warning.
func (w *Warner) Warn(text string) {
	if w != nil {
		w.Print(text)
	}
}

// Deprecated warns of a flag or a command the first time it is used. Path is
// its field's place in the config, and label is what the user knows it as.
func (w *Warner) Deprecated(path, label, advice string) {
	if w == nil || w.warned[path] {
		return
	}
	if w.warned == nil {
		w.warned = map[string]bool{}
	}
	w.warned[path] = true

	if advice != "" {
		advice = ": " + advice
	}
	w.Warn(label + " is deprecated" + advice)
}
