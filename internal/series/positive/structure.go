package positive

import (
	"math/big"
	"slices"

	"github.com/gfverify/gfverify/internal/algebra/polycoeff"
	"github.com/gfverify/gfverify/internal/base/abort"
	"github.com/gfverify/gfverify/newton"
	"github.com/gfverify/gfverify/poly"
)

// A shape is the claim that no coefficient of a series, save the constant term, has the opposite of a sign.
type shape struct {
	*Recipe
	sign int
}

// glanceDegree is how far a series is expanded, to spare the search for a proof of what is plainly false.
const glanceDegree = 8

// head returns the terms of a power series below a degree. It aborts for any other series.
func (s *search) head(f *newton.Series, degree int) *poly.Poly {
	abort.If(f.CheckPowerSeries(s.ctx))
	return abort.Must(f.Expand(s.ctx, degree))
}

func (s *search) constantSign(r *Recipe) int {
	c, _ := s.head(r.series, 1).Constant()
	return c.Sign()
}

// signed shows that no coefficient has the opposite of a sign.
func (s *search) signed(r *Recipe, sign int) *reason {
	return s.try(func() *reason {
		if s.constantSign(r) == -sign {
			return nil
		}
		return s.tail(r, sign)
	})
}

// tail shows a [shape].
func (s *search) tail(r *Recipe, sign int) *reason {
	found, known := s.shapes[shape{r, sign}]
	if !known {
		found = s.try(func() *reason {
			if first := s.head(r.series, glanceDegree); !polycoeff.AllHaveSign(first.Sub(first.Truncate(1)), sign) {
				return nil
			}
			return s.first(func() *reason { return s.byStep(r, sign) }, func() *reason { return s.byValue(r, sign) })
		})
		s.shapes[shape{r, sign}] = found
	}
	return found
}

func (s *search) byStep(r *Recipe, sign int) *reason {
	as := func(what string, needs ...*reason) *reason {
		return because(says("%v has no %s coefficient after the first, as %s.", r.series, map[int]string{1: "negative", -1: "positive"}[sign], what), needs...)
	}
	switch r.step {
	case counting:
		if sign > 0 {
			return as("it is a counting series")
		}
	case solution:
		if sign > 0 {
			return s.bySystem(r.system, nil)
		}
	case Negation:
		return s.tail(r.parts[0], -sign)
	case Sum:
		if first := s.tail(r.parts[0], sign); first != nil {
			return because(says(""), first, s.tail(r.parts[1], sign))
		}
	case Product:
		return as("a product", s.product(r.parts[0], r.parts[1], sign))
	case Quotient:
		return as("a quotient by a monomial, or by a series whose later terms oppose its first", s.quotient(r.parts[0], r.parts[1], sign))
	case power:
		return as("a power", s.power(r.parts[0], r.exponent, sign))
	case Exponential:
		if sign > 0 {
			return as("an exponential", s.tail(r.parts[0], 1))
		}
	case Logarithm:
		if sign < 0 && s.constantSign(r.parts[0]) > 0 {
			return as("a logarithm", s.tail(r.parts[0], -1))
		}
	case Derivative:
		return as("a derivative", s.tail(r.parts[0], sign))
	case Composition:
		needs := []*reason{s.tail(r.parts[0], sign)}
		for _, image := range r.parts[1:] {
			if needs[0] == nil || s.constantSign(image) != 0 {
				return nil
			}
			needs = append(needs, s.tail(image, 1))
		}
		return as("a composition", needs...)
	case Given:
	}
	return nil
}

// asMonomial returns the sign of a series that is a single term, and whether that is constant.
func asMonomial(r *Recipe) (sign int, isConstant bool) {
	if f, ok := r.series.Frac(); ok {
		if p, ok := f.Poly(); ok && p.Len() == 1 {
			for t := range p.Terms() {
				return t.Coeff.Sign(), p.TotalDegree() == 0
			}
		}
	}
	return 0, false
}

func (s *search) product(a, b *Recipe, sign int) *reason {
	for _, pair := range [][2]*Recipe{{a, b}, {b, a}} {
		if unit, isConstant := asMonomial(pair[0]); isConstant {
			return s.tail(pair[1], sign*unit)
		}
	}
	for _, unit := range []int{1, -1} {
		if first := s.signed(a, unit); first != nil {
			return because(says(""), first, s.signed(b, sign*unit))
		}
	}
	return nil
}

