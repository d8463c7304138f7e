package model

import (
	"errors"
	"fmt"
	"reflect"
	"slices"
	"strings"

	"github.com/flagbind/flagbind/internal/codec"
	"github.com/flagbind/flagbind/internal/tag"
)

// A Scope is what a struct hands down to its fields.
type Scope struct {
	Prefix string // for the names of flags
	Nest   string // between a struct's name and those of its fields
	Word   string // between the words of a name

	Group string
	Title string // the group, after those around it
	// Deprecation is the tag of the nearest struct that is deprecated, or nil.
	Deprecation *tag.Tag

	EnvStem    string // what the names of the variables from AutoEnv start with
	EnvTagStem string // what the names in env tags start with

	AutoEnv bool // each flag has a variable
	NoEnv   bool
	Hidden  bool
	NoFlag  bool
	// TaggedOnly says that a field is passed over unless it IsTagged. It never holds in an Element.
	TaggedOnly bool
}

// forCommand returns the Scope of a subcommand whose field is in s.
// Its flags have the same prefix as those of the program.
func (s Scope) forCommand(name, programPrefix string) Scope {
	s.Prefix = programPrefix
	s.Group = ""
	s.Title = ""
	s.Hidden = false
	s.NoFlag = false
	s.Deprecation = nil
	if s.AutoEnv {
		s.EnvStem = tag.Variable(s.EnvStem, name) + "_"
	}
	return s
}

// ApplyTag narrows the Scope that a nested struct has inherited by what its own
// tag says, and returns the faults in that.
func (s *Struct) ApplyTag() (faults []error) {
	t := s.Tag
	if t.Has(tag.Hidden) {
		s.Hidden = true
	}
	if t.Has(tag.NoFlag) {
		s.NoFlag = true
	}
	if t.Has(tag.Deprecated) {
		s.Deprecation = t
	}
	if t.Has(tag.Group) {
		s.enterGroup(t.Text(tag.Group))
	}

	switch stem := t.Text(tag.Env); {
	case stem == "-":
		s.NoEnv = true
	case strings.Contains(stem, ","):
		const format = "env %q: a struct takes one name, which goes before the env tags inside it"
		faults = append(faults, fmt.Errorf(format, stem))
	case t.Has(tag.Env):
		s.EnvTagStem += strings.TrimSuffix(stem, "_") + "_"
		faults = append(faults, t.CheckValues()...)
	}
	return append(faults, s.ApplyNameAndDefault()...)
}

// ApplyNameAndDefault is the part of ApplyTag that Define has too.
func (s *Struct) ApplyNameAndDefault() (faults []error) {
	t := s.Tag
	switch name := t.Name(tag.Flag); {
	case name != "" && t.Has(tag.Inline):
		faults = append(faults, errors.New("an inline struct takes no name"))
	case name != "":
		s.Prefix += name + s.Nest
	case !s.Embedded && !t.Has(tag.Inline):
		s.Prefix += tag.Words(s.Name, s.Word) + s.Nest
	}

	if t.Has(tag.Default) {
		faults = append(faults, s.applyDefault()...)
	}
	return faults
}

// applyDefault has a nil pointer to the struct allocated at once.
func (s *Struct) applyDefault() (faults []error) {
	s.Allocated = s.Optional
	s.Optional = false

	isPointer := s.Parent.Type.Field(s.Index).Type.Kind() == reflect.Pointer
	if text := s.Tag.Text(tag.Default); !isPointer || text != "" && text != "{}" {
		return []error{errors.New(`the only default for a struct is default:"{}" on a pointer, ` +
			`which allocates it`)}
	}
	return nil
}

func (s *Scope) enterGroup(group string) {
	switch {
	case s.Group == "" || group == "":
		s.Title = group
	case s.Group != group:
		s.Title += " / " + group
	}
	s.Group = group
}

// AssignName gives a field its Name.
func (f *Field) AssignName(goName string) {
	s := f.Struct
	if f.Has(tag.Arg) {
		f.Name = nameOr(f.Tag.Name(tag.Arg), goName, "-")
	} else {
		f.Name = s.Prefix + nameOr(f.Tag.Name(tag.Flag), goName, s.Word)
	}
}

// AssignVariable gives a field that has its Name its Variable, if it is to have one.
func (f *Field) AssignVariable() {
	s := f.Struct
	switch variable := f.Tag.Name(tag.Env); {
	case variable == "-" || s.NoEnv:
	case variable != "":
		f.Variable = s.EnvTagStem + strings.TrimSpace(variable)
	case s.AutoEnv && !f.Has(tag.Arg):
		f.Variable = tag.Variable(s.EnvStem, f.Name)
	}
}

// nameOr returns the name that a tag gives, or else the words of the Go name.
func nameOr(name, goName, word string) string {
	if name != "" {
		return name
	}
	return tag.Words(goName, word)
}

// CheckFit returns the faults of a tag that does not suit its field.
func (f *Field) CheckFit() []error {
	role := tag.AsFlag
	if f.Has(tag.Arg) {
		role = tag.AsArg
	}
	if faults := f.Tag.CheckFit(role, f.traits); faults != nil {
		return faults
	}

	neverHasVariable := f.Struct.Command == nil || f.Tag.Text(tag.Env) == "-"
	if f.Has(tag.EmptyEnv) && f.Variable == "" && neverHasVariable {
		return []error{errors.New("option emptyenv does not fit a field that reads no variable")}
	}
	return nil
}

func (f *Field) traits() tag.Traits {
	typ := f.Type()
	c := f.Codec
	leafCodec, leaf := c.Leaf(typ)
	isString := leaf.Kind() == reflect.String && leafCodec.Plain && leafCodec.Choices == nil
	return tag.Traits{
		Type:       typ.String(),
		TakesValue: !c.StandsAlone() || f.Has(tag.Arg),
		Collection: c.Item != nil,
		List:       c.Shape == codec.List,
		Times:      c.Time,
		Numbers:    codec.IsNumber(leaf),
		Counter:    c.Shape == codec.Counter,
		Switch:     c.Shape == codec.Switch,
		Strings:    isString && c.Shape != codec.Map && !c.Nested,
	}
}

// IsTagged reports whether the option TaggedOnly takes a field: it has
// a tag of our own, or is an embedded struct with such a field in it.
func IsTagged(sf *reflect.StructField) bool { return isTagged(sf, nil) }

func isTagged(sf *reflect.StructField, around []reflect.Type) bool {
	if tag.HasOwnKey(string(sf.Tag), sf.Name) {
		return true
	}
	typ := codec.Indirect(sf.Type)
	if !sf.Anonymous || typ.Kind() != reflect.Struct || slices.Contains(around, typ) {
		return false
	}
	for i := 0; i < typ.NumField(); i++ {
		if inner := typ.Field(i); inner.Tag.Get("flag") != "-" && isTagged(&inner, append(around, typ)) {
			return true
		}
	}
	return false
}

// Skips reports whether the walk has passed over a field of s, by its tag or for want of one.
func (s Scope) Skips(sf *reflect.StructField) bool {
	return sf.Tag.Get("flag") == "-" || s.TaggedOnly && !IsTagged(sf)
}
