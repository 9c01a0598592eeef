package ore

import (
	"context"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/gfverify/gfverify/internal/base/abort"
	"github.com/gfverify/gfverify/poly"
)

var x, y = poly.Var("x"), poly.Var("y")

func randomOperator(random *rand.Rand, a Algebra, order int, parameter bool) Operator {
	coeffs := make([]*poly.Poly, order+1)
	for i := range coeffs {
		coeffs[i] = x.Mul(poly.Int(random.Int64N(4))).Add(poly.Int(1 + random.Int64N(5)))
		if parameter && i == 0 {
			coeffs[i] = coeffs[i].Add(y)
		}
	}
	return a.New(coeffs...)
}

func eachPair(f func(l, m Operator)) {
	random := rand.New(rand.NewPCG(1, 2))
	for round := range 24 {
		a := Algebra{"x", round%2 == 0}
		f(randomOperator(random, a, 1+round%3, round%8 > 5), randomOperator(random, a, 1+random.IntN(2), false))
	}
}

// act applies l to a polynomial.
func act(l Operator, f *poly.Poly) *poly.Poly {
	sum := poly.Int(0)
	for _, c := range l.Coeffs {
		if sum = sum.Add(c.Mul(f)); l.IsShift {
			f = Shifted(f, "x", 1)
		} else {
			f = f.Diff("x")
		}
	}
	return sum
}

func TestProductComposesAndDivisionUndoesIt(t *testing.T) {
	ctx, f := context.Background(), x.Add(poly.Int(2)).Pow(7)
	eachPair(func(l, m Operator) {
		if !act(abort.Must(l.Mul(ctx, m)), f).Equal(act(l, act(m, f))) {
			t.Errorf("%v times %v is not their composition", l, m)
		}
		scale, quo, rem, err := l.RightDivide(ctx, m)
		if err != nil || rem.Order() >= m.Order() || !abort.Must(quo.Mul(ctx, m)).Add(rem).Equal(l.Scale(scale)) {
			t.Errorf("%v over %v: %v, %v, %v, %v", l, m, scale, quo, rem, err)
		}
	})
}

func TestBothOperatorsDivideTheirLCLM(t *testing.T) {
	ctx := context.Background()
	eachPair(func(l, m Operator) {
		multiple := abort.Must(LCLM(ctx, l, m))
		for _, divisor := range []Operator{l, m} {
			if _, _, rem, _ := multiple.RightDivide(ctx, divisor); !rem.IsZero() || multiple.IsZero() || multiple.Order() > l.Order()+m.Order() {
				t.Errorf("%v is no least multiple of %v", multiple, divisor)
			}
		}
	})
}

func TestSymmetricProductAnnihilatesProducts(t *testing.T) {
	ctx := context.Background()
	f, g := x.Pow(3).Add(y), x.Pow(4).Sub(x).Add(poly.Int(5))
	for _, a := range []Algebra{Shifts("x"), Derivatives("x")} {
		killing := func(p *poly.Poly) Operator {
			first := a.New(act(a.New(poly.Int(0), poly.Int(-1)), p), p)
			return abort.Must(a.New(x, poly.Int(1)).Mul(ctx, first))
		}
		product := abort.Must(SymmetricProduct(ctx, killing(f), killing(g)))
		if product.Order() < 3 || !act(product, f.Mul(g)).IsZero() {
			t.Errorf("%v does not annihilate the product", product)
		}
	}
}

func TestConversionsActAlikeOnCoefficients(t *testing.T) {
	f := x.Add(poly.Int(3)).Pow(6)
	agree := func(d, r Operator, offset int) {
		for n := -8; n < 10; n++ {
			sum, want := poly.Int(0), poly.Int(0)
			for i, c := range r.Coeffs {
				if n+i >= 0 {
					sum = sum.Add(Shifted(c, r.Var, n).Coeff(r.Var, 0).Mul(f.Coeff("x", n+i)))
				}
			}
			if n+offset >= 0 {
				want = act(d, f).Coeff("x", n+offset)
			}
			if !sum.Equal(want) {
				t.Errorf("%v and %v differ at %d", d, r, n)
			}
		}
	}
	eachPair(func(l, _ Operator) {
		if l.IsShift {
			agree(l.Differential("x"), l, l.Order())
		} else {
			r, offset := l.Recurrence("n")
			agree(l, r, offset)
		}
	})
}

func TestIntegerRoots(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	for round := range 200 {
		p := x.Pow(2).Add(poly.Int(1 + random.Int64N(50))).Mul(x.Add(x).Add(poly.Int(2*random.Int64N(99) + 1)))
		if round%2 == 0 {
			p = p.Mul(x.Add(y))
		}
		var want []int
		for range round % 9 {
			root := random.IntN(1<<(1+round%30)) - 9
			want, p = append(want, root), p.Mul(x.Sub(poly.Int(int64(root))))
		}
		slices.Sort(want)
		if got, err := IntegerRoots(context.Background(), p, "x"); err != nil || !slices.Equal(got, slices.Compact(want)) {
			t.Errorf("the roots of %v are not %v (%v)", p, got, err)
		}
	}
}
