package playground

import (
	"slices"
	"strings"
	"testing"
	"unicode/utf16"
)

func events(t *testing.T, request Request) (all []Event) {
	t.Helper()
	Run(t.Context(), request, func(e Event) { all = append(all, e) })
	return all
}

func TestEveryClaimIsAnnouncedAndThenJudged(t *testing.T) {
	all := events(t, Request{Action: "check", Files: []File{
		{"ones.txt", "1, 1, 1"},
		{"a.claims", "var x\nlet unused = 1/0\nclaim data: matches(1/(1 - x), \"terms/ones.txt\")\nclaim slip: x = 2x"},
	}})
	if len(all) != 5 || len(all[0].Claims) != 2 || all[4].Summary != "3 claims: 1 proved, 1 refuted, 1 error" {
		t.Fatalf("%+v", all)
	}
	verdicts := make([]string, 3)
	for _, e := range all[1:4] {
		verdicts[e.Result.Index] = e.Result.ID + " " + e.Result.Entry.Verdict
	}
	if want := []string{"data proved", "slip refuted", "unused error"}; !slices.Equal(verdicts, want) {
		t.Error(verdicts)
	}
}

func TestFaultsArePlacedAsABrowserCounts(t *testing.T) {
	const text = "# 𝒪 é\nclaim a: 1 = bogus + 1"
	fault := events(t, Request{Action: "check", Files: []File{{"pasted", text}}})[0].Fault
	if got := string(utf16.Decode(utf16.Encode([]rune(text))[fault.Range.From:fault.Range.To])); got != "bogus" || fault.Position != "pasted:2:14" {
		t.Errorf("%q at %s", got, fault.Position)
	}
}

func TestBadInputGivesOneFault(t *testing.T) {
	for _, action := range []string{"check", "report", "coq", "analyze", "guess", "oeis", "decode", "other"} {
		for _, request := range []Request{{}, {Text: "((", Files: []File{{"a", "(("}}}} {
			request.Action, request.Bytes = action, []byte("a zero byte in a long text: \x00")
			if all := events(t, request); len(all) != 1 || all[0].Fault == nil {
				t.Errorf("%s of %q: %+v", action, request.Text, all)
			}
		}
	}
}

func TestSections(t *testing.T) {
	for _, c := range []struct{ action, text, title, want string }{
		{"analyze", "A = 1 + x*A^2", "Recurrence", "For n ≥ 1, with a(0) = 1."},
		{"analyze", "A = 1 + x*A^2", "The coefficients over their estimate", "<svg"},
		{"analyze", "E.g.f.: exp(exp(x) - 1)", "Recurrence", "does not apply"},
		{"analyze", "1 + x", "Asymptotics", "a(n) = 0 for all large n"},
		{"guess", "3 1\n4 2\n5 4\n6 8\n7 16\n8 32\n9 64\n10 128\n11 256\n12 512\n13 1024\n14 2048", "Guessed recurrence", "with a(3) = 1. Not proved"},
		{"guess", "2, 3, 5, 7, 11, 13, 17, 19, 23", "Nothing fits", "Found no algebraic equation"},
	} {
		if !slices.ContainsFunc(events(t, Request{Action: c.action, Text: c.text}), func(e Event) bool {
			s := e.Section
			return s != nil && s.Title == c.title && strings.Contains(s.Note+s.Listing+s.SVG, c.want)
		}) {
			t.Errorf("%s of %q has no section %q with %q", c.action, c.text, c.title, c.want)
		}
	}
}

func TestPrintedKeepsTheMeaningOrStaysText(t *testing.T) {
	for text, want := range map[string]string{
		"n*a(n-1) - x^12*y' = 0": `n\,a(n-1) - x^{12}\,y' = 0`,
		"2*3^(-1/2)":             `2\cdot 3^{-1/2}`,
		"1/2*x + ...":            `1/2\cdot x + \ldots `,
		"2^n":                    "",
		"1.5e+10":                "",
		"a root of x":            "",
		`\x`:                     "",
	} {
		if got := printed(text); got.LaTeX != want || got.Text != text {
			t.Errorf("%s gives %q", text, got.LaTeX)
		}
	}
}
