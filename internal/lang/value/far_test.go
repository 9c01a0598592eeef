package value

import (
	"math/big"
	"testing"

	"github.com/gfverify/gfverify/internal/base/abort"
	"github.com/gfverify/gfverify/internal/base/limit"
	"github.com/gfverify/gfverify/newton"
	"github.com/gfverify/gfverify/poly"
)

func TestOnlyALoopOfFarTermsMakesATable(t *testing.T) {
	const n = 3 * farCutoff
	for _, allowed := range []int{2 * n, n / 2} {
		ctx := new(Cache).Attach(limit.Terms.With(t.Context(), allowed))
		s := newton.FromFrac(abort.Must(poly.NewFrac(ctx, poly.Int(1), poly.Int(1).Sub(poly.Var("x")).Pow(2))))
		for i := range 10 {
			c, err := tableEntry(ctx, s, []string{"x"}, []int{n + i})
			if err != nil || c.(Ratio).Rat.Cmp(big.NewRat(int64(n+i+1), 1)) != 0 {
				t.Fatalf("term %d is %v, %v", n+i, c, err)
			}
			if made, want := taskOf(ctx).tables[s].below > 0, i >= 3 && allowed > n; made != want {
				t.Fatalf("with %d terms allowed, after %d requests: table made = %v", allowed, i+1, made)
			}
		}
	}
}
