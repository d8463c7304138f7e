package flagbind

import (
	"github.com/flagbind/flagbind/internal/codec"
	"github.com/flagbind/flagbind/internal/model"
)

// A Setting is the present value of a flag or an argument.
type Setting struct {
	Name string // without dashes
	// Value is as it would be typed. A secret that is not empty is asterisks, as is a value whose
	// own method may print one. A URL's password is xxxxx.
	Value  string
	Origin Origin
}

// Settings returns the arguments and flags of the chosen commands, from the
// root down, in the order of their fields. Fields of a nil struct are left out.
func (b *Binding) Settings() []Setting {
	var settings []Setting
	for _, declared := range b.chosen.model.Fields() {
		if f := b.config.Field(declared); f.Present() {
			text := f.Text(codec.Redacted)
			if f.PrintsSecret(f.Value()) {
				text = model.Asterisks
			}
			settings = append(settings, Setting{f.Name, text, publicOrigin(f.Origin())})
		}
	}
	return settings
}
