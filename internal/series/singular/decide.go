package singular

import (
	"context"
	"fmt"

	"github.com/gfverify/gfverify/internal/arith/ball"
)

// A verdict says what the branch does at a candidate.
type verdict struct {
	singularity
	simple bool // the branch was seen to be a simple root there
}

// closeEnough is the number of halvings of the distance to the nearest other
// candidate after which the walker stops hoping for a simple root, and circles.
const closeEnough = 5

// decide examines a candidate up to whose modulus the series converges.
func (c *curve) decide(ctx context.Context, s site, prec int) verdict {
	v := verdict{singularity: singularity{site: s, cycle: 1, prec: prec}}
	switch {
	case s.disc.IsZero():
	case c.isRadical():
		v.index, v.cycle = c.radicalOrder(s)
	default:
		c.walk(ctx, s, prec, func(w *walker) bool {
			v.prec = w.prec
			indirectly := func() bool {
				return c.shortcuts && w.prec == prec && (v.bySummands(ctx, c) || v.byInnerPower(ctx, c) || v.bySpreading(ctx, c))
			}
			return c.indirectFirst && indirectly() || v.examine(w) || indirectly()
		})
	}
	return v
}

func (v *verdict) examine(w *walker) (ok bool) {
	near := w.freeRadius(w.centre, v.site).Min(w.centre.Lower()).Shift(-closeEnough)
	for w.shortcuts && !near.IsZero() && near.Less(w.distance()) {
		if !w.advance() {
			return false
		}
		if v.simple = w.at.staysSimple(w.distance()); v.simple {
			v.cycle, v.index = 1, 0
			return true
		}
	}
	e, ok := w.expand(false)
	if !ok {
		return false
	}
	v.cycle, v.index = e.cycle, 0
	if v.inLead > 0 {
		if v.index, ok = e.leadingIndex(w.ctx, false); !ok {
			return false
		}
	}
	// With no pole about, each ordered pair of sheets in the cycle adds at least
	// index/cycle to the order of the discriminant, which may leave only index 1.
	if w.shortcuts && v.inLead == 0 && v.inDiscriminant < 2*(v.cycle-1) {
		v.index = 1
	} else if v.index >= 0 && v.cycle > 1 {
		if v.index, ok = e.leadingIndex(w.ctx, true); !ok {
			return false
		}
	}
	v.near = &expansions{curve: w.curve, site: v.site, from: w.prec}
	v.near.byPrec.Store(ball.Fast, e)
	return true
}

func (v verdict) singular() bool { return v.index < 0 || v.cycle > 1 }

func (v verdict) reason() string {
	cause := "the discriminant vanishes"
	if v.inLead > 0 && v.inDiscriminant > 0 {
		cause = "the leading coefficient and the discriminant vanish"
	} else if v.inLead > 0 {
		cause = "the leading coefficient vanishes"
	}
	switch {
	case v.disc.IsZero():
		return cause + ", but the branch is a power series at the origin"
	case v.singular() && v.cycle == 1:
		return fmt.Sprintf("%s, and the branch has a pole of order %d", cause, -v.index)
	case v.singular():
		return fmt.Sprintf("%s, and the branch returns to itself only after %d turns: a branch point with exponent %s",
			cause, v.cycle, v.order().RatString())
	case v.inLead > 0:
		return cause + ", but the branch stays finite and single-valued: the pole lies on another sheet"
	case v.simple:
		return cause + ", but the branch stays a simple root: only other sheets meet there"
	}
	return cause + ", but the branch stays finite and returns to itself after one turn, so it is analytic there"
}
