package residue

import (
	"fmt"
	"math/big"
	"slices"

	"github.com/gfverify/gfverify/internal/algebra/polycoeff"
	"github.com/gfverify/gfverify/internal/arith/rational"
	"github.com/gfverify/gfverify/internal/base/abort"
	"github.com/gfverify/gfverify/internal/series/term"
	"github.com/gfverify/gfverify/poly"
)

// A scope reads what does not depend on a modulus: polynomials, their signs and linear forms. A fact that holds
// for all large n is taken to hold, and moves the start.
type scope struct {
	work  *budget
	index string
	start int
	// reach is the largest slope or offset met, which says how costly the exact terms are.
	reach int
	// fixed is set if the index cannot be split into residue classes.
	fixed bool
	// ranges are those of the sums that are being read, outermost first.
	ranges []span
	// integers holds the keys of the terms that are known to be such.
	integers map[string]bool
	// generating holds what came of each search for a generating function.
	generating map[string]algebraic
}

// A span lets an index run from 0 to last.
type span struct {
	index string
	last  *poly.Poly
}

// needsClasses asks for a new reading of each residue class of the index modulo this number.
type needsClasses int

func (n needsClasses) Error() string { return fmt.Sprintf("the index must be split modulo %d", int(n)) }

// maxEntry bounds the slopes and offsets of forms, so that their products fit a word.
const maxEntry = 1 << 30

func (s *scope) indices() []string {
	indices := []string{s.index}
	for _, r := range s.ranges {
		indices = append(indices, r.index)
	}
	return indices
}

// polynomial returns t as one in the indices, if it is written so but for floors that change nothing.
func (s *scope) polynomial(t term.Term) (*poly.Poly, bool) {
	r, ok := s.simplified(t).(*term.Rational)
	if !ok {
		return nil, false
	}
	p, ok := r.Value.Poly()
	if ok = ok && s.owns(p); ok {
		s.needNonzero(r.Divisors...)
	}
	return p, ok
}

func (s *scope) owns(p *poly.Poly) bool {
	return !slices.ContainsFunc(p.Vars(), func(v string) bool { return !slices.Contains(s.indices(), v) })
}

// simplified takes the integer part out of the floors of polynomials, where the rest is constant.
func (s *scope) simplified(t term.Term) term.Term {
	switch t := t.(type) {
	case *term.Sum, *term.Product:
		return t
	case *term.Branch:
		if whole, ok := wholeness(t); ok {
			if p, ok := term.AsPoly(s.simplified(whole)); ok && polycoeff.AreIntegers(p) && s.owns(p) {
				return s.simplified(t.Then)
			}
		}
	case *term.Floor:
		if p, ok := term.AsPoly(s.simplified(t.Arg)); ok && s.owns(p) {
			if rest := p.Sub(p.Truncate(1)); polycoeff.AreIntegers(rest) {
				return term.FromPoly(rest.Add(poly.Const(new(big.Rat).SetInt(rational.Floor(polycoeff.AtOrigin(p))))))
			}
		}
	}
	return abort.Must(term.Rebuild(s.work.ctx, t, s.simplified))
}

// needPolynomial is polynomial, and asks for the residue classes on which a floor would be one.
func (s *scope) needPolynomial(t term.Term) *poly.Poly {
	p, ok := s.polynomial(t)
	if !ok {
		term.Contains(s.simplified(t), func(part term.Term) bool {
			if f, ok := part.(*term.Floor); ok {
				if p, ok := term.AsPoly(f.Arg); ok {
					s.split(p)
				}
			}
			return false
		})
		abort.Undecided("no automaton is known where %s is an index, an exponent or a condition", t)
	}
	return p
}

// split asks for the residue classes on which only the constant term of p is a fraction, if there are any.
func (s *scope) split(p *poly.Poly) {
	for _, v := range p.Vars() {
		if v != s.index {
			p = p.Coeff(v, 0)
		}
	}
	if _, den := p.Sub(p.Truncate(1)).Ints(); den.BitLen() > 1 && den.BitLen() < 16 && !s.fixed {
		abort.If(needsClasses(den.Int64()))
	}
}

// needIntegerValues relies on a polynomial of degree d being a combination of binomials with its first d+1 differences.
func (s *scope) needIntegerValues(p *poly.Poly) {
	if !hasIntegerValues(p, s.index) {
		s.split(p)
		abort.Undecided("%s is not always an integer", term.FormatPoly(p))
	}
}

func hasIntegerValues(p *poly.Poly, index string) bool {
	for n := range p.Degree(index) + 1 {
		if !polycoeff.AreIntegers(p.Subst(map[string]*poly.Poly{index: poly.Int(int64(n))})) {
			return false
		}
	}
	return true
}

func (s *scope) form(p *poly.Poly) (f form) {
	if p.TotalDegree() > 1 || !polycoeff.AreIntegers(p) || p.Bits() > 30 {
		if p.TotalDegree() == 1 {
			s.split(p)
		}
		abort.Undecided("%s is not linear with small integer coefficients", term.FormatPoly(p))
	}
	entry := func(c *poly.Poly) int {
		n := int(polycoeff.AtOrigin(c).Num().Int64())
		s.reach = max(s.reach, n, -n)
		return n
	}
	for _, index := range s.indices() {
		f.slopes = append(f.slopes, entry(p.Coeff(index, 1)))
	}
	f.offset = entry(p)
	return f
}

// eventually reports whether slope*n + offset is at least 0 for all large n.
func (s *scope) eventually(slope, offset *big.Rat) bool {
	if slope.Sign() <= 0 {
		return slope.Sign() == 0 && offset.Sign() >= 0
	}
	if offset.Sign() < 0 {
		first := rational.Floor(new(big.Rat).Quo(offset, slope))
		s.startAt(first.Neg(first))
	}
	return true
}