// quotient uses that 1/(1 - P) is 1 + P + P^2 + ...
func (s *search) quotient(a, b *Recipe, sign int) *reason {
	if unit, _ := asMonomial(b); unit != 0 {
		// Unless the monomial is a constant, a has no constant term.
		return s.tail(a, sign*unit)
	}
	if unit := s.constantSign(b); unit != 0 {
		if below := s.tail(b, -unit); below != nil {
			return because(says(""), below, s.signed(a, sign*unit))
		}
	}
	return nil
}

// power uses the signs in the binomial series of (1 - P)^e.
func (s *search) power(base *Recipe, e *big.Rat, sign int) *reason {
	switch {
	case e.IsInt() && e.Sign() > 0 && e.Num().Bit(0) == 1:
		return s.signed(base, sign)
	case e.IsInt() && e.Sign() > 0 && sign > 0:
		return s.first(func() *reason { return s.signed(base, 1) }, func() *reason { return s.signed(base, -1) })
	case s.constantSign(base) <= 0:
	case e.Sign() < 0 && sign > 0, e.Sign() > 0 && e.Cmp(big.NewRat(1, 1)) < 0 && sign < 0:
		return s.tail(base, -1)
	}
	return nil
}

// byValue forgets how a series was made.
func (s *search) byValue(r *Recipe, sign int) *reason {
	rest := abort.Must(r.series.Sub(s.ctx, newton.FromPoly(s.head(r.series, 1))))
	whole := r.series
	if sign < 0 {
		rest, whole = rest.Neg(), whole.Neg()
	}
	if f, ok := rest.Frac(); ok {
		return s.first(func() *reason { f, _ := whole.Frac(); return s.rational(f) }, func() *reason { return s.rational(f) })
	}
	if found := s.first(func() *reason { return s.byFact(whole) }, func() *reason { return s.byFact(rest) }); found != nil || r.isArithmetic() {
		return found
	}
	return s.first(func() *reason { return s.byEquation(rest) }, func() *reason { return s.bySequence(rest) })
}

// isArithmetic reports whether a series is a rational function of its parts.
func (r *Recipe) isArithmetic() bool {
	return slices.Contains([]Step{Sum, Product, Quotient, Negation}, r.step) || r.step == power && r.exponent.IsInt()
}

// byAtoms writes each series that r is made from by arithmetic as its first terms plus a new variable. If what
// those variables stand for has no negative coefficient, it is enough that the resulting rational function has none.
func (s *search) byAtoms(r *Recipe) *reason {
	for _, degree := range []int{1, 4, glanceDegree} {
		a := &atoms{search: s, degree: degree, known: map[string]*poly.Frac{}}
		f := a.write(r)
		if f == nil || len(a.known) == 0 {
			return nil
		}
		if found := because(says("With these, the series is %v.", f), append(a.needs, s.rational(f))...); found != nil {
			return found
		}
	}
	return nil
}

type atoms struct {
	*search
	degree int
	known  map[string]*poly.Frac
	needs  []*reason
}

// maxExponent bounds the powers that are multiplied out.
const maxExponent = 16

// write returns nil if the later terms of some atom are not shown to have one sign.
func (a *atoms) write(r *Recipe) *poly.Frac {
	if f, ok := r.series.Frac(); ok {
		return f
	}
	if !r.isArithmetic() || r.step == power && r.exponent.Num().CmpAbs(big.NewInt(maxExponent)) > 0 {
		return a.atom(r)
	}
	var parts []*poly.Frac
	for _, part := range r.parts {
		if parts = append(parts, a.write(part)); slices.Contains(parts, nil) {
			return nil
		}
	}
	switch r.step {
	case Sum:
		return abort.Must(parts[0].Add(a.ctx, parts[1]))
	case Product:
		return abort.Must(parts[0].Mul(a.ctx, parts[1]))
	case Quotient:
		return abort.Must(parts[0].Quo(a.ctx, parts[1]))
	case Negation:
		return parts[0].Neg()
	default:
		return abort.Must(parts[0].Pow(a.ctx, int(r.exponent.Num().Int64())))
	}
}

func (a *atoms) atom(r *Recipe) *poly.Frac {
	key := r.series.Formula().String()
	for _, sign := range []int{1, -1} {
		if a.known[key] != nil {
			break
		}
		if shown := a.tail(r, sign); shown != nil {
			image := a.head(r.series, a.degree).Add(poly.Var(unknown(len(a.known))).Scale(big.NewRat(int64(sign), 1)))
			a.known[key], a.needs = image.Frac(), append(a.needs, because(says("Write %v as %v.", r.series, image), shown))
		}
	}
	return a.known[key]
}
