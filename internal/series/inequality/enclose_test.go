package inequality

import (
	"context"
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/gfverify/gfverify/internal/base/abort"
	"github.com/gfverify/gfverify/internal/base/limit"
	"github.com/gfverify/gfverify/internal/base/longtest"
	"github.com/gfverify/gfverify/internal/series/sequence"
	"github.com/gfverify/gfverify/internal/series/term"
	"github.com/gfverify/gfverify/poly"
)

// rounds is the number of random terms whose enclosures are compared with their values.
func rounds() int { return longtest.Rounds(150) }

const n = "n#0"

// randomTerm returns one that may well have no value, or no real one, at some indices.
func randomTerm(ctx context.Context, r *rand.Rand, index string, depth int) term.Term {
	line := func() term.Term {
		return term.FromPoly(poly.Var(index).Scale(big.NewRat(1+r.Int64N(2), 1)).Sub(poly.Int(r.Int64N(8))))
	}
	if depth == 0 {
		return []term.Term{
			line(), term.FromPoly(poly.Const(big.NewRat(r.Int64N(7)-2, 3))), term.NewFactorial(line()), term.NewBinomial(line(), line()),
			term.Apply(sequence.Fibonacci(), line()), term.Apply(sequence.Harmonic(2), line()),
			abort.Must(term.Pow(ctx, term.Int(r.Int64N(7)-3), line())),
		}[r.IntN(7)]
	}
	a, b := randomTerm(ctx, r, index, depth-1), randomTerm(ctx, r, index, r.IntN(depth))
	switch r.IntN(8) {
	case 0:
		return abort.Must(term.Sub(ctx, a, b))
	case 1:
		return abort.Must(term.Mul(ctx, a, b))
	case 2:
		return &term.Multiplication{Factors: []term.Term{a, &term.Power{Base: b, Exponent: -1}}}
	case 3:
		return term.NewFloor(abort.Must(term.Quo(ctx, a, term.Int(3))))
	case 4:
		return term.If(a, term.Relation(r.IntN(2)), b, line())
	case 5:
		return &term.Exponential{Base: line(), Exponent: term.FromPoly(poly.Const(big.NewRat(r.Int64N(7)-3, 2)))}
	case 6:
		return &term.Analytic{Name: []string{term.Log, term.Sin, term.Cos}[r.IntN(3)], Arg: line()}
	}
	k := term.IndexName("k", depth)
	return term.NewSum(k, term.Int(r.Int64N(9)), line(), randomTerm(ctx, r, k, 0))
}

func TestEnclosuresHoldTheValues(t *testing.T) {
	ctx, finite := t.Context(), 0
	for round := range rounds() {
		r := rand.New(rand.NewPCG(1, uint64(round)))
		u := randomTerm(ctx, r, n, 2)
		s := newScan(ctx, u, n, 0)
		for _, low := range []int{r.IntN(4), 4 + r.IntN(5), directTerms + r.IntN(20)} {
			for _, high := range []int{low, low + 2} {
				z := s.enclose(span{low, high})
				for at := low; at <= high && z.Finite(); at++ {
					v, err := term.Eval(ctx, u, term.Point{n: at})
					if limit.IsUndecided(err) {
						continue
					}
					if finite++; err != nil {
						t.Fatalf("%s has an enclosure at %d, but no value: %v", u, at, err)
					}
					if exact := s.enclosed(v, nil); !exact.Finite() || !exact.Overlaps(z) {
						t.Fatalf("the enclosure of %s on %d..%d misses %s at %d", u, low, high, v, at)
					}
				}
			}
		}
	}
	if finite < rounds() {
		t.Errorf("only %d enclosures say anything", finite)
	}
}

// The induction must refuse a corridor that the recurrence does not keep.
func TestADamagedCorridorIsRefused(t *testing.T) {
	ctx := t.Context()
	f := func(k int64) term.Term {
		return term.Apply(sequence.Fibonacci(), term.FromPoly(poly.Var(n).Add(poly.Int(k))))
	}
	test := abort.Must(term.Sub(ctx, f(1), f(0)))
	for _, damage := range []int64{0, 1, -1} {
		in := newScan(ctx, test, n, 0).newForm(test).newInduction()
		c := in.ratio.corridor(6)
		in.closed[radical] = in.squareRoot(poly.Const(in.ratio.radicand))
		// It is moved by so little that the first ratios stay inside.
		shift := c.scale.Scale(big.NewRat(damage, 1e15))
		c.low, c.high = c.low.Add(shift), c.high.Add(shift)
		if sign, _ := in.through(c); (sign == 1) != (damage == 0) {
			t.Errorf("moved by %d/10^15, the corridor gives the sign %d", damage, sign)
		}
	}
}
