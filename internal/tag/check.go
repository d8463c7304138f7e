package tag

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"
)

// CheckFit returns a fault for each key or option that does not suit the field's
// role, or its type. Traits is called only if one of them asks about the type.
func (t *Tag) CheckFit(as Role, traits func() Traits) (faults []error) {
	for marks := t.Marks; marks != 0; marks = marks.withoutFirst() {
		r := marks.rule()
		switch {
		case r.roles&as == 0:
			faults = append(faults, fmt.Errorf("%s does not fit %s", r, as))
		case r.needs != nil && !r.needs.met(traits()):
			faults = append(faults, fmt.Errorf("%s needs %s, not %s", r, r.needs.what, traits().Type))
		}
	}
	return faults
}

// CheckValues returns the faults in values that the field's type has no say in.
func (t *Tag) CheckValues() (faults []error) {
	for v := t.rest; v != nil; v = v.next {
		if err := t.checkValue(v.key, v.text); err != nil {
			faults = append(faults, err)
		}
	}
	if t.Has(Required) && t.Has(Default) && !t.Has(Xor) {
		faults = append(faults, errors.New("a required flag has no use for a default: drop one of the two"))
	}
	return faults
}

func (t *Tag) checkValue(key Mark, text string) error {
	switch {
	case key == Short && !IsShort(text):
		return fmt.Errorf("short %q is not one character; longer names go in aliases", text)
	case key == Complete && text != "file" && text != "dir":
		return fmt.Errorf("complete %q: want file or dir", text)
	case key == Was && text == "":
		return errors.New("option was needs the old name, as in was=dir")
	case key == Path && text != "" && text != "file" && text != "dir":
		return fmt.Errorf("path=%s: want path, path=file or path=dir", text)
	case key == Env && text != "-" && slices.ContainsFunc(t.Items(Env), isIllegalVariable):
		return fmt.Errorf(`env %q: want the name of one variable, `+
			`several with commas between them, or "-" for none`, text)
	}
	return nil
}

// CheckLayout returns the fault of a layout in which formatting a time would replace nothing.
// It is apart from CheckValues so that a program with only Define does not link time's formatting.
func (t *Tag) CheckLayout() error {
	text := t.Text(Layout)
	if !t.Has(Layout) || time.Unix(1e9, 0).UTC().Format(text) != text {
		return nil
	}
	return fmt.Errorf("layout %q has no part of a time: write it as the time package does, "+
		"such as 2006-01-02", text)
}

func isIllegalVariable(name string) bool {
	return name == "" || name == "-" || strings.ContainsAny(name, "= \t\r\n\x00")
}

// NeedBind returns a fault for each of some keys and options that t has.
func (t *Tag) NeedBind(some Mark) (faults []error) {
	for marks := t.Marks & some; marks != 0; marks = marks.withoutFirst() {
		faults = append(faults, fmt.Errorf("%s needs Bind", marks.rule()))
	}
	return faults
}
