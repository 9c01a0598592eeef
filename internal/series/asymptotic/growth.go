package asymptotic

import (
	"context"
	"fmt"
	"slices"

	"github.com/gfverify/gfverify/internal/algebra/number"
	"github.com/gfverify/gfverify/internal/base/abort"
	"github.com/gfverify/gfverify/internal/base/limit"
	"github.com/gfverify/gfverify/internal/series/holonomic"
	"github.com/gfverify/gfverify/internal/series/sequence"
	"github.com/gfverify/gfverify/internal/series/singular"
	"github.com/gfverify/gfverify/internal/series/term"
	"github.com/gfverify/gfverify/newton"
	"github.com/gfverify/gfverify/poly"
)

// coefficientsOf returns the coefficient of a D-finite series in one variable, as a term in the index of a new question.
func coefficientsOf(ctx context.Context, s *newton.Series) (*question, term.Term) {
	index := term.IndexName("n", 0)
	t := abort.Must(abort.Must(sequence.NewCoefficients(ctx, "the series", s, append(s.Vars(), "x")[0])).At(ctx, term.Var(index)))
	return newQuestion(ctx, index, t), t
}

// A growth is the leading level of some coefficients, on a class where it is largest.
type growth struct {
	*work
	level []*part // empty for a polynomial
}

func growthOf(q *question, t term.Term) growth {
	classes := onClasses(q, func(w *work) growth {
		level, _ := w.leading(w.expand(t))
		w.requireCertain()
		w.guard(t)
		return growth{w, level}
	})
	return slices.MaxFunc(classes, func(a, b growth) int {
		if len(a.level) == 0 || len(b.level) == 0 {
			return len(a.level) - len(b.level)
		}
		return q.compare(a.level[0].monomial, b.level[0].monomial)
	})
}

// rapid returns 1 or -1 if the level grows or falls faster than any c^n, and otherwise 0.
func (g growth) rapid() int {
	if len(g.level) == 0 {
		return -1
	}
	if pieces := g.level[0].pieces; len(pieces) > 0 && pieces[0].cmp(linearScale()) > 0 {
		return g.sign(pieces[0].coeff)
	}
	return 0
}

// WithoutEntireUnits returns a power series in one variable that has the singularities of s. It leaves out
// the factors that are the exponential of a polynomial, since those and their inverses are entire.
func WithoutEntireUnits(ctx context.Context, s *newton.Series) (_ *newton.Series, err error) {
	defer abort.Catch(&err)
	num, den := s.Formula().Num(), s.Formula().Den()
	for _, g := range s.Generators() {
		isFactor := func(p *poly.Poly) bool { return p.Valuation(g.Symbol) == p.Degree(g.Symbol) }
		if g.Definition == nil || !isFactor(num) || !isFactor(den) {
			continue
		}
		// The equation c*y' + p(x)*y = 0 has no other solutions.
		if e, err := holonomic.Derive(ctx, g.Root); err == nil && e.Order() == 1 && e.Free.IsZero() && !e.Coeffs[1].Has("x") && !abort.Must(g.Root.Expand(ctx, 1)).IsZero() {
			num, den = num.Lead(g.Symbol), den.Lead(g.Symbol)
		}
	}
	return newton.Written(abort.Must(poly.NewFrac(ctx, num, den)), s), nil
}

// Radius returns the radius of convergence of a D-finite series in one variable, or nil if it is infinite.
func Radius(ctx context.Context, s *newton.Series) (_ *number.Number, err error) {
	defer abort.Catch(&err)
	q, t := coefficientsOf(ctx, s)
	g, err := abort.Try(func() growth { return growthOf(q, t) })
	if err != nil {
		// No expansion is needed where every solution of the recurrence falls like a power of 1/n!.
		if a := q.derive(t); a.order() == 0 || a.factorialPower().Sign() < 0 {
			return nil, nil
		}
		return nil, err
	}
	switch g.rapid() {
	case 1:
		return number.Int(0), nil
	case 0:
		return abort.Must(g.value(g.level[0].base.value).Abs(ctx)).Pow(ctx, rat(-1, g.period))
	}
	return nil, nil
}

// regular gives up unless the level is a sum of c^n times one power of n.
func (g growth) regular() growth {
	switch {
	case len(g.level) == 0:
		abort.If(singular.ErrPolynomial)
	case g.rapid() != 0 || g.level[0].logs.Sign() != 0:
		abort.If(fmt.Errorf("the coefficients do not grow like radius^-n * n^e, but like %s", g.describeSize(g.level[0].monomial)))
	}
	return g
}

// Exponent returns the power of n in the growth of the coefficients of such a series.
func Exponent(ctx context.Context, s *newton.Series) (_ *number.Number, err error) {
	defer abort.Catch(&err)
	g := growthOf(coefficientsOf(ctx, s)).regular()
	for _, p := range g.excess(g.level[0].monomial, g.unit()) {
		return g.value(p.coeff), nil
	}
	return number.Int(0), nil
}

// Leading returns the leading term of the coefficients of such a series. Its constants
// are exact only if they come from hypergeometric terms or algebraic series.
func Leading(ctx context.Context, s *newton.Series) (_ *singular.Asymptotics, err error) {
	defer abort.Catch(&err)
	g := growthOf(coefficientsOf(ctx, s)).regular()
	if g.period > 1 {
		return nil, limit.Undecided("the coefficients are expanded on each residue of n mod %d, and not as a whole", g.period)
	}
	if len(g.level[0].pieces) > 0 {
		return nil, limit.Undecided("the power of n in the coefficients is irrational")
	}
	leading := &singular.Asymptotics{Exponent: g.level[0].power}
	for _, p := range g.level {
		leading.Parts = append(leading.Parts, singular.Part{Point: g.value(g.inverse(p.base.value)), Constant: g.value(p.coeff)})
	}
	return leading, nil
}
