package inequality

import (
	"context"
	"fmt"
	"math/big"
	"slices"
	"strconv"
	"strings"

	"github.com/gfverify/gfverify/internal/algebra/polycoeff"
	"github.com/gfverify/gfverify/internal/arith/rational"
	"github.com/gfverify/gfverify/internal/base/abort"
	"github.com/gfverify/gfverify/internal/base/limit"
	"github.com/gfverify/gfverify/internal/series/sequence"
	"github.com/gfverify/gfverify/internal/series/term"
	"github.com/gfverify/gfverify/poly"
)

const (
	// maxMargins bounds the linear conditions of a region, and maxOffset how far factorials may be apart.
	maxMargins = 8
	maxOffset  = 64
)

var errNoChart = limit.Undecided("in several indices only factorials, binomials and powers are compared, and only where the difference factors into parts of one sign")

// OnRegion proves a condition wherever no margin, a linear form in the indices, is negative. It returns the reasons.
//
// Some of the margins are taken as coordinates, so that the region lies where no coordinate is negative. Factorials
// whose arguments differ by constants become one positive variable times polynomials. The test is then a rational
// function, and has a sign if the coefficients of each of its factors have one.
func OnRegion(ctx context.Context, condition term.Term, indices []string, margins []*poly.Poly) (lines []string, err error) {
	defer abort.Catch(&err)
	condition, margins = withoutFilters(condition, slices.Clone(margins))
	test, satisfies, ok := plainTest(ctx, condition)
	if !ok || len(margins) > maxMargins || len(term.Parameters(test)) > 0 {
		return nil, errNoChart
	}
	for subset := range 1 << len(margins) {
		c := newChart(ctx, indices, margins, subset)
		if c == nil {
			continue
		}
		lines, _ = abort.Try(func() []string {
			f := c.read(test)
			top, strict := c.sign(f.Num())
			below, _ := c.sign(f.Den())
			if !satisfies(top*below) || !strict && !satisfies(0) {
				return nil
			}
			return []string{
				fmt.Sprintf("Let %s.", strings.Join(c.legend, ", ")),
				fmt.Sprintf("Then %s = %v, and each factor of that has one sign.", test, f),
			}
		})
		if abort.Poll(ctx); lines != nil {
			return lines, nil
		}
	}
	return nil, errNoChart
}

// withoutFilters turns the linear tests that a condition begins with into margins.
func withoutFilters(condition term.Term, margins []*poly.Poly) (term.Term, []*poly.Poly) {
	isZero := func(t term.Term) bool { n, ok := term.AsInt(t); return ok && n == 0 }
	isBranch := func(t term.Term) bool { _, ok := t.(*term.Branch); return ok }
	b, ok := condition.(*term.Branch)
	if !ok || b.Is != term.NonNegative || !sequence.OverIntegers(b.Test) {
		return condition, margins
	}
	switch p, _ := term.AsPoly(b.Test); {
	case p == nil || p.TotalDegree() != 1:
	case isZero(b.Else) && isBranch(b.Then):
		return withoutFilters(b.Then, append(margins, p))
	case isZero(b.Then) && isBranch(b.Else):
		return withoutFilters(b.Else, append(margins, p.Neg().Sub(poly.Int(1))))
	}
	return condition, margins
}

// A chart writes terms by coordinates that are not negative, and by variables that are positive.
type chart struct {
	ctx      context.Context
	images   map[string]*poly.Poly // of the indices
	positive map[string]string     // the variable for each factorial and power
	legend   []string
}

// newChart returns nil unless the margins in the subset, a set of bits, are coordinates.
func newChart(ctx context.Context, indices []string, margins []*poly.Poly, subset int) *chart {
	c := &chart{ctx: ctx, images: map[string]*poly.Poly{}, positive: map[string]string{}}
	for i, margin := range margins {
		if subset>>i&1 == 0 {
			continue
		}
		name, rest := "u"+strconv.Itoa(len(c.images)+1), margin.Subst(c.images)
		j := slices.IndexFunc(indices, rest.Has)
		if j < 0 || len(margin.Vars()) != len(term.Indices(term.FromPoly(margin))) {
			return nil
		}
		slope, _ := rest.Coeff(indices[j], 1).Constant()
		solved := map[string]*poly.Poly{indices[j]: poly.Var(name).Sub(rest.Coeff(indices[j], 0)).Scale(new(big.Rat).Inv(slope))}
		for index, image := range c.images {
			c.images[index] = image.Subst(solved)
		}
		c.images[indices[j]], c.legend = solved[indices[j]], append(c.legend, name+" = "+term.FormatPoly(margin)+" >= 0")
	}
	if len(c.images) < len(indices) {
		return nil
	}
	return c
}

func (c *chart) variable(meaning string) *poly.Poly {
	if c.positive[meaning] == "" {
		c.positive[meaning] = "P" + strconv.Itoa(len(c.positive)+1)
		c.legend = append(c.legend, c.positive[meaning]+" = "+meaning)
	}
	return poly.Var(c.positive[meaning])
}

