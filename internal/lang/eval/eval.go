package eval

import (
	"fmt"
	"slices"
	"strings"

	"github.com/gfverify/gfverify/internal/lang/builtin"
	"github.com/gfverify/gfverify/internal/lang/syntax"
	"github.com/gfverify/gfverify/internal/lang/value"
)

// eval keeps the results of calls, which the working shows again, and of all
// that does not change from one round of a loop to the next.
func (e evaluator) eval(x syntax.Expr, in *Scope) (value.Value, error) {
	if images := in.current().images; images != nil {
		if e.reaches(x, images) {
			v, err := e.computeLate(x, in)
			return v, syntax.At(x, err)
		}
		in = in.withoutImages()
	}
	keep := false
	switch x.(type) {
	case *syntax.Builtin, *syntax.Apply:
		keep = in == nil || e.isClosed(x, in)
	case *syntax.Sum, *syntax.Product, *syntax.Power:
		keep = in != nil && e.isClosed(x, in)
	}
	if keep {
		return e.exprs.Get(e.ctx, x, func() (value.Value, error) {
			v, err := e.unmetered().compute(x, nil)
			return v, syntax.At(x, err)
		})
	}
	v, err := e.compute(x, in)
	if e.meter != nil && err == nil {
		if _, isName := x.(*syntax.Name); !isName {
			err = e.meter.Spend(value.Cost(v))
		}
	}
	return v, syntax.At(x, err)
}

func (e evaluator) evalAll(xs []syntax.Expr, in *Scope) ([]value.Value, error) {
	values := make([]value.Value, len(xs))
	for i, x := range xs {
		var err error
		if values[i], err = e.eval(x, in); err != nil {
			return nil, err
		}
	}
	return values, nil
}

// isClosed reports whether x means the same in every scope. A function's scope
// binds the function itself, so that a recursive call never waits for its own result.
func (e evaluator) isClosed(x syntax.Expr, in *Scope) bool {
	closed, known := e.closed[x]
	if !known {
		closed = true
		syntax.Walk(x, func(part syntax.Expr) bool {
			if name, ok := part.(*syntax.Name); ok {
				closed = closed && name.Decl.Kind != syntax.Bound && in.find(name.Decl) == nil
			} else if call, ok := part.(*syntax.Builtin); ok && call.Name == "O" {
				closed = closed && !in.large // even O(1) speaks of the index
			}
			return closed
		})
		e.closed[x] = closed
	}
	return closed
}

func (e evaluator) compute(x syntax.Expr, in *Scope) (value.Value, error) {
	switch x := x.(type) {
	case *syntax.Number:
		if x.Leading {
			return value.Digits{Magnitude: x.Value, Decimals: x.Decimals}, nil
		}
		return value.Literal(x.Value, x.Decimals), nil
	case *syntax.Text:
		return value.Text(x.Value), nil
	case *syntax.Name:
		if b := in.find(x.Decl); b != nil && b.value != nil {
			return b.value, nil
		}
		return e.Declared(e.ctx, x.Decl)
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
		return e.power(x, in)
	case *syntax.List:
		return e.list(x, in)
	case *syntax.Range:
		return e.rangeList(x, in)
	case *syntax.Comprehension:
		return e.comprehension(x, in)
	}
	return e.statement(x, in)
}

// inherit signs the value of x, which was made from the operands.
func inherit(x syntax.Expr, operands []value.Value) func(value.Value, error) (value.Value, error) {
	return func(result value.Value, err error) (value.Value, error) {
		if err != nil {
			return nil, err
		}
		return value.Inherit(result, declared(x), operands...), nil
	}
}

// declared lists the variables in the order of the text that holds x.
func declared(x syntax.Expr) []string {
	if source := x.Where().Source; source != nil {
		return source.Variables
	}
	return nil
}

func (e evaluator) builtin(x *syntax.Builtin, in *Scope) (value.Value, error) {
	if err := e.checkCapture(x, in); err != nil {
		return nil, err
	}
	if terms, n := e.farSum(x, in); terms != nil && n.BitLen() <= 60 {
		if c, err := terms.Exact(e.ctx, int(n.Int64())); err == nil {
			return value.FromRat(c), nil
		}
	}
	site := builtin.Site{
		Node: x, ReadFile: e.ReadFile, OpenFile: e.OpenFile, Large: in.current().large,
		Argument: func(i int) value.Clause { return e.Clause(x.Args[i], in) },
		Working: func(lines []string) {
			e.hasWorkings.Store(true)
			_, _ = e.workings.Get(e.ctx, x, func() (string, error) { return strings.Join(lines, "\n"), nil })
		},
		Caveat: func(remark string) {
			e.hasCaveats.Store(true)
			_, _ = e.caveats.Get(e.ctx, x, func() (string, error) { return syntax.OneLine(x) + " " + remark, nil })
		},
	}
	if (x.Name == "mod" || x.Name == "divides") && len(x.Args) == 2 {
		return e.remainderCall(x, site, in)
	}
	return builtin.Named(x.Name).Call(e.ctx, site)
}

