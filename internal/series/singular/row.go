package singular

import "github.com/gfverify/gfverify/internal/arith/ball"

// A row is a polynomial p(y + v), expanded in v only as far as is asked for: a
// step needs about ten terms, whatever the degree. With m terms known,
//
//	p(y + v) = known(v) + v^m rest(y + v).
type row struct {
	y            ball.Ball
	known, slope ball.Poly // slope is the derivative of known
	rest         ball.Poly
}

// first returns at least n terms, or all if there are fewer.
func (r *row) first(n int) ball.Poly {
	for len(r.known) < n && len(r.rest) > 0 {
		var c ball.Ball
		c, r.rest = r.rest.Divide(r.y)
		if j := len(r.known); j > 0 {
			r.slope = append(r.slope, c.Mul(ball.Int(int64(j), ball.Fast)))
		}
		r.known = append(r.known, c)
	}
	return r.known
}

// firstOfSlope is first for the derivative.
func (r *row) firstOfSlope(n int) ball.Poly {
	r.first(n + 1)
	return r.slope
}

// curvature bounds the second derivative, with the moduli of its coefficients, at
// v = size, from at least n terms. The part not expanded is dominated by
// T(v) = v^m |rest|(|y| + v), and a degree d bounds its second derivative by d^2 T / v^2.
func (r *row) curvature(n int, size ball.Mag) (sum ball.Mag) {
	m := len(r.first(max(n, 2)))
	for j := len(r.slope) - 1; j >= 1; j-- {
		sum = sum.Mul(size).Add(r.slope[j].Upper().Mul(ball.NewMag(float64(j), 0)))
	}
	degree := ball.NewMag(float64(m+len(r.rest)), 0)
	return sum.Add(r.rest.Bound(r.y.Upper().Add(size)).Mul(size.Pow(m - 2)).Mul(degree).Mul(degree))
}
