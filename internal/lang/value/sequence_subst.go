package value

import (
	"context"
	"slices"

	"github.com/gfverify/gfverify/internal/base/abort"
	"github.com/gfverify/gfverify/internal/series/sequence"
	"github.com/gfverify/gfverify/internal/series/term"
	"github.com/gfverify/gfverify/poly"
)

// polynomialAt aborts on failure.
func polynomialAt(ctx context.Context, p *poly.Poly, images Images) Value {
	var summands []Value
	for t := range p.Terms() {
		factors := []Value{FromRat(t.Coeff)}
		for i, v := range p.Vars() {
			if t.Exps[i] > 0 {
				factors = append(factors, abort.Must(intPower(ctx, images.of(v), t.Exps[i])))
			}
		}
		summands = append(summands, abort.Must(Product(ctx, factors)))
	}
	return abort.Must(Sum(ctx, summands))
}

// Substitute goes by the parts of the term, as long as none of them looks at a variable that is replaced.
func (s Sequence) Substitute(ctx context.Context, images Images) (_ Value, err error) {
	defer abort.Catch(&err)
	moves := func(t term.Term) bool {
		return slices.ContainsFunc(Sequence{t}.Vars(), func(v string) bool {
			own, _ := AsVariable(ctx, images.of(v))
			return own != v
		})
	}
	refuse := func(t term.Term) { abort.If(Unsupported("a substitution into %s", t)) }
	var image func(t term.Term) term.Term
	image = func(t term.Term) term.Term {
		switch t := t.(type) {
		case *term.Rational:
			if !moves(t) {
				return t
			}
			result := abort.Must(Div(ctx, polynomialAt(ctx, t.Value.Num(), images), polynomialAt(ctx, t.Value.Den(), images)))
			for _, d := range t.Divisors {
				divisor := polynomialAt(ctx, d, images)
				result = abort.Must(Mul(ctx, result, abort.Must(Div(ctx, divisor, divisor))))
			}
			return abort.Must(AsTerm(ctx, result))
		case *term.Application:
			// The variables of a recursion are not known while its body is worked out.
			if _, recursive := t.Of.(*sequence.Recursion); recursive || moves(t) {
				refuse(t)
			}
		case *term.Branch:
			if moves(t.Test) {
				refuse(t)
			}
		case *term.Exponential:
			if moves(t.Base) && !sequence.OverIntegers(t.Exponent) {
				refuse(t)
			}
		case *term.Sum:
			if t.High == nil && moves(t) {
				refuse(t)
			}
		}
		return abort.Must(term.Rebuild(ctx, t, image))
	}
	return FromTerm(image(s.Term)), nil
}