func (e evaluator) operands(operands []syntax.Operand, in *Scope) ([]value.Value, error) {
	values := make([]value.Value, len(operands))
	for i, operand := range operands {
		var err error
		if operand.MaybeArgument && len(value.Vars(values[i-1])) > 0 {
			return nil, operand.Doubt(operands[i-1].Expr)
		}
		if values[i], err = e.eval(operand.Expr, in); err != nil {
			return nil, err
		}
	}
	return values, nil
}

func (e evaluator) sum(x *syntax.Sum, in *Scope) (value.Value, error) {
	operands, err := e.operands(x.Operands, in)
	if err != nil {
		return nil, err
	}
	terms := slices.Clone(operands)
	for i, operand := range x.Operands {
		if operand.Inverse {
			if terms[i], err = value.Neg(terms[i]); err != nil {
				return nil, err
			}
		}
	}
	return inherit(x, operands)(value.Sum(e.ctx, terms))
}

func (e evaluator) product(x *syntax.Product, in *Scope) (value.Value, error) {
	operands, err := e.operands(x.Operands, in)
	if err != nil {
		return nil, err
	}
	var factors []value.Value
	for i, v := range operands {
		if x.Operands[i].Inverse {
			dividend, err := value.Product(e.ctx, factors)
			if err != nil {
				return nil, err
			}
			if v, err = value.Div(e.ctx, dividend, v); err != nil {
				return nil, syntax.At(x.Operands[i].Expr, err)
			}
			factors = nil
		}
		factors = append(factors, v)
	}
	return inherit(x, operands)(value.Product(e.ctx, factors))
}

func (e evaluator) power(x *syntax.Power, in *Scope) (value.Value, error) {
	operands, err := e.evalAll([]syntax.Expr{x.Base, x.Exponent}, in)
	if err != nil {
		return nil, err
	}
	base, isRatio := operands[0].(value.Ratio)
	if exponent, ok := operands[1].(value.Ratio); ok && isRatio && base.Rat.Sign() == 0 && exponent.Rat.Sign() == 0 {
		value.ZeroToZero.Note(e.ctx, "0^0 as 1")
	}
	return inherit(x, operands)(value.Pow(e.ctx, operands[0], operands[1]))
}

func (e evaluator) list(x *syntax.List, in *Scope) (value.Value, error) {
	items, err := e.evalAll(x.Items, in)
	switch {
	case err != nil:
		return nil, err
	case len(items) == 1:
		return value.Bracket{Item: items[0], Curly: x.Set}, nil
	case !x.Set:
		return value.List{Items: items, Bracketed: true}, nil
	}
	set, err := value.NewSet(e.ctx, items)
	set.Braced = items
	return set, err
}

func (e evaluator) index(x *syntax.Index, in *Scope) (value.Value, error) {
	base, err := e.eval(x.Base, in)
	if err != nil {
		return nil, err
	}
	items, err := value.AsItems(e.ctx, base)
	if err != nil && x.MaybeArgument && len(value.Vars(base)) > 0 {
		return nil, syntax.Operand{Expr: x.At}.Doubt(x.Base)
	} else if err != nil {
		return nil, fmt.Errorf("%s is %s, not a list; write coeff(S, n) for a coefficient, or * for a product", syntax.OneLine(x.Base), base.Kind())
	}
	i, err := As(e.ctx, e.Workspace, x.At, in, value.AsInt)
	if err != nil {
		return nil, err
	}
	if i < 1 || i > len(items) {
		return nil, NoItem{i, len(items)}
	}
	return e.needing(in, base)(items[i-1], nil)
}

// NoItem is the error for an index outside a list.
type NoItem struct{ Index, Len int }

func (e NoItem) Error() string {
	return fmt.Sprintf("there is no item %d: the list has %d, numbered from 1", e.Index, e.Len)
}
