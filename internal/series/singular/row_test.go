package singular

import (
	"math/rand"
	"slices"
	"testing"

	"github.com/gfverify/gfverify/internal/arith/ball"
)

func TestPartOfARowBoundsTheWhole(t *testing.T) {
	rng := rand.New(rand.NewSource(1))
	for range 200 {
		p := make(ball.Poly, 3+rng.Intn(20))
		for i := range p {
			p[i] = ball.Int(rng.Int63n(200)-100, 128)
		}
		at, size := ball.FromComplex(complex(rng.NormFloat64(), rng.NormFloat64()), 0, 128), ball.NewMag(rng.Float64(), 2-rng.Intn(12))
		r := &row{y: at, rest: slices.Clone(p)}
		partial := r.curvature(rng.Intn(len(p)), size)
		whole, v := r.first(len(p)), size.Ball(128)
		if !whole.Eval(v).Overlaps(p.Eval(at.Add(v))) || !r.firstOfSlope(len(p)).Eval(v).Overlaps(p.Diff().Eval(at.Add(v))) {
			t.Fatalf("the expansion of degree %d at %v is wrong", len(p)-1, at.Complex())
		}
		if want := whole.Diff().Diff().Bound(size); partial.Less(want.Times(0.999999)) {
			t.Fatalf("the bound 2^%v is below 2^%v", partial.Log2(), want.Log2())
		}
	}
}
