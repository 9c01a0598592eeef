// Package singular finds the singularities of an algebraic power series that
// matter: its radius of convergence, the growth of its coefficients, and its sum
// inside and on the circle of convergence.
//
// A root y(x) of P(x, y) can be singular only where the leading coefficient or
// the discriminant of P vanishes, but at such a candidate the trouble may lie on
// another sheet. So the series is continued, with certified enclosures, to each
// candidate in order of modulus. When all nearer ones are known to be harmless
// the series converges up to the next, which is what justifies the continuation.
//
// Inside the package errors travel by package abort; every exported function
// returns them.
package singular

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"slices"

	"github.com/gfverify/gfverify/internal/algebra/number"
	"github.com/gfverify/gfverify/internal/arith/ball"
	"github.com/gfverify/gfverify/internal/base/abort"
	"github.com/gfverify/gfverify/internal/base/limit"
	"github.com/gfverify/gfverify/newton"
	"github.com/gfverify/gfverify/poly"
)

// A Branch is one power series root of an irreducible polynomial.
type Branch struct {
	Poly *poly.Poly
	X, Y string // the variable of the series, and the unknown
	// Terms returns the first n coefficients.
	Terms func(ctx context.Context, n int) ([]*big.Rat, error)
	// Series, if it is known, is the root as it was written. It only saves time.
	Series *newton.Series
}

// A Candidate is a root of the leading coefficient or of the discriminant.
type Candidate struct {
	Point    *number.Number
	Singular bool
	Reason   string // why it is or is not singular on this branch, in words
}

// An Analysis is what is known about the singularities of a branch.
type Analysis struct {
	Radius     *number.Number // nil for a polynomial
	Candidates []Candidate    // up to the radius, by modulus
	Others     []complex128   // the candidates beyond the radius, approximately

	// Crossings counts further roots of the discriminant, at any distance, that
	// are listed nowhere: they were shown all at once to be points where two
	// analytic sheets merely cross.
	Crossings int

	curve    *curve
	dominant []singularity
	beyond   []site
}

// A singularity is a point near which the branch is a series in
// t = (1 - x/point)^(1/cycle) whose first singular term is a multiple of t^index.
type singularity struct {
	site
	cycle, index int
	prec         int         // at which this was found
	near         *expansions // as at the point; in the lower half-plane, perhaps as at its conjugate

	constant func(context.Context) *number.Number // of that term, if it comes from another curve
}

func (s singularity) order() *big.Rat { return big.NewRat(int64(s.index), int64(s.cycle)) }

// options hold the cutoffs of the fast paths, which tests move.
type options struct {
	firstPrec      int
	crossingDegree int  // factors of the discriminant above this degree are tried as crossings
	shortcuts      bool // recognise simple roots, radicals and periods without circling, and seek exact constants
	indirectFirst  bool // try the summands and the spread without waiting for a walk to fail
}

// crossingCutoff is the degree above which locating and visiting the roots of a
// factor of the discriminant is slow, and a list of them is of no use to a reader.
// Every visit is slow if the equation has more than half this degree.
const crossingCutoff = 24

// Analyze finds the radius of convergence and the dominant singularities.
func Analyze(ctx context.Context, b Branch) (*Analysis, error) {
	return analyze(ctx, b, options{firstPrec: ball.Fast, crossingDegree: crossingCutoff, shortcuts: true})
}

// AnalyzeSeries is [Analyze] for an algebraic series in at most one variable.
func AnalyzeSeries(ctx context.Context, s *newton.Series) (_ *Analysis, err error) {
	b := Branch{X: "x", Y: "y", Terms: s.Terms, Series: s}
	if vars := s.Vars(); len(vars) == 1 {
		b.X = vars[0]
	}
	if b.X == b.Y {
		b.Y = "z"
	}
	if b.Poly, err = s.MinPoly(ctx, b.Y); err != nil {
		return nil, err
	}
	return Analyze(ctx, b)
}

