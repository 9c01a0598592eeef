package sequence

import (
	"cmp"
	"context"
	"slices"

	"github.com/gfverify/gfverify/internal/base/abort"
	"github.com/gfverify/gfverify/internal/series/term"
)

// order returns how far back the definition reaches, if that is a fixed distance. It may also add up earlier terms.
func (a *Recursion) order() (order int, summed, ok bool) {
	definition := cmp.Or(a.equation, a.body)
	ok = definition != nil && !term.Contains(definition, func(t term.Term) bool {
		arg, isCall := a.calls(t)
		if !isCall || !mentions(arg, m) {
			summed = summed || isCall && len(term.Indices(arg)) > 0
			return false
		}
		shift, isShift := shiftOf(arg, m)
		order = max(order, -shift)
		return !isShift || shift > 0 || order > maxDimension
	})
	return order, summed, ok
}

// recursive returns a(t) for a recursion of the given order.
func (r *reader) recursive(a *Recursion, order int, t linear) form {
	label := func(t linear) term.Term { return term.Apply(a, t.term()) }
	if a.first != everywhere {
		r.require(t, a.first)
	}
	if t.slope < 0 {
		return r.unsupported("%s runs backwards", label(t))
	}
	if i := slices.IndexFunc(r.sought, func(s sought) bool { return s.of == a && s.at == t }); i >= 0 {
		return r.sought[i].atom.form()
	}
	return r.value(family{"recursion " + a.key, order, label, func(t linear, _ []form) form {
		if a.equation == nil {
			return r.read(r.at(a.body, m, t))
		}
		r.require(t, a.first+a.starting)
		unknown := r.newAtom(atom{label: label(t)})
		r.sought = append(r.sought, sought{a, t, unknown})
		parts := r.read(r.at(a.equation, m, t)).byPowers(unknown)
		r.sought = r.sought[:len(r.sought)-1]
		lead, rest := parts[1], parts[0]
		delete(parts, 0)
		if len(parts) != 1 || len(lead) != 1 || len(lead[0].powers) > 0 || rest.lastAtom(func(b *atom) bool { return b.id > unknown.id && b.divisor != nil }) != nil {
			return r.unsupported("the equation is not linear in %s over the rational functions", label(t))
		}
		return r.mul(rest.neg(), r.inverse(lead[0]))
	}}, t)
}

// A sought term is one that the equation being read is to be solved for.
type sought struct {
	of   *Recursion
	at   linear
	atom *atom
}

// deriving marks the context in which a prover seeks the recurrence of a recursion.
type deriving struct{ of *Recursion }

// Recurrence implements [term.Sequence].
func (a *Recursion) Recurrence(ctx context.Context) (_ term.Recurrence, err error) {
	if known := a.recurrence.Load(); known != nil {
		return *known, nil
	}
	if ctx.Value(deriving{a}) != nil {
		return term.Recurrence{}, undecided("the recursion of " + a.name + " is not of a fixed order")
	}
	defer abort.Catch(&err)
	p := NewProver(a.hook)
	ctx = context.WithValue(ctx, deriving{a}, p)
	first := a.first
	if first == everywhere {
		first = 0
		if _, err := a.At(ctx, []int{0}); err != nil {
			first = 1
		}
	}
	var r term.Recurrence
	p.name = term.IndexName("n", 0)
	if _, _, ok := a.order(); !ok {
		r = p.algebraicRecurrence(ctx, a, first)
	} else {
		s := p.derive(ctx, term.Apply(a, term.Var(m)), m, first)
		r = term.Recurrence{Index: m, Coeffs: s.Coeffs, From: s.From}
	}
	a.recurrence.Store(&r)
	return r, nil
}
