package builtin

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math/big"

	"github.com/gfverify/gfverify/internal/algebra/galois"
	"github.com/gfverify/gfverify/internal/algebra/polycoeff"
	"github.com/gfverify/gfverify/internal/lang/prove"
	"github.com/gfverify/gfverify/internal/lang/syntax"
	"github.com/gfverify/gfverify/internal/lang/value"
	"github.com/gfverify/gfverify/internal/series/surd"
	"github.com/gfverify/gfverify/poly"
)

func polynomialFunctions() []Function {
	return []Function{
		{Usage: "degree(p, v)", Meaning: "The degree of a nonzero polynomial in the variable v.", Timing: Either, run: binary(value.AsPoly, value.AsVariable, degree)},
		{Usage: "diff(f[, v, k])", Meaning: "The derivative by v, or the k-th one, also of a series. By the only variable it may be written f'.", run: unary(value.AsValue, diff)},
		{Usage: "subst(f, v, g)", Meaning: "f with g put for the variable v. With lists for v and g, all at once.",
			Result: Selected, run: ternary(value.AsValue, value.AsVariables, value.Each(value.AsValue), subst)},
		{Usage: "gcd(p, q)", Meaning: "The greatest common divisor of integers or polynomials, with its first term positive.", Timing: Either, run: binary(value.AsPoly, value.AsPoly, gcd)},
		{Usage: "factor(p)", Meaning: "p itself, printed as a product of irreducible polynomials over Q.", run: unary(value.AsFrac, factor)},
		{Usage: "factors(p)", Meaning: "The set of non-constant irreducible factors, each with coprime integer coefficients and its first term positive.",
			run: unary(value.AsPoly, factors)},
		{Usage: "irreducible(p)", Meaning: "p is not constant and has no proper factor over Q.", run: unary(value.AsPoly, irreducible)},
		{Usage: "proportional(p, q)", Meaning: "p is a nonzero rational multiple of q. An equation is first cleared of denominators.",
			run: binary(asCleared, asCleared, proportional)},
		{Usage: "divides(a, b)", Meaning: "a divides b: among the integers if both are numbers, or else among the polynomials over Q.",
			Timing: Steers, run: binary(value.AsPoly, value.AsPoly, divides)},
		{Usage: "numerator(f)", Meaning: "The numerator in lowest terms.", Result: Finite, Timing: Either, run: unary(value.AsFrac, fractionPart(0))},
		{Usage: "denominator(f)", Meaning: "The denominator in lowest terms, with its first term positive.", Result: Finite, Timing: Either, run: unary(value.AsFrac, fractionPart(1))},
		{Usage: "symmetricgroup(p)", Meaning: "The Galois group of p is the full symmetric group, by cycle types modulo primes; undecided if they do not show it.",
			run: unary(value.AsPoly, func(c *call, p *poly.Poly) (value.Value, error) {
				holds, evidence, err := galois.Symmetric(c.ctx, p)
				return value.Decided(holds, value.Because(evidence)), err
			})},
	}
}

func degree(_ *call, p *poly.Poly, v string) (value.Value, error) {
	if p.IsZero() {
		return nil, errors.New("the zero polynomial has no degree")
	}
	return value.FromInt(p.Degree(v)), nil
}

func diff(c *call, f value.Value) (value.Value, error) {
	v, order := optional(c, 1, value.AsVariable, ""), optional(c, 2, value.AsCount, 1)
	if _, unknown := value.Plain(f).(value.Unknown); len(c.args) == 1 && !unknown { // which has no derivative by any variable
		v, c.err = c.onlyVariable(f)
	}
	for ; order > 0 && c.err == nil && !value.IsNumber(f); order-- {
		f, c.err = value.Diff(c.ctx, f, v)
	}
	if order > 0 {
		f = value.FromInt(0)
	}
	return f, cmp.Or(c.err, c.ctx.Err())
}

// onlyVariable returns that of the first argument, which is f.
func (c *call) onlyVariable(f value.Value) (string, error) {
	if d, ok := c.Node.Args[0].(*syntax.Name); ok && len(d.Decl.Params) == 1 && d.Decl.Kind == syntax.Series {
		return d.Decl.Params[0].Name, nil
	}
	if len(value.Vars(f)) == 0 && len(c.declared()) == 1 {
		return c.declared()[0], nil
	}
	params, err := value.Parameters(f, 1, syntax.OneLine(c.Node.Args[0]), c.declared())
	if err != nil {
		return "", fmt.Errorf("the variable of this derivative is not clear, so write diff(f, x): %w", err)
	}
	return params[0], nil
}

