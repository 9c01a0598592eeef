package zpoly

import (
	"context"

	"github.com/gfverify/gfverify/internal/arith/integer"
	"github.com/gfverify/gfverify/internal/base/abort"
	"github.com/gfverify/gfverify/internal/base/limit"
)

// heapCutoff is the most terms of a divisor for which a heap beats fast products.
const heapCutoff = 48

// Div returns a / b, if b is not 0 and the quotient is a polynomial over the
// integers. It gives up if the quotient grows over the size limit.
func Div(ctx context.Context, a, b *Poly) (*Poly, bool) {
	d := division{ctx: ctx, heapUpTo: heapCutoff}
	return d.divide(a, b)
}

type division struct {
	ctx      context.Context
	heapUpTo int
	bits     float64 // in the quotient so far
	checked  float64 // when the limit was last consulted
}

// count notes a new coefficient of the quotient.
func (d *division) count(c integer.Int) {
	if d.bits += float64(termBits + c.BitLen()); d.bits > d.checked+1<<20 {
		d.checked = d.bits
		abort.If(limit.CheckBits(d.ctx, d.bits, "this quotient"))
	}
}

func (d *division) divide(a, b *Poly) (*Poly, bool) {
	switch {
	case b.IsZero():
		return nil, false
	case a.IsZero() || b.IsOne():
		return a, true
	}
	// Degrees add in a product, which bounds the exponents of the quotient.
	room := a.Degrees()
	for v := range room {
		if room[v] -= b.Degree(v); room[v] < 0 || a.Valuation(v) < b.Valuation(v) {
			return nil, false
		}
	}
	if b.Len() == 1 {
		return d.byTerm(a, b.in(a.layout))
	}
	if !dividesInteger(b.coeffs[b.Len()-1], a.coeffs[a.Len()-1]) || !dividesInteger(b.atOnes(), a.atOnes()) {
		return nil, false
	}
	if b.Len() <= d.heapUpTo || largest(room) == 0 {
		return d.byHeap(a, b, room)
	}
	if a.Degree(0) == 0 {
		to, back := make([]int, a.vars), make([]int, a.vars-1)
		for v := range back {
			to[v+1], back[v] = v, v+1
		}
		q, ok := d.divide(a.Move(a.vars-1, to), b.Move(a.vars-1, to))
		if !ok {
			return nil, false
		}
		return q.Move(a.vars, back), true
	}
	return d.byHalves(a, b.in(a.layout), room)
}

func dividesInteger(d, n integer.Int) bool {
	if d.IsZero() {
		return n.IsZero()
	}
	_, r := n.QuoRem(d)
	return r.IsZero()
}

// atOnes returns the sum of the coefficients.
func (p *Poly) atOnes() integer.Int {
	var sum integer.Sum
	var scratch integer.Scratch
	for _, c := range p.coeffs {
		sum.AddMul(c, integer.One(), &scratch)
	}
	return sum.Drain(&scratch)
}

// byTerm divides by one term, whose monomial is known to divide.
func (d *division) byTerm(a, b *Poly) (*Poly, bool) {
	q := reserve(a.layout, a.Len())
	for i, c := range a.coeffs {
		c, r := c.QuoRem(b.coeffs[0])
		if !r.IsZero() {
			return nil, false
		}
		d.count(c)
		q.coeffs = append(q.coeffs, c)
		for k, w := range a.monomial(i) {
			q.packed = append(q.packed, w-b.packed[k])
		}
	}
	return q, true
}

// byHalves is long division in variable 0, for a quotient with exponents up to room.
// It finds the upper half of the quotient, subtracts what that contributes, and
// goes on to the lower half, so that nearly all the work is in large products.
func (d *division) byHalves(a, b *Poly, room []int) (*Poly, bool) {
	shift := b.Degree(0)
	lead := b.Lead(0)
	var parts []*Poly
	// solve appends the terms of the quotient with exponents from low on that
	// cancel rest, whose exponents start at low+shift.
	var solve func(rest *Poly, low int) bool
	solve = func(rest *Poly, low int) bool {
		abort.Poll(d.ctx)
		if rest.IsZero() {
			return true
		}
		high := rest.Degree(0) - shift
		if high == low {
			q, ok := d.divide(rest.shifted(0, -low-shift), lead)
			for v := 1; ok && v < len(room); v++ {
				ok = q.Degree(v) <= room[v]
			}
			if ok {
				parts = append(parts, q.in(a.layout).shifted(0, low))
			}
			return ok
		}
		mid, done := (low+high+1)/2, len(parts)
		cut := rest.firstBelow(mid + shift)
		if !solve(rest.slice(0, cut), mid) {
			return false
		}
		upper := concat(a.layout, [][]*Poly{parts[done:]})
		parts = append(parts[:done], upper)
		owed := multiply(d.ctx, upper, b, window{from: low + shift, below: mid + shift}, cheapest)
		return solve(rest.slice(cut, rest.Len()).Sub(owed), low)
	}
	cut := a.firstBelow(shift)
	if !solve(a.slice(0, cut), 0) {
		return nil, false
	}
	q := concat(a.layout, [][]*Poly{parts})
	if !multiply(d.ctx, q, b, window{below: shift}, cheapest).Equal(a.slice(cut, a.Len())) {
		return nil, false
	}
	return q, true
}
