package report

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/gfverify/gfverify/internal/lang/checker"
	"github.com/gfverify/gfverify/internal/lang/syntax"
	"github.com/gfverify/gfverify/internal/output/console"
	"github.com/gfverify/gfverify/internal/output/diagram"
)

func (b *builder) sections() {
	for i, r := range b.results {
		if i == 0 || r.Claim.Section != b.results[i-1].Claim.Section {
			b.heading(2, cmp.Or(r.Claim.Section, "Claims"))
		}
		b.step(r)
	}
}

func (b *builder) step(r *checker.Result) {
	claim := r.Claim
	b.add(func(w writer) {
		w.heading(heading{3, strings.TrimSuffix(claim.ID+": "+claim.Description, ": "), b.steps[r]})
	})
	summary := verdictOf(r.Verdict)
	if claim.Place != "" {
		summary = sentence("%s · %s", summary, text(claim.Place))
	}
	format := "%s · builds on %s"
	for _, premise := range b.premises(r) {
		summary, format = sentence(format, summary, b.link(premise)), "%s, %s"
	}
	b.say("%s", summary)
	if claim.Why != "" {
		b.say("%s", text(claim.Why))
	}
	b.definitions(r, func(*syntax.Decl) bool { return true })
	if r.Err != nil {
		b.verbatim(r.Statement(), r.Detail)
	}
	var derived, certificates []string
	for i, part := range r.Parts {
		if claim.Correction != nil {
			b.say([]string{"As printed, %s:", "As corrected, %s:"}[i], verdictOf(part.Verdict))
		} else {
			b.say("Statement:")
		}
		b.math(formula{[]string{syntax.LaTeX(part.Statement)}, []string{syntax.Format(part.Statement)}})
		b.verbatim(strings.Split(part.Reason(), "\n")...)
		for _, f := range part.Findings {
			proof := console.Certificates(f)
			if len(proof) > 0 && f.Statement != nil && (f.Statement != part.Statement || len(r.Parts) > 1) {
				certificates = append(certificates, syntax.OneLine(f.Statement)+":")
				proof = indented(proof)
			}
			certificates = append(certificates, proof...)
		}
	}
	for _, working := range r.Working {
		derived = append(append(derived, working.Subject+" = "+working.Value), indented(working.Notes)...)
	}
	b.folded("Derived on the way", derived)
	b.folded("Certificates", certificates)
}

func indented(lines []string) (moved []string) {
	for _, line := range lines {
		moved = append(moved, "  "+line)
	}
	return moved
}

// definitions shows those that r is the first to need: formulas typeset, and
// what holds a pattern or a table as it was written.
func (b *builder) definitions(r *checker.Result, wanted func(*syntax.Decl) bool) {
	var typeset []formula
	var written []string
	for _, d := range r.Rests {
		if b.defined[d.Span] || !wanted(d) || d.Kind == syntax.Variable || d.Kind == syntax.Letter {
			continue
		}
		b.defined[d.Span] = true // the unknowns of one system share it
		var plain []string
		for _, statement := range d.Statements() {
			plain = append(plain, syntax.OneLine(statement))
		}
		if latex := TypesetDefinition(d); latex != nil {
			typeset = append(typeset, formula{latex, plain})
		} else {
			written = append(written, plain...)
		}
	}
	b.verbatim(written...)
	b.math(typeset...)
}

// premises returns the steps that r builds on. Of two with one id, that in its own file is meant.
func (b *builder) premises(r *checker.Result) (premises []*checker.Result) {
	for _, id := range r.Claim.From {
		i := slices.IndexFunc(b.results, func(p *checker.Result) bool { return p.Claim.ID == id && p.Claim.Source == r.Claim.Source })
		if i < 0 {
			i = slices.IndexFunc(b.results, func(p *checker.Result) bool { return p.Claim.ID == id })
		}
		if i >= 0 {
			premises = append(premises, b.results[i])
		}
	}
	return premises
}

// dependencies draws the steps that build on one another.
func (b *builder) dependencies() {
	var arrows [][2]*checker.Result
	position := map[*checker.Result]int{}
	for _, r := range b.results {
		for _, premise := range b.premises(r) {
			arrows, position[premise], position[r] = append(arrows, [2]*checker.Result{premise, r}), 0, 0
		}
	}
	if len(arrows) == 0 {
		return
	}
	g := diagram.Graph{Title: "How the steps fit together"}
	for i, r := range b.results {
		if _, drawn := position[r]; drawn {
			position[r] = len(g.Nodes)
			g.Nodes = append(g.Nodes, diagram.Node{
				Name: fmt.Sprint("n", i), Lines: []string{r.Claim.ID, string(r.Verdict)},
				Group: r.Claim.Section, Class: string(r.Verdict), Link: b.steps[r].anchor,
			})
		}
	}
	for _, arrow := range arrows {
		g.Edges = append(g.Edges, diagram.Edge{From: position[arrow[0]], To: position[arrow[1]]})
	}
	b.heading(2, g.Title)
	b.say("An arrow follows the author's argument. Each step is also checked on its own.")
	b.add(func(w writer) {
		w.graph(g, sentence(fmt.Sprintf("With %d arrows the diagram is too large to draw. Each step names those that it builds on.", len(arrows))))
	})
}
