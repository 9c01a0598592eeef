package catalytic

import (
	"context"
	"maps"
	"math/big"
	"slices"

	"github.com/gfverify/gfverify/internal/base/abort"
	"github.com/gfverify/gfverify/internal/base/limit"
	"github.com/gfverify/gfverify/newton"
	"github.com/gfverify/gfverify/poly"
)

// A form is a contraction with one catalytic variable, as polynomial equations.
// Their symbols are functions, which depend on that variable, and scalars, which do not.
type form struct {
	it        *iteration
	u, main   string
	params    []string // the other variables
	scaled    []string // those with a weight; y stands for main*y, so that main counts them all
	jets      []jet
	constants []string // the atoms at the origin, such as A(0)
	function  []string
	scalar    []string
	// There is one equation for each function, and one for each scalar that is in no jet.
	equations, scalarEquations []*poly.Poly
}

// A jet lists the symbols for the value and the first derivatives of an unknown at a point.
type jet struct {
	unknown int
	point   *big.Rat
	symbols []string
}

var errOtherKind = limit.Undecided("it is not a polynomial equation with one catalytic variable")

// newForm aborts if the equations are of another kind.
func newForm(ctx context.Context, it *iteration) *form {
	f := &form{it: it}
	var equations []*newton.Series
	for _, r := range it.rules {
		equations = append(equations, it.equations[r.equation])
	}
	for _, a := range it.draft.within(equations...) {
		f.note(a)
	}
	for _, unknown := range it.draft.unknowns {
		for _, v := range unknown.Params {
			switch {
			case v == f.u || v == f.main || slices.Contains(f.params, v):
			case f.main == "" && it.grading[v] > 0:
				f.main = v
			case it.grading[v] > 0:
				f.params, f.scaled = append(f.params, v), append(f.scaled, v)
			default:
				f.params = append(f.params, v)
			}
		}
	}
	constants := map[string]*poly.Poly{}
	for _, symbol := range f.constants {
		constants[symbol] = abort.Must(it.terms(ctx, poly.Var(symbol), 1))
	}
	generators := map[string]newton.Generator{}
	for j, equation := range equations {
		p, _ := it.lower(equation)
		f.add(it.draft.symbol(j), it.draft.unknowns[j].Params, p.Subst(constants))
		for _, g := range equation.Generators() {
			generators[g.Symbol] = g
		}
	}
	for _, symbol := range slices.Sorted(maps.Keys(generators)) {
		g := generators[symbol]
		if g.Relation == nil {
			abort.If(errOtherKind)
		}
		f.add(plainName(symbol), g.Root.Vars(), g.Relation.Rename(renaming(g.Root.Generators())))
	}
	return f
}

func (d *Draft) symbol(unknown int) string { return d.Unknown(unknown).Vars()[0] }

func (f *form) add(symbol string, vars []string, equation *poly.Poly) {
	if f.u == "" || slices.Contains(vars, f.u) {
		f.function, f.equations = append(f.function, symbol), append(f.equations, equation)
	} else {
		f.scalar, f.scalarEquations = append(f.scalar, symbol), append(f.scalarEquations, equation)
	}
}

// note lengthens a jet as far as an atom needs.
func (f *form) note(a *atom) {
	d := f.it.draft
	if !slices.ContainsFunc(a.args, func(arg *newton.Series) bool { return !arg.Formula().IsZero() }) {
		f.constants = append(f.constants, a.symbol)
		return
	}
	for k, param := range d.unknowns[a.unknown].Params {
		if isVariable(a.args[k], param) && a.orders[k] == 0 {
			continue
		}
		p, _ := a.args[k].Formula().Poly()
		if p == nil || len(p.Vars()) > 0 || f.u != "" && f.u != param {
			abort.If(errOtherKind)
		}
		point, _ := p.Constant()
		f.u = param
		at := slices.IndexFunc(f.jets, func(j jet) bool { return j.unknown == a.unknown && j.point.Cmp(point) == 0 })
		if at < 0 {
			at, f.jets = len(f.jets), append(f.jets, jet{unknown: a.unknown, point: point})
		}
		for j := &f.jets[at]; len(j.symbols) <= a.orders[k]; {
			orders := slices.Clone(a.orders)
			orders[k] = len(j.symbols)
			symbol := d.atom(a.unknown, orders, a.args).Vars()[0]
			j.symbols, f.scalar = append(j.symbols, symbol), append(f.scalar, symbol)
		}
	}
}

// interpolant returns the polynomial in u of least degree that has the jets of a
// function, and the monic polynomial that divides the function minus that.
func (f *form) interpolant(function string) (interpolant, modulus *poly.Poly) {
	interpolant, modulus = poly.Int(0), poly.Int(1)
	for _, j := range f.jets {
		if f.it.draft.symbol(j.unknown) != function {
			continue
		}
		at := func(p *poly.Poly, order int) *poly.Poly {
			for range order {
				p = p.Diff(f.u)
			}
			return p.Subst(map[string]*poly.Poly{f.u: poly.Const(j.point)})
		}
		for order, symbol := range j.symbols {
			step, _ := poly.Var(symbol).Sub(at(interpolant, order)).Div(at(modulus, order))
			interpolant = interpolant.Add(step.Mul(modulus))
			modulus = modulus.Mul(poly.Var(f.u).Sub(poly.Const(j.point)))
		}
	}
	return interpolant, modulus
}

// scale puts main*y for each scaled variable y.
func (f *form) scale(p *poly.Poly) *poly.Poly {
	images := map[string]*poly.Poly{}
	for _, y := range f.scaled {
		images[y] = poly.Var(y).Mul(poly.Var(f.main))
	}
	return p.Subst(images)
}

// unscale undoes scale. If that gives a quotient by a power of main, it returns the numerator.
func (f *form) unscale(p *poly.Poly) *poly.Poly {
	for _, y := range f.scaled {
		coeffs := p.Coeffs(y)
		for k, c := range coeffs {
			coeffs[k] = c.Mul(poly.Var(f.main).Pow(len(coeffs) - 1 - k))
		}
		p = poly.FromCoeffs(y, coeffs)
		p, _ = p.Div(poly.Var(f.main).Pow(max(0, min(len(coeffs)-1, p.Valuation(f.main)))))
	}
	return p
}
