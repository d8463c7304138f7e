package tag

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"
)

// Misfits returns a fault for each key or option that does not suit the field's
// role, or its type. Traits is called only if one of them asks about the type.
func (t *Tag) Misfits(as Role, traits func() Traits) (faults []error) {
	for m := t.Marks; m != 0; m &= m - 1 {
		r, kind := m.rule(), "tag"
		if r.optionOf != 0 {
			kind = "option"
		}
		if r.roles&as == 0 {
			faults = append(faults, fmt.Errorf("%s %s does not fit %s", kind, r.name, as))
		} else if r.needs != nil && !r.needs.met(traits()) {
			faults = append(faults, fmt.Errorf("%s %s needs %s, not %s", kind, r.name, r.needs.what, traits().Type))
		}
	}
	return faults
}

// BadValues returns the faults in values that the field's type has no say in.
func (t *Tag) BadValues() (faults []error) {
	for v := t.rest; v != nil; v = v.next {
		switch {
		case v.key == Short && !IsShort(v.text):
			faults = append(faults, fmt.Errorf("short %q is not one character; longer names go in aliases", v.text))
		case v.key == Complete && v.text != "file" && v.text != "dir":
			faults = append(faults, fmt.Errorf("complete %q: want file or dir", v.text))
		case v.key == Env && v.text != "-" && slices.ContainsFunc(t.Items(Env), isNoVariable):
			faults = append(faults, fmt.Errorf(`env %q: want the name of one variable, several with commas between them, or "-" for none`, v.text))
		case v.key == Layout && time.Unix(1e9, 0).UTC().Format(v.text) == v.text:
			faults = append(faults, fmt.Errorf("layout %q has no part of a time: write it as the time package does, such as 2006-01-02", v.text))
		}
	}
	if t.Has(Required) && t.Has(Default) && !t.Has(Xor) {
		faults = append(faults, errors.New("a required flag has no use for a default: drop one of the two"))
	}
	return faults
}

func isNoVariable(name string) bool {
	return name == "" || name == "-" || strings.ContainsAny(name, "= \t\r\n\x00")
}
