package term

import (
	"context"
	"fmt"
	"maps"
	"math/big"

	"github.com/gfverify/gfverify/internal/algebra/number"
	"github.com/gfverify/gfverify/internal/arith/bigint"
	"github.com/gfverify/gfverify/internal/arith/rational"
	"github.com/gfverify/gfverify/internal/base/abort"
	"github.com/gfverify/gfverify/internal/base/limit"
	"github.com/gfverify/gfverify/poly"
)

// A Point gives each index an integer.
type Point map[string]int

// Eval returns t at a point that gives all its free indices. It works straight
// from the definitions, so it leaves a sum without end undecided.
func Eval(ctx context.Context, t Term, at Point) (Value, error) {
	return EvalCounting(ctx, t, at, new(float64))
}

// EvalCounting is [Eval], and adds an estimate of its operations to work.
func EvalCounting(ctx context.Context, t Term, at Point, work *float64) (_ Value, err error) {
	defer abort.Catch(&err)
	e := evaluation{ctx, Point{}, map[*poly.Poly][]poly.Term{}, work}
	maps.Copy(e.at, at)
	return e.value(t), nil
}

// A Costly function takes more for a value than its size tells.
type Costly interface{ Work(n int) float64 }

type evaluation struct {
	ctx   context.Context
	at    Point
	terms map[*poly.Poly][]poly.Term // unpacked once, since a sum meets each polynomial many times
	work  *float64
}

// counted adds the work of the operation that gave v.
func (e evaluation) counted(v Value) Value {
	switch {
	case v.rat != nil:
		*e.work += rational.Cost(v.rat)
	case v.frac != nil:
		// Each operation on a polynomial takes the content of its coefficients anew.
		words := float64(max(v.frac.Num().Bits(), v.frac.Den().Bits()) / 64)
		*e.work += 10 + float64(v.frac.Num().Len()+v.frac.Den().Len())*words/4
		if content, _ := v.frac.Num().Primitive(); !content.IsInt() {
			*e.work += words * words / 50
		}
	}
	return v
}

func (e evaluation) value(t Term) Value {
	switch t := t.(type) {
	case *Rational:
		return e.rational(t)
	case *Constant:
		return numberValue(t.Value)
	case *Addition:
		return e.fold(t.Terms, Value.add)
	case *Multiplication:
		return e.fold(t.Factors, Value.mul)
	case *Power:
		return e.value(t.Base).pow(e.ctx, big.NewRat(int64(t.Exponent), 1))
	case *Exponential:
		return e.value(t.Base).power(e.ctx, e.value(t.Exponent))
	case *Analytic:
		return e.analytic(t)
	case *Factorial:
		return e.factorial(e.value(t.Arg).integer("the argument of a factorial"))
	case *Binomial:
		return e.binomial(e.value(t.Top), e.value(t.Bottom).integer("the lower argument of a binomial"))
	case *Floor:
		return e.floor(e.value(t.Arg))
	case *Branch:
		if e.holds(e.value(t.Test), t.Is) {
			return e.value(t.Then)
		}
		return e.value(t.Else)
	case *Application:
		args := make([]int, len(t.Args))
		for i, arg := range t.Args {
			args[i] = e.value(arg).integer("an index")
		}
		if f, ok := t.Of.(Costly); ok {
			*e.work += f.Work(args[0])
		}
		*e.work += 4
		return fracValue(abort.Must(t.Of.At(e.ctx, args)))
	case *Sum:
		return e.loop(t.Range, t.Body, intValue(0), Value.add)
	case *Product:
		return e.loop(t.Range, t.Body, intValue(1), Value.mul)
	}
	panic("term: unknown node")
}

type operation func(Value, context.Context, Value) Value

func (e evaluation) fold(operands []Term, op operation) Value {
	result := e.value(operands[0])
	for _, t := range operands[1:] {
		result = e.counted(op(result, e.ctx, e.value(t)))
	}
	return result
}

func (e evaluation) loop(r Range, body Term, empty Value, op operation) Value {
	if r.High == nil {
		abort.Undecided("a sum without end cannot be added up term by term")
	}
	low := -e.floor(e.value(Neg(r.Low))).integer("a bound")
	high := e.floor(e.value(r.High)).integer("a bound")
	abort.If(limit.Terms.Check(e.ctx, float64(high)-float64(low), "this range"))
	inside := evaluation{e.ctx, maps.Clone(e.at), e.terms, e.work}
	if low > high {
		return empty
	}
	// In halves, most operands stay small, and a missing value is met early.
	var between func(low, high int) Value
	between = func(low, high int) Value {
		if abort.Poll(e.ctx); low == high {
			inside.at[r.Index] = low
			return inside.value(body)
		}
		middle := low + (high-low)/2
		return e.counted(op(between(low, middle), e.ctx, between(middle+1, high)))
	}
	return between(low, high)
}

