package ball

import (
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/ALTree/bigfloat"
)

// bigfloat has no error bound, loses its accuracy at large arguments of Exp, and shares a table
// above 800 bits. So it gets spare bits, modest arguments and positive bases, on one goroutine.
func TestElementaryFunctionsAgainstBigfloat(t *testing.T) {
	const spare = 128
	rng := rand.New(rand.NewPCG(3, 12))
	for round := range 90 {
		prec := []int{Fast, 64, 130, 500}[round%4]
		x, y := big.NewRat(1+rng.Int64N(1<<uint(1+rng.IntN(30))), 1+rng.Int64N(1<<20)), big.NewRat(rng.Int64N(801)-400, 40+rng.Int64N(60))
		bigX, bigY := new(big.Float).SetPrec(uint(prec+spare)).SetRat(x), new(big.Float).SetPrec(uint(prec+spare)).SetRat(y)
		must := func(z Ball, err error) Ball {
			if err != nil {
				t.Fatal(err)
			}
			return z
		}
		log := must(Log(t.Context(), FromRat(x, prec)))
		for _, c := range []struct {
			name string
			got  Ball
			want *big.Float
		}{
			{"exp(y)", must(Exp(t.Context(), FromRat(y, prec))), bigfloat.Exp(bigY)},
			{"log(x)", log, bigfloat.Log(bigX)},
			{"exp(y log(x))", must(Exp(t.Context(), log.Mul(FromRat(y, prec)))), bigfloat.Pow(bigX, bigY)},
			{"x^y", FromRat(x, prec).Root(int(y.Denom().Int64())).Pow(int(y.Num().Int64())), bigfloat.Pow(bigX, bigY)},
		} {
			exact, _ := c.want.Rat(nil)
			want := FromRat(exact, prec+spare)
			if !c.got.Overlaps(want.Widen(want.Upper().Shift(-prec - spare/2))) {
				t.Errorf("%s at x = %v, y = %v, to %d bits: got %v, want %v", c.name, x, y, prec, c.got.Complex(), c.want)
			}
			if !c.got.Rad().Less(want.Upper().Max(NewMag(1, 0)).Shift(20 - prec)) {
				t.Errorf("%s at x = %v, y = %v is too wide for %d bits", c.name, x, y, prec)
			}
		}
	}
}
