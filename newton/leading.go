package newton

import (
	"context"
	"math"
	"slices"

	"github.com/gfverify/gfverify/poly"
	"github.com/gfverify/gfverify/resultant"
)

// glance is how many degrees are expanded before any algebra is tried, and
// stare how many before elimination is.
const (
	glance = 6
	stare  = 24
)

// leading returns the lowest homogeneous part of p, which is a nonzero series.
func (t tower) leading(ctx context.Context, p *poly.Poly) (*poly.Poly, error) {
	if lead, err := t.leadingBelow(ctx, p, glance); lead != nil || err != nil {
		return lead, err
	}
	// A late leading term is often in plain sight once the relations are used.
	r, err := t.reduce(ctx, p)
	if err != nil {
		return nil, err
	}
	lead, err := t.neededBy(r.remainder).lateLeading(ctx, r.remainder)
	if err != nil {
		return nil, err
	}
	scale, err := t.leadingBelow(ctx, r.multiplier, math.MaxInt)
	if err != nil {
		return nil, err
	}
	lead, _ = lead.Div(scale)
	return lead, nil
}

// lateLeading is leading for a reduced p that needs all of t. It avoids
// expanding as far as the answer, which may be thousands of degrees away.
func (t tower) lateLeading(ctx context.Context, p *poly.Poly) (*poly.Poly, error) {
	reach := stare
	if !t.decidable() {
		reach = math.MaxInt
	} else if len(t.varsOf()) == 1 {
		reach = 4 * stare
	}
	if lead, err := t.leadingBelow(ctx, p, reach); lead != nil || err != nil {
		return lead, err
	}
	if tail, err := t.tail(ctx, p); tail != nil {
		return t.leading(ctx, tail)
	} else if t.opaque() {
		return t.leadingBelow(ctx, p, math.MaxInt)
	} else if err != nil {
		return nil, err
	}
	// With R(p) = 0, R0 = -p*(R1 + R2*p + ...). If p begins later than R1 does,
	// the bracket begins as R1.
	r, _, err := t.annihilator(ctx, p)
	if err != nil {
		return nil, err
	}
	if zero, err := t.isZero(ctx, r[1]); err != nil {
		return nil, err
	} else if zero {
		return t.leadingBelow(ctx, p, math.MaxInt)
	}
	linear, err := t.leading(ctx, r[1])
	if err != nil {
		return nil, err
	}
	if lead, err := t.leadingBelow(ctx, p, linear.Order()+1); lead != nil || err != nil {
		return lead, err
	}
	constant, err := t.leading(ctx, r[0])
	if err != nil {
		return nil, err
	}
	lead, _ := constant.Neg().Div(linear)
	return lead, nil
}

// annihilator eliminates the last generator from Z - p. That leaves Z^k R(Z),
// which vanishes at p and has power series as coefficients, with R(0) nonzero.
func (t tower) annihilator(ctx context.Context, p *poly.Poly) (r []*poly.Poly, k int, err error) {
	g := t[len(t)-1]
	characteristic, err := resultant.Resultant(ctx, g.relation, poly.Var(shiftSymbol).Sub(p), g.symbol)
	if err != nil {
		return nil, 0, err
	}
	coeffs := characteristic.Coeffs(shiftSymbol)
	k, _, err = t.firstNonzero(ctx, coeffs)
	return coeffs[k:], k, err
}

// tail cuts p at the first wide gap in the degrees of its terms. If what comes
// before is a zero series it returns the rest, which equals p; or else nil.
func (t tower) tail(ctx context.Context, p *poly.Poly) (*poly.Poly, error) {
	degrees := termDegrees(p)
	sorted := slices.Sorted(slices.Values(degrees))
	gap := 1
	for gap < len(sorted) && sorted[gap]-sorted[gap-1] <= stare {
		gap++
	}
	if gap >= len(sorted) {
		return nil, nil
	}
	var early []poly.Term
	for i, term := range slices.Collect(p.Terms()) {
		if degrees[i] < sorted[gap] {
			early = append(early, term)
		}
	}
	head := poly.FromTerms(p.Vars(), early)
	if zero, err := t.isZero(ctx, head); !zero || err != nil {
		return nil, err
	}
	return p.Sub(head), nil
}

// termDegrees lists the degree of each term of p in the variables, without the symbols.
func termDegrees(p *poly.Poly) []int {
	vars := p.Vars()
	degrees := make([]int, 0, p.Len())
	for term := range p.Terms() {
		degree := 0
		for i, v := range vars {
			if !isSymbol(v) {
				degree += term.Exps[i]
			}
		}
		degrees = append(degrees, degree)
	}
	return degrees
}

// leadingBelow looks for the lowest part of p by expanding ever further. It
// returns nil only if p vanishes below degree n.
func (t tower) leadingBelow(ctx context.Context, p *poly.Poly, n int) (*poly.Poly, error) {
	if p.IsZero() {
		return nil, nil
	}
	used := t.usedBy(p)
	if len(used) == 0 {
		return lowest(p), nil
	}
	monomial, rest := splitMonomial(p)
	// Every term has this degree at least, which the generators need not reach.
	order := slices.Min(termDegrees(rest))
	for m := 1; ; m = min(max(2*m, glance), n) {
		values, err := used.expansions(ctx, m)
		if err != nil {
			return nil, err
		}
		terms, err := evaluate(ctx, rest, values, order+m)
		if err != nil {
			return nil, err
		}
		if !terms.IsZero() {
			return lowest(terms).Mul(monomial), nil
		}
		if m >= n {
			return nil, nil
		}
	}
}
