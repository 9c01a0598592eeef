package report

import (
	"slices"
	"strings"
	"testing"
)

func TestEscapeLeavesNoMarkup(t *testing.T) {
	for text, want := range map[string]string{
		"a|b <i>$x$ `c`":   "a\\|b &lt;i&gt;\\$x\\$ \\`c\\`",
		"- item\n# title":  "\\- item \\# title",
		"12. &amp; [a](b)": "12\\. &amp;amp; \\[a\\](b)",
	} {
		if got := escape(text); got != want {
			t.Errorf("%q became %q, want %q", text, got, want)
		}
	}
}

func TestAFenceOutlastsItsContents(t *testing.T) {
	var p markdownWriter
	if p.verbatim([]string{"````"}); p.String() != "`````text\n````\n`````\n\n" {
		t.Errorf("got %q", p.String())
	}
}

func TestLinesBreakOnlyOutsideGroups(t *testing.T) {
	if got := breakLines(`a = b\text{ and }c`); !slices.Equal(got, []string{"a = b", `\text{ and }c`}) {
		t.Errorf("got %q", got)
	}
	lines := breakLines(strings.Repeat(`\frac{a + b}{\left(c - d\right)} + `, 40) + "1")
	for _, line := range lines {
		if len(lines) < 3 || strings.Count(line, "{") != strings.Count(line, "}") || strings.Count(line, `\left`) != strings.Count(line, `\right`) {
			t.Errorf("one of %d lines is %q", len(lines), line)
		}
	}
}
