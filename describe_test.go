package flagbind_test

import (
	"testing"

	. "github.com/flagbind/flagbind/internal/progtest/bindtest"
)

func TestDescriptionIsACopy(t *testing.T) {
	f := Bind(t, &serveConfig{})
	before := f.Usage()
	level := f.Describe().Flags[3]
	level.Choices[0], level.Name = "changed", "changed"
	Equal(t, f.Usage(), before)
	f.MustParse(t, "--level debug dir")
}
