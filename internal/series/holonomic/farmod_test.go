package holonomic

import (
	"errors"
	"fmt"
	"math/big"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/gfverify/gfverify/internal/base/abort"
	"github.com/gfverify/gfverify/internal/base/limit"
	"github.com/gfverify/gfverify/internal/base/longtest"
	"github.com/gfverify/gfverify/newton"
	"github.com/gfverify/gfverify/poly"
)

// modulo returns nil if c has no value modulo m.
func modulo(c *big.Rat, m *big.Int) *big.Int {
	inverse := new(big.Int).ModInverse(c.Denom(), m)
	if inverse == nil {
		return nil
	}
	return inverse.Mod(inverse.Mul(inverse, c.Num()), m)
}

// moduli holds small and large ones, and composites that look as if they had roots of unity.
func moduli() (all []*big.Int) {
	for _, text := range strings.Fields("2 12 101 10201 4294967297 996491788296388609 18446744073709551557 1000000000000000000000000000057") {
		m, _ := new(big.Int).SetString(text, 10)
		all = append(all, m)
	}
	return all
}

func TestResiduesOfARecurrenceAreThoseOfItsTerms(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for round := range longtest.Rounds(24) {
		stride, lead := 1+round%2, []*poly.Poly{poly.Int(1), in("n", 1, 1), in("n", 1, 0, 1), poly.Int(3)}[round/2%4]
		coeffs := []*poly.Poly{lead}
		for lag := range stride * (1 + rng.IntN(3)) {
			if coeffs = append(coeffs, poly.Int(0)); (lag+1)%stride == 0 {
				coeffs[lag+1] = randomPoly(rng, "n", 1+rng.IntN(3)).Add(poly.Int(1000))
			}
		}
		var initial []*big.Rat
		for range coeffs {
			initial = append(initial, big.NewRat(rng.Int64N(19)-9, 1+rng.Int64N(2)))
		}
		r, n := must(NewRecurrence(t.Context(), coeffs, initial)), 150+rng.IntN(200)
		exact := must(r.Term(t.Context(), n))
		for _, m := range moduli() {
			got, err := func() (_ *big.Int, err error) {
				defer abort.Catch(&err)
				return newSplitting(r).residue(t.Context(), big.NewInt(int64(n)), m, rng.IntN(2)<<20), nil
			}()
			if want := modulo(exact, m); got.String() != want.String() || want == nil && !errors.Is(err, ErrNoResidue) {
				t.Errorf("%v: term %d modulo %v is %v, want %v: %v", r, n, m, got, want, err)
			}
		}
	}
}

func TestLongProductsModuloAnyNumber(t *testing.T) {
	const n = 1 << 20
	for _, m := range moduli()[4:6] {
		r, want := newWords(m.Uint64()), uint64(1)
		for i := range uint64(n) {
			want = r.Mul(want, 2*i*i+1)
		}
		if got := must(Product(t.Context(), integers(inX(1, 0, 2)), big.NewInt(n), m)); got.Uint64() != want {
			t.Errorf("modulo %v the product is %v, want %d", m, got, want)
		}
	}
	if _, err := Product(t.Context(), integers(inX(1, 1)), big.NewInt(1<<62), moduli()[7]); !limit.IsUndecided(err) {
		t.Errorf("an endless product gives %v", err)
	}
}

// crossing returns series whose equations are singular modulo 2 or 3, although they have integer terms.
func crossing() map[string]*newton.Series {
	all := examples()
	return map[string]*newton.Series{
		"modular group": modularGroup(),
		"content":       all["inseparable mod 2"],
		"node":          root(inX(-1, 4).Mul(inX(6, 1).Pow(2)), inX(), inX(1)),
		"tacnode":       root(inX(-1, 4).Mul(inX(2, 0, 1).Pow(4)), inX(), inX(1)),
		"cube root":     root(inX(-1, 9), inX(), inX(), inX(1)),
	}
}

func TestSingularEquationsAreLifted(t *testing.T) {
	for name, s := range crossing() {
		want := must(s.Terms(t.Context(), 200))
		for _, p := range []uint64{2, 3} {
			got := must(newHensel(t.Context(), s, p).terms(t.Context(), len(want)))
			for i, c := range want {
				if modulo(c, new(big.Int).SetUint64(p)).Uint64() != got[i] {
					t.Fatalf("%s: term %d modulo %d is wrong", name, i, p)
				}
			}
		}
	}
}

func TestLiftingStopsAtALateFraction(t *testing.T) {
	late := must(catalan().Add(t.Context(), ratio(x.Pow(210).Scale(big.NewRat(1<<20, 1)), inX(2, 1))))
	var out strings.Builder
	if err := WriteTermsMod(t.Context(), &out, late, 300, 2); !strings.Contains(fmt.Sprint(err), "coefficient 230 has no value") {
		t.Errorf("the error is %v", err)
	}
}

func TestFarResiduesOfSeries(t *testing.T) {
	answers := 0
	for name, s := range examples() {
		terms := must(s.Terms(t.Context(), 130))
		check := func(m *big.Int, at func(n *big.Int) (*big.Int, error)) {
			for _, n := range []int64{0, 1, 64, 129} {
				if got, err := at(big.NewInt(n)); err == nil {
					if answers++; got.String() != modulo(terms[n], m).String() {
						t.Errorf("%s: term %d modulo %v is not %v", name, n, m, got)
					}
				} else if strings.Contains(err.Error(), "fault") {
					t.Errorf("%s: %v", name, err)
				}
			}
		}
		if f, ok := s.Frac(); ok {
			for _, m := range moduli() {
				check(m, func(n *big.Int) (*big.Int, error) { return RationalResidue(t.Context(), f, n, m) })
			}
		} else if name != "late free term" && name != "singular index" {
			for _, p := range []int64{2, 7} {
				if sections, err := NewSections(t.Context(), s, uint64(p)); err == nil {
					check(big.NewInt(p), func(n *big.Int) (*big.Int, error) { return sections.At(t.Context(), n) })
				}
			}
		}
	}
	if answers < 250 {
		t.Errorf("only %d residues were found", answers)
	}
}
