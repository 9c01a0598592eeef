package eval

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/gfverify/gfverify/internal/base/abort"
	"github.com/gfverify/gfverify/internal/base/limit"
	"github.com/gfverify/gfverify/internal/lang/prove"
	"github.com/gfverify/gfverify/internal/lang/syntax"
	"github.com/gfverify/gfverify/internal/lang/value"
	"github.com/gfverify/gfverify/internal/series/sequence"
	"github.com/gfverify/gfverify/internal/series/summation"
	"github.com/gfverify/gfverify/internal/series/term"
	"github.com/gfverify/gfverify/poly"
)

// maxRecursions bounds the functions of one index that a claim makes of a function with several arguments.
const maxRecursions = 200

// symbolicCall applies a function to arguments of which some depend on an open index.
// A recursive one becomes a function of that argument, whose body is worked out once.
func (e evaluator) symbolicCall(f *syntax.Decl, args []value.Value, inner frame) (_ value.Value, err error) {
	defer abort.Catch(&err)
	abort.If(cmp.Or(e.ctx.Err(), limit.Nesting.Check(e.ctx, float64(inner.depth), "the recursion of "+f.Name)))
	if !isRecursive(f) {
		return e.symbolicCases(f, args, inner), nil
	}
	open := slices.IndexFunc(args, value.IsSymbolic)
	fixed := make([]string, len(args))
	for i, arg := range args {
		if i == open {
			fixed[i] = sequence.Hole
			continue
		}
		t, err := value.AsTerm(e.ctx, arg)
		if _, ok := t.(*term.Rational); err != nil || !ok || value.IsSymbolic(arg) {
			return nil, value.Unsupported("the recursion of %s in several arguments", f.Name)
		}
		fixed[i] = t.String()
	}
	key := callKey{f, strings.Join(fixed, ", ")}
	if e.recursions[key] == nil {
		if err := e.defineRecursion(key, args, open, inner); err != nil {
			clear(e.recursions) // others may rest on it
			return nil, err
		}
	}
	return value.Sequence{Term: term.Apply(e.recursions[key], abort.Must(value.AsTerm(e.ctx, args[open])))}, nil
}

func isRecursive(f *syntax.Decl) bool {
	return slices.ContainsFunc(definition(f), func(x syntax.Expr) bool {
		return x != nil && anyName(x, func(d *syntax.Decl) bool { return d == f })
	})
}

func (e evaluator) defineRecursion(key callKey, args []value.Value, open int, inner frame) (err error) {
	defer abort.Catch(&err)
	f := key.function
	if len(e.recursions) == maxRecursions {
		return value.Unsupported("the recursion of %s in several arguments", f.Name)
	}
	r := sequence.NewRecursion(f.Name+"("+key.args+")", identity(f)+key.args, summation.Definite)
	e.recursions[key], args = r, slices.Clone(args)
	var index string
	args[open], index = value.NewIndex(e.ctx, "n")
	body := abort.Must(value.AsTerm(e.ctx, e.symbolicCases(f, args, inner)))
	return r.SetBody(e.ctx, index, body)
}

// identity tells a declaration from every other.
func identity(d *syntax.Decl) string {
	return fmt.Sprintf("%s in %s at %d ", d.Name, d.Source.Name, d.Start)
}

// symbolicCases returns the value that is, at each index, that of the first case that fits. It aborts on failure.
func (e evaluator) symbolicCases(f *syntax.Decl, args []value.Value, inner frame) value.Value {
	var from func(i int) value.Value
	from = func(i int) value.Value {
		if i == len(f.Cases) && f.Body == nil {
			return value.Sequence{Term: sequence.Undefined()}
		} else if i == len(f.Cases) {
			return abort.Must(e.enterCase(f, syntax.Case{Params: f.Params, Body: f.Body}, args, inner, nil))
		}
		fits := value.Connective{Op: "and"}
		for place, x := range f.Cases[i].Fixed {
			if x != nil {
				equation := value.Equation(args[place], abort.Must(e.eval(x, nil)))
				if value.IsSymbolic(equation) {
					fits.Operands = append(fits.Operands, value.Ready(equation))
				} else if !abort.Must(value.Same(e.ctx, equation.Left, equation.Right)) {
					return from(i + 1)
				}
			}
		}
		then := abort.Must(e.enterCase(f, f.Cases[i], args, inner, nil))
		if fits.Operands == nil {
			return then
		}
		return value.FromTerm(abort.Must(prove.Branch(e.ctx, value.Ready(fits), abort.Must(value.AsTerm(e.ctx, then)), abort.Must(value.AsTerm(e.ctx, from(i+1))))))
	}
	return from(0)
}

