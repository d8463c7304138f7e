package acceptance

import (
	"html"
	"regexp"
	"strings"
	"testing"

	"github.com/yuin/goldmark"
	"github.com/yuin/goldmark/extension"
)

func render(t *testing.T, page string) string {
	var rendered strings.Builder
	if err := goldmark.New(goldmark.WithExtensions(extension.GFM)).Convert([]byte(page), &rendered); err != nil {
		t.Fatal(err)
	}
	return rendered.String()
}

func TestMarkdownStaysText(t *testing.T) {
	text := html.UnescapeString(regexp.MustCompile("<[^>]*>").ReplaceAllString(render(t, read(t, "docgen/testdata/tool.md.golden")), ""))
	text = strings.Join(strings.Fields(text), " ")
	for _, want := range []string{
		`.so /etc/x 'br a|b \fB <b>&amp; *x* [a](b)`, `--odd a|b"<i>`, ".SH not a heading", "# nor this", "- nor a list",
		"``` .x \\n <y>", "1. tidy up", "中文", "(one of debug, info; default info) [$APP_LEVEL]", "tool mod tidy [flags] [dir]",
	} {
		if !strings.Contains(text, want) {
			t.Errorf("no %q in:\n%s", want, text)
		}
	}
	if strings.Contains(text, "invisible") || strings.Contains(text, "hunter2") {
		t.Errorf("something hidden or secret is in:\n%s", text)
	}
}
