package surd

import (
	"context"
	"fmt"
	"maps"
	"math/big"
	"slices"
	"strings"

	"github.com/gfverify/gfverify/internal/arith/integer"
	"github.com/gfverify/gfverify/internal/arith/rational"
	"github.com/gfverify/gfverify/internal/base/limit"
	"github.com/gfverify/gfverify/newton"
	"github.com/gfverify/gfverify/poly"
)

// A Radical is the positive Index-th root of Radicand, a monomial with a
// positive coefficient and exponents below Index. Index is the least power
// that is rational, so only the radical 1 has Index 1.
type Radical struct {
	coeff *big.Rat
	exps  map[string]int // nonzero ones only
	Index int
}

var one = Radical{coeff: big.NewRat(1, 1), Index: 1}

// Radicand returns the monomial under the root.
func (r Radical) Radicand() *poly.Poly {
	p := poly.Const(r.coeff)
	for v, k := range r.exps {
		p = p.Mul(poly.Var(v).Pow(k))
	}
	return p
}

// Value returns r as a value.
func (r Radical) Value() Value { return Value{{r, newton.FromPoly(poly.Int(1))}} }

// newRadical writes the n-th root of coeff * prod v^exps as a radical times a
// rational monomial. Exponents may be negative.
func newRadical(ctx context.Context, coeff *big.Rat, exps map[string]int, n int) (Radical, *poly.Frac, error) {
	r := Radical{coeff: coeff, exps: map[string]int{}, Index: n}
	num, den := poly.Int(1), poly.Int(1)
	for v, k := range exps {
		rest := (k%n + n) % n
		if whole := (k - rest) / n; whole >= 0 {
			num = num.Mul(poly.Var(v).Pow(whole))
		} else {
			den = den.Mul(poly.Var(v).Pow(-whole))
		}
		if rest > 0 {
			r.exps[v] = rest
		}
	}
	for d := n; d > 1; d-- {
		if r.Index%d != 0 || slices.ContainsFunc(slices.Collect(maps.Values(r.exps)), func(k int) bool { return k%d != 0 }) {
			continue
		}
		if root, ok := rational.Root(r.coeff, d); ok {
			r.coeff, r.Index = root, r.Index/d
			for v := range r.exps {
				r.exps[v] /= d
			}
		}
	}
	if r.Index == 1 {
		num, r = num.Scale(r.coeff), one
	}
	outside, err := poly.NewFrac(ctx, num, den)
	return r, outside, err
}

// times returns r * s^sign, where sign is 1 or -1, as a radical times a rational monomial.
func (r Radical) times(ctx context.Context, s Radical, sign int) (Radical, *poly.Frac, error) {
	n := r.Index / integer.SmallGCD(r.Index, s.Index) * s.Index
	if err := limit.Degree.Check(ctx, float64(n), "the index of this product of roots"); err != nil {
		return one, nil, err
	}
	coeff, exps := big.NewRat(1, 1), map[string]int{}
	for i, factor := range []Radical{r, s} {
		power := n / factor.Index
		if i == 1 {
			power *= sign
		}
		c, err := rational.Pow(ctx, factor.coeff, big.NewInt(int64(power)))
		if err != nil {
			return one, nil, err
		}
		coeff.Mul(coeff, c)
		for v, k := range factor.exps {
			exps[v] += k * power
		}
	}
	return newRadical(ctx, coeff, exps, n)
}

// over returns r/s if that is a rational monomial, or else nil.
func (r Radical) over(ctx context.Context, s Radical) (*poly.Frac, error) {
	if r.Index != s.Index {
		return nil, nil
	}
	quotient, outside, err := r.times(ctx, s, -1)
	if err != nil || quotient.Index > 1 {
		return nil, err
	}
	return outside, nil
}

func (r Radical) String() string {
	text := r.Radicand().String()
	if r.Index == 2 {
		return "sqrt(" + text + ")"
	}
	if strings.ContainsAny(text, "*/^") {
		text = "(" + text + ")"
	}
	return fmt.Sprintf("%s^(1/%d)", text, r.Index)
}
