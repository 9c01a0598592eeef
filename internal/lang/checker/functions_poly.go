package checker

import (
	"context"
	"errors"
	"fmt"
	"math/big"

	"github.com/gfverify/gfverify/internal/algebra/galois"
	"github.com/gfverify/gfverify/internal/series/surd"
	"github.com/gfverify/gfverify/poly"
)

func polynomialFunctions() []Function {
	return []Function{
		{Usage: "degree(p, v)", Meaning: "The degree of a nonzero polynomial in the variable v.", run: binary(asPoly, asVariable, degree)},
		{Usage: "diff(f, v[, k])", Meaning: "The derivative by v, or the k-th one, also of a series.", run: binary(asValue, asVariable, diff)},
		{Usage: "subst(f, v, g)", Meaning: "f with g put for the variable v. With lists for v and g, all at once.",
			run: ternary(asValue, asVariables, each(asValue), subst)},
		{Usage: "gcd(p, q)", Meaning: "The greatest common divisor of integers or polynomials, with its first term positive.", run: binary(asPoly, asPoly, gcd)},
		{Usage: "factor(p)", Meaning: "p itself, printed as a product of irreducible polynomials over Q.", run: unary(asFrac, factor)},
		{Usage: "factors(p)", Meaning: "The set of non-constant irreducible factors, each with coprime integer coefficients and its first term positive.",
			run: unary(asPoly, factors)},
		{Usage: "irreducible(p)", Meaning: "p is not constant and has no proper factor over Q.", run: unary(asPoly, irreducible)},
		{Usage: "proportional(p, q)", Meaning: "p is a nonzero rational multiple of q. An equation is first cleared of denominators.",
			bounded: true, run: binary(asCleared, asCleared, proportional)},
		{Usage: "divides(a, b)", Meaning: "a divides b: among the integers if both are numbers, or else among the polynomials over Q.",
			run: binary(asPoly, asPoly, divides)},
		{Usage: "numerator(f)", Meaning: "The numerator in lowest terms.", run: unary(asFrac, fractionPart(0))},
		{Usage: "denominator(f)", Meaning: "The denominator in lowest terms, with its first term positive.", run: unary(asFrac, fractionPart(1))},
		{Usage: "symmetricgroup(p)", Meaning: "The Galois group of p is the full symmetric group, by cycle types modulo primes; undecided if they do not show it.",
			run: unary(asPoly, func(c *call, p *poly.Poly) (value, error) {
				holds, evidence, err := galois.Symmetric(c.ctx, p)
				return decided(holds, because(evidence)), err
			})},
	}
}

func degree(_ *call, p *poly.Poly, v string) (value, error) {
	if p.IsZero() {
		return nil, errors.New("the zero polynomial has no degree")
	}
	return fromInt(p.Degree(v)), nil
}

func diff(c *call, f value, v string) (value, error) {
	for range optional(c, 2, asCount, 1) {
		if isNumber(plain(f)) {
			return fromInt(0), nil
		}
		sum, err := asSurd(c.ctx, f)
		if err != nil {
			return nil, err
		}
		if sum, err = sum.Diff(c.ctx, v); err != nil {
			return nil, err
		}
		f = fromSurd(sum)
	}
	return f, c.err
}

func subst(c *call, f value, vars []string, values []value) (value, error) {
	if len(vars) != len(values) {
		return nil, fmt.Errorf("there are %s for %s", counted(len(values), "value"), counted(len(vars), "variable"))
	}
	images := map[string]value{}
	for i, v := range vars {
		images[v] = plain(values[i])
	}
	return c.substituteIn(c.in.sourcesOf(c.node.Args[0], f), f, images)
}

func gcd(c *call, p, q *poly.Poly) (value, error) {
	g, err := poly.GCD(c.ctx, p, q)
	if err != nil || g.IsZero() {
		return fromInt(0), err
	}
	num, den := new(big.Int), big.NewInt(1)
	for _, operand := range []*poly.Poly{p, q} {
		if !operand.IsZero() {
			content, _ := operand.Primitive()
			num.GCD(nil, nil, num, content.Num())
			den.Mul(den, new(big.Int).Quo(content.Denom(), new(big.Int).GCD(nil, nil, den, content.Denom())))
		}
	}
	return fromPoly(g.Scale(new(big.Rat).SetFrac(num, den))), nil
}

func factor(c *call, f *poly.Frac) (value, error) {
	if len(f.Vars()) == 0 {
		return fromFrac(f), nil
	}
	num, err := poly.Factorize(c.ctx, f.Num())
	if err != nil {
		return nil, err
	}
	den, err := poly.Factorize(c.ctx, f.Den())
	return factored{fromFrac(f), num, den}, err
}

func factors(c *call, p *poly.Poly) (value, error) {
	if p.IsZero() {
		return nil, errors.New("every polynomial is a factor of 0")
	}
	factorization, err := poly.Factorize(c.ctx, p)
	l := list{set: true}
	for _, f := range factorization.Factors {
		l.items = append(l.items, fromPoly(f.Poly))
	}
	return l, err
}

func irreducible(c *call, p *poly.Poly) (value, error) {
	if len(p.Vars()) == 0 {
		return refuted(because("it is the constant " + brief(p.String()))), nil
	}
	f, err := poly.Factorize(c.ctx, p)
	if len(f.Factors) == 1 && f.Factors[0].Power == 1 {
		return proved(because("complete factoring over Q finds no proper factor")), err
	}
	return refuted(func() string { return "it factors as " + brief(f.String()) }), err
}

func asCleared(ctx context.Context, v value) (surd.Value, error) {
	if _, ok := plain(v).(equation); ok {
		p, err := asPoly(ctx, v)
		if err != nil {
			return nil, err
		}
		v = fromPoly(p)
	}
	return asSurd(ctx, v)
}

// proportional takes the only possible factor from the leading terms.
func proportional(c *call, a, b surd.Value) (value, error) {
	scale, err := a.LeadingRatio(c.ctx, b)
	if err != nil {
		return nil, err
	}
	scaled, err := multiply(c.ctx, ratio{scale}, fromSurd(b))
	if err != nil {
		return nil, err
	}
	o, err := c.equal(fromSurd(a), scaled)
	if err == nil && scale.Cmp(big.NewRat(1, 1)) != 0 {
		reason := o.findings[0].explain
		o.findings[0].explain = func() string { return "with the right side times " + brief(scale.RatString()) + ", " + reason() }
	}
	return o, err
}

func divides(c *call, a, b *poly.Poly) (value, error) {
	if len(a.Vars())+len(b.Vars()) > 0 {
		return c.dividesPoly(a, b, "it")
	}
	m, n := arg(c, 0, asBig), arg(c, 1, asBig)
	if c.err != nil {
		return nil, c.err
	}
	remainder := n
	if m.Sign() != 0 {
		remainder = new(big.Int).Mod(n, m)
	}
	return decided(remainder.Sign() == 0, func() string {
		return fmt.Sprintf("%s leaves the remainder %s on division by %s", brief(n.String()), brief(remainder.String()), brief(m.String()))
	}), nil
}

// fractionPart gives the numerator (0) or denominator (1), both with integer coefficients.
func fractionPart(i int) func(*call, *poly.Frac) (value, error) {
	return func(_ *call, f *poly.Frac) (value, error) {
		scale := big.NewRat(1, 1)
		if !f.IsZero() {
			content, _ := f.Num().Primitive()
			scale.SetInt(content.Denom())
		}
		return fromPoly([]*poly.Poly{f.Num(), f.Den()}[i].Scale(scale)), nil
	}
}
