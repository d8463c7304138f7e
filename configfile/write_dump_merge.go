package configfile

import (
	"slices"

	"github.com/flagbind/flagbind/internal/codec"
	"github.com/flagbind/flagbind/internal/format"
	"github.com/flagbind/flagbind/internal/tree"
)

// without returns what must be merged with base to give v, if anything can be.
func without(c *codec.Codec, v, base format.Value) (_ format.Value, ok bool) {
	switch {
	case len(base.Items) == 0 || v.Kind != base.Kind:
		return v, true
	case len(v.Items) == 0 && !v.IsStruct && !c.Any: // An empty text drops all below it.
		return format.Value{Kind: tree.Text}, true
	case v.Kind == tree.List:
		kept := min(len(base.Items), len(v.Items))
		ok = slices.EqualFunc(v.Items[:kept], base.Items, isSame)
		v.Items = v.Items[kept:]
		return withUsesIfAny(c, v), ok
	}
	return tableWithout(c, v, base)
}

func tableWithout(c *codec.Codec, v, base format.Value) (_ format.Value, ok bool) {
	rest := map[string]format.Value{}
	for _, member := range base.Items {
		rest[member.Key] = member
	}
	members := v.Items
	v.Items = nil
	for _, member := range members {
		old, existed := rest[member.Key]
		delete(rest, member.Key)
		if existed && isSame(member, old) && !member.Off {
			continue
		}
		added, ok := without(codecOfMember(c, member.Key), member, old)
		if !ok {
			return v, false
		}
		added.Key = member.Key
		v.Items = append(v.Items, added)
	}
	for _, old := range base.Items {
		if _, removed := rest[old.Key]; removed && !old.Off {
			v.Items = append(v.Items, format.Value{Kind: tree.Null, Key: old.Key})
		}
	}
	return withUsesIfAny(c, v), true
}

// codecOfMember returns that of an entry or a field. It is that of an empty interface for a nested struct.
func codecOfMember(c *codec.Codec, key string) *codec.Codec {
	inner := c.Item
	if c.Element != nil {
		inner, _, _ = c.Element.CutField(key)
	}
	if inner == nil {
		return codec.Any()
	}
	return inner
}

func withUsesIfAny(c *codec.Codec, v format.Value) format.Value {
	v.Uses = nil
	if c.Item == nil {
		return v
	}
	return withUses(c, v)
}

// isSame compares the kinds and the texts of two values, less the fields that are off.
func isSame(a, b format.Value) bool {
	on := func(v format.Value) []format.Value {
		return slices.DeleteFunc(slices.Clone(v.Items), func(item format.Value) bool { return item.Off })
	}
	return a.Key == b.Key && a.Kind == b.Kind && a.Text == b.Text && slices.EqualFunc(on(a), on(b), isSame)
}
