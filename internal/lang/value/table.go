package value

import (
	"context"
	"fmt"
	"math"
	"math/big"
	"slices"

	"github.com/gfverify/gfverify/internal/arith/rational"
	"github.com/gfverify/gfverify/internal/base/limit"
	"github.com/gfverify/gfverify/internal/series/holonomic"
	"github.com/gfverify/gfverify/newton"
	"github.com/gfverify/gfverify/poly"
)

// A table holds the first terms of a series, which a loop asks for one at a time.
type table struct {
	vars   []string
	below  int                 // the total degree that is reached
	dense  []*big.Rat          // for one variable
	sparse map[string]*big.Rat // for several, by the printed exponents
	far    farTerms
}

// maxTables bounds what a loop that makes a new series each round can keep alive.
const maxTables = 64

// tableOf returns the terms of s below total degree n at least.
func tableOf(ctx context.Context, s *newton.Series, n int) (*table, error) {
	tables := taskOf(ctx).tables
	t := tables[s]
	if t == nil {
		if err := s.CheckPowerSeries(ctx); err != nil {
			return nil, err
		}
		if len(tables) == maxTables {
			clear(tables)
		}
		t = &table{vars: s.Vars()}
		tables[s] = t
	}
	if n <= t.below {
		return t, nil
	}
	if err := limit.Terms.Check(ctx, float64(n), "this number of terms"); err != nil {
		return nil, err
	}
	if err := MeterOf(ctx).Spend(tableCost(ctx, s, n+n/2)); err != nil {
		return nil, err
	}
	// Growing by a factor keeps a loop linear, unless that is what passes a limit.
	if more := t.below * 3 / 2; more > n && t.fill(ctx, s, more) == nil {
		return t, nil
	}
	return t, t.fill(ctx, s, n)
}

func (t *table) fill(ctx context.Context, s *newton.Series, n int) error {
	if len(t.vars) > 1 {
		terms, err := s.Expand(ctx, n)
		if err != nil {
			return err
		}
		t.below, t.sparse = n, map[string]*big.Rat{}
		for term := range terms.Terms() {
			t.sparse[exponentKey(t.vars, terms.Vars(), term.Exps)] = term.Coeff
		}
		return nil
	}
	dense, err := CollectTerms(ctx, s, n)
	if err == nil {
		t.below, t.dense = n, dense
	}
	return err
}

// CollectTerms lists the first n coefficients of a power series in one variable, or those before an error.
// From time to time it estimates the size of them all, so as to refuse early.
func CollectTerms(ctx context.Context, s *newton.Series, n int) (terms []*big.Rat, err error) {
	bits := 0.0
	err = holonomic.Terms(ctx, s, n, func(i int, c *big.Rat) error {
		terms, bits = append(terms, c), bits+float64(rational.Bits(c))
		need := bits
		if i%1024 == 1023 {
			need *= float64(n) / float64(i)
		}
		return limit.CheckBits(ctx, need, "this list of terms")
	})
	return terms, err
}

// exponentKey prints the exponents of some variables in the order of all.
func exponentKey(all, vars []string, exps []int) string {
	ordered := make([]int, len(all))
	for i, v := range vars {
		if j := slices.Index(all, v); j >= 0 {
			ordered[j] = exps[i]
		} else if exps[i] != 0 {
			return ""
		}
	}
	return fmt.Sprint(ordered)
}

// FirstTerms returns the first n coefficients of a power series in one variable.
func FirstTerms(ctx context.Context, s *newton.Series, n int) ([]*big.Rat, error) {
	if len(s.Vars()) > 1 {
		return s.Terms(ctx, n) // which says why not
	}
	t, err := tableOf(ctx, s, n)
	if err != nil {
		return nil, err
	}
	return t.dense[:n], nil
}

// FirstDegrees is Expand, but quick for many terms in one variable.
func FirstDegrees(ctx context.Context, s *newton.Series, n int) (*poly.Poly, error) {
	vars := s.Vars()
	if len(vars) != 1 {
		return s.Expand(ctx, n)
	}
	coeffs, err := FirstTerms(ctx, s, n)
	terms := make([]poly.Term, len(coeffs))
	for i, c := range coeffs {
		terms[i] = poly.Term{Coeff: c, Exps: []int{i}}
	}
	return poly.FromTerms(vars, terms), err
}

// tableEntry returns a coefficient of a power series, with an exponent for each of its variables.
func tableEntry(ctx context.Context, s *newton.Series, vars []string, exps []int) (Value, error) {
	degree := 0
	for _, k := range exps {
		degree = min(degree+max(k, 0), math.MaxInt/2)
	}
	if slices.Min(exps) < 0 {
		degree = -1
	}
	if degree >= farCutoff && len(vars) == 1 && slices.Equal(vars, s.Vars()) && s.Decidable() {
		return Wrap(FromRat)(farEntry(ctx, s, exps[0]))
	}
	t, err := tableOf(ctx, s, degree+1)
	switch {
	case err != nil:
		return nil, err
	case degree < 0:
	case len(t.vars) == 1 && exps[slices.Index(vars, t.vars[0])] == degree:
		return FromRat(t.dense[degree]), nil
	case len(t.vars) > 1:
		if c := t.sparse[exponentKey(t.vars, vars, exps)]; c != nil {
			return FromRat(c), nil
		}
	}
	return FromInt(0), nil
}
