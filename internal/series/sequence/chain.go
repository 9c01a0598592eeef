package sequence

import (
	"fmt"
	"slices"

	"github.com/gfverify/gfverify/internal/base/abort"
	"github.com/gfverify/gfverify/internal/series/ore"
	"github.com/gfverify/gfverify/internal/series/term"
	"github.com/gfverify/gfverify/poly"
)

// An atom is a sequence in m that a form treats as a variable.
type atom struct {
	id    int
	label term.Term
	// The atom is the value at place of its chain; or 1/divisor; or, with neither, a constant.
	chain   *chain
	place   int
	divisor form
}

// A family is a function a of one integer, each of whose values follows from the order before it.
type family struct {
	key   string
	order int
	label func(t linear) term.Term
	// step returns a(t), and narrows the span to where that holds. The values before it end in a(t-1).
	step func(t linear, before []form) form
}

// A chain holds a(start), a(start+1), ... for one family. The first are atoms and the rest follow
// from them, so that shifts of one sequence can cancel, and m+1 for m leads to no new atom.
type chain struct {
	family
	start  linear
	values []form
	busy   bool
}

// reach is the longest run of steps by which a chain is extended to meet a shift. A shift
// beyond it gets a chain of its own, which is just as true but cancels with nothing.
const reach = 64

// maxSlope bounds the p of a(p*m + q), since m+1 for m takes p steps.
const maxSlope = 2 * maxPeriod

func (r *reader) newAtom(a atom) *atom {
	a.id = len(r.atoms)
	r.atoms = append(r.atoms, &a)
	return &a
}

// constant returns an atom for a value that does not depend on m.
func (r *reader) constant(key string, label term.Term) form {
	if r.named[key] == nil {
		r.named[key] = r.newAtom(atom{label: label})
	}
	return r.named[key].form()
}

// value returns a(t) for a t that grows with m.
func (r *reader) value(f family, t linear) form {
	if t.slope > maxSlope {
		abort.Undecided("the argument of %s grows too fast", f.label(t))
	}
	key := fmt.Sprint(f.key, "@", t.slope)
	for _, c := range r.chains[key] {
		if place := t.offset - c.start.offset; 0 <= place && place < len(c.values)+reach+t.slope {
			return r.extend(c, place)
		}
	}
	// A chain only goes forward. If one should have begun earlier, the next reading knows.
	c := &chain{family: f, start: t}
	for _, offset := range r.starts[key] {
		if offset < c.start.offset && t.offset-offset <= reach+t.slope {
			c.start.offset = offset
		}
	}
	for _, later := range r.chains[key] {
		r.unsettled = r.unsettled || later.start.offset > t.offset && later.start.offset-t.offset <= reach+t.slope
	}
	r.starts[key], r.chains[key] = append(r.starts[key], c.start.offset), append(r.chains[key], c)
	for place := range f.order {
		c.values = append(c.values, r.newAtom(atom{label: f.label(c.start.plus(place)), chain: c, place: place}).form())
	}
	r.warmUp += f.order
	return r.extend(c, t.offset-c.start.offset)
}

func (r *reader) extend(c *chain, place int) form {
	for len(c.values) <= place {
		if c.busy {
			abort.Undecided("%s is not given by its earlier terms alone", c.label(c.start))
		}
		c.busy = true
		next := c.step(c.start.plus(len(c.values)), c.values)
		c.values, c.busy = append(c.values, next), false
	}
	return c.values[place]
}

// next returns the atom with m+1 for m.
func (r *reader) next(a *atom) form {
	switch {
	case a.chain != nil:
		return r.extend(a.chain, a.place+a.chain.start.slope)
	case a.divisor != nil:
		return r.reciprocal(r.shift(a.divisor), r.at(a.label, m, linear{1, 1}))
	}
	return a.form()
}

// shift returns f with m+1 for m.
func (r *reader) shift(f form) form {
	images := make([]form, len(f))
	for i, p := range f {
		coeff := abort.Must(poly.NewFrac(r.ctx, ore.Shifted(p.coeff.Num(), m, 1), ore.Shifted(p.coeff.Den(), m, 1)))
		images[i] = form{{newMonomial(p.ratio, nil), coeff}}
		if p.ratio != nil {
			images[i] = r.mul(images[i], fromFrac(p.ratio))
		}
		for _, q := range p.powers {
			image := r.next(q.atom)
			if q.exponent < 0 {
				image = r.inverseOfUnit(image)
			}
			images[i] = r.mul(images[i], r.pow(image, max(q.exponent, -q.exponent)))
		}
	}
	return r.add(images...)
}

// A law is a linear recurrence in m: the sum of coeffs[i](t) * a(t+i) is 0 for t >= from.
type law struct {
	key    string
	coeffs []*poly.Poly
	from   int
	label  func(t linear) term.Term
}

// maxOrder bounds the order of a law.
const maxOrder = 400

// everywhere is the first index of a law that holds at all integers.
const everywhere = -endless

// lawful returns a(t) for a sequence that obeys the law and has a value from its first index on.
func (r *reader) lawful(l law, t linear) form {
	order := len(l.coeffs) - 1
	if order > maxOrder {
		r.unsupported("the recurrence of %s has too high an order", l.label(t))
	}
	holdsAt := func(t linear) {
		if l.from != everywhere {
			r.require(t, l.from)
		}
	}
	holdsAt(t)
	if t.slope == 0 {
		return r.constant(fmt.Sprint(l.key, "@0,", t.offset), l.label(t))
	}
	// Where t falls, the family is b(u) = a(-u), and the law is read from its other end.
	f, coeffs := family{key: l.key, order: order, label: l.label}, l.coeffs
	first := func(t linear) linear { return t.plus(-order) }
	if t.slope < 0 {
		f.key, f.label = "-"+l.key, func(u linear) term.Term { return l.label(u.neg()) }
		t, first, coeffs = t.neg(), linear.neg, slices.Clone(coeffs)
		slices.Reverse(coeffs)
	}
	f.step = func(t linear, before []form) form {
		holdsAt(first(t))
		at := map[string]*poly.Poly{m: first(t).poly()}
		lead := coeffs[order].Subst(at)
		r.exclude(lead)
		summands := make([]form, order)
		for i, c := range coeffs[:order] {
			summands[i] = r.mul(before[len(before)-order+i], fromFrac(c.Subst(at).Frac()))
		}
		return r.mul(r.add(summands...), fromFrac(abort.Must(one.Quo(r.ctx, lead.Neg().Frac()))))
	}
	return r.value(f, t)
}