func (e evaluation) rational(t *Rational) Value {
	for _, d := range t.Divisors {
		if e.polynomial(d).IsZero() {
			abort.If(poly.ErrDivisionByZero)
		}
	}
	if p, ok := t.Value.Poly(); ok {
		return e.polynomial(p)
	}
	return e.polynomial(t.Value.Num()).mul(e.ctx, e.polynomial(t.Value.Den()).pow(e.ctx, big.NewRat(-1, 1)))
}

func (e evaluation) polynomial(p *poly.Poly) Value {
	vars := p.Vars()
	for _, v := range vars {
		if _, ok := e.at[v]; !ok {
			return e.withParameters(p)
		}
	}
	terms, ok := e.terms[p]
	if !ok {
		for t := range p.Terms() {
			terms = append(terms, t)
		}
		e.terms[p] = terms
	}
	total := intValue(0)
	for _, t := range terms {
		monomial := big.NewInt(1)
		for i, exponent := range t.Exps {
			if exponent > 0 {
				base := big.NewInt(int64(e.at[vars[i]]))
				monomial.Mul(monomial, base.Exp(base, big.NewInt(int64(exponent)), nil))
			}
		}
		total = total.add(e.ctx, Value{rat: rational.Mul(new(big.Rat), t.Coeff, new(big.Rat).SetInt(monomial))})
	}
	return total
}

func (e evaluation) withParameters(p *poly.Poly) Value {
	values := map[string]*poly.Poly{}
	for _, v := range p.Vars() {
		if i, ok := e.at[v]; ok {
			values[v] = poly.Int(int64(i))
		} else if IsIndex(v) {
			abort.Undecided("the index %s has no value", Display(v))
		}
	}
	return fracValue(p.Subst(values).Frac())
}

// integer returns v, which must be one; what says what it is used as.
func (v Value) integer(what string) int {
	if v.rat == nil || !v.rat.IsInt() {
		abort.If(fmt.Errorf("%s must be an integer, not %s", what, v))
	}
	if v.rat.Num().BitLen() > 31 {
		abort.Undecided("%s is too large", what)
	}
	return int(v.rat.Num().Int64())
}

func (e evaluation) factorial(n int) Value {
	if n < 0 {
		abort.If(fmt.Errorf("the factorial of %d has no value", n))
	}
	*e.work += bigint.FactorialCost(n)
	return Value{rat: new(big.Rat).SetInt(abort.Must(bigint.MulRange(e.ctx, 1, n)))}
}

func (e evaluation) binomial(top Value, k int) Value {
	if top.rat != nil && top.rat.IsInt() && top.rat.Num().BitLen() < 32 {
		n := top.integer("")
		if n >= 0 {
			k = min(k, n-k)
		}
		if k < 0 {
			return intValue(0)
		}
		*e.work += bigint.FactorialCost(k)
		return Value{rat: new(big.Rat).SetInt(abort.Must(bigint.Binomial(e.ctx, n, k)))}
	}
	if k < 0 {
		return intValue(0)
	}
	result := e.factorial(k).pow(e.ctx, big.NewRat(-1, 1))
	for i := range k {
		abort.Poll(e.ctx)
		result = result.mul(e.ctx, top.add(e.ctx, intValue(-i)))
	}
	return result
}

func (e evaluation) floor(v Value) Value {
	if v.rat != nil {
		return Value{rat: new(big.Rat).SetInt(rational.Floor(v.rat))}
	}
	return Value{rat: new(big.Rat).SetInt(abort.Must(v.real().Floor(e.ctx)))}
}

func (e evaluation) holds(v Value, is Relation) bool {
	switch {
	case v.rat != nil:
		return v.rat.Sign() == 0 || is == NonNegative && v.rat.Sign() > 0
	case is == NonNegative:
		return abort.Must(v.real().Cmp(e.ctx, number.Int(0))) >= 0
	}
	return v.number != nil && abort.Must(v.number.Equal(e.ctx, number.Int(0)))
}

func (v Value) real() *number.Number {
	a, ok := v.Number()
	if !ok {
		abort.If(fmt.Errorf("%s is not a number, so it has no size", v))
	}
	return a
}
