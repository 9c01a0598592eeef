package convolution

import (
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/gfverify/gfverify/internal/base/abort"
	"github.com/gfverify/gfverify/internal/base/limit"
	"github.com/gfverify/gfverify/internal/base/longtest"
	"github.com/gfverify/gfverify/internal/series/extract"
	"github.com/gfverify/gfverify/internal/series/term"
	"github.com/gfverify/gfverify/newton"
	"github.com/gfverify/gfverify/poly"
)

// rounds is the number of random sums to draw.
func rounds() int { return longtest.Rounds(150) }

// The series of a random sum has the values of that sum as coefficients, and 0 before the range.
func TestSeriesHoldsTheValues(t *testing.T) {
	ctx, answered := t.Context(), 0
	indices, summed := []string{term.IndexName("n", 0), term.IndexName("m", 1)}, term.IndexName("k", 2)
	n, m, k, x, y := poly.Var(indices[0]), poly.Var(indices[1]), poly.Var(summed), poly.Var("x"), poly.Var("y")
	f := abort.Must(poly.NewFrac(ctx, poly.Int(2).Add(y), poly.Int(1).Sub(x).Sub(y).Sub(y).Add(x.Mul(y))))
	table := abort.Must(extract.Table(ctx, "F", newton.FromFrac(f), []string{"x", "y"}))
	for round := range rounds() {
		random := rand.New(rand.NewPCG(uint64(round), 3))
		number := func(low, high int) *poly.Poly { return poly.Int(int64(low + random.IntN(high-low+1))) }
		step := number(1, 2)
		inner := []*poly.Poly{n.Sub(k), k}[random.IntN(2)].Mul(step).Add(number(-1, 1))
		other := m.Sub(k.Mul(number(0, 1))).Add(number(-1, 1))
		weights := []term.Term{
			term.FromPoly(k.Mul(number(-2, 2)).Add(m.Mul(number(0, 1))).Add(number(1, 3))),
			abort.Must(term.Pow(ctx, term.FromPoly(number(2, 3)), term.FromPoly(k.Add(m.Mul(number(-1, 1)))))),
			term.NewBinomial(term.FromPoly(other.Add(k.Mul(number(0, 1))).Add(number(-2, 2))), term.FromPoly(k)),
			term.NewBinomial(term.FromPoly(n), term.FromPoly(k)),
		}
		body := abort.Must(term.Mul(ctx, term.Apply(table, term.FromPoly(inner), term.FromPoly(other)), weights[random.IntN(4)], weights[random.IntN(2)]))
		sum := term.NewSum(summed, term.FromPoly(number(0, 1)), term.FromPoly(n.Add(number(-1, 1))), body)
		whole := term.If(term.FromPoly(m.Sub(number(0, 2))), term.Relation(random.IntN(2)), term.FromPoly(n.Mul(number(0, 1))), sum)
		if random.IntN(2) == 0 {
			whole = sum
		}
		r, first := &relation{ctx: ctx, indices: indices}, []int{random.IntN(2), random.IntN(2)}
		terms, err := func() (_ *poly.Poly, err error) {
			defer abort.Catch(&err)
			return r.generate(whole, first).Expand(ctx, 13)
		}()
		if limit.IsUndecided(err) {
			continue
		} else if err != nil {
			t.Fatalf("%s: %v", whole, err)
		}
		answered++
		for i := range 25 {
			at, want := []int{i / 5, i % 5}, new(big.Rat)
			if at[0] >= first[0] && at[1] >= first[1] {
				want, _ = abort.Must(term.Eval(ctx, whole, term.Point{indices[0]: at[0], indices[1]: at[1]})).Rat()
			}
			if got := terms.Coeff("x", at[0]*r.steps[0]).Coeff("y", at[1]); !got.Equal(poly.Const(want)) {
				t.Fatalf("%s from %v, at %v: the series has %s, want %s", whole, first, at, got, want)
			}
		}
	}
	if t.Logf("%d of %d answered", answered, rounds()); 4*answered < rounds() {
		t.Error("too few are answered")
	}
}
