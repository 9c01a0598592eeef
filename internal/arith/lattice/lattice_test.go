package lattice

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/gfverify/gfverify/internal/base/abort"
	"github.com/gfverify/gfverify/internal/base/limit"
)

// A subset sum hides one short vector among long ones.
func TestShortenKeepsThePlantedVector(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for range 50 {
		const n = 8
		rows, planted := make([][]int64, n), make([]int64, n+1)
		var sum int64
		for i := range rows {
			rows[i], planted[i] = make([]int64, n+1), random.Int64N(2)
			rows[i][i], rows[i][n] = 1, random.Int64N(1<<36)
			if i == n-1 {
				planted[i], rows[i][n] = 1, -sum
			}
			sum += planted[i] * rows[i][n]
		}
		got := Shorten(t.Context(), rows, n)
		if len(got) != 1 {
			t.Fatalf("kept %v", got)
		}
		for i := range planted {
			planted[i] *= got[0][n-1]
		}
		if got[0][n-1]*got[0][n-1] != 1 || !slices.Equal(got[0], planted) {
			t.Fatalf("kept %v, want %v", got[0], planted)
		}
	}
}

func TestWrongFloatsProveNothing(t *testing.T) {
	b := newBasis([][]int64{{1000, 0}, {1000, 3}})
	b.orthogonalize()
	if !b.provesLong(t.Context(), 1, 8) || b.provesLong(t.Context(), 1, 9) {
		t.Error("the second row is at squared distance 9 from the first")
	}
	b.r[1] = []float64{0, 1000} // as if the rows were orthogonal
	if b.provesLong(t.Context(), 1, 100) {
		t.Error("a short vector was declared impossible")
	}
}

func TestOverflowGivesUp(t *testing.T) {
	var err error
	func() {
		defer abort.Catch(&err)
		Replace([][]int64{{1 << 40}}, 0, []int64{1 << 40}, 2)
	}()
	if !limit.IsUndecided(err) {
		t.Errorf("got %v", err)
	}
}