func (s *scope) startAt(n *big.Int) {
	if n.Cmp(big.NewInt(maxEntry)) > 0 {
		abort.Undecided("the statement settles only from n = %v", n)
	}
	s.start = max(s.start, int(n.Int64()))
}

// nonNegative reports whether p is shown to be at least 0 for all large n, over the whole of the ranges.
func (s *scope) nonNegative(p *poly.Poly) bool {
	for _, r := range slices.Backward(s.ranges) {
		slope, linear := p.Coeff(r.index, 1).Constant()
		if !linear || p.Degree(r.index) > 1 {
			return false
		}
		if p = p.Coeff(r.index, 0); slope.Sign() < 0 {
			p = p.Add(r.last.Scale(slope))
		}
	}
	if p.Degree(s.index) <= 1 {
		return s.eventually(polycoeff.AtOrigin(p.Coeff(s.index, 1)), polycoeff.AtOrigin(p))
	}
	return s.lateSign(p) > 0
}

// lateSign is the sign of a polynomial in n from the start on.
func (s *scope) lateSign(p *poly.Poly) int {
	if p.Has(s.index) {
		if bound := rootBound(p); bound.Sign() >= 0 {
			s.startAt(rational.Floor(bound.Add(bound, big.NewRat(1, 1))))
		}
	}
	return polycoeff.AtOrigin(p.Lead(s.index)).Sign()
}

// rootBound is at least every real root of a polynomial in one variable that is not constant. Past the root of a
// linear one it looks for a point where no coefficient of the Taylor expansion has another sign than the last.
func rootBound(p *poly.Poly) *big.Rat {
	v := p.Vars()[0]
	if _, p = p.Primitive(); p.Degree(v) == 1 {
		return new(big.Rat).Quo(polycoeff.AtOrigin(p.Neg()), polycoeff.AtOrigin(p.Lead(v)))
	}
	for bound := new(big.Rat); ; bound.Add(bound, bound).Add(bound, big.NewRat(1, 1)) {
		coeffs, _ := p.Subst(map[string]*poly.Poly{v: poly.Var(v).Add(poly.Const(bound))}).Ints()
		if bound.Num().BitLen() > 32 || !slices.ContainsFunc(coeffs, func(c *big.Int) bool { return c.Sign() < 0 }) {
			return bound
		}
	}
}

// needNonzero refuses divisors that may vanish somewhere.
func (s *scope) needNonzero(divisors ...*poly.Poly) {
	for _, d := range divisors {
		if d.IsZero() || !s.owns(d) {
			abort.Undecided("a divisor may be 0")
		}
		for _, f := range abort.Must(poly.Factorize(s.work.ctx, d)).Factors {
			one := poly.Int(1)
			if slices.Equal(f.Poly.Vars(), []string{s.index}) {
				s.lateSign(f.Poly)
			} else if !s.nonNegative(f.Poly.Sub(one)) && !s.nonNegative(f.Poly.Neg().Sub(one)) {
				abort.Undecided("the divisor %s may be 0", term.FormatPoly(f.Poly))
			}
		}
	}
}

// holds decides for all large n whether a polynomial in n stands in a relation to 0.
func (s *scope) holds(p *poly.Poly, is term.Relation) bool {
	if len(p.Vars()) > 1 || len(p.Vars()) == 1 && !p.Has(s.index) {
		abort.Undecided("a condition depends on the index of a sum")
	}
	sign := s.lateSign(p)
	return sign == 0 || is == term.NonNegative && sign > 0
}

// taken returns the side of a branch that is taken for all large n.
func (s *scope) taken(t *term.Branch) term.Term {
	if s.holds(s.needPolynomial(t.Test), t.Is) {
		return t.Then
	}
	return t.Else
}

// wholeness returns the term a, if the branch tests whether a - floor(a) is 0.
func wholeness(t *term.Branch) (a term.Term, ok bool) {
	test, ok := t.Test.(*term.Addition)
	if !ok || t.Is != term.Zero {
		return nil, false
	}
	for i, summand := range test.Terms {
		if negated, ok := summand.(*term.Multiplication); ok && len(negated.Factors) == 2 {
			if f, ok := negated.Factors[1].(*term.Floor); ok && term.Key(negated) == term.Key(term.Neg(f)) {
				rest := slices.Delete(slices.Clone(test.Terms), i, i+1)
				if a = (&term.Addition{Terms: rest}); len(rest) == 1 {
					a = rest[0]
				}
				if term.Key(a) == term.Key(f.Arg) {
					return a, true
				}
			}
		}
	}
	return nil, false
}

// fromZero writes a sum as one from 0 to last, over an index that is not yet in use.
func (s *scope) fromZero(t *term.Sum) (index string, last *poly.Poly, body term.Term) {
	if t.High == nil {
		abort.Undecided("no automaton is known for a sum without end")
	}
	high := t.High
	if f, ok := high.(*term.Floor); ok {
		high = f.Arg
	}
	low := s.needPolynomial(t.Low)
	if !polycoeff.AreIntegers(low) {
		low = s.needPolynomial(term.Ceil(t.Low))
	}
	index = term.Fresh(term.Display(t.Index), s.indices())
	body = abort.Must(term.Subst(s.work.ctx, t.Body, map[string]*poly.Poly{t.Index: poly.Var(index).Add(low)}))
	if last = s.needPolynomial(high).Sub(low); last.TotalDegree() > 1 {
		abort.Undecided("the bounds of %s are not linear", t)
	}
	return index, last, body
}
