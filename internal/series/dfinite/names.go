package dfinite

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/gfverify/gfverify/internal/base/abort"
	"github.com/gfverify/gfverify/newton"
	"github.com/gfverify/gfverify/poly"
)

// names writes series for a reader. It calls the generators that are no
// applications R1, R2, ... in the order in which it meets them.
type names struct{ roots []newton.Generator }

func (n *names) of(s *newton.Series) string {
	f := s.Formula()
	num, den := n.in(f.Num(), s), n.in(f.Den(), s)
	if den == "1" {
		return num
	}
	return "(" + num + ")/(" + den + ")"
}

// in writes a polynomial in the symbols of s.
func (n *names) in(p *poly.Poly, s *newton.Series) string {
	spellings := map[string]string{}
	for _, g := range s.Generators() {
		if !p.Has(g.Symbol) {
			continue
		}
		if a, ok := applicationOf(g); ok {
			spellings[g.Symbol] = a.f.spelling(a.derivative, n.of(a.argument))
			continue
		}
		at := slices.IndexFunc(n.roots, func(h newton.Generator) bool { return h.Symbol == g.Symbol })
		if at < 0 {
			at, n.roots = len(n.roots), append(n.roots, g)
		}
		spellings[g.Symbol] = fmt.Sprint("R", at+1)
	}
	return p.Rename(spellings).String()
}

// legend says what R1, R2, ... are.
func (n *names) legend(ctx context.Context) (lines []string) {
	const shown = 4
	for i := 0; i < len(n.roots); i++ {
		g := n.roots[i]
		line := fmt.Sprintf("R%d is the series that begins %v", i+1, abort.Must(g.Root.Expand(ctx, shown)))
		if g.Relation != nil {
			line += " and solves " + n.in(g.Relation, g.Root) + " = 0"
		}
		lines = append(lines, line)
	}
	return lines
}

// Explain gives the certificate of a proof that s is zero, line by line.
func Explain(ctx context.Context, s *newton.Series, proof *newton.Proof) (lines []string, err error) {
	if proof.Argument != nil {
		return proof.Argument.Lines(ctx)
	}
	defer abort.Catch(&err)
	var n names
	lines = []string{"cleared of denominators, the difference is f = " + n.in(proof.Numerator, s)}
	if proof.Multiplier == nil {
		lines = append(lines, fmt.Sprintf("eliminating the roots gives a polynomial equation for f, by which f is 0 or begins below degree %d; it has no term there", proof.Terms))
		return append(lines, n.legend(ctx)...), nil
	}
	var multiples []string
	for _, r := range proof.Relations {
		if !r.Cofactor.IsZero() {
			multiples = append(multiples, "("+n.in(r.Cofactor, s)+")*("+n.in(r.Poly, s)+")")
		}
	}
	lines = append(lines, "("+n.in(proof.Multiplier, s)+")*f = "+strings.Join(multiples, " + "))
	return append(lines, n.legend(ctx)...), nil
}

// Format writes a series in terms of its functions, and then what any other symbols stand for.
func Format(ctx context.Context, s *newton.Series) (lines []string, err error) {
	defer abort.Catch(&err)
	var n names
	formula := n.of(s)
	return append([]string{formula}, n.legend(ctx)...), nil
}
