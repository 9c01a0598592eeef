package certificate

import (
	"context"
	"math/big"
	"slices"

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

// A Lemma is one fact behind a verdict. Exactly one of its three forms is set.
type Lemma struct {
	Says string // in words

	Identity    *[2]Expr
	Implication *Combination
	SignChange  *SignChange
}

// A SignChange says that a polynomial in one variable has opposite signs at two points.
type SignChange struct {
	Poly      *poly.Poly
	Low, High *big.Rat
}

// Holds evaluates the polynomial at both.
func (s SignChange) Holds() bool {
	sign := -1
	for _, point := range []*big.Rat{s.Low, s.High} {
		value, _ := s.Poly.Subst(map[string]*poly.Poly{s.Poly.Vars()[0]: poly.Const(point)}).Constant()
		sign *= value.Sign()
	}
	return sign > 0
}