// sequence returns what a sequence statement defines.
func (e evaluator) sequence(d *syntax.Decl) (_ value.Value, err error) {
	defer func() {
		if errors.Is(err, value.ErrSymbolic) {
			err = limit.Undecided("%v", err) // and no longer a sign that some index of the claim is open
		}
		err = syntax.At(d.Recurrence, err)
	}()
	defer abort.Catch(&err)
	first, definition := 0, d.Recurrence
	if definition.From != nil {
		first = abort.Must(As(e.ctx, e.Workspace, definition.From, nil, value.AsInt))
	}
	var starting []*poly.Frac
	for _, x := range definition.Starting {
		starting = append(starting, abort.Must(As(e.ctx, e.Workspace, x, nil, asStartingTerm)))
	}
	r := sequence.NewRecursion(d.Name+"("+sequence.Hole+")", identity(d), summation.Definite)
	defined := value.Defined{Name: d.Name, Of: r}
	n, index := value.NewIndex(e.ctx, d.Params[0].Name)
	sides := abort.Must(e.evalAll(definition.Equation.Sides, (*Scope)(nil).With(d, defined).With(d.Params[0], n)))
	equation := abort.Must(value.AsTerm(e.ctx, abort.Must(value.Sub(e.ctx, sides[0], sides[1]))))
	return defined, r.SetEquation(e.ctx, index, equation, first, starting)
}

func asStartingTerm(ctx context.Context, v value.Value) (*poly.Frac, error) {
	f, err := value.AsFrac(ctx, v)
	if _, scalar := value.AsScalar(ctx, v); err != nil && scalar == nil {
		err = limit.Undecided("no method continues a sequence that starts with %s", v.Kind())
	}
	return f, err
}

// termOf applies a defined sequence.
func (e evaluator) termOf(name *syntax.Name, args []value.Value, in *Scope) (_ value.Value, err error) {
	defer abort.Catch(&err)
	if len(args) != 1 {
		return nil, fmt.Errorf("%s takes 1 argument, not %d", name.Decl.Name, len(args))
	}
	if own := in.find(name.Decl); own != nil {
		// Inside its equation no term is known yet.
		return value.Sequence{Term: term.Apply(own.value.(value.Defined).Of, abort.Must(value.AsTerm(e.ctx, args[0])))}, nil
	}
	defined := abort.Must(e.Declared(e.ctx, name.Decl)).(value.Defined)
	// Another claim may have worked out the new terms, but a search pays for them all the same.
	steps, reached, recursion := 0.0, e.reached[name.Decl], defined.Of.(*sequence.Recursion)
	if n, err := value.AsInt(e.ctx, args[0]); err == nil && e.meter != nil && n > reached {
		steps = float64(n-reached) * float64(recursion.Cost(n))
		abort.If(e.meter.Spend(60 * steps))
		e.reached[name.Decl] = n
	}
	v := abort.Must(defined.At(e.ctx, args[0]))
	if steps > 0 {
		abort.If(e.meter.Spend(max(4*steps*value.Cost(v), recursion.Spent(reached, e.reached[name.Decl])-60*steps)))
	}
	if images := in.current().images; images != nil {
		return value.Apply(e.ctx, v, images, declared(name))
	}
	return value.Inherit(v, declared(name)), nil
}
