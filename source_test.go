package flagbind_test

import (
	"fmt"
	"testing"

	"github.com/flagbind/flagbind"
)

func TestSourceGivesAListToAValueThatGathers(t *testing.T) {
	var config struct {
		X gather `default:"d"`
	}
	bind(t, &config, flagbind.From(fixed{&flagbind.Entry{List: []string{"a", "b"}}})).mustParse(t, "")
	equal(t, config.X, gather{"a", "b"})

	config.X = nil
	wantError(t, bind(t, &config, flagbind.From(fixed{&flagbind.Entry{List: []string{"a", "b!"}}})).parse(""), errGather)
	equal(t, config.X, gather{"d"})
}

func TestSourceOrder(t *testing.T) {
	a, b, none := fixed{&flagbind.Entry{Text: "a"}}, fixed{&flagbind.Entry{Text: "b"}}, fixed{}
	for i, opts := range [][]flagbind.Option{
		{flagbind.From(a), flagbind.From(b)},
		{flagbind.Fallback(b), flagbind.From(a)},
		{flagbind.From(none), flagbind.Fallback(none), flagbind.Fallback(a), flagbind.Fallback(b)},
	} {
		var config database
		f := bind(t, &config, opts...)
		f.mustParse(t, "")
		equal(t, fmt.Sprint(i, f.Settings()), fmt.Sprint(i, " [{host a vault app}]"))
	}
}
