// Package origin says where a value came from. The root package has the same
// type for its users, and converts at the boundary.
package origin

import "strconv"

// The kinds of origin that this module reports. A Source may use its own.
const (
	Default = "default"
	Flag    = "flag"
	Arg     = "argument"
	Env     = "env"
	File    = "file"
)

// An Origin is a place that values come from.
type Origin struct {
	Kind string
	Name string // such as --port, <root>, APP_PORT or app.yaml
	Line int    // from 1; 0 if there is none
}

// String returns text such as "flag --port" or "file app.yaml:3".
func (o Origin) String() string {
	s := o.Kind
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

// At returns the origin of a part of a value, which is on the given line, if that is known.
func (o Origin) At(line int) Origin {
	if line > 0 {
		o.Line = line
	}
	return o
}

// After returns a setting's label with the origin after it, as in "--port (env APP_PORT)".
// The command line goes without saying.
func (o Origin) After(label string) string {
	if o.Kind == Flag || o.Kind == Arg {
		return label
	}
	return label + " (" + o.String() + ")"
}
