package flagbindvet

import (
	"go/token"
	"go/types"

	"github.com/flagbind/flagbind/flagbindvet/internal/bound"
	"github.com/flagbind/flagbind/flagbindvet/internal/replica"
	"github.com/flagbind/flagbind/internal/tag"
)

const useDecoder = "pass your decoder as configfile.Files.Unmarshal"

// surelyLacksDecoder reports whether files are read, and by package configfile itself.
func (o *options) surelyLacksDecoder() bool { return o.readsFiles && !o.hasDecoder && !o.unseen }

// checkNeedsDecoder looks for a field that only the program's own decoder would fill as it is meant.
func (c *checker) checkNeedsDecoder(opts *options, f *replica.Field) {
	if !opts.surelyLacksDecoder() || f.Tag.Has(tag.NoFile|tag.Arg) {
		return
	}
	_, isMap := f.Type().Underlying().(*types.Map)
	pairs, _ := tag.Pairs(f.RawTag)
	for _, pair := range pairs {
		if isMap && (pair.HasOption("inline") || pair.HasOption("remain")) {
			const format = "%s: %s will not gather the keys that no field has: %s"
			c.report(f.At, format, f.Name(), pair, useDecoder)
			return
		}
	}
	c.checkUnmarshalMethod(opts, f.At, f.Name(), f.Type())
}

// checkUnmarshalMethod looks in t, and in its items, for a decoder's method that will not be called.
func (c *checker) checkUnmarshalMethod(opts *options, pos token.Pos, name string, t types.Type) {
	var seen []types.Type
	for opts.surelyLacksDecoder() && !bound.Contains(seen, t) {
		seen = append(seen, t)
		if opts.surelyParsed(t) || bound.Parser(t) != "" {
			return
		}
		for _, method := range []string{"UnmarshalYAML", "UnmarshalJSON", "UnmarshalTOML"} {
			if m, _ := bound.Method(t, method); m != nil {
				const format = "%s: the method %s of %s will not be called: %s"
				c.report(pos, format, name, method, c.typeString(t), useDecoder)
				return
			}
		}
		if outer, ok := t.Underlying().(interface{ Elem() types.Type }); ok {
			t = outer.Elem()
		}
	}
}