// Rational returns the branch as a rational function, if it is one.
func (an *Analysis) Rational(ctx context.Context) (*poly.Frac, bool) {
	if an.curve.degree() > 1 {
		return nil, false
	}
	f, err := poly.NewFrac(ctx, an.curve.coeffs[0].Neg(), an.curve.lead)
	return f, err == nil
}

func analyze(ctx context.Context, b Branch, opt options) (_ *Analysis, err error) {
	defer abort.Catch(&err)
	if !b.Poly.Has(b.Y) || slices.ContainsFunc(b.Poly.Vars(), func(v string) bool { return v != b.X && v != b.Y }) {
		return nil, fmt.Errorf("singularities need a series in one variable, given by an equation in %s and %s", b.X, b.Y)
	}
	c := newCurve(ctx, b, opt)
	an := &Analysis{curve: c}
	for _, p := range c.crossings {
		an.Crossings += p.Degree(b.X)
	}
	an.beyond = an.search(ctx)
	for _, s := range an.beyond {
		an.Others = append(an.Others, s.disc.Complex())
	}
	if len(an.dominant) > 0 {
		an.Radius = an.radius(ctx)
	} else if c.degree() > 1 {
		return nil, errors.New("the series is a polynomial, so its equation is not irreducible")
	}
	return an, nil
}

// search decides the candidates up to the first singular modulus, and returns the rest.
func (an *Analysis) search(ctx context.Context) (rest []site) {
	rest = slices.Clone(an.curve.sites)
	slices.SortStableFunc(rest, func(a, b site) int { return a.disc.Lower().Cmp(b.disc.Lower()) })
	last := verdict{singularity: singularity{prec: an.curve.firstPrec}}
	known := orbits{period: an.curve.period(ctx)}
	for len(rest) > 0 {
		for range sortNearest(ctx, rest) {
			s := rest[0]
			if len(an.dominant) > 0 && abort.Must(s.point.CmpAbs(ctx, an.dominant[0].point)) > 0 {
				return rest
			}
			// The coefficients are real, so the branch behaves alike at conjugate points.
			if last.point == nil || s.point.IsReal() || !abort.Must(s.point.Equal(ctx, last.point.Conj())) {
				last = known.verdictAt(ctx, s.point, func() verdict { return an.curve.decide(ctx, s, last.prec) })
			}
			last.site = s
			if last.singular() {
				an.dominant = append(an.dominant, last.singularity)
			}
			an.Candidates, rest = append(an.Candidates, Candidate{s.point, last.singular(), last.reason()}), rest[1:]
		}
		if len(an.dominant) > 0 {
			break
		}
	}
	return rest
}

// sortNearest takes sites in order of the lower bounds of their moduli. It sorts
// exactly the first few, which are nearer than all others, and returns how many.
func sortNearest(ctx context.Context, sites []site) int {
	n := 1
	for reach := sites[0].disc.Upper(); n < len(sites) && !reach.Less(sites[n].disc.Lower()); n++ {
		reach = reach.Max(sites[n].disc.Upper())
	}
	slices.SortStableFunc(sites[:n], func(a, b site) int { return abort.Must(a.point.Order(ctx, b.point)) })
	return n
}

// radiusShare is the fraction of the degree limit that the modulus of a complex
// singularity may use. Its degree can be the square of the point's, and printing
// the radius asks for its polynomial.
const radiusShare = 5

// radius returns the modulus of the dominant singularities: exactly, unless its
// degree is too high.
func (an *Analysis) radius(ctx context.Context) *number.Number {
	onAxis := slices.IndexFunc(an.dominant, func(s singularity) bool { return s.point.IsReal() })
	return abort.Must(an.dominant[max(onAxis, 0)].point.Abs(limit.Degree.With(ctx, max(limit.Degree.Of(ctx)/radiusShare, 32))))
}
