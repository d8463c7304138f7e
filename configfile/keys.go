package configfile

import (
	"flag"
	"reflect"
	"slices"
	"strings"

	"github.com/flagbind/flagbind"
	"github.com/flagbind/flagbind/internal/door"
	"github.com/flagbind/flagbind/internal/keys"
	"github.com/flagbind/flagbind/internal/match"
	"github.com/flagbind/flagbind/internal/model"
	"github.com/flagbind/flagbind/internal/prose"
	"github.com/flagbind/flagbind/internal/tag"
	"github.com/flagbind/flagbind/internal/tree"
)

type keyName = keys.Name[*flagbind.FlagInfo]

// An index holds the keys of a program, as the match.Fields of a file's top level.
// It takes in those of a command only when a file has a key that could be one of them.
type index struct {
	table    *keys.Table[*flagbind.FlagInfo]
	commands []*commandKey
	byPath   map[string][]*commandKey // the same, by their folded paths
	longest  int                      // of those paths
}

// A commandKey is a command, and keys that lead to it.
type commandKey struct {
	cmd        *flagbind.CommandInfo
	path       []string
	structPath bool // one of the keys is a field's, and not a command's name
	added      bool // the command's own keys are in the table
}

func newIndex(root *flagbind.CommandInfo, ignored []string) *index {
	x := &index{
		table:  keys.NewTable[*flagbind.FlagInfo](len(root.Flags)),
		byPath: map[string][]*commandKey{},
	}
	x.addKeysOf(&commandKey{cmd: root})
	for _, key := range ignored { // What leads to an ignored key is no unknown key.
		section := key[:max(strings.LastIndex(key, "."), 0)]
		x.table.AddSection(section, false)
	}
	return x
}

func (x *index) addKeysOf(c *commandKey) {
	if c.added {
		return
	}
	c.added = true

	for _, f := range c.cmd.Open().Flags {
		x.addFlag(f, c)
	}

	for _, sub := range c.cmd.Commands {
		path := append(slices.Clip(c.path), sub.Name)
		x.addCommand(&commandKey{cmd: sub, path: path, structPath: c.structPath})
		for _, key := range sub.Keys {
			if !keys.Alike(key, sub.Name) {
				x.addCommand(&commandKey{cmd: sub, path: append(slices.Clip(c.path), key), structPath: true})
			}
		}
	}
}

func (x *index) addFlag(f *flagbind.FlagInfo, c *commandKey) {
	field := fieldOf(f)
	base := keyName{Target: f, Commands: c.path, Path: c.structPath}
	base.Listed = !f.Hidden && !c.cmd.Hidden && f.Type != nil
	base.Yields = f.Type == nil // A file cannot set a flag that was registered by hand.
	if isKeptFromFiles(f) {
		base.Listed = false
	}
	add := func(name string, isPath bool) {
		key := base
		key.Name = name
		key.Path = key.Path || isPath
		if field == nil {
			x.table.Add(key)
		} else {
			model.AddKey(x.table, field, key)
		}
	}

	add(f.Name, false)
	for _, alias := range f.Aliases {
		add(alias, false)
	}
	for _, key := range f.Keys {
		add(key, true)
	}
	if field != nil {
		model.AddFurtherKeys(x.table, field, base)
	}
}

// addCommand adds the section of a command, but not yet its keys.
func (x *index) addCommand(c *commandKey) {
	path := strings.Join(c.path, ".")
	x.table.AddSection(path, !c.cmd.Hidden && !c.cmd.Topic)

	folded := keys.Fold(path)
	x.commands = append(x.commands, c)
	x.byPath[folded] = append(x.byPath[folded], c)
	x.longest = max(x.longest, len(folded))
}

// Find first adds the keys of each command whose path the key starts with.
func (x *index) Find(above []string, key string) (found []*keyName, isSection bool) {
	if len(x.commands) > 0 {
		folded := keys.Fold(above...) + keys.Fold(key)
		for n := 0; n <= min(len(folded), x.longest); n++ {
			for _, c := range x.byPath[folded[:n]] {
				x.addKeysOf(c)
			}
		}
	}
	return x.table.Find(above, key)
}

// Nearest first adds the keys of all commands.
func (x *index) Nearest(above []string, key string) string {
	for i := 0; i < len(x.commands); i++ { // Each may add more commands.
		x.addKeysOf(x.commands[i])
	}
	return x.table.Nearest(above, key)
}

func (x *index) IsDisabled(key string) bool { return x.table.IsDisabled(key) }

func (x *index) Shape(f *flagbind.FlagInfo) match.Shape {
	switch {
	case f.Shape == flagbind.ShapeMap:
		return match.Map
	case f.Shape == flagbind.ShapeList && fieldOf(f).Codec.Sep == "":
		return match.WholeList
	case f.Shape == flagbind.ShapeList:
		return match.List
	case gathersUses(f):
		return match.Gathering
	}
	return match.Single
}

// gathersUses reports whether a field is a flag.Value that is a slice or a map.
// Such a type is taken to add an item with each use.
func gathersUses(f *flagbind.FlagInfo) bool {
	if f.Type == nil || f.Type.Kind() != reflect.Slice && f.Type.Kind() != reflect.Map {
		return false
	}
	_, isValue := reflect.New(f.Type).Interface().(flag.Value)
	return isValue
}

// rootOf returns the top of the program that c is a part of.
func rootOf(c *flagbind.CommandInfo) *flagbind.CommandInfo {
	for c.Parent != nil {
		c = c.Parent
	}
	return c.Open()
}

// fieldOf returns the declaration behind a flag, or nil if that is not a field.
func fieldOf(f *flagbind.FlagInfo) *model.Field { return door.FieldOf[flagbind.Option](f) }

// handleOf returns what a user is told to give for a flag, which need not be a field.
func handleOf(f *flagbind.FlagInfo) string {
	if field := fieldOf(f); field != nil {
		return field.Handle()
	}
	return prose.Dashed(f.Name)
}

func hasOption(f *flagbind.FlagInfo, option tag.Mark) bool {
	field := fieldOf(f)
	return field != nil && field.Has(option)
}

func isKeptFromFiles(f *flagbind.FlagInfo) bool { return hasOption(f, tag.NoFile) }

// commandOf returns the declaration behind a command, or nil if its description was made by hand.
func commandOf(c *flagbind.CommandInfo) *model.Command { return door.CommandOf[flagbind.Option](c) }

// ignored holds the folded paths of the keys that the program reads itself.
type ignored map[string]bool

func newIgnored(paths []string) ignored {
	set := ignored{}
	for _, path := range paths {
		set[keys.Fold(path)] = true
	}
	return set
}

// covers reports whether nested keys, any of which may be dotted, are or lie under an ignored one.
func (set ignored) covers(path []string) bool {
	if len(set) == 0 {
		return false
	}
	folded := ""
	for _, step := range strings.SplitN(strings.Join(path, "."), ".", tree.MaxDepth) {
		folded += keys.Fold(step)
		if set[folded] {
			return true
		}
	}
	return false
}
