package rational

import (
	"math/big"
	"math/rand/v2"
	"testing"
)

func TestRootUndoesPowAndNothingNearIt(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for range 500 {
		r, n := big.NewRat(random.Int64N(1<<random.IntN(60))+1, random.Int64N(100)+1), 2+random.IntN(8)
		power, err := Pow(t.Context(), r, big.NewInt(int64(n)))
		if err != nil {
			t.Fatal(err)
		}
		if root, ok := Root(power, n); !ok || root.Cmp(r) != 0 {
			t.Errorf("root %d of %v is %v", n, power, root)
		}
		near := new(big.Int).Add(power.Num(), big.NewInt(1))
		if root, ok := Root(new(big.Rat).SetInt(near), n); ok {
			t.Errorf("root %d of %v is %v", n, near, root)
		}
	}
}

func TestPowOfAUnitHasNoLimit(t *testing.T) {
	huge := new(big.Int).Lsh(big.NewInt(1), 200)
	if power, err := Pow(t.Context(), big.NewRat(-1, 1), huge); err != nil || power.RatString() != "1" {
		t.Errorf("got %v, %v", power, err)
	}
	if _, err := Pow(t.Context(), big.NewRat(1, 2), huge); err == nil {
		t.Error("2^-(2^200) was computed")
	}
}
