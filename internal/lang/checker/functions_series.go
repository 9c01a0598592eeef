package checker

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"path/filepath"
	"slices"

	"github.com/gfverify/gfverify/internal/base/limit"
	"github.com/gfverify/gfverify/internal/lang/syntax"
	"github.com/gfverify/gfverify/internal/lang/termfile"
	"github.com/gfverify/gfverify/internal/series/guess"
	"github.com/gfverify/gfverify/newton"
)

func seriesFunctions() []Function {
	return []Function{
		{Usage: "terms(S, n)", Meaning: "The list of the first n coefficients.",
			run: binary(asValue, asCount, func(c *call, s value, n int) (value, error) {
				return c.eachPart(s, func(s *newton.Series) (value, error) { return wrap(listOf(fromRat))(c.firstTerms(s, n)) })
			})},
		{Usage: "coeff(S, n, ...)", Meaning: "The coefficient with those exponents, one for each variable of S; 0 if one is negative.", run: coeff},
		{Usage: "truncate(S, n)", Meaning: "The polynomial of the terms of total degree below n.",
			run: binary(asPowerSeries, asCount, func(c *call, s *newton.Series, n int) (value, error) { return wrap(fromPoly)(s.Expand(c.ctx, n)) })},
		{Usage: "valuation(S)", Meaning: "The least total degree of a term.", run: method(asSeries, (*newton.Series).Valuation, fromInt)},
		{Usage: "radius(S)", Meaning: "The radius of convergence, an exact algebraic number; infinite for a polynomial.",
			run: unary(asUnscaled, func(c *call, s *newton.Series) (value, error) {
				an, err := c.analysis(s)
				if err != nil || an.Radius == nil {
					return infinity{}, err
				}
				return fromNumber(an.Radius), nil
			})},
		{Usage: "exponent(S)", Meaning: "The e in a(n) ~ amplitude * radius^-n * n^e.",
			run: unary(asUnscaled, func(c *call, s *newton.Series) (value, error) {
				an, err := c.analysis(s)
				if err != nil {
					return nil, err
				}
				return wrap(fromRat)(an.Exponent())
			})},
		{Usage: "amplitude(S)", Meaning: "The constant in that formula, if there is one dominant singularity and it is positive.",
			run: unary(asUnscaled, amplitude)},
		{Usage: "fermat(S, exceptions[, k])", bounded: true, run: binary(asUnivariate, each(asInt), fermat),
			Meaning: "p, or p^k, divides the coefficient at each prime p but those listed, and not at those. It is checked up to a bound."},
		{Usage: `matches(S, "file")`, Meaning: "S has the terms in a b-file, or any file that verify guess reads. The name is relative to the claims file.",
			run: binary(asUnivariate, as[text], matches)},
		{Usage: "fits(terms, x, d, y, e)", Meaning: "A basis of the polynomials, of degree at most d in x and e in y, that vanish at the series with those terms as far as they go.",
			run: fits},
	}
}

// splitConstant writes v as a root of a rational, which may be 1, times the rest.
func splitConstant(v value) (constant, rest value) {
	if f, ok := plain(v).(formula); ok && len(f.surd) == 1 && len(f.surd[0].Radical.Radicand().Vars()) == 0 {
		return fromSurd(f.surd[0].Radical.Value()), fromSeries(f.surd[0].Series)
	}
	return fromInt(1), v
}

// asUnscaled takes a series in one variable, less an irrational constant factor.
func asUnscaled(ctx context.Context, v value) (*newton.Series, error) {
	_, rest := splitConstant(v)
	return asUnivariate(ctx, rest)
}

func amplitude(c *call, s *newton.Series) (value, error) {
	a, err := c.asymptotics(s)
	if err != nil {
		return nil, err
	}
	n, err := a.Amplitude()
	if err != nil {
		return nil, err
	}
	constant, _ := splitConstant(c.args[0])
	return multiply(c.ctx, constant, fromNumber(n))
}

// eachPart applies a linear map, whose result is a scalar or a list, to a
// series whose coefficients may hold radicals.
func (e *evaluator) eachPart(v value, linear func(*newton.Series) (value, error)) (value, error) {
	sum, err := asSurd(e.ctx, v)
	if err != nil {
		return nil, err
	}
	if s, ok := sum.Series(); ok {
		return linear(s)
	}
	var total value
	for _, t := range sum {
		if len(t.Radical.Radicand().Vars()) > 0 {
			s, err := asSeries(e.ctx, v)
			if err != nil {
				return nil, err
			}
			return linear(s)
		}
		part, err := linear(t.Series)
		if err != nil {
			return nil, err
		}
		if total, err = e.addMultiple(total, fromSurd(t.Radical.Value()), part); err != nil {
			return nil, err
		}
	}
	return total, nil
}

