package checker

import (
	"context"
	"errors"
	"fmt"
	"math/big"

	"github.com/gfverify/gfverify/internal/lang/syntax"
	"github.com/gfverify/gfverify/newton"
	"github.com/gfverify/gfverify/poly"
)

// An evaluator works out the expressions of one claim or definition. What is
// the same for every claim it keeps in the workspace.
type evaluator struct {
	ctx       context.Context
	workspace *Workspace
	draft     *draft // set while the equations of a series statement are read
	bound     int    // that of the enclosing "up to", or noBound
	depth     int    // of calls of the user's functions
	closed    map[syntax.Expr]bool
	calls     map[callKey]value
	tables    map[*newton.Series]*table
}

const noBound = -1

type callKey struct {
	function *syntax.Decl
	args     string
	bound    int
}

func (s *Workspace) evaluator(ctx context.Context) *evaluator {
	return &evaluator{ctx: ctx, workspace: s, bound: noBound, closed: map[syntax.Expr]bool{}, calls: map[callKey]value{},
		tables: map[*newton.Series]*table{}}
}

// at gives err the position of x, unless it has one.
func at(x syntax.Expr, err error) error {
	if err == nil || errors.As(err, new(*syntax.Error)) {
		return err
	}
	return &syntax.Error{Span: x.Where(), Err: err}
}

// evalAs evaluates x and takes the Go value out.
func evalAs[T any](e *evaluator, x syntax.Expr, in *scope, coerce coercion[T]) (T, error) {
	v, err := e.eval(x, in)
	if err != nil {
		var none T
		return none, err
	}
	result, err := coerce(e.ctx, v)
	return result, at(x, err)
}

func (e *evaluator) evalAll(xs []syntax.Expr, in *scope) ([]value, error) {
	values := make([]value, len(xs))
	for i, x := range xs {
		var err error
		if values[i], err = e.eval(x, in); err != nil {
			return nil, err
		}
	}
	return values, nil
}

// eval keeps the results of calls, which the working shows again, and of all
// that does not change from one round of a loop to the next.
func (e *evaluator) eval(x syntax.Expr, in *scope) (value, error) {
	keep := false
	switch x := x.(type) {
	case *syntax.Builtin:
		keep = !functionNamed(x.Name).bounded && (in == nil || e.isClosed(x, in))
	case *syntax.Apply:
		// A function of the user's may be a statement, which reads the enclosing "up to".
		name, named := x.Callee.(*syntax.Name)
		bounded := e.bound != noBound && named && name.Decl.Kind == syntax.Function
		keep = !bounded && (in == nil || e.isClosed(x, in))
	case *syntax.Sum, *syntax.Product, *syntax.Power:
		keep = in != nil && e.isClosed(x, in)
	}
	if keep {
		return e.workspace.exprs.get(e.ctx, x, func() (value, error) {
			inner := *e
			inner.bound = noBound
			v, err := inner.compute(x, nil)
			return v, at(x, err)
		})
	}
	v, err := e.compute(x, in)
	return v, at(x, err)
}

// isClosed reports whether x means the same in every scope.
func (e *evaluator) isClosed(x syntax.Expr, in *scope) bool {
	closed, known := e.closed[x]
	if !known {
		closed = true
		syntax.Walk(x, func(part syntax.Expr) bool {
			if name, ok := part.(*syntax.Name); ok {
				d := name.Decl
				recursive := d.Source == name.Source && d.Kind == syntax.Function && name.Start < d.End
				closed = closed && d.Kind != syntax.Bound && in.lookup(d) == nil && !recursive
			}
			return closed
		})
		e.closed[x] = closed
	}
	return closed
}

