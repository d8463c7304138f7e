package configfile

import (
	"encoding"
	"flag"
	"reflect"
	"slices"

	"github.com/flagbind/flagbind/internal/codec"
	"github.com/flagbind/flagbind/internal/door"
	"github.com/flagbind/flagbind/internal/model"
	"github.com/flagbind/flagbind/internal/overlay"
	"github.com/flagbind/flagbind/internal/prose"
	"github.com/flagbind/flagbind/internal/tag"
)

// otherFlags are those that are no fields of this Binding. The program's decoder
// may be able to reach their variables, and a file must not beat one that was given.
type otherFlags struct {
	overlay.OtherFlags
	given []givenFlag
}

// A givenFlag has the text that its Value had before the decoder ran.
type givenFlag struct {
	*flag.Flag
	text string
}

func (l *loader) otherFlags() *otherFlags {
	own := map[string]bool{}
	for _, f := range commandOf(l.chosen).Fields() {
		for _, name := range ownNames(f) {
			own[name] = true
		}
	}

	others := new(otherFlags)
	for _, fs := range l.host.FlagSets() {
		isGiven := map[*flag.Flag]bool{}
		fs.Visit(func(fl *flag.Flag) { isGiven[fl] = true })
		fs.VisitAll(func(fl *flag.Flag) {
			if own[fl.Name] {
				return
			}
			search := variableSearch{others: others, flag: prose.Dashed(fl.Name), isGiven: isGiven[fl]}
			search.in(reflect.ValueOf(fl.Value), 0)
			for _, v := range search.found {
				v.IsShared = search.settings > 1
				others.Variables = append(others.Variables, v)
			}
			if isGiven[fl] {
				others.given = append(others.given, givenFlag{fl, textOf(fl)})
			}
		})
	}
	return others
}

func ownNames(f *model.Field) []string {
	if f.Has(tag.Arg | tag.NoFlag) {
		return nil
	}
	return f.AppendNames(nil)
}

func textOf(fl *flag.Flag) string { return codec.OrZero(fl.Value.String) }

// changed returns the given flags whose variables the decoder has written to.
// It can do that in a struct that cannot be copied, such as one with a lock.
func (o *otherFlags) changed() (names []string) {
	for _, fl := range o.given {
		if textOf(fl.Flag) != fl.text {
			names = append(names, prose.Dashed(fl.Name))
		}
	}
	return names
}

// A variableSearch looks in the Value of one flag for the variables that it sets.
type variableSearch struct {
	others  *otherFlags
	flag    string
	isGiven bool

	found    []overlay.Variable
	settings int // how many values a file could set in those
}

// maxWrappers limits the search, since a Value may lead in a circle.
const maxWrappers = 8

func (s *variableSearch) in(v reflect.Value, depth int) {
	if !v.IsValid() || v.IsZero() || depth > maxWrappers {
		return
	}
	switch value := v.Interface().(type) {
	case door.FieldValue:
		if variable := codec.OrZero(value.Variable); variable.Value.IsValid() {
			found := overlay.Variable{Flag: s.flag, Value: variable.Value, Given: variable.Given}
			s.found = append(s.found, found)
		}
		return
	case door.Mirror:
		s.in(reflect.ValueOf(value.Mirrored()), depth+1)
		return
	}

	switch v.Kind() {
	case reflect.Interface:
		s.in(v.Elem(), depth)
	case reflect.Struct:
		s.inFields(codec.Copy(v), depth)
	case reflect.Map:
		s.add(reflect.ValueOf(v.Interface()))
	case reflect.Pointer:
		s.behind(v, depth)
	case reflect.Func:
		s.giveUp()
	}
}

func (s *variableSearch) inFields(v reflect.Value, depth int) {
	for i := 0; i < v.NumField(); i++ {
		switch v.Field(i).Kind() { // It reads no other kinds, since they may be in use.
		case reflect.Interface, reflect.Struct, reflect.Map, reflect.Pointer, reflect.Func:
			s.in(codec.Settable(v.Field(i)), depth+1)
		}
	}
}

// behind takes what a pointer leads to for a variable, unless that is a struct with many settings.
func (s *variableSearch) behind(p reflect.Value, depth int) {
	_, isValue := p.Interface().(flag.Value)
	isStruct := p.Elem().Kind() == reflect.Struct
	if isStruct && !isValue && !readsText(p) {
		s.giveUp()
		return
	}

	s.add(p.Elem())
	if isStruct && isValue { // It may be a wrapper.
		s.inFields(p.Elem(), depth)
	}
}

func (s *variableSearch) add(v reflect.Value) {
	s.found = append(s.found, overlay.Variable{Flag: s.flag, Value: v, Given: s.isGiven})
	if v.Kind() != reflect.Struct || readsText(v.Addr()) {
		s.settings++
		return
	}
	for _, sf := range reflect.VisibleFields(v.Type()) {
		// What a pointer leads to is added by itself.
		if sf.IsExported() && sf.Type.Kind() != reflect.Pointer {
			s.settings++
		}
	}
}

// readsText reports whether a pointer leads to a value that a file sets whole, from one text.
func readsText(p reflect.Value) bool {
	_, ok := p.Interface().(encoding.TextUnmarshaler)
	return ok
}

// giveUp notes that the flag may set anything.
func (s *variableSearch) giveUp() {
	if s.isGiven && !slices.Contains(s.others.Opaque, s.flag) {
		s.others.Opaque = append(s.others.Opaque, s.flag)
	}
}
