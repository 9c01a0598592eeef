package catalytic

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/gfverify/gfverify/internal/arith/modular"
	"github.com/gfverify/gfverify/internal/base/abort"
	"github.com/gfverify/gfverify/internal/base/limit"
	"github.com/gfverify/gfverify/internal/base/longtest"
)

// A randomTerm is coeff * u^power times the divided differences of F of some orders.
type randomTerm struct {
	coeff, power int
	orders       []int
}

// A randomEquation says that F is 1 + t times the sum of the terms.
type randomEquation struct {
	point int
	terms []randomTerm
}

func newRandomEquation(random *rand.Rand, order int) randomEquation {
	e := randomEquation{point: []int{0, 1, -2}[random.IntN(3)]}
	term := func(power int, orders ...int) {
		e.terms = append(e.terms, randomTerm{[]int{1, 1, 2, 3, -1}[random.IntN(5)], power, orders})
	}
	term(1+random.IntN(order), make([]int, 1+random.IntN(2))...)
	term(random.IntN(2), order)
	for range random.IntN(4 - order) {
		term(random.IntN(2), []int{random.IntN(order + 1), 0}[:1+random.IntN(2)]...)
	}
	return e
}

func (e randomEquation) String() string {
	text := "F(t, u): F == 1"
	for _, term := range e.terms {
		text += fmt.Sprintf(" + (%d)*t*pow(u, %d)", term.coeff, term.power)
		for _, order := range term.orders {
			factor := "F"
			for range order {
				factor = fmt.Sprintf("delta(%s, %d)", factor, e.point)
			}
			text += "*" + factor
		}
	}
	return text
}

// iterate is the plain model: the coefficients of F in t, as polynomials in u - point
// modulo a prime. It returns their values at the point.
func (e randomEquation) iterate(f modular.Field, n int) []uint64 {
	rows, values := []modular.Poly{{1}}, []uint64{1}
	for m := 1; m < n; m++ {
		var next modular.Poly
		width := 2 * (n - m) // no more can reach the point in time
		for _, term := range e.terms {
			sum := above(rows[m-1], term.orders[0])
			if len(term.orders) == 2 {
				sum = nil
				for i := range m {
					sum = f.PolyAdd(sum, f.MulTrunc(above(rows[i], term.orders[0]), above(rows[m-1-i], term.orders[1]), width))
				}
			}
			for range term.power {
				sum = f.PolyMul(sum, modular.Poly{f.Int(int64(e.point)), 1})
			}
			next = f.PolyAddMul(next, sum, f.Int(int64(term.coeff)))
		}
		rows, values = append(rows, next), append(values, f.Eval(next, 0))
	}
	return values
}

func TestRandomEquationsAgreeWithPlainIteration(t *testing.T) {
	f := modular.NewField(0x3fffffee00000001)
	rounds := longtest.Rounds(4)
	ctx := limit.Degree.With(t.Context(), min(longtest.Rounds(250), 600))
	for order := 1; order <= 2; order++ {
		solved, furthest := 0, 0
		for seed := range rounds {
			e := newRandomEquation(rand.New(rand.NewPCG(uint64(seed), uint64(order))), order)
			r, equations := read(ctx, e.String())
			s, err := r.Solve(ctx, equations, nil)
			if err != nil {
				t.Fatalf("%v: %v", e, err)
			}
			n := 30
			if s.proof != nil {
				solved, n = solved+1, max(100, min(2*s.proof.terms, s.proof.terms+200))
			} else {
				t.Logf("%v: %v", e, s.Unsolved)
			}
			var got []uint64
			for _, c := range abort.Must(abort.Must(s.Value(ctx, r.parse(fmt.Sprintf("F(t, %d)", e.point)))).Terms(ctx, n)) {
				residue, _ := f.Rat(c)
				got = append(got, residue)
			}
			if furthest = max(furthest, n); !slices.Equal(got, e.iterate(f, n)) {
				t.Errorf("%v: the first %d terms are not those of plain iteration", e, n)
			}
		}
		t.Logf("order %d: %d of %d are solved, and compared to up to %d terms", order, solved, rounds, furthest)
		if 2*solved < rounds {
			t.Errorf("only %d of %d equations of order %d are solved", solved, rounds, order)
		}
	}
}
