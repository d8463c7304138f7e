package offer_test

import (
	"flag"
	"fmt"
	"testing"

	"github.com/flagbind/flagbind"
	"github.com/flagbind/flagbind/internal/addon/offer"
)

func TestAddValues(t *testing.T) {
	choices := []string{"red", "green", "gr\ney"}
	for _, tt := range []struct {
		flag        flagbind.FlagInfo
		typed, want string
	}{
		{flagbind.FlagInfo{Choices: choices}, "g", "{words  [{green }]}"},
		{flagbind.FlagInfo{Choices: choices, Shape: flagbind.ShapeList, Separator: ";"}, "red;", "{words red; [{green }]}"},
		{flagbind.FlagInfo{Choices: choices, Secret: true}, "", "{words  []}"},
		{flagbind.FlagInfo{Complete: "dir", Value: flag.Value(new(text))}, "", "{dirs  []}"},
	} {
		o := offer.Offer{Mode: offer.Words}
		if o.AddValues(&tt.flag, tt.typed); fmt.Sprint(o) != tt.want {
			t.Errorf("%q: got %v, want %s", tt.typed, o, tt.want)
		}
	}
}

type text string

func (t *text) String() string   { return string(*t) }
func (t *text) Set(string) error { return nil }
