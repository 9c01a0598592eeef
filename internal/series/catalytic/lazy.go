package catalytic

import (
	"context"
	"maps"
	"math/big"
	"slices"

	"github.com/gfverify/gfverify/internal/base/abort"
	"github.com/gfverify/gfverify/poly"
)

// A part is one homogeneous part of a series, worked out with zeros for the parts
// of the unknowns that are still to be found. It is final if they cannot change it.
type part struct {
	*poly.Poly
	final bool
}

func (p part) vanishes() bool { return p.final && p.IsZero() }

// A lazy series works out each part when it is first needed, from the parts of
// the series that it is made of. So a product is never started again when an
// unknown gains a part.
type lazy struct {
	*circuit
	compute func(n int) part
	settled []*poly.Poly // the final parts so far, and nil for the others
	drafts  map[int]part // the others, as of circuit.epoch == seen
	seen    int
	zeros   int                // the parts below this are known to vanish
	fixed   map[int]*poly.Poly // all the parts, of a polynomial
}

// A circuit is a family of lazy series. It is for one goroutine at a time.
type circuit struct {
	ctx     context.Context // of the request at hand
	grading grading
	zero    *poly.Poly
	epoch   int     // goes up whenever an unknown gains a part
	bits    float64 // held in final parts
	work    float64 // products of terms so far
	budget  *budget // set while the work is for the algebra
}

func newCircuit(ctx context.Context, g grading) *circuit {
	return &circuit{ctx: ctx, grading: g, zero: poly.Int(0)}
}

func (c *circuit) lazy(compute func(n int) part) *lazy { return &lazy{circuit: c, compute: compute} }

func (c *circuit) constant(p *poly.Poly) *lazy { return &lazy{circuit: c, fixed: c.grading.split(p)} }

func (s *lazy) part(n int) part {
	switch {
	case s.fixed[n] != nil:
		return part{s.fixed[n], true}
	case s.fixed != nil || n < s.zeros:
		return part{s.zero, true}
	case n < len(s.settled) && s.settled[n] != nil:
		return part{s.settled[n], true}
	}
	if p, ok := s.drafts[n]; ok && s.seen == s.epoch {
		return p
	}
	abort.Poll(s.ctx)
	p := s.compute(n)
	if p.final {
		s.settled = append(s.settled, make([]*poly.Poly, max(0, n+1-len(s.settled)))...)
		s.settled[n] = p.Poly
		s.bits += float64(p.Len()) * float64(64+p.Bits())
	} else if s.drafts == nil || s.seen != s.epoch {
		s.drafts, s.seen = map[int]part{n: p}, s.epoch
	} else {
		s.drafts[n] = p
	}
	return p
}

// order returns a weight, at most bound, below which s vanishes whatever the
// rest of the unknowns may be.
func (s *lazy) order(bound int) int {
	for s.zeros < bound && s.part(s.zeros).vanishes() {
		s.zeros++
	}
	return min(s.zeros, bound)
}

// below adds up the parts of weight less than n.
func (s *lazy) below(n int) *poly.Poly {
	parts := make([]*poly.Poly, n)
	for i := range parts {
		parts[i] = s.part(i).Poly
	}
	return poly.Sum(parts...)
}

func (c *circuit) sum(terms ...*lazy) *lazy {
	if len(terms) == 1 {
		return terms[0]
	}
	return c.lazy(func(n int) part { return sumOfParts(terms, n) })
}

func sumOfParts(terms []*lazy, n int) part {
	var parts []*poly.Poly
	final := true
	for _, term := range terms {
		p := term.part(n)
		if final = final && p.final; !p.IsZero() {
			parts = append(parts, p.Poly)
		}
	}
	return part{poly.Sum(parts...), final}
}

func (c *circuit) product(a, b *lazy) *lazy {
	if b.fixed != nil {
		a, b = b, a
	}
	if a.fixed == nil {
		return c.lazy(func(n int) part { return c.convolve(a, b, n, a.order(n+1), n-b.order(n+1)) })
	}
	if len(a.fixed) == 1 && a.part(0).Equal(poly.Int(1)) {
		return b
	}
	weights := slices.Sorted(maps.Keys(a.fixed))
	if len(weights) == 0 {
		return a
	}
	return c.lazy(func(n int) part { return c.convolve(a, b, n, weights[0], min(n, weights[len(weights)-1])) })
}

