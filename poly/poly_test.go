package poly_test

import (
	"errors"
	"math"
	"math/big"
	"slices"
	"strings"
	"testing"

	"github.com/gfverify/gfverify/internal/base/longtest"
	"github.com/gfverify/gfverify/poly"
)

// A point is the model for polynomials: each operation must commute with evaluation there.
type point map[string]*big.Rat

func (s source) point() point {
	at := point{}
	for _, name := range names {
		at[name] = new(big.Rat).SetFrac(s.integer(40), big.NewInt(1+s.Int64N(9)))
	}
	return at
}

func (at point) value(p *poly.Poly) *big.Rat {
	total, vars := new(big.Rat), p.Vars()
	for term := range p.Terms() {
		for i, e := range term.Exps {
			for range e {
				term.Coeff.Mul(term.Coeff, at[vars[i]])
			}
		}
		total.Add(total, term.Coeff)
	}
	return total
}

// wantValue also checks that p is in the one form that its terms give.
func (at point) wantValue(tt *testing.T, what string, p *poly.Poly, want *big.Rat) {
	tt.Helper()
	if at.value(p).Cmp(want) != 0 {
		tt.Fatalf("%s has the wrong value: %v", what, p)
	}
	wantEqual(tt, what+" rebuilt", poly.FromTerms(p.Vars(), slices.Collect(p.Terms())), p)
}

func TestOperationsCommuteWithEvaluation(tt *testing.T) {
	s := seeded(10)
	for range longtest.Rounds(200) {
		p, q, at := s.small(5), s.small(5), s.point()
		a, b := at.value(p), at.value(q)
		at.wantValue(tt, "sum", p.Add(q), new(big.Rat).Add(a, b))
		at.wantValue(tt, "difference", p.Sub(q), new(big.Rat).Sub(a, b))
		at.wantValue(tt, "product", must(poly.CheckedMul(tt.Context(), p, q)), new(big.Rat).Mul(a, b))
		at.wantValue(tt, "multiple", p.Scale(b), new(big.Rat).Mul(a, b))
		at.wantValue(tt, "square", must(poly.CheckedPow(tt.Context(), p, 2)), new(big.Rat).Mul(a, a))
		content, primitive := p.Primitive()
		at.wantValue(tt, "primitive part", primitive.Scale(content), a)

		values, moved := map[string]*poly.Poly{}, point{}
		for _, name := range names {
			if moved[name] = at[name]; s.IntN(3) > 0 {
				values[name] = s.poly(shape{vars: names[:s.pick(0, 0, 2)], terms: s.pick(0, 1, 1, 1, 1, 1, 2), degree: 1, bits: 3, rational: true})
				moved[name] = at.value(values[name])
			}
		}
		at.wantValue(tt, "substitution", p.Subst(values), moved.value(p))
	}
}

func TestRingLaws(tt *testing.T) {
	s := seeded(11)
	for range longtest.Rounds(200) {
		p, q, r, k := s.small(6), s.nonzero(6), s.small(6), s.IntN(20)
		wantEqual(tt, "distribution", p.Mul(q.Add(r)), sum(q.Mul(p), p.Mul(r)))
		wantEqual(tt, "association", p.Mul(q).Mul(r), p.Mul(q.Mul(r)))
		wantEqual(tt, "cancellation", p.Add(q).Add(q.Neg()), p)
		wantEqual(tt, "negation", q.Sub(q), n(0))
		wantEqual(tt, "power", p.Pow(k%7), mul(slices.Repeat([]*poly.Poly{p}, k%7)...))
		wantEqual(tt, "Leibniz", p.Mul(q).Diff("y"), p.Diff("y").Mul(q).Add(p.Mul(q.Diff("y"))))
		wantEqual(tt, "truncation", p.MulTrunc(q, k), p.Mul(q).Truncate(k))
		wantEqual(tt, "checked truncation", must(poly.CheckedMulTrunc(tt.Context(), p, q, k)), p.MulTrunc(q, k))
		wantEqual(tt, "coefficients", poly.FromCoeffs("z", p.Coeffs("z")), p)
		wantEqual(tt, "renaming", p.Rename(map[string]string{"x": "u", "u": "y"}), p.Subst(map[string]*poly.Poly{"x": u, "u": y}))
		if rest := p.Sub(p.Truncate(k)); p.Truncate(k).TotalDegree() >= k || !rest.IsZero() && rest.Order() < k {
			tt.Fatalf("%v is not cut at %d", p, k)
		}
		for e, c := range p.Coeffs("y") {
			wantEqual(tt, "coefficient", p.Coeff("y", e), c)
		}
	}
}

