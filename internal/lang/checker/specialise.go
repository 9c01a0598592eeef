package checker

import (
	"context"
	"fmt"
	"strings"

	"github.com/gfverify/gfverify/internal/base/abort"
	"github.com/gfverify/gfverify/internal/lang/eval"
	"github.com/gfverify/gfverify/internal/lang/solve"
	"github.com/gfverify/gfverify/internal/lang/syntax"
	"github.com/gfverify/gfverify/internal/lang/value"
	"github.com/gfverify/gfverify/newton"
	"github.com/gfverify/gfverify/poly"
)

// specialised solves an equation with catalytic variables, and gives each the first
// constant that the equation puts for it, or else 1. The start is that of the result.
// It aborts on failure.
func specialised(ctx context.Context, f *syntax.Formula, start []value.Value) (s *newton.Series, name string) {
	w := new(eval.Workspace) // the variables keep their names, as a catalytic one may be x
	ctx = w.Begin(ctx)
	system := w.System(ctx, f.System)
	system.Keyword = "--starting="
	solution, err := solve.Solve(ctx, system)
	if err != nil && len(start) > 0 {
		system.Starts = [][]value.Value{start[:1]}
		solution, err = solve.Solve(ctx, system)
	}
	s = abort.Must(value.AsSeries(ctx, abort.Must(solution, err)[0]))
	proof, solved := w.Functional(f.System)
	images, args := map[string]*newton.Series{}, []string{}
	for _, v := range system.Params[0] {
		image := poly.Int(1)
		if v == f.Variable.Name {
			image = poly.Var(v)
		} else if solved && proof.Point(v) != nil {
			image = poly.Const(proof.Point(v))
		}
		images[v], args = newton.FromPoly(image), append(args, image.String())
	}
	name = fmt.Sprintf("%s(%s)", system.Names[0], strings.Join(args, ", "))
	s = abort.Must(s.Compose(ctx, images))
	if !abort.Must(solve.StartsWith(ctx, s, start)) {
		abort.If(fmt.Errorf("%s does not start as given: it is %s", name, value.Show(ctx, value.FromSeries(s))))
	}
	return abort.Must(s.Compose(ctx, map[string]*newton.Series{f.Variable.Name: newton.FromPoly(poly.Var("x"))})), name
}
