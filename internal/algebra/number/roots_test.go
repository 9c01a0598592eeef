package number

import (
	"fmt"
	"math/big"
	"math/rand"
	"slices"
	"strings"
	"testing"

	"github.com/gfverify/gfverify/internal/arith/ball"
	"github.com/gfverify/gfverify/internal/base/abort"
	"github.com/gfverify/gfverify/internal/base/gptest"
	"github.com/gfverify/gfverify/internal/base/longtest"
	"github.com/gfverify/gfverify/poly"
)

func TestOrderOfRoots(t *testing.T) {
	// All but the first have modulus sqrt(2), for three different reasons.
	p := dense(1, -1).Pow(2).Mul(dense(1, 0, 0, 0, -4)).Mul(dense(1, -1, 2)).Mul(dense(1, 2, 2))
	var got []string
	for _, r := range abort.Must(Roots(ctx, p)) {
		got = append(got, r.String())
	}
	want := []string{"1", "sqrt(2)", "1/2 + sqrt(-7)/2", "1/2 - sqrt(-7)/2", "sqrt(-2)", "-sqrt(-2)", "-1 + sqrt(-1)", "-1 - sqrt(-1)", "-sqrt(2)"}
	if !slices.Equal(got, want) {
		t.Errorf("got %q", got)
	}
	// Four roots of this Salem polynomial lie on the unit circle and are no roots of unity.
	salem := rootsOf(1, 0, -1, -1, -1, 0, 1)
	for i, want := range []int{-1, 0, 0, 0, 0, 1} {
		if got := abort.Must(salem[i].CmpAbs(ctx, Int(1))); got != want {
			t.Errorf("root %d compares as %d with the unit circle", i, got)
		}
	}
}

func randomPolynomial(rng *rand.Rand) *poly.Poly {
	x := poly.Var("x")
	small := func(degree, bits int) *poly.Poly {
		p := poly.Int(1 + rng.Int63n(5))
		for range degree {
			c := new(big.Int).Rand(rng, new(big.Int).Lsh(big.NewInt(1), uint(1+rng.Intn(bits))))
			p = p.Mul(x).Add(poly.Const(new(big.Rat).SetInt(c)).Mul(poly.Int(rng.Int63n(2)*2 - 1)))
		}
		return p
	}
	switch rng.Intn(5) {
	case 0:
		return small(1+rng.Intn(25), 8)
	case 1:
		return small(1+rng.Intn(8), 700)
	case 2: // Mignotte's close pair, real or complex
		return x.Pow(3 + rng.Intn(15)).Add(dense(2+rng.Int63n(500), -1).Pow(2).Mul(poly.Int(rng.Int63n(2)*4 - 2)))
	case 3:
		return small(1+rng.Intn(3), 4).Subst(map[string]*poly.Poly{"x": x.Pow(2 + rng.Intn(4))})
	}
	return small(2, 3).Pow(2).Mul(small(3, 3)).Mul(small(2, 2))
}

func TestRootsAgainstPARI(t *testing.T) {
	rng := rand.New(rand.NewSource(3))
	var cases []*poly.Poly
	script := "default(realprecision, 900);\n"
	for range longtest.Rounds(25) {
		p := randomPolynomial(rng)
		cases = append(cases, p)
		script += fmt.Sprintf("p = %v; p /= gcd(p, p'); print1(polsturm(p)); "+
			"foreach(polroots(p), r, print1(\" \", round(real(r) << 1200), \" \", round(imag(r) << 1200))); print()\n", p)
	}
	for i, line := range gptest.Run(t, script) {
		fields := strings.Fields(line)
		roots, onAxis := abort.Must(Roots(ctx, cases[i])), abort.Must(RealRoots(ctx, cases[i]))
		if fmt.Sprint(len(onAxis)) != fields[0] || 2*len(roots) != len(fields)-1 {
			t.Fatalf("%v: %d roots, of which %d are real", cases[i], len(roots), len(onAxis))
		}
		var discs []ball.Ball
		for k, r := range roots {
			discs = append(discs, abort.Must(r.Enclose(ctx, 250)))
			if k > 0 && discs[k].Upper().Less(discs[k-1].Lower()) {
				t.Fatalf("%v: the roots are out of order", cases[i])
			}
		}
		for k := 1; k < len(fields); k += 2 {
			re, _ := new(big.Int).SetString(fields[k], 10)
			im, _ := new(big.Int).SetString(fields[k+1], 10)
			z := ball.FromInt(im, 2000).Mul(ball.FromComplex(1i, 0, 2000)).Add(ball.FromInt(re, 2000)).Widen(ball.NewMag(1, 0)).Shift(-1200)
			if !slices.ContainsFunc(discs, z.Overlaps) {
				t.Fatalf("%v: the root %v is missed", cases[i], z.Complex())
			}
		}
	}
}

func BenchmarkRoots(b *testing.B) {
	x := poly.Var("x")
	chebyshev, previous := x, poly.Int(1)
	for range 199 {
		chebyshev, previous = dense(2, 0).Mul(chebyshev).Sub(previous), chebyshev
	}
	for name, p := range map[string]*poly.Poly{
		"trinomial": x.Pow(200).Sub(dense(1, 1)),
		"Mignotte":  x.Pow(200).Sub(dense(100, -1).Pow(2).Mul(poly.Int(2))),
		"Chebyshev": chebyshev,
		"binomial":  x.Pow(200).Sub(poly.Int(2)),
		"unity":     x.Pow(210).Sub(poly.Int(1)),
	} {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				abort.Must(Roots(ctx, p))
			}
		})
	}
}
