package eval

import (
	"errors"
	"fmt"
	"math/big"
	"slices"

	"github.com/gfverify/gfverify/internal/base/abort"
	"github.com/gfverify/gfverify/internal/base/limit"
	"github.com/gfverify/gfverify/internal/lang/syntax"
	"github.com/gfverify/gfverify/internal/lang/value"
	"github.com/gfverify/gfverify/internal/series/holonomic"
)

// A reducible is a rational number that is worked out only modulo others.
type reducible struct {
	// residue returns den times the number, modulo m. It aborts unless the denominator of that product is prime to m.
	residue func(m *big.Int) *big.Int
	den     *big.Int
	exact   *big.Rat // unless the number rests on a far term
}

// A recipe makes a reducible, and aborts on failure. A nil one stands for an expression that holds no far term.
type recipe func() reducible

// A reduction finds the far terms in an expression, and the arithmetic around them.
type reduction struct {
	evaluator
	whole  bool // each far term must be shown to be an integer
	visits int
}

// maxVisits bounds the parts of an expression, and of the definitions behind it, that are looked at.
const maxVisits = 2000

var errNotReducible = limit.Undecided("no method does this arithmetic modulo a number")

// evalModulo returns x, or if it holds far terms a number that differs from it by a multiple of the modulus.
// With whole set the multiplier is an integer, and else its denominator is prime to the modulus.
func (e evaluator) evalModulo(x, modulus syntax.Expr, in *Scope, whole bool) (v value.Value, reduced bool, err error) {
	var plan recipe
	if frame := in.current(); e.meter == nil && frame.images == nil && !frame.open {
		plan = (&reduction{evaluator: e, whole: whole}).plan(x, in)
	}
	var failure error
	if plan != nil {
		if m, ok := isFar(e.cheap(modulus, in), 2); ok {
			v, failure = plan.modulo(m, whole)
			if meaningless := (noResidue{}); failure == nil || errors.As(failure, &meaningless) {
				return v, true, syntax.At(x, failure)
			}
		}
	}
	v, err = e.eval(x, in)
	if failure != nil && limit.IsUndecided(err) && e.ctx.Err() == nil {
		if placed := (*syntax.Error)(nil); errors.As(failure, &placed) {
			failure = placed.Err
		}
		if !limit.IsUndecided(failure) {
			return nil, false, syntax.At(x, failure)
		}
		err = fmt.Errorf("%w; and it is not found by residues alone, since %w", err, failure)
	}
	return v, false, err
}

// noResidue is the error for a number that is shown to be of the wrong kind.
type noResidue struct{ error }

func (plan recipe) modulo(m *big.Int, whole bool) (_ value.Value, err error) {
	defer abort.Catch(&err)
	a := plan()
	r := new(big.Rat).SetFrac(a.residue(new(big.Int).Mul(m, a.den)), a.den)
	if whole && !r.IsInt() {
		return nil, noResidue{fmt.Errorf("an integer is needed here, not a fraction with the denominator %s", value.Brief(r.Denom().String()))}
	}
	if new(big.Int).GCD(nil, nil, r.Denom(), m).BitLen() > 1 {
		return nil, noResidue{fmt.Errorf("this has no value modulo %v, which shares a factor with its denominator", m)}
	}
	return value.FromRat(r), nil
}

func (r *reduction) plan(x syntax.Expr, in *Scope) recipe {
	if r.visits++; r.visits > maxVisits {
		return nil
	}
	switch x := x.(type) {
	case *syntax.List:
		if len(x.Items) == 1 && !x.Set {
			return r.plan(x.Items[0], in)
		}
	case *syntax.Name:
		if v, known := r.KnownName(x.Decl); (!known || value.IsNumber(v)) && x.Decl.Kind == syntax.Let && x.Decl.Params == nil && in.find(x.Decl) == nil {
			return r.plan(x.Decl.Body, nil)
		}
	case *syntax.Sum:
		return r.fold(x.Operands, in, new(big.Rat), reducible.plus)
	case *syntax.Product:
		return r.fold(x.Operands, in, big.NewRat(1, 1), r.times)
	case *syntax.Power:
		return r.power(x, in)
	case *syntax.Builtin:
		return r.builtinLeaf(x, in)
	case *syntax.Apply:
		return r.application(x, in)
	}
	return nil
}

