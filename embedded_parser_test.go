package flagbind_test

import (
	"fmt"
	"math/big"
	"regexp"
	"testing"

	"github.com/flagbind/flagbind"
)

func TestAParserPromotedThroughAPointer(t *testing.T) {
	type pattern struct{ *regexp.Regexp }
	var c struct {
		Match pattern `default:"a+"`
		Skip  []struct{ pattern }
		Size  *struct{ *big.Int }
		Words struct{ *gather }
	}
	b := bind(t, &c)
	equal(t, c.Match.String(), "a+")

	b.mustParse(t, "--match b+ --skip c,d --size 12 --words x --words y")
	equal(t, fmt.Sprintln(c.Match, c.Skip, c.Size, *c.Words.gather), "b+ [c d] 12 [x y]\n")
	wantError(t, b.parse("--match ("), flagbind.ErrInvalidValue, "missing closing )")
}
