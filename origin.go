package flagbind

import (
	"errors"
	"reflect"
	"strconv"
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
func (o Origin) String() string {
	s := string(o.Kind)
	if s == "" {
		s = "unknown"
	}
	if o.Name != "" {
		s += " " + o.Name
	}
	if o.Line > 0 {
		s += ":" + strconv.Itoa(o.Line)
	}
	return s
}

// Origin returns where a field's value came from, given the field's address:
// b.Origin(&cfg.Port), or b.Origin(&cfg.Upstreams[2].Port) for a struct in a list.
// For anything but a bound field, it returns the zero Origin.
func (b *Binding) Origin(field any) Origin { return originAt(b.root, reflect.ValueOf(field)) }

func originAt(root *command, p reflect.Value) (origin Origin) {
	if p.Kind() != reflect.Pointer {
		return Origin{}
	}
	root.eachField(func(f *field) {
		if pointsTo(p, f.value()) {
			origin = f.origin()
		} else if encloses(f, f.value(), p) {
			origin = originInElement(f, p.Interface())
		}
	})
	return origin
}

func pointsTo(p, v reflect.Value) bool {
	return v.Addr().Pointer() == p.Pointer() && v.Type() == p.Type().Elem()
}

var errFound = errors.New("found")

// encloses reports whether p points to a field of an element in v, a value of f's type.
func encloses(f *field, v, p reflect.Value) bool {
	e := f.element()
	return e != nil && errFound == f.codec.Each(v, func(v reflect.Value) error {
		for _, inner := range e.cmd.flags {
			if v := inner.in(v); v.IsValid() && (pointsTo(p, v) || encloses(inner, v, p)) {
				return errFound
			}
		}
		return nil
	})
}

func originInElement(f *field, address any) Origin {
	origin := f.origin()
	if f.nesting == nil || f.nesting.lines == nil { // it has not been resolved
		return origin
	}
	var given bool
	if origin.Line, given = f.nesting.lines[address]; !given {
		return Origin{Kind: OriginDefault}
	}
	return origin
}

// A Setting is the present value of a flag or an argument.
type Setting struct {
	Name   string // without dashes
	Value  string // as it would be typed; asterisks for a secret that is not empty
	Origin Origin
}

// Settings returns the arguments and flags of the chosen commands, from the
// root down, in the order of their fields. Fields of a nil struct are left out.
func (b *Binding) Settings() []Setting {
	var settings []Setting
	for _, f := range b.chosen.fields() {
		if f.site.Present() {
			settings = append(settings, Setting{f.name, f.format(f.value()), f.origin()})
		}
	}
	return settings
}
