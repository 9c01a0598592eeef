package solve

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"slices"
	"sync"

	"github.com/gfverify/gfverify/internal/base/abort"
	"github.com/gfverify/gfverify/internal/base/limit"
	"github.com/gfverify/gfverify/internal/lang/value"
	"github.com/gfverify/gfverify/newton"
	"github.com/gfverify/gfverify/poly"
)

// An implicit equation says that a series in the variables and in the derivatives of the unknown is zero.
//
// Let it vanish at the origin, where the derivatives have their constant terms, and
// let its slope in the highest derivative not. By the implicit function theorem that
// derivative is then a power series in the rest, so each term of the unknown follows
// from those before it.
type implicit struct {
	*newton.Series
	*value.Derivatives
}

// order is that of the highest derivative in the equation.
func (g implicit) order() int {
	order := len(g.Symbols) - 1
	for order > 0 && !slices.Contains(g.Vars(), g.Symbols[order]) {
		order--
	}
	return order
}

// solveNonlinear takes the equation near the unknown 0, unless that tells nothing of other starts.
func (s System) solveNonlinear(ctx context.Context, near *implicit, start []*newton.Series) *newton.Series {
	var constants []*big.Rat
	for k, c := range start {
		constants = append(constants, constantTerm(ctx, c))
		constants[k].Mul(constants[k], new(big.Rat).SetInt(new(big.Int).MulRange(1, int64(k))))
	}
	around := func(constants []*big.Rat) (implicit, error) {
		d := &value.Derivatives{Params: s.Params[0], Constants: constants}
		g, err := s.difference(ctx, d)
		return implicit{g, d}, err
	}
	g := abort.Must(around(constants))
	order := g.order()
	if len(start) < order || len(start) == order && g.Rooted && (order == 0 || !g.PolynomialIn(g.Symbols[order])) {
		abort.If(fmt.Errorf("the equation leaves the coefficient of index %d open: give it with %s", len(start), s.keyword()))
	}
	if len(start) == order {
		if order == 0 {
			g = *near
		}
		constants = append(constants, s.onlyConstant(ctx, g))
		var err error
		if g, err = around(constants); limit.IsUndecided(err) && ctx.Err() == nil {
			err = fmt.Errorf("this equation is not algebraic, and no power series over Q is found for it: %v", err)
		}
		abort.If(err)
	}
	solution := g.solve(ctx, start[:order])
	if g.Divided {
		abort.Must(s.differences(ctx, []value.Value{value.FromSeries(solution)})) // which tests each divisor
	}
	if len(start) > order && len(solution.Vars()) > 1 && (order > 0 || len(start) > 1) {
		abort.Undecided("in several variables, give only as many starting terms as this equation needs")
	}
	if len(start) > order && !abort.Must(StartsWith(ctx, solution, value.Map(start, value.FromSeries))) {
		abort.If(errors.New("the solution does not start as given: it is " + value.Show(ctx, value.FromSeries(solution))))
	}
	return solution
}

func constantTerm(ctx context.Context, s *newton.Series) *big.Rat {
	c, _ := abort.Must(s.Expand(ctx, 1)).Constant()
	return new(big.Rat).Set(c)
}

// onlyConstant returns the one rational constant term that the equation allows for its highest derivative.
func (s System) onlyConstant(ctx context.Context, g implicit) *big.Rat {
	top, origin := g.Symbols[g.order()], map[string]*newton.Series{}
	for _, v := range g.Vars() {
		if v != top {
			origin[v] = newton.FromPoly(poly.Int(0))
		}
	}
	var roots []*big.Rat
	f, rational := abort.Must(newton.Written(g.Formula().Num().Frac(), g.Series).Subst(ctx, origin)).Frac()
	if rational && !f.IsZero() {
		for _, factor := range abort.Must(poly.Factorize(ctx, f.Num())).Factors {
			if c, _ := factor.Poly.Ints(); len(c) == 2 {
				roots = append(roots, new(big.Rat).SetFrac(c[0].Neg(c[0]), c[1]))
			}
		}
		if len(roots) == 0 {
			abort.If(errors.New("no power series with rational coefficients solves this"))
		}
	}
	if len(roots) != 1 {
		abort.If(fmt.Errorf("the coefficient of index %d is not seen to have only one value: give it with %s", g.order(), s.keyword()))
	}
	return roots[0]
}

