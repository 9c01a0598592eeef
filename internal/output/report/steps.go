package report

import (
	"cmp"
	"strings"

	"github.com/gfverify/gfverify/internal/lang/checker"
	"github.com/gfverify/gfverify/internal/lang/syntax"
	"github.com/gfverify/gfverify/internal/output/console"
)

func (w *writer) steps() {
	for _, section := range w.sections() {
		w.heading(2, cmp.Or(section[0].Claim.Section, "Claims"))
		for _, r := range section {
			w.step(r)
		}
	}
}

func (w *writer) step(r *checker.Result) {
	claim := r.Claim
	w.block(`<a id="%s"></a>`, w.anchors[r])
	w.heading(3, strings.TrimSuffix(claim.ID+": "+claim.Description, ": "))
	summary := "**" + string(r.Verdict) + "**"
	if claim.Place != "" {
		summary += " · " + escape(claim.Place)
	}
	w.block("%s", summary)
	if claim.Why != "" {
		w.block("%s", escape(claim.Why))
	}
	w.definitions(r, func(*syntax.Decl) bool { return true })
	if r.Err != nil {
		w.verbatim(r.Statement(), r.Detail)
	}
	for i, part := range r.Parts {
		if claim.Correction != nil {
			w.block("%s, **%s**:", []string{"As printed", "As corrected"}[i], part.Verdict)
		} else {
			w.block("Statement:")
		}
		w.math(syntax.LaTeX(part.Statement))
		w.verbatim(strings.Split(part.Reason(), "\n")...)
	}
	var derived []string
	for _, working := range r.Working {
		derived = append(derived, working.Subject+" = "+working.Value)
		for _, note := range working.Notes {
			derived = append(derived, "  "+note)
		}
	}
	for _, certificate := range r.Certificates() {
		derived = append(derived, console.Certificate(certificate))
	}
	if len(derived) > 0 {
		w.block("<details><summary>Derived on the way</summary>")
		w.verbatim(derived...)
		w.block("</details>")
	}
}

// definitions shows those that r is the first to need: formulas typeset, and
// what holds a pattern or a table as it was written.
func (w *writer) definitions(r *checker.Result, wanted func(*syntax.Decl) bool) {
	var typeset, written []string
	for _, d := range r.Rests {
		if w.defined[d] || !wanted(d) || d.Kind == syntax.Variable || d.Kind == syntax.Letter {
			continue
		}
		w.defined[d] = true
		if formulas := TypesetDefinition(d); formulas != nil {
			typeset = append(typeset, formulas...)
			continue
		}
		for _, statement := range d.Statements() {
			if text := syntax.OneLine(statement); len(written) == 0 || written[len(written)-1] != text {
				written = append(written, text)
			}
		}
	}
	if len(written) > 0 {
		w.verbatim(written...)
	}
	if len(typeset) > 0 {
		w.math(typeset...)
	}
}
