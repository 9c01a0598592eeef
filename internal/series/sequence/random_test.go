package sequence

import (
	"context"
	"fmt"
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/gfverify/gfverify/internal/base/abort"
	"github.com/gfverify/gfverify/internal/base/limit"
	"github.com/gfverify/gfverify/internal/base/longtest"
	"github.com/gfverify/gfverify/internal/series/ore"
	"github.com/gfverify/gfverify/internal/series/term"
	"github.com/gfverify/gfverify/newton"
	"github.com/gfverify/gfverify/poly"
)

var (
	ctx = context.Background()
	n   = term.IndexName("n", 0)
)

func add(terms ...term.Term) term.Term   { return abort.Must(term.Add(ctx, terms...)) }
func mul(factors ...term.Term) term.Term { return abort.Must(term.Mul(ctx, factors...)) }
func quo(a, b term.Term) term.Term       { return abort.Must(term.Quo(ctx, a, b)) }
func num(c int) term.Term                { return term.Int(int64(c)) }
func line(slope int, index string, offset int) term.Term {
	return add(mul(num(slope), term.Var(index)), num(offset))
}

func put(t term.Term, index string, value term.Term) term.Term {
	p, _ := term.AsPoly(value)
	return abort.Must(term.Subst(ctx, t, map[string]*poly.Poly{index: p}))
}

// A builder makes random closures of the basic sequences.
type builder struct {
	*rand.Rand
	series []*Coefficients
	names  int
}

func newBuilder(seed int) *builder {
	b := &builder{Rand: rand.New(rand.NewPCG(uint64(seed), 7))}
	x, y := poly.Var("x"), poly.Var("y")
	for _, p := range []*poly.Poly{
		x.Mul(y).Mul(y).Sub(y).Add(poly.Int(1)),
		x.Mul(y).Pow(2).Add(x.Mul(y)).Sub(y).Add(poly.Int(1)),
		y.Sub(y.Mul(x).Mul(poly.Int(2))).Sub(x.Pow(9)).Sub(x.Pow(80)),
	} {
		b.series = append(b.series, abort.Must(NewCoefficients(ctx, "S", abort.Must(newton.Branches(ctx, p, "y"))[0], "x")))
	}
	return b
}

func (b *builder) between(low, high int) int { return low + b.IntN(high-low+1) }

func (b *builder) rising(index string) term.Term {
	return line(1+b.IntN(4)/3, index, b.between(-3, 3))
}

func (b *builder) linear(index string) term.Term {
	return line(b.between(-2, 2), index, b.between(-9, 9)*(1+3*b.IntN(2)))
}

func (b *builder) basic(index string) term.Term {
	switch b.IntN(12) {
	case 0:
		return b.linear(index)
	case 1:
		return quo(b.linear(index), line(2, index, b.between(-40, 9)))
	case 2:
		return &term.Exponential{Base: num(b.between(-2, 3)), Exponent: b.linear(index)}
	case 3:
		return term.NewFactorial(b.rising(index))
	case 4, 5:
		return term.NewBinomial(b.linear(index), b.linear(index))
	case 6:
		return term.NewBinomial(quo(b.linear(index), num(2)), b.rising(index))
	case 7:
		return term.NewFloor(quo(mul(b.linear(index), b.linear(index)), num(b.between(2, 3))))
	case 8:
		return term.Apply(Fibonacci(), b.linear(index))
	case 9:
		return term.NewFloor(quo(add(&term.Exponential{Base: num(2), Exponent: term.Var(index)}, b.linear(index)), num(b.between(2, 4))))
	}
	return abort.Must(b.series[b.IntN(len(b.series))].At(ctx, b.rising(index)))
}

func (b *builder) term(index string, depth int) term.Term {
	if depth == 0 {
		return b.basic(index)
	}
	b.names++
	k := term.IndexName("k", b.names)
	switch b.IntN(10) {
	case 0:
		return add(b.term(index, depth-1), b.basic(index))
	case 1:
		return mul(b.term(index, depth-1), b.basic(index))
	case 2:
		return quo(b.term(index, depth-1), b.basic(index))
	case 3:
		return term.If(b.linear(index), term.Relation(b.IntN(2)), b.term(index, depth-1), b.basic(index))
	case 4:
		return term.NewSum(k, num(b.between(-1, 4)), quo(b.rising(index), num(b.between(1, 2))), b.term(k, depth-1))
	case 5:
		return term.NewSum(k, b.linear(index), b.linear(index), mul(b.linear(index), b.basic(k)))
	case 6:
		return term.NewProduct(k, b.linear(index), b.linear(index), quo(b.linear(k), line(2, k, 1)))
	case 7:
		back := add(b.rising(index), term.Neg(term.Var(k)))
		return term.NewSum(k, num(b.between(0, 3)), line(1, index, b.between(-3, 0)), mul(b.basic(k), put(b.basic(k), k, back)))
	case 8:
		f := NewRecursion("f("+Hole+")", fmt.Sprint("f", b.names), nil)
		step := add(mul(b.linear(k), term.Apply(f, line(1, k, -1))), term.Apply(f, line(1, k, -b.between(1, 2))), b.basic(k))
		abort.If(f.SetBody(ctx, k, term.If(line(1, k, -b.between(1, 5)), term.NonNegative, step, b.linear(k))))
		return term.Apply(f, b.rising(index))
	}
	return put(b.term(index, depth-1), index, b.rising(index))
}

