package proofs_test

import (
	"context"
	"fmt"
	"io"
	"math"
	"math/big"
	"reflect"
	"slices"
	"testing"

	"github.com/gfverify/gfverify/newton"
	"github.com/gfverify/gfverify/poly"
	"github.com/gfverify/gfverify/proofs"
	"github.com/gfverify/gfverify/resultant"
)

func TestACancelledCheckLeavesEveryClaimUndecided(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	results, err := proofs.Check(ctx, proofs.Paper())
	if err != nil || len(results) == 0 || slices.ContainsFunc(results, func(r proofs.Result) bool { return r.Verdict != "undecided" }) {
		t.Errorf("got %v, %v", results, err)
	}
}

// TestZeroValuesAreZero calls every method and function of the public packages
// on all tuples of a few arguments, once with zero values and once with 0.
func TestZeroValuesAreZero(t *testing.T) {
	x := poly.Var("x")
	root, err := newton.FromPoly(x.Add(poly.Var("y")).Add(poly.Int(1))).NthRoot(t.Context(), 2)
	if err != nil {
		t.Fatal(err)
	}
	samples := func(p *poly.Poly, f *poly.Frac, s *newton.Series) []any {
		return []any{p, x.Add(poly.Int(2)), f, x.Frac(), s, root, t.Context(), io.Discard, "x", "u", 0, 2, -1, math.MinInt, big.NewRat(1, 2),
			[]*poly.Poly{p, x}, []*poly.Frac{f}, [][]*poly.Frac{{f}}, [][]*poly.Frac{{x.Frac()}}, []*newton.Series{s}, []string{"x"}, []string(nil),
			map[string]string{"x": "y"}, map[string]*poly.Poly{"x": p}, map[string]*poly.Frac{"x": f}, map[string]*newton.Series{"x": s},
			s.Expand}
	}
	blank := samples(new(poly.Poly), new(poly.Frac), new(newton.Series))
	zero := samples(poly.Int(0), poly.Int(0).Frac(), newton.FromPoly(poly.Int(0)))

	functions := map[string]reflect.Value{}
	for i, f := range []any{poly.CheckedDiv, poly.CheckedMul, poly.CheckedMulTrunc, poly.CheckedPow, poly.CheckedPseudoDiv, poly.Factorize,
		poly.Squarefree, poly.FromCoeffs, poly.GCD, poly.NewFrac, resultant.Resultant, resultant.Discriminant, resultant.Eliminate,
		resultant.Elementary, resultant.SolveLinear, resultant.Symmetric, newton.Branches, newton.Candidates, newton.FromFrac, newton.FromPoly, newton.Root} {
		functions[fmt.Sprint("function ", i)] = reflect.ValueOf(f)
	}
	for _, receiver := range []any{x, x.Frac(), root} {
		for method := range reflect.TypeOf(receiver).Methods() {
			functions[fmt.Sprintf("%T.%s", receiver, method.Name)] = method.Func
		}
	}
	for name, f := range functions {
		for _, tuple := range tuples(f.Type(), zero) {
			got, _ := call(f, blank, tuple)
			want, panicked := call(f, zero, tuple)
			documented := name == "*poly.Poly.Pow" || name == "*poly.Poly.PseudoDiv"
			if got != want || panicked && !documented {
				t.Errorf("%s with the samples %v: got %s, and with 0 %s", name, tuple, got, want)
			}
		}
	}
}

// tuples lists every choice of samples, by index, that fits the parameters of f.
func tuples(f reflect.Type, samples []any) [][]int {
	all := [][]int{nil}
	for parameter := range f.Ins() {
		var longer [][]int
		for i, sample := range samples {
			for _, tuple := range all {
				if reflect.TypeOf(sample).AssignableTo(parameter) {
					longer = append(longer, append(slices.Clip(tuple), i))
				}
			}
		}
		all = longer
	}
	return all
}

func call(f reflect.Value, samples []any, tuple []int) (text string, panicked bool) {
	defer func() {
		if fault := recover(); fault != nil {
			text, panicked = fmt.Sprint("panic: ", fault), true
		}
	}()
	var args []reflect.Value
	for _, i := range tuple {
		args = append(args, reflect.ValueOf(samples[i]))
	}
	for _, result := range f.Call(args) {
		if result.Kind() != reflect.Func {
			text += fmt.Sprint(result.Interface(), ";")
		}
	}
	return text, false
}
