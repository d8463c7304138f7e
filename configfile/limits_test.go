package configfile_test

import (
	"fmt"
	"runtime"
	"strings"
	"testing"
)

func TestLimits(t *testing.T) {
	bomb, wide := "a0: &a0 [x, x]\n", "a: &a "+strings.Repeat("x", 1<<20)+"\ntags: ["+strings.Repeat("*a, ", 20)+"]"
	deep := "a0: &a0 x\n"
	for i := 1; i < 110; i++ {
		bomb += fmt.Sprintf("a%d: &a%[1]d [*a%d, *a%[2]d]\n", i, i-1)
		deep += fmt.Sprintf("a%d: &a%[1]d [*a%d]\n", i, i-1)
	}
	nested, many := strings.Repeat("[", 101)+"0"+strings.Repeat("]", 101), strings.Repeat("0,", 2<<20)
	for _, tt := range []struct{ name, content, want string }{
		{"a.yaml", bomb, "a million"},
		{"a.yaml", wide, "16 MiB"},
		{"a.yaml", deep, "100 levels"},
		{"a.yaml", "tags: " + nested, "100 levels"},
		{"a.yaml", strings.Repeat("- ", 1<<16), "100 levels"},
		{"a.json", `{"tags": ` + nested + "}", "100 levels"},
		{"a.json", strings.Repeat("[", 1<<20), "100 levels"},
		{"a.toml", "tags = " + nested, "100 levels"},
		{"a.toml", "tags = " + strings.Repeat("[", 999_000), "100 levels"},
		{"a.toml", "tags = " + strings.Repeat("[\n[[", 330_000), "100 levels"},
		{"a.toml", "labels = " + strings.Repeat("{a=", 999_000), "100 levels"},
		{"a.toml", strings.Repeat("a.", 1<<20) + "a = 1", "100 levels"},
		{"a.yaml", "name: it's\ntags: [" + many + "]", "a million"},
		{"a.yaml", "tags:\n" + strings.Repeat("- 0\n", 1<<20), "a million"},
		{"a.yaml", "name: music of\n  '90s\ntags: [" + many + "]", "a million"},
		{"a.yaml", "name: a\n \"b\n | c\n# 'd\ntags:\n" + strings.Repeat("- 0\n", 1<<20), "a million"},
		{"a.yaml", "[" + strings.Repeat("'' ", 2<<20), "a million"},
		{"a.toml", "tags = [" + many + "]", "a million"},
		{"a.json", `{"tags": [` + many + "0]}", "a million"},
		{"a.env", "APP_TAGS=" + strings.Repeat(",", 15<<20), "a million"},
		{"a.toml", "labels = '" + many + "'", "a million"},
		{"a.ini", strings.Repeat("tags=1\n", 1<<20), "a million"},
		{"a.ini", "[" + strings.Repeat("a.", 1<<20) + "a]", "100 levels"},
		{"a.env", strings.Repeat("A=1\n", 1<<20), "a million"},
		{"a.env", strings.Repeat("#", 16<<20+1), "16 MiB"},
	} {
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		_, err := load(t, tt.name, tt.content)
		runtime.ReadMemStats(&after)
		if spent := (after.TotalAlloc - before.TotalAlloc) >> 20; err == nil || !strings.Contains(err.Error(), tt.want) || spent > 64 {
			t.Errorf("%s %.30q: %.200v after %d MiB; want %s", tt.name, tt.content, err, spent, tt.want)
		}
	}
}

func TestPunctuationInTextIsNotCounted(t *testing.T) {
	commas := strings.Repeat("0,", 1<<20)
	for _, tt := range [][2]string{
		{"a.yaml", "name: " + commas}, {"a.yaml", "tags: ['" + commas + "']"}, {"a.yaml", "name: |\n [" + commas},
		{"a.toml", "name = '''" + commas + "'''"}, {"a.toml", "name = 'a' # " + commas}, {"a.json", `{"name": "\"` + commas + `"}`},
	} {
		if got, err := load(t, tt[0], tt[1]); got == "" || err != nil {
			t.Errorf("%s %.20q: %v", tt[0], tt[1], err)
		}
	}
}

func TestManyProblemsGiveAShortError(t *testing.T) {
	var content strings.Builder
	for i := 0; i < 10000; i++ {
		fmt.Fprintf(&content, "key%d = 1\n", i)
	}
	if _, err := load(t, "a.toml", content.String()); err == nil || strings.Count(err.Error(), "\n") != 20 {
		t.Errorf("got %.2000v", err)
	}
}
