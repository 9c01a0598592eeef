package dfinite

import (
	"context"
	"math/big"
	"slices"

	"github.com/gfverify/gfverify/internal/arith/ball"
	"github.com/gfverify/gfverify/internal/base/abort"
	"github.com/gfverify/gfverify/newton"
	"github.com/gfverify/gfverify/poly"
)

// A majorant sums a D-finite series in one variable, with a bound on the tail.
//
// Let the recurrence give a(n+r) from the terms a(n+i), whose weights are at most
// M(i) from some n on. If the sum of M(i)*R^(r-i) is at most 1, then by induction
// no later |a(m)|*R^m is above the largest of the last r. So the tail at a smaller
// point is below a geometric series.
type majorant struct {
	recurrence [][]*big.Int // for each i, the coefficients of a polynomial in n
	first      []*big.Rat   // it gives all later terms
}

func newMajorant(ctx context.Context, s *newton.Series, v string) *majorant {
	operator, right, err := Derive(ctx, s, v)
	abort.If(err)
	shifts, offset := operator.Recurrence(index)
	content, _ := poly.FromCoeffs(dummy, shifts.Coeffs).Primitive()
	m := new(majorant)
	for _, c := range shifts.Coeffs {
		ints, _ := c.Scale(new(big.Rat).Inv(content)).Ints()
		m.recurrence = append(m.recurrence, ints)
	}
	from := max(past(naturalRoots(ctx, shifts.Lead())), right.Degree(v)-offset+1)
	m.first = abort.Must(s.Terms(ctx, from+shifts.Order()+1))
	return m
}

func (m *majorant) order() int { return len(m.recurrence) - 1 }

// entire reports whether the weights tend to 0, so that the series converges everywhere.
func (m *majorant) entire() bool {
	return !slices.ContainsFunc(m.recurrence[:m.order()], func(p []*big.Int) bool { return len(p) >= len(m.recurrence[m.order()]) })
}

// contracts reports whether the condition holds for the radius from index n >= 1 on.
// Each polynomial is divided by the highest power of n in the leading one, so that
// its terms do not grow with n.
func (m *majorant) contracts(n int, radius ball.Mag) bool {
	lead, one := m.recurrence[m.order()], ball.NewMag(1, 0)
	degree, inverse := len(lead)-1, one.Quo(ball.NewMag(float64(n), 0))
	size := func(p []*big.Int) (sum ball.Mag) {
		for j, c := range p {
			sum = sum.Add(ball.FromInt(c, boundPrec).Upper().Mul(inverse.Pow(degree - j)))
		}
		return sum
	}
	var total ball.Mag
	for i, p := range m.recurrence[:m.order()] {
		if len(p) > len(lead) {
			return false
		}
		total = total.Add(size(p).Mul(radius.Pow(m.order() - i)))
	}
	return total.Less(ball.FromInt(lead[degree], boundPrec).Lower().Gap(size(lead[:degree])))
}

// The bound must apply within so many terms, at a radius that is at least so much
// greater than the modulus of the point.
const (
	latestBound = 1 << 14
	leastMargin = 1.0 / 256
)

// sum encloses the sum at z, or is the whole plane.
func (m *majorant) sum(ctx context.Context, z ball.Ball) ball.Ball {
	size, radius := z.Upper(), ball.Mag{}
	for margin := 1.0; !m.contracts(latestBound, radius) || radius.IsZero(); margin /= 2 {
		if radius = size.Times(1 + margin).Max(ball.NewMag(1, -boundPrec)); margin < leastMargin || !z.Finite() {
			return ball.Whole()
		}
	}
	work := z.Prec() + boundPrec
	var recent []ball.Ball
	sum, power, largest := ball.Int(0, work), ball.Int(1, work), ball.NewMag(1, -work)
	for k := 0; sum.Finite(); k++ {
		abort.Poll(ctx)
		term, n := ball.Int(0, work), k-m.order()
		if k < len(m.first) {
			term = ball.FromRat(m.first[k], work)
		} else {
			weight := func(i int) ball.Ball { return ball.FromInts(m.recurrence[i], work).Eval(ball.Int(int64(n), work)) }
			for i, earlier := range recent {
				term = term.Sub(earlier.Mul(weight(i)))
			}
			term = term.Quo(weight(m.order()))
		}
		recent = append(recent, term)
		recent = recent[max(0, len(recent)-m.order()):]
		summand := term.Mul(power)
		sum, power, largest = sum.Add(summand), power.Mul(z), largest.Max(summand.Upper())
		if k < len(m.first) || k%8 != 0 || !m.contracts(n+1, radius) {
			continue
		}
		var height ball.Mag
		for i, a := range recent {
			height = height.Max(a.Upper().Mul(radius.Pow(n + 1 + i)))
		}
		if tail := height.Mul(size.Quo(radius).Geometric(k + 1)); tail.Shift(z.Prec()).Less(largest) {
			return sum.Widen(tail).Round(z.Prec())
		}
	}
	return ball.Whole()
}
