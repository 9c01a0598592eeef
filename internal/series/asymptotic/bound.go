package asymptotic

import (
	"math"
	"math/big"
	"slices"

	"github.com/gfverify/gfverify/internal/arith/ball"
	"github.com/gfverify/gfverify/internal/base/abort"
)

// A start is an index N >= 3, from which on bounds are to hold.
type start struct {
	index  *big.Int
	n, log ball.Ball
	scales map[string]ball.Ball
}

type ratioKey struct {
	above, below *base
	scale        string
}

// A bound gives a constant that serves for all n from a start on. It is infinite if none is found.
// Bounds are worked out only when asked for, so one expansion can be tried at many starts.
type bound func(*start) ball.Mag

func one() ball.Mag { return ball.NewMag(1, 0) }

func infinite() ball.Mag { return ball.Whole().Rad() }

func fixed(m ball.Mag) bound { return func(*start) ball.Mag { return m } }

func sizeOf(r *big.Rat) ball.Mag { return ball.FromRat(r, roughPrec).Upper() }

// shared remembers the last answer, since a bound is part of many others.
func shared(b bound) bound {
	var last *start
	var answer ball.Mag
	return func(at *start) ball.Mag {
		if at != last {
			answer, last = b(at), at
		}
		return answer
	}
}

func (w *work) startAt(index *big.Int) *start {
	n := ball.FromInt(index, basePrec)
	return &start{index, n, abort.Must(ball.Log(w.ctx, n)).Re(), map[string]ball.Ball{}}
}

func (s scale) key() string { return s.power.RatString() + " " + s.logs.RatString() }

func (at *start) value(s scale) ball.Ball {
	z, ok := at.scales[s.key()]
	if !ok {
		z = raise(at.n, s.power).Mul(raise(at.log, s.logs))
		at.scales[s.key()] = z
	}
	return z
}

// highest bounds a scale that does not tend to infinity. It falls wherever power*log(n) + logs is negative.
func (at *start) highest(s scale) ball.Mag {
	if s.logs.Sign() > 0 && ball.FromRat(s.power, roughPrec).Mul(at.log).Add(ball.FromRat(s.logs, roughPrec)).Sign() >= 0 {
		return infinite()
	}
	return at.value(s).Upper()
}

// ratio bounds |x/y|, where x grows no faster than y. Equal ratios share their bound.
func (w *work) ratio(x, y monomial) bound {
	if len(w.addPieces(x.pieces, w.scalePieces(y.pieces, rat(-1, 1)))) > 0 {
		return func(at *start) ball.Mag { return w.fallingRatio(x, y, at) }
	}
	s := x.over(y.scale)
	key := ratioKey{x.base, y.base, s.key()}
	if w.ratios[key] == nil {
		w.ratios[key] = shared(func(at *start) ball.Mag {
			if w.cmpBases(x.base, y.base) == 0 {
				return at.highest(s)
			}
			return w.fallingRatio(x, y, at)
		})
	}
	return w.ratios[key]
}

type enclosedPiece struct {
	scale
	coeff ball.Ball
}

// fallingRatio returns |x/y| at the start, if that is shown to fall from there on.
func (w *work) fallingRatio(x, y monomial, at *start) ball.Mag {
	var pieces []enclosedPiece
	for _, p := range w.excess(x, y) {
		pieces = append(pieces, enclosedPiece{p.scale, w.separated(p.coeff).Re()})
	}
	var exponent ball.Ball
	if w.cmpBases(x.base, y.base) != 0 {
		rate := w.logSize(x.base).Sub(w.logSize(y.base)).Quo(ball.Int(int64(w.period), basePrec))
		pieces = append(pieces, enclosedPiece{linearScale(), rate})
		exponent = rate.Mul(ball.Int(int64(-w.residue), basePrec))
	}
	logs := minus(x.logs, y.logs)
	slope := []enclosedPiece{{scale{new(big.Rat), rat(-1, 1)}, ball.FromRat(logs, roughPrec)}}
	for _, p := range pieces {
		exponent = exponent.Add(p.coeff.Mul(at.value(p.scale)))
		slope = append(slope, enclosedPiece{p.scale, p.coeff.Mul(ball.FromRat(p.power, roughPrec))},
			enclosedPiece{p.over(logScale()), p.coeff.Mul(ball.FromRat(p.logs, roughPrec))})
	}
	if !at.staysNegative(slope) || !exponent.Finite() {
		return infinite()
	}
	// Far below any constant it makes no difference how small a ratio is.
	_, highest := exponent.Interval()
	if floor := rat(-1<<24, 1); highest.Cmp(floor) < 0 {
		highest = floor
	}
	return abort.Must(ball.Exp(w.ctx, ball.FromRat(highest, roughPrec))).Upper().Mul(raise(at.log, logs).Upper())
}

// staysNegative reports that the largest of the pieces is negative, and outweighs those that may not be.
func (at *start) staysNegative(pieces []enclosedPiece) bool {
	pieces = slices.DeleteFunc(pieces, func(p enclosedPiece) bool { return p.coeff.IsZero() })
	if len(pieces) == 0 {
		return true
	}
	first := slices.MaxFunc(pieces, func(p, q enclosedPiece) int { return p.cmp(q.scale) })
	var against ball.Mag
	for _, p := range pieces {
		if p.coeff.Sign() >= 0 {
			against = against.Add(p.coeff.Upper().Mul(at.highest(p.over(first.scale))))
		}
	}
	return first.coeff.Sign() < 0 && against.Less(first.coeff.Lower())
}

// admits reports whether all that was assumed of n, on the way to the expansions, holds from the start on.
func (w *work) admits(at *start) bool {
	return at.index.Cmp(w.from) >= 0 && !slices.ContainsFunc(w.conditions, func(holds func(*start) bool) bool { return !holds(at) })
}

// maxStartBits bounds the length of a start.
const maxStartBits = 1000

// firstStart returns an admitted start that passes the test, within a few percent of the least, or nil.
// Each start is tested on its own, so it does not matter that the test may not be monotone.
func (w *work) firstStart(maxBits float64, test func(*start) bool) *start {
	try := func(bits float64) *start {
		abort.Poll(w.ctx)
		index, _ := big.NewFloat(math.Ceil(math.Exp2(bits))).Int(nil)
		if at := w.startAt(index); w.admits(at) && test(at) {
			return at
		}
		return nil
	}
	low, high := 1.5, 1.5
	best := try(high)
	for ; best == nil; best = try(high) {
		if high >= maxBits {
			return nil
		}
		low, high = high, min(high*1.5, maxBits)
	}
	for high-low > 0.03 && math.Exp2(high)-math.Exp2(low) > 1 {
		if at := try((low + high) / 2); at != nil {
			best, high = at, (low+high)/2
		} else {
			low = (low + high) / 2
		}
	}
	return best
}
