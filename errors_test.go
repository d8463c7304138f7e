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

func TestAnErrorThatTheProgramMakes(t *testing.T) {
	cause := errors.New("want an even number")
	from := flagbind.Origin{Kind: flagbind.OriginEnv, Name: "APP_PORT"}
	for want, e := range map[string]*flagbind.Error{
		"invalid value: want an even number":       {Kind: flagbind.ErrInvalidValue, Err: cause},
		"port: required":                           {Kind: flagbind.ErrRequired, Name: "port"},
		"port (env APP_PORT): want an even number": {Name: "port", Origin: from, Err: cause},
	} {
		Equal(t, e.Error(), want)
	}
}
