package prose_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/flagbind/flagbind/internal/prose"
)

func TestNearest(t *testing.T) {
	names := []string{"v", "port", "verbose", "version", "db-host"}
	for word, want := range map[string]string{
		"prot": "port", "PORT": "port", "verbos": "verbose", "verb": "verbose",
		"db_host": "db-host", "V": "v", "x": "", "vx": "", "zebra": "", "": "",
		strings.Repeat("port", 1<<18): "",
	} {
		if got := prose.Nearest(word, names); got != want {
			t.Errorf("Nearest(%.20q) = %q, want %q", word, got, want)
		}
	}
}

func TestQuoteAndClip(t *testing.T) {
	if got, want := prose.Quote(strings.Repeat("世", 99)), `"`+strings.Repeat("世", 21)+`..."`; got != want {
		t.Errorf("Quote = %s, want %s", got, want)
	}
	if got, want := prose.Clip("a\x1b[2J\n\"é\"", 20), `a\x1b[2J\n"é"`; got != want {
		t.Errorf("Clip = %s, want %s", got, want)
	}
}

func TestWidth(t *testing.T) {
	for s, want := range map[string]int{
		"abc": 3, "端口": 4, "e\u0301": 1, "한글": 4, "ｱ": 1, "✅": 2,
		"👩\u200d👩\u200d👧": 2, "👍🏽": 2, "🇯🇵🇫🇷": 4,
	} {
		if got := prose.Width(s); got != want {
			t.Errorf("Width(%q) = %d, want %d", s, got, want)
		}
	}
}

func TestWrap(t *testing.T) {
	for _, tt := range []struct {
		text  string
		width int
		want  []string
	}{
		{"one two three", 7, []string{"one two", "three"}},
		{"a\n\n  b c d", 5, []string{"a", "", "  b c", "  d"}},
		{"abcdefg hi", 3, []string{"abcdefg", "hi"}},
		{"Достопримечательности", 9, []string{"Достопримечательности"}},
		{"서버가 사용할 포트", 9, []string{"서버가", "사용할", "포트"}},
		{"ภาษาไทย", 4, []string{"ภาษา", "ไทย"}},
		{"x name,created-at,milestone) y", 16, []string{"x", "name,created-at,", "milestone) y"}},
		{"x a,b,c", 5, []string{"x", "a,b,c"}},
		{"milestone,a,b", 4, []string{"milestone,", "a,b"}},
		{"http://a,http://b/1,2", 9, []string{"http://a,", "http://b/1,2"}},
		{"一二三四五", 5, []string{"一二", "三四", "五"}},
		{"一二三。四", 6, []string{"一二", "三。四"}},
		{"e\u0301 e\u0301 e\u0301", 3, []string{"e\u0301 e\u0301", "e\u0301"}},
		{"see (https://example.com/a_b) or C:\\a\\b.txt now", 8, []string{"see", "(https://example.com/a_b)", "or", `C:\a\b.txt`, "now"}},
		{"见/srv/数据/a。和/或", 4, []string{"见", "/srv/数据/a", "。和", "/或"}},
		{"\x1b[1;31mone\x1b[0m two three", 7, []string{"\x1b[1;31mone\x1b[0m two", "three"}},
		{"\x1b]8;;https://a.example\x1b\\a b\x1b]8;;\a c d", 5,
			[]string{"\x1b]8;;https://a.example\x1b\\a b\x1b]8;;\a c", "d"}},
		{"\x1b] \x1b[ \x1b", 9, []string{"\x1b] \x1b[ \x1b"}},
		{"一二", 1, []string{"一", "二"}},
	} {
		if got := prose.Wrap(tt.text, tt.width); !slices.Equal(got, tt.want) {
			t.Errorf("Wrap(%q, %d) = %q, want %q", tt.text, tt.width, got, tt.want)
		}
	}
}
