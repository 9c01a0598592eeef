package newton

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/gfverify/gfverify/internal/base/gptest"
	"github.com/gfverify/gfverify/internal/base/limit"
	"github.com/gfverify/gfverify/poly"
)

var x, y, unknown = poly.Var("x"), poly.Var("y"), poly.Var("A")

func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

func randomPoly(r *rand.Rand, degree int, vars ...*poly.Poly) *poly.Poly {
	p := poly.Int(0)
	for range 4 {
		term := poly.Int(r.Int64N(9) - 4)
		for _, v := range vars {
			term = term.Mul(v.Pow(r.IntN(degree + 1)))
		}
		p = p.Add(term)
	}
	return p
}

// fixedPoint returns F in A = F(A), with F = 1 + x*(...), and the series A.
func fixedPoint(r *rand.Rand, vars ...*poly.Poly) (*poly.Poly, *Series) {
	f := poly.Int(1).Add(x.Mul(randomPoly(r, 2, append(vars, unknown)...).Add(unknown.Pow(3))))
	return f, must(Branches(context.Background(), unknown.Sub(f), "A"))[0]
}

// iterate is the naive model: each round of A = F(A) gains a degree.
func iterate(f *poly.Poly, n int) *poly.Poly {
	a := poly.Int(0)
	for range n {
		a = f.Subst(map[string]*poly.Poly{"A": a}).Truncate(n)
	}
	return a
}

func TestExpansionsAgreeWithIteration(t *testing.T) {
	ctx, r := t.Context(), rand.New(rand.NewPCG(1, 1))
	const n = 9
	for round := range 30 {
		vars := []*poly.Poly{x, y}[:1+round%2]
		f, a := fixedPoint(r, vars...)
		g, b := fixedPoint(r, vars...)
		modelA, modelB := iterate(f, n), iterate(g, n)
		inner := x.Mul(randomPoly(r, 1, x))
		for name, pair := range map[string][2]*poly.Poly{
			"root":       {must(a.Expand(ctx, n)), modelA},
			"product":    {must(must(a.Mul(ctx, b)).Expand(ctx, n)), modelA.MulTrunc(modelB, n)},
			"quotient":   {must(must(a.Quo(ctx, b)).Expand(ctx, n)).MulTrunc(modelB, n), modelA},
			"inverse":    {must(must(a.Pow(ctx, -2)).Expand(ctx, n)).MulTrunc(modelA.Pow(2), n), poly.Int(1)},
			"cube root":  {must(must(a.NthRoot(ctx, 3)).Expand(ctx, n)).Pow(3).Truncate(n), modelA},
			"derivative": {must(must(a.Diff(ctx, "x")).Expand(ctx, n-1)), modelA.Diff("x")},
			"composite": {
				must(must(a.Subst(ctx, map[string]*Series{"x": FromPoly(inner)})).Expand(ctx, n)),
				modelA.Subst(map[string]*poly.Poly{"x": inner}).Truncate(n),
			},
		} {
			if !pair[0].Equal(pair[1]) {
				t.Errorf("%s for A = %v: %v, want %v", name, f, pair[0], pair[1])
			}
		}
	}
}

func TestBranchesOfAProductAreItsFactorsRoots(t *testing.T) {
	ctx, r := t.Context(), rand.New(rand.NewPCG(2, 1))
	for range 20 {
		// centre +- x^k*sqrt(1 + x) touch to order k; A^2 = x^3 and x*A = 1 add no power series.
		centre, k := randomPoly(r, 6, x), r.IntN(8)
		p := unknown.Sub(centre).Pow(2).Sub(x.Pow(2 * k).Mul(x.Add(poly.Int(1))))
		p = p.Mul(unknown.Pow(2).Sub(x.Pow(3))).Mul(x.Mul(unknown).Sub(poly.Int(1))).Mul(unknown.Sub(centre).Pow(2))
		branches := must(Branches(ctx, p, "A"))
		sum := FromPoly(centre.Mul(poly.Int(-3)))
		for _, b := range branches {
			sum = must(sum.Add(ctx, b))
		}
		if len(branches) != 3 || !must(sum.IsZero(ctx)) {
			t.Errorf("%v has %d branches", p, len(branches))
		}
	}
}

func TestZeroTestSeesLateTerms(t *testing.T) {
	ctx, r := t.Context(), rand.New(rand.NewPCG(3, 1))
	for range 8 {
		_, a := fixedPoint(r, x)
		b := FromPoly(poly.Int(1).Add(x.Mul(randomPoly(r, 2, x))))
		whole := must(must(a.Mul(ctx, b)).NthRoot(ctx, 2))
		parts := must(must(a.NthRoot(ctx, 2)).Mul(ctx, must(b.NthRoot(ctx, 2))))
		zero := must(whole.Sub(ctx, parts))
		late := must(zero.Add(ctx, FromPoly(x.Pow(77))))
		if !must(zero.IsZero(ctx)) || must(late.IsZero(ctx)) || must(late.Valuation(ctx)) != 77 {
			t.Errorf("wrong on %v", zero.Formula())
		}
		if _, err := a.Quo(ctx, zero); !errors.Is(err, poly.ErrDivisionByZero) {
			t.Errorf("division by a hidden zero gave %v", err)
		}
	}
}

