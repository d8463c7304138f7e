package pflags

import (
	"reflect"

	"github.com/flagbind/flagbind"
	"github.com/flagbind/flagbind/internal/door"
)

// Pflag has no method that resets a flag. Programs and their tests write this:
//
//	f.Value.Set(f.DefValue)
//	f.Changed = false

// noValue is the DefValue of a flag whose unset state has no text. Pflag's help leaves it out.
const noValue = "<nil>"

// defValue returns a text that Set takes, and that pflag's help shows only if it is a declared default.
func defValue(f *flagbind.FlagInfo) string {
	isText := f.Plain && f.Type.Kind() == reflect.String && f.Choices == nil
	isCollection := f.Shape == flagbind.ShapeList || f.Shape == flagbind.ShapeMap
	switch {
	case f.Default != "":
		return f.Default
	case isCollection && f.Separator == "": // An empty text may be an item, or be refused.
		return noValue
	case isCollection, isText:
		return ""
	case f.Choices == nil && (f.Zero == "0" || f.Zero == "false"):
		return f.Zero
	}
	return noValue
}

// isOnlyAReset reports whether a flag's DefValue cannot be meant as a value.
func (v *value) isOnlyAReset() bool {
	return v.flag.DefValue == noValue || door.FieldOf[flagbind.Option](v.info).DefaultHasPassword
}

func (v *value) reset() {
	v.atDefValue = false
	_ = v.info.Value.Set(door.Reset) // It cannot fail.
}

// finishReset completes a reset that Set could not tell from a use on the command line.
func (v *value) finishReset() {
	if v.atDefValue && !v.flag.Changed {
		v.reset()
	}
}
