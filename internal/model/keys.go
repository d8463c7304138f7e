package model

import (
	"slices"
	"strings"

	"github.com/flagbind/flagbind/internal/keys"
	"github.com/flagbind/flagbind/internal/tag"
)

// A keyFinder gives the keys of one step of a path. It is tag.Tag.FileKeys or SpareKeys.
type keyFinder = func(t *tag.Tag, raw, goName, word string, embedded bool) []string

// keysOf returns the dotted paths from the top struct to the field of s with the given index.
// It returns nil if they say no more than the field's name as a flag or a command.
func (s *Struct) keysOf(index int, t *tag.Tag, name string) []string {
	if s.IsTop() && !t.NamesFileKey() && keys.Alike(s.Type.Field(index).Name, name) {
		return nil
	}
	return s.pathsOf(index, t, (*tag.Tag).FileKeys)
}

func (s *Struct) pathsOf(index int, t *tag.Tag, find keyFinder) []string {
	sf := s.Type.Field(index)
	last := find(t, string(sf.Tag), sf.Name, s.Word, false)
	return s.pathsTo(slices.DeleteFunc(last, func(key string) bool { return key == "" }), find)
}

// pathsTo puts the steps that lead to s before some keys in it. An empty step stands for no key at all.
func (s *Struct) pathsTo(paths []string, find keyFinder) []string {
	for ; !s.IsTop(); s = s.Parent {
		sf := s.Parent.Type.Field(s.Index)
		var longer []string
		for _, step := range find(s.Tag, string(sf.Tag), sf.Name, s.Word, sf.Anonymous) {
			for _, path := range paths {
				longer = append(longer, strings.TrimPrefix(step+"."+path, "."))
			}
		}
		paths = longer
	}
	return paths
}

// FilePaths returns the dotted paths to a nested struct from the top of a file.
func (s *Struct) FilePaths() []string {
	paths := s.Parent.pathsOf(s.Index, s.Tag, (*tag.Tag).FileKeys)
	for i := range paths {
		paths[i] = s.Parent.Command.keyPrefix() + paths[i]
	}
	return paths
}

// keyPrefix returns what comes before the keys of a command in a file, as "remote.add." does.
func (c *Command) keyPrefix() string {
	if c.Parent == nil {
		return ""
	}
	return c.Parent.keyPrefix() + c.Name() + "."
}

// Keys returns the field's paths in a file, or nil if its name says it all.
func (f *Field) Keys() []string {
	if f.Has(tag.Arg) {
		return nil
	}
	return f.Struct.keysOf(int(f.Index), &f.Tag, f.Name)
}

// Key returns the field's usual key in a file.
func (f *Field) Key() string {
	if keys := f.Keys(); len(keys) > 0 {
		return keys[0]
	}
	return f.Name
}

// SpareKeys returns the further paths that ini and koanf tags give the field.
func (f *Field) SpareKeys() []string {
	named := f.Tag.NamesSpareKey()
	for s := f.Struct; !s.IsTop(); s = s.Parent {
		named = named || s.Tag.NamesSpareKey()
	}
	if !named {
		return nil
	}
	usual := f.Keys()
	spare := f.Struct.pathsOf(int(f.Index), &f.Tag, (*tag.Tag).SpareKeys)
	return slices.DeleteFunc(spare, func(key string) bool { return slices.Contains(usual, key) })
}

// OldKeys returns the keys that the field has had, but for any that spell its present one.
func (f *Field) OldKeys() []string {
	if !f.Has(tag.Was) {
		return nil
	}
	old := append(f.Struct.pathsTo(f.Tag.Values(tag.Was), (*tag.Tag).SpareKeys), f.OldNames()...)
	isPresent := func(key string) bool { return keys.Alike(key, f.Name) || keys.Alike(key, f.Key()) }
	return slices.DeleteFunc(old, isPresent)
}

// OmittedBy returns the file tags that mark the field, or a struct around it, "-".
func (f *Field) OmittedBy() keys.Tags {
	tags := f.Tag.OmittedBy
	for s := f.Struct; s.Parent != nil; s = s.Parent {
		tags |= s.Tag.OmittedBy
	}
	return tags
}

// AddKey adds one of the usual names of a field to a table.
func AddKey[T comparable](table *keys.Table[T], f *Field, name keys.Name[T]) {
	name.OmittedBy = f.OmittedBy()
	if f.Tag.NamesFileKey() || f.Tag.NamesSpareKey() {
		name.NamedBy = tag.TagsThatName(string(f.Struct.Type.Field(int(f.Index)).Tag), name.Name)
	}
	table.Add(name)
}

// AddFurtherKeys adds the spare and the old keys of a field, which are in all else like base.
func AddFurtherKeys[T comparable](table *keys.Table[T], f *Field, base keys.Name[T]) {
	for _, key := range f.SpareKeys() {
		spare := base
		spare.Name = key
		spare.Path = true
		spare.Spare = true
		AddKey(table, f, spare)
	}
	for _, key := range f.OldKeys() {
		old := base
		old.Name = key
		old.Listed = false
		old.Current = f.Key()
		AddKey(table, f, old)
	}
}