func (e *evaluator) compute(x syntax.Expr, in *scope) (value, error) {
	switch x := x.(type) {
	case *syntax.Number:
		if x.Leading {
			return digits{magnitude: x.Value, decimals: x.Decimals}, nil
		}
		return ratio{x.Value}, nil
	case *syntax.Text:
		return text{x.Value}, nil
	case *syntax.Name:
		if v := in.lookup(x.Decl); v != nil {
			return v, nil
		}
		return e.named(x.Decl)
	case *syntax.Builtin:
		return e.builtin(x, in)
	case *syntax.Apply:
		return e.apply(x, in)
	case *syntax.Index:
		return e.index(x, in)
	case *syntax.Sum:
		return e.sum(x, in)
	case *syntax.Product:
		return e.product(x, in)
	case *syntax.Power:
		base, err := e.eval(x.Base, in)
		if err != nil {
			return nil, err
		}
		exponent, err := evalAs(e, x.Exponent, in, asExponent)
		if err != nil {
			return nil, err
		}
		return e.power(base, exponent)
	case *syntax.List:
		items, err := e.evalAll(x.Items, in)
		if x.Set && err == nil {
			items, err = e.distinct(items)
		}
		return list{items: items, set: x.Set, grouping: len(x.Items) == 1}, err
	case *syntax.Range:
		return e.rangeList(x, in)
	case *syntax.Comprehension:
		return e.comprehension(x, in)
	case *syntax.Compare:
		if len(x.Sides) == 2 && x.Operators[0] == "=" && x.Modulus == nil {
			sides, err := e.evalAll(x.Sides, in)
			if err != nil {
				return nil, err
			}
			return equation{sides[0], sides[1]}, nil
		}
	}
	return e.decide(x, in)
}

func asExponent(ctx context.Context, v value) (*big.Rat, error) {
	if len(varsOf(v)) > 0 {
		return nil, errors.New("a power whose exponent depends on a variable is not algebraic")
	}
	return asRat(ctx, v)
}

func (e *evaluator) power(base value, exponent *big.Rat) (value, error) {
	if !exponent.IsInt() && e.draft.holdsUnknown(base) {
		return e.draft.power(e.ctx, base, exponent)
	}
	return power(e.ctx, base, exponent)
}

func (e *evaluator) sum(x *syntax.Sum, in *scope) (value, error) {
	terms := make([]value, len(x.Operands))
	for i, operand := range x.Operands {
		var err error
		if terms[i], err = e.eval(operand.Expr, in); err == nil && operand.Inverse {
			terms[i], err = negate(terms[i])
		}
		if err != nil {
			return nil, err
		}
	}
	return fold(e.ctx, terms, 0, add)
}

func (e *evaluator) product(x *syntax.Product, in *scope) (value, error) {
	var factors []value
	for _, operand := range x.Operands {
		v, err := e.eval(operand.Expr, in)
		if err != nil {
			return nil, err
		}
		if operand.Inverse {
			dividend, err := fold(e.ctx, factors, 1, multiply)
			if err != nil {
				return nil, err
			}
			if v, err = divide(e.ctx, dividend, v); err != nil {
				return nil, at(operand.Expr, err)
			}
			factors = nil
		}
		factors = append(factors, v)
	}
	return fold(e.ctx, factors, 1, multiply)
}

func (e *evaluator) index(x *syntax.Index, in *scope) (value, error) {
	parts, err := e.evalAll([]syntax.Expr{x.Base, x.At}, in)
	if err != nil {
		return nil, err
	}
	l, ok := parts[0].(list)
	if !ok {
		return nil, fmt.Errorf("%s is %s, not a list; write coeff(S, n) for a coefficient, or * for a product", OneLine(x.Base), parts[0].kind())
	}
	i, err := asInt(e.ctx, parts[1])
	if err != nil {
		return nil, at(x.At, err)
	}
	if i < 1 || i > len(l.items) {
		return nil, fmt.Errorf("there is no item %d: the list has %d, numbered from 1", i, len(l.items))
	}
	return l.items[i-1], nil
}

// named returns the value of a name. A statement is decided again under an "up to".
func (e *evaluator) named(d *syntax.Decl) (value, error) {
	v, err := e.workspace.declared(e.ctx, d)
	if _, statement := v.(outcome); statement && e.bound != noBound {
		return e.eval(d.Body, nil)
	}
	return v, err
}

// declared returns the value of a name, which is computed when first needed.
func (s *Workspace) declared(ctx context.Context, d *syntax.Decl) (value, error) {
	return s.decls.get(ctx, d, func() (value, error) {
		switch d.Kind {
		case syntax.Variable:
			return fromPoly(poly.Var(s.variable(d))), nil
		case syntax.Let:
			return s.evaluator(ctx).eval(d.Body, nil)
		case syntax.Series:
			return s.unknown(ctx, d)
		case syntax.Function:
			return nil, fmt.Errorf("%s needs %s", d.Name, counted(len(d.Params), "argument"))
		}
		return s.declaredWords(ctx, d)
	})
}
