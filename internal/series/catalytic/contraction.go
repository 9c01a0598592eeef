package catalytic

import (
	"context"
	"math/big"
	"slices"

	"github.com/gfverify/gfverify/internal/algebra/polycoeff"
	"github.com/gfverify/gfverify/internal/base/abort"
	"github.com/gfverify/gfverify/newton"
	"github.com/gfverify/gfverify/poly"
)

// This file proves that equations determine all that follows the known parts of
// their unknowns.
//
// Take two series that begin with the known parts, and whose difference d begins
// at weight n. Let P = 0 be an equation. Along the segment between them, the
// derivative of P is a sum over atoms: a slope times the atom applied to d. Every
// series on the segment has the known parts, so the final parts of the slopes are the
// same all along. If the atoms that are the unknown itself outweigh the rest, P changes
// by lead*d[n] at weight n + gain, and not below. Then two solutions cannot differ,
// and the next part is found by a division.

const (
	horizon = 96      // the weight up to which slopes are examined
	never   = 1 << 20 // the gain of an equation that does not hold the unknown
)

// A response says how an equation changes with one unknown.
type response struct {
	gain int // a change from weight n on shows from n + gain on, and not before
	// Unless lead is nil, a change d of weight n shows there as lead*d/over. With
	// derivatives or arguments such as 2*x, lead holds n or 2^n too.
	lead, over *poly.Poly
}

// A rule gives the next part of one unknown.
type rule struct {
	equation int
	response
	lags []int // part n needs unknown k up to weight n - lags[k]
}

// A slope is the derivative of an expression by the unknown as it stands in one atom.
type slope struct {
	*atom
	value *newton.Series
}

// slopes applies the chain rule, also through the arguments of the atoms.
func (d *Draft) slopes(ctx context.Context, s *newton.Series) []slope {
	var all []slope
	add := func(a *atom, value *newton.Series) {
		if at := slices.IndexFunc(all, func(known slope) bool { return known.atom == a }); at >= 0 {
			all[at].value = abort.Must(all[at].value.Add(ctx, value))
		} else {
			all = append(all, slope{a, value})
		}
	}
	for _, a := range d.atomsOf(s.Vars()) {
		outer := abort.Must(s.Diff(ctx, a.symbol))
		add(a, outer)
		for k, arg := range a.args {
			for _, inner := range d.slopes(ctx, arg) {
				add(inner.atom, abort.Must(abort.Must(outer.Mul(ctx, d.derivative(a, k))).Mul(ctx, inner.value)))
			}
		}
	}
	return all
}

// directGain bounds how much later than its unknown an atom changes, if its arguments stay.
func (v *values) directGain(a *atom) int {
	n := len(v.parts[a.unknown]) - v.lowered(a)
	if n <= 0 {
		return -v.lowered(a)
	}
	return v.stretch(a, n, n+horizon) - n - v.lowered(a)
}

// defined reports whether an atom has a value, whatever the rest of the unknowns may be.
func (v *values) defined(a *atom) bool {
	v.symbol(a.symbol)
	for _, arg := range a.args {
		if _, den := v.lower(arg); v.draft.Holds(arg) || len(v.grading.weightless(arg.Vars())) > 0 {
			if !v.inverse(v.evaluate(den)).part(0).final {
				return false
			}
		}
	}
	return v.stretch(a, 1, 1) == 1
}

// action returns k and q if the atom acts on the lowest part of a series as the k-th
// derivative by the only variable with a weight, taken at q times that variable.
// The identity has k = 0 and q = 1, whatever the weights are.
func (v *values) action(a *atom) (k int, q *big.Rat, ok bool) {
	main, sole := v.grading.sole()
	q = big.NewRat(1, 1)
	for i, param := range v.draft.unknowns[a.unknown].Params {
		first := v.arguments[a][i].part(v.grading[param])
		if !first.final || first.Len() != 1 || !slices.Equal(first.Vars(), []string{param}) || first.TotalDegree() != 1 {
			return 0, nil, false
		}
		if sole && param == main {
			k = a.orders[i]
			q, _ = first.Lead(main).Constant()
		} else if a.orders[i] > 0 || !first.Equal(poly.Var(param)) {
			return 0, nil, false
		}
	}
	return k, q, true
}

