package holonomic

import (
	"context"
	"fmt"
	"math/big"
	"slices"

	"github.com/gfverify/gfverify/internal/base/abort"
	"github.com/gfverify/gfverify/internal/base/limit"
	"github.com/gfverify/gfverify/internal/series/dfinite"
	"github.com/gfverify/gfverify/internal/series/ore"
	"github.com/gfverify/gfverify/newton"
	"github.com/gfverify/gfverify/poly"
)

// A Recurrence says that the sum of Coeffs[i](n) * a(n-i) is zero for all
// n >= From. Coeffs[0] has no root there, so the recurrence and the initial
// values determine the sequence. The polynomials are in n, over Z and coprime.
type Recurrence struct {
	Coeffs  []*poly.Poly
	From    int        // at least the order
	Initial []*big.Rat // a(0), ..., a(From-1)
}

// Recurrence returns the recurrence for the coefficients of s, the series that
// the equation was derived from.
func (e *ODE) Recurrence(ctx context.Context, s *newton.Series) (_ *Recurrence, err error) {
	defer abort.Catch(&err)
	return e.recurrence(ctx).starting(ctx, s), nil
}

// ExponentialRecurrence is Recurrence for n! times the coefficients. Multiplying
// by n! gives the weight n(n-1)...(n-i+1) to the term i steps back.
func (e *ODE) ExponentialRecurrence(ctx context.Context, s *newton.Series) (_ *Recurrence, err error) {
	defer abort.Catch(&err)
	r, weight := e.recurrence(ctx), poly.Int(1)
	for i, c := range r.Coeffs {
		r.Coeffs[i], weight = c.Mul(weight), weight.Mul(poly.Var("n").Sub(poly.Int(int64(i))))
	}
	r.removeCommonFactor(ctx)
	return r.starting(ctx, dfinite.OrdinaryTerms(s, abort.Must(variable(s)))), nil
}

// starting gives r as few initial values as it needs, from the series of its terms.
func (r *Recurrence) starting(ctx context.Context, s *newton.Series) *Recurrence {
	r.Initial = abort.Must(s.Terms(ctx, r.From))
	for r.From > r.Order() && r.gives(r.From-1) {
		r.From--
	}
	r.Initial = r.Initial[:r.From]
	return r
}

// recurrence leaves out the initial values.
func (e *ODE) recurrence(ctx context.Context) *Recurrence {
	shifts, offset := ore.Derivatives("x").New(e.Coeffs...).Recurrence("n")
	order := shifts.Order()
	r := &Recurrence{}
	for _, c := range slices.Backward(shifts.Coeffs) {
		r.Coeffs = append(r.Coeffs, ore.Shifted(c, "n", -order))
	}

	// The free term is spent after its degree, and a root of the leading coefficient leaves a(n) open.
	r.From = max(order, e.Free.Degree("x")+order-offset+1, pastRoots(ctx, r.Coeffs[0]))
	r.removeCommonFactor(ctx)
	return r
}

// valueAt returns p(n) for p in at most one variable.
func valueAt(p *poly.Poly, n int) *big.Rat {
	coeffs, den := p.Ints()
	return new(big.Rat).SetFrac(horner(coeffs, n), den)
}

func horner(coeffs []*big.Int, n int) *big.Int {
	value, point := new(big.Int), big.NewInt(int64(n))
	for _, c := range slices.Backward(coeffs) {
		value.Add(value.Mul(value, point), c)
	}
	return value
}

// pastRoots returns the least natural number above every integer root of p.
func pastRoots(ctx context.Context, p *poly.Poly) int {
	past := 0
	for _, root := range abort.Must(ore.IntegerRoots(ctx, p, "n")) {
		abort.If(limit.Terms.Check(ctx, float64(root), "the number of initial values of the recurrence"))
		past = max(past, root+1)
	}
	return past
}

// removeCommonFactor is valid from From on, since the factor divides Coeffs[0].
func (r *Recurrence) removeCommonFactor(ctx context.Context) {
	common := poly.Int(0)
	for _, c := range r.Coeffs {
		common = abort.Must(poly.GCD(ctx, common, c))
	}
	content, _ := poly.FromCoeffs("x", r.Coeffs).Primitive()
	if lead, _ := r.Coeffs[0].Primitive(); lead.Sign() != content.Sign() {
		content.Neg(content)
	}
	common = common.Scale(content)
	for i, c := range r.Coeffs {
		r.Coeffs[i], _ = c.Div(common)
	}
}

// gives reports whether the recurrence yields the initial value a(n).
func (r *Recurrence) gives(n int) bool {
	sum := new(big.Rat)
	for i, c := range r.Coeffs {
		sum.Add(sum, new(big.Rat).Mul(valueAt(c, n), r.Initial[n-i]))
	}
	return sum.Sign() == 0 && valueAt(r.Coeffs[0], n).Sign() != 0
}

// Order returns the number of earlier terms that the recurrence reaches back.
func (r *Recurrence) Order() int { return len(r.Coeffs) - 1 }

// String writes the recurrence as in (n + 1)*a(n) - (4*n - 2)*a(n-1) = 0,
// without its range and initial values.
func (r *Recurrence) String() string {
	var sum LinearForm
	sum.Add(r.Coeffs[0], "a(n)")
	for i, c := range r.Coeffs[1:] {
		sum.Add(c, fmt.Sprintf("a(n-%d)", i+1))
	}
	return sum.String() + " = 0"
}

// A summand is one nonzero coefficient of a recurrence, as a table of forward
// differences: its value at the current n, then the successive differences.
type summand struct {
	lag         int
	differences []*big.Int
}

// summands returns the tables at n = From, the one for a(n) first.
func (r *Recurrence) summands() []summand {
	var summands []summand
	for lag, c := range r.Coeffs {
		if c.IsZero() {
			continue
		}
		coeffs, _ := c.Ints()
		table := make([]*big.Int, len(coeffs))
		for i := range table {
			table[i] = horner(coeffs, r.From+i)
		}
		for level := 1; level < len(table); level++ {
			for i := len(table) - 1; i >= level; i-- {
				table[i].Sub(table[i], table[i-1])
			}
		}
		summands = append(summands, summand{lag, table})
	}
	return summands
}

func (s summand) value() *big.Int { return s.differences[0] }

// advance moves every table on to the next n.
func advance(summands []summand) {
	for _, s := range summands {
		for i, next := range s.differences[1:] {
			s.differences[i].Add(s.differences[i], next)
		}
	}
}
