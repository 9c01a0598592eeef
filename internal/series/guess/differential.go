package guess

import (
	"context"
	"math/big"
	"slices"

	"github.com/gfverify/gfverify/internal/arith/modular"
	"github.com/gfverify/gfverify/internal/series/holonomic"
	"github.com/gfverify/gfverify/poly"
)

// A FittedODE is a differential equation that holds as far as the terms go.
type FittedODE struct {
	holonomic.ODE
	Spare int
}

// Differential returns a small linear differential equation with polynomial
// coefficients that fits the sum of a(n)*x^n with enough terms to spare, or nil.
// If exponential is set it is for the sum of a(n)*x^n/n!. There is none for an
// offset that is negative, or greater than the number of unknowns.
func Differential(ctx context.Context, terms []*big.Rat, exponential bool, opt Options) (*FittedODE, error) {
	spare, most, err := opt.bounds(ctx, terms)
	if err != nil || opt.Offset < 0 || opt.Offset > most {
		return nil, err
	}
	terms = slices.Concat(slices.Repeat([]*big.Rat{new(big.Rat)}, opt.Offset), terms)
	base := derivatives{terms: terms, exponential: exponential}
	var candidates []ansatz
	for base.order = 1; base.order <= maxOrder; base.order++ {
		for _, base.free = range []bool{false, true} {
			candidates = append(candidates, base)
		}
	}
	found, c, spare, err := linearSearch{terms, spare, most}.first(ctx, candidates)
	if found == nil || err != nil {
		return nil, err
	}
	order := found.(derivatives).order
	if c[order].IsZero() {
		return nil, nil // the series is rational, which is for [Algebraic] to say
	}
	if c, err = normalized(ctx, append(c, poly.Int(0)), order); err != nil || !found.holds(c) {
		return nil, err
	}
	return &FittedODE{holonomic.ODE{Coeffs: c[:order+1], Free: c[order+1]}, spare}, nil
}

// derivatives is the ansatz whose columns are y, y', ... and, if free is set, 1.
type derivatives struct {
	terms             []*big.Rat
	order             int
	free, exponential bool
}

func (a derivatives) rows() int          { return len(a.terms) - a.order }
func (a derivatives) newest(row int) int { return row + a.order }
func (derivatives) variable() string     { return "x" }

func (a derivatives) width() int {
	if a.free {
		return a.order + 2
	}
	return a.order + 1
}

func (a derivatives) columns(f modular.Field, terms []uint64, n int) (columns []modular.Poly) {
	y := slices.Clone(terms[:a.newest(n)])
	if a.exponential {
		factorials := []uint64{1}
		for i := 1; i < len(y); i++ {
			factorials = append(factorials, f.Mul(factorials[i-1], uint64(i)))
		}
		f.InvAll(factorials)
		for i := range y {
			y[i] = f.Mul(y[i], factorials[i])
		}
	}
	for range a.order + 1 {
		columns = append(columns, y[:min(n, len(y))])
		y = f.Derivative(y)
	}
	if a.free {
		columns = append(columns, modular.Poly{1})
	}
	for j, column := range columns {
		columns[j] = slices.Concat(column, make([]uint64, n-len(column)))
	}
	return columns
}

func (derivatives) times(_ modular.Field, column []uint64) []uint64 {
	return slices.Concat([]uint64{0}, column[:len(column)-1])
}

func (derivatives) leastDegree(ctx context.Context, f modular.Field, columns []modular.Poly, most, n int) (fit, error) {
	return approximate(ctx, f, columns, most, n)
}

// holds checks each coefficient of the left side that the terms determine. The
// term c*x^j of c[k] takes a(m) to x^(m-k+j), times m(m-1)...(m-k+1).
func (a derivatives) holds(c []*poly.Poly) bool {
	ahead := -len(a.terms) // the coefficient of x^n needs a(n + ahead)
	coeffs := make([][]*big.Int, a.order+1)
	for k := range coeffs {
		if coeffs[k], _ = c[k].Ints(); !c[k].IsZero() {
			ahead = max(ahead, k-c[k].Valuation("x"))
		}
	}
	for n := 0; n+ahead < len(a.terms); n++ {
		// For an e.g.f. both sides are multiplied by top!.
		top, sum := max(n+ahead, 0), new(big.Rat)
		if a.free {
			if sum, _ = c[a.order+1].Coeff("x", n).Constant(); a.exponential && sum.Sign() != 0 {
				sum.Mul(sum, new(big.Rat).SetInt(falling(top, top)))
			}
		}
		for k, ints := range coeffs {
			for j, coeff := range ints[:min(len(ints), n+1)] {
				if m := n + k - j; coeff.Sign() != 0 {
					weight := falling(m, k)
					if a.exponential {
						weight.Mul(weight, falling(top, top-m))
					}
					term := new(big.Rat).SetInt(weight.Mul(weight, coeff))
					sum.Add(sum, term.Mul(term, a.terms[m]))
				}
			}
		}
		if sum.Sign() != 0 {
			return false
		}
	}
	return true
}

// falling returns n(n-1)...(n-k+1).
func falling(n, k int) *big.Int { return new(big.Int).MulRange(int64(n-k+1), int64(n)) }
