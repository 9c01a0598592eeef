package analysis

import (
	"cmp"
	"context"
	"math/big"
	"slices"
	"time"

	"github.com/gfverify/gfverify/internal/algebra/number"
	"github.com/gfverify/gfverify/internal/arith/ball"
	"github.com/gfverify/gfverify/internal/base/abort"
	"github.com/gfverify/gfverify/internal/lang/checker"
	"github.com/gfverify/gfverify/internal/lang/value"
	"github.com/gfverify/gfverify/internal/series/asymptotic"
	"github.com/gfverify/gfverify/internal/series/singular"
	"github.com/gfverify/gfverify/newton"
	"github.com/gfverify/gfverify/poly"
)

// infinite is the radius of a polynomial.
const infinite = "infinity"

// shortDigits is the length of the decimals other than the radius.
const shortDigits = 12

// Convergence is where the series stops converging. Decimals are true leading digits.
type Convergence struct {
	Singularities []Candidate `json:"singularities,omitempty"`
	Crossings     int         `json:"unlisted_crossings,omitempty"` // see [singular.Analysis]

	Radius           string `json:"radius,omitempty"` // a decimal, or "infinity"
	RadiusExact      string `json:"radius_exact,omitempty"`
	RadiusPolynomial string `json:"radius_polynomial,omitempty"` // minimal, in x
	Growth           string `json:"growth,omitempty"`            // 1/radius
	GrowthExact      string `json:"growth_exact,omitempty"`
}

// A Candidate is a point no further out than the radius where some sheet may be singular.
type Candidate struct {
	Point    string `json:"point"` // rounded
	Exact    string `json:"exact,omitempty"`
	Singular bool   `json:"singular"`
	Reason   string `json:"reason"`
}

// Asymptotics is the leading term of the coefficients: the sum over Parts of
// constant * point^-n, times n^exponent.
type Asymptotics struct {
	Formula    string       `json:"formula"`
	Exponent   string       `json:"exponent"`
	Parts      []Dominant   `json:"parts"`
	Comparison []Comparison `json:"comparison"`
}

// A Dominant is one singularity that contributes to the leading term. Its decimals are rounded.
type Dominant struct {
	Point    string `json:"point"`
	Constant string `json:"constant"`
}

// A Comparison sets the leading term beside an exact one.
type Comparison struct {
	N        int    `json:"n"`
	Exact    string `json:"exact"`
	Estimate string `json:"estimate"`
	Ratio    string `json:"ratio,omitempty"` // exact over estimate, unless that is 0

	rounded string // the exact term, if it is long
	close   bool   // the ratio is near 1
}

func (r *Report) locateSingularities(ctx context.Context, s *newton.Series, b singular.Branch, opt Options) {
	digits, timeout := max(cmp.Or(opt.Digits, DefaultDigits), MinDigits), cmp.Or(opt.Timeout, DefaultTimeout)
	an, err := checker.InTime(ctx, timeout, func(ctx context.Context) (*singular.Analysis, error) { return singular.Analyze(ctx, b) })
	if r.failed(err, r.parts[slices.Index(r.parts, SingularitiesPart):]...) {
		return
	}
	if opt.Orders > 0 {
		known := func(ctx context.Context, other *newton.Series) (*singular.Analysis, error) {
			if other == s {
				return an, nil
			}
			return singular.AnalyzeSeries(ctx, other)
		}
		r.failed(r.expand(asymptotic.WithAnalyzer(ctx, known), s, opt), ExpansionPart)
	}
	r.Singular = an
	if an.Radius == nil {
		r.Radius = infinite
		return
	}
	done := make(chan struct{})
	go func() {
		defer close(done)
		var err error
		r.Asymptotics, err = checker.InTime(ctx, timeout, func(ctx context.Context) (_ *Asymptotics, err error) {
			defer abort.Catch(&err)
			return asymptotics(ctx, s, abort.Must(an.Asymptotics(ctx)), digits)
		})
		r.failed(err, AsymptoticsPart)
	}()
	r.Convergence, err = checker.InTime(ctx, timeout, func(ctx context.Context) (Convergence, error) { return radius(ctx, an.Radius, digits) })
	r.failed(err, RadiusPart)
	r.Singularities, err = checker.InTime(ctx, timeout, func(ctx context.Context) ([]Candidate, error) { return candidates(ctx, an) })
	r.failed(err, SingularitiesPart)
	r.Crossings = an.Crossings
	if r.Radius != "" {
		r.RadiusPolynomial = radiusPolynomial(ctx, an.Radius, cmp.Or(opt.Timeout, DefaultODETimeout))
	}
	<-done
}

