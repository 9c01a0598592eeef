package checker

import (
	"context"
	"fmt"
	"slices"

	"github.com/gfverify/gfverify/internal/lang/eval"
	"github.com/gfverify/gfverify/internal/lang/prove"
	"github.com/gfverify/gfverify/internal/lang/syntax"
	"github.com/gfverify/gfverify/internal/lang/value"
	"github.com/gfverify/gfverify/newton"
	"github.com/gfverify/gfverify/poly"
)

// A Working is one thing that was derived on the way to a verdict.
type Working struct {
	Subject string // a name, or an expression as written
	Value   string
	Notes   []string
}

// certificate writes a proof with the user's names for the series, and g1, g2,
// ... for those that have none.
func (s *Workspace) certificate(ctx context.Context, statement syntax.Expr, proof *newton.Proof) Certificate {
	known, taken := map[string]string{}, map[string]bool{}
	for _, d := range eval.AncestryOf(statement).Decls {
		taken[d.Name] = true
		if v, ok := s.KnownName(d); ok && d.Kind != syntax.Variable {
			if series, err := value.AsSeries(ctx, v); err == nil && known[series.Formula().String()] == "" {
				known[series.Formula().String()] = d.Name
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
			c.unnamed = append(c.unnamed, name+" = "+value.Show(ctx, value.FromSeries(r.Root)))
		}
		names[r.Symbol], taken[name], c.Symbols = name, true, append(c.Symbols, name)
	}
	c.Combination = prove.Combination(proof).Rename(names)
	return c
}

// explain lists the definitions that a claim rests on and what was derived.
func (s *Workspace) explain(ctx context.Context, r *Result) {
	r.Rests = eval.AncestryOf(r.Claim.Statement, r.Claim.Correction).Decls
	seen, explained := map[string]bool{}, map[*syntax.System]bool{}
	note := func(subject string, v value.Value, x syntax.Expr) {
		if w, ok := s.working(ctx, subject, v, x); ok && !seen[subject] {
			seen[subject], r.Working = true, append(r.Working, w)
		}
	}
	var visit func(x syntax.Expr) bool
	visit = func(x syntax.Expr) bool {
		if !isCall(x) {
			return true
		}
		syntax.Walk(x, func(part syntax.Expr) bool { return part == x || visit(part) })
		if v, ok := s.Known(x); ok {
			note(syntax.OneLine(x), v, x)
		}
		return false
	}
	for _, d := range r.Rests {
		derived := d.Kind == syntax.Series
		if d.Kind == syntax.Let {
			syntax.Walk(d.Body, func(x syntax.Expr) bool { derived = derived || isCall(x); return !derived })
		}
		if v, ok := s.KnownName(d); ok && derived {
			if solution, ok := s.Functional(d.System); ok {
				w := Working{Subject: d.Name, Value: value.Show(ctx, v)}
				if !explained[d.System] {
					w.Notes, explained[d.System] = solution.Explain(), true
				}
				r.Working = append(r.Working, w)
			} else {
				note(d.Name, v, d.Body)
			}
		}
	}
	for _, part := range r.Parts {
		syntax.Walk(part.Statement, visit)
	}
}

func isCall(x syntax.Expr) bool {
	switch x := x.(type) {
	case *syntax.Builtin:
		return len(x.Args) > 0 && !slices.Contains([]string{"sqrt", "len", "matrix", "O"}, x.Name)
	case *syntax.Apply:
		return true
	}
	return false
}

// workingLength bounds a value in the working.
const workingLength = 1200

func (s *Workspace) working(ctx context.Context, subject string, v value.Value, x syntax.Expr) (Working, bool) {
	_, equation := value.AsEquation(v)
	switch v.(type) {
	case value.Statement, value.Language:
		if !equation {
			return Working{}, false
		}
	}
	text, err := v.Print(value.Printer{Ctx: ctx, Compact: true})
	if equation {
		text = "(" + text + ")"
	}
	if len(text) > workingLength {
		text = value.Brief(text)
	}
	w := Working{Subject: subject, Value: text}
	if call, ok := x.(*syntax.Builtin); ok && call.Name == "radius" {
		w.Notes = s.candidateNotes(ctx, call.Args[0])
	} else if equation := definingEquation(ctx, v); equation != "" {
		w.Notes = []string{equation}
	}
	return w, err == nil && text != subject && text != value.NoTermSeen
}

// definingEquation gives the polynomial of an irrational number, or of a series
// that others are written in, if it is short enough to read.
func definingEquation(ctx context.Context, v value.Value) string {
	var p *poly.Poly
	if n, ok := v.(value.Numeric); ok {
		p = value.MinimalPolynomial(ctx, n)
	} else if s, err := value.AsSeries(ctx, v); err == nil && s.Exact() && s.Formula().Num().Len()+s.Formula().Den().Len() == 2 {
		if _, rational := s.Frac(); !rational {
			p, _ = s.MinPoly(ctx, "Y") // a series in Y goes without
		}
	}
	if p == nil || len(p.String()) > value.BriefLength {
		return ""
	}
	return "a root of " + p.String()
}

// candidateNotes says why each candidate up to the radius is singular or not.
func (s *Workspace) candidateNotes(ctx context.Context, x syntax.Expr) []string {
	an, err := s.Singularities(ctx, x)
	if err != nil {
		return nil
	}
	var notes []string
	for _, c := range an.Candidates {
		point, _ := c.Point.Rounded(ctx, 10)
		notes = append(notes, "at "+point+": "+c.Reason)
	}
	return notes
}
