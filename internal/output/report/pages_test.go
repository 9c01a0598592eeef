package report

import (
	"bytes"
	"encoding/xml"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/gfverify/gfverify/internal/lang/checker"
)

// pagesOn returns both forms of the report on one claims file.
func pagesOn(t *testing.T, claims string) (markdown, page string) {
	t.Helper()
	files, err := checker.FromFS(fstest.MapFS{"a.claims": {Data: []byte(claims)}}).Load(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	workspace := checker.NewWorkspace()
	workspace.Explain = true
	results := workspace.CheckFiles(t.Context(), files, nil)
	written, err := Write(t.Context(), workspace, files, results, "")
	if err != nil {
		t.Fatal(err)
	}
	data, err := HTML(t.Context(), workspace, files, results)
	if err != nil {
		t.Fatal(err)
	}
	if again, _ := HTML(t.Context(), workspace, files, results); !bytes.Equal(data, again) {
		t.Error("two runs differ")
	}
	return string(written[0].Data), string(data)
}

// checkFitsGitHub counts as GitHub does, and returns the cost of the page.
func checkFitsGitHub(t *testing.T, markdown string) (total int) {
	t.Helper()
	for _, m := range regexp.MustCompile("(?s)```(math|mermaid)\n(.*?)\n```").FindAllStringSubmatch(markdown, -1) {
		price := len(strings.Split(m[2], "{"))
		if m[1] == "math" {
			total += price
		}
		if price > 1000 || strings.Count(m[2], "-->") > 500 || m[1] == "math" && strings.Contains(m[2], "phantom") {
			t.Errorf("GitHub refuses %.200s", m[2])
		}
	}
	if total > 2000 {
		t.Errorf("the page costs %d", total)
	}
	return total
}

// checkPage demands a well-formed body, only known elements, no reference to another file, and a target for each link.
func checkPage(t *testing.T, page string) {
	t.Helper()
	known := strings.Fields(`body header nav main h1 h2 h3 p ul li a strong div span br table thead tbody tr th td details summary figure img
		svg g path rect text math mrow mi mn mo mtext mspace mfrac msqrt msub msup msubsup munder mover munderover`)
	decoder := xml.NewDecoder(strings.NewReader(regexp.MustCompile(`<(br|img [^>]*)>`).ReplaceAllString(page[strings.Index(page, "<body>"):strings.Index(page, "</html>")], "<$1/>")))
	for {
		token, err := decoder.Token()
		if err == io.EOF {
			return
		} else if err != nil {
			t.Fatal(err)
		}
		element, _ := token.(xml.StartElement)
		if name := element.Name.Local; name != "" && !slices.Contains(known, name) {
			t.Errorf("the page holds <%s>", name)
		}
		for _, a := range element.Attr {
			switch name := a.Name.Local; {
			case name == "href" && strings.Count(page, ` id="`+strings.TrimPrefix(a.Value, "#")+`"`) != 1,
				name == "src" && !strings.HasPrefix(a.Value, "data:"), strings.HasPrefix(name, "on"):
				t.Errorf("the page holds %s=%.80q", name, a.Value)
			}
		}
	}
}

func TestTheStoredReportFitsGitHub(t *testing.T) {
	stored, err := os.ReadFile("../../../RESULTS.md")
	if err != nil {
		t.Fatal(err)
	}
	if t.Logf("it costs %d", checkFitsGitHub(t, string(stored))); bytes.Contains(stored, []byte("GitHub limits")) {
		t.Error("a formula is not typeset")
	}
}

func TestALongReportFitsGitHub(t *testing.T) {
	claims := "var x\nlet f(n) = n^10/12\nclaim c0 at \"Theorem\": f(0) = 0\nclaim c1 from c0: x = x\n"
	for i := 2; i < 400; i++ {
		claims += fmt.Sprintf("claim c%d from c%d, c%d: x^%d/(1 + x^10) = x^%[4]d/(x^10 + 1)\n", i, i-1, i-2, i+10)
	}
	markdown, page := pagesOn(t, claims)
	if total := checkFitsGitHub(t, markdown); total < 1990 {
		t.Errorf("only %d of the budget is used", total)
	}
	outcome, _, _ := strings.Cut(markdown, "| Verdict")
	if !strings.Contains(outcome, "```math") || !strings.Contains(markdown, "```text\nx^409/(1 + x^10) = ") {
		t.Error("the outcome is not typeset, or the last statement is not plain text")
	}
	if !strings.Contains(markdown, "With 797 arrows") || !strings.Contains(markdown, "builds on [c398](#step-c398), [c397](#step-c397)") {
		t.Error("nothing stands in for the diagram")
	}
	if got := strings.Count(page, `<div class="formula">`); got < 400 {
		t.Errorf("the web page has %d formulas", got)
	}
}

func TestAFormulaThatGitHubRefusesIsPlainText(t *testing.T) {
	markdown, page := pagesOn(t, "var x\nlet phantoms = 1\nclaim a: phantoms = 1\nclaim b: x^10"+strings.Repeat(" + x^10", 999)+" = 1000x^10\nclaim c: x = x")
	if checkFitsGitHub(t, markdown) != 1 || !strings.Contains(markdown, "```text\nphantoms = 1\n") || strings.Count(markdown, "GitHub limits") != 1 {
		t.Errorf("got %.2000s", markdown)
	}
	if !strings.Contains(page, "<mi>phantoms</mi>") {
		t.Error("the web page does not typeset the name")
	}
}

func TestTextStaysText(t *testing.T) {
	_, page := pagesOn(t, strings.ReplaceAll(`title "@"
section "@"
var x
group G = <U | U^3>
note "@"
show "@": 1
claim a "@" at "@" why "@": x = x
claim b "@" from a: count(matching(G, "@"), 1) = 1
erratum c "@": printed x = 1 corrected x = x
figure singularities "@": 1/(1 - x)
`, "@", `\" onload=\"f() </title></style></math><script>&lt; %s`))
	checkPage(t, page)
	if strings.Contains(page, "<script") || strings.Contains(page, "%!") || strings.Count(page, "&lt;script&gt;&amp;lt; %s") < 12 {
		t.Errorf("got %s", page)
	}
}

func TestEveryKindOfClaimIsTypesetWithItsCertificate(t *testing.T) {
	claims, err := os.ReadFile(filepath.Join("testdata", "kinds.claims"))
	if err != nil {
		t.Fatal(err)
	}
	markdown, page := pagesOn(t, string(claims))
	checkFitsGitHub(t, markdown)
	checkPage(t, page)
	if strings.Contains(page, `"math scrolls">`+"\n"+`<div class="verbatim">`) || strings.Count(page, `<svg class="diagram"`) != 2 {
		t.Error("a formula is not typeset, or a diagram is not drawn")
	}
	for _, form := range []string{markdown, page} {
		for _, step := range strings.Split(form, ` id="step-`)[1:] {
			if strings.HasPrefix(step, "certified-") && !strings.Contains(step, "<summary>Certificates") {
				t.Errorf("no certificate in %s", step)
			}
		}
	}
}
