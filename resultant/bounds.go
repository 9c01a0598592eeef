package resultant

import (
	"math"
	"math/big"
	"slices"
)

// A term is one integer term of a polynomial: its power of the eliminated
// variable, then its exponents in the others.
type term struct {
	power int
	exps  []int
	coeff *big.Int
}

// terms lists p, which has integer coefficients, by ascending power.
func (p coeffs) terms(vars []string) []term {
	var terms []term
	for power, c := range p {
		var places []int
		for _, v := range c.Vars() {
			places = append(places, slices.Index(vars, v))
		}
		for t := range c.Terms() {
			exps := make([]int, len(vars))
			for i, place := range places {
				exps[place] = t.Exps[i]
			}
			terms = append(terms, term{power, exps, new(big.Int).Set(t.Coeff.Num())})
		}
	}
	return terms
}

func degreeOf(p []term) int { return p[len(p)-1].power }

// coefficientBits bounds log2 of every coefficient of res(p, q). A coefficient
// is at most the largest value on the unit torus; there each entry of the
// Sylvester matrix is at most its 1-norm, and Hadamard's inequality applies.
func coefficientBits(p, q []term) float64 {
	rowBits := func(p []term) float64 {
		var squares, norm, scratch big.Int
		for i, t := range p {
			norm.Add(&norm, scratch.Abs(t.coeff))
			if i+1 == len(p) || p[i+1].power != t.power {
				squares.Add(&squares, scratch.Mul(&norm, &norm))
				norm.SetInt64(0)
			}
		}
		return float64(squares.BitLen()) / 2
	}
	return float64(degreeOf(q))*rowBits(p) + float64(degreeOf(p))*rowBits(q)
}

// A vertex of a Newton polygon is a power and the largest weight of its terms.
type vertex struct{ power, weight int }

// weightBound bounds the weight of every term of res(p, q), for a linear weight
// on exponents, if p and q have constant terms.
//
// The bound is the weight of the resultant when all coefficients are generic, so
// that nothing cancels. Then the slopes of the upper Newton polygons give the
// weights of the roots, and the difference of two roots weighs as the heavier.
func weightBound(p, q []term, weight func(exps []int) int) int {
	hullP, hullQ := upperHull(p, weight), upperHull(q, weight)
	bound := degreeOf(q)*hullP[len(hullP)-1].weight + degreeOf(p)*hullQ[len(hullQ)-1].weight
	for i := range len(hullP) - 1 {
		for j := range len(hullQ) - 1 {
			a, b := hullP[i].minus(hullP[i+1]), hullQ[j].minus(hullQ[j+1])
			bound += max(-a.weight*b.power, -b.weight*a.power)
		}
	}
	return bound
}

func (a vertex) minus(b vertex) vertex { return vertex{a.power - b.power, a.weight - b.weight} }

func upperHull(p []term, weight func(exps []int) int) []vertex {
	var hull []vertex
	top := math.MinInt
	for i, t := range p {
		top = max(top, weight(t.exps))
		if i+1 < len(p) && p[i+1].power == t.power {
			continue
		}
		next := vertex{t.power, top}
		for n := len(hull); n >= 2; n-- {
			a, b := hull[n-1].minus(hull[n-2]), next.minus(hull[n-1])
			if a.weight*b.power > b.weight*a.power {
				break
			}
			hull = hull[:n-1]
		}
		hull, top = append(hull, next), math.MinInt
	}
	return hull
}

func total(exps []int) int {
	sum := 0
	for _, e := range exps {
		sum += e
	}
	return sum
}

// denseShare is the part of its possible terms that makes a polynomial dense.
const denseShare = 0.25

// isDense predicts that a resultant with p has most of the terms it could have.
func isDense(p []term) bool {
	g := grid{spans: make([]int, len(p[0].exps)+1)}
	for _, t := range p {
		for i, e := range t.exps {
			g.spans[i+1] = max(g.spans[i+1], e)
		}
		g.spans[0], g.total = t.power, max(g.total, t.power+total(t.exps))
	}
	return float64(len(p)) >= denseShare*g.size()
}
