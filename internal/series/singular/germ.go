package singular

import (
	"slices"

	"github.com/gfverify/gfverify/internal/arith/ball"
)

// A germ is the branch at a point x where its value y is a simple root. It works
// out, as far as they are asked for, the equation Q(u, v) = P(x + u, y + v) and a
// polynomial w(u) close to the series v(u) that solves it with v(0) = 0.
type germ struct {
	x, y   ball.Ball
	fibre  ball.Poly   // P(x, .)
	rest   []ball.Poly // what remains of each column after the Taylor coefficients taken so far
	rows   []*row      // rows[i] is the coefficient of u^i in Q
	powers []ball.Poly // powers[k][j] is the coefficient of u^k in w^j, for j <= k

	residual, slope, inverse ball.Poly // Q(u, w), dQ/dv(u, w) and its inverse, as series in u
}

func newGerm(columns []ball.Poly, x ball.Ball) *germ {
	g := &germ{x: x, powers: []ball.Poly{{ball.Int(1, ball.Fast)}}}
	for _, column := range columns {
		g.rest = append(g.rest, slices.Clone(column))
	}
	g.fibre = g.nextInX()
	return g
}

// nextInX returns the next Taylor coefficient of P in x, a polynomial in y.
func (g *germ) nextInX() ball.Poly {
	row := make(ball.Poly, len(g.rest))
	for j := range g.rest {
		row[j], g.rest[j] = g.rest[j].Divide(g.x)
	}
	return row
}

func (g *germ) row(i int) *row {
	if len(g.rows) == 0 {
		g.rows = append(g.rows, &row{y: g.y, rest: slices.Clone(g.fibre)})
	}
	for len(g.rows) <= i {
		g.rows = append(g.rows, &row{y: g.y, rest: g.nextInX()})
	}
	return g.rows[i]
}

// coefficient approximates the kth Taylor coefficient of the branch.
func (g *germ) coefficient(k int) ball.Ball {
	if k == 0 {
		return g.y
	}
	for len(g.powers) <= k {
		g.extend()
	}
	return g.powers[k][1]
}

// extend chooses the next coefficient of w. In the coefficient of u^k in Q(u, w)
// it occurs only in the term Q[0][1] w, since w(0) = 0.
func (g *germ) extend() {
	k, main := len(g.powers), g.row(0).first(2)[1]
	if k == 1 {
		g.residual, g.slope, g.inverse = ball.Poly{{}}, ball.Poly{main}, ball.Poly{main.Inv()}
	}
	next := make(ball.Poly, min(k+1, len(g.fibre)))
	for j := 2; j < len(next); j++ {
		for i := j - 1; i < k; i++ {
			next[j] = next[j].Add(g.powers[i][j-1].Mul(g.powers[k-i][1]))
		}
	}
	g.powers = append(g.powers, next)
	rest := g.compose((*row).first, k)
	next[1] = rest.Mul(g.inverse[0]).Neg().Mid()
	g.residual = append(g.residual, rest.Add(main.Mul(next[1])))

	g.slope = append(g.slope, g.compose((*row).firstOfSlope, k))
	var sum ball.Ball
	for i, c := range g.inverse {
		sum = sum.Add(c.Mul(g.slope[k-i]))
	}
	g.inverse = append(g.inverse, sum.Mul(g.inverse[0]).Neg())
}

// compose returns the coefficient of u^k in F(u, w), given how the first terms
// of a row of F come from that of Q.
func (g *germ) compose(first func(*row, int) ball.Poly, k int) (sum ball.Ball) {
	for i := 0; i <= k; i++ {
		powers := g.powers[k-i]
		f := first(g.row(i), len(powers))
		for j := range min(len(f), len(powers)) {
			sum = sum.Add(f[j].Mul(powers[j]))
		}
	}
	return sum
}

// drift bounds, for |u| <= h, the difference between w and as many terms of v.
// Carrying radii through the recurrence instead would lose many bits a term
// wherever two sheets run close together.
//
// Cut all series after the terms known, and let the norm be the sum of |c(k)| h^k.
// The difference e solves e = -(R + N(e)) / S, with R the residual, S the slope,
// and |N(e)| <= L |e|^2 by Taylor's formula. If eps = |R| |1/S| and
// 4 L |1/S| eps < 1, that map keeps the ball |e| <= 2 eps, and its iterates from
// 0 reach e, one more term each time.
func (g *germ) drift(h ball.Mag) ball.Mag {
	if len(g.residual) == 0 {
		return ball.Mag{}
	}
	inverse := g.inverse.Bound(h)
	radius := g.residual.Bound(h).Mul(inverse).Shift(1)
	size := radius
	for k := 1; k < len(g.powers); k++ {
		size = size.Add(g.powers[k][1].Upper().Mul(h.Pow(k)))
	}
	// The terms of the rows that are already known nearly always suffice.
	for _, terms := range []int{0, len(g.fibre)} {
		var curvature ball.Mag // 2 L
		for i := len(g.powers) - 1; i >= 0; i-- {
			curvature = curvature.Mul(h).Add(g.row(i).curvature(terms, size))
		}
		if curvature.Mul(inverse).Mul(radius).Less(ball.NewMag(1, 0)) {
			return radius
		}
	}
	return ball.Whole().Rad()
}

// staysSimple proves, or fails to prove, that the branch remains a simple root,
// and so analytic, for |u| <= h: on a circle |v| = r the term Q[0][1] v outweighs
// all others, so by Rouché's theorem exactly one root lies inside.
func (g *germ) staysSimple(h ball.Mag) bool {
	others := make([]ball.Mag, len(g.fibre))
	start := g.row(0).first(len(others))
	main := start[1].Lower()
	for j := 2; j < len(others); j++ {
		others[j] = start[j].Upper()
	}
	remains := func(p ball.Poly) bool { return len(p) > 0 }
	for i := 1; i < len(g.rows) || slices.ContainsFunc(g.rest, remains); i++ {
		scale := h.Pow(i)
		for j, q := range g.row(i).first(len(others)) {
			others[j] = others[j].Add(q.Upper().Mul(scale))
		}
		// Further rows only add to the others, so the first failure ends the attempt.
		r := others[0].Shift(1).Quo(main.Gap(others[1]))
		var total ball.Mag
		for _, size := range slices.Backward(others[1:]) {
			total = total.Mul(r).Add(size)
		}
		if r.IsZero() {
			continue
		}
		if !r.Finite() || !total.Add(others[0].Quo(r)).Less(main) {
			return false
		}
	}
	return !others[0].IsZero()
}
