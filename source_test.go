package flagbind_test

import (
	"fmt"
	"testing"

	"github.com/flagbind/flagbind"
	. "github.com/flagbind/flagbind/internal/progtest/bindtest"
)

func TestSourceGivesAListToAValueThatGathers(t *testing.T) {
	var config struct {
		X Gather `default:"d"`
	}
	Bind(t, &config, flagbind.From(Fixed(&flagbind.Entry{List: []string{"a", "b"}}))).MustParse(t, "")
	Equal(t, config.X, Gather{"a", "b"})

	config.X = nil
	WantError(t, Bind(t, &config, flagbind.From(Fixed(&flagbind.Entry{List: []string{"a", "b!"}}))).ParseLine(""), ErrGather)
	Equal(t, config.X, Gather{"d"})
}

func TestSourceOrder(t *testing.T) {
	a, b, none := Fixed(&flagbind.Entry{Text: "a"}), Fixed(&flagbind.Entry{Text: "b"}), Fixed(nil)
	for i, opts := range [][]flagbind.Option{
		{flagbind.From(a), flagbind.From(b)},
		{flagbind.Fallback(b), flagbind.From(a)},
		{flagbind.From(none), flagbind.Fallback(none), flagbind.Fallback(a), flagbind.Fallback(b)},
	} {
		var config database
		f := Bind(t, &config, opts...)
		f.MustParse(t, "")
		Equal(t, fmt.Sprint(i, f.Settings()), fmt.Sprint(i, " [{host a vault app}]"))
	}
}
