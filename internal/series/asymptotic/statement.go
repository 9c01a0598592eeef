package asymptotic

import (
	"context"
	"fmt"
	"math"
	"math/big"
	"slices"

	"github.com/gfverify/gfverify/internal/arith/ball"
	"github.com/gfverify/gfverify/internal/arith/rational"
	"github.com/gfverify/gfverify/internal/base/abort"
	"github.com/gfverify/gfverify/internal/base/limit"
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

// Coefficients expands those of a D-finite series in one variable, to so many orders, with constants to the digits.
func Coefficients(ctx context.Context, s *newton.Series, orders, digits int) (_ []Statement, err error) {
	defer abort.Catch(&err)
	abort.If(limit.Degree.Check(ctx, 20*float64(orders), "the work for so many orders"))
	q, t := coefficientsOf(ctx, s)
	return onClasses(q, func(w *work) Statement { return writer{w, digits}.statement(t, orders) }), nil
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

// maxDescent bounds the length of a start below which the terms are tried one by one.
const maxDescent = 12

func (w writer) statement(t term.Term, orders int) Statement {
	x := w.truncated(t, orders)
	s := Statement{Period: w.period, Residue: w.residue, Formula: w.factored(x.parts)}
	// The start is the first at which the bound is within a small factor of its limit.
	var ceiling ball.Mag
	if x.rest != nil {
		ceiling = x.rest.bound(w.startAt(new(big.Int).Lsh(big.NewInt(1), 64))).Shift(1)
	}
	at := w.firstStart(maxStartBits, func(at *start) bool { return x.rest == nil || x.rest.bound(at).Less(ceiling) })
	if at == nil {
		abort.If(limit.Undecided("no index is found from which its error bound holds"))
	}
	if x.rest != nil {
		var bound ball.Mag
		bound, s.Error = roundUp(x.rest.bound(at))
		x.rest, s.Error = &remainder{x.rest.monomial, fixed(bound)}, joinFactors(s.Error, w.size(x.rest.monomial))
	}
	if s.From = at.index; x.rest != nil && at.index.BitLen() <= maxDescent {
		s.From = big.NewInt(int64(w.descend(t, x, at)))
	}
	return s
}

// descend returns the least index, from 1 on, down to which the terms themselves show the bound to hold.
func (w *work) descend(t term.Term, x *expansion, at *start) int {
	from, main := 1, &expansion{parts: x.parts}
	if slices.ContainsFunc(x.parts, func(p *part) bool { return p.logs.Sign() != 0 }) || x.rest.logs.Sign() != 0 {
		from = 2
	}
	for n := w.firstOnClass(from); int64(n) < at.index.Int64(); n += w.period {
		abort.Poll(w.ctx)
		allowed := w.encloseMonomial(x.rest.monomial, n, roughPrec).Mul(x.rest.bound(at).Ball(roughPrec)).Lower()
		prec := roughPrec + maxDescent*len(x.parts)
		if !w.directly(t, n, prec).Sub(w.enclose(main, at, n, prec)).Upper().Less(allowed) {
			from = n + 1
		}
	}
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
		text = fmt.Sprintf("%s*10^%d", digits, exponent)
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
