package residue

import (
	"math/big"
	"slices"

	"github.com/gfverify/gfverify/internal/algebra/polycoeff"
	"github.com/gfverify/gfverify/internal/base/abort"
	"github.com/gfverify/gfverify/internal/series/extract"
	"github.com/gfverify/gfverify/internal/series/holonomic"
	"github.com/gfverify/gfverify/newton"
	"github.com/gfverify/gfverify/poly"
)

// An Expansion is a function whose values are the coefficients of a power series, and 0 at negative indices.
type Expansion interface {
	Series() (s *newton.Series, variable string)
}

// coefficients reads those of an algebraic series at slope*n + offset.
func (r *reader) coefficients(s *newton.Series, variable string, slope, offset int) sequence {
	if !s.Exact() || slices.ContainsFunc(s.Vars(), func(v string) bool { return v != variable }) {
		abort.Undecided("an automaton needs an algebraic series in one variable")
	}
	f := s.Formula()
	rename := map[string]string{variable: varX}
	num, den := f.Num().Rename(rename), f.Den().Rename(rename)
	if _, isRational := s.Frac(); isRational {
		if a, ok := r.linearCycle(num, den, slope, offset); ok {
			return a
		}
	}
	// Apart, the generators have small equations. But only the whole may be free of denominators.
	whole, ok := r.byGenerators(num, den, s.Generators())
	if !ok {
		whole, ok = r.atSimpleRoot(poly.Var(varZ), poly.Int(1), s)
	}
	if !ok {
		abort.Undecided("modulo %d the series is no simple root of an equation, or has unbounded denominators", r.p)
	}
	return sequence{pole: whole.pole, scheme: r.along(whole.scheme, slope, offset+whole.shift)}
}

// A laurent series is x^-shift times the series of a sequence with a scheme.
type laurent struct {
	sequence
	shift int
}

// byGenerators reads num/den as a polynomial in a generator that den does not hold, until one is left.
func (r *reader) byGenerators(num, den *poly.Poly, roots []newton.Generator) (total laurent, ok bool) {
	roots = slices.DeleteFunc(slices.Clone(roots), func(g newton.Generator) bool { return !num.Has(g.Symbol) && !den.Has(g.Symbol) })
	at := slices.IndexFunc(roots, func(g newton.Generator) bool { return !den.Has(g.Symbol) })
	switch {
	case len(roots) == 0:
		return r.atSimpleRoot(num, den, newton.FromPoly(poly.Int(0)))
	case len(roots) == 1:
		rename := map[string]string{roots[0].Symbol: varZ}
		return r.atSimpleRoot(num.Rename(rename), den.Rename(rename), roots[0].Root)
	case at < 0:
		return total, false
	}
	g := roots[at]
	for e, c := range num.Coeffs(g.Symbol) {
		if c.IsZero() {
			continue
		}
		part, ok := r.byGenerators(c, den, roots)
		if ok && e > 0 {
			var power laurent
			if power, ok = r.atSimpleRoot(poly.Var(varZ).Pow(e), poly.Int(1), g.Root); ok {
				part = laurent{sequence{pole: part.pole + power.pole, scheme: r.convolved(part.scheme, power.scheme)}, part.shift + power.shift}
			}
		}
		if !ok {
			return total, false
		}
		if total.scheme != nil {
			shift := max(total.shift, part.shift)
			total.scheme, part.scheme = r.along(total.scheme, 1, total.shift-shift), r.along(part.scheme, 1, part.shift-shift)
			part = laurent{r.plus(total.sequence, part.sequence), shift}
		}
		total = part
	}
	return total, true
}

// entries reads the coefficients of a rational function of two variables along a line. Powers of the variables
// make its two slopes the same, and then a monomial moves it onto the diagonal.
func (r *reader) entries(table extract.Generated, i, j form) sequence {
	s, vars, _, err := table.Series(r.ctx)
	abort.If(err)
	f, ok := s.Frac()
	if !ok || len(table.Parameters()) > 0 || i.slopes[0] == 0 || j.slopes[0] == 0 {
		abort.Undecided("in two variables, an automaton needs a rational function and two exponents that grow")
	}
	slope := lcm(i.slopes[0], j.slopes[0])
	across, down := slope/i.slopes[0], slope/j.slopes[0]
	r.vector(across, down, max(i.offset, -i.offset, j.offset, -j.offset, 1))
	offset := max(i.offset*across, j.offset*down)
	x, z := poly.Var(varX), poly.Var(varZ)
	images := map[string]*poly.Poly{vars[0]: x.Pow(across), vars[1]: z.Pow(down)}
	above, num := f.Num().Subst(images).Mul(x.Pow(offset - i.offset*across)).Mul(z.Pow(offset - j.offset*down)).Primitive()
	below, den := f.Den().Subst(images).Primitive()
	if r.suspect(polycoeff.AtOrigin(den).Num()); polycoeff.AtOrigin(den).Sign() == 0 || r.order(polycoeff.AtOrigin(den)) != 0 {
		abort.Undecided("a series has unbounded powers of %d in its denominators", r.p)
	}
	return r.times(r.constant(new(big.Rat).Quo(above, below)), sequence{scheme: r.along(r.diagonal(num, den), slope, offset)})
}

// A quotient is the series scalar * x^-shift * num(x, z)/den(x, z), where z is the root of the equation that has
// no constant term. All three are over Z, and den and the equation's derivative by z are units at the origin.
type quotient struct {
	scalar             *big.Rat
	shift              int
	num, den, equation *poly.Poly
}

