package convert

import (
	"go/types"
	"strings"

	"github.com/flagbind/flagbind"
	"github.com/flagbind/flagbind/flagbindvet/internal/replica"
)

// noteRefusals asks Bind about the structs as they are after the conversion.
func (c *converter) noteRefusals() {
	var opts []flagbind.Option
	for _, o := range c.options() {
		opts = append(opts, o.value)
	}
	source := replica.Source{
		HasParser:  c.getsParser,
		TypeString: c.typeString,
		TagOf: func(v *types.Var, old string) string {
			if converted, ok := c.tags[c.positionOf(v)]; ok {
				old = converted
			}
			if len(c.references) > 0 {
				return replica.WithoutReferences(old)
			}
			return old
		},
	}

	for _, root := range c.distinctRoots() {
		r := replica.New(root.Type, source)
		if r.Unknown {
			continue
		}
		for _, fault := range r.Refusals(opts) {
			n := note{effect: stopsBind, text: r.Readable(fault.Message), at: root.at, field: r.Name}
			if f := r.ByPath[fault.Path]; f != nil {
				n.at = c.fset.Position(f.At)
				n.field = f.Name()
			}
			// The rest of a group may be in a struct that is added to this one.
			if !strings.HasPrefix(fault.Message, "xor group") || len(c.roots) == 1 {
				c.add(n)
			}
		}
	}
}
