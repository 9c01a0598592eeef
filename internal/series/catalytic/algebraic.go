package catalytic

import (
	"context"
	"slices"

	"github.com/gfverify/gfverify/internal/base/abort"
	"github.com/gfverify/gfverify/internal/base/limit"
	"github.com/gfverify/gfverify/newton"
	"github.com/gfverify/gfverify/poly"
	"github.com/gfverify/gfverify/resultant"
)

// An algebraic solution is that of a contraction, with its proof. Equations
// without a catalytic variable need no finite system and no certificate.
type algebraic struct {
	*finite
	*certificate
	separation int
	series     map[string]*newton.Series // by symbol
	reflection *reflection               // holds the proof instead, if the variables were changed
}

// solveAlgebraically fails with the reason why the solution is not shown to be algebraic.
func solveAlgebraically(ctx context.Context, it *iteration) (_ *algebraic, err error) {
	defer abort.Catch(&err)
	b := newBudget(ctx)
	it.budget = b
	defer func() { it.budget = nil }()
	series := map[string]*newton.Series{}
	for name, g := range it.generators {
		series[name] = g.Root
	}
	if r := newReflection(it); r != nil {
		return r.solve(ctx, it, series), nil
	}
	f := newForm(ctx, it)
	if f.u == "" {
		f.makeFunctions(ctx, series)
		return &algebraic{series: series}, nil
	}
	if f.main == "" {
		return nil, errOtherKind
	}
	for _, peeled := range []bool{false, true} {
		s := newFinite(ctx, f, peeled)
		if s.findDegree(ctx); s.degree == 0 || s.degree < f.jetLength() && !peeled {
			continue
		}
		g := &guesser{finite: s, budget: b}
		m := g.begin()
		if m == nil {
			continue
		}
		a := &algebraic{s, g.certify(m), g.separation, series, nil}
		a.makeScalars(ctx)
		f.makeFunctions(ctx, series)
		return a, nil
	}
	return nil, errUndetermined
}

func (f *form) jetLength() int { return len(f.scalar) - len(f.scalarEquations) }

// makeScalars makes the primitive element a generator, and each scalar one of degree 1 over it.
func (a *algebraic) makeScalars(ctx context.Context) {
	vars := append([]string{a.main}, a.params...)
	root := func(relation *poly.Poly, unknown string, terms newton.Expansion) *newton.Series {
		given := newton.Given{Vars: vars, Finite: a.it.grading.weightless(vars), Terms: terms, Unknown: unknown}
		given.Relation = abort.Must(newton.FromPoly(a.unscale(relation)).Subst(ctx, a.series))
		return abort.Must(given.Series(ctx))
	}
	primitive := root(a.polynomial, primitiveSymbol, func(ctx context.Context, n int) (_ *poly.Poly, err error) {
		defer abort.Catch(&err)
		if len(a.weights) == 1 {
			return a.it.expansionOf(a.scalar[0])(ctx, n)
		}
		return a.unscale(a.primitive(a.truth(ctx, max(n, 1)))), nil
	})
	a.series[primitiveSymbol] = primitive
	for j, symbol := range a.scalar {
		if j == 0 && len(a.weights) == 1 && a.series[symbol] == nil {
			a.series[symbol] = primitive
		} else if a.series[symbol] == nil {
			a.series[symbol] = root(a.relation(j), valueSymbol, a.it.expansionOf(symbol))
		}
	}
}

// makeFunctions makes each unknown a root of an equation over the scalars and the
// unknowns before it. For one unknown that is the equation as it was written.
func (f *form) makeFunctions(ctx context.Context, series map[string]*newton.Series) {
	var unknowns []int
	var equations []*poly.Poly
	for j := range f.it.rules {
		if at := slices.Index(f.function, f.it.draft.symbol(j)); at >= 0 {
			unknowns, equations = append(unknowns, j), append(equations, f.equations[at])
		}
	}
	relations := make([]*poly.Poly, len(unknowns))
	for i, j := range slices.Backward(unknowns) {
		relations[i], equations = f.eliminate(ctx, equations, f.it.draft.symbol(j))
	}
	for i, j := range unknowns {
		given := f.it.given(j)
		given.Unknown = f.it.draft.symbol(j)
		given.Relation = abort.Must(newton.FromPoly(relations[i]).Subst(ctx, series))
		for _, jet := range f.jets {
			if jet.unknown == j {
				known := newton.Jet{Variable: f.u, Point: jet.point}
				for _, symbol := range jet.symbols {
					known.Values = append(known.Values, series[symbol])
				}
				given.Jets = append(given.Jets, known)
			}
		}
		series[given.Unknown] = abort.Must(given.Series(ctx))
	}
}

var errNoElimination = limit.Undecided("elimination does not separate its unknowns")

// eliminate returns an equation that holds the symbol, and consequences without it.
// A factor of a resultant is dropped only if it is seen not to vanish.
func (f *form) eliminate(ctx context.Context, equations []*poly.Poly, symbol string) (pivot *poly.Poly, rest []*poly.Poly) {
	for _, p := range equations {
		if p.Has(symbol) && (pivot == nil || p.Degree(symbol) < pivot.Degree(symbol)) {
			pivot = p
		}
	}
	if pivot == nil {
		abort.If(errNoElimination)
	}
	for _, p := range equations {
		if !p.Has(symbol) {
			rest = append(rest, p)
		} else if p != pivot {
			product := poly.Int(1)
			for _, factor := range abort.Must(poly.Factorize(ctx, abort.Must(resultant.Resultant(ctx, pivot, p, symbol)))).Factors {
				if !f.it.isSeen(ctx, factor.Poly) {
					product = product.Mul(factor.Poly)
				}
			}
			rest = append(rest, product)
		}
	}
	return pivot, rest
}