// ofQuotient uses Furstenberg's diagonal. The equation Q is (z - root) times a unit, so the residue of
// f*Q_z/Q at z = 0 is f at the root, when that is expanded in x first.
func (r *reader) ofQuotient(q quotient) laurent {
	z := poly.Var(varZ)
	skew := map[string]*poly.Poly{varX: poly.Var(varX).Mul(z)}
	den, _ := q.equation.Mul(q.den).Subst(skew).Div(z)
	r.suspect(polycoeff.AtOrigin(den).Num())
	key := q.num.String() + "/" + q.den.String() + " at " + q.equation.String()
	if r.diagonals[key] == nil {
		r.diagonals[key] = r.diagonal(q.num.Mul(q.equation.Diff(varZ)).Subst(skew), den)
	}
	return laurent{r.times(r.constant(q.scalar), sequence{scheme: r.diagonals[key]}), q.shift}
}

// atSimpleRoot reads num/den, with the power series y for z.
//
// The first terms of y are split off until the rest is a simple root at the origin. If p divides the derivative
// there, y may be a polynomial modulo p, as sqrt(1-4x) is modulo 2, and a longer head leaves p times a simple root.
// If it is a rational function modulo p instead, its product with its leading coefficient is a polynomial there.
// Failing that, y may cross another root near the origin, and a substitution parts them.
func (r *reader) atSimpleRoot(num, den *poly.Poly, y *newton.Series) (laurent, bool) {
	rename := map[string]string{unknown: varZ}
	for _, v := range y.Vars() {
		rename[v] = varX
	}
	if whole, ok := r.pastSomeHead(num, den, y, rename); ok {
		return whole, true
	}
	head, factor, z, err := holonomic.Parted(r.ctx, y, r.p)
	if abort.Poll(r.ctx); err != nil || factor.Len() == 1 {
		return laurent{}, false
	}
	root := map[string]*poly.Poly{varZ: head.Rename(rename).Add(factor.Rename(rename).Mul(poly.Var(varZ)))}
	return r.pastSomeHead(num.Subst(root), den.Subst(root), z, rename)
}

func (r *reader) pastSomeHead(num, den *poly.Poly, y *newton.Series, rename map[string]string) (laurent, bool) {
	equation := abort.Must(y.MinPoly(r.ctx, unknown)).Rename(rename)
	for _, lead := range []*poly.Poly{poly.Int(1), equation.Lead(varZ)} {
		over := map[string]*poly.Frac{varZ: abort.Must(poly.NewFrac(r.ctx, poly.Var(varZ), lead))}
		f := abort.Must(abort.Must(poly.NewFrac(r.ctx, num, den)).Subst(r.ctx, over))
		scaled := abort.Must(equation.Frac().Subst(r.ctx, over)).Num()
		for length, last := 1, 2*scaled.Degree(varX)+spareTerms; length <= min(last, longestHead); length++ {
			head := abort.Must(y.Expand(r.ctx, length)).Rename(rename).MulTrunc(lead, length)
			if q, ok := r.pastHead(f, scaled, head, length); ok {
				return r.ofQuotient(q), true
			}
		}
	}
	return laurent{}, false
}

const (
	unknown = "the root" // no variable has this name
	// A head is tried up to twice the degree of the equation and spareTerms more, but not past longestHead.
	spareTerms  = 8
	longestHead = 64
)

// pastHead puts head + p^e * x^(length-1) * z for the root, where the head is its first terms.
func (r *reader) pastHead(f *poly.Frac, equation, head *poly.Poly, length int) (quotient, bool) {
	r.spend(equation.Len(), length, equation.Degree(varZ), 10*lookup)
	tail := poly.Var(varX).Pow(length - 1).Mul(poly.Var(varZ))
	_, _, rest := stripped(equation.Subst(map[string]*poly.Poly{varZ: head.Add(tail)}))
	derivative := polycoeff.AtOrigin(rest.Diff(varZ))
	if derivative.Sign() == 0 || polycoeff.AtOrigin(rest).Sign() != 0 {
		return quotient{}, false
	}
	if free, _ := rest.Coeff(varZ, 0).Primitive(); free.Sign() != 0 {
		tail = tail.Scale(ratPow(big.NewRat(int64(r.p), 1), r.order(free)-r.order(derivative)))
	}
	root := map[string]*poly.Poly{varZ: head.Add(tail)}
	_, _, equation = stripped(equation.Subst(root))
	above, numShift, num := stripped(f.Num().Subst(root))
	below, denShift, den := stripped(f.Den().Subst(root))
	unit := func(c *big.Rat) bool { return c.Sign() != 0 && r.order(c) == 0 }
	return quotient{above.Quo(above, below), denShift - numShift, num, den, equation}, unit(polycoeff.AtOrigin(equation.Diff(varZ))) && unit(polycoeff.AtOrigin(den))
}

// stripped writes p as content * x^shift * rest, where rest has coprime integer coefficients.
func stripped(p *poly.Poly) (content *big.Rat, shift int, rest *poly.Poly) {
	shift = max(p.Valuation(varX), 0)
	p, _ = p.Div(poly.Var(varX).Pow(shift))
	content, rest = p.Primitive()
	return new(big.Rat).Set(content), shift, rest
}

func ratPow(c *big.Rat, n int) *big.Rat {
	if n < 0 {
		c, n = new(big.Rat).Inv(c), -n
	}
	e := big.NewInt(int64(n))
	return new(big.Rat).SetFrac(new(big.Int).Exp(c.Num(), e, nil), new(big.Int).Exp(c.Denom(), e, nil))
}