func subst(c *call, f value.Value, vars []string, values []value.Value) (value.Value, error) {
	if len(vars) != len(values) {
		return nil, fmt.Errorf("there are %s for %s", value.Counted(len(values), "value"), value.Counted(len(vars), "variable"))
	}
	images := value.Images{}
	for i, v := range vars {
		images[v] = value.Plain(values[i])
	}
	return value.Apply(c.ctx, f, images, c.declared())
}

func gcd(c *call, p, q *poly.Poly) (value.Value, error) {
	g, err := poly.GCD(c.ctx, p, q)
	if err != nil || g.IsZero() {
		return value.FromInt(0), err
	}
	return value.FromPoly(g.Scale(polycoeff.Content(p, q))), nil
}

func factor(c *call, f *poly.Frac) (value.Value, error) {
	if len(f.Vars()) == 0 {
		return value.FromFrac(f), nil
	}
	num, err := poly.Factorize(c.ctx, f.Num())
	if err != nil {
		return nil, err
	}
	den, err := poly.Factorize(c.ctx, f.Den())
	return value.Factored{Whole: value.FromFrac(f), Num: num, Den: den}, err
}

func factors(c *call, p *poly.Poly) (value.Value, error) {
	if p.IsZero() {
		return nil, errors.New("every polynomial is a factor of 0")
	}
	factorization, err := poly.Factorize(c.ctx, p)
	var l value.Set
	for _, f := range factorization.Factors {
		l.Items = append(l.Items, value.FromPoly(f.Poly))
	}
	return l, err
}

func irreducible(c *call, p *poly.Poly) (value.Value, error) {
	if len(p.Vars()) == 0 {
		return value.Refuted(value.Because("it is the constant " + value.Brief(p.String()))), nil
	}
	f, err := poly.Factorize(c.ctx, p)
	if len(f.Factors) == 1 && f.Factors[0].Power == 1 {
		return value.Proved(value.Because("complete factoring over Q finds no proper factor")), err
	}
	return value.Refuted(func() string { return "it factors as " + value.Brief(f.String()) }), err
}

func asCleared(ctx context.Context, v value.Value) (surd.Value, error) {
	if _, ok := value.AsEquation(v); ok {
		p, err := value.AsPoly(ctx, v)
		if err != nil {
			return nil, err
		}
		v = value.FromPoly(p)
	}
	return value.AsSurd(ctx, v)
}

// proportional takes the only possible factor from the leading terms.
func proportional(c *call, a, b surd.Value) (value.Value, error) {
	scale, err := a.LeadingRatio(c.ctx, b)
	if err != nil {
		return nil, err
	}
	scaled, err := value.Mul(c.ctx, value.FromRat(scale), value.FromSurd(b))
	if err != nil {
		return nil, err
	}
	return value.Predicate{Decide: func(ctx context.Context, bound int) (value.Outcome, error) {
		o, err := prove.New(ctx).Within(bound).Decide(value.Equation(value.FromSurd(a), scaled))
		if err != nil || scale.Cmp(big.NewRat(1, 1)) == 0 {
			return o, err
		}
		return o.Retold(func() string {
			return "with the right side times " + value.Brief(scale.RatString()) + ", " + o.Reason()
		}), nil
	}}, nil
}

func divides(c *call, a, b *poly.Poly) (value.Value, error) {
	if len(a.Vars()) == 0 && len(b.Vars()) > 0 && !a.IsZero() {
		divisor, _ := a.Primitive()
		if content, _ := b.Primitive(); !new(big.Rat).Quo(content, divisor).IsInt() {
			return nil, fmt.Errorf("over Q every number divides a polynomial, and %v does not divide each coefficient: "+
				`write p = 0 mod %[1]v for the coefficients, or "for all n >= 0:" for the values`, a)
		}
	}
	if len(a.Vars())+len(b.Vars()) > 0 {
		return prove.Divides(c.ctx, a, b, "it")
	}
	m, n := arg(c, 0, value.AsBig), arg(c, 1, value.AsBig)
	if c.err != nil {
		return nil, c.err
	}
	remainder := n
	if m.Sign() != 0 {
		remainder = new(big.Int).Mod(n, m)
	}
	return value.Decided(remainder.Sign() == 0, func() string {
		return fmt.Sprintf("%s leaves the remainder %s on division by %s", value.Brief(n.String()), value.Brief(remainder.String()), value.Brief(m.String()))
	}), nil
}

// fractionPart gives the numerator (0) or denominator (1), both with integer coefficients.
func fractionPart(i int) func(*call, *poly.Frac) (value.Value, error) {
	return func(_ *call, f *poly.Frac) (value.Value, error) {
		scale := big.NewRat(1, 1)
		if !f.IsZero() {
			content, _ := f.Num().Primitive()
			scale.SetInt(content.Denom())
		}
		return value.FromPoly([]*poly.Poly{f.Num(), f.Den()}[i].Scale(scale)), nil
	}
}
