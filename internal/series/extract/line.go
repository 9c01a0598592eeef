package extract

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/gfverify/gfverify/internal/arith/polyhedron"
	"github.com/gfverify/gfverify/internal/base/abort"
	"github.com/gfverify/gfverify/internal/series/piecewise"
	"github.com/gfverify/gfverify/internal/series/term"
	"github.com/gfverify/gfverify/poly"
)

// A line is a function of several integers at the arguments slopes*n + offsets.
type line struct {
	of              term.Function
	slopes, offsets []int
	derive          func(ctx context.Context) term.Recurrence
}

// newLine succeeds if the arguments vary only through the form at.
func newLine(of term.Function, args []piecewise.Linear, at piecewise.Linear) (l line, ok bool) {
	l.of = of
	for _, arg := range args {
		slope := arg.Coeffs[at.Last()] / at.Coeffs[at.Last()]
		offset := polyhedron.Combine(1, arg, -slope, at)
		if !offset.IsConst() {
			return l, false
		}
		l.slopes, l.offsets = append(l.slopes, int(slope)), append(l.offsets, int(offset.Const))
	}
	return l, true
}

func (l line) Key() string { return fmt.Sprint(l.of.Key(), l.slopes, l.offsets) }

func (l line) Parameters() []string { return l.of.Parameters() }

func (l line) Format(at []string) string {
	args := make([]string, len(l.slopes))
	for i, slope := range l.slopes {
		n := at[0]
		if slope != 1 && strings.ContainsAny(n, " -") {
			n = "(" + n + ")"
		}
		args[i] = strings.ReplaceAll(l.argument(i).String(), index, n)
	}
	return l.of.Format(args)
}

func (l line) argument(i int) *poly.Poly {
	return poly.Var(index).Mul(poly.Int(int64(l.slopes[i]))).Add(poly.Int(int64(l.offsets[i])))
}

func (l line) At(ctx context.Context, at []int) (*poly.Frac, error) {
	args := slices.Clone(l.offsets)
	for i, slope := range l.slopes {
		args[i] += slope * at[0]
	}
	return l.of.At(ctx, args)
}

func (l line) Recurrence(ctx context.Context) (_ term.Recurrence, err error) {
	defer abort.Catch(&err)
	return l.derive(ctx), nil
}
