package flagbind

import (
	"reflect"

	"github.com/flagbind/flagbind/internal/codec"
	"github.com/flagbind/flagbind/internal/model"
	"github.com/flagbind/flagbind/internal/origin"
)

// An OriginKind is a sort of place that values come from.
// A [Source] may use kinds of its own.
type OriginKind string

// The kinds of origin that this module reports.
const (
	OriginDefault OriginKind = "default"
	OriginFlag    OriginKind = "flag"
	OriginArg     OriginKind = "argument"
	OriginEnv     OriginKind = "env"
	OriginFile    OriginKind = "file"
)

// An Origin says where a value came from.
type Origin struct {
	Kind OriginKind
	Name string // such as --port, <root>, APP_PORT or app.yaml
	Line int    // from 1; 0 if there is none
}

// String returns text such as "default", "flag --port", "env APP_PORT" or
// "file app.yaml:3". For the zero Origin it returns "unknown".
func (o Origin) String() string { return o.internal().String() }

func (o Origin) internal() origin.Origin {
	return origin.Origin{Kind: string(o.Kind), Name: o.Name, Line: o.Line}
}

func publicOrigin(o origin.Origin) Origin {
	return Origin{Kind: OriginKind(o.Kind), Name: o.Name, Line: o.Line}
}

// Origin returns where a field's value came from, given the field's address:
// b.Origin(&cfg.Port), or b.Origin(&cfg.Upstreams[2].Port) for a struct in a list.
// For anything but a bound field, it returns the zero Origin.
func (b *Binding) Origin(field any) Origin {
	p := reflect.ValueOf(field)
	if p.Kind() != reflect.Pointer {
		return Origin{}
	}
	return publicOrigin(b.config.OriginAt(b.root.model, p))
}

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
