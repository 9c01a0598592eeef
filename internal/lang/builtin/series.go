package builtin

import (
	"errors"
	"fmt"
	"slices"

	"github.com/gfverify/gfverify/internal/lang/syntax"
	"github.com/gfverify/gfverify/internal/lang/value"
	"github.com/gfverify/gfverify/internal/series/guess"
	"github.com/gfverify/gfverify/newton"
)

func seriesFunctions() []Function {
	return []Function{
		{Usage: "terms(S, n)", Meaning: "The list of the first n coefficients.",
			Result: Finite, run: binary(value.AsValue, value.AsCount, func(c *call, s value.Value, n int) (value.Value, error) { return value.Terms(c.ctx, s, n) })},
		{Usage: "coeff(S, n, ...)", Result: Finite, run: coeff,
			Meaning: "The coefficient with those exponents, one for each variable of S. As coeff(S, x, n) or coeff(S, [x, y], [n, m]) it names the variables, and may hold others."},
		{Usage: "O(x^n)", Meaning: "Terms with that power of x or a higher one, as in C = 1 + x + O(x^2). Under \"for large n\", O(c) is at most a constant times c in size.",
			run: unary(value.AsValue, func(c *call, power value.Value) (value.Value, error) { return value.BigO(c.ctx, power) })},
		{Usage: "reversion(S)", Meaning: "The series R with S(R) = x, for a series S in x that begins with a multiple of x.", Result: Formal, run: unary(value.AsValue, reversion)},
		{Usage: "RootOf(p, v)", Meaning: "The one power series that is a root of p in v. RootOf(p) takes _Z for v.", Result: Formal, run: binary(value.AsValue, value.AsVariable, rootOf)},
		{Usage: "truncate(S, n)", Meaning: "The polynomial of the terms of total degree below n.",
			Result: Finite, run: binary(value.AsPowerSeries, value.AsCount, func(c *call, s *newton.Series, n int) (value.Value, error) {
				return value.Wrap(value.FromPoly)(s.Expand(c.ctx, n))
			})},
		{Usage: "valuation(S)", Meaning: "The least total degree of a term.", run: method(value.AsSeries, (*newton.Series).Valuation, value.FromInt)},
		{Usage: "fermat(S, exceptions[, k])", run: binary(value.AsUnivariate, value.Each(value.AsInt), fermat),
			Meaning: "p, or p^k, divides the coefficient at each prime p but those listed, and not at those. It is proved where a claim for all primes is, and otherwise checked."},
		{Usage: `matches(S, "file")`, Meaning: "S has the terms in a b-file, or any file that verify guess reads. The name is relative to the claims file.",
			run: binary(value.AsUnivariate, value.As[value.Text], matches)},
		{Usage: "fits(terms, x, d, y, e)", Meaning: "A basis of the polynomials, of degree at most d in x and e in y, that vanish at the series with those terms as far as they go.",
			run: fits},
	}
}

func coeff(c *call) (value.Value, error) {
	s := c.args[0]
	var vars []string
	var exps []int
	if len(value.Vars(c.args[1])) > 0 && len(c.args) == 3 {
		if vars, exps = arg(c, 1, value.AsVariables), arg(c, 2, value.Each(value.AsInt)); c.err == nil && len(vars) != len(exps) {
			c.err = fmt.Errorf("there are %s for %s", value.Counted(len(exps), "exponent"), value.Counted(len(vars), "variable"))
		}
	} else if exps = rest(c, 1, value.AsInt); c.err == nil {
		vars, c.err = c.positional(len(exps))
	}
	if c.err != nil {
		return nil, c.err
	}
	if own := value.Vars(s); len(own) == 2 && len(vars) == 1 && value.IsIndexName(vars[0]) && !slices.Contains(own, vars[0]) {
		return nil, fmt.Errorf("%s is a variable that the series does not hold, and may be meant as an exponent; an index needs a quantifier, and no var", vars[0])
	}
	return value.Coefficient(c.ctx, s, vars, exps)
}

// positional returns the variables of the first argument that n exponents belong to.
func (c *call) positional(n int) ([]string, error) {
	if len(value.Vars(c.args[0])) == 0 {
		return make([]string, n), nil
	}
	return value.Parameters(c.args[0], n, syntax.OneLine(c.Node.Args[0]), c.declared())
}

func fits(c *call) (value.Value, error) {
	terms := arg(c, 0, value.Each(value.AsRat))
	x, d, y, e := arg(c, 1, value.AsVariable), arg(c, 2, value.AsCount), arg(c, 3, value.AsVariable), arg(c, 4, value.AsCount)
	if c.err != nil {
		return nil, c.err
	}
	if x == y {
		return nil, errors.New("the two variables must differ")
	}
	return value.Wrap(value.ListOf(value.FromPoly))(guess.Fits(c.ctx, terms, d, e, x, y))
}
