package value

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/big"
	"slices"

	"github.com/gfverify/gfverify/internal/base/abort"
	"github.com/gfverify/gfverify/internal/base/limit"
	"github.com/gfverify/gfverify/newton"
)

// A Truncated series is known below some power of one variable, as 1 + x + O(x^2) is.
type Truncated struct {
	Known Value
	Var   string
	Order int
}

// IsIndexName reports whether a variable is named as print names an integer.
func IsIndexName(v string) bool { return slices.Contains([]string{"n", "m", "k", "N"}, v) }

// BigO returns the terms in a variable that vanish at the origin as fast as the power does.
func BigO(ctx context.Context, power Value) (Value, error) {
	p, err := AsPoly(ctx, power)
	if err != nil || p.Len() != 1 || len(p.Vars()) != 1 {
		return nil, errors.New("an O-term takes a positive power of one variable, which tends to 0, as in O(x^4); one in an index stands under \"for large n\"")
	}
	v := p.Vars()[0]
	if IsIndexName(v) {
		return nil, fmt.Errorf("O(%v) may mean that %s tends to 0 or that it grows; for a series write = ... mod %[1]v", p, v)
	}
	return Truncated{FromInt(0), v, p.Degree(v)}, nil
}

func (Truncated) Kind() string { return "a series with an O-term" }

func (t Truncated) Vars() []string { return union(Vars(t.Known), []string{t.Var}) }

func (t Truncated) Print(p Printer) (string, error) {
	term := fmt.Sprintf("O(%s^%d)", t.Var, t.Order)
	if isZeroRatio(t.Known) {
		return term, nil
	}
	return p.join("", []Value{t.Known}, "", " + "+term)
}

func (t Truncated) Neg() Value {
	t.Known, _ = Neg(t.Known) // it is a scalar
	return t
}

func (t Truncated) Coefficient(ctx context.Context, vars []string, exps []int) (Value, error) {
	if i := slices.Index(vars, t.Var); i < 0 || exps[i] >= t.Order {
		return nil, errors.New("this coefficient is hidden in the O-term")
	}
	return Coefficient(ctx, t.Known, vars, exps)
}

func (t Truncated) Power(ctx context.Context, exponent *big.Rat) (Value, error) {
	if !exponent.IsInt() || exponent.Sign() == 0 {
		return nil, limit.Undecided("no method takes this power of a series with an O-term")
	}
	n, err := AsCount(ctx, FromRat(new(big.Rat).Abs(exponent)))
	if err != nil {
		return nil, err
	}
	power, err := Product(ctx, slices.Repeat([]Value{t}, n))
	if err != nil || exponent.Sign() > 0 {
		return power, err
	}
	return Div(ctx, FromInt(1), power)
}

// exactOrder stands for the order of what has no O-term, and for the valuation of 0.
const exactOrder = math.MaxInt / 4

func inTruncations(ctx context.Context, op Op, a, b Value) (_ Value, applies bool, err error) {
	model, applies := a.(Truncated)
	if !applies {
		if model, applies = b.(Truncated); !applies {
			return nil, false, nil
		}
	}
	defer abort.Catch(&err)
	s, t := model.like(a), model.like(b)
	if op == Over {
		// 1/(k + O(x^n)) is 1/k + O(x^n)/k^2, if k begins before the O-term.
		order := t.valuation(ctx)
		if order >= t.Order {
			return nil, true, errors.New("this divisor may be zero: all its terms are hidden in the O-term")
		}
		if t.Known = abort.Must(Div(ctx, FromInt(1), t.Known)); t.Order < exactOrder {
			t.Order -= 2 * order
		}
	}
	model.Order = min(s.Order, t.Order)
	if op != Plus {
		op, model.Order = Times, min(s.Order+t.valuation(ctx), t.Order+s.valuation(ctx))
	}
	model.Known = abort.Must(combine(ctx, op, s.Known, t.Known))
	if model.Order > exactOrder/2 {
		return model.Known, true, nil
	}
	return model, true, nil
}

// like takes a series with an O-term in the same variable, or with none. It aborts on failure.
func (t Truncated) like(v Value) Truncated {
	other, ok := v.(Truncated)
	switch {
	case ok && other.Var != t.Var:
		abort.If(fmt.Errorf("the O-terms in %s and in %s cannot be combined", t.Var, other.Var))
	case !ok && !Is[SeriesLike](v):
		abort.If(Needs(aScalar, v))
	case !ok:
		other = Truncated{v, t.Var, exactOrder}
	}
	return other
}

// valuation is the least power of the variable that may occur. It aborts on failure.
func (t Truncated) valuation(ctx context.Context) int {
	k, _, err := Lowest(ctx, t.Known, t.Var, t.Order)
	abort.If(err)
	return k
}

// Lowest returns the least power of the variable x in v, with its coefficient.
// If there is none below the power given, it returns that one and nil.
func Lowest(ctx context.Context, v Value, x string, below int) (k int, coeff Value, err error) {
	defer abort.Catch(&err)
	v = Plain(v)
	k = 0
	if f, ok := v.(Formula); ok {
		k = below
		for _, part := range abort.Must(f.integralParts(ctx, []string{x})) {
			k = min(k, leastPower(ctx, part.Series, x, below))
		}
	} else if zero, err := IsZero(ctx, v); zero && err == nil {
		return below, nil, nil
	}
	for ; k < below; k++ {
		abort.If(limit.Terms.Check(ctx, float64(k), "this order"))
		if coeff := abort.Must(Coefficient(ctx, v, []string{x}, []int{k})); !abort.Must(IsZero(ctx, coeff)) {
			return k, coeff, nil
		}
	}
	return below, nil, nil
}

// leastPower bounds the powers of x in s from below, sharply if s is decidable and in x alone.
func leastPower(ctx context.Context, s *newton.Series, x string, below int) int {
	if s.Decidable() && abort.Must(s.IsZero(ctx)) {
		return below
	}
	if s.Decidable() && slices.Equal(s.Vars(), []string{x}) {
		return abort.Must(s.Valuation(ctx))
	}
	if err := s.CheckPowerSeries(ctx); !errors.Is(err, newton.ErrNotPowerSeries) {
		return 0
	}
	_, pole, err := clearPole(ctx, s)
	abort.If(err)
	return -pole.Degree(x)
}
