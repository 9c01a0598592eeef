package eval

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strconv"

	"github.com/gfverify/gfverify/internal/base/abort"
	"github.com/gfverify/gfverify/internal/base/limit"
	"github.com/gfverify/gfverify/internal/lang/syntax"
	"github.com/gfverify/gfverify/internal/lang/value"
)

type callKey struct {
	function *syntax.Decl
	args     string
}

// segment is how deep a recursion goes before its innermost call is worked out
// first, so that the stack stays shallow however far the recursion reaches.
const segment = 100

// A postponed call unwinds to the outermost call of its function, which takes it up.
type postponed struct {
	function *syntax.Decl
	args     []value.Value
}

func (*postponed) Error() string { return "a recursion is too deep" }

// call evaluates a function that the user defined. It remembers the results at
// numbers, so that a recursive definition takes linear time.
func (e evaluator) call(x *syntax.Apply, f *syntax.Decl, args []value.Value, caller *Scope) (value.Value, error) {
	if len(args) != arity(f) {
		return nil, fmt.Errorf("%s takes %s, not %d", f.Name, value.Counted(arity(f), "argument"), len(args))
	}
	inner := frame{depth: caller.current().depth + 1}
	if images := caller.current().images; images != nil && e.reaches(x.Callee, images) {
		inner.images = images
		return e.enter(f, args, inner, func(i int) bool { return e.holdsImages(x.Args[i], caller) })
	}
	key, numbers := keyOf(f, args)
	switch {
	case slices.ContainsFunc(args, value.IsSymbolic):
		return e.needing(caller, args...)(e.symbolicCall(f, args, inner))
	case !numbers:
		return e.enter(f, args, inner, nil)
	case e.calls[key] != nil:
		return e.calls[key], nil
	case e.active[f] >= min(segment, max(limit.Nesting.Of(e.ctx)/2, 1)):
		return nil, &postponed{f, args}
	}
	outermost := e.active[f] == 0
	e.active[f]++
	defer func() { e.active[f]-- }()
	for pending := [][]value.Value{args}; ; {
		top := pending[len(pending)-1]
		v, err := e.enter(f, top, inner, nil)
		if deeper := (*postponed)(nil); outermost && errors.As(err, &deeper) && deeper.function == f {
			if pending = append(pending, deeper.args); len(pending) > limit.Nesting.Of(e.ctx) {
				return nil, limit.Nesting.Exceeded(e.ctx, fmt.Sprintf("the depth of the recursion of %s, in hundreds,", f.Name))
			}
			continue
		} else if err != nil {
			return nil, err
		}
		key, _ = keyOf(f, top)
		if e.calls[key], pending = v, pending[:len(pending)-1]; len(pending) == 0 {
			return v, nil
		}
	}
}

func keyOf(f *syntax.Decl, args []value.Value) (key callKey, numbers bool) {
	var text []byte
	for _, arg := range args {
		r, ok := arg.(value.Ratio)
		if !ok {
			return key, false
		}
		decimals, _ := r.Decimals()
		text = strconv.AppendInt(append(append(text, r.Rat.RatString()...), '.'), int64(decimals), 10)
		text = append(text, ',')
	}
	return callKey{f, string(text)}, true
}

func arity(f *syntax.Decl) int {
	if len(f.Cases) > 0 {
		return len(f.Cases[0].Fixed)
	}
	return len(f.Params)
}

// enter evaluates the first case of f that fits. If late is not nil, it tells
// which arguments already hold the frame's images.
func (e evaluator) enter(f *syntax.Decl, args []value.Value, inner frame, late func(i int) bool) (value.Value, error) {
	if err := cmp.Or(e.ctx.Err(), limit.Nesting.Check(e.ctx, float64(inner.depth), "the recursion of "+f.Name)); err != nil {
		return nil, err
	}
	c, err := e.caseOf(f, args)
	if err != nil {
		return nil, err
	}
	return e.enterCase(f, c, args, inner, late)
}

func bindCase(f *syntax.Decl, c syntax.Case, args []value.Value, inner frame, late func(i int) bool) *Scope {
	in := &Scope{name: f, frame: inner}
	for i, param := range c.Params {
		if param != nil {
			in = in.With(param, args[i])
			in.late = late != nil && late(i)
		}
	}
	return in
}

func (e evaluator) enterCase(f *syntax.Decl, c syntax.Case, args []value.Value, inner frame, late func(i int) bool) (value.Value, error) {
	in := bindCase(f, c, args, inner, late)
	v, err := e.eval(c.Body, in)
	if err != nil {
		return nil, err
	}
	return v, e.checkHidden(c.Body, in, v)
}

func (e evaluator) caseOf(f *syntax.Decl, args []value.Value) (_ syntax.Case, err error) {
	defer abort.Catch(&err)
	for _, c := range f.Cases {
		fits := true
		for i, fixed := range c.Fixed {
			fits = fits && (fixed == nil || abort.Must(value.Same(e.ctx, args[i], abort.Must(e.eval(fixed, nil)))))
		}
		if fits {
			return c, nil
		}
	}
	if f.Body == nil {
		err = fmt.Errorf("%s has no case for %s", f.Name, value.Show(e.ctx, value.List{Items: args}))
	}
	return syntax.Case{Params: f.Params, Body: f.Body}, err
}
