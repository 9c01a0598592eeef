package sequence

import (
	"math/big"

	"github.com/gfverify/gfverify/internal/algebra/polycoeff"
	"github.com/gfverify/gfverify/internal/arith/polyhedron"
	"github.com/gfverify/gfverify/internal/arith/rational"
	"github.com/gfverify/gfverify/internal/base/abort"
	"github.com/gfverify/gfverify/internal/series/ore"
	"github.com/gfverify/gfverify/internal/series/term"
	"github.com/gfverify/gfverify/poly"
)

// A loop is the body of a sum or product, whose index runs between integers.
type loop struct {
	index     string
	low, high linear
	body      term.Term
}

func (r *reader) loop(over term.Range, body term.Term) loop {
	return loop{over.Index, r.index(term.Ceil(over.Low)), r.index(term.NewFloor(over.High)), body}
}

// members reads the body at each of count indices from first on.
func (r *reader) members(l loop, first linear, count int) []form {
	var members []form
	for i := range count {
		members = append(members, r.read(r.at(l.body, l.index, first.plus(i))))
	}
	return members
}

// short returns the members of a loop that is empty or has a small fixed length.
func (r *reader) short(l loop) ([]form, bool) {
	length := l.high.minus(l.low).plus(1)
	if !r.atLeast(length, 1) {
		return nil, true
	}
	if length.slope != 0 || length.offset > maxWrittenOut {
		return nil, false
	}
	return r.members(l, l.low, length.offset), true
}

func (r *reader) sum(t *term.Sum) form {
	if t.High == nil {
		return r.definite(t)
	}
	if f, ok := r.polynomialSum(t); ok {
		return f
	}
	// Reading a floor in a bound would split the class, and make two definite sums of one.
	_, plainLow := term.AsPoly(t.Low)
	_, plainHigh := term.AsPoly(t.High)
	if mentions(t.Body, m) && (!plainLow || !plainHigh) {
		if f, err := r.tryDefinite(t); err == nil {
			return f
		}
	}
	l := r.loop(t.Range, t.Body)
	if members, ok := r.short(l); ok {
		return r.add(members...)
	}
	if f, ok := r.separated(l, false); ok {
		return f
	}
	f, err := r.tryDefinite(term.NewSum(l.index, l.low.term(), l.high.term(), l.body))
	if err == nil {
		return f
	}
	if f, ok := r.separated(l, true); ok {
		return f
	}
	return abort.Must(f, err)
}

// polynomialSum adds up a polynomial between any polynomials, by Newton's forward differences.
func (r *reader) polynomialSum(t *term.Sum) (form, bool) {
	body, ok := term.AsPoly(t.Body)
	if !ok || body.Degree(t.Index) > maxWrittenOut {
		return nil, false
	}
	low, lowOK := r.polynomial(term.Ceil(t.Low))
	high, highOK := r.polynomial(term.NewFloor(t.High))
	if !lowOK || !highOK || !inIndexAlone(low.Vars()) || !inIndexAlone(high.Vars()) {
		return nil, false
	}
	count := high.Sub(low).Add(poly.Int(1))
	if !r.nonNegative(count) {
		return nil, true
	}
	sum, choose := poly.Int(0), count
	for i := int64(1); !body.IsZero(); i++ {
		r.spend(body.Len())
		sum = sum.Add(choose.Mul(body.Subst(map[string]*poly.Poly{t.Index: low})))
		body, choose = ore.Shifted(body, t.Index, 1).Sub(body), choose.Mul(count.Sub(poly.Int(i))).Scale(big.NewRat(1, i+1))
	}
	return fromFrac(sum.Frac()), true
}

func (r *reader) product(t *term.Product) form {
	l := r.loop(t.Range, t.Body)
	if members, ok := r.short(l); ok {
		return r.multiplyAll(fromInt(1), members)
	}
	// A body such as n + k is free of m once the index is moved.
	for _, slope := range []int{0, l.low.slope, l.high.slope, -1, 1, -r.period, r.period} {
		if moved := r.moved(l, linear{slope, 0}); !mentions(moved.body, m) {
			return r.running(moved, true)
		}
	}
	return r.unsupported("the factors of %s depend on its bounds", t)
}

// moved returns the same loop with its index lowered by the given amount.
func (r *reader) moved(l loop, by linear) loop {
	body := abort.Must(term.Subst(r.ctx, l.body, map[string]*poly.Poly{l.index: poly.Var(l.index).Add(by.poly())}))
	return loop{l.index, l.low.minus(by), l.high.minus(by), body}
}

func (r *reader) multiplyAll(product form, factors []form) form {
	for _, factor := range factors {
		product = r.mul(product, factor)
	}
	return product
}

