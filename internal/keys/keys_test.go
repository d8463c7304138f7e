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
	for path, want := range map[string]string{
		"DB_HOST": "[1]", "db host": "[2]", "max idle": "[3]", "maxIdle": "[3 4]", "host": "[]",
	} {
		found, _ := find(path)
		var got []int
		for _, n := range found {
			got = append(got, n.Target)
		}
		if fmt.Sprint(got) != want {
			t.Errorf("%s: got %v, want %s", path, got, want)
		}
	}
}

// find looks up nested keys, written with spaces between them.
func find(path string) (found []*keys.Name[int], isSection bool) {
	steps := strings.Fields(path)
	last := len(steps) - 1
	return table().Find(steps[:last], steps[last])
}

func TestSections(t *testing.T) {
	for path, want := range map[string]bool{"MAX": true, "max -": false, "ma": false} {
		if _, got := find(path); got != want {
			t.Errorf("%s: got %v", path, got)
		}
	}
}

func TestNearest(t *testing.T) {
	if got := table().Nearest([]string{"max"}, "idel"); got != "idle" {
		t.Errorf("under max: %s", got)
	}
	if got := table().Nearest(nil, "idel"); got != "" {
		t.Errorf("at the top: %s", got)
	}
}
