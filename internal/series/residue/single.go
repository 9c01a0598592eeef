package residue

import (
	"context"
	"errors"
	"math/big"

	"github.com/gfverify/gfverify/internal/base/abort"
	"github.com/gfverify/gfverify/internal/base/limit"
	"github.com/gfverify/gfverify/internal/series/term"
	"github.com/gfverify/gfverify/poly"
)

// inClass has work read t on the residue class of n, with the index that stands for n there. The reading
// is right from the question's start on, which is then checked to be no later.
func inClass(ctx context.Context, t term.Term, index string, n *big.Int, work func(q *question, t term.Term, n *big.Int)) error {
	b := &budget{ctx, maxWork}
	for period := 1; period <= maxClasses; {
		q := newQuestion(b, index)
		at, class := new(big.Int).DivMod(n, big.NewInt(int64(period)), new(big.Int))
		err := abort.Do(func() {
			image := poly.Var(index).Mul(poly.Int(int64(period))).Add(poly.Int(class.Int64()))
			if work(q, abort.Must(term.Subst(ctx, t, map[string]*poly.Poly{index: image})), at); at.Cmp(big.NewInt(int64(q.start))) < 0 {
				abort.Undecided("the automaton of %s starts later", t)
			}
		})
		var finer needsClasses
		if !errors.As(err, &finer) {
			return err
		}
		period *= int(finer)
	}
	return limit.Undecided("the index falls into over %d residue classes", maxClasses)
}

// ShowInteger returns nil if it shows that t is an integer where its index is n >= 0.
func ShowInteger(ctx context.Context, t term.Term, index string, n *big.Int) error {
	return inClass(ctx, t, index, n, func(q *question, t term.Term, _ *big.Int) { q.needInteger(t) })
}

// TermAt returns t modulo p^k where its index is n >= 0, or nil if p divides its denominator there.
// It reads the digits of n, and lists no states.
func TermAt(ctx context.Context, t term.Term, index string, n *big.Int, p, k int) (result *big.Int, err error) {
	err = inClass(ctx, t, index, n, func(q *question, t term.Term, n *big.Int) {
		r, a := q.readAt(t, primePower{p, k})
		o := &observation{term: t, primePower: primePower{p, k}, pole: a.pole, modulus: intPow(p, k+a.pole), scale: intPow(p, a.pole)}
		q.guardValues(o, func(n int) uint32 { return r.valueAt(a, big.NewInt(int64(n))) })
		if value := int(r.valueAt(a, n)) % o.modulus; value%o.scale == 0 {
			result = big.NewInt(int64(value / o.scale))
		}
	})
	return result, err
}

func (r ring) valueAt(a sequence, n *big.Int) uint32 {
	if a.scheme == nil {
		return a.cycle[new(big.Int).Mod(n, big.NewInt(int64(len(a.cycle)))).Int64()]
	}
	v, p := a.scheme.start, big.NewInt(int64(r.p))
	for n, digit := new(big.Int).Set(n), new(big.Int); n.Sign() > 0; {
		n.QuoRem(n, p, digit)
		v = r.step(a.scheme, v, int(digit.Int64()))
	}
	return r.dot(v, a.scheme.output)
}
