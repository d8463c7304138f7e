package flagbind_test

import (
	"testing"
)

func TestDescriptionIsACopy(t *testing.T) {
	f := bind(t, &serveConfig{})
	before := f.Usage()
	level := f.Describe().Flags[3]
	level.Choices[0], level.Name = "changed", "changed"
	equal(t, f.Usage(), before)
	f.mustParse(t, "--level debug dir")
}
