package flagbind_test

import (
	"errors"
	"testing"

	"github.com/flagbind/flagbind"
)

func TestErrorFields(t *testing.T) {
	var e *flagbind.Error
	if err := bind(t, &lsConfig{}).parse("-p x"); !errors.As(err, &e) {
		t.Fatal(err)
	}
	equal(t, []any{e.Kind, e.Name, e.Origin.String()}, []any{flagbind.ErrInvalidValue, "port", "flag --port"})
}