// responses returns that of an equation to each unknown.
func (v *values) responses(equation *newton.Series) []response {
	main, _ := v.grading.sole()
	all := slices.Repeat([]response{{gain: never}}, len(v.parts))
	for _, s := range v.draft.slopes(v.ctx, equation) {
		value := v.expression(s.value)
		order := value.order(horizon)
		r, gain := &all[s.unknown], order+v.directGain(s.atom)
		if gain < r.gain {
			*r = response{gain, v.zero, poly.Int(1)}
		}
		if gain > r.gain || r.lead == nil {
			continue
		}
		k, q, ok := v.action(s.atom)
		first := value.part(order)
		if !ok || !first.final || first.IsZero() {
			r.lead = nil
			continue
		}
		term := first.Mul(r.over).Mul(multiplier(k, q))
		power := poly.Var(main).Pow(k)
		r.lead, r.over = r.lead.Mul(power).Add(term), r.over.Mul(power)
	}
	return all
}

// divisor returns the factor of the lead that is the same for all n, and whether
// the other factor is a number, and not 0 from n on.
func (v *values) divisor(r response, n int) (*poly.Poly, bool) {
	if r.lead == nil || r.lead.IsZero() {
		return nil, false
	}
	if len(indexSymbols(r.lead)) == 0 {
		return r.lead, true
	}
	divisor := abort.Must(polycoeff.FactorWithout(v.ctx, r.lead, indexSymbols(r.lead)...))
	indicial, _ := r.lead.Div(divisor)
	return divisor, len(indicial.Vars()) == len(indexSymbols(indicial)) && hasNoRoot(v.ctx, indicial, n)
}

// linearRoot returns the root of p in v, if p is linear in v and the root is a polynomial.
func linearRoot(p *poly.Poly, v string) (*poly.Poly, bool) {
	if p.Degree(v) != 1 {
		return nil, false
	}
	return p.Coeff(v, 0).Neg().Div(p.Lead(v))
}

// rules gives each unknown an equation of its own, so that no part is needed to
// find itself. It returns nil if there is no such choice.
func (v *values) rules(equations []*newton.Series) []rule {
	options := make([][]rule, len(v.parts))
	for i, equation := range equations {
		responses := v.responses(equation)
		for j, own := range responses {
			foreign := func(name string) bool { return !slices.Contains(v.draft.unknowns[j].Params, name) }
			if _, ok := v.divisor(own, len(v.parts[j])); !ok || slices.ContainsFunc(v.draft.Vars(equation), foreign) {
				continue
			}
			r := rule{equation: i, response: own}
			for _, other := range responses {
				r.lags = append(r.lags, other.gain-own.gain)
			}
			options[j] = append(options[j], r)
		}
	}
	return v.choose(options, nil)
}

func (v *values) choose(options [][]rule, chosen []rule) []rule {
	abort.Poll(v.ctx)
	if circular(chosen) {
		return nil
	}
	if len(chosen) == len(options) {
		return chosen
	}
	for _, r := range options[len(chosen)] {
		if !slices.ContainsFunc(chosen, func(other rule) bool { return other.equation == r.equation }) {
			if all := v.choose(options, append(slices.Clip(chosen), r)); all != nil {
				return all
			}
		}
	}
	return nil
}

// circular reports whether the lags around some cycle of unknowns add up to 0 or less.
func circular(rules []rule) bool {
	least := make([][]int, len(rules))
	for j, r := range rules {
		least[j] = slices.Clone(r.lags)
		least[j][j] = never
	}
	for via := range least {
		for j := range least {
			for k := range least {
				least[j][k] = min(least[j][k], least[j][via]+least[via][k])
			}
			if least[j][j] <= 0 {
				return true
			}
		}
	}
	return false
}
