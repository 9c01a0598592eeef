package checker

import (
	"fmt"
	"slices"

	"github.com/gfverify/gfverify/internal/lang/syntax"
	"github.com/gfverify/gfverify/newton"
	"github.com/gfverify/gfverify/poly"
)

// A Working is one thing that was derived on the way to a verdict.
type Working struct {
	Subject string // a name, or an expression as written
	Value   string
	Notes   []string
}

// caveat records a remark for every claim that rests on this call.
func (c *call) caveat(remark string) {
	c.workspace.hasCaveats.Store(true)
	_, _ = c.workspace.caveats.get(c.ctx, c.node, func() (string, error) { return OneLine(c.node) + " " + remark, nil })
}

func (e *evaluator) caveats(statement syntax.Expr) []string {
	if !e.workspace.hasCaveats.Load() {
		return nil
	}
	var remarks []string
	for _, call := range ancestryOf(statement).calls {
		if remark, ok := e.workspace.caveats.peek(call); ok && !slices.Contains(remarks, remark) {
			remarks = append(remarks, remark)
		}
	}
	return remarks
}

// certificate writes a proof with the user's names for the series, and g1, g2,
// ... for those that have none.
func (e *evaluator) certificate(statement syntax.Expr, proof *newton.Proof) Certificate {
	known, taken := map[string]string{}, map[string]bool{}
	for _, d := range ancestryOf(statement).decls {
		taken[d.Name] = true
		if v, ok := e.workspace.decls.peek(d); ok && d.Kind != syntax.Variable {
			if s, err := asSeries(e.ctx, v); err == nil && known[s.Formula().String()] == "" {
				known[s.Formula().String()] = d.Name
			}
		}
	}
	var c Certificate
	names := map[string]string{}
	for _, r := range proof.Relations {
		name := known[r.Symbol]
		for i := 1; name == "" || known[r.Symbol] == "" && taken[name]; i++ {
			name = fmt.Sprint("g", i)
		}
		if known[r.Symbol] == "" {
			c.unnamed = append(c.unnamed, name+" = "+e.show(fromSeries(r.Root)))
		}
		names[r.Symbol], taken[name], c.Symbols = name, true, append(c.Symbols, name)
	}
	c.Combination = combination(proof).Rename(names)
	return c
}

// explain lists the definitions that a claim rests on and what was derived.
func (e *evaluator) explain(r *Result) {
	r.Rests = ancestryOf(r.Claim.Statement, r.Claim.Correction).decls
	seen := map[string]bool{}
	note := func(subject string, v value, x syntax.Expr) {
		if w, ok := e.working(subject, v, x); ok && !seen[subject] {
			seen[subject], r.Working = true, append(r.Working, w)
		}
	}
	var visit func(x syntax.Expr) bool
	visit = func(x syntax.Expr) bool {
		if !isCall(x) {
			return true
		}
		syntax.Walk(x, func(part syntax.Expr) bool { return part == x || visit(part) })
		if v, ok := e.workspace.exprs.peek(x); ok {
			note(OneLine(x), v, x)
		}
		return false
	}
	for _, d := range r.Rests {
		derived := d.Kind == syntax.Series
		if d.Kind == syntax.Let {
			syntax.Walk(d.Body, func(x syntax.Expr) bool { derived = derived || isCall(x); return !derived })
		}
		if v, ok := e.workspace.decls.peek(d); ok && derived {
			note(d.Name, v, d.Body)
		}
	}
	for _, part := range r.Parts {
		syntax.Walk(part.Statement, visit)
	}
}

func isCall(x syntax.Expr) bool {
	switch x := x.(type) {
	case *syntax.Builtin:
		return x.Name != "sqrt" && x.Name != "pi" && x.Name != "len" && x.Name != "matrix"
	case *syntax.Apply:
		return true
	}
	return false
}

// workingLength bounds a value in the working.
const workingLength = 1200

func (e *evaluator) working(subject string, v value, x syntax.Expr) (Working, bool) {
	switch v.(type) {
	case outcome, language:
		return Working{}, false
	}
	text, err := printer{ctx: e.ctx, compact: true}.print(v)
	if _, ok := v.(equation); ok {
		text = "(" + text + ")"
	}
	if len(text) > workingLength {
		text = brief(text)
	}
	w := Working{Subject: subject, Value: text}
	if call, ok := x.(*syntax.Builtin); ok && call.Name == "radius" {
		w.Notes = e.candidateNotes(call.Args[0])
	} else if equation := e.definingEquation(v); equation != "" {
		w.Notes = []string{equation}
	}
	return w, err == nil && text != subject
}

// definingEquation gives the polynomial of an irrational number, or of a series
// that others are written in, if it is short enough to read.
func (e *evaluator) definingEquation(v value) string {
	var p *poly.Poly
	if n, ok := v.(numeric); ok {
		p = e.minimalPolynomial(n)
	} else if s, err := asSeries(e.ctx, v); err == nil && s.Exact() && s.Formula().Num().Len()+s.Formula().Den().Len() == 2 {
		if _, rational := s.Frac(); !rational {
			p, _ = s.MinPoly(e.ctx, "Y") // a series in Y goes without
		}
	}
	if p == nil || len(p.String()) > briefLength {
		return ""
	}
	return "a root of " + p.String()
}

func (e *evaluator) minimalPolynomial(v value) *poly.Poly {
	if n, err := asNumber(e.ctx, v); err == nil {
		if p, err := n.CheckedMinPoly(e.ctx, "x"); err == nil {
			return p
		}
	}
	return nil
}

// candidateNotes says why each candidate up to the radius is singular or not.
func (e *evaluator) candidateNotes(x syntax.Expr) []string {
	an, err := e.workspace.Singularities(e.ctx, x)
	if err != nil {
		return nil
	}
	var notes []string
	for _, c := range an.Candidates {
		point, _ := c.Point.Rounded(e.ctx, 10)
		notes = append(notes, "at "+point+": "+c.Reason)
	}
	return notes
}
