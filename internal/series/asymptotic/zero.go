package asymptotic

import (
	"context"
	"slices"

	"github.com/gfverify/gfverify/internal/algebra/number"
	"github.com/gfverify/gfverify/internal/arith/ball"
	"github.com/gfverify/gfverify/internal/base/abort"
	"github.com/gfverify/gfverify/internal/base/limit"
)

const (
	// roughPrec is the precision of the enclosures that bounds are made from.
	roughPrec = 64
	// finePrec is asked of every constant that may be zero.
	finePrec = 256
	// closedPrec is tried last. It is more than a constant found by continuation has, so that one fails at once.
	closedPrec = 1024
	// agreedBits are 30 digits, and a few more.
	agreedBits = 104
)

// vanishes reports whether c is zero. If only its digits say so, that is recorded as an assumption.
func (r *ring) vanishes(c constant) bool {
	if len(c) == 0 || !c.enclose(r.ctx, roughPrec).HasZero() {
		return len(c) == 0
	}
	if zero, known := r.vanishesExactly(r.unfold(c)); known {
		return zero
	}
	z := c.enclose(r.ctx, finePrec)
	if !z.HasZero() {
		return false
	}
	var largest ball.Mag
	for _, s := range c {
		largest = largest.Max(s.enclose(r.ctx, finePrec).Lower())
	}
	if !z.Upper().Less(largest.Shift(-agreedBits)) {
		abort.Undecided("a constant of its asymptotic expansion may be zero, and is known only by enclosures")
	}
	// Closed forms have more digits to give, and exp(n/10^100) is not like 1.
	if finer, err := abort.Try(func() ball.Ball { return c.enclose(r.ctx, closedPrec) }); err == nil && !finer.HasZero() {
		return false
	}
	abort.Poll(r.ctx)
	r.assumed = true
	return true
}

// Agree reports that two numbers are the same to 30 digits at least.
func Agree(ctx context.Context, a, b *number.Number) bool {
	x, first := a.Enclose(ctx, finePrec)
	y, second := b.Enclose(ctx, finePrec)
	return first == nil && second == nil && x.Overlaps(y) && x.Sub(y).Upper().Less(x.Lower().Shift(-agreedBits))
}

// vanishesExactly adds up the algebraic numbers that multiply each product of the other atoms.
func (r *ring) vanishesExactly(c constant) (zero, known bool) {
	var products [][]factor
	var sums []constant
	for _, s := range c {
		others := slices.DeleteFunc(slices.Clone(s.factors), func(f factor) bool { return f.exact != nil })
		s.factors = slices.DeleteFunc(slices.Clone(s.factors), func(f factor) bool { return f.exact == nil })
		i := slices.IndexFunc(products, func(p []factor) bool { return sameFactors(p, others) })
		if i < 0 {
			i, products, sums = len(products), append(products, others), append(sums, nil)
		}
		sums[i] = append(sums[i], s)
	}
	for i, sum := range sums {
		if sum.enclose(r.ctx, roughPrec).HasZero() {
			value, err := sum.exact(r.ctx)
			if abort.Poll(r.ctx); err != nil || !value.IsAlgebraic() {
				return false, false
			}
			if value.IsZero() {
				continue
			}
		}
		return false, len(sums) == 1 && !slices.ContainsFunc(products[i], func(f factor) bool { return !f.positive })
	}
	return true, true
}

// unfold returns a nonzero multiple of c, in which the atoms that stand for sums are replaced by those sums.
func (r *ring) unfold(c constant) constant {
	for _, a := range slices.Backward(r.atoms) {
		if a.function != standsFor {
			continue
		}
		powers, least, whole := make([]int, len(c)), 0, true
		for i, s := range c {
			if j := slices.IndexFunc(s.factors, func(f factor) bool { return f.atom == a }); j >= 0 {
				powers[i], whole = small(s.factors[j].power.Num()), whole && s.factors[j].power.IsInt()
			}
			least = min(least, powers[i])
		}
		if !whole {
			continue
		}
		var unfolded constant
		for i, s := range c {
			rest := r.mul(constant{s}, a.to(rat(-powers[i], 1)))
			unfolded = r.add(unfolded, r.mul(rest, r.pow(a.arg, rat(powers[i]-least, 1))))
		}
		c = unfolded
	}
	return c
}

// sign returns that of a real constant.
func (r *ring) sign(c constant) int {
	if r.vanishes(c) {
		return 0
	}
	return r.separated(c).Sign()
}

// separated encloses a constant that is not zero, to a few correct bits at least.
func (r *ring) separated(c constant) ball.Ball {
	for prec := roughPrec; ; prec *= 2 {
		abort.If(limit.Precision.Check(r.ctx, float64(prec), "a constant of this expansion"))
		if z := c.enclose(r.ctx, prec); z.Accurate(16) && !z.HasZero() {
			return z
		}
	}
}
