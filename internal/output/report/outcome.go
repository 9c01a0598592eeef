package report

import (
	"strconv"
	"strings"

	"github.com/gfverify/gfverify/internal/lang/checker"
	"github.com/gfverify/gfverify/internal/lang/syntax"
)

func meaning(v checker.Verdict) string {
	return map[checker.Verdict]string{
		checker.Proved:    "True exactly as stated, by exact arithmetic or certified enclosures.",
		checker.Checked:   "An infinite statement that holds up to a bound.",
		checker.Erratum:   "False as printed; the correction is proved or checked.",
		checker.Undecided: "A limit was reached, or no method applies.",
		checker.Refuted:   "False, with a witness.",
		checker.Error:     "Without meaning.",
	}[v]
}

func (b *builder) outcome() {
	b.heading(2, "Outcome")
	// The main result is what stands first, with its neighbours from the same place.
	for _, r := range b.results {
		if r.Claim.Place == "" || r.Claim.Place != b.results[0].Claim.Place {
			break
		}
		if r.Claim.Description == "" {
			b.say("%s, %s (%s).", text(r.Claim.Place), verdictOf(r.Verdict), b.link(r))
		} else {
			b.say("%s, %s: %s (%s).", text(r.Claim.Place), verdictOf(r.Verdict), text(strings.TrimSuffix(r.Claim.Description, ".")), b.link(r))
		}
		b.definitions(r, func(d *syntax.Decl) bool { return d.Kind == syntax.Function })
	}
	clear(b.defined)
	var rows [][]phrase
	for _, v := range checker.Verdicts() {
		if n := len(b.having(v)); n > 0 || v == checker.Refuted || v == checker.Undecided {
			rows = append(rows, []phrase{verdictOf(v), text(strconv.Itoa(n)), text(meaning(v))})
		}
	}
	b.table(rows, "Verdict", "Claims", "Meaning")

	rows = nil
	for _, r := range b.having(checker.Error, checker.Refuted, checker.Undecided) {
		rows = append(rows, []phrase{b.link(r), verdictOf(r.Verdict), lines(r.Detail)})
	}
	if len(rows) > 0 {
		b.heading(3, "What does not hold")
		b.table(rows, "Step", "Verdict", "Why")
	}
	rows = nil
	for _, r := range b.having(checker.Erratum) {
		rows = append(rows, []phrase{b.link(r), text(r.Claim.Place), text(r.Claim.Description), lines(r.Parts[0].Witness()), verdictOf(r.Parts[1].Verdict)})
	}
	if len(rows) > 0 {
		b.heading(3, "Errata")
		b.table(rows, "Step", "Place", "Fault", "Witness", "Correction")
	}
}

func (b *builder) limits() {
	var rows [][]phrase
	for _, r := range b.having(checker.Checked, checker.Erratum) {
		var bounds []string
		for _, f := range r.Parts[len(r.Parts)-1].Findings {
			if f.Bounded {
				bounds = append(bounds, f.Reason)
			}
		}
		if len(bounds) > 0 {
			rows = append(rows, []phrase{b.link(r), text(r.Claim.Description), lines(strings.Join(bounds, "\n"))})
		}
	}
	var notes []phrase
	for _, file := range b.files {
		notes = append(notes, texts(file.Notes...)...)
	}
	if len(rows)+len(notes) > 0 {
		b.heading(2, "What is only bounded or trusted")
	}
	if b.table(rows, "Step", "Statement", "How far it is checked"); len(notes) > 0 {
		b.add(func(w writer) { w.bullets(notes) })
	}
}
