package checker

import (
	"errors"
	"fmt"
	"maps"
	"math/big"

	"github.com/gfverify/gfverify/internal/base/limit"
	"github.com/gfverify/gfverify/internal/lang/syntax"
	"github.com/gfverify/gfverify/internal/series/holonomic"
	"github.com/gfverify/gfverify/newton"
	"github.com/gfverify/gfverify/poly"
)

// A recurrence reads "for all n >= n0: left = right" with n as an unknown. It
// admits only operations that mean the same for every integer n, and puts the
// variable "a<k>" for the coefficient at n + k.
type recurrence struct {
	*evaluator
	from   int
	series *newton.Series
	shifts map[string]int
	outer  *scope
}

const recurrenceIndex = "n"

var errNotRecurrence = errors.New("not a linear recurrence")

// proveRecurrence decides for all n a statement that is a linear recurrence,
// with rational functions as coefficients, for the terms of one series.
func (e *evaluator) proveRecurrence(x *syntax.ForAll, in *scope) (o outcome, applies bool, err error) {
	body, ok := x.Body.(*syntax.Compare)
	b := x.Binders[0]
	if !ok || len(x.Binders) > 1 || b.From == nil || b.UpTo != nil || x.Filter != nil || e.bound != noBound ||
		len(body.Sides) != 2 || body.Operators[0] != "=" || body.Modulus != nil {
		return o, false, nil
	}
	r := &recurrence{evaluator: e, shifts: map[string]int{}, outer: in}
	if r.from, err = evalAs(e, b.From, in, asInt); err != nil {
		return o, false, err
	}
	difference := &syntax.Sum{Operands: []syntax.Operand{{Expr: body.Sides[0]}, {Inverse: true, Expr: body.Sides[1]}}}
	f, err := r.read(difference, map[*syntax.Decl]*poly.Frac{b.Name: poly.Var(recurrenceIndex).Frac()}, 0)
	if err != nil {
		return o, false, e.ctx.Err() // checking case by case will meet any real error
	}
	coeffs, free := map[int]*poly.Poly{}, f.Num()
	for name, k := range r.shifts {
		coeffs[k] = free.Coeff(name, 1)
		if free.Degree(name) > 1 || !onlyIndex(coeffs[k]) {
			return o, false, nil
		}
		free = free.Coeff(name, 0)
	}
	if f.IsZero() {
		return proved(because("both sides are the same expression in " + b.Name.Name)), true, nil
	}
	if f.Num().Equal(free) {
		return o, false, nil
	}
	failure, holds, err := holonomic.CheckRecurrence(e.ctx, r.series, coeffs, free, recurrenceIndex, r.from)
	if errors.Is(err, newton.ErrOpaque) || err == nil && holds {
		reason := fmt.Sprintf("holds for every %s >= %d: as a differential operator applied to the series, it leaves no term from there on", b.Name.Name, r.from)
		return proved(because(reason)), err == nil, nil
	}
	if err != nil {
		return o, true, err
	}
	witness := in.with(b.Name, fromInt(failure))
	there, err := e.decide(body, witness)
	if err == nil && there.holds {
		err = limit.Undecided("internal fault: the recurrence holds at %d, where it was found to fail", failure)
	}
	return refuted(func() string { return "first at " + e.bindings(x, witness) + ": " + there.reason() }), true, err
}

func onlyIndex(p *poly.Poly) bool {
	vars := p.Vars()
	return len(vars) == 0 || len(vars) == 1 && vars[0] == recurrenceIndex
}

// maxInlining bounds the calls that are written out, so that a recursive function ends.
const maxInlining = 8

