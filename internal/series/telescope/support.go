package telescope

import (
	"math/big"
	"math/rand/v2"

	"github.com/gfverify/gfverify/internal/arith/modular"
	"github.com/gfverify/gfverify/internal/base/abort"
	"github.com/gfverify/gfverify/poly"
)

func one() *big.Rat { return big.NewRat(1, 1) }

// support returns the columns that occur in a solution with the last image, or
// nil if there is none. It takes the system at random points modulo a prime, so
// that the many shapes without a solution cost next to nothing.
func (a *ansatz) support() (support []int) {
	p := a.newProbe()
	width := len(a.unknowns) + len(a.images)
	matrix := modular.NewMatrix(width+2, width)
	for _, row := range matrix {
		a.fill(row, p)
	}
	basis := abort.Must(p.Nullspace(a.ctx, matrix, width))
	if len(basis) == 0 || basis[len(basis)-1][width-1] == 0 {
		return nil
	}
	for column, value := range basis[len(basis)-1] {
		if value != 0 {
			support = append(support, column)
		}
	}
	return support
}

// fill writes a random combination of the equations at a random choice of the summation indices.
func (a *ansatz) fill(row []uint64, p *probe) {
	for t := range p.ks {
		p.ks[t] = p.random()
	}
	mix := make([]uint64, len(a.module.Basis))
	for l := range mix {
		mix[l] = p.random()
	}
	mixed := func(v vector) (total uint64) {
		for l, f := range v {
			total = p.Add(total, p.Mul(mix[l], p.frac(f)))
		}
		return total
	}
	next, here := modular.NewMatrix(len(a.ks), len(mix)), make([]uint64, len(a.ks))
	for t := range a.ks {
		here[t] = p.frac(a.weights[t])
		for j := range mix {
			next[t][j] = mixed(a.next[t][j])
		}
	}
	for column, u := range a.unknowns {
		before := p.monomial(u.exps)
		p.ks[u.t] = p.Add(p.ks[u.t], 1)
		after := p.monomial(u.exps)
		p.ks[u.t] = p.Sub(p.ks[u.t], 1)
		row[column] = p.Sub(p.Mul(before, p.Mul(here[u.t], mix[u.j])), p.Mul(after, next[u.t][u.j]))
	}
	for i, image := range a.images {
		row[len(a.unknowns)+i] = mixed(image)
	}
}

// A probe evaluates modulo a prime, with every variable but the summation indices fixed.
type probe struct {
	modular.Field
	search *search
	source *rand.Rand
	fixed  map[string]uint64
	ks     []uint64
	images map[*poly.Poly][]residue
}

// A residue is a term of a polynomial in the summation indices.
type residue struct {
	coeff uint64
	exps  []int
}

func (s *search) newProbe() *probe {
	const mersenne = 1<<61 - 1
	return &probe{
		modular.NewField(mersenne), s, rand.New(rand.NewPCG(1, 2)),
		map[string]uint64{}, make([]uint64, len(s.ks)), map[*poly.Poly][]residue{},
	}
}

func (p *probe) random() uint64 { return p.source.Uint64N(p.P) }

func (p *probe) monomial(exps []int) uint64 {
	value := uint64(1)
	for t, e := range exps {
		value = p.Mul(value, p.Pow(p.ks[t], uint64(e)))
	}
	return value
}

func (p *probe) frac(f *poly.Frac) uint64 { return p.Mul(p.poly(f.Num()), p.Inv(p.poly(f.Den()))) }

func (p *probe) poly(q *poly.Poly) (value uint64) {
	if _, ok := p.images[q]; !ok {
		p.search.eachCoefficient(q, nil, func(exps []int, c *poly.Poly) {
			p.images[q] = append(p.images[q], residue{p.constant(c), append([]int(nil), exps...)})
		})
	}
	for _, r := range p.images[q] {
		value = p.Add(value, p.Mul(r.coeff, p.monomial(r.exps)))
	}
	return value
}

func (p *probe) constant(q *poly.Poly) (value uint64) {
	vars := q.Vars()
	for _, v := range vars {
		if _, ok := p.fixed[v]; !ok {
			p.fixed[v] = p.random()
		}
	}
	for t := range q.Terms() {
		c, _ := p.Rat(t.Coeff)
		for i, e := range t.Exps {
			c = p.Mul(c, p.Pow(p.fixed[vars[i]], uint64(e)))
		}
		value = p.Add(value, c)
	}
	return value
}
