package singular

import (
	"cmp"
	"context"
	"maps"
	"math"
	"math/big"
	"slices"

	"github.com/gfverify/gfverify/internal/algebra/number"
	"github.com/gfverify/gfverify/internal/base/abort"
	"github.com/gfverify/gfverify/internal/base/limit"
	"github.com/gfverify/gfverify/poly"
)

// The exact form of a constant is sought for points up to the first degree, and
// dropped if a polynomial on the way would be over the second. Beyond them it is
// slow to find and too long to read; enclosures still give any number of digits.
const (
	exactPointDegree = 8
	exactWorkDegree  = 64
)

// constant returns the coefficient of the first singular term at a point that is
// not in the lower half-plane.
func (c *curve) constant(ctx context.Context, s singularity) *number.Number {
	if s.constant != nil {
		return s.constant(ctx)
	}
	if c.isRadical() {
		return c.radicalConstant(ctx, s)
	}
	if c.shortcuts && s.minimal.Degree(c.X) <= exactPointDegree {
		bounded := limit.Degree.With(ctx, min(exactWorkDegree, limit.Degree.Of(ctx)))
		exact, err := c.exactConstant(bounded, s)
		if !limit.IsUndecided(err) {
			abort.If(err)
			return exact
		}
		abort.Poll(ctx)
	}
	// On the way to a real point the branch and t are real.
	return number.Enclosed(s.near.coefficient(s.index), s.point.IsReal())
}

func (c *curve) value(ctx context.Context, p *poly.Poly, at *number.Number) *number.Number {
	return abort.Must(number.Eval(ctx, p.Frac(), map[string]*number.Number{c.X: at}))
}

// A local is an equation Q(t, v) = 0 for a power series v(t), by powers of v and
// then of t. Absent coefficients are zero.
type local []map[int]*number.Number

// A descent follows the Newton-Puiseux method along the branch. If
// Q(t, v(t)) = 0 then v(0) is a root of the lowest power of t in Q, and the
// enclosures say which; subtracting it gives the equation for the next term.
type descent struct {
	singularity
	equation local
	k        int            // v(0) is the coefficient of t^k in the branch
	base     *number.Number // generates a field that holds the equation
}

func (c *curve) newDescent(ctx context.Context, s singularity) *descent {
	d := &descent{s, c.localEquation(ctx, s), min(s.index, 0), s.point}
	d.equation.rescale(d.k)
	return d
}

func (d *descent) coefficient(ctx context.Context) *number.Number {
	edge := d.equation.edge()
	if d.k == d.index && d.index != 0 {
		// The root is not zero, since the point is singular.
		edge = edge[slices.IndexFunc(edge, func(a *number.Number) bool { return !a.IsZero() }):]
	}
	return abort.Must(number.RootOf(ctx, edge, d.near.coefficient(d.k)))
}

// pass takes off the present coefficient, and goes on to the next that need not be zero.
func (d *descent) pass(ctx context.Context, coefficient *number.Number) {
	coefficient = abort.Must(coefficient.Over(ctx, d.base))
	if _, ok := coefficient.Rational(); !ok {
		d.base = coefficient
	}
	// Only whole powers of 1 - x/a come before the first singular term.
	step := max(1, min(d.cycle, d.index-d.k))
	d.equation.translate(ctx, coefficient)
	d.equation.rescale(step)
	d.k += step
}

func (c *curve) exactConstant(ctx context.Context, s singularity) (_ *number.Number, err error) {
	defer abort.Catch(&err)
	d := c.newDescent(ctx, s)
	for d.k < s.index {
		d.pass(ctx, d.coefficient(ctx))
	}
	return d.coefficient(ctx), nil
}

// localEquation returns P(a (1 - t^cycle), v).
func (c *curve) localEquation(ctx context.Context, s singularity) local {
	q := make(local, len(c.coeffs))
	x := poly.Var(c.X)
	for j, p := range c.coeffs {
		q[j] = map[int]*number.Number{}
		for i := 0; !p.IsZero(); i++ {
			// Here p is (-x)^i times the ith Taylor coefficient.
			q[j][i*s.cycle] = c.value(ctx, p, s.point)
			p = p.Diff(c.X).Mul(x).Sub(p.Scale(big.NewRat(int64(i), 1))).Scale(big.NewRat(-1, int64(i+1)))
		}
	}
	return q
}

// rescale replaces v by t^k v.
func (q local) rescale(k int) {
	for j, column := range q {
		q[j] = make(map[int]*number.Number, len(column))
		for i, a := range column {
			if !a.IsZero() {
				q[j][i+j*k] = a
			}
		}
	}
}

// translate replaces v by root + v.
func (q local) translate(ctx context.Context, root *number.Number) {
	for done := range len(q) - 1 {
		for j := len(q) - 2; j >= done; j-- {
			for _, i := range slices.Sorted(maps.Keys(q[j+1])) {
				term := abort.Must(q[j+1][i].Mul(ctx, root))
				if old, ok := q[j][i]; ok {
					term = abort.Must(term.Add(ctx, old))
				}
				q[j][i] = term
			}
		}
	}
}

// edge returns the coefficient of the lowest power of t, a polynomial in v.
func (q local) edge() []*number.Number {
	lowest := math.MaxInt
	for _, column := range q {
		for i := range column {
			lowest = min(lowest, i)
		}
	}
	edge := make([]*number.Number, len(q))
	for j, column := range q {
		edge[j] = cmp.Or(column[lowest], number.Int(0))
	}
	return edge
}
