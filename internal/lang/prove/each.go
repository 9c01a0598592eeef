package prove

import (
	"slices"

	"github.com/gfverify/gfverify/internal/arith/modular"
	"github.com/gfverify/gfverify/internal/base/limit"
	"github.com/gfverify/gfverify/internal/lang/value"
)

// StandardBound is how far an infinite statement is checked if it has no "up to".
const StandardBound = 100

// Each calls visit with the values of the names in each case of a loop that
// passes its filter. An infinite loop is cut off at the bound.
func (p Prover) Each(loop value.Loop, visit func(bound []value.Value) error) error {
	return p.each(loop, nil, visit)
}

func (p Prover) each(loop value.Loop, outer []value.Value, visit func([]value.Value) error) error {
	if err := p.ctx.Err(); err != nil {
		return err
	}
	if len(outer) == len(loop.Binders) {
		if loop.Filter != nil {
			if passes, err := Condition(p.ctx, loop.Filter(outer)); !passes || err != nil {
				return err
			}
		}
		return visit(outer)
	}
	binder, outer := loop.Binders[len(outer)], slices.Clip(outer)
	r, err := binder.Range(p.ctx, outer)
	if err != nil {
		return err
	}
	return p.members(binder, r, func(v value.Value) error { return p.each(loop, append(outer, v), visit) })
}

// members visits the values of one name, or only the one that it is pinned to.
func (p Prover) members(binder value.Binder, r value.Range, visit func(value.Value) error) (err error) {
	if r.From == nil {
		for i := 0; i < len(r.Items) && err == nil; i++ {
			err = visit(r.Items[i])
		}
		return err
	}
	first, last, err := p.Ends(r)
	if pin, ok := p.pins[binder.Name]; ok {
		if first = max(first, pin); r.To == nil || pin < last {
			last = pin
		}
	}
	for n := first; n <= last && err == nil; n++ {
		if admits(binder, n) {
			err = visit(value.FromInt(n))
		}
	}
	return err
}

func admits(binder value.Binder, n int) bool {
	return !binder.Primes || n > 1 && modular.IsPrime(uint64(n))
}

// Ends returns the first and the last integer of a range that are looked at.
func (p Prover) Ends(r value.Range) (first, last int, err error) {
	for _, end := range []value.Value{r.From, r.To} {
		if _, symbolic := end.(value.Symbolic); symbolic {
			return 0, 0, value.Unsupported("this list")
		}
	}
	if first, err = value.AsInt(p.ctx, r.From); err != nil {
		return 0, 0, err
	}
	switch {
	case r.To != nil:
		last, err = value.AsInt(p.ctx, r.To)
	case p.bound != value.NoBound:
		last = p.bound
	default:
		last = max(first, 0) + StandardBound
	}
	if err == nil {
		err = limit.Terms.Check(p.ctx, float64(last-first+1), "this range")
	}
	return first, last, err
}
