package keys_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/flagbind/flagbind/internal/keys"
)

func table() *keys.Table[int] {
	t := keys.NewTable[int](0)
	t.Add(keys.Name[int]{Target: 1, Name: "db-host", Listed: true})
	t.Add(keys.Name[int]{Target: 2, Commands: []string{"db"}, Name: "host"})
	t.Add(keys.Name[int]{Target: 3, Name: "max-idle", Listed: true})
	t.Add(keys.Name[int]{Target: 4, Name: "maxi-dle"})
	return t
}

func TestFind(t *testing.T) {
	for path, want := range map[string]string{"DB_HOST": "[1]", "db host": "[2]", "max idle": "[3]", "maxIdle": "[3 4]", "host": "[]"} {
		var got []int
		for _, n := range table().Find(strings.Fields(path)) {
			got = append(got, n.Target)
		}
		if fmt.Sprint(got) != want {
			t.Errorf("%s: got %v, want %s", path, got, want)
		}
	}
}

func TestSectionsAndSuggestions(t *testing.T) {
	tt := table()
	if !tt.IsSection([]string{"MAX"}) || tt.IsSection([]string{"max", "-"}) || tt.IsSection([]string{"ma"}) {
		t.Error("wrong sections")
	}
	if got := tt.Suggest([]string{"max"}, "idel") + tt.Suggest(nil, "idel") + keys.Quote("token:abc"); got != ` (did you mean "idle"?)"token:..."` {
		t.Error(got)
	}
}