// convolve adds up a[i]*b[n-i] for i from first to last.
func (c *circuit) convolve(a, b *lazy, n, first, last int) part {
	var products []*poly.Poly
	final := true
	for i := first; i <= last && (a != b || 2*i <= n); i++ {
		p := a.part(i)
		if p.vanishes() {
			continue
		}
		q := b.part(n - i)
		if q.vanishes() {
			continue
		}
		final = final && p.final && q.final
		product := c.mul(p.Poly, q.Poly)
		if products = append(products, product); a == b && 2*i < n {
			products = append(products, product)
		}
	}
	return part{poly.Sum(products...), final}
}

func (c *circuit) mul(p, q *poly.Poly) *poly.Poly {
	c.work += float64(p.Len()) * float64(q.Len())
	if c.budget != nil {
		c.budget.spend(exactWork * p.Len() * q.Len())
	}
	return abort.Must(poly.CheckedMul(c.ctx, p, q))
}

// inverse returns 1/s. No part of it is final until s is seen to begin with a constant.
func (c *circuit) inverse(s *lazy) *lazy {
	var inverse *lazy
	inverse = c.lazy(func(n int) part {
		first := s.part(0)
		constant, ok := first.Constant()
		if !first.final || !ok || constant.Sign() == 0 {
			return part{c.zero, false}
		}
		scale := new(big.Rat).Inv(constant)
		if n == 0 {
			return part{poly.Const(scale), true}
		}
		rest := c.convolve(s, inverse, n, 1, n)
		return part{rest.Scale(scale).Neg(), rest.final}
	})
	return inverse
}

// An assignment gives lazy values to the variables of polynomials.
type assignment struct {
	*circuit
	value  func(symbol string) *lazy // nil for a variable that stays
	powers map[string][]*lazy
}

func (c *circuit) assign(value func(symbol string) *lazy) *assignment {
	return &assignment{c, value, map[string][]*lazy{}}
}

// power returns a power of the value of a symbol; they are shared among all polynomials.
func (a *assignment) power(symbol string, k int) *lazy {
	if a.powers[symbol] == nil {
		a.powers[symbol] = []*lazy{a.constant(poly.Int(1)), a.value(symbol)}
	}
	if known := a.powers[symbol]; k < len(known) && known[k] != nil {
		return known[k]
	}
	power := a.product(a.power(symbol, k/2), a.power(symbol, k-k/2))
	a.powers[symbol] = append(a.powers[symbol], make([]*lazy, max(0, k+1-len(a.powers[symbol])))...)
	a.powers[symbol][k] = power
	return power
}

func (a *assignment) evaluate(p *poly.Poly) *lazy {
	vars := p.Vars()
	at := slices.IndexFunc(vars, func(v string) bool { return a.powers[v] != nil || a.value(v) != nil })
	if at < 0 {
		return a.constant(p)
	}
	var terms []*lazy
	for k, coeff := range p.Coeffs(vars[at]) {
		if !coeff.IsZero() {
			terms = append(terms, a.product(a.evaluate(coeff), a.power(vars[at], k)))
		}
	}
	return a.sum(terms...)
}

// root returns the root in symbol of relation that begins with start, which must
// reach past the order of the relation's derivative there. Each further part then
// comes from one exact division, as in Hensel's lemma; failure is returned by abort.
func (c *circuit) root(relation *poly.Poly, symbol string, start []*poly.Poly, parents func(string) *lazy, failure error) *lazy {
	parts := slices.Clone(start)
	sofar := c.growing(&parts)
	values := c.assign(func(v string) *lazy {
		if v == symbol {
			return sofar
		}
		return parents(v)
	})
	residual, derivative := values.evaluate(relation), values.evaluate(relation.Diff(symbol))
	slope := derivative.order(len(start))
	if slope == len(start) || !residual.below(len(start)+slope).IsZero() {
		abort.If(failure)
	}
	return c.lazy(func(n int) part {
		for len(parts) <= n {
			next, ok := residual.part(len(parts) + slope).Neg().Div(derivative.part(slope).Poly)
			if !ok {
				abort.If(failure)
			}
			parts = append(parts, next)
			c.epoch++
		}
		return part{parts[n], true}
	})
}

// growing returns the series whose final parts are those in a list that is added to.
func (c *circuit) growing(parts *[]*poly.Poly) *lazy {
	return c.lazy(func(n int) part {
		if n < len(*parts) {
			return part{(*parts)[n], true}
		}
		return part{c.zero, false}
	})
}