// addMultiple returns total + scale*part, item by item for lists. A nil total is 0.
func (e *evaluator) addMultiple(total, scale, part value) (value, error) {
	l, ok := part.(list)
	if !ok {
		product, err := multiply(e.ctx, scale, part)
		if total == nil || err != nil {
			return product, err
		}
		return add(e.ctx, total, product)
	}
	sums := make([]value, len(l.items))
	if total != nil {
		copy(sums, total.(list).items)
	}
	for i, item := range l.items {
		var err error
		if sums[i], err = e.addMultiple(sums[i], scale, item); err != nil {
			return nil, err
		}
	}
	return list{items: sums}, nil
}

func coeff(c *call) (value, error) {
	exps := rest(c, 1, asInt)
	if c.err != nil {
		return nil, c.err
	}
	vars := make([]string, len(exps))
	if len(varsOf(c.args[0])) > 0 {
		var err error
		if vars, err = c.parameters(c.node.Args[0], c.args[0], len(exps)); err != nil {
			return nil, err
		}
	}
	if isNumber(plain(c.args[0])) {
		if slices.ContainsFunc(exps, func(k int) bool { return k != 0 }) {
			return fromInt(0), nil
		}
		return c.args[0], nil
	}
	return c.eachPart(c.args[0], func(s *newton.Series) (value, error) { return c.coefficient(s, vars, exps) })
}

func fermat(c *call, s *newton.Series, listed []int) (value, error) {
	k := optional(c, 2, asCount, 1)
	if c.err != nil {
		return nil, c.err
	}
	if err := limit.Degree.Check(c.ctx, float64(k), "this power of a prime"); err != nil {
		return nil, err
	}
	last := slices.Max(append([]int{c.reach(s)}, listed...))
	terms, err := c.firstTerms(s, last+1)
	if err != nil {
		return nil, err
	}
	primes, err := c.primesBetween(2, last)
	exceptions := slices.DeleteFunc(slices.Clone(primes), func(p int) bool {
		modulus := new(big.Int).Exp(big.NewInt(int64(p)), big.NewInt(int64(k)), nil)
		return new(big.Int).Mod(terms[p].Num(), modulus).Sign() == 0
	})
	divisor, which := "p", "with no exception"
	if k != 1 {
		divisor = fmt.Sprintf("p^%d", k)
	}
	if len(exceptions) > 0 {
		which = "except for p in " + c.show(listOf(fromInt)(exceptions))
	}
	explain := because(fmt.Sprintf("at the %d primes p up to %d, %s divides the coefficient %s", len(primes), last, divisor, which))
	if slices.Equal(exceptions, slices.Compact(slices.Sorted(slices.Values(listed)))) {
		return checked(explain), err
	}
	return refuted(explain), err
}

func matches(c *call, s *newton.Series, name text) (value, error) {
	path := name.text
	if c.workspace.ReadFile == nil {
		return nil, errors.New("no file can be read here")
	}
	if !filepath.IsAbs(path) {
		path = filepath.Join(filepath.Dir(c.node.Source.Name), path)
	}
	data, err := c.workspace.ReadFile(path)
	if err != nil {
		return nil, err
	}
	source, err := syntax.Decode(path, data)
	if err != nil {
		return nil, err
	}
	file, err := termfile.Parse(source)
	if err != nil {
		return nil, err
	}
	terms, err := c.firstTerms(s, max(file.Offset+len(file.Values), 0))
	if err != nil {
		return nil, err
	}
	for i, listed := range file.Values {
		n, term := file.Offset+i, new(big.Rat)
		if n >= 0 {
			term = terms[n]
		}
		if term.Cmp(listed) != 0 {
			return refuted(because(fmt.Sprintf("at n = %d the series has %s and the file %s", n, brief(term.RatString()), brief(listed.RatString())))), nil
		}
	}
	return proved(because(fmt.Sprintf("all %s of the file agree, from n = %d", counted(len(file.Values), "term"), file.Offset))), nil
}

func fits(c *call) (value, error) {
	terms := arg(c, 0, each(asRat))
	x, d, y, e := arg(c, 1, asVariable), arg(c, 2, asCount), arg(c, 3, asVariable), arg(c, 4, asCount)
	if c.err != nil {
		return nil, c.err
	}
	if x == y {
		return nil, errors.New("the two variables must differ")
	}
	return wrap(listOf(fromPoly))(guess.Fits(c.ctx, terms, d, e, x, y))
}
