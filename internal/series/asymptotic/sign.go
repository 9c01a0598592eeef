package asymptotic

import (
	"context"
	"fmt"
	"math/big"
	"slices"

	"github.com/gfverify/gfverify/internal/arith/ball"
	"github.com/gfverify/gfverify/internal/base/abort"
	"github.com/gfverify/gfverify/internal/base/limit"
	"github.com/gfverify/gfverify/internal/series/term"
)

// A Sign is what a term has for all large indices of a residue class.
type Sign int

// The signs. Both means that it is positive infinitely often, and negative too.
const (
	Negative Sign = iota - 1
	Zero
	Positive
	Both
)

// Eventual holds the signs of a term for large n. It serves one goroutine.
type Eventual struct {
	// Classes has the sign on each residue of n modulo its length.
	Classes []Sign

	t     term.Term
	works []*work
}

// Signs returns those of a term in one index.
func Signs(ctx context.Context, t term.Term, index string) (_ *Eventual, err error) {
	defer abort.Catch(&err)
	q, e := newQuestion(ctx, index, t), &Eventual{t: t}
	type answer struct {
		*work
		sign Sign
	}
	for _, a := range onClasses(q, func(w *work) answer {
		sign := w.eventualSign(w.expand(t))
		w.requireCertain()
		w.guard(t)
		return answer{w, sign}
	}) {
		e.Classes, e.works = append(e.Classes, a.sign), append(e.works, a.work)
	}
	return e, nil
}

func (q *question) requireCertain() {
	if q.assumed {
		abort.If(errTie)
	}
}

var errTie = limit.Undecided("a constant of its asymptotic expansion vanishes to 30 digits, but is not shown to be zero")

// A start above practicalStart is worth another try with more terms, up to mostExtraOrders more.
const (
	practicalStart  = 100
	mostExtraOrders = 2 * firstOrder
)

// From returns an index from which on the term has a value and, on each class, its sign (unless that is Both).
func (e *Eventual) From(ctx context.Context) (*big.Int, error) { return e.from(ctx, mostExtraOrders) }

// RoughFrom is [Eventual.From] without the work of bringing that index down.
func (e *Eventual) RoughFrom(ctx context.Context) (*big.Int, error) { return e.from(ctx, 0) }

func (e *Eventual) from(ctx context.Context, extraOrders int) (_ *big.Int, err error) {
	defer abort.Catch(&err)
	from := new(big.Int)
	for _, w := range e.works {
		w.ctx = ctx
		always := func(*start) bool { return true }
		best := w.firstStart(maxStartBits, always)
		for extra := firstOrder; extra <= extraOrders && (best == nil || best.index.Cmp(big.NewInt(practicalStart)) > 0); extra += firstOrder {
			at, _ := abort.Try(func() *start {
				finer := w.newWork(w.class, w.order+extra)
				finer.eventualSign(finer.expand(e.t))
				finer.requireCertain()
				return finer.firstStart(maxStartBits, always)
			})
			if abort.Poll(ctx); at == nil {
				break
			}
			// Little is gained once the start is near the last change of sign.
			little := best != nil && new(big.Int).Lsh(at.index, 1).Cmp(best.index) > 0
			if best == nil || at.index.Cmp(best.index) < 0 {
				best = at
			}
			if little {
				break
			}
		}
		if best == nil {
			return nil, limit.Undecided("its sign is known for large %s, but from no index below 2^%d", w.name, maxStartBits)
		}
		if best.index.Cmp(from) > 0 {
			from = best.index
		}
	}
	return from, nil
}

// Lines gives the expansion on each class, for a reader.
func (e *Eventual) Lines() (lines []string) {
	for _, w := range e.works {
		text, err := abort.Try(func() string { return w.describe(w.expand(e.t)) })
		if err == nil {
			lines = append(lines, fmt.Sprintf("%s = %s%s.", e.t, text, w.where(" for ")))
		}
	}
	return lines
}

// steadySign returns the sign of x from some index on, and keeps to those.
func (w *work) steadySign(x *expansion) int {
	sign := w.eventualSign(x)
	if sign == Both {
		abort.Undecided("it depends on the sign of a term that changes sign infinitely often")
	}
	return int(sign)
}

// margin returns the part of a level that outweighs all the others, if there is one, and by how much at least.
func (w *work) margin(level []*part) (main *part, margin ball.Mag) {
	main = slices.MaxFunc(level, func(p, q *part) int { return w.upper(p).Cmp(w.upper(q)) })
	margin = w.separated(main.coeff).Lower()
	for _, p := range level {
		if p != main {
			margin = margin.Gap(w.upper(p))
		}
	}
	return main, margin
}

// eventualSign is steadySign, but may answer Both.
func (w *work) eventualSign(x *expansion) Sign {
	level, after := w.leading(x)
	if len(level) == 0 {
		return Zero
	}
	main, margin := w.margin(level)
	if margin.IsZero() || !w.positive(main.base) {
		w.removeRotations(level)
		if !w.takesBothSigns(level) {
			abort.Undecided("its leading terms oscillate, and their sum may come arbitrarily close to 0")
		}
		return Both
	}
	sign := w.sign(main.coeff)
	against := slices.DeleteFunc(slices.Clone(after.parts), func(p *part) bool {
		return p.base.value.writtenReal() && w.positive(p.base) && p.coeff.enclose(w.ctx, roughPrec).Sign() == sign
	})
	rest := w.within(main.monomial, w.remainders(&expansion{against, after.rest})...)
	w.conditions = append(w.conditions, func(at *start) bool { return rest(at).Less(margin) })
	return Sign(sign)
}

// maxTrials bounds the indices at which an oscillating sum is tried.
const maxTrials = 4096

// takesBothSigns looks at the level over its size, a sum of c * u^m with |u| = 1. By Dirichlet's theorem that
// comes back to each of its values infinitely often, as closely as one likes. If no u is 1 its mean is 0,
// and then it has values of both signs.
func (w *work) takesBothSigns(level []*part) bool {
	if !slices.ContainsFunc(level, func(p *part) bool { return !turning(p.base) }) {
		return true
	}
	terms, turns, seen := make([]ball.Ball, len(level)), make([]ball.Ball, len(level)), map[int]bool{}
	for i, p := range level {
		terms[i], turns[i] = p.coeff.enclose(w.ctx, roughPrec).Round(ball.Fast), p.base.disc.Quo(p.base.disc.Abs()).Round(ball.Fast)
	}
	for range maxTrials {
		var sum ball.Ball
		for i := range terms {
			sum, terms[i] = sum.Add(terms[i]), terms[i].Mul(turns[i])
		}
		seen[sum.Sign()] = true
	}
	return seen[1] && seen[-1]
}
