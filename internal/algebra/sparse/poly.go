// Package sparse evaluates and interpolates polynomials in many variables
// modulo a word-size prime, and lifts them to the integers.
//
// Variable 0 is the main one: an image is a dense polynomial in it. The methods
// are probabilistic and only propose; callers confirm by exact arithmetic.
package sparse

import (
	"slices"

	"github.com/gfverify/gfverify/internal/algebra/zpoly"
	"github.com/gfverify/gfverify/internal/arith/integer"
	"github.com/gfverify/gfverify/internal/arith/modular"
)

// A Poly holds its monomials as a tree with one level for each variable, so
// that the last variable is cheap to evaluate or to add. Terms are in
// descending order, and may be zero.
type Poly struct {
	levels []level
	Coeffs []uint64 // one for each node of the last level
}

// A level lists the distinct beginnings of the monomials, up to one variable.
type level struct {
	parent []int // the node of the level before
	exp    []int
	degree int
}

func (l *level) add(parent, exp int) {
	l.parent, l.exp, l.degree = append(l.parent, parent), append(l.exp, exp), max(l.degree, exp)
}

// Reduce returns p, which has at least one variable, modulo the prime.
func Reduce(f modular.Field, p *zpoly.Poly) Poly {
	levels := make([]level, p.NumVars())
	last := &levels[len(levels)-1]
	last.parent, last.exp = make([]int, 0, p.Len()), make([]int, 0, p.Len())
	for _, exps := range p.All() {
		parent, fresh := 0, false
		for v, e := range exps {
			l := &levels[v]
			if fresh = fresh || len(l.exp) == 0 || l.exp[len(l.exp)-1] != e; fresh {
				l.add(parent, e)
			}
			parent = len(l.exp) - 1
		}
	}
	return Poly{levels, Residues(f, p)}
}

// Residues returns the coefficients of p modulo the prime.
func Residues(f modular.Field, p *zpoly.Poly) []uint64 {
	residues := make([]uint64, p.Len())
	var places []uint64 // the powers of 2^64
	for i := range residues {
		c := p.Coeff(i)
		if _, small := c.Small(); small {
			residues[i] = c.Residue(f.P)
			continue
		}
		words := (c.BitLen() + 63) / 64
		if words > len(places) {
			places = f.Powers(f.Reduce(1, 0), 2*words)
		}
		var sum modular.Sum
		for k, place := range places[:words] {
			sum = sum.AddMul(c.Word(k), place)
		}
		if residues[i] = f.Total(sum); c.Sign() < 0 {
			residues[i] = f.Neg(residues[i])
		}
	}
	return residues
}

// FromDense returns the nonzero terms of a polynomial in one variable.
func FromDense(a modular.Poly) Poly {
	return Poly{Coeffs: []uint64{1}}.Extend([][]uint64{a})
}

// Extend adds a variable, replacing coefficient i by the dense polynomial coeffs[i] in it.
func (p Poly) Extend(coeffs [][]uint64) Poly {
	var last level
	var values []uint64
	for parent, dense := range coeffs {
		for e, c := range slices.Backward(dense) {
			if c != 0 {
				last.add(parent, e)
				values = append(values, c)
			}
		}
	}
	return Poly{append(slices.Clip(p.levels), last), values}
}

// Degree returns the greatest exponent of variable v among the terms.
func (p Poly) Degree(v int) int { return p.levels[v].degree }

// Collapse sets the last of at least two variables to x.
func (p Poly) Collapse(f modular.Field, x uint64) Poly {
	n := len(p.levels) - 1
	last, power := p.levels[n], NewPowers(f, x, p.Degree(n), len(p.Coeffs))
	sums := make([]uint64, len(p.levels[n-1].exp))
	for i := 0; i < len(p.Coeffs); {
		var sum modular.Sum
		parent := last.parent[i]
		for ; i < len(p.Coeffs) && last.parent[i] == parent; i++ {
			sum = sum.AddMul(p.Coeffs[i], power.Of(last.exp[i]))
		}
		sums[parent] = f.Total(sum)
	}
	return Poly{p.levels[:n], sums}
}

// monomials returns the value of each monomial at the point.
func (p Poly) monomials(f modular.Field, point []uint64) []uint64 {
	values := []uint64{1}
	for v, l := range p.levels {
		power, next := NewPowers(f, point[v], l.degree, len(l.exp)), make([]uint64, len(l.exp))
		for i, e := range l.exp {
			next[i] = f.Mul(values[l.parent[i]], power.Of(e))
		}
		values = next
	}
	return values
}

// mainExps returns the exponent of the main variable in each term.
func (p Poly) mainExps() []int {
	exps := p.levels[0].exp
	for _, l := range p.levels[1:] {
		next := make([]int, len(l.exp))
		for i, parent := range l.parent {
			next[i] = exps[parent]
		}
		exps = next
	}
	return exps
}

// integers returns p with its coefficients read as integers.
func (p Poly) integers() *zpoly.Poly {
	degree := 0
	for _, l := range p.levels {
		degree = max(degree, l.degree)
	}
	b, exps := zpoly.NewBuilder(len(p.levels), degree, len(p.Coeffs)), make([]int, len(p.levels))
	for node, c := range p.Coeffs {
		for v, l := range slices.Backward(p.levels) {
			exps[v], node = l.exp[node], l.parent[node]
		}
		b.Add(integer.New(int64(c)), exps)
	}
	return b.Poly()
}

// Powers gives the powers of one number.
type Powers struct {
	field modular.Field
	base  uint64
	table []uint64
}

// NewPowers prepares for the given number of uses with exponents up to degree.
// It makes a table unless that would cost more than it saves.
func NewPowers(f modular.Field, base uint64, degree, uses int) Powers {
	if degree > 16*uses {
		degree = 0
	}
	return Powers{f, base, f.Powers(base, degree+1)}
}

// Of returns the e-th power.
func (p *Powers) Of(e int) uint64 {
	if e < len(p.table) {
		return p.table[e]
	}
	return p.compute(e)
}

//go:noinline
func (p *Powers) compute(e int) uint64 { return p.field.Pow(p.base, uint64(e)) }
