package catalytic

import (
	"context"
	"maps"
	"math/big"
	"slices"
	"strings"

	"github.com/gfverify/gfverify/internal/base/abort"
	"github.com/gfverify/gfverify/poly"
)

// This file holds the factors that depend on the weight n of a part. They are
// polynomials in a symbol for n, and linear in symbols such as "(-2)^n".

const indexSymbol = "#n"

// ratioOf returns q for the symbol of q^n.
func ratioOf(symbol string) (*big.Rat, bool) {
	text, ok := strings.CutSuffix(symbol, ")^n")
	if !ok {
		return nil, false
	}
	return new(big.Rat).SetString(strings.TrimPrefix(text, "("))
}

// multiplier returns the coefficient of the k-th derivative of x^n, taken at q*x.
func multiplier(k int, q *big.Rat) *poly.Poly {
	product := poly.Int(1)
	if !poly.Const(q).Equal(product) {
		product = poly.Var("(" + q.RatString() + ")^n")
	}
	for i := range k {
		product = product.Mul(poly.Var(indexSymbol).Sub(poly.Int(int64(i)))).Scale(new(big.Rat).Inv(q))
	}
	return product
}

// indexSymbols lists the variables of p that depend on n.
func indexSymbols(p *poly.Poly) []string {
	return slices.DeleteFunc(slices.Clone(p.Vars()), func(v string) bool {
		_, power := ratioOf(v)
		return !power && v != indexSymbol
	})
}

func atIndex(p *poly.Poly, n int) *poly.Poly {
	values := map[string]*poly.Poly{indexSymbol: poly.Int(int64(n))}
	for _, v := range p.Vars() {
		if q, ok := ratioOf(v); ok {
			values[v] = poly.Const(q).Pow(n)
		}
	}
	return p.Subst(values)
}

// hasNoRoot reports whether p is seen not to be 0 at any n from the given one on.
// At even and at odd n it is a sum of polynomials times powers of positive numbers.
func hasNoRoot(ctx context.Context, p *poly.Poly, from int) bool {
	for first := from; first < from+2; first++ {
		weights, rest := map[string]*poly.Poly{}, p
		add := func(size *big.Rat, weight *poly.Poly) {
			if known := weights[size.String()]; known != nil {
				weight = weight.Add(known)
			}
			weights[size.String()] = weight
		}
		for _, v := range p.Vars() {
			if q, ok := ratioOf(v); ok {
				add(new(big.Rat).Abs(q), p.Coeff(v, 1).Mul(poly.Int(int64(q.Sign())).Pow(first%2)))
				rest = rest.Coeff(v, 0)
			}
		}
		add(big.NewRat(1, 1), rest)
		maps.DeleteFunc(weights, func(_ string, weight *poly.Poly) bool { return weight.IsZero() })
		var summands []exponential
		for text, weight := range weights {
			size, _ := new(big.Rat).SetString(text)
			summands = append(summands, exponential{size, weight})
		}
		slices.SortFunc(summands, func(a, b exponential) int { return b.size.Cmp(a.size) })
		if len(summands) == 1 && hasRoot(ctx, summands[0].weight, first) || len(summands) != 1 && !isDominated(summands, first) {
			return false
		}
	}
	return true
}

// An exponential is weight*size^n.
type exponential struct {
	size   *big.Rat
	weight *poly.Poly
}

// hasRoot reports whether one of first, first + 2, ... is a root of a polynomial in n.
func hasRoot(ctx context.Context, p *poly.Poly, first int) bool {
	return slices.ContainsFunc(abort.Must(poly.Factorize(ctx, p)).Factors, func(f poly.Factor) bool {
		root, ok := linearRoot(f.Poly, indexSymbol)
		if !ok {
			return false
		}
		steps, _ := root.Sub(poly.Int(int64(first))).Scale(big.NewRat(1, 2)).Constant()
		return steps.IsInt() && steps.Sign() >= 0
	})
}

// isDominated reports whether a sum with constant weights, by falling size, is not 0 at
// first, first + 2, ... until its first summand outweighs the others, as it then always does.
func isDominated(summands []exponential, first int) bool {
	for n := first; n < first+horizon && len(summands) > 0; n += 2 {
		sum, margin := new(big.Rat), new(big.Rat)
		for i, s := range summands {
			value, constant := s.weight.Mul(poly.Const(s.size).Pow(n)).Constant()
			if !constant {
				return false
			}
			sum.Add(sum, value)
			if size := new(big.Rat).Abs(value); i == 0 {
				margin.Set(size)
			} else {
				margin.Sub(margin, size)
			}
		}
		if sum.Sign() == 0 || margin.Sign() > 0 {
			return margin.Sign() > 0
		}
	}
	return false
}
