package flagbind

import (
	"fmt"
	"reflect"

	"github.com/flagbind/flagbind/internal/codec"
	"github.com/flagbind/flagbind/internal/model"
	"github.com/flagbind/flagbind/internal/problem"
	"github.com/flagbind/flagbind/internal/prose"
	"github.com/flagbind/flagbind/internal/resolve"
	"github.com/flagbind/flagbind/internal/tag"
)

// prepareValue parses the values in a field's tags, and checks them and any that was
// pre-filled against each other. It stores the default in v, the field, if that is zero.
func prepareValue(f *model.Field, v reflect.Value, reporter *problem.Reporter) error {
	if f.Has(tag.Min | tag.Max) {
		bounds, err := f.Codec.Bounds(v.Type(), f.Tag.Lookup(tag.Min), f.Tag.Lookup(tag.Max))
		if err != nil {
			return err
		}
		f.Bounds = bounds
	}

	if f.Has(tag.Bare) && mayTryBare(f) {
		if err := parseTag(f, tag.Bare, codec.New(v.Type()), reporter); err != nil {
			return err
		}
	}

	if f.Has(tag.Default) {
		dst := v
		if f.Preset != nil { // The tag is checked even though it is not used.
			dst = codec.New(v.Type())
		}
		if err := parseTag(f, tag.Default, dst, reporter); err != nil {
			return err
		}
		f.ZeroDefault = f.Codec.QuietZero && dst.IsZero()
	}

	if f.Preset != nil {
		return checkPreset(f, v)
	}
	return nil
}

// mayTryBare reports whether Bind may parse the bare tag to check it. The Set of a
// flag.Value may have effects, so there it only tries a text that Set would never get.
func mayTryBare(f *model.Field) bool {
	if !f.Codec.InPlace {
		return true
	}
	return f.Codec.Choices != nil && !isChoice(f.Codec.Choices, f.Tag.Text(tag.Bare))
}

// parseTag parses the value that a tag gives into dst, and checks it.
func parseTag(f *model.Field, key tag.Mark, dst reflect.Value, reporter *problem.Reporter) error {
	text := f.Tag.Text(key)
	err := resolve.Redact(f, publicError(resolve.Parse(f.Codec, dst, text, reporter)))
	if err == nil {
		_, err = f.Bounds.Check(dst)
	}
	if err == nil && f.Element() != nil {
		err = resolve.Redact(f, publicErrors(resolve.CheckElements(f, text)))
	}
	if err != nil {
		return fmt.Errorf("%s: %w", withValue(key.String(), f, text), err)
	}
	return nil
}

func checkPreset(f *model.Field, v reflect.Value) error {
	_, err := f.Bounds.Check(v)
	if err == nil {
		_, err = f.Codec.CheckChoices(v)
		err = resolve.Redact(f, err)
	}
	if err != nil {
		return fmt.Errorf("%s: %w", withValue("pre-filled value", f, f.Preset.Text), err)
	}
	return nil
}

// withValue puts a value of f in quotes after what it is, unless it may hold a secret.
func withValue(what string, f *model.Field, text string) string {
	if f.HoldsSecret() {
		return what
	}
	return what + " " + prose.Quote(text)
}
