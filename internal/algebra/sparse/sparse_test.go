package sparse

import (
	"math/rand/v2"
	"testing"

	"github.com/gfverify/gfverify/internal/algebra/zpoly"
	"github.com/gfverify/gfverify/internal/arith/integer"
	"github.com/gfverify/gfverify/internal/arith/modular"
)

func draw(random *rand.Rand, vars, terms int) *zpoly.Poly {
	b, exps := zpoly.NewBuilder(vars, 9, terms), make([]int, vars)
	for range terms {
		for v := range exps {
			exps[v] = random.IntN(10)
		}
		b.Add(integer.New(int64(random.Uint64())).Pow(2+random.IntN(2)), exps)
	}
	return b.Poly()
}

// copying is the problem of recovering p from its own images.
func copying(f modular.Field, random *rand.Rand, p *zpoly.Poly) Problem {
	return Problem{f, random, []Poly{Reduce(f, p)}, p.Degrees(), func(inputs [][]uint64) (modular.Poly, bool) {
		return modular.Trim(inputs[0]), true
	}}
}

func TestEachMethodRecoversAResidue(t *testing.T) {
	random, ctx := rand.New(rand.NewPCG(1, 1)), t.Context()
	for round := range 30 {
		p := draw(random, 2+round%4, 1+4*round)
		var lift Lift
		var residue Poly
		turn := 0
		for f := range modular.Primes() {
			var ok bool
			switch pr := copying(f, random, p); turn % 3 {
			case 0:
				residue, ok = pr.ByVariable(ctx)
			case 1:
				residue, ok = pr.ByRecurrence(ctx, p.Len())
			default:
				residue, ok = pr.Like(ctx, residue)
			}
			if !ok {
				t.Fatalf("round %d: turn %d failed", round, turn)
			}
			lift.Add(f, residue)
			if turn++; turn == 4 {
				break
			}
		}
		if !lift.Plausible() || !lift.Poly.Equal(p) {
			t.Fatalf("got %v, want %v", lift.Poly, p)
		}
	}
}

func TestMissingMonomialsAreNoticed(t *testing.T) {
	random, f := rand.New(rand.NewPCG(2, 2)), modular.NewField(1<<61-1)
	p := draw(random, 4, 30)
	for _, extra := range [][]int{{p.Degree(0), 11, 0, 0}, {11, 0, 0, 0}} {
		if _, ok := copying(f, random, p.Add(zpoly.Monomial(extra))).Like(t.Context(), Reduce(f, p)); ok {
			t.Errorf("the monomial %v went unnoticed", extra)
		}
	}
	if _, ok := copying(f, random, p).ByRecurrence(t.Context(), 1); ok {
		t.Error("the bound on terms was ignored")
	}
}
