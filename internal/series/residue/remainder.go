package residue

import (
	"maps"
	"math/big"
	"slices"

	"github.com/gfverify/gfverify/internal/base/abort"
	"github.com/gfverify/gfverify/internal/series/term"
	"github.com/gfverify/gfverify/poly"
)

// A combination is a sum of terms with rational functions as weights. The key of the term 1 is empty.
type combination map[string]weighted

type weighted struct {
	weight *poly.Frac
	term   term.Term
}

// spread adds weight*t to a combination.
func (s *scope) spread(into combination, t term.Term, weight *poly.Frac) {
	ctx, key := s.work.ctx, term.Key(t)
	switch node := t.(type) {
	case *term.Addition:
		for _, summand := range node.Terms {
			s.spread(into, summand, weight)
		}
		return
	case *term.Multiplication:
		if r, ok := node.Factors[0].(*term.Rational); ok {
			s.needNonzero(r.Divisors...)
			s.spread(into, abort.Must(term.Mul(ctx, node.Factors[1:]...)), abort.Must(weight.Mul(ctx, r.Value)))
			return
		}
	case *term.Rational:
		s.needNonzero(node.Divisors...)
		key, t, weight = "", term.Int(1), abort.Must(weight.Mul(ctx, node.Value))
	}
	if old, ok := into[key]; ok {
		weight = abort.Must(weight.Add(ctx, old.weight))
	}
	into[key] = weighted{weight, t}
}

// fractions writes t as a polynomial plus weighted fractional parts of terms, as a remainder is m times that of a/m.
// What cancels on the way is a part of those terms, so t has a value where they have.
func (s *scope) fractions(t term.Term) (rest *poly.Poly, parts []weighted) {
	whole, inside := combination{"": {poly.Int(0).Frac(), term.Int(1)}}, combination{}
	s.spread(whole, s.simplified(t), poly.Int(1).Frac())
	total := maps.Clone(whole)
	for _, key := range slices.Sorted(maps.Keys(whole)) {
		if floor, ok := whole[key].term.(*term.Floor); ok {
			s.spread(total, floor, whole[key].weight.Neg())
			s.spread(total, floor.Arg, whole[key].weight)
			s.spread(inside, floor.Arg, whole[key].weight)
			inside[key], parts = whole[key], append(parts, weighted{whole[key].weight.Neg(), floor.Arg})
		}
	}
	for key, w := range total {
		if _, isInside := inside[key]; key != "" && (!isInside || !w.weight.IsZero()) {
			abort.If(ErrNotResidues)
		}
	}
	rest, ok := total[""].weight.Poly()
	if !ok || !s.owns(rest) {
		abort.If(ErrNotResidues)
	}
	return rest, parts
}

// cleared writes t as an integer over a fixed denominator.
func (s *scope) cleared(t term.Term) (numerator term.Term, denominator *big.Int) {
	parts := combination{}
	s.spread(parts, t, poly.Int(1).Frac())
	var contents []*poly.Poly
	for _, w := range parts {
		content, _ := w.weight.Num().Primitive()
		contents = append(contents, poly.Const(content))
	}
	_, denominator = poly.FromCoeffs(varX, contents).Ints()
	numerator = abort.Must(term.Mul(s.work.ctx, term.FromPoly(poly.Const(new(big.Rat).SetInt(denominator))), t))
	s.needInteger(numerator)
	return numerator, denominator
}

// relation is the formula for a comparison of remainders, or of a polynomial, with 0.
func (q *question) relation(t term.Term, is term.Relation) formula {
	rest, parts := q.fractions(t)
	if len(parts) == 0 {
		return fixed(truthOf(q.holds(rest, is)))
	}
	constant, ok := rest.Constant()
	var f formula
	var summands []func(map[*observation]uint32) *big.Rat
	for _, part := range parts {
		weight, isNumber := term.AsRat(term.FromFrac(part.weight))
		if !ok || !isNumber {
			abort.If(ErrNotResidues)
		}
		numerator, denominator := q.cleared(part.term)
		var observations []*observation
		for _, m := range factor(q.work, denominator) {
			observations = append(observations, q.observe(numerator, m, true))
		}
		f.uses = chain([]formula{f, {uses: observations}}, yes).uses
		summands = append(summands, func(classes map[*observation]uint32) *big.Rat {
			fraction := new(big.Rat).SetFrac(remainderOf(observations, classes), denominator)
			return fraction.Mul(fraction, weight)
		})
	}
	f.truth = func(classes map[*observation]uint32) truth {
		q.work.spend(len(f.uses), 5*lookup)
		total := new(big.Rat).Set(constant)
		for _, summand := range summands {
			total.Add(total, summand(classes))
		}
		return truthOf(total.Sign() == 0 || is == term.NonNegative && total.Sign() > 0)
	}
	return f
}

// remainderOf joins residues modulo powers of different primes.
func remainderOf(observations []*observation, classes map[*observation]uint32) *big.Int {
	total, modulus := new(big.Int), big.NewInt(1)
	for _, o := range observations {
		m := big.NewInt(int64(intPow(o.p, o.k)))
		gap := new(big.Int).Sub(big.NewInt(int64(classes[o])), total)
		gap.Mod(gap.Mul(gap, new(big.Int).ModInverse(modulus, m)), m)
		total.Add(total, gap.Mul(gap, modulus))
		modulus.Mul(modulus, m)
	}
	return total
}
