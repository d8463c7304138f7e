package flagbind_test

import (
	"errors"
	"testing"

	"github.com/flagbind/flagbind"
	. "github.com/flagbind/flagbind/internal/progtest/bindtest"
)

func TestErrorFields(t *testing.T) {
	var e *flagbind.Error
	if err := Bind(t, &LsConfig{}).ParseLine("-p x"); !errors.As(err, &e) {
		t.Fatal(err)
	}
	Equal(t, []any{e.Kind, e.Name, e.Origin.String()}, []any{flagbind.ErrInvalidValue, "port", "flag --port"})
}
