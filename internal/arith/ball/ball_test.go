package ball

import (
	"context"
	"math/big"
	"math/rand"
	"testing"
)

// A point is an exact complex rational, the model for balls.
type point struct{ re, im *big.Rat }

func (p point) add(q point) point {
	return point{new(big.Rat).Add(p.re, q.re), new(big.Rat).Add(p.im, q.im)}
}

func (p point) mul(q point) point {
	re, im := new(big.Rat).Mul(p.re, q.re), new(big.Rat).Mul(p.re, q.im)
	return point{re.Sub(re, new(big.Rat).Mul(p.im, q.im)), im.Add(im, new(big.Rat).Mul(p.im, q.re))}
}

func (p point) conj() point    { return point{p.re, new(big.Rat).Neg(p.im)} }
func (p point) norm() *big.Rat { return p.mul(p.conj()).re }
func (p point) scale(r *big.Rat) point {
	return p.mul(point{r, new(big.Rat)})
}

func magRat(m Mag) *big.Rat { return dyadic(big.NewInt(int64(m.frac*(1<<53))), m.exp-53) }

func centre(b Ball) point {
	if b.wide == nil {
		return point{new(big.Rat).SetFloat64(real(b.mid)), new(big.Rat).SetFloat64(imag(b.mid))}
	}
	return point{dyadic(&b.wide.re, b.wide.exp), dyadic(&b.wide.im, b.wide.exp)}
}

func contains(b Ball, p point) bool {
	if !b.Finite() {
		return true
	}
	rad := magRat(b.Rad())
	return centre(b).scale(big.NewRat(-1, 1)).add(p).norm().Cmp(rad.Mul(rad, rad)) <= 0
}

// sample returns a ball and a point on its boundary.
func sample(rng *rand.Rand) (Ball, point) {
	prec := []int{Fast, Fast, 64, 130}[rng.Intn(4)]
	exp := []int{0, 0, rng.Intn(80) - 40, rng.Intn(1400) - 700}[rng.Intn(4)]
	z := complex(rng.NormFloat64(), rng.NormFloat64()*[]float64{0, 1, 1, 1e-25}[rng.Intn(4)])
	b := FromComplex(z, exp, prec).Quo(Int(3, prec)).Mid()
	if rng.Intn(2) == 0 {
		b = b.Widen(NewMag(rng.Float64(), exp-rng.Intn(70)))
	}
	if !b.Finite() {
		return sample(rng)
	}
	direction := point{big.NewRat(int64(rng.Intn(2)*6-3), 5), big.NewRat(int64(rng.Intn(2)*8-4), 5)}
	return b, centre(b).add(direction.scale(magRat(b.Rad())))
}

func TestOperationsContainExactResults(t *testing.T) {
	rng := rand.New(rand.NewSource(1))
	for i := range 700 {
		a, p := sample(rng)
		b, q := sample(rng)
		check := func(name string, got Ball, want point) {
			if !contains(got, want) {
				t.Fatalf("case %d: %s misses the exact result", i, name)
			}
		}
		check("Add", a.Add(b), p.add(q))
		check("Mul", a.Mul(b), p.mul(q))
		check("Pow", a.Pow(3), p.mul(p).mul(p))
		check("Conj", a.Conj(), p.conj())
		check("Im", a.Im(), point{p.im, new(big.Rat)})
		check("Round", a.Round(Fast), p)
		check("Round", a.Round(60), p)
		check("Shift", a.Shift(-600), p.scale(dyadic(big.NewInt(1), -600)))
		check("Hull", a.Hull(b), q)
		if q.norm().Sign() != 0 {
			check("Quo", a.Quo(b), p.mul(q.conj()).scale(new(big.Rat).Inv(q.norm())))
		}
		if a.Sign() > 0 {
			check("Root", a.Mul(a).Root(2), p)
		}
		lower, upper := magRat(a.Lower()), magRat(a.Upper())
		if lower.Mul(lower, lower).Cmp(p.norm()) > 0 || upper.Mul(upper, upper).Cmp(p.norm()) < 0 {
			t.Fatalf("case %d: the modulus is outside its bounds", i)
		}
		if lo, hi := a.Interval(); lo.Cmp(p.re) > 0 || hi.Cmp(p.re) < 0 {
			t.Fatalf("case %d: the real part is outside its interval", i)
		}
	}
}

func TestRootIsPrincipal(t *testing.T) {
	below := Int(-8, 400).Add(FromComplex(-1i, -300, 400))
	if z := below.Root(3).Complex(); real(z) < 0.99 || imag(z) > -1.73 {
		t.Errorf("cube root just below the cut = %v", z)
	}
	if Int(-8, 100).Root(3).Finite() {
		t.Error("a root on the cut was enclosed")
	}
	if w := Turn(7, 200); !w.Accurate(190) || !w.Pow(7).Overlaps(Int(1, 200)) || imag(w.Complex()) < 0.78 {
		t.Errorf("Turn(7) = %v", w.Complex())
	}
}

func TestPiAndGamma(t *testing.T) {
	ctx := context.Background()
	digits, _ := new(big.Rat).SetString("3.14159265358979323846264338327950288419716939937510582097494459")
	for _, prec := range []int{Fast, 100, 700} {
		pi, _ := Pi(ctx, prec)
		if !pi.Accurate(prec-6) || !pi.Overlaps(FromRat(digits, 300).Widen(NewMag(1, -200))) {
			t.Errorf("pi is wrong at %d bits", prec)
		}
		// Gamma(s) Gamma(1 - s) = pi / sin(pi s), and sin(pi s) = ±1/2 here.
		for sixths, sign := range map[int64]int64{1: 1, -7: 1, 11: -1} {
			a, _ := Gamma(ctx, big.NewRat(sixths, 6), prec)
			b, _ := Gamma(ctx, big.NewRat(6-sixths, 6), prec)
			if product := a.Mul(b); !product.Accurate(prec-8) || !product.Overlaps(pi.Mul(Int(2*sign, prec))) {
				t.Errorf("reflection fails at %d/6 with %d bits", sixths, prec)
			}
		}
	}
}
