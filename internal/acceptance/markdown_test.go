package acceptance

import (
	"flag"
	"html"
	"regexp"
	"strings"
	"testing"

	"github.com/yuin/goldmark"
	"github.com/yuin/goldmark/extension"

	"github.com/flagbind/flagbind"
	"github.com/flagbind/flagbind/docgen"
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

func TestURLInMarkdownIsALink(t *testing.T) {
	var config struct {
		Docs string `usage:"see https://example.com/a_b#c~d*e, or https://example.com/?a&amp;b."`
	}
	page := render(t, docgen.Markdown(flagbind.MustBind(flag.NewFlagSet("tool", flag.ContinueOnError), &config).Describe()))
	if want := `<a href="https://example.com/a_b#c~d*e">https://example.com/a_b#c~d*e</a>, or <code>https://example.com/?a&amp;amp;b</code>.`; !strings.Contains(page, want) {
		t.Errorf("no %s in:\n%s", want, page)
	}
}
