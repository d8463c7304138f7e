package configfile

import (
	"slices"
	"strings"

	"github.com/flagbind/flagbind"
	"github.com/flagbind/flagbind/internal/keys"
)

type name = keys.Name[*flagbind.FlagInfo]

// An index holds the keys of a program. It takes in those of a command only when
// a file has a key that could be one of them.
type index struct {
	table   *keys.Table[*flagbind.FlagInfo]
	waiting map[string][]*branch // by their folded paths
	all     []*branch
	longest int // of those paths
}

// A branch is a command, and the keys that lead to it.
type branch struct {
	cmd    *flagbind.CommandInfo
	path   []string
	byPath bool // one of them is not a command's name
	opened bool
}

func newIndex(c *flagbind.CommandInfo, ignored []string) *index {
	x := &index{table: keys.NewTable[*flagbind.FlagInfo](len(c.Flags)), waiting: map[string][]*branch{}}
	x.open(&branch{cmd: c})
	for _, key := range ignored { // what leads to one is no unknown key
		x.table.AddSection(key[:max(strings.LastIndex(key, "."), 0)], false)
	}
	return x
}

func (x *index) open(b *branch) {
	if b.opened {
		return
	}
	b.opened = true
	for _, f := range b.cmd.Open().Flags {
		n := name{Target: f, Commands: b.path, Name: f.Name, Listed: !f.Hidden && !b.cmd.Hidden && f.Type != nil, Path: b.byPath}
		x.table.Add(n)
		for _, n.Name = range f.Aliases {
			x.table.Add(n)
		}
		n.Path = true
		for _, n.Name = range f.Keys {
			x.table.Add(n)
		}
	}
	for _, sub := range b.cmd.Commands {
		x.await(&branch{cmd: sub, path: append(slices.Clip(b.path), sub.Name), byPath: b.byPath})
		for _, key := range sub.Keys {
			if !keys.Alike(key, sub.Name) {
				x.await(&branch{cmd: sub, path: append(slices.Clip(b.path), key), byPath: true})
			}
		}
	}
}

func (x *index) await(b *branch) {
	path := strings.Join(b.path, ".")
	x.table.AddSection(path, !b.cmd.Hidden && !b.cmd.Topic)
	folded := keys.Fold(path)
	x.waiting[folded], x.all, x.longest = append(x.waiting[folded], b), append(x.all, b), max(x.longest, len(folded))
}

// find returns the flags that nested keys could name, and whether there can be keys under them.
func (x *index) find(path []string) (found []*name, isSection bool) {
	folded := keys.Fold(path...)
	for n := 0; n <= min(len(folded), x.longest); n++ {
		for _, b := range x.waiting[folded[:n]] {
			x.open(b)
		}
	}
	return x.table.Find(path), x.table.IsSection(path)
}

func (x *index) suggest(above []string, key string) string {
	for i := 0; i < len(x.all); i++ { // it grows meanwhile
		x.open(x.all[i])
	}
	return x.table.Suggest(above, key)
}