func eachRandomTerm(t *testing.T, least float64, decides func(b *builder, a term.Term) bool) {
	decided, rounds := 0, longtest.Rounds(50)
	for seed := range rounds {
		b := newBuilder(seed)
		if decides(b, b.term(n, 1+seed%4/3)) {
			decided++
		}
	}
	if t.Logf("%d of %d decided", decided, rounds); float64(decided) < least*float64(rounds) {
		t.Errorf("only %d of %d were decided", decided, rounds)
	}
}

// residual returns the term that the recurrence says is zero.
func residual(s *Sequence, a term.Term) term.Term {
	var summands []term.Term
	for i, c := range s.Coeffs {
		summands = append(summands, mul(term.FromPoly(c), put(a, n, line(1, n, i))))
	}
	return add(summands...)
}

func TestDerivedRecurrencesAgreeWithTheTerms(t *testing.T) {
	eachRandomTerm(t, 0.6, func(b *builder, a term.Term) bool {
		s, err := NewProver(nil).Derive(ctx, a, n, b.between(-2, 8))
		if err != nil {
			return false
		}
		last := s.From
		for _, root := range abort.Must(ore.IntegerRoots(ctx, s.Lead(), n)) {
			last = max(last, root)
		}
		var values []*big.Rat
		for i := s.From; i <= last+s.Order()+12; i++ {
			v, err := term.Eval(ctx, a, term.Point{n: i})
			if err != nil {
				t.Fatalf("%v has no value at %d, though its recurrence starts at %d: %v", a, i, s.From, err)
			}
			value, _ := v.Rat()
			if values = append(values, value); len(values) <= s.Order() {
				continue
			}
			sum := new(big.Rat)
			for j, c := range s.Coeffs {
				coeff, _ := ore.Shifted(c, n, i-s.Order()).Coeff(n, 0).Constant()
				sum.Add(sum, new(big.Rat).Mul(coeff, values[len(values)-1-s.Order()+j]))
			}
			if sum.Sign() != 0 {
				t.Fatalf("%v fails %s at %d", a, Format(s.Operator, "a"), i-s.Order())
			}
		}
		return true
	})
}

func TestTrueIdentitiesHoldUntilTheyAreChanged(t *testing.T) {
	eachRandomTerm(t, 0.5, func(b *builder, a term.Term) bool {
		s, err := NewProver(nil).Derive(ctx, a, n, 0)
		if err != nil || s.Order() > 4 {
			return false
		}
		identity, late := residual(s, a), s.From+b.between(0, 90)
		for _, change := range []term.Term{
			num(0),
			term.If(line(1, n, -late), term.Zero, num(1), num(0)),
			term.NewBinomial(line(1, n, -s.From), num(late-s.From)),
		} {
			answer, err := NewProver(nil).Zero(ctx, add(identity, change), n, s.From)
			switch {
			case limit.IsUndecided(err):
				return false
			case err != nil || answer.Err != nil || answer.Holds != (change.String() == "0") || !answer.Holds && answer.At != late:
				t.Fatalf("%v, changed by %v: %+v, %v", identity, change, answer, err)
			}
		}
		return true
	})
}

// A term minus itself is zero wherever it has a value, so the first failure is the first error.
func TestCancellingHidesNoError(t *testing.T) {
	eachRandomTerm(t, 0.8, func(b *builder, a term.Term) bool {
		from := b.between(-2, 8)
		answer, err := NewProver(nil).Zero(ctx, add(a, term.Neg(a)), n, from)
		if err != nil {
			return false
		}
		for i := from; i < 45 || i <= answer.At; i++ {
			_, err := term.Eval(ctx, a, term.Point{n: i})
			if (err != nil) != (answer.Err != nil && answer.At == i) {
				t.Fatalf("%v from %d: at %d the error is %v, but the answer is %+v", a, from, i, err, answer)
			}
			if err != nil {
				break
			}
		}
		return true
	})
}
