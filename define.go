package flagbind

import (
	"errors"
	"fmt"
	"reflect"
	"slices"
	"strings"
	"time"

	"github.com/flagbind/flagbind/internal/prose"
)

// define finishes a field that has a codec: it names the field, adds it to its
// command, applies its default, and returns the faults in its tags.
func (f *field) define(flagName, goName string) []error {
	as, cmd := asFlag, f.scope.cmd
	if f.has(tagArg) {
		as, f.name, cmd.args = asArg, f.tags.name(tagArg), append(cmd.args, f)
	} else {
		f.name, cmd.flags = flagName, append(cmd.flags, f)
	}
	if f.name == "" {
		f.name = kebab(goName)
	}
	if as == asFlag {
		f.name, f.boolean = f.scope.prefix+f.name, f.standsAlone()
	}
	if !f.value().IsZero() {
		f.preset = f.newPreset()
	}
	var faults []error
	if f.has(^plainTags) {
		if faults = f.misfits(as, f); len(faults) > 0 {
			return append(faults, f.checkTagValues()...)
		}
		faults = f.checkTagValues()
		if err := f.checkBoundTags(); err != nil {
			return append(faults, err)
		}
	}
	if err := f.applyDefault(); err != nil {
		return append(faults, err)
	}
	return faults
}

// plainTags fit any flag. Most fields have no others, and so skip the checks.
const plainTags = tagFlag | tagUsage | tagDefault

// checkTagValues returns the faults in tags that the type has no say in.
func (f *field) checkTagValues() (faults []error) {
	if f.has(tagShort) && !isShort(f.text(tagShort)) {
		faults = append(faults, fmt.Errorf("short %q is not one character; longer names go in aliases", f.text(tagShort)))
	}
	if what := f.text(tagComplete); f.has(tagComplete) && what != "file" && what != "dir" {
		faults = append(faults, fmt.Errorf("complete %q: want file or dir", what))
	}
	if name := f.text(tagEnv); f.has(tagEnv) && (name == "" || strings.ContainsAny(name, "=, \t\r\n\x00")) {
		faults = append(faults, fmt.Errorf(`env %q: want the name of one variable, or "-" for none`, name))
	}
	if layout := f.text(tagLayout); f.has(tagLayout) && time.Unix(1e9, 0).UTC().Format(layout) == layout {
		faults = append(faults, fmt.Errorf("layout %q has no part of a time: write it as the time package does, such as 2006-01-02", layout))
	}
	if f.has(optRequired) && f.has(tagDefault) && !f.has(tagXor) {
		faults = append(faults, errors.New("a required flag has no use for a default: drop one of the two"))
	}
	return faults
}

// applyDefault gives a zero field the value of its default tag. It checks the
// tag even where a pre-filled value takes its place.
func (f *field) applyDefault() error {
	if f.has(tagDefault) {
		dst, text := f.value(), f.text(tagDefault)
		if f.preset != nil {
			dst = newValue(dst.Type())
		}
		err := f.codec.parse(dst, text)
		if err != nil {
			err = f.conceal(err)
		} else {
			_, err = f.checkBounds(dst)
		}
		if err != nil {
			return f.badDefault("default", text, err)
		}
		switch f.codec.(type) {
		case boolCodec, intCodec, uintCodec, floatCodec, counterCodec, durationCodec:
			f.zeroDefault = dst.IsZero()
		}
	}
	if f.preset != nil {
		_, err := f.checkBounds(f.value())
		if err == nil {
			err = f.checkChoices()
		}
		if err != nil {
			return f.badDefault("pre-filled value", f.preset.text, err)
		}
	}
	return nil
}

// defaultText returns the default as it was declared, or "" for a secret and for
// a zero that goes without saying. The zero of an enum or a custom type has a
// name, which help should show.
func (f *field) defaultText() string {
	switch {
	case f.has(optSecret):
		return ""
	case f.preset != nil:
		return f.preset.text
	case f.has(tagDefault) && !f.zeroDefault:
		return f.text(tagDefault)
	}
	return ""
}

func (f *field) badDefault(what, text string, cause error) error {
	if !f.has(optSecret) {
		what += " " + prose.Quote(text)
	}
	return fmt.Errorf("%s: %w", what, cause)
}

// checkChoices checks a value that did not come through the field's enum.
func (f *field) checkChoices() error {
	choices := f.choices()
	if choices == nil || f.isFlagValue() { // a flag.Value may be pre-filled with no more than its choices
		return nil
	}
	c, _ := f.single()
	return eachValue(f.codec, f.value(), func(v reflect.Value) error {
		if slices.Contains(choices, c.format(v)) {
			return nil
		}
		return f.conceal(refuse(nil, "want %s", prose.List("or", choices...)))
	})
}

// A preset is the value that a field had before Bind, which is its default.
type preset struct {
	text    string
	restore func()
}

func (f *field) newPreset() *preset {
	dst := f.value()
	if c, ok := f.codec.(pointerCodec); ok && c.writesThrough(dst) {
		dst = dst.Elem()
	}
	// Only a Set method changes a slice or a map where it lies.
	keep := copyOf
	if f.isFlagValue() {
		keep = clone
	}
	saved := keep(dst)
	return &preset{f.codec.format(f.value()), func() { dst.Set(keep(saved)) }}
}
