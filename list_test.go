package flagbind_test

import (
	"fmt"
	"reflect"
	"strings"
	"testing"
)

// checkRoundTrip checks that the String of a field that holds want parses back to want.
func checkRoundTrip(t *testing.T, want any, tag string) {
	t.Helper()
	config, x := holder(reflect.TypeOf(want), tag)
	x.Set(reflect.ValueOf(want))
	text := bind(t, config).fs.Lookup("x").Value.String()
	config, x = holder(reflect.TypeOf(want), tag)
	if err := bind(t, config).fs.Set("x", text); err != nil {
		t.Fatalf("%#v prints as %q: %v", want, text, err)
	}
	equal(t, x.Interface(), want)
}

func FuzzListsAndMaps(f *testing.F) {
	for _, text := range []string{"", ",", `"a,b",c`, `a"b, "c""" ,`, "k=v, k2 = v2", `" k = v "`, "1;2", "a: ::b", "a|\"| |"} {
		for sep := 0; sep < 5; sep++ {
			f.Add(text, uint8(sep))
		}
	}
	f.Fuzz(func(t *testing.T, text string, pick uint8) {
		tag := fmt.Sprintf("sep:%q", []string{",", ";", " ", "::", ", "}[pick%5])
		checkRoundTrip(t, strings.Split(text, "|"), tag)
		checkRoundTrip(t, map[string]string{strings.ReplaceAll(text, "=", ""): text}, tag)
		for _, before := range []any{[]string{"x"}, []int{7}, map[string]string{"x": "y"}, map[int]bool{7: true}} {
			config, x := holder(reflect.TypeOf(before), tag)
			x.Set(reflect.ValueOf(before))
			shown := fmt.Sprint(before)
			if err := bind(t, config).fs.Set("x", text); err != nil {
				equal(t, fmt.Sprint(x), shown)
			} else {
				checkRoundTrip(t, x.Interface(), tag)
			}
			equal(t, fmt.Sprint(before), shown)
		}
	})
}