func radius(ctx context.Context, radius *number.Number, digits int) (c Convergence, err error) {
	defer abort.Catch(&err)
	c.Radius = abort.Must(radius.Decimal(ctx, digits))
	// An exact inverse is costly in a high degree, and only its digits are shown.
	growth := number.Enclosed(func(ctx context.Context, prec int) (ball.Ball, error) {
		z, err := radius.Enclose(ctx, prec)
		return z.Inv(), err
	}, true)
	var closed bool
	if c.RadiusExact, closed = radius.ClosedForm(); closed || !radius.IsAlgebraic() {
		growth = abort.Must(number.Int(1).Quo(ctx, radius))
		c.GrowthExact, _ = growth.ClosedForm()
	}
	c.Growth = abort.Must(growth.Decimal(ctx, digits))
	return c, nil
}

// radiusPolynomial returns nothing if the polynomial is over a limit: the radius
// is the modulus of a listed singularity all the same.
func radiusPolynomial(ctx context.Context, radius *number.Number, timeout time.Duration) string {
	p, err := checker.InTime(ctx, timeout, func(ctx context.Context) (*poly.Poly, error) { return radius.CheckedMinPoly(ctx, "x") })
	if err != nil {
		return ""
	}
	return p.String()
}

func candidates(ctx context.Context, an *singular.Analysis) ([]Candidate, error) {
	var list []Candidate
	for _, c := range an.Candidates {
		point, err := c.Point.Rounded(ctx, shortDigits)
		if err != nil {
			return nil, err
		}
		exact, _ := c.Point.ClosedForm()
		list = append(list, Candidate{point, exact, c.Singular, c.Reason})
	}
	return list, nil
}

func asymptotics(ctx context.Context, s *newton.Series, leading *singular.Asymptotics, digits int) (_ *Asymptotics, err error) {
	defer abort.Catch(&err)
	a := &Asymptotics{Formula: abort.Must(leading.Formula(ctx, shortDigits)), Exponent: leading.Exponent.RatString()}
	for _, part := range leading.Parts {
		a.Parts = append(a.Parts, Dominant{abort.Must(part.Point.Rounded(ctx, digits)), abort.Must(part.Constant.Rounded(ctx, digits))})
	}
	a.Comparison = compareFrom(ctx, s, leading, 10, 100)
	// Where the leading term is still far off, a later one shows the ratio nearing 1.
	if !slices.ContainsFunc(a.Comparison, func(c Comparison) bool { return c.N >= 100 && c.close }) {
		a.Comparison = append(a.Comparison, compareFrom(ctx, s, leading, 1000)...)
	}
	return a, nil
}

// compareFrom compares a term at each start. With several dominant singularities
// neighbouring terms differ in kind and many may be zero, so it takes up to three.
func compareFrom(ctx context.Context, s *newton.Series, leading *singular.Asymptotics, starts ...int) []Comparison {
	const most = 3
	period := len(leading.Parts)
	terms := abort.Must(value.CollectTerms(ctx, s, slices.Max(starts)+period))
	var rows []Comparison
	for _, start := range starts {
		for n, shown := start, 0; n < min(start+period, 10*start) && shown < most; n++ {
			if terms[n].Sign() != 0 || period <= most {
				rows = append(rows, compare(ctx, leading, n, terms[n]))
				shown++
			}
		}
	}
	return rows
}

func compare(ctx context.Context, leading *singular.Asymptotics, n int, term *big.Rat) Comparison {
	const digits = 8
	estimate, exact := abort.Must(leading.Estimate(ctx, n)), number.Rat(term)
	c := Comparison{N: n, Exact: term.RatString(), Estimate: abort.Must(estimate.Rounded(ctx, digits))}
	if c.rounded = c.Exact; len(c.Exact) > 2*digits {
		c.rounded = abort.Must(exact.Rounded(ctx, digits))
	}
	if value, _ := estimate.Rational(); value.Sign() != 0 {
		ratio := new(big.Rat).Quo(term, value)
		c.Ratio, c.close = ratio.FloatString(4), ratio.Cmp(big.NewRat(4, 5)) > 0 && ratio.Cmp(big.NewRat(5, 4)) < 0
	}
	return c
}
