package eval

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"

	"github.com/gfverify/gfverify/internal/lang/builtin"
	"github.com/gfverify/gfverify/internal/lang/syntax"
	"github.com/gfverify/gfverify/internal/lang/value"
)

// After let f(x) = BODY with a variable x, f is both a value, the body at x itself,
// and a function. Putting an argument into that value is quick and passes removable
// singularities, but is right only if the body does not look at x. Otherwise the
// body is worked out late: with the argument, its image, in the place of x.

// A care says when a body must be worked out late.
type care int

const (
	never  care = iota // arithmetic alone
	ifFar              // roots and compositions, whose series hold only near the origin
	always             // the body looks at the argument
)

// errNeedsVariable marks the failure of a function that needed the variable itself.
var errNeedsVariable = errors.New("when the function is applied")

// applyLet returns a definition with written parameters at the images.
func (e evaluator) applyLet(name *syntax.Name, images value.Images) (value.Value, error) {
	d := name.Decl
	early, failure := e.Declared(e.ctx, d)
	moved := maps.Clone(images)
	maps.DeleteFunc(moved, func(v string, image value.Value) bool {
		own, _ := value.AsVariable(e.ctx, image)
		return own == v
	})
	need := e.careFor(d, moved)
	substitute := func() (value.Value, error) { return value.Apply(e.ctx, early, images, declared(name)) }
	if len(moved) == 0 && failure != nil {
		return nil, failure
	}
	if failure == nil && (need == never || need == ifFar && len(value.Vars(early)) > 0 && !e.anyFar(moved)) {
		if v, err := substitute(); !errors.Is(err, value.ErrRootSign) {
			return v, err
		}
	}
	v, err := e.eval(d.Body, &Scope{frame: frame{images: moved}})
	if err != nil && failure == nil && (need != always || errors.Is(err, errNeedsVariable)) {
		return substitute()
	}
	return v, err
}

// anyFar reports whether some image is not seen to vanish at the origin.
func (e evaluator) anyFar(images value.Images) bool {
	for _, image := range images {
		vars := append(value.Vars(image), "")
		constant, err := value.Coefficient(e.ctx, image, vars, make([]int, len(vars)))
		if err != nil {
			return true
		}
		if zero, _ := value.IsZero(e.ctx, constant); !zero {
			return true
		}
	}
	return false
}

// IsFunction reports whether a definition has parameters that it may need values
// for, so that it can have a meaning although it has none at the variables.
func (w *Workspace) IsFunction(ctx context.Context, d *syntax.Decl) bool {
	if d.Kind != syntax.Let || d.Params == nil {
		return d.Kind == syntax.Function
	}
	images := value.Images{}
	for _, param := range w.paramsOf(ctx, d) {
		images[param] = value.Variable(param)
	}
	return w.evaluator(ctx).careFor(d, images) != never
}

// reaches reports whether x rests on a variable that has an image.
func (e evaluator) reaches(x syntax.Expr, images value.Images) bool {
	return anyName(x, func(d *syntax.Decl) bool {
		return d.Kind != syntax.Bound && slices.ContainsFunc(e.variablesOf(e.ctx, d), func(v string) bool { return images[v] != nil })
	})
}

// holdsImages reports whether the value of x is made from the scope's images.
func (e evaluator) holdsImages(x syntax.Expr, in *Scope) bool {
	images := in.current().images
	return images != nil && (e.reaches(x, images) || holdsLateName(x, in))
}

func holdsLateName(x syntax.Expr, in *Scope) bool {
	return anyName(x, func(d *syntax.Decl) bool { return in.find(d) != nil && in.find(d).late })
}

func anyName(x syntax.Expr, test func(*syntax.Decl) bool) (found bool) {
	syntax.Walk(x, func(part syntax.Expr) bool {
		name, ok := part.(*syntax.Name)
		found = found || ok && test(name.Decl)
		return !found
	})
	return found
}

// computeLate is compute for an expression that reaches the scope's images.
func (e evaluator) computeLate(x syntax.Expr, in *Scope) (value.Value, error) {
	images := in.images
	switch x := x.(type) {
	case *syntax.Name:
		if x.Decl.Kind == syntax.Let && x.Decl.Params != nil {
			return e.applyLet(x, images)
		}
		v, err := e.Declared(e.ctx, x.Decl)
		if err != nil {
			return nil, err
		}
		return value.Apply(e.ctx, v, images, declared(x))
	case *syntax.Builtin:
		if timing := builtin.Named(x.Name).Timing; timing == builtin.Before || timing == builtin.Either {
			return e.formalCall(x, in, timing == builtin.Either)
		}
	}
	return e.compute(x, in)
}

// formalCall works out a call at the variables, as a derivative needs, and puts
// the images into the result. Where that fails, the call is of the images themselves.
func (e evaluator) formalCall(x *syntax.Builtin, in *Scope, either bool) (value.Value, error) {
	throughNames := anyName(x, func(d *syntax.Decl) bool {
		return d.Kind != syntax.Variable && e.reaches(&syntax.Name{Decl: d}, in.images)
	})
	if holdsLateName(x, in) {
		v, err := e.builtin(x, in)
		if err == nil && throughNames {
			err = errors.New("this call needs both the variable and what is put for it")
		}
		if err != nil {
			err = fmt.Errorf("%w: %w", errNeedsVariable, err)
		}
		return v, err
	}
	if e.isParameter(x.Args[0], in.images) {
		if v, err := e.builtin(x, in); err == nil {
			return v, nil
		}
	}
	early, err := e.eval(x, in.withoutImages())
	if err != nil && !throughNames {
		return e.builtin(x, in)
	} else if err != nil {
		return nil, err
	}
	v, err := value.Apply(e.ctx, early, in.images, declared(x))
	if !either || throughNames {
		return v, err
	}
	late, failure := e.builtin(x, in)
	if failure != nil || err != nil || len(value.Vars(early)) == 0 {
		if failure == nil {
			return late, nil
		}
		return v, err
	}
	if same, err := value.Same(e.ctx, v, late); !same {
		return nil, cmp.Or(err, fmt.Errorf("this is %s if %s is taken first, and %s if the arguments are put in first; use subst, or a parameter that is no variable",
			value.Show(e.ctx, v), x.Name, value.Show(e.ctx, late)))
	}
	return v, nil
}

func (e evaluator) isParameter(x syntax.Expr, images value.Images) bool {
	name, ok := x.(*syntax.Name)
	return ok && name.Decl.Kind == syntax.Variable && images[e.variable(name.Decl)] != nil
}
