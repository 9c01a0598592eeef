package eval

import (
	"context"
	"fmt"
	"maps"
	"strings"

	"github.com/gfverify/gfverify/internal/lang/syntax"
	"github.com/gfverify/gfverify/internal/lang/value"
)

func (e evaluator) apply(x *syntax.Apply, in *Scope) (value.Value, error) {
	args, err := e.evalAll(x.Args, in)
	if err != nil {
		return nil, err
	}
	name, named := x.Callee.(*syntax.Name)
	if named && name.Decl.Kind == syntax.Function {
		return e.callOrFar(name.Decl, args, in, func() (value.Value, error) { return e.call(x, name.Decl, args, in) })
	}
	if named && name.Decl.Kind == syntax.Sequence {
		return e.callOrFar(name.Decl, args, in, func() (value.Value, error) { return e.termOf(name, args, in) })
	}
	params, err := e.Parameters(e.ctx, x.Callee, len(args), in)
	if err != nil {
		return nil, err
	}
	images := value.Images{}
	if !named || in.find(name.Decl) == nil {
		maps.Copy(images, in.current().images) // for the variables that are no parameters
	}
	for i, param := range params {
		images[param] = value.Plain(args[i])
	}
	if named && name.Decl.Kind == syntax.Let && name.Decl.Params != nil {
		return e.needing(in, args...)(e.applyLet(name, images))
	}
	callee, err := e.eval(x.Callee, in.withoutImages())
	if err != nil {
		return nil, err
	}
	return e.needing(in, args...)(value.Apply(e.ctx, callee, images, declared(x)))
}

// needing is [value.Needing], which has nothing to do unless the scope has an open index.
func (e evaluator) needing(in *Scope, operands ...value.Value) func(value.Value, error) (value.Value, error) {
	return func(result value.Value, err error) (value.Value, error) {
		if err != nil || !in.current().open {
			return result, err
		}
		return value.Needing(e.ctx, result, operands...)
	}
}

// Parameters returns the variables of a callee that n arguments stand for.
func (w *Workspace) Parameters(ctx context.Context, callee syntax.Expr, n int, in *Scope) ([]string, error) {
	text := syntax.OneLine(callee)
	if name, ok := callee.(*syntax.Name); ok && name.Decl.Params != nil {
		params := w.paramsOf(ctx, name.Decl)
		if len(params) != n {
			return nil, fmt.Errorf("%s takes %s (%s), not %d", text, value.Counted(len(params), "argument"), strings.Join(params, ", "), n)
		}
		return params, nil
	}
	v, err := w.Eval(ctx, callee, in.withoutImages())
	if err != nil {
		return nil, err
	}
	if len(value.Mentioned(v))+len(value.Vars(v)) > 0 {
		return value.Parameters(v, n, text, declared(callee))
	}
	// A series or a derivative is applied even if it is constant. Any other
	// constant may be a factor, unless it is zero or has several arguments.
	var mentioned []string
	applied := n > 1
	syntax.Walk(callee, func(x syntax.Expr) bool {
		if name, ok := x.(*syntax.Name); ok {
			mentioned = append(mentioned, w.variablesOf(ctx, name.Decl)...)
			applied = applied || name.Decl.Kind == syntax.Series || x != callee
		}
		return true
	})
	if zero, _ := value.IsZero(ctx, v); len(mentioned) == 0 || !applied && !zero {
		return nil, fmt.Errorf("%s depends on no variable, so it takes no argument; write * for a product", text)
	}
	if len(mentioned) == n {
		return value.InOrder(declared(callee), mentioned), nil
	}
	return make([]string, n), nil
}
