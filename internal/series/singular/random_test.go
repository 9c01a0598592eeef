package singular

import (
	"math"
	"math/big"
	"math/cmplx"
	"math/rand"
	"slices"
	"testing"

	"github.com/gfverify/gfverify/internal/algebra/number"
	"github.com/gfverify/gfverify/internal/arith/ball"
	"github.com/gfverify/gfverify/internal/base/abort"
	"github.com/gfverify/gfverify/internal/base/longtest"
	"github.com/gfverify/gfverify/newton"
	"github.com/gfverify/gfverify/poly"
)

// rounds is the number of random series in each test.
func rounds() int { return longtest.Rounds(3) }

// TestSumsOfPowers builds c1 (1 - a1 x)^s1 + c2 (1 - a2 x)^s2, whose equation is
// full of false candidates and whose answers can be read off.
func TestSumsOfPowers(t *testing.T) {
	rng := rand.New(rand.NewSource(1))
	orders := [][2]int{{1, 2}, {-1, 2}, {3, 2}, {-3, 2}, {1, 3}, {-2, 3}, {-1, 1}, {-2, 1}}
	for range rounds() {
		a1 := 2 + rng.Int63n(5)
		a2 := (1 + rng.Int63n(a1-1)) * (rng.Int63n(2)*2 - 1)
		s1, s2 := orders[rng.Intn(len(orders))], orders[rng.Intn(len(orders))]
		c1, c2 := rng.Int63n(3)*2-3, rng.Int63n(3)*2-3
		b := branchOf(add(mul(newton.FromPoly(px(c1)), power(px(1, -a1), s1[0], s1[1])),
			mul(newton.FromPoly(px(c2)), power(px(1, -a2), s2[0], s2[1]))))
		an := abort.Must(Analyze(ctx, b))
		as := abort.Must(an.Asymptotics(ctx))
		if an.Radius.String() != big.NewRat(1, a1).String() || len(as.Parts) != 1 ||
			as.Exponent.Cmp(big.NewRat(int64(-s1[0]-s1[1]), int64(s1[1]))) != 0 {
			t.Fatalf("%v: radius %v, exponent %v", b.Poly, an.Radius, as.Exponent)
		}
		requireClose(t, as.Parts[0].Coefficient, number.Int(c1))
		at := big.NewRat(-1, a1+1)
		u, _ := at.Float64()
		want := float64(c1)*math.Pow(1-float64(a1)*u, float64(s1[0])/float64(s1[1])) +
			float64(c2)*math.Pow(1-float64(a2)*u, float64(s2[0])/float64(s2[1]))
		if got := abort.Must(an.Sum(ctx, number.Rat(at))); math.Abs(real(got.Complex())-want) > 1e-12 || !got.IsReal() {
			t.Fatalf("%v: the sum at %v is %v, not %v", b.Poly, at, got, want)
		}
	}
}

// TestRandomEquations compares the fast paths with the general method, and the
// leading term with exact coefficients.
func TestRandomEquations(t *testing.T) {
	rng := rand.New(rand.NewSource(2))
	for range rounds() {
		coeffs := make([]*poly.Poly, 3+rng.Intn(2))
		for j := range coeffs {
			coeffs[j] = px(rng.Int63n(5)-2, rng.Int63n(7)-3, rng.Int63n(3)-1)
		}
		p := py(coeffs...)
		p = p.Sub(p.Truncate(2)).Add(x.Sub(y))
		b := branchOf(root(p, 0))
		fast, slow := abort.Must(analyze(ctx, b, bothWays[0])), abort.Must(analyze(ctx, b, bothWays[1]))
		if fast.Radius == nil {
			continue
		}
		as, model := abort.Must(fast.Asymptotics(ctx)), abort.Must(slow.Asymptotics(ctx))
		if as.Exponent.Cmp(model.Exponent) != 0 || len(as.Parts) != len(model.Parts) {
			t.Fatalf("%v: the methods differ", p)
		}
		requireClose(t, fast.Radius, slow.Radius)
		requireClose(t, as.Parts[0].Constant, model.Parts[0].Constant)
		// A candidate just beyond the circle may rule the first hundreds of terms.
		if slices.ContainsFunc(fast.Others, func(z complex128) bool { return cmplx.Abs(z) < 1.1*real(fast.Radius.Complex()) }) {
			continue
		}
		if miss := relativeError(as, abort.Must(b.Terms(ctx, 160))); miss > 0.5 {
			t.Errorf("%v: the estimate misses by %.2f", p, miss)
		}
	}
}

// relativeError compares the last terms with their estimates.
func relativeError(as *Asymptotics, terms []*big.Rat) float64 {
	var miss, size ball.Mag
	for n := len(terms) - 6; n < len(terms); n++ {
		estimate, _ := abort.Must(as.Estimate(ctx, n)).Rational()
		size = size.Add(ball.FromRat(estimate, 64).Upper())
		miss = miss.Add(ball.FromRat(estimate.Sub(estimate, terms[n]), 64).Upper())
	}
	return math.Exp2(miss.Quo(size).Log2())
}

// TestCrossings sets harmless factors of the discriminant aside, and no others.
func TestCrossings(t *testing.T) {
	quadratic := px(1, -1, -7)
	node := add(mul(newton.FromPoly(quadratic), power(px(1, -1), 1, 2)), newton.FromPoly(x))
	an := abort.Must(analyze(ctx, branchOf(node), bothWays[0]))
	if an.Crossings != 2 || an.Radius.String() != "1" {
		t.Errorf("nodes: %d crossings, radius %v", an.Crossings, an.Radius)
	}
	// The discriminant has a square factor here too, but three sheets meet.
	cubeRoot := add(power(quadratic, 1, 3), newton.FromPoly(x))
	an = abort.Must(analyze(ctx, branchOf(cubeRoot), bothWays[0]))
	if an.Crossings != 0 || an.Radius.String() != "-1/14 + sqrt(29)/14" {
		t.Errorf("cube root: %d crossings, radius %v", an.Crossings, an.Radius)
	}
}

func BenchmarkModularGroup(b *testing.B) {
	branch := branchOf(modularGroup())
	for b.Loop() {
		abort.Must(abort.Must(Analyze(ctx, branch)).Asymptotics(ctx))
	}
}
