package checker

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/gfverify/gfverify/internal/base/limit"
	"github.com/gfverify/gfverify/internal/lang/syntax"
)

// parameters returns the variables of x, which has the value v, that n
// arguments stand for: those it depends on, or else all that it mentions.
func (e *evaluator) parameters(x syntax.Expr, v value, n int) ([]string, error) {
	sig, used := e.workspace.signature(e.ctx, x), varsOf(v)
	name, named := x.(*syntax.Name)
	fixed := named && name.Decl.Params != nil
	if fixed {
		sig.variables = name.Decl.Params
	}
	var mentioned []string
	for _, d := range sig.variables {
		mentioned = append(mentioned, e.workspace.variable(d))
	}
	params := slices.DeleteFunc(slices.Clone(mentioned), func(name string) bool { return !fixed && !slices.Contains(used, name) })
	if len(used) == 1 && n == 1 && (!named || name.Decl.Kind == syntax.Bound) {
		return used, nil
	}
	switch {
	case e.ctx.Err() != nil:
		return nil, e.ctx.Err()
	case !fixed && slices.ContainsFunc(used, func(name string) bool { return !slices.Contains(params, name) }):
		return nil, fmt.Errorf("the order of the variables of %s is not known here; give it a name with parameters", x.Where().Text())
	case len(params) == n:
		return params, nil
	case len(mentioned) == n:
		return mentioned, nil
	case len(params) == 0:
		return nil, fmt.Errorf("%s depends on no variable, so it takes no argument; write * for a product", x.Where().Text())
	}
	return nil, fmt.Errorf("%s takes %s (%s), not %d", x.Where().Text(), counted(len(params), "argument"), strings.Join(params, ", "), n)
}

func (e *evaluator) apply(x *syntax.Apply, in *scope) (value, error) {
	args, err := e.evalAll(x.Args, in)
	if err != nil {
		return nil, err
	}
	if name, ok := x.Callee.(*syntax.Name); ok && name.Decl.Kind == syntax.Function {
		return e.callFunction(name.Decl, x.Args, args, in)
	}
	callee, err := e.eval(x.Callee, in)
	if err != nil {
		return nil, err
	}
	params, err := e.parameters(x.Callee, callee, len(args))
	if err != nil {
		return nil, err
	}
	images := map[string]value{}
	for i, param := range params {
		images[param] = plain(args[i])
	}
	return e.substituteIn(in.sourcesOf(x.Callee, callee), callee, images)
}

// callFunction evaluates a function that the user defined. It remembers the
// results at numbers, so that a recursive definition takes linear time.
func (e *evaluator) callFunction(f *syntax.Decl, written []syntax.Expr, args []value, caller *scope) (value, error) {
	if len(args) != len(f.Params) {
		return nil, fmt.Errorf("%s takes %s, not %d", f.Name, counted(len(f.Params), "argument"), len(args))
	}
	var in *scope
	var numbers []string
	for i, arg := range args {
		in = in.with(f.Params[i], arg, caller.sourcesOf(written[i], arg)...)
		if r, ok := arg.(ratio); ok {
			numbers = append(numbers, r.rat.RatString())
		}
	}
	key := callKey{f, strings.Join(numbers, ","), e.bound}
	if v := e.calls[key]; v != nil && len(numbers) == len(args) {
		return v, nil
	}
	if err := errors.Join(e.ctx.Err(), limit.Nesting.Check(e.ctx, float64(e.depth+1), "the recursion of "+f.Name)); err != nil {
		return nil, err
	}
	e.depth++
	v, err := e.eval(f.Body, in)
	e.depth--
	if err == nil {
		err = checkHidden(f, args, v)
	}
	if _, statement := v.(outcome); err == nil && len(numbers) == len(args) && !statement {
		e.calls[key] = v
	}
	return v, err
}

// checkHidden refuses a result that still holds a variable which the caller
// meant to replace, since a parameter has its name.
func checkHidden(f *syntax.Decl, args []value, result value) error {
	left := varsOf(result)
	for _, param := range f.Params {
		if slices.Contains(left, param.Name) && !slices.Contains(varsOf(list{items: args}), param.Name) {
			return fmt.Errorf("the parameter %s of %s does not reach the definitions that depend on the variable %[1]s; apply them, as in S(%[1]s)", param.Name, f.Name)
		}
	}
	return nil
}
