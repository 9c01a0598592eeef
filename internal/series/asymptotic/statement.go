package asymptotic

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"math/big"
	"slices"

	"github.com/gfverify/gfverify/internal/arith/ball"
	"github.com/gfverify/gfverify/internal/arith/rational"
	"github.com/gfverify/gfverify/internal/base/abort"
	"github.com/gfverify/gfverify/internal/base/limit"
	"github.com/gfverify/gfverify/internal/series/holonomic"
	"github.com/gfverify/gfverify/internal/series/term"
	"github.com/gfverify/gfverify/newton"
)

// A Statement gives a term on one residue class of n as Formula + e(n), where |e(n)| <= Error for all n >= From.
// The constants of the formula are rounded where they have no short closed form. The bound is for the true ones.
type Statement struct {
	Period, Residue int
	Formula         string
	Error           string // empty if the formula is exact
	From            *big.Int
}

// A Request says what a [Statement] is to have.
type Request struct {
	Orders int
	Digits int // of the constants
	// Terms is the most exact terms that are worked out to carry the bound down to earlier indices.
	Terms int
}

// Coefficients expands those of a D-finite series in one variable.
func Coefficients(ctx context.Context, s *newton.Series, r Request) (_ []Statement, err error) {
	defer abort.Catch(&err)
	abort.If(limit.Degree.Check(ctx, 20*float64(r.Orders), "the work for so many orders"))
	q, t := coefficientsOf(ctx, s)
	return onClasses(q, func(w *work) Statement { return writer{w, r.Digits}.statement(s, t, r) }), nil
}

// spareOrders are worked out beyond those that are stated. They bring the bound near the first term that is left out.
const spareOrders = 3

// truncated returns the first levels of t that are not zero, and the rest.
func (w *work) truncated(t term.Term, orders int) *expansion {
	w.order += orders - firstOrder + spareOrders
	after, x := w.expand(t), &expansion{}
	for i := range orders {
		var level []*part
		if level, after = w.split(after); len(level) == 0 && i == 0 && after.rest != nil {
			abort.If(errMoreTerms)
		}
		x.parts = append(x.parts, level...)
	}
	w.requireCertain()
	x.rest = w.size(after)
	return x
}

func (w writer) statement(series *newton.Series, t term.Term, r Request) Statement {
	x := w.truncated(t, r.Orders)
	s := Statement{Period: w.period, Residue: w.residue, Formula: w.factored(x.parts)}
	at := w.firstStart(maxStartBits, func(at *start) bool { return x.rest == nil || x.rest.bound(at).Finite() })
	if at != nil && x.rest != nil {
		// A later start is worth it until the bound is within a factor 2 of what a much later one gives.
		ceiling := x.rest.bound(w.startAt(new(big.Int).Lsh(at.index, 8))).Shift(1)
		at = cmp.Or(w.firstStart(maxStartBits, func(at *start) bool { return x.rest.bound(at).Less(ceiling) }), at)
	}
	if at == nil {
		abort.Undecided("no index is found from which its error bound holds")
	}
	if x.rest != nil {
		var bound ball.Mag
		bound, s.Error = roundUp(x.rest.bound(at))
		x.rest, s.Error = &remainder{x.rest.monomial, fixed(bound)}, joinFactors(s.Error, w.size(x.rest.monomial))
	}
	if s.From = at.index; x.rest != nil && at.index.Cmp(big.NewInt(int64(r.Terms))) <= 0 {
		s.From = big.NewInt(int64(w.descend(series, x, at)))
	}
	return s
}

// descend returns the least index, from 1 on, down to which the coefficients themselves show the bound to hold.
func (w *work) descend(s *newton.Series, x *expansion, at *start) int {
	prec := roughPrec + at.index.BitLen()*len(x.parts)
	all := append(slices.Clone(x.parts), &part{coeff: fromInt(1), monomial: x.rest.monomial})
	bases := make([]ball.Ball, len(all))
	running := make([]ball.Ball, len(all)) // each coefficient, times the power of its base
	for i, p := range all {
		running[i], bases[i] = p.coeff.enclose(w.ctx, prec), p.base.value.enclose(w.ctx, prec)
	}
	from, bound := 1, x.rest.bound(at).Ball(roughPrec)
	abort.If(holonomic.Terms(w.ctx, s, int(at.index.Int64()), func(n int, c *big.Rat) error {
		if n%w.period != w.residue {
			return nil
		}
		here, gap := newPlace(ball.Int(int64(n), prec)), ball.FromRat(c, prec)
		for i, p := range all {
			value := running[i].Mul(here.slowPart(w.ctx, p.monomial))
			if running[i] = running[i].Mul(bases[i]); i < len(x.parts) {
				gap = gap.Sub(value)
			} else if !gap.Upper().Less(value.Mul(bound).Lower()) {
				from = n + 1
			}
		}
		return nil
	}))
	return from
}

// roundUp returns a decimal of two digits that is above m, and a magnitude between the two.
func roundUp(m ball.Mag) (ball.Mag, string) {
	exponent := int(math.Floor(m.Log2()*math.Log10(2))) - 1
	unit := new(big.Rat).SetInt(new(big.Int).Exp(big.NewInt(10), big.NewInt(int64(max(exponent, -exponent))), nil))
	if exponent < 0 {
		unit.Inv(unit)
	}
	_, high := m.Ball(roughPrec).Interval()
	digits := rational.Floor(over(high, unit))
	decimal := times(new(big.Rat).SetInt(digits.Add(digits, big.NewInt(1))), unit)
	text := decimal.FloatString(max(0, -exponent))
	if exponent > 4 || exponent < -6 {
		text = fmt.Sprintf("%s*10^%d", new(big.Rat).SetFrac(digits, big.NewInt(10)).FloatString(1), exponent+1)
	}
	return ball.FromRat(decimal, roughPrec).Lower().Max(m), text
}

// factored writes the parts with each base as their first monomial times a series.
func (w writer) factored(parts []*part) string {
	var groups []string
	for len(parts) > 0 {
		first := parts[0]
		var group, others []*part
		for _, p := range parts {
			if p.base == first.base && len(w.excess(monomial{scale: first.scale, pieces: p.pieces}, first.monomial)) == 0 {
				group = append(group, &part{coeff: p.coeff, monomial: monomial{base: w.unit().base, scale: p.over(powerScale(first.power))}})
			} else {
				others = append(others, p)
			}
		}
		front := first.monomial
		front.logs, parts = new(big.Rat), others
		text := joinFactors(w.monomial(front), bracket(joinSummands(w.parts(group)), " "))
		if len(group) == 1 {
			text = joinFactors(bracket(w.constant(first.coeff), " "), w.monomial(first.monomial))
		}
		switch first.base.disc.Im().Sign() {
		case 0:
			groups = append(groups, text)
		case 1:
			groups = append(groups, "2*Re("+text+")")
		}
	}
	return joinSummands(groups)
}