func TestDivision(tt *testing.T) {
	s := seeded(12)
	for range longtest.Rounds(200) {
		p, q := s.small(3), s.nonzero(3)
		quo, exact := p.Mul(q).Div(q)
		if !exact {
			tt.Fatalf("%v does not divide its multiple", q)
		}
		wantEqual(tt, "quotient", quo, p)
		_, constant := q.Constant()
		if _, exact := p.Mul(q).Add(n(1)).Div(q); exact != constant {
			tt.Fatalf("%v divides 1: %v", q, exact)
		}

		quo, rem, k := p.PseudoDiv(q, "y")
		wantEqual(tt, "pseudo-division", quo.Mul(q).Add(rem), q.Lead("y").Pow(k).Mul(p))
		if _, constant = q.Lead("y").Constant(); rem.Degree("y") >= q.Degree("y") || constant && k != 0 {
			tt.Fatalf("%v over %v leaves %v with k = %d", p, q, rem, k)
		}
		if _, again, _, err := poly.CheckedPseudoDiv(tt.Context(), p, q, "y"); err != nil || !again.Equal(rem) {
			tt.Fatalf("checked remainder %v, %v", again, err)
		}
	}
	if _, exact := x.Div(n(0)); exact {
		tt.Error("0 divides x")
	}
}

func TestMeasures(tt *testing.T) {
	p := sum(mul(n(-300), x.Pow(2), y.Pow(3)), mul(x, y).Scale(big.NewRat(1, 2)))
	got := []int{p.Len(), p.Bits(), p.Degree("y"), p.Degree("z"), p.Valuation("x"), p.Valuation("z"), p.TotalDegree(), p.Order()}
	if want := []int{2, 10, 3, 0, 1, 0, 5, 2}; !slices.Equal(got, want) {
		tt.Errorf("got %v, want %v", got, want)
	}
	for _, k := range []int{-1, 3, math.MaxInt} {
		wantEqual(tt, "a coefficient out of range", p.Coeff("x", k), n(0))
	}
	wantEqual(tt, "no truncation", p.MulTrunc(p, math.MaxInt), p.Mul(p))
	wantEqual(tt, "all truncated", p.MulTrunc(p, -1), n(0))
	zero := p.Sub(p)
	if zero.Degree("x") != -1 || zero.Order() != -1 || zero.Has("x") || len(zero.Coeffs("x")) != 0 || !zero.Lead("x").IsZero() {
		tt.Error("0 is measured wrongly")
	}
	for _, q := range []*poly.Poly{zero, n(7), t.Pow(3).Scale(big.NewRat(2, 3)).Sub(n(1))} {
		coeffs, den := q.Ints()
		wantEqual(tt, "from integers", poly.FromInts("t", coeffs), q.Scale(new(big.Rat).SetInt(den)))
	}
}

func TestValuesDoNotShareMemoryWithCallers(tt *testing.T) {
	c := new(big.Rat).SetInt(new(big.Int).Lsh(big.NewInt(1), 100))
	p := poly.Const(c).Mul(x)
	want := p.String()
	c.Num().SetBit(c.Num(), 3, 1)
	coeffs, _ := p.Ints()
	coeffs[1].SetBit(coeffs[1], 4, 1)
	p.Vars()[0] = "y"
	for term := range p.Terms() {
		term.Coeff.Num().SetBit(term.Coeff.Num(), 5, 1)
	}
	if p.String() != want {
		tt.Errorf("%s became %v", want, p)
	}
}

func TestString(tt *testing.T) {
	half := big.NewRat(1, 2)
	for want, p := range map[string]*poly.Poly{
		"0":                                 n(0),
		"-1":                                n(-1),
		"-x + 1":                            n(1).Sub(x),
		"1/2*x - y^10 + 1/2":                sum(x.Scale(half), y.Pow(10).Neg(), poly.Const(half)),
		"3*x^2*y - z^123 + 1":               sum(n(1), mul(n(3), y, x, x), z.Pow(123).Neg()),
		"x + z + t + a + u + w2 + A + ξ":    sum(poly.Var("ξ"), poly.Var("A"), poly.Var("w2"), u, poly.Var("a"), t, z, x),
		"-9223372036854775808*x":            n(-1 << 63).Mul(x),
		"100000000000000000000000000000000": n(10).Pow(32),
	} {
		if got := p.String(); got != want {
			tt.Errorf("got %s, want %s", got, want)
		}
	}
}

type fullWriter struct{}

var errFull = errors.New("full")

func (fullWriter) Write([]byte) (int, error) { return 0, errFull }

func TestLongOutputIsInOrder(tt *testing.T) {
	s := seeded(13)
	terms, want := make([]poly.Term, 3000), []string(nil)
	for i := range terms {
		c := new(big.Rat).SetInt(s.integer(60 + i%200))
		if i == 0 {
			c.SetInt(s.integer(8000)) // makes the batches short
		}
		terms[i] = poly.Term{Coeff: c.Abs(c), Exps: []int{len(terms) + 1 - i}}
		want = append(want, c.RatString()+"*"+x.Pow(terms[i].Exps[0]).String())
	}
	p := poly.FromTerms([]string{"x"}, terms)
	var text strings.Builder
	if size, err := p.WriteTo(&text); err != nil || size != int64(text.Len()) || text.String() != strings.Join(want, " + ") {
		tt.Errorf("wrote %d bytes wrongly, with error %v", size, err)
	}
	if _, err := p.WriteTo(fullWriter{}); !errors.Is(err, errFull) {
		tt.Errorf("got %v from a full writer", err)
	}
}