// running returns a sum or product whose body is free of m. From one value to the next,
// a fixed number of members enter or leave at each end.
func (r *reader) running(l loop, isProduct bool) form {
	build := term.NewSum
	if isProduct {
		build = term.NewProduct
	}
	if l.low.slope == 0 && l.high.slope == 0 {
		return r.fixed(build(l.index, l.low.term(), l.high.term(), l.body))
	}
	// With t = at, the bounds are low(t) and high(t), and the same for all shifts and multiples of m.
	scale := int(polyhedron.GCD(int64(l.low.slope), int64(l.high.slope)))
	anchor := l.high
	if anchor.slope == 0 {
		anchor = l.low
	}
	at := linear{scale, small(rational.Floor(big.NewRat(int64(anchor.offset), int64(anchor.slope/scale))))}
	bound := func(b, t linear) linear {
		slope := b.slope / scale
		return linear{slope * t.slope, b.offset + slope*(t.offset-at.offset)}
	}
	label := func(t linear) term.Term {
		return build(l.index, bound(l.low, t).term(), bound(l.high, t).term(), l.body)
	}
	inverse := l
	if inverse.body = term.Neg(l.body); isProduct {
		inverse.body = abort.Must(term.PowInt(r.ctx, l.body, -1))
	}
	f := family{key: term.Key(label(linear{1, 0})), order: 1, label: label}
	f.step = func(t linear, before []form) form {
		oldLow, oldHigh, low, high := bound(l.low, t.plus(-1)), bound(l.high, t.plus(-1)), bound(l.low, t), bound(l.high, t)
		r.require(oldHigh.minus(oldLow), -1)
		r.require(high.minus(low), -1)
		changes := r.members(l, oldHigh.plus(1), high.offset-oldHigh.offset)
		changes = append(changes, r.members(l, low, oldLow.offset-low.offset)...)
		changes = append(changes, r.members(inverse, high.plus(1), oldHigh.offset-high.offset)...)
		changes = append(changes, r.members(inverse, oldLow, low.offset-oldLow.offset)...)
		if isProduct {
			return r.multiplyAll(before[len(before)-1], changes)
		}
		return r.add(append(changes, before[len(before)-1])...)
	}
	return r.value(f, at)
}

// definite reads a term that only the prover's Definite method can find a recurrence for.
func (r *reader) definite(t term.Term) form { return abort.Must(r.tryDefinite(t)) }

func (r *reader) tryDefinite(t term.Term) (form, error) {
	err := undecided("no method finds a recurrence for " + r.show(t))
	if r.hook == nil {
		return nil, err
	}
	for _, at := range reparametrisations(t) {
		// The term is general(at). Its shifts and multiples lead to the same general term, so they share one recurrence.
		inverse := poly.Var(m).Sub(poly.Int(int64(at.offset))).Scale(big.NewRat(1, int64(at.slope)))
		general := abort.Must(term.Subst(r.ctx, t, map[string]*poly.Poly{m: inverse}))
		var s *Sequence
		s, err = r.remember("definite "+term.Key(general), func() (*Sequence, error) {
			named := abort.Must(term.Subst(r.ctx, general, map[string]*poly.Poly{m: poly.Var(r.name)}))
			return r.hook(r.ctx, named, r.name, at.at(r.first))
		})
		if err == nil {
			return r.known(s, general, at), nil
		}
	}
	return nil, err
}

// known returns t at the given place, where s is its recurrence.
func (r *reader) known(s *Sequence, t term.Term, at linear) form {
	r.lemmas = append(r.lemmas, s)
	label := func(l linear) term.Term { return r.at(t, m, l) }
	return r.lawful(law{term.Key(t), renamed(s.Coeffs, s.Var, m), s.From, label}, at)
}

// reparametrisations returns linear forms in which t may be written, the most general first.
func reparametrisations(t term.Term) []linear {
	var slope, offset *big.Rat // of the first linear form in t
	scale := new(big.Int)
	term.Contains(t, func(part term.Term) bool {
		p, ok := term.AsPoly(part)
		if !ok || !p.Has(m) || p.TotalDegree() > 1 {
			return false
		}
		c, _ := p.Coeff(m, 1).Constant()
		if slope == nil {
			slope = c
			offset = polycoeff.AtOrigin(p)
		}
		if scale.GCD(nil, nil, scale, c.Num()); !c.IsInt() {
			scale.SetInt64(1)
		}
		return false
	})
	if slope == nil {
		return []linear{{1, 0}}
	}
	by := func(scale *big.Int) linear {
		shift := new(big.Rat).Quo(offset, slope)
		return linear{small(scale), small(rational.Floor(shift.Mul(shift, new(big.Rat).SetInt(scale))))}
	}
	return []linear{by(scale), by(big.NewInt(1))}
}
