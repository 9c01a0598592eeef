package asymptotic

import (
	"math/big"
	"slices"

	"github.com/gfverify/gfverify/internal/arith/ball"
	"github.com/gfverify/gfverify/internal/base/abort"
)

// An expansion of a sequence is a sum of parts, and what remains. A level is the parts of one size.
type expansion struct {
	parts []*part    // in descending order, and all larger than the rest; a coefficient may be zero in disguise
	rest  *remainder // nil if the parts are exact
}

type part struct {
	coeff constant
	monomial
	size *ball.Mag // of the coefficient, once it is needed
}

// A remainder is a sequence that is at most bound * |monomial| in size.
type remainder struct {
	monomial
	bound bound
}

func (x *expansion) isZero() bool { return len(x.parts) == 0 && x.rest == nil }

func exactly(c constant, m monomial) *expansion {
	if len(c) == 0 {
		return &expansion{}
	}
	return &expansion{parts: []*part{{coeff: c, monomial: m}}}
}

func (w *work) constant(c constant) *expansion { return exactly(c, w.unit()) }

func (w *work) rational(r *big.Rat) *expansion { return w.constant(fromRat(r)) }

func (w *work) upper(p *part) ball.Mag {
	if p.size == nil {
		p.size = new(p.coeff.enclose(w.ctx, roughPrec).Upper())
	}
	return *p.size
}

// remainders returns what x consists of, with the signs forgotten.
func (w *work) remainders(x *expansion) (all []*remainder) {
	for _, p := range x.parts {
		all = append(all, &remainder{p.monomial, func(*start) ball.Mag { return w.upper(p) }})
	}
	if x.rest != nil {
		all = append(all, x.rest)
	}
	return all
}

// within bounds the sum of the remainders as a multiple of m, which none of them exceeds.
func (w *work) within(m monomial, rests ...*remainder) bound {
	ratios := make([]bound, len(rests))
	return shared(func(at *start) (sum ball.Mag) {
		for i, r := range rests {
			if ratios[i] == nil {
				ratios[i] = w.ratio(r.monomial, m)
			}
			if sum = sum.Add(r.bound(at).Mul(ratios[i](at))); !sum.Finite() {
				break
			}
		}
		return sum
	})
}

// join returns the sum of the remainders, or nil if there are none.
func (w *work) join(rests ...*remainder) *remainder {
	rests = slices.DeleteFunc(slices.Clone(rests), func(r *remainder) bool { return r == nil })
	switch len(rests) {
	case 0:
		return nil
	case 1:
		return rests[0]
	}
	top := slices.MaxFunc(rests, func(a, b *remainder) int { return w.compare(a.monomial, b.monomial) })
	return &remainder{top.monomial, w.within(top.monomial, rests...)}
}

// size returns x as a remainder, or nil if it is zero.
func (w *work) size(x *expansion) *remainder { return w.join(w.remainders(x)...) }

// atMost returns a sequence of which it is known only that it is at most by * |x| in size.
func (w *work) atMost(by bound, x *expansion) *expansion {
	return &expansion{rest: w.mulRests(&remainder{w.unit(), by}, w.size(x))}
}

func (w *work) mulRests(a, b *remainder) *remainder {
	if a == nil || b == nil {
		return nil
	}
	return &remainder{w.mulMonomials(a.monomial, b.monomial), shared(func(at *start) ball.Mag { return a.bound(at).Mul(b.bound(at)) })}
}

// collect adds up parts and a remainder, which may be nil, and keeps as many levels as the order says.
func (w *work) collect(parts []*part, rest *remainder) *expansion {
	abort.Poll(w.ctx)
	slices.SortStableFunc(parts, func(a, b *part) int { return w.compare(b.monomial, a.monomial) })
	x := &expansion{}
	for levels := 0; len(parts) > 0 && (rest == nil || w.compare(parts[0].monomial, rest.monomial) > 0); {
		level := w.firstLevel(parts)
		merged := w.merge(level)
		if parts = parts[len(level):]; len(merged) > 0 {
			if levels++; levels > w.order {
				parts = append(merged, parts...)
				break
			}
		}
		x.parts = append(x.parts, merged...)
	}
	x.rest = w.size(&expansion{parts, rest})
	return x
}

func (w *work) firstLevel(parts []*part) []*part {
	n := 1
	for n < len(parts) && w.compare(parts[n].monomial, parts[0].monomial) == 0 {
		n++
	}
	return parts[:n]
}

// merge adds up the parts of a level that have the same base.
func (w *work) merge(level []*part) (merged []*part) {
	for _, p := range level {
		if i := slices.IndexFunc(merged, func(q *part) bool { return q.base == p.base }); i < 0 {
			merged = append(merged, p)
		} else {
			merged[i] = &part{coeff: w.add(merged[i].coeff, p.coeff), monomial: merged[i].monomial}
		}
	}
	return slices.DeleteFunc(merged, func(p *part) bool { return len(p.coeff) == 0 })
}

func (w *work) sum(summands ...*expansion) *expansion {
	var parts []*part
	var rests []*remainder
	for _, x := range summands {
		parts, rests = append(parts, x.parts...), append(rests, x.rest)
	}
	return w.collect(parts, w.join(rests...))
}

func (w *work) difference(x, y *expansion) *expansion { return w.sum(x, w.multiple(fromInt(-1), y)) }

func (w *work) multiple(c constant, x *expansion) *expansion { return w.product(w.constant(c), x) }

func (w *work) product(x *expansion, others ...*expansion) *expansion {
	for _, y := range others {
		// tails[j] is the size of y from its part j on.
		left, tails := w.remainders(x), append(w.remainders(&expansion{parts: y.parts}), y.rest)
		for j := len(y.parts) - 1; j >= 0; j-- {
			tails[j] = w.join(tails[j], tails[j+1])
		}
		rests := []*remainder{w.mulRests(x.rest, tails[0])}
		floor := rests[0]
		if len(x.parts) > 0 {
			floor = w.join(floor, w.mulRests(left[0], y.rest))
		}
		var parts []*part
		for i, p := range x.parts {
			kept := 0
			for _, q := range y.parts {
				m := w.mulMonomials(p.monomial, q.monomial)
				if floor != nil && w.compare(m, floor.monomial) <= 0 {
					break
				}
				parts, kept = append(parts, &part{coeff: w.mul(p.coeff, q.coeff), monomial: m}), kept+1
			}
			rests = append(rests, w.mulRests(left[i], tails[kept]))
		}
		x = w.collect(parts, w.join(rests...))
	}
	return x
}

// split returns the first level of x that is not zero, without its zero parts, and what follows it.
// The level is empty if there is none.
func (w *work) split(x *expansion) (level []*part, after *expansion) {
	parts := x.parts
	for len(parts) > 0 && len(level) == 0 {
		first := w.firstLevel(parts)
		level = slices.DeleteFunc(slices.Clone(first), func(p *part) bool { return w.vanishes(p.coeff) })
		parts = parts[len(first):]
	}
	return level, &expansion{parts, x.rest}
}

// leading is split, but the level is empty only if x is zero.
func (w *work) leading(x *expansion) (level []*part, after *expansion) {
	if level, after = w.split(x); len(level) == 0 && x.rest != nil {
		abort.If(errMoreTerms)
	}
	return level, after
}

// withOrder works something out to another number of levels.
func (w *work) withOrder(order int, compute func() *expansion) *expansion {
	defer func(old int) { w.order = old }(w.order)
	w.order = order
	return compute()
}
