package prove

import (
	"cmp"
	"context"
	"fmt"

	"github.com/gfverify/gfverify/internal/base/limit"
	"github.com/gfverify/gfverify/internal/lang/value"
	"github.com/gfverify/gfverify/internal/series/residue"
)

// AtEveryPrime decides a statement for all primes from the first on. Unlike a claim, it is not searched if no proof applies.
func AtEveryPrime(ctx context.Context, first int, statement func(ctx context.Context, prime value.Value) (value.Value, error)) (value.Outcome, error) {
	primes := value.Binder{Name: "p", Infinite: true, Primes: true, Range: func(context.Context, []value.Value) (value.Range, error) {
		return value.Range{From: value.FromInt(first)}, nil
	}}
	o, applies, err := byLargePrimes(New(ctx), value.Universal{Loop: value.Loop{Binders: []value.Binder{primes}, Body: func(bound []value.Value) value.Clause {
		return value.Clause{Value: func(ctx context.Context) (value.Value, error) { return statement(ctx, bound[0]) }}
	}}})
	if !applies {
		err = cmp.Or(err, residue.ErrNotResidues)
	}
	return o, err
}

// byLargePrimes proves a congruence for all primes: by one argument for all large ones, and
// by the evaluator for the rest.
func byLargePrimes(p Prover, s value.Value) (value.Outcome, bool, error) {
	u, ok := s.(value.Universal)
	if !ok || !p.isUnbounded(u) || !u.Binders[0].Primes {
		return pass()
	}
	if o, err := p.glance(u); !o.Holds && !limit.IsUndecided(err) {
		return answer(o, err)
	}
	r, statement, err := p.readResidues(u, true)
	if err != nil {
		return p.passResidues(err)
	}
	index, from, ok := r.single()
	if !ok {
		return pass()
	}
	a, err := residue.AtPrimes(p.ctx, statement, index.variable)
	if err != nil {
		return p.passResidues(err)
	}
	for from = max(from, 2); !admits(u.Binders[0], from); {
		from++
	}
	g := goal{indices: []openIndex{index}}
	if o, applies, err := p.oneByOne(u, g, from, a.Start, a.Exceptions); applies || err != nil {
		return o, applies, err
	}
	rest := fmt.Sprintf("That decides every prime from %d on", max(a.Start, 2))
	if len(a.Exceptions) > 0 {
		rest += " but those in " + p.show(value.ListOf(value.FromInt)(a.Exceptions))
	}
	lines := append(a.Lines, rest+". Any others in range are worked out.")
	reason := fmt.Sprintf("holds for every prime %s >= %d, by one argument for the large ones and the values at the others", index.name, from)
	return p.provedByResidues(u, g, reason, []fmt.Stringer{proofText(lines)})
}
