package problem

// A Reporter tells of input that may not do what was meant, but has to be accepted.
// A nil Reporter says nothing.
type Reporter struct {
	Print  func(text string)
	warned map[string]bool // the deprecated flags and commands that have been used
}

// Warn gives a warning.
func (r *Reporter) Warn(text string) {
	if r != nil {
		r.Print(text)
	}
}

// Deprecated warns of a flag or a command the first time it is used. Path is
// its field's place in the config, and label is what the user knows it as.
func (r *Reporter) Deprecated(path, label, advice string) {
	if r == nil || r.warned[path] {
		return
	}
	if r.warned == nil {
		r.warned = map[string]bool{}
	}
	r.warned[path] = true

	if advice != "" {
		advice = ": " + advice
	}
	r.Warn(label + " is deprecated" + advice)
}
