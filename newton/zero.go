package newton

import (
	"context"
	"slices"

	"github.com/gfverify/gfverify/internal/base/limit"
	"github.com/gfverify/gfverify/poly"
)

// ErrOpaque says that a question about all terms was asked of an [Opaque] series.
var ErrOpaque = limit.Undecided("this series is known only term by term, so nothing can be proved about all its terms")

// A Proof says why a series is zero. Its polynomials hold a symbol for each generator.
type Proof struct {
	// Numerator is that of the series.
	Numerator *poly.Poly
	// Relations define the generators.
	Relations []Relation
	// Multiplier, unless nil, is a nonzero series whose product with Numerator
	// is the sum of Cofactor*Poly over the Relations.
	Multiplier *poly.Poly
	// Terms, if Multiplier is nil, is how many degrees had to vanish: by the
	// polynomial that Numerator satisfies, it would otherwise begin earlier.
	Terms int
	// Argument, unless nil, stands in place of both.
	Argument Argument
}

// A Relation is a polynomial that vanishes at the generator called Symbol.
type Relation struct {
	Symbol         string
	Root           *Series // the generator itself
	Poly, Cofactor *poly.Poly
}

// Formula returns s as a rational function of the variables and of the symbols
// that its proofs use for the generators.
func (s *Series) Formula() *poly.Frac { return &s.frac }

// IsZero decides whether every term of s is zero.
func (s *Series) IsZero(ctx context.Context) (bool, error) {
	return s.tower.isZero(ctx, s.frac.Num())
}

// ProveZero returns the reason why s is zero, or nil if it is not.
func (s *Series) ProveZero(ctx context.Context) (*Proof, error) {
	return s.tower.proveZero(ctx, s.frac.Num())
}

func (t tower) isZero(ctx context.Context, p *poly.Poly) (bool, error) {
	if len(t) == 0 {
		return p.IsZero(), nil
	}
	proof, err := t.proveZero(ctx, p)
	return proof != nil, err
}

func (t tower) proveZero(ctx context.Context, p *poly.Poly) (*Proof, error) {
	t = t.neededBy(p)
	if lead, err := t.leadingBelow(ctx, p, glance); lead != nil || err != nil {
		return nil, err
	}
	r, err := t.reduce(ctx, p)
	if err != nil {
		return nil, err
	}
	if r.remainder.IsZero() {
		return t.proof(p, r.multiplier, r.cofactors), nil
	}
	left := t.neededBy(r.remainder)
	if len(left) == 0 || len(left) == 1 && left[0].absolute() {
		return nil, nil // of lower degree than the minimal polynomial
	}
	if d := left.prover(); d != nil {
		return t.proveByDefinition(ctx, d, p, r.remainder)
	}
	if lead, err := t.leadingBelow(ctx, r.remainder, stare); lead != nil || err != nil {
		return nil, err
	}
	if !left.decidable() {
		return nil, ErrOpaque
	}
	if tail, err := t.tail(ctx, r.remainder); err != nil {
		return nil, err
	} else if tail != nil {
		if zero, err := t.isZero(ctx, tail); !zero || err != nil {
			return nil, err
		}
	}
	if proof, err := t.proveAsFactor(ctx, p); proof != nil || err != nil {
		return proof, err
	}
	bound, err := left.orderBound(ctx, r.remainder)
	if err != nil || bound < 0 {
		return nil, err
	}
	if lead, err := t.leadingBelow(ctx, r.remainder, bound+1); lead != nil || err != nil {
		return nil, err
	}
	proof := t.proof(p, nil, nil)
	proof.Terms = bound + 1
	return proof, nil
}

func (t tower) proof(p, multiplier *poly.Poly, cofactors map[string]*poly.Poly) *Proof {
	proof := &Proof{Numerator: p, Multiplier: multiplier}
	for _, g := range t {
		cofactor := cofactors[g.symbol]
		if cofactor == nil {
			cofactor = poly.Int(0)
		}
		if g.relation != nil {
			proof.Relations = append(proof.Relations, Relation{g.symbol, g.series(), g.relation, cofactor})
		}
	}
	return proof
}

// proveAsFactor handles the common case that p = 0 gives one generator in terms
// of the others. Then p divides that generator's relation, modulo the other
// relations, and p is the factor that vanishes if the cofactor is seen not to.
// A nil proof decides nothing.
func (t tower) proveAsFactor(ctx context.Context, p *poly.Poly) (*Proof, error) {
	for _, g := range slices.Backward(t) {
		if g.relation == nil || p.Degree(g.symbol) != 1 {
			continue
		}
		quo, rem, k, err := poly.CheckedPseudoDiv(ctx, g.relation, p, g.symbol)
		if err != nil {
			return nil, err
		}
		r, err := t.reduce(ctx, rem)
		if err != nil {
			return nil, err
		}
		if !r.remainder.IsZero() {
			continue
		}
		if lead, err := t.leadingBelow(ctx, quo, stare); lead == nil {
			return nil, err
		}
		// m*quo*p = m*lead^k*relation - m*rem, and m*rem is in the ideal.
		cofactors := map[string]*poly.Poly{}
		for symbol, cofactor := range r.cofactors {
			cofactors[symbol] = cofactor.Neg()
		}
		own := r.multiplier.Mul(p.Lead(g.symbol).Pow(k))
		if cofactor := cofactors[g.symbol]; cofactor != nil {
			own = own.Add(cofactor)
		}
		cofactors[g.symbol] = own
		return t.proof(p, r.multiplier.Mul(quo), cofactors), nil
	}
	return nil, nil
}

// orderBound returns the greatest order that p can have if it is not zero, or
// -1 if it is certainly not zero.
// If p is not zero then it is a root of the R of its annihilator, so it divides R(0).
func (t tower) orderBound(ctx context.Context, p *poly.Poly) (int, error) {
	if t = t.neededBy(p); len(t) == 0 {
		return -1, nil
	}
	inside := t.varsOf()
	for _, v := range p.Vars() {
		if !isSymbol(v) && !slices.Contains(inside, v) {
			return t.orderBoundByPowers(ctx, p, v)
		}
	}
	r, k, err := t.annihilator(ctx, p)
	if err != nil || k == 0 {
		return -1, err
	}
	lead, err := t.leading(ctx, r[0])
	if err != nil {
		return 0, err
	}
	return lead.Order(), nil
}

// orderBoundByPowers is orderBound for a variable that no generator holds. Then p is
// zero only if the coefficient of each power is, and those are far smaller.
func (t tower) orderBoundByPowers(ctx context.Context, p *poly.Poly, v string) (int, error) {
	bound := 0
	for k, c := range p.Coeffs(v) {
		if c.IsZero() {
			continue
		}
		own, err := t.orderBound(ctx, c)
		if err != nil || own < 0 {
			return -1, err
		}
		bound = max(bound, k+own)
	}
	return bound, nil
}

// firstNonzero finds the first polynomial that is a nonzero series, or returns nil.
func (t tower) firstNonzero(ctx context.Context, polys []*poly.Poly) (int, *poly.Poly, error) {
	for k, p := range polys {
		if zero, err := t.isZero(ctx, p); !zero || err != nil {
			return k, p, err
		}
	}
	return len(polys), nil, nil
}
