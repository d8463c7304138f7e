package pflagbind_test

import (
	"reflect"
	"testing"
	"time"
)

// A shout is text with a parser, for which an empty one is no zero.
type shout string

func (s *shout) UnmarshalText(text []byte) error {
	*s = shout(text) + "!"
	return nil
}

func TestTheDefValueOfEachSortOfFlag(t *testing.T) {
	type config struct {
		Text    string
		Choice  string `enum:"a,b"`
		Parsed  shout
		Number  int
		Odd     int `enum:"1,3"`
		On      bool
		Day     time.Time
		List    []int
		Map     map[string]int
		Unsplit []string `sep:"none"`
		Port    int      `default:"80"`
	}
	_, fs, _ := bind(t, &config{})
	want := map[string]string{
		"text": "", "choice": "<nil>", "parsed": "<nil>", "number": "0", "odd": "<nil>", "on": "false",
		"day": "<nil>", "list": "", "map": "", "unsplit": "<nil>", "port": "80",
	}
	got := map[string]string{}
	for name := range want {
		got[name] = fs.Lookup(name).DefValue
	}
	if !reflect.DeepEqual(got, want) {
		t.Errorf("got  %q\nwant %q", got, want)
	}
}
