package guess

import (
	"context"
	"math/big"

	"github.com/gfverify/gfverify/internal/arith/modular"
	"github.com/gfverify/gfverify/internal/series/holonomic"
	"github.com/gfverify/gfverify/poly"
)

// A FittedRecurrence gives the terms from the index From on. Its initial values
// begin at the offset.
type FittedRecurrence struct {
	holonomic.Recurrence
	Spare int
}

// Recurrence returns a small linear recurrence with polynomial coefficients that
// fits the terms with enough of them to spare, or nil.
func Recurrence(ctx context.Context, terms []*big.Rat, opt Options) (*FittedRecurrence, error) {
	spare, most, err := opt.bounds(ctx, terms)
	if err != nil {
		return nil, err
	}
	var candidates []ansatz
	for order := 1; order <= maxOrder; order++ {
		candidates = append(candidates, shifts{terms, opt.Offset, order})
	}
	found, c, spare, err := linearSearch{terms, spare, most}.first(ctx, candidates)
	if found == nil || err != nil || c[0].IsZero() {
		return nil, err
	}
	if c, err = normalized(ctx, c, 0); err != nil {
		return nil, err
	}
	// The factor that was removed may have hidden exceptions.
	a, known := found.(shifts), len(terms)
	for ; known > a.order; known-- {
		if sum, lead := a.residual(c, known-1); sum.Sign() != 0 || lead.Sign() == 0 {
			break
		}
	}
	if known == len(terms) {
		return nil, nil
	}
	return &FittedRecurrence{holonomic.Recurrence{Coeffs: c, From: opt.Offset + known, Initial: terms[:known]}, spare}, nil
}

// shifts is the ansatz whose columns are a(n), a(n-1), ..., a(n-order).
type shifts struct {
	terms         []*big.Rat
	offset, order int
}

func (a shifts) rows() int          { return len(a.terms) - a.order }
func (a shifts) newest(row int) int { return row + a.order }
func (a shifts) width() int         { return a.order + 1 }
func (shifts) variable() string     { return "n" }

func (a shifts) columns(_ modular.Field, terms []uint64, n int) (columns []modular.Poly) {
	for lag := range a.width() {
		columns = append(columns, terms[a.order-lag:][:n])
	}
	return columns
}

func (a shifts) times(f modular.Field, column []uint64) []uint64 {
	product := make([]uint64, len(column))
	for row, entry := range column {
		product[row] = f.Mul(entry, f.Int(int64(a.offset+a.newest(row))))
	}
	return product
}

func (shifts) leastDegree(ctx context.Context, f modular.Field, columns []modular.Poly, most, n int) (fit, error) {
	return interpolate(ctx, f, columns, most, n)
}

func (a shifts) holds(c []*poly.Poly) bool {
	for i := a.order; i < len(a.terms); i++ {
		if sum, _ := a.residual(c, i); sum.Sign() != 0 {
			return false
		}
	}
	return true
}

// residual returns the left side of the recurrence that ends with terms[i], and the coefficient of that term.
func (a shifts) residual(c []*poly.Poly, i int) (sum, lead *big.Rat) {
	sum = new(big.Rat)
	at := map[string]*poly.Poly{"n": poly.Int(int64(a.offset + i))}
	for lag := a.order; lag >= 0; lag-- {
		lead, _ = c[lag].Subst(at).Constant()
		sum.Add(sum, new(big.Rat).Mul(lead, a.terms[i-lag]))
	}
	return sum, lead
}
