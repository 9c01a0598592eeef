package checker

import (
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
}

// maxTables bounds what a loop that makes a new series each round can keep alive.
const maxTables = 64

// lateTermShare makes the limit on one term's index lower than that on a count,
// since the work grows with its square.
const lateTermShare = 20

// table returns the terms of s below total degree n at least.
func (e *evaluator) table(s *newton.Series, n int) (*table, error) {
	t := e.tables[s]
	if t == nil {
		if err := s.CheckPowerSeries(e.ctx); err != nil {
			return nil, err
		}
		if len(e.tables) == maxTables {
			clear(e.tables)
		}
		t = &table{vars: s.Vars()}
		e.tables[s] = t
	}
	if n <= t.below {
		return t, nil
	}
	if err := limit.Terms.Check(e.ctx, float64(n), "this number of terms"); err != nil {
		return nil, err
	}
	// Growing by a factor keeps a loop linear, unless that is what passes a limit.
	if more := t.below * 3 / 2; more > n && t.fill(e, s, more) == nil {
		return t, nil
	}
	return t, t.fill(e, s, n)
}

func (t *table) fill(e *evaluator, s *newton.Series, n int) error {
	if len(t.vars) > 1 {
		terms, err := s.Expand(e.ctx, n)
		if err != nil {
			return err
		}
		t.below, t.sparse = n, map[string]*big.Rat{}
		for term := range terms.Terms() {
			t.sparse[exponentKey(t.vars, terms.Vars(), term.Exps)] = term.Coeff
		}
		return nil
	}
	var dense []*big.Rat
	bits := 0.0
	err := holonomic.Terms(e.ctx, s, n, func(i int, c *big.Rat) error {
		dense, bits = append(dense, c), bits+float64(rational.Bits(c))
		if i%1024 != 1023 {
			return nil
		}
		return limit.CheckBits(e.ctx, bits*float64(n)/float64(i), "this list of terms")
	})
	if err == nil {
		t.below, t.dense = n, dense
	}
	return err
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

func (e *evaluator) firstTerms(s *newton.Series, n int) ([]*big.Rat, error) {
	if len(s.Vars()) > 1 {
		return s.Terms(e.ctx, n) // which says why not
	}
	t, err := e.table(s, n)
	if err != nil {
		return nil, err
	}
	return t.dense[:n], nil
}

// coefficient returns that of vars^exps. In a polynomial it may hold other variables.
func (e *evaluator) coefficient(s *newton.Series, vars []string, exps []int) (value, error) {
	if f, ok := s.Frac(); ok {
		if p, ok := f.Poly(); ok {
			for i, v := range vars {
				if exps[i] < 0 {
					p = poly.Int(0)
				}
				p = p.Coeff(v, max(exps[i], 0))
			}
			return fromPoly(p), nil
		}
	}
	degree := 0
	for _, k := range exps {
		degree = min(degree+max(k, 0), math.MaxInt/2)
	}
	if slices.Min(exps) < 0 {
		degree = -1
	}
	t, err := e.table(s, degree+1)
	if limit.IsUndecided(err) && slices.Equal(vars, s.Vars()) && len(vars) == 1 && degree < limit.Terms.Of(e.ctx)/lateTermShare {
		// One late term needs no room for those before it.
		var last *big.Rat
		err = holonomic.Terms(e.ctx, s, degree+1, func(_ int, c *big.Rat) error { last = c; return nil })
		return wrap(fromRat)(last, err)
	}
	if err != nil {
		return nil, err
	}
	if i := slices.IndexFunc(t.vars, func(v string) bool { return !slices.Contains(vars, v) }); i >= 0 {
		return nil, fmt.Errorf("the series also depends on %s, which needs an exponent too", t.vars[i])
	}
	switch {
	case degree < 0:
	case len(t.vars) == 1 && exps[slices.Index(vars, t.vars[0])] == degree:
		return ratio{t.dense[degree]}, nil
	case len(t.vars) > 1:
		if c := t.sparse[exponentKey(t.vars, vars, exps)]; c != nil {
			return ratio{c}, nil
		}
	}
	return fromInt(0), nil
}
