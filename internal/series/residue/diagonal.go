package residue

import (
	"github.com/gfverify/gfverify/poly"
)

// The variables of a diagonal.
const (
	varX = "x"
	varZ = "z"
)

// A monomial is coeff * x^i * z^j.
type monomial struct {
	i, j  int
	coeff uint32
}

// A grid is a power series in x and z, cut off after so many rows and columns.
type grid struct {
	rows, columns int
	cells         vector
}

func (r ring) newGrid(rows, columns int, terms []monomial) grid {
	r.spend(rows, columns, lookup/4)
	g := grid{rows, columns, make(vector, rows*columns)}
	for _, m := range terms {
		g.cells[m.i*columns+m.j] = m.coeff
	}
	return g
}

func (g grid) monomials(stretch int) (terms []monomial) {
	for at, c := range g.cells {
		if c != 0 {
			terms = append(terms, monomial{at / g.columns * stretch, at % g.columns * stretch, c})
		}
	}
	return terms
}

// weighted is the coefficient of x^i * z^j in the product of g and the terms.
func (g grid) weighted(terms []monomial, i, j int) (total uint64) {
	for _, m := range terms {
		if m.i <= i && m.j <= j {
			total += uint64(m.coeff) * uint64(g.cells[(i-m.i)*g.columns+j-m.j])
		}
	}
	return total
}

// multiply replaces g by g*w.
func (r ring) multiply(g grid, w []monomial) {
	r.spend(len(g.cells), 2*len(w)+slowStep)
	for at := len(g.cells) - 1; at >= 0; at-- {
		g.cells[at] = uint32(g.weighted(w, at/g.columns, at%g.columns) % uint64(r.q))
	}
}

// divide replaces g by g/w, where the first term of w is 1.
func (r ring) divide(g grid, w []monomial) {
	r.spend(len(g.cells), 2*len(w)+slowStep)
	for at, c := range g.cells {
		g.cells[at] = r.add(c, uint32(r.q)-uint32(g.weighted(w[1:], at/g.columns, at%g.columns)%uint64(r.q)))
	}
}

// diagonal returns the scheme of the coefficients of (x*z)^n in num/den, where both are over Z and den(0, 0) is a unit.
//
// Let B be the box of exponents that holds both, and W = den. A state is a polynomial S that stands for S/W^k, and
// the digit d keeps the terms whose exponents are both d modulo p. That is again of this form, with S in k*B: write
// W^p = W(x^p, z^p) - p*G and expand in p*G. Then sums of p^j * T/W^(j+1), with T in (j+1)*B, go to such sums
// (Rowland and Yassawi). So the next S is a part of S*H, for the series H = W(x^p, z^p)^k / W^k, and lies in k*B.
func (r ring) diagonal(num, den *poly.Poly) *scheme {
	rows := r.k*max(num.Degree(varX), den.Degree(varX)) + 1
	columns := r.k*max(num.Degree(varZ), den.Degree(varZ)) + 1
	r.vector(rows, columns)
	over, under := r.newGrid(rows, columns, r.monomialsOf(num)), r.newGrid(rows, columns, r.monomialsOf(den))
	unit := r.inverse(under.cells[0])
	over.cells, under.cells = r.scaled(over.cells, unit), r.scaled(under.cells, unit)
	w := under.monomials(1)
	for range r.k - 1 {
		r.multiply(over, w)
		r.multiply(under, w)
	}
	h := r.newGrid(r.p*rows, r.p*columns, under.monomials(r.p))
	for range r.k {
		r.divide(h, w)
	}
	return r.build(walk{
		start: over.cells,
		step: func(v vector, d int) vector {
			terms, next := grid{rows, columns, v}.monomials(1), make(sum, len(v))
			r.spend(len(v), 2*len(terms)+slowStep)
			for at := range next {
				next[at] = h.weighted(terms, at/columns*r.p+d, at%columns*r.p+d)
			}
			return r.reduced(next)
		},
		output: func(v vector) uint32 { return v[0] },
	})
}

func (r ring) monomialsOf(p *poly.Poly) (terms []monomial) {
	for t := range p.Terms() {
		m := monomial{coeff: r.fromInt(t.Coeff.Num())}
		for at, v := range p.Vars() {
			if v == varX {
				m.i = t.Exps[at]
			} else {
				m.j = t.Exps[at]
			}
		}
		terms = append(terms, m)
	}
	return terms
}
