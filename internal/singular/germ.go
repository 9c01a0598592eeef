package singular

import (
	"slices"

	"github.com/gfverify/gfverify/internal/ball"
)

// A germ is the branch at a point x where its value y is a simple root. It works
// out, as far as they are asked for, the equation Q(u, v) = P(x + u, y + v) and the
// series v(u) that solves it with v(0) = 0.
type germ struct {
	x, y   ball.Ball
	fibre  ball.Poly   // P(x, .)
	rest   []ball.Poly // what remains of each column after the Taylor coefficients taken so far
	rows   []ball.Poly // rows[i][j] is the coefficient of u^i v^j in Q
	powers []ball.Poly // powers[k][j] is the coefficient of u^k in v^j, for j <= k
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

func (g *germ) row(i int) ball.Poly {
	if len(g.rows) == 0 {
		g.rows = append(g.rows, g.fibre.Translate(g.y))
	}
	for len(g.rows) <= i {
		g.rows = append(g.rows, g.nextInX().Translate(g.y))
	}
	return g.rows[i]
}

// coefficient returns the kth Taylor coefficient of the branch.
func (g *germ) coefficient(k int) ball.Ball {
	if k == 0 {
		return g.y
	}
	for len(g.powers) <= k {
		g.extend()
	}
	return g.powers[k][1]
}

// extend finds the next coefficient of v. In the coefficient of u^k in Q(u, v) = 0
// it occurs only in the term Q[0][1] v, since v(0) = 0.
func (g *germ) extend() {
	k := len(g.powers)
	next := make(ball.Poly, min(k+1, len(g.fibre)))
	for j := 2; j < len(next); j++ {
		for i := j - 1; i < k; i++ {
			next[j] = next[j].Add(g.powers[i][j-1].Mul(g.powers[k-i][1]))
		}
	}
	g.powers = append(g.powers, next)
	sum := g.row(k)[0]
	for i := range k {
		for j, power := range g.powers[k-i] {
			sum = sum.Add(g.row(i)[j].Mul(power))
		}
	}
	next[1] = sum.Quo(g.row(0)[1]).Neg()
}

// staysSimple proves, or fails to prove, that the branch remains a simple root,
// and so analytic, for |u| <= h: on a circle |v| = r the term Q[0][1] v outweighs
// all others, so by Rouché's theorem exactly one root lies inside.
func (g *germ) staysSimple(h ball.Mag) bool {
	main := g.row(0)[1].Lower()
	others := make([]ball.Mag, len(g.fibre))
	for j := 2; j < len(others); j++ {
		others[j] = g.row(0)[j].Upper()
	}
	remains := func(p ball.Poly) bool { return len(p) > 0 }
	for i := 1; i < len(g.rows) || slices.ContainsFunc(g.rest, remains); i++ {
		scale := h.Pow(i)
		for j, q := range g.row(i) {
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