func (r *recurrence) read(x syntax.Expr, names map[*syntax.Decl]*poly.Frac, depth int) (*poly.Frac, error) {
	if !mentions(x, names) {
		c, err := evalAs(r.evaluator, x, r.outer, asRat)
		if err != nil {
			return nil, err
		}
		return poly.Const(c).Frac(), nil
	}
	switch x := x.(type) {
	case *syntax.Name:
		return names[x.Decl], nil
	case *syntax.Sum:
		return r.combine(x.Operands, names, depth, poly.Int(0).Frac(), func(sum, term *poly.Frac, inverse bool) (*poly.Frac, error) {
			if inverse {
				term = term.Neg()
			}
			return sum.Add(r.ctx, term)
		})
	case *syntax.Product:
		return r.combine(x.Operands, names, depth, poly.Int(1).Frac(), r.times)
	case *syntax.Power:
		if mentions(x.Exponent, names) {
			break
		}
		k, err := evalAs(r.evaluator, x.Exponent, r.outer, asInt)
		if err != nil {
			return nil, err
		}
		base, err := r.read(x.Base, names, depth)
		if err != nil {
			return nil, err
		}
		if base, err = base.Pow(r.ctx, max(k, -k)); err != nil {
			return nil, err
		}
		return r.times(poly.Int(1).Frac(), base, k < 0)
	case *syntax.Apply:
		name, ok := x.Callee.(*syntax.Name)
		if !ok || name.Decl.Kind != syntax.Function || len(x.Args) != len(name.Decl.Params) || depth == maxInlining {
			break
		}
		inner := maps.Clone(names)
		for i, param := range name.Decl.Params {
			var err error
			if inner[param], err = r.read(x.Args[i], names, depth); err != nil {
				return nil, err
			}
		}
		return r.read(name.Decl.Body, inner, depth+1)
	case *syntax.Builtin:
		if x.Name == "coeff" && len(x.Args) == 2 && !mentions(x.Args[0], names) {
			return r.term(x, names, depth)
		}
	}
	return nil, errNotRecurrence
}

func mentions(x syntax.Expr, names map[*syntax.Decl]*poly.Frac) bool {
	found := false
	syntax.Walk(x, func(part syntax.Expr) bool {
		if name, ok := part.(*syntax.Name); ok && names[name.Decl] != nil {
			found = true
		}
		return !found
	})
	return found
}

func (r *recurrence) combine(operands []syntax.Operand, names map[*syntax.Decl]*poly.Frac, depth int,
	total *poly.Frac, op func(total, next *poly.Frac, inverse bool) (*poly.Frac, error)) (*poly.Frac, error) {
	for _, operand := range operands {
		next, err := r.read(operand.Expr, names, depth)
		if err != nil {
			return nil, err
		}
		if total, err = op(total, next, operand.Inverse); err != nil {
			return nil, err
		}
	}
	return total, nil
}

// times multiplies or divides. A divisor must be nonzero at every n in range,
// even if it cancels.
func (r *recurrence) times(product, factor *poly.Frac, inverse bool) (*poly.Frac, error) {
	if !inverse {
		return product.Mul(r.ctx, factor)
	}
	if !onlyIndex(factor.Num()) || factor.IsZero() {
		return nil, errNotRecurrence
	}
	factors, err := poly.Factorize(r.ctx, factor.Num())
	if err != nil {
		return nil, err
	}
	for _, f := range factors.Factors {
		if c, _ := f.Poly.Ints(); len(c) == 2 {
			if root := new(big.Rat).SetFrac(c[0], c[1]); root.IsInt() && root.Neg(root).Cmp(big.NewRat(int64(r.from), 1)) >= 0 {
				return nil, errNotRecurrence
			}
		}
	}
	return product.Quo(r.ctx, factor)
}

// term reads coeff(S, n + k).
func (r *recurrence) term(x *syntax.Builtin, names map[*syntax.Decl]*poly.Frac, depth int) (*poly.Frac, error) {
	s, err := evalAs(r.evaluator, x.Args[0], r.outer, asUnivariate)
	if err != nil {
		return nil, err
	}
	if r.series != nil && !r.series.Formula().Equal(s.Formula()) {
		return nil, errNotRecurrence
	}
	index, err := r.read(x.Args[1], names, depth)
	if err != nil {
		return nil, err
	}
	if index, err = index.Sub(r.ctx, poly.Var(recurrenceIndex).Frac()); err != nil {
		return nil, err
	}
	k, err := asInt(r.ctx, fromFrac(index))
	name := fmt.Sprint("a", k)
	r.series, r.shifts[name] = s, k
	return poly.Var(name).Frac(), err
}
