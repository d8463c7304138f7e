package problem

import "github.com/flagbind/flagbind/internal/secret"

// A Reporter has what a Binding's messages need. It gives the warnings, which are for input that
// may not do what was meant but has to be accepted. A nil Reporter says and knows nothing.
type Reporter struct {
	Print       func(text string)
	FindSecrets func() secret.Names // may be nil

	warned       map[string]bool // the subjects of WarnOnce
	secrets      secret.Names
	secretsFound bool
}

// SecretNames returns the names of the program's secrets. Most runs never ask.
func (r *Reporter) SecretNames() secret.Names {
	if r == nil || r.FindSecrets == nil {
		return nil
	}
	if !r.secretsFound {
		r.secrets = r.FindSecrets()
		r.secretsFound = true
	}
	return r.secrets
}

// Forget has the secrets found anew, since another struct may have joined the FlagSet.
func (r *Reporter) Forget() { r.secretsFound = false }

// Warn gives a warning.
func (r *Reporter) Warn(text string) {
	if r != nil {
		r.Print(text)
	}
}

// WarnOnce gives a warning, unless one has been given about the same subject.
func (r *Reporter) WarnOnce(subject, text string) {
	if r == nil || r.warned[subject] {
		return
	}
	if r.warned == nil {
		r.warned = map[string]bool{}
	}
	r.warned[subject] = true
	r.Warn(text)
}

// Deprecated warns of a flag or a command the first time it is used. Path is
// its field's place in the config, and label is what the user knows it as.
func (r *Reporter) Deprecated(path, label, advice string) {
	if advice != "" {
		advice = ": " + advice
	}
	r.WarnOnce(path, label+" is deprecated"+advice)
}
