package guess

import (
	"context"
	"slices"

	"github.com/gfverify/gfverify/internal/arith/modular"
)

// A fit tells which equations of one degree in y the terms allow modulo a prime.
type fit struct {
	degX   int // the least degree in x of one that fits, or one more than was tried
	unique int // the number of terms that make it the only one of that degree; 0 if none do
}

// approximate is Hermite-Padé approximation: it finds the least degree, up to
// maxX, of polynomials c with sum c[j]*powers[j] = O(x^n).
//
// It keeps a reduced basis of all solutions to order k, of which only the degrees
// and the residual series are needed. To reach order k+1, the lowest member that
// fails corrects the others and is multiplied by x. A member above maxX can never
// correct a lower one, so it is dropped.
func approximate(ctx context.Context, f modular.Field, powers []modular.Poly, maxX, n int) (fit, error) {
	type member struct {
		degree   int
		residual []uint64 // from x^k on
	}
	members := make([]member, len(powers))
	for j, power := range powers {
		members[j].residual = make([]uint64, n)
		copy(members[j].residual, power)
	}
	reached := make([]int, maxX+1) // the order at which a member last went above each degree
	for k := 0; k < n && len(members) > 0; k++ {
		if err := ctx.Err(); err != nil {
			return fit{}, err
		}
		lowest := -1
		for i, m := range members {
			if m.residual[0] != 0 && (lowest < 0 || m.degree < members[lowest].degree) {
				lowest = i
			}
		}
		var pivot []uint64
		var scale uint64
		if lowest >= 0 {
			pivot = members[lowest].residual
			scale = f.Neg(f.Inv(pivot[0]))
		}
		for i := range members {
			m := &members[i]
			if i == lowest {
				reached[m.degree] = k + 1
				m.degree, m.residual = m.degree+1, pivot[:len(pivot)-1]
				continue
			}
			if m.residual[0] != 0 {
				f.AddMul(m.residual, pivot, f.Mul(m.residual[0], scale))
			}
			m.residual = m.residual[1:]
		}
		members = slices.DeleteFunc(members, func(m member) bool { return m.degree > maxX })
	}
	result := fit{degX: maxX + 1}
	for _, m := range members {
		if m.degree < result.degX {
			result = fit{m.degree, reached[m.degree]}
		} else if m.degree == result.degX {
			result.unique = 0
		}
	}
	return result, nil
}