// orExact returns the plan of x, or without one that of its value.
func (r *reduction) orExact(plan recipe, x syntax.Expr, in *Scope) reducible {
	if plan != nil {
		return plan()
	}
	v, ok := value.Plain(abort.Must(r.eval(x, in))).(value.Ratio)
	if !ok {
		abort.If(errNotReducible)
	}
	return exactly(v.Rat)
}

func exactly(c *big.Rat) reducible {
	return reducible{func(m *big.Int) *big.Int { return new(big.Int).Mod(c.Num(), m) }, c.Denom(), c}
}

func (r *reduction) fold(operands []syntax.Operand, in *Scope, neutral *big.Rat, op func(a, b reducible, inverse bool) reducible) recipe {
	plans := make([]recipe, len(operands))
	for i, operand := range operands {
		plans[i] = r.plan(operand.Expr, in)
	}
	if !slices.ContainsFunc(plans, func(plan recipe) bool { return plan != nil }) {
		return nil
	}
	return func() reducible {
		total := exactly(neutral)
		for i, operand := range operands {
			total = op(total, r.orExact(plans[i], operand.Expr, in), operand.Inverse)
		}
		return total
	}
}

func product(a, b *big.Int) *big.Int { return new(big.Int).Mul(a, b) }

func (a reducible) plus(b reducible, negated bool) reducible {
	return reducible{den: product(a.den, b.den), residue: func(m *big.Int) *big.Int {
		sum := product(b.residue(m), a.den)
		if negated {
			sum.Neg(sum)
		}
		return sum.Mod(sum.Add(sum, product(a.residue(m), b.den)), m)
	}}
}

func (r *reduction) times(a, b reducible, inverted bool) reducible {
	if inverted {
		b = r.inverse(b)
	}
	return reducible{den: product(a.den, b.den), residue: func(m *big.Int) *big.Int {
		c := product(a.residue(m), b.residue(m))
		return c.Mod(c, m)
	}}
}

// inverse needs a far divisor to be a unit, which shows that it is not 0, but not that the quotient is an integer.
func (r *reduction) inverse(a reducible) reducible {
	switch {
	case a.exact != nil && a.exact.Sign() == 0:
		abort.If(errors.New("division by zero"))
	case a.exact != nil:
		return exactly(new(big.Rat).Inv(a.exact))
	case r.whole:
		abort.Undecided("the quotient is not shown to be an integer (a congruence a = r mod m does not need that)")
	}
	return reducible{den: big.NewInt(1), residue: func(m *big.Int) *big.Int {
		inverse := new(big.Int).ModInverse(a.residue(m), m)
		if inverse == nil {
			abort.If(holonomic.ErrNoResidue)
		}
		return inverse.Mod(inverse.Mul(inverse, a.den), m)
	}}
}

func (r *reduction) power(x *syntax.Power, in *Scope) recipe {
	base := r.plan(x.Base, in)
	if literal, ok := x.Exponent.(*syntax.Number); ok && base == nil && literal.Value.Num().BitLen() < 10 {
		return nil
	}
	exponent, _ := isFar(r.cheap(x.Exponent, in), 0)
	isLarge := exponent != nil && exponent.CmpAbs(big.NewInt(farResidue)) >= 0
	if exponent == nil || base == nil && !isLarge {
		return nil
	}
	return func() reducible {
		a := r.orExact(base, x.Base, in)
		if exponent.Sign() < 0 {
			a = r.inverse(a)
		}
		exponent, den := new(big.Int).Abs(exponent), a.den
		if isLarge && den.BitLen() > 1 {
			// The power of the denominator is a far divisor.
			one := big.NewInt(1)
			return r.times(r.raised(a, exponent, one), r.raised(exactly(new(big.Rat).SetInt(den)), exponent, one), true)
		}
		if !isLarge {
			abort.If(limit.Precision.Check(r.ctx, float64(den.BitLen()-1)*float64(exponent.Int64()), "the denominator of this power"))
		}
		return r.raised(a, exponent, new(big.Int).Exp(den, exponent, nil))
	}
}

// raised returns a power of a's den times a, over the given denominator.
func (r *reduction) raised(a reducible, exponent, den *big.Int) reducible {
	return reducible{den: den, residue: func(m *big.Int) *big.Int {
		base, power := a.residue(m), big.NewInt(1)
		for bit := exponent.BitLen() - 1; bit >= 0; bit-- {
			abort.Poll(r.ctx)
			if power.Mul(power, power); exponent.Bit(bit) == 1 {
				power.Mul(power, base)
			}
			power.Mod(power, m)
		}
		return power
	}}
}
