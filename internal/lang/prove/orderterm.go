package prove

import (
	"fmt"

	"github.com/gfverify/gfverify/internal/lang/value"
	"github.com/gfverify/gfverify/poly"
)

// byOrderTerm decides A = B + O(x^n), as x tends to 0.
func byOrderTerm(p Prover, s value.Value) (value.Outcome, bool, error) {
	c, equation := value.AsEquation(s)
	if !equation || !value.Is[value.Truncated](value.Plain(c.Left)) && !value.Is[value.Truncated](value.Plain(c.Right)) {
		return pass()
	}
	difference, err := value.Sub(p.ctx, c.Left, c.Right)
	if err != nil {
		return answer(value.Outcome{}, err)
	}
	t, ok := difference.(value.Truncated)
	if !ok {
		return pass()
	}
	left, right := knownPart(c.Left), knownPart(c.Right)
	o, err := p.agreeBelow(left, right, t.Var, t.Order)
	if claimed, ok := value.Plain(c.Right).(value.Truncated); ok && o.Holds && claimed.Order > t.Order {
		err = fmt.Errorf("the left side is known only below %s^%d, and the right side states more", t.Var, t.Order)
	}
	if o.Holds && !value.Is[value.Truncated](value.Plain(c.Right)) { // the right side states all its terms, and the left hides some
		o = value.Checked(o.Reason)
	}
	if err == nil && !o.Holds && p.holdsAtInfinity(right, t) {
		err = fmt.Errorf("this is false as %s tends to 0, which is what O means here, but true as it grows; state a degree instead", t.Var)
	}
	return answer(o, err)
}

func knownPart(v value.Value) value.Value {
	if t, ok := value.Plain(v).(value.Truncated); ok {
		return t.Known
	}
	return v
}

// holdsAtInfinity recognises (x+1)^2 = x^2 + O(x), whose main term would be
// hidden in the O-term at the origin.
func (p Prover) holdsAtInfinity(main value.Value, difference value.Truncated) bool {
	degree := func(v value.Value) (int, bool) {
		f, err := value.AsFrac(p.ctx, v)
		if err != nil {
			return 0, false
		}
		return f.Num().Degree(difference.Var) - f.Den().Degree(difference.Var), true
	}
	stated, first := degree(main)
	gap, second := degree(difference.Known)
	return first && second && stated > difference.Order && gap <= difference.Order
}

// agreeBelow compares the terms of a and b that have a power of x below n.
func (p Prover) agreeBelow(a, b value.Value, x string, n int) (value.Outcome, error) {
	difference, err := value.Sub(p.ctx, a, b)
	if err != nil {
		return value.Outcome{}, err
	}
	reach := n
	if p.bound != value.NoBound {
		reach = min(n, p.bound+1)
	}
	k, gap, err := value.Lowest(p.ctx, difference, x, reach)
	if gap == nil || err != nil {
		explain := func() string { return "the terms below " + powerName(x, reach) + " agree" }
		if reach < n {
			return value.Checked(explain), err
		}
		return value.Proved(explain), err
	}
	return value.Refuted(func() string {
		reason := "the sides first differ at " + powerName(x, k)
		left, first := value.Coefficient(p.ctx, a, []string{x}, []int{k})
		right, second := value.Coefficient(p.ctx, b, []string{x}, []int{k})
		if first != nil || second != nil {
			return reason + ", by " + p.show(gap)
		}
		return fmt.Sprintf("%s: %s on the left, %s on the right", reason, p.show(left), p.show(right))
	}), nil
}

func powerName(x string, k int) string {
	if k < 0 {
		return fmt.Sprintf("%s^%d", x, k)
	}
	return monomialName(poly.Var(x).Pow(k))
}
