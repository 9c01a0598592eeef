package certificate

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/gfverify/gfverify/poly"
)

// An Op is the operation at the top of an expression.
type Op int

// The operations. Sum and Product take any number of arguments.
const (
	Literal Op = iota
	Sum
	Negation
	Product
	Quotient
	Power
)

// An Expr is a rational expression as it was written, not multiplied out, so
// that another system has the work to do again.
type Expr struct {
	Op       Op
	Args     []Expr
	Poly     *poly.Poly // of a Literal
	Exponent int        // of a Power; not negative
}

// Of returns a polynomial as an expression.
func Of(p *poly.Poly) Expr { return Expr{Poly: p} }

// OfFrac returns a rational function as an expression.
func OfFrac(f *poly.Frac) Expr {
	if p, ok := f.Poly(); ok {
		return Of(p)
	}
	return Apply(Quotient, Of(f.Num()), Of(f.Den()))
}

// Apply returns op of the arguments. A sum or product of one is that one.
func Apply(op Op, args ...Expr) Expr {
	if len(args) == 1 && op != Negation {
		return args[0]
	}
	return Expr{Op: op, Args: args}
}

// Pow returns x^n.
func (x Expr) Pow(n int) Expr {
	switch {
	case n < 0:
		return Apply(Quotient, Of(poly.Int(1)), x.Pow(-n))
	case n == 1:
		return x
	}
	return Expr{Op: Power, Args: []Expr{x}, Exponent: n}
}

// Contains reports whether x or one of its parts passes the test.
func (x Expr) Contains(test func(Expr) bool) bool {
	return test(x) || slices.ContainsFunc(x.Args, func(arg Expr) bool { return arg.Contains(test) })
}

// Subst replaces variables by expressions, all at once.
func (x Expr) Subst(images map[string]Expr) Expr {
	if x.Op != Literal {
		x.Args = slices.Clone(x.Args)
		for i, arg := range x.Args {
			x.Args[i] = arg.Subst(images)
		}
		return x
	}
	for _, v := range x.Poly.Vars() {
		image, ok := images[v]
		if !ok {
			continue
		}
		var terms []Expr
		for k, coeff := range x.Poly.Coeffs(v) {
			switch {
			case coeff.IsZero():
			case k == 0:
				terms = append(terms, Of(coeff).Subst(images))
			case coeff.Equal(poly.Int(1)):
				terms = append(terms, image.Pow(k))
			default:
				terms = append(terms, Apply(Product, Of(coeff).Subst(images), image.Pow(k)))
			}
		}
		return Apply(Sum, terms...)
	}
	return x
}

// Value multiplies x out.
func (x Expr) Value(ctx context.Context) (*poly.Frac, error) {
	if x.Op == Literal {
		return x.Poly.Frac(), nil
	}
	total, err := x.Args[0].Value(ctx)
	switch {
	case err != nil:
		return nil, err
	case x.Op == Negation:
		return total.Neg(), nil
	case x.Op == Power:
		return total.Pow(ctx, x.Exponent)
	}
	op := map[Op]func(*poly.Frac, context.Context, *poly.Frac) (*poly.Frac, error){
		Sum: (*poly.Frac).Add, Product: (*poly.Frac).Mul, Quotient: (*poly.Frac).Quo,
	}[x.Op]
	for _, arg := range x.Args[1:] {
		next, err := arg.Value(ctx)
		if err != nil {
			return nil, err
		}
		if total, err = op(total, ctx, next); err != nil {
			return nil, err
		}
	}
	return total, nil
}

// spelling is the same for two expressions that differ only in brackets, in the
// order of terms and factors, and in how they write each single term.
func (x Expr) spelling() string {
	parts := x.terms()
	if len(parts) == 1 {
		return parts[0]
	}
	slices.Sort(parts)
	return "(" + strings.Join(parts, " + ") + ")"
}

// terms spells the terms of x, with nested sums opened.
func (x Expr) terms() (parts []string) {
	if p, ok := x.monomial(); ok {
		x = Of(p)
	}
	switch x.Op {
	case Literal:
		for t := range x.Poly.Terms() {
			parts = append(parts, poly.FromTerms(x.Poly.Vars(), []poly.Term{t}).String())
		}
		return parts
	case Sum:
		for _, arg := range x.Args {
			parts = append(parts, arg.terms()...)
		}
		return parts
	}
	for _, arg := range x.Args {
		parts = append(parts, arg.spelling())
	}
	if x.Op == Product {
		slices.Sort(parts)
	}
	return []string{fmt.Sprint(x.Op, parts, x.Exponent)}
}

// monomial returns x if it is written as one term: a number times powers of distinct variables.
func (x Expr) monomial() (*poly.Poly, bool) {
	if x.Op == Literal {
		return x.Poly, x.Poly.Len() == 1
	}
	p, ok := x.Args[0].monomial()
	switch {
	case !ok || x.Op == Sum:
		return nil, false
	case x.Op == Negation:
		return p.Neg(), true
	case x.Op == Power:
		if p.TotalDegree() != 1 || !p.Equal(poly.Var(p.Vars()[0])) {
			return nil, false
		}
		return p.Pow(x.Exponent), true
	}
	for _, arg := range x.Args[1:] {
		q, ok := arg.monomial()
		if !ok || slices.ContainsFunc(q.Vars(), p.Has) {
			return nil, false
		}
		if x.Op == Product {
			p = p.Mul(q)
		} else if p, ok = p.Div(q); !ok {
			return nil, false
		}
	}
	return p, true
}
