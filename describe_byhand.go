package flagbind

import (
	"flag"
	"reflect"
	"slices"

	"github.com/flagbind/flagbind/internal/codec"
	"github.com/flagbind/flagbind/internal/prose"
	"github.com/flagbind/flagbind/internal/tag"
)

// describeByHand adds to infos the flags that were registered on fs by hand. One
// that shares its Value with another flag becomes one more name of that.
func describeByHand(fs *flag.FlagSet, flags []*flag.Flag, infos []*FlagInfo) []*FlagInfo {
	if flags == nil {
		return infos
	}
	given := map[string]bool{}
	fs.Visit(func(fl *flag.Flag) { given[fl.Name] = true })
	byValue := map[flag.Value]*FlagInfo{}
	for _, info := range infos {
		byValue[info.Value] = info
	}

	for _, fl := range flags {
		var info *FlagInfo
		if hasIdentity(fl.Value) {
			info = byValue[fl.Value]
		}
		if info != nil {
			addName(info, fl)
		} else {
			info = describePlain(fl)
			infos = append(infos, info)
		}

		if hasIdentity(fl.Value) {
			byValue[fl.Value] = info
		}
		if given[fl.Name] && info.field == nil {
			info.Origin = Origin{Kind: OriginFlag, Name: prose.Dashed(fl.Name)}
		}
	}
	return infos
}

// hasIdentity reports whether v can be told from other Values. Only a pointer to something can.
func hasIdentity(v flag.Value) bool {
	typ := reflect.TypeOf(v)
	return typ.Kind() == reflect.Pointer && typ.Elem().Size() > 0
}

// addName adds to a description another flag that has the same Value.
func addName(info *FlagInfo, fl *flag.Flag) {
	hasOnlyShorthand := info.field == nil && info.Short == "" && tag.IsShort(info.Name)
	switch {
	case hasOnlyShorthand && !tag.IsShort(fl.Name):
		long := describePlain(fl)
		long.Short = info.Name
		long.Origin = info.Origin
		*info = *long
	case info.Short == "" && tag.IsShort(fl.Name):
		info.Short = fl.Name
	default:
		info.Aliases = append(info.Aliases, fl.Name)
	}
}

// describePlain describes a flag that is not a field.
func describePlain(fl *flag.Flag) *FlagInfo {
	info := &FlagInfo{Name: fl.Name, Value: fl.Value, Origin: Origin{Kind: OriginDefault}}
	info.Placeholder, info.Usage = flag.UnquoteUsage(fl)
	if codec.IsBoolFlag(fl.Value) {
		info.Shape = ShapeSwitch
	} else if a, ok := fl.Value.(*action); ok {
		info.Choices = slices.Clone(a.choices)
		info.Placeholder = "string"
	}
	if fl.DefValue != zeroText(fl.Value) {
		info.Default = fl.DefValue
	}
	return info
}

// zeroText returns how a zero Value of v's type prints. Like PrintDefaults, help leaves out such a default.
func zeroText(v flag.Value) string {
	zero := codec.New(reflect.TypeOf(v))
	if zero.Kind() == reflect.Pointer {
		zero = reflect.New(zero.Type().Elem())
	}
	return codec.OrZero(func() string { return zero.Interface().(flag.Value).String() })
}
