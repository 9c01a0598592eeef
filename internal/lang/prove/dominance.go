package prove

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"slices"

	"github.com/gfverify/gfverify/internal/base/abort"
	"github.com/gfverify/gfverify/internal/base/limit"
	"github.com/gfverify/gfverify/internal/lang/value"
	"github.com/gfverify/gfverify/internal/series/inequality"
	"github.com/gfverify/gfverify/internal/series/positive"
	"github.com/gfverify/gfverify/newton"
	"github.com/gfverify/gfverify/poly"
)

// guardDegree is how far A >> B is checked before a proof is sought.
const guardDegree = 20

var errOrderOfGrowth = errors.New(`this fails, but between numbers >> may be meant as an order of growth: write "for large n: b = O(a)" for that, or a >= b`)

// byDominance decides A >> B.
func byDominance(p Prover, s value.Value) (value.Outcome, bool, error) {
	c, ok := s.(value.Comparison)
	if !ok || c.Op != ">>" {
		return pass()
	}
	check := func(p Prover) (value.Outcome, error) {
		return p.termwise(c.Left, c.Right, "at least 0", func(c *big.Rat) (bool, error) { return c.Sign() >= 0, nil })
	}
	difference, err := value.Sub(p.ctx, c.Left, c.Right)
	if err != nil {
		return answer(value.Outcome{}, err)
	}
	if p.searching && value.IsNumber(value.Plain(c.Left)) && value.IsNumber(value.Plain(c.Right)) {
		o, err := check(p)
		if err == nil && !o.Holds {
			err = errOrderOfGrowth
		}
		return answer(o, err)
	}
	if _, err := value.AsPoly(p.ctx, difference); err == nil || p.bound != value.NoBound || p.searching {
		return answer(check(p))
	}
	if o, err := check(p.Within(guardDegree)); !o.Holds {
		return answer(o, err)
	}
	proof, failure, open := p.dominance(c, difference)
	if proof != nil {
		o := value.Proved(value.Because("no coefficient of the difference is negative, by " + proof.Method))
		o.Findings[0].Evidence = []fmt.Stringer{proof}
		return answer(o, nil)
	}
	if failure != nil && open == nil {
		return answer(p.negativeCoefficient(c, value.Vars(difference)[0], failure))
	}
	o, err := check(p)
	if o.Holds && err == nil {
		reason := o.Reason() + "; no proof, since " + unplaced(open).Error()
		o = o.Retold(value.Because(reason))
	}
	return answer(o, err)
}

func (p Prover) dominance(c value.Comparison, difference value.Value) (*positive.Proof, *inequality.Answer, error) {
	ctx, cancel := shareOfTime(p.ctx, 2, 3)
	defer cancel()
	d, err := value.AsPowerSeries(ctx, difference)
	if err != nil {
		return nil, nil, orOutOfTime(ctx, err)
	}
	above, below := value.RecipeOf(c.Left), value.RecipeOf(c.Right)
	if above == nil || below == nil {
		above, below = positive.Made(d, positive.Given), value.RecipeOf(value.FromInt(0))
	}
	if surplus := surplus(ctx, value.CensusOf(c.Left), value.CensusOf(c.Right), d); surplus != nil {
		above, below = surplus, value.RecipeOf(value.FromInt(0))
	}
	proof, failure, err := positive.Dominates(ctx, above, below, d, p.nonnegative)
	return proof, failure, orOutOfTime(ctx, err)
}

// surplus returns the difference of two generating functions as a counting series,
// if it is that of the words that only the first counts. Otherwise it returns nil.
func surplus(ctx context.Context, above, below *value.Census, difference *newton.Series) (_ *positive.Recipe) {
	if above == nil || below == nil || !difference.Decidable() {
		return nil
	}
	var err error
	defer abort.Catch(&err)
	rest := value.Census{Words: abort.Must(above.Words.Minus(ctx, below.Words)), Weights: above.Weights}
	if !abort.Must(abort.Must(abort.Must(rest.Series(ctx)).Sub(ctx, difference)).IsZero(ctx)) {
		return nil
	}
	return positive.Counting(difference, rest.Weights)
}

// negativeCoefficient has the evaluator confirm a failure, unless that is beyond its reach.
func (p Prover) negativeCoefficient(c value.Comparison, v string, a *inequality.Answer) (value.Outcome, error) {
	if a.Late {
		reason := fmt.Sprintf("infinitely many coefficients of the difference are negative, by %s; the first is out of reach, at %s^%d or later", a.Method, v, a.At)
		return decision{late: reason, lines: a.Lines}.lateFailure(), nil
	}
	place := fmt.Sprintf("at %s^%d", v, a.At)
	ctx := value.WithMeter(p.ctx, &value.Meter{Ceiling: searchWork})
	var sides [2]*big.Rat
	for i, side := range []value.Value{c.Left, c.Right} {
		coefficient, err := value.Coefficient(ctx, side, []string{v}, []int{a.At})
		if err == nil {
			sides[i], err = value.AsRat(ctx, coefficient)
		}
		if err != nil {
			return value.Refuted(value.Because(place + " the difference has a negative coefficient")), p.ctx.Err()
		}
	}
	if sides[0].Cmp(sides[1]) >= 0 {
		return value.Outcome{}, limit.Undecided("internal fault: the statement holds %s, where it was found to fail", place)
	}
	return value.Refuted(func() string {
		return fmt.Sprintf("%s the left side has %s and the right side %s", place, value.Brief(poly.Const(sides[0]).String()), value.Brief(poly.Const(sides[1]).String()))
	}), nil
}

// knowing returns the prover for what follows a decided statement: it may rely on each A >> B that was proved there.
func (p Prover) knowing(o value.Outcome) Prover {
	for _, f := range o.Findings {
		for _, evidence := range f.Evidence {
			if proof, ok := evidence.(*positive.Proof); ok {
				p.nonnegative = append(slices.Clip(p.nonnegative), proof)
			}
		}
	}
	return p
}
