// Package tag knows what a struct tag can declare. It has the one table of keys
// and options, parses a tag into a plain value, and turns Go names into flag names.
package tag

import (
	"errors"
	"fmt"
	"math/bits"
	"slices"
	"strings"
	"time"
)

// A Mark is a set of keys and options. Each has the bit of its row in the table.
type Mark uint64

// The keys, and then the options.
const (
	Flag Mark = 1 << iota
	Usage
	Default
	Short
	Aliases
	Placeholder
	Group
	Enum
	Sep
	Layout
	Deprecated
	Env
	Min
	Max
	Xor
	Requires
	Complete
	Bare
	Arg
	Cmd
	Required
	Hidden
	Secret
	EmptyEnv
	Count
	Negatable
	Inline
	Optional
	Passthrough
	DefaultCmd
	Topic
	Merge
	Was
	NoFile
	Path
	Whole
	Shadow
	Expand
	NoFlag
)

// A Role is what a struct field stands for, or a set of such roles.
type Role uint8

// The roles.
const (
	AsFlag Role = 1 << iota
	AsArg
	AsStruct
	AsCommand

	asValue = AsFlag | AsArg
)

func (r Role) String() string {
	switch r {
	case AsArg:
		return "an argument"
	case AsStruct:
		return "a struct of flags"
	case AsCommand:
		return "a command"
	}
	return "a flag"
}

// Traits are what the table needs to know of a field's type.
type Traits struct {
	Type       string // as Go writes it
	TakesValue bool
	Collection bool
	List       bool
	Times      bool
	Numbers    bool
	Counter    bool
	Switch     bool
	Strings    bool // it is a plain string, or a list of them
}

// A need is what a key or an option asks of a field's type.
type need struct {
	what string
	met  func(Traits) bool
}

var (
	needsValue      = need{"a flag that takes a value", func(t Traits) bool { return t.TakesValue }}
	needsCollection = need{"a list or a map", func(t Traits) bool { return t.Collection }}
	needsList       = need{"a slice", func(t Traits) bool { return t.List }}
	needsTimes      = need{"a time.Time", func(t Traits) bool { return t.Times }}
	needsNumbers    = need{"a number, duration or size", func(t Traits) bool { return t.Numbers }}
	needsCounter    = need{"a plain integer", func(t Traits) bool { return t.Counter }}
	needsStrings    = need{"a string or a list of strings", func(t Traits) bool { return t.Strings }}
	needsSwitch     = need{"a bool", func(t Traits) bool { return t.Switch }}
)

// A rule says where a key or an option may stand.
type rule struct {
	name     string
	roles    Role
	optionOf Mark  // the keys that take it as an option; none for a key
	needs    *need // nil if it fits every type
	valued   bool  // it is an option that may be written name=value
}

// String returns text such as "tag min" or "option secret".
func (r *rule) String() string {
	if r.optionOf != 0 {
		return "option " + r.name
	}
	return "tag " + r.name
}

// belongsTo reports whether r is an option of the given key or, for 0, a key itself.
func (r *rule) belongsTo(key Mark) bool { return r.optionOf == key || r.optionOf&key != 0 }

// table has a row for each Mark, in the same order.
var table = [...]rule{
	{name: "flag", roles: AsFlag | AsStruct},
	{name: "usage", roles: asValue | AsCommand},
	{name: "default", roles: asValue | AsStruct},
	{name: "short", roles: AsFlag},
	{name: "aliases", roles: AsFlag | AsCommand},
	{name: "placeholder", roles: asValue},
	{name: "group", roles: AsFlag | AsStruct | AsCommand},
	{name: "enum", roles: asValue, needs: &needsValue},
	{name: "sep", roles: asValue, needs: &needsCollection},
	{name: "layout", roles: asValue, needs: &needsTimes},
	{name: "deprecated", roles: AsFlag | AsStruct | AsCommand},
	{name: "env", roles: asValue | AsStruct},
	{name: "min", roles: asValue, needs: &needsNumbers},
	{name: "max", roles: asValue, needs: &needsNumbers},
	{name: "xor", roles: AsFlag},
	{name: "requires", roles: AsFlag},
	{name: "complete", roles: asValue, needs: &needsValue},
	{name: "bare", roles: AsFlag, needs: &needsValue},
	{name: "arg", roles: AsArg},
	{name: "cmd", roles: AsCommand},
	{name: "required", roles: AsFlag, optionOf: Flag},
	{name: "hidden", roles: AsFlag | AsStruct | AsCommand, optionOf: Flag | Cmd},
	{name: "secret", roles: AsFlag, optionOf: Flag},
	{name: "emptyenv", roles: AsFlag, optionOf: Flag},
	{name: "count", roles: AsFlag, optionOf: Flag, needs: &needsCounter},
	{name: "negatable", roles: AsFlag, optionOf: Flag, needs: &needsSwitch},
	{name: "inline", roles: AsStruct, optionOf: Flag},
	{name: "optional", roles: AsArg, optionOf: Arg},
	{name: "passthrough", roles: AsArg, optionOf: Arg, needs: &needsList},
	{name: "default", roles: AsCommand, optionOf: Cmd},
	{name: "topic", roles: AsCommand, optionOf: Cmd},
	{name: "merge", roles: AsFlag, optionOf: Flag, needs: &needsCollection},
	{name: "was", roles: AsFlag, optionOf: Flag, valued: true},
	{name: "nofile", roles: AsFlag, optionOf: Flag},
	{name: "path", roles: asValue, optionOf: Flag | Arg, needs: &needsStrings, valued: true},
	{name: "whole", roles: AsFlag, optionOf: Flag, needs: &needsCollection},
	{name: "shadow", roles: AsFlag, optionOf: Flag},
	{name: "expand", roles: AsCommand, optionOf: Cmd},
	{name: "noflag", roles: AsFlag | AsStruct, optionOf: Flag},
}

// rule returns the row for the first key or option in m.
func (m Mark) rule() *rule { return &table[bits.TrailingZeros64(uint64(m))] }

func (m Mark) withoutFirst() Mark { return m & (m - 1) }

// String returns the name of the first key or option in m.
func (m Mark) String() string { return m.rule().name }

// Find returns the mark of a key or, if of is a key, of one of its options.
// It returns 0 for a name that is not ours.
func Find(name string, of Mark) Mark {
	for i := range table {
		if r := &table[i]; r.name == name && r.belongsTo(of) {
			return 1 << i
		}
	}
	return 0
}

// Names returns all the keys or, if of is a key, all its options.
func Names(of Mark) (names []string) {
	for _, r := range &table {
		if r.belongsTo(of) {
			names = append(names, r.name)
		}
	}
	return names
}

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
	faults = t.CheckShort()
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

// CheckShort is the part of CheckValues that Define needs.
func (t *Tag) CheckShort() []error {
	if text := t.Text(Short); t.Has(Short) && !IsShort(text) {
		return []error{fmt.Errorf("short %q is not one character; longer names go in aliases", text)}
	}
	return nil
}

func (t *Tag) checkValue(key Mark, text string) error {
	switch {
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