// read aborts unless t has a value on the whole chart.
func (c *chart) read(t term.Term) *poly.Frac {
	fold := func(parts []term.Term, op func(*poly.Frac, context.Context, *poly.Frac) (*poly.Frac, error)) *poly.Frac {
		result := c.read(parts[0])
		for _, part := range parts[1:] {
			result = abort.Must(op(result, c.ctx, c.read(part)))
		}
		return result
	}
	switch t := t.(type) {
	case *term.Rational:
		for _, d := range t.Divisors {
			c.divisor(d.Subst(c.images))
		}
		return abort.Must(poly.NewFrac(c.ctx, t.Value.Num().Subst(c.images), t.Value.Den().Subst(c.images)))
	case *term.Addition:
		return fold(t.Terms, (*poly.Frac).Add)
	case *term.Multiplication:
		return fold(t.Factors, (*poly.Frac).Mul)
	case *term.Power:
		if base := c.read(t.Base); max(t.Exponent, -t.Exponent) <= maxExponent {
			if t.Exponent < 0 {
				c.divisor(base.Num())
			}
			return abort.Must(base.Pow(c.ctx, t.Exponent))
		}
	case *term.Exponential:
		if base, ok := term.AsRat(t.Base); ok && base.Sign() > 0 {
			rest, offset := c.split(c.integer(t.Exponent))
			return c.variable(fmt.Sprintf("(%s)^(%v)", base.RatString(), rest)).Scale(abort.Must(rational.Pow(c.ctx, base, big.NewInt(int64(offset))))).Frac()
		}
	case *term.Factorial:
		return c.factorial(c.integer(t.Arg))
	case *term.Binomial:
		top, k := c.integer(t.Top), c.integer(t.Bottom)
		return abort.Must(abort.Must(c.factorial(top).Mul(c.ctx, c.overFactorial(k))).Mul(c.ctx, c.overFactorial(top.Sub(k))))
	}
	abort.If(errNoChart)
	return nil
}

func (c *chart) divisor(p *poly.Poly) {
	if _, strict := c.sign(p); !strict {
		abort.If(errNoChart)
	}
}

func (c *chart) integer(t term.Term) *poly.Poly {
	p, ok := term.AsPoly(t)
	if !ok || !sequence.OverIntegers(t) {
		abort.If(errNoChart)
	}
	return p.Subst(c.images)
}

// split takes the integer part off the constant term.
func (c *chart) split(p *poly.Poly) (rest *poly.Poly, offset int) {
	constant := polycoeff.AtOrigin(p)
	floor := rational.Floor(constant)
	if floor.CmpAbs(big.NewInt(maxOffset)) > 0 {
		abort.If(errNoChart)
	}
	return p.Sub(poly.Int(floor.Int64())), int(floor.Int64())
}

// overFactorial returns 1/p!, which is 0 where the integer p is negative.
func (c *chart) overFactorial(p *poly.Poly) *poly.Frac {
	base, offset := c.split(p)
	num, den := poly.Int(1), poly.Int(1)
	if !base.IsZero() {
		if !polycoeff.AllHaveSign(base, 1) {
			abort.If(errNoChart)
		}
		den = c.variable(fmt.Sprintf("(%v)!", base))
	}
	for i := range max(offset, 0) {
		den = den.Mul(base.Add(poly.Int(int64(i + 1))))
	}
	for i := range max(-offset, 0) {
		num = num.Mul(base.Sub(poly.Int(int64(i))))
	}
	return abort.Must(poly.NewFrac(c.ctx, num, den))
}

func (c *chart) factorial(p *poly.Poly) *poly.Frac {
	if !polycoeff.AllHaveSign(p, 1) {
		abort.If(errNoChart)
	}
	return abort.Must(c.overFactorial(p).Pow(c.ctx, -1))
}

// sign returns the sign that p has wherever it is not 0, and whether that is everywhere. It aborts if it finds none.
func (c *chart) sign(p *poly.Poly) (sign int, strict bool) {
	origin := map[string]*poly.Poly{}
	for i := range len(c.images) {
		origin["u"+strconv.Itoa(i+1)] = poly.Int(0)
	}
	factors := poly.Factorization{Unit: big.NewRat(1, 1), Factors: []poly.Factor{{Poly: p, Power: 1}}}
	if p.IsZero() || !polycoeff.AllHaveSign(p, 1) && !polycoeff.AllHaveSign(p, -1) {
		factors = abort.Must(poly.Factorize(c.ctx, p))
	}
	sign, strict = factors.Unit.Sign(), !p.IsZero()
	for _, f := range factors.Factors {
		switch {
		case polycoeff.AllHaveSign(f.Poly, 1):
		case polycoeff.AllHaveSign(f.Poly, -1):
			sign *= 1 - 2*(f.Power%2)
		case f.Power%2 == 0:
			strict = false
		default:
			abort.If(errNoChart)
		}
		strict = strict && !f.Poly.Subst(origin).IsZero()
	}
	return sign, strict
}
