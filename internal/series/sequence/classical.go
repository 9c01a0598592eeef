package sequence

import (
	"context"
	"fmt"
	"math"
	"math/big"

	"github.com/gfverify/gfverify/internal/arith/bigint"
	"github.com/gfverify/gfverify/internal/base/limit"
	"github.com/gfverify/gfverify/internal/series/term"
	"github.com/gfverify/gfverify/poly"
)

// A lucasSequence has a(n+2) = a(n+1) + a(n) at every integer, and a(1) = 1.
type lucasSequence struct {
	name   string
	atZero int64
}

// Fibonacci returns the sequence 0, 1, 1, 2, ..., continued to negative indices by its recurrence.
func Fibonacci() term.Sequence { return lucasSequence{"fibonacci", 0} }

// Lucas returns the sequence 2, 1, 3, 4, ..., continued to negative indices by its recurrence.
func Lucas() term.Sequence { return lucasSequence{"lucas", 2} }

func (s lucasSequence) Key() string { return s.name }

func (lucasSequence) Parameters() []string { return nil }

func (s lucasSequence) Format(args []string) string { return s.name + "(" + args[0] + ")" }

func (s lucasSequence) Recurrence(context.Context) (term.Recurrence, error) {
	return term.Recurrence{Index: m, Coeffs: []*poly.Poly{poly.Int(-1), poly.Int(-1), poly.Int(1)}, Always: true}, nil
}

func (s lucasSequence) At(ctx context.Context, args []int) (*poly.Frac, error) {
	n := args[0]
	if err := limit.CheckBits(ctx, 16*math.Abs(float64(n)), "this term"); err != nil {
		return nil, err
	}
	previous, current := fibonacciPair(max(n, -n))
	if n < 0 {
		// F(-k) = (-1)^(k+1) F(k)
		if previous.Add(previous, current); n%2 == 0 {
			current.Neg(current)
		} else {
			previous.Neg(previous)
		}
	}
	current.Add(current, previous.Mul(previous, big.NewInt(s.atZero)))
	return poly.Const(new(big.Rat).SetInt(current)).Frac(), nil
}

// fibonacciPair returns F(n-1) and F(n), by doubling the index.
func fibonacciPair(n int) (previous, current *big.Int) {
	if n == 0 {
		return big.NewInt(1), new(big.Int)
	}
	a, b := fibonacciPair(n / 2)
	previous, current = bigint.Mul(new(big.Int), a, a), new(big.Int).Lsh(a, 1)
	bigint.Mul(current, current.Add(current, b), b)
	if previous.Add(previous, bigint.Mul(b, b, b)); n%2 == 1 {
		return current, previous.Add(previous, current)
	}
	return previous, current
}

type harmonic struct{ order int }

// Harmonic returns the sequence 1 + 1/2^order + ... + 1/n^order for n >= 0, where the order is positive.
func Harmonic(order int) term.Sequence { return harmonic{order} }

func (h harmonic) Key() string { return h.Format([]string{""}) }

func (harmonic) Parameters() []string { return nil }

func (h harmonic) Format(args []string) string {
	if h.order == 1 {
		return "harmonic(" + args[0] + ")"
	}
	return fmt.Sprintf("harmonic(%s, %d)", args[0], h.order)
}

func (h harmonic) Recurrence(ctx context.Context) (term.Recurrence, error) {
	if err := limit.Degree.Check(ctx, float64(h.order), "the recurrence of this harmonic number"); err != nil {
		return term.Recurrence{}, err
	}
	first, second := linear{1, 1}.poly().Pow(h.order), linear{1, 2}.poly().Pow(h.order)
	increment, err := first.Frac().Pow(ctx, -1)
	return term.Recurrence{Index: m, Coeffs: []*poly.Poly{first, first.Add(second).Neg(), second}, Increment: increment}, err
}

// Work implements [term.Costly].
func (h harmonic) Work(n int) float64 { return 4 * float64(n) * float64(h.order) }

func (h harmonic) At(ctx context.Context, args []int) (*poly.Frac, error) {
	if args[0] < 0 {
		return nil, fmt.Errorf("the harmonic number at %d has no value", args[0])
	}
	if err := limit.CheckBits(ctx, 64*64*float64(args[0])*float64(h.order), "this harmonic number"); err != nil {
		return nil, err
	}
	return poly.Const(h.between(ctx, 0, args[0])).Frac(), ctx.Err()
}

// between adds the summands after low up to high in halves, so that most numbers stay small.
func (h harmonic) between(ctx context.Context, low, high int) *big.Rat {
	switch {
	case high == low || ctx.Err() != nil:
		return new(big.Rat)
	case high == low+1:
		power := big.NewInt(int64(high))
		return new(big.Rat).SetFrac(big.NewInt(1), power.Exp(power, big.NewInt(int64(h.order)), nil))
	}
	sum := h.between(ctx, low, (low+high)/2)
	return sum.Add(sum, h.between(ctx, (low+high)/2, high))
}

// Catalan returns the Catalan number at n, which has no value for negative n.
func Catalan(ctx context.Context, n term.Term) (term.Term, error) {
	twice, err := term.Add(ctx, n, n)
	if err != nil {
		return nil, err
	}
	next, err := term.Add(ctx, n, term.Int(1))
	if err != nil {
		return nil, err
	}
	over := func(t term.Term) term.Term { return &term.Power{Base: term.NewFactorial(t), Exponent: -1} }
	return term.Mul(ctx, term.NewFactorial(twice), over(n), over(next))
}
