package asymptotic

import (
	"context"
	"maps"

	"github.com/gfverify/gfverify/internal/arith/ball"
	"github.com/gfverify/gfverify/internal/base/abort"
	"github.com/gfverify/gfverify/internal/base/limit"
	"github.com/gfverify/gfverify/internal/series/sequence"
	"github.com/gfverify/gfverify/internal/series/summation"
	"github.com/gfverify/gfverify/internal/series/term"
)

// guardBits bounds the length of the index at which a guard evaluates a term.
const guardBits = 8

// guard holds the expansions to the terms themselves, at the first index where they claim anything, if that is small.
func (w *work) guard(terms ...term.Term) {
	for _, t := range terms {
		x := w.expand(t)
		at := w.firstStart(guardBits, func(at *start) bool { return x.rest == nil || x.rest.bound(at).Finite() })
		if at == nil || w.assumed {
			continue
		}
		n := w.firstOnClass(int(at.index.Int64()))
		agrees, err := abort.Try(func() bool { return w.directly(t, n, basePrec).Overlaps(w.enclose(x, at, n, basePrec)) })
		if abort.Poll(w.ctx); !agrees && !limit.IsUndecided(err) {
			abort.Undecided("internal fault: the expansion of %s fails at %s = %d", t, w.name, n)
		}
	}
}

func (c class) firstOnClass(from int) int {
	return from + ((c.residue-from)%c.period+c.period)%c.period
}

// directly encloses t at n, from the definitions.
func (q *question) directly(t term.Term, n, prec int) ball.Ball {
	return encloseTerm(q.ctx, t, term.Point{q.index: n}, prec)
}

// encloseTerm does sums, products and roots in balls, where exact numbers would need fields of a high degree.
func encloseTerm(ctx context.Context, t term.Term, at term.Point, prec int) ball.Ball {
	fold := func(terms []term.Term, op func(a, b ball.Ball) ball.Ball) ball.Ball {
		z := encloseTerm(ctx, terms[0], at, prec)
		for _, t := range terms[1:] {
			z = op(z, encloseTerm(ctx, t, at, prec))
		}
		return z
	}
	switch t := t.(type) {
	case *term.Addition:
		return fold(t.Terms, ball.Ball.Add)
	case *term.Multiplication:
		return fold(t.Factors, ball.Ball.Mul)
	case *term.Power:
		return encloseTerm(ctx, t.Base, at, prec).Pow(t.Exponent)
	case *term.Exponential:
		if base := encloseTerm(ctx, t.Base, at, prec); base.Sign() > 0 {
			return abort.Must(ball.Exp(ctx, abort.Must(ball.Log(ctx, base)).Mul(encloseTerm(ctx, t.Exponent, at, prec))))
		}
	case *term.Analytic:
		if t.Name == term.Log {
			return abort.Must(ball.Log(ctx, encloseTerm(ctx, t.Arg, at, prec)))
		}
	case *term.Sum:
		if t.High != nil && term.Contains(t.Body, isIrrational) {
			var sum ball.Ball
			end := func(t term.Term) int {
				r, _ := abort.Must(term.Eval(ctx, term.NewFloor(t), at)).Rat()
				return small(r.Num())
			}
			inside := maps.Clone(at)
			for k, last := -end(term.Neg(t.Low)), end(t.High); k <= last; k++ {
				inside[t.Index] = k
				sum = sum.Add(encloseTerm(ctx, t.Body, inside, prec))
			}
			return sum
		}
	}
	v, _, err := summation.Value(ctx, t, at)
	a, _ := abort.Must(v, err).Number()
	return abort.Must(a.Enclose(ctx, prec)).Round(prec)
}

func isIrrational(t term.Term) bool {
	switch t := t.(type) {
	case *term.Constant, *term.Analytic:
		return true
	case *term.Exponential:
		return !sequence.OverIntegers(t.Exponent)
	}
	return false
}

// enclose returns what x says of the term at n, which is on the class and not before the start.
func (w *work) enclose(x *expansion, at *start, n, prec int) (sum ball.Ball) {
	for _, p := range x.parts {
		sum = sum.Add(p.coeff.enclose(w.ctx, prec).Mul(w.encloseMonomial(p.monomial, n, prec)))
	}
	if x.rest != nil {
		sum = sum.Widen(x.rest.bound(at).Mul(w.encloseMonomial(x.rest.monomial, n, prec).Upper()))
	}
	return sum
}

func (w *work) encloseMonomial(m monomial, n, prec int) ball.Ball {
	return m.base.value.enclose(w.ctx, prec).Pow((n - w.residue) / w.period).Mul(newPlace(ball.Int(int64(n), prec)).slowPart(w.ctx, m))
}

// A place is one index, with those of its roots that were needed.
type place struct {
	n     ball.Ball
	roots map[int]ball.Ball
}

func newPlace(n ball.Ball) place { return place{n, map[int]ball.Ball{}} }

func (at place) value(ctx context.Context, s scale) ball.Ball {
	q := small(s.power.Denom())
	if _, ok := at.roots[q]; !ok {
		at.roots[q] = at.n.Root(q)
	}
	z := at.roots[q].Pow(small(s.power.Num()))
	if s.logs.Sign() != 0 {
		z = z.Mul(raise(abort.Must(ball.Log(ctx, at.n)), s.logs))
	}
	return z
}

// slowPart encloses m without the power of its base.
func (at place) slowPart(ctx context.Context, m monomial) ball.Ball {
	z := at.value(ctx, m.scale)
	for _, p := range m.pieces {
		z = z.Mul(abort.Must(ball.Exp(ctx, p.coeff.enclose(ctx, at.n.Prec()).Mul(at.value(ctx, p.scale)))))
	}
	return z
}
