package flagbind

import (
	"fmt"
	"reflect"

	"github.com/flagbind/flagbind/internal/codec"
	"github.com/flagbind/flagbind/internal/model"
	"github.com/flagbind/flagbind/internal/resolve"
	"github.com/flagbind/flagbind/internal/tag"
)

// prepareValue parses the values in a field's tags, and checks them and any that was
// pre-filled against each other. It stores the default in v, the field, if that is zero.
func (w *walker) prepareValue(f *model.Field, v reflect.Value) error {
	if err := f.Tag.CheckLayout(); err != nil {
		return err
	}
	if f.Has(tag.Path) && f.Preset != nil {
		w.expandPreset(f, v)
	}

	if f.Has(tag.Min | tag.Max) {
		bounds, err := f.Codec.Bounds(v.Type(), f.Tag.Lookup(tag.Min), f.Tag.Lookup(tag.Max))
		if err != nil {
			return err
		}
		f.Bounds = bounds
	}

	parse := func(dst reflect.Value, text string) error { return w.parseValue(f, dst, text) }
	if f.Has(tag.Bare) && mayTryBare(f) {
		if err := parse(codec.New(v.Type()), f.Tag.Text(tag.Bare)); err != nil {
			return wrongValue(f, "bare", f.Tag.Text(tag.Bare), err)
		}
	}

	if err := storeDefault(f, v, parse); err != nil {
		return err
	}
	if f.URLCodec() != nil && f.DefaultText() != "" {
		f.DefaultHasPassword = f.FormatWith(codec.Redacted, v) != f.Format(v)
	}
	if f.Preset == nil {
		return nil
	}
	_, err := f.Bounds.Check(v)
	if err == nil {
		_, err = f.Codec.CheckChoices(v)
		err = resolve.Redact(f, err)
	}
	return wrongPreset(f, err)
}

// storeDefault parses a field's default tag, if it has one, into v, unless that was pre-filled.
func storeDefault(f *model.Field, v reflect.Value, parse func(dst reflect.Value, text string) error) error {
	if !f.Has(tag.Default) {
		return nil
	}
	if f.Preset != nil { // The tag is checked even though it is not used.
		v = codec.New(v.Type())
	}
	text := f.Tag.Text(tag.Default)
	if err := parse(v, text); err != nil {
		if f.Preset != nil && f.Codec.InPlace {
			const format = "%w (the tag is tried on a zero value, and is not used on a filled field: " +
				"drop it, and fill in the default too)"
			err = fmt.Errorf(format, err)
		}
		return wrongValue(f, "default", text, err)
	}
	f.ZeroDefault = f.Codec.QuietZero && v.IsZero()
	return nil
}

// expandPreset puts the home directory into a pre-filled path. The field gets it once Bind has succeeded.
func (w *walker) expandPreset(f *model.Field, v reflect.Value) {
	home := w.opts.home()
	expanded := codec.ChangePaths(v, func(path string) string { return codec.ExpandHome(path, home) })
	f.Preset.Value = f.Codec.Keep(expanded)
	w.pending = append(w.pending, func() { v.Set(expanded) })
}

// mayTryBare reports whether Bind may parse the bare tag to check it. The Set of a
// flag.Value may have effects, so there it only tries a text that Set would never get.
func mayTryBare(f *model.Field) bool {
	if !f.Codec.InPlace {
		return true
	}
	return f.Codec.Choices != nil && !isChoice(f.Codec.Choices, f.Tag.Text(tag.Bare))
}

// parseValue parses the value that a tag gives into dst, and checks it.
func (w *walker) parseValue(f *model.Field, dst reflect.Value, text string) error {
	err := resolve.Redact(f, publicError(resolve.Parse(f.Codec, dst, text, w.reporter)))
	if err == nil {
		_, err = f.Bounds.Check(dst)
	}
	if err == nil && f.Element() != nil {
		err = resolve.Redact(f, publicErrors(resolve.CheckElements(f, text)))
	}
	return err
}

// wrongPreset returns the fault of a pre-filled value, if there is a cause.
func wrongPreset(f *model.Field, cause error) error {
	if cause == nil {
		return nil
	}
	return wrongValue(f, "pre-filled value", f.Preset.Text, cause)
}

// wrongValue returns the fault of a value of f. It quotes the value after what that is, unless it
// may hold a secret.
func wrongValue(f *model.Field, what, text string, cause error) error {
	if quoted := f.Quote(text); quoted != "" && !f.HoldsSecret() {
		what += " " + quoted
	}
	return fmt.Errorf("%s: %w", what, cause)
}