func TestCandidatesHoldEverySolution(t *testing.T) {
	ctx, a, b := t.Context(), unknown, poly.Var("B")
	equations := []*Series{FromPoly(a.Pow(2).Sub(poly.Int(1)).Sub(x.Mul(b))), FromPoly(b.Pow(2).Sub(poly.Int(4)).Sub(x.Mul(a)))}
	starts := map[string]bool{}
	for _, s := range must(Candidates(ctx, equations, []string{"A", "B"}, nil)) {
		starts[fmt.Sprint(must(s[0].Expand(ctx, 1)), must(s[1].Expand(ctx, 1)))] = true
	}
	if got := fmt.Sprint(starts); got != "map[-1 -2:true -1 2:true 1 -2:true 1 2:true]" {
		t.Errorf("solutions start %s", got)
	}
}

func TestWhatIsNotKnownIsNotClaimed(t *testing.T) {
	ctx := t.Context()
	ones := Opaque("ones", []string{"x"}, func(ctx context.Context, n int) (*poly.Poly, error) {
		return FromFrac(must(poly.NewFrac(ctx, poly.Int(1), poly.Int(1).Sub(x)))).Expand(ctx, n)
	})
	if _, err := must(must(ones.Mul(ctx, FromPoly(poly.Int(1).Sub(x)))).Sub(ctx, FromPoly(poly.Int(1)))).IsZero(ctx); !errors.Is(err, ErrOpaque) {
		t.Errorf("an opaque identity gave %v", err)
	}
	if _, err := Branches(ctx, unknown.Pow(2).Sub(x.Pow(2)).Sub(y.Pow(200)), "A"); !limit.IsUndecided(err) {
		t.Errorf("a root that stops being a power series late gave %v", err)
	}
	wrong := func(context.Context, int) (*poly.Poly, error) { return poly.Int(2), nil }
	if _, err := Root(ctx, unknown.Pow(2).Sub(x).Sub(poly.Int(1)), "A", wrong); err == nil {
		t.Error("Root accepted terms that are not those of a root")
	}
	_, a := fixedPoint(rand.New(rand.NewPCG(4, 1)), x)
	if _, err := a.Expand(ctx, 5_000_000); !limit.IsUndecided(err) {
		t.Errorf("a huge expansion gave %v", err)
	}
}

func TestSeriesAgainstGP(t *testing.T) {
	ctx, r := t.Context(), rand.New(rand.NewPCG(5, 1))
	const n = 25
	var script strings.Builder
	var ours []string
	for round := range 150 {
		f, a := fixedPoint(r, x)
		p, index := x.Mul(randomPoly(r, 3, x)).Mul(poly.Int(10).Pow(round%3*20)).Add(poly.Int(1)), 2+r.IntN(4)
		s := must(must(a.Subst(ctx, map[string]*Series{"x": FromPoly(x.Mul(p))})).Quo(ctx, must(must(a.Mul(ctx, FromPoly(p))).NthRoot(ctx, index))))
		ours = append(ours, must(s.Expand(ctx, n)).String())
		fmt.Fprintf(&script, "A = 1 + O(x); for(i = 1, %d, A = %v + O(x^%[1]d)); p = %[3]v; print(truncate(subst(A, x, x*p)/(A*p)^(1/%[4]d) + O(x^%[1]d)))\n", n, f, p, index)
	}
	theirs := gptest.Run(t, script.String())
	for i := range ours {
		if ours[i] != theirs[i] {
			t.Errorf("case %d: %s, but gp has %s", i, ours[i], theirs[i])
		}
	}
}

func TestLateLeadingFormIsTheFirstDifference(t *testing.T) {
	ctx, r := t.Context(), rand.New(rand.NewPCG(7, 7))
	for round := range 12 {
		f, a := fixedPoint(r, []*poly.Poly{x, y}[:1+round%2]...)
		// Adding a late term to the equation adds it to the root, at first.
		late := x.Pow(150 + 20*round).Scale(big.NewRat(int64(round+1), 2))
		b := must(Branches(ctx, unknown.Sub(f).Sub(late), "A"))[0]
		if lead := must(must(b.Sub(ctx, a)).Leading(ctx)); !lead.Equal(late.Frac()) {
			t.Errorf("A = %v + %v: the difference begins with %v", f, late, lead)
		}
	}
}

func TestComposeWithConstantsAgreesWithIteration(t *testing.T) {
	ctx, r := t.Context(), rand.New(rand.NewPCG(8, 8))
	const n = 7
	for range 20 {
		f, a := fixedPoint(r, x, y)
		image := randomPoly(r, 1, x).Add(poly.Int(1))
		want := iterate(f.Subst(map[string]*poly.Poly{"y": image}), n)
		got := must(must(must(a.Pow(ctx, -1)).Compose(ctx, map[string]*Series{"y": FromPoly(image)})).Expand(ctx, n))
		if !got.MulTrunc(want, n).Equal(poly.Int(1)) {
			t.Errorf("A = %v at y = %v: 1/A is not %v", f, image, got)
		}
	}
}
