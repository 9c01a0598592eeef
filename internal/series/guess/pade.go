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
	return reduceBasis(ctx, f, powers, maxX, n, func(residual []uint64) []uint64 { return residual[:len(residual)-1] })
}

// interpolate is approximate with values at n successive integers in place of
// coefficients. The member that fails at k is multiplied by x - k.
func interpolate(ctx context.Context, f modular.Field, values []modular.Poly, maxX, n int) (fit, error) {
	return reduceBasis(ctx, f, values, maxX, n, func(residual []uint64) []uint64 {
		raised := make([]uint64, len(residual)-1)
		for i := range raised {
			raised[i] = f.Mul(residual[i+1], uint64(i+1))
		}
		return raised
	})
}

// reduceBasis meets n conditions in turn. Given the residual of a member from one
// condition on, raise returns that of its multiple from the next on.
func reduceBasis(ctx context.Context, f modular.Field, powers []modular.Poly, maxX, n int, raise func([]uint64) []uint64) (fit, error) {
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
				m.degree, m.residual = m.degree+1, raise(pivot)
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