// solve returns the solution with the given coefficients below the order.
func (g implicit) solve(ctx context.Context, start []*newton.Series) *newton.Series {
	if g.Unsigned {
		abort.Undecided("the sign of a root depends on how the unknown goes on, as that of sqrt(A^2) does where A(0) = 0")
	}
	order := g.order()
	num := newton.Written(g.Formula().Num().Frac(), g.Series)
	slope := abort.Must(num.Diff(ctx, g.Symbols[order]))
	if constantTerm(ctx, num).Sign() != 0 {
		abort.If(errors.New("no power series that starts so solves this"))
	}
	if constantTerm(ctx, slope).Sign() == 0 || constantTerm(ctx, newton.Written(g.Formula().Den().Frac(), g.Series)).Sign() == 0 {
		abort.Undecided("the equation is not linear, and is singular where its solution starts")
	}
	e := &expansion{implicit: g, num: num, slope: slope, head: poly.Int(0), top: poly.Const(g.Constants[order]), known: 1}
	for k, c := range start {
		p, polynomial := c.Formula().Poly()
		if !polynomial || len(c.Generators()) > 0 || p.Has(g.By) {
			abort.If(fmt.Errorf("this equation starts with the coefficients of 1, %s, ..., which must be polynomials in the other variables", g.By))
		}
		e.head = e.head.Add(p.Mul(poly.Var(g.By).Pow(k)))
	}
	given := newton.Given{Vars: slices.Concat(value.Vars(g.Unknown()), e.head.Vars()), Terms: e.terms}
	for _, v := range g.Vars() {
		if !slices.Contains(g.Symbols, v) {
			given.Vars = append(given.Vars, v)
		}
	}
	if symbol := g.Symbols[0]; order == 0 && num.PolynomialIn(symbol) && num.Decidable() {
		shift := newton.FromPoly(poly.Var(symbol).Sub(e.top))
		given.Relation, given.Unknown = abort.Must(num.Subst(ctx, map[string]*newton.Series{symbol: shift})), symbol
	}
	return abort.Must(given.Series(ctx))
}

// An expansion finds the terms of the highest derivative by Newton's method.
type expansion struct {
	implicit
	num, slope *newton.Series
	head       *poly.Poly // the terms of the unknown that this derivative loses

	mutex sync.Mutex
	top   *poly.Poly
	known int // top is right below this degree
}

func (e *expansion) terms(ctx context.Context, n int) (_ *poly.Poly, err error) {
	defer abort.Catch(&err)
	e.mutex.Lock()
	defer e.mutex.Unlock()
	order := e.order()
	for e.known+order < n {
		next := min(2*e.known, n-order)
		images, derivative := map[string]*newton.Series{}, e.unknown()
		for k := range order + 1 {
			images[e.Symbols[k]] = newton.FromPoly(derivative.Truncate(next).Sub(derivative.Truncate(1)))
			derivative = derivative.Diff(e.By)
		}
		below := func(s *newton.Series, n int) *poly.Poly {
			return abort.Must(abort.Must(s.Subst(ctx, images)).Expand(ctx, n))
		}
		gain := next - e.known
		inverse := abort.Must(abort.Must(newton.FromPoly(below(e.slope, gain)).Pow(ctx, -1)).Expand(ctx, gain))
		var lower []*poly.Poly
		for _, symbol := range e.Symbols[:order] {
			lower = append(lower, abort.Must(poly.CheckedMulTrunc(ctx, below(abort.Must(e.num.Diff(ctx, symbol)), gain), inverse, gain)))
		}
		residual := abort.Must(poly.CheckedMulTrunc(ctx, below(e.num, next), inverse, next))
		e.top, e.known = e.top.Sub(e.correction(ctx, lower, residual, e.known, next)), next
	}
	return e.unknown().Truncate(n), nil
}

// correction solves the linearised equation in the degrees from low to before high, below which the residual has no
// term. It says that u, plus the integrals of u times the slopes in the lower derivatives, is the residual. An integral
// raises the degree, so the first half of u is found alone, and is then taken off the residual of the second.
func (e *expansion) correction(ctx context.Context, lower []*poly.Poly, residual *poly.Poly, low, high int) *poly.Poly {
	if residual = residual.Truncate(high); high-low == 1 || len(lower) == 0 || residual.IsZero() {
		return residual
	}
	middle := (low + high) / 2
	early := e.correction(ctx, lower, residual, low, middle)
	for k, slope := range lower {
		residual = residual.Sub(abort.Must(poly.CheckedMulTrunc(ctx, slope.Truncate(high-low), e.integral(early, len(lower)-k), high)))
	}
	return early.Add(e.correction(ctx, lower, residual.Sub(residual.Truncate(middle)), middle, high))
}

// unknown integrates the highest derivative.
func (e *expansion) unknown() *poly.Poly { return e.integral(e.top, e.order()).Add(e.head) }

// integral integrates p so many times from 0.
func (e *expansion) integral(p *poly.Poly, times int) *poly.Poly {
	if times == 0 {
		return p
	}
	coeffs := slices.Repeat([]*poly.Poly{poly.Int(0)}, times)
	for k, c := range p.Coeffs(e.By) {
		if !c.IsZero() {
			c = c.Scale(new(big.Rat).SetFrac(big.NewInt(1), new(big.Int).MulRange(int64(k+1), int64(k+times))))
		}
		coeffs = append(coeffs, c)
	}
	return poly.FromCoeffs(e.By, coeffs)
}
