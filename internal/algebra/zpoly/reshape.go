package zpoly

import (
	"slices"
	"sort"

	"github.com/gfverify/gfverify/internal/arith/integer"
)

// Move renumbers the variables: v becomes to[v] out of vars, or is set to 1 if
// to[v] is negative. Several may become one.
func (p *Poly) Move(vars int, to []int) *Poly {
	if vars == p.vars && isIdentity(to) {
		return p
	}
	moved := append(make([]int, 0, 16), make([]int, vars)...)
	for v, w := range to {
		if w >= 0 {
			moved[w] += max(0, p.Degree(v))
		}
	}
	l := layoutFor(vars, largest(moved))
	packed := make([]uint64, p.Len()*l.words)
	for v, w := range to {
		if w < 0 {
			continue
		}
		from, into := p.field(v), l.field(w)
		for i := range p.coeffs {
			packed[i*l.words+into.word] += uint64(from.of(p.packed[i*p.words:])) << into.shift
		}
	}
	return (&Poly{l, packed, p.coeffs}).sorted()
}

// MainFirst renumbers the variables that occur in p so that main becomes 0. It
// returns the lists for [Poly.Move] there and back.
func (p *Poly) MainFirst(main int) (to, back []int) {
	to, back = make([]int, p.vars), []int{main}
	for v := range to {
		switch {
		case v == main:
		case p.Has(v):
			to[v], back = len(back), append(back, v)
		default:
			to[v] = -1
		}
	}
	return to, back
}

func isIdentity(to []int) bool {
	for v, w := range to {
		if v != w {
			return false
		}
	}
	return true
}

// MapExps changes the exponents of each term in place by f, which may make none exceed degree.
func (p *Poly) MapExps(degree int, f func(exps []int)) *Poly {
	l := layoutFor(p.vars, degree)
	packed := make([]uint64, 0, p.Len()*l.words)
	for _, exps := range p.All() {
		f(exps)
		packed = l.pack(packed, exps)
	}
	return (&Poly{l, packed, p.coeffs}).sorted()
}

// shifted adds k to each exponent of variable v. The results must fit the layout.
func (p *Poly) shifted(v, k int) *Poly {
	f, packed := p.field(v), slices.Clone(p.packed)
	for i := f.word; i < len(packed); i += p.words {
		packed[i] += uint64(k) << f.shift
	}
	return &Poly{p.layout, packed, p.coeffs}
}

// A Part is the coefficient of one power of a variable.
type Part struct {
	Exp   int
	Coeff *Poly // free of that variable
}

// Split returns the nonzero coefficients of the powers of variable v, highest first.
func (p *Poly) Split(v int) []Part {
	var parts []Part
	f, place := p.field(v), map[int]int{}
	at := -1
	for i, c := range p.coeffs {
		e := f.of(p.monomial(i))
		if at < 0 || parts[at].Exp != e {
			var seen bool
			if at, seen = place[e]; !seen {
				at, place[e] = len(parts), len(parts)
				parts = append(parts, Part{e, &Poly{layout: p.layout}})
			}
		}
		part := parts[at].Coeff
		part.push(c, p.monomial(i))
		part.monomial(part.Len() - 1)[f.word] &^= f.mask << f.shift
	}
	slices.SortFunc(parts, func(a, b Part) int { return b.Exp - a.Exp })
	return parts
}

// CoeffOf returns the coefficient of the k-th power of variable v.
func (p *Poly) CoeffOf(v, k int) *Poly {
	if v == 0 && k <= p.Degree(0) {
		p = p.slice(p.firstBelow(k+1), p.firstBelow(k))
	}
	f, part := p.field(v), &Poly{layout: p.layout}
	for i, c := range p.coeffs {
		if f.of(p.monomial(i)) == k {
			part.push(c, p.monomial(i))
			part.monomial(part.Len() - 1)[f.word] &^= f.mask << f.shift
		}
	}
	return part
}

// Lead returns the coefficient of the highest power of variable v.
func (p *Poly) Lead(v int) *Poly { return p.CoeffOf(v, p.Degree(v)) }

// firstBelow returns the first term in which variable 0 has an exponent below n.
func (p *Poly) firstBelow(n int) int {
	return sort.Search(p.Len(), func(i int) bool { return p.Exp(i, 0) < n })
}

// slice returns the terms from i up to j.
func (p *Poly) slice(i, j int) *Poly {
	return &Poly{p.layout, p.packed[i*p.words : j*p.words], p.coeffs[i:j]}
}

// below returns the terms in which variable 0 has an exponent below n.
func (p *Poly) below(n int) *Poly { return p.slice(p.firstBelow(n), p.Len()) }

// Truncate returns the terms of total degree below n.
func (p *Poly) Truncate(n int) *Poly {
	if p.vars == 1 {
		return p.below(n)
	}
	if _, degree := p.TotalDegrees(); degree < n {
		return p
	}
	kept, exps := &Poly{layout: p.layout}, make([]int, p.vars)
	for i, c := range p.coeffs {
		if p.Exps(i, exps); total(exps) < n {
			kept.push(c, p.monomial(i))
		}
	}
	return kept
}

// A Grid is a set of exponents: for variable v, those from Low[v] to High[v] in
// steps of Step[v]. The step is 0 if there is only one.
type Grid struct{ Low, High, Step []int }

// Grid returns the smallest grid that holds the exponents of p, which must not be 0.
func (p *Poly) Grid() Grid {
	all := make([]int, 3*p.vars)
	g := Grid{all[:p.vars], all[p.vars : 2*p.vars], all[2*p.vars:]}
	for v := range p.vars {
		f := p.field(v)
		first := f.of(p.packed)
		low, high, step := first, first, 0
		for i := p.words; i < len(p.packed); i += p.words {
			e := f.of(p.packed[i:])
			low, high = min(low, e), max(high, e)
			if step != 1 {
				step = integer.SmallGCD(step, max(e-first, first-e))
			}
		}
		g.Low[v], g.High[v], g.Step[v] = low, high, step
	}
	return g
}

// Deflate replaces each exponent e of variable v by (e - low[v]) / step[v],
// which must be a natural number. A step of 0 counts as 1.
func (p *Poly) Deflate(low, step []int) *Poly {
	if largest(low) == 0 && largest(step) <= 1 {
		return p
	}
	return p.MapExps(largest(p.Degrees()), func(exps []int) {
		for v := range exps {
			if exps[v] -= low[v]; step[v] > 1 {
				exps[v] /= step[v]
			}
		}
	})
}

// Inflate undoes [Poly.Deflate].
func (p *Poly) Inflate(low, step []int) *Poly {
	if largest(low) == 0 && largest(step) <= 1 {
		return p
	}
	inflate := func(exps []int) {
		for v := range exps {
			exps[v] = low[v] + exps[v]*max(1, step[v])
		}
	}
	degrees := p.Degrees()
	inflate(degrees)
	return p.MapExps(largest(degrees), inflate)
}
