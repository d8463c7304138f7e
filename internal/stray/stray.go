// Package stray words the warnings for variables that have a program's prefix and set nothing.
// Only those that seem meant for the program get one, since a platform may set others.
//
// It is tested through the public API, by configfile/tags_test.go.
package stray

import (
	"fmt"
	"slices"
	"strings"

	"github.com/flagbind/flagbind/internal/codec"
	"github.com/flagbind/flagbind/internal/keys"
	"github.com/flagbind/flagbind/internal/model"
	"github.com/flagbind/flagbind/internal/prose"
	"github.com/flagbind/flagbind/internal/tag"
)

// A Variable is one of the process's.
type Variable struct{ Name, Text string }

// A Program is what the warnings need to know of one.
type Program struct {
	Stem   string                     // what its variables start with, as in "APP_"
	Known  []string                   // all that any of its fields read
	Chosen []*model.Field             // those of the commands that run
	IsSet  func(variable string) bool // may be nil
	// HasFailed says that some input was refused, which may have held the entries that parts are for.
	HasFailed bool
}

// Warnings returns those for the first few of some variables, and then says how many more there are.
func (p Program) Warnings(unread []Variable) (warnings []string) {
	const most = 20
	count := 0
	for _, v := range unread {
		if v.Text == "" || slices.Contains(p.Known, v.Name) || isFromKubernetes(v) {
			continue
		}
		hint := p.hint(v.Name)
		if hint != "" {
			count++
		}
		if hint != "" && count <= most {
			warnings = append(warnings, "no setting reads the variable "+prose.Clip(v.Name, 64)+hint)
		}
	}
	if count > most {
		warnings = append(warnings, fmt.Sprintf("no setting reads %d more such variables", count-most))
	}
	return warnings
}

// hint returns the end of the warning for a variable, or "" if it gets none.
func (p Program) hint(name string) (hint string) {
	if hint := p.SureHint(name); hint != "" {
		return hint
	}
	for _, f := range p.Chosen {
		if meant := p.meantBy(name, f); meant != "" {
			return " (did you mean " + meant + "?)"
		}
		switch {
		case !f.MayHavePart(name):
		case !f.Has(tag.Merge):
			hint = NeedsMerge(f)
		case p.HasFailed:
			return ""
		default:
			hint = ": it can set a part only of an entry that " + f.Label() + " has"
		}
	}
	return hint
}

// SureHint is for a name that another habit makes of one of the program's variables. It returns "" for any other.
func (p Program) SureHint(name string) string {
	for _, f := range p.Chosen {
		for _, variable := range f.AllVariables() {
			own, isOfCommand := strings.CutPrefix(variable, f.Struct.EnvStem)
			switch {
			case p.IsSet != nil && p.IsSet(variable):
				// The operator knows it, and the other may be for an older version.
			case name == variable+model.FileSuffix && !f.Has(tag.Secret):
				return ": only a secret has one with _FILE (did you mean " + variable + "?)"
			case isOfCommand && name == p.Stem+own:
				return " (did you mean " + variable + "?)"
			case f.Codec.Shape == codec.Switch && prose.WithoutNo(name) == variable:
				return " (to turn " + f.Label() + " off, set " + variable + "=false)"
			}
		}
	}
	return ""
}

// NeedsMerge returns the end of the warning for a variable that is meant for a part of a field with no merge.
func NeedsMerge(f *model.Field) string {
	return ": " + f.Variable + " sets " + f.Label() + " as a whole, so put all of it there" +
		" (a variable for a part works only if the program gives it the option merge)"
}

// meantBy returns the variable of f that a name is one typing mistake from, or "".
func (p Program) meantBy(name string, f *model.Field) string {
	typed := strings.TrimPrefix(name, p.Stem)
	for _, variable := range f.AllVariables() {
		ours, hasStem := strings.CutPrefix(variable, p.Stem)
		// Short names are all one mistake apart.
		if hasStem && (keys.Alike(typed, ours) || len(ours) > 3 && prose.OneEditApart(typed, ours)) {
			return variable
		}
	}
	return ""
}

// isFromKubernetes reports whether a variable is one of those that each pod gets for a service, such
// as APP_SERVICE_HOST, APP_SERVICE_PORT_HTTP, APP_PORT_80_TCP_ADDR or APP_PORT=tcp://10.0.0.1:80.
func isFromKubernetes(v Variable) bool {
	if strings.HasSuffix(v.Name, "_SERVICE_HOST") || strings.Contains(v.Name+"_", "_SERVICE_PORT_") {
		return true
	}
	for _, protocol := range [...]string{"TCP", "UDP", "SCTP"} {
		start, _, hasProtocol := strings.Cut(v.Name+"_", "_"+protocol+"_")
		if hasProtocol && strings.HasSuffix(strings.TrimRight(start, "0123456789"), "_PORT_") {
			return true
		}
	}
	return v.isServiceLink()
}

func (v Variable) isServiceLink() bool {
	protocol, _, isURL := strings.Cut(v.Text, "://")
	isLink := isURL && (protocol == "tcp" || protocol == "udp" || protocol == "sctp")
	return isLink && strings.HasSuffix(v.Name, "_PORT")
}

// KubernetesHint returns the end of the error for a variable that a field has
// refused, or "" if it is no link to a service.
func (v Variable) KubernetesHint() string {
	if !v.isServiceLink() {
		return ""
	}
	service := strings.ReplaceAll(strings.ToLower(strings.TrimSuffix(v.Name, "_PORT")), "_", "-")
	return fmt.Sprintf(" (Kubernetes sets this for a Service named %q: "+
		"set %s yourself, or put enableServiceLinks: false in the pod's spec)", service, v.Name)
}
