package telescope

import (
	"maps"
	"slices"

	"github.com/gfverify/gfverify/internal/base/abort"
	"github.com/gfverify/gfverify/internal/series/ore"
	"github.com/gfverify/gfverify/internal/series/term"
	"github.com/gfverify/gfverify/poly"
)

// maxDispersion is the greatest distance between two factors that Gosper's form bridges.
const maxDispersion = 200

// A product of powers of irreducible polynomials, by their text. Factors
// without a summation index are constants here, and are left out.
type product map[string]poly.Factor

func (s *search) factored(p *poly.Poly) product {
	result := product{}
	for _, f := range s.space.Factors(p) {
		if slices.ContainsFunc(s.ks, f.Poly.Has) {
			result[f.Poly.String()] = f
		}
	}
	return result
}

// merge combines the powers of each factor.
func (p product) merge(q product, power func(a, b int) int) product {
	result := product{}
	for _, side := range []product{p, q} {
		for key, f := range side {
			if f.Power = power(p[key].Power, q[key].Power); f.Power != 0 {
				result[key] = f
			}
		}
	}
	return result
}

func (p product) times(q product) product { return p.merge(q, func(a, b int) int { return a + b }) }
func (p product) over(q product) product  { return p.merge(q, func(a, b int) int { return a - b }) }
func (p product) lcm(q product) product   { return p.merge(q, func(a, b int) int { return max(a, b) }) }
func (p product) numerator() product      { return p.lcm(nil) }
func (p product) denominator() product    { return p.numerator().over(p) }

func (p product) shifted(k string, by int) product {
	result := product{}
	for _, f := range p {
		f.Poly = ore.Shifted(f.Poly, k, by)
		result[f.Poly.String()] = f
	}
	return result
}

func (s *search) expand(p product) *poly.Frac {
	multiplied := func(p product) *poly.Poly {
		result := poly.Int(1)
		for _, key := range slices.Sorted(maps.Keys(p)) {
			result = abort.Must(poly.CheckedMul(s.ctx, result, p[key].Poly.Pow(p[key].Power)))
		}
		return result
	}
	return abort.Must(poly.NewFrac(s.ctx, multiplied(p.numerator()), multiplied(p.denominator())))
}

func (s *search) denominator(vectors []vector) product {
	var common product
	for _, v := range vectors {
		for _, f := range v {
			common = common.lcm(s.factored(f.Den()))
		}
	}
	return common
}

// weights lists shapes for the antidifferences: each is to be a polynomial
// times its weight times the basis.
//
// Let d clear the denominators of the images, and write the ratio of the
// summand over d as a(k)/b(k) * c(k+1)/c(k), where no factor of a is a forward
// shift of one of b. Gosper showed that for a single hypergeometric sum the
// weight b(k-1)/(c d) misses nothing. In the other cases it is a first guess.
func (s *search) weights(images []vector) [][]product {
	d := s.denominator(images)
	var gosper, plain, wide []product
	var poles product
	for t, k := range s.ks {
		ratio := s.factored(s.ratios[t].Num()).over(s.factored(s.ratios[t].Den())).times(d).over(d.shifted(k, 1))
		ratio, c := gosperForm(ratio, k)
		plain = append(plain, product{}.over(c).over(d))
		gosper = append(gosper, plain[t].times(ratio.denominator().shifted(k, -1)))
		if len(s.ks) > 1 {
			poles = poles.lcm(s.denominator(s.shifts[t]))
		} else {
			poles = s.denominator(s.shifts[t]).lcm(d).shifted(k, -1)
		}
	}
	for _, w := range plain {
		wide = append(wide, w.over(poles))
	}
	switch {
	case s.isComplete():
		return [][]product{gosper}
	case len(s.ks) == 1:
		return [][]product{plain, wide}
	}
	return [][]product{gosper, plain, wide}
}

// isComplete reports whether Gosper's bounds apply, or none are needed.
func (s *search) isComplete() bool {
	return len(s.ks) == 0 || len(s.ks) == 1 && len(s.module.Basis) == 1
}

// gosperForm writes a ratio as rest * c(k+1)/c(k).
func gosperForm(ratio product, k string) (rest, c product) {
	for {
		nearest, below := maxDispersion+1, (*poly.Poly)(nil)
		keys := slices.Sorted(maps.Keys(ratio))
		for _, a := range keys {
			for _, b := range keys {
				if ratio[a].Power > 0 && ratio[b].Power < 0 {
					if h, ok := distance(ratio[a].Poly, ratio[b].Poly, k); ok && h > 0 && h < nearest {
						nearest, below = h, ratio[b].Poly
					}
				}
			}
		}
		if below == nil {
			return ratio, c
		}
		var bridge product
		for h := range nearest {
			bridge = bridge.times(product{"": {Poly: below, Power: 1}}.shifted(k, h))
		}
		ratio, c = ratio.times(bridge).over(bridge.shifted(k, 1)), c.times(bridge)
	}
}

// distance returns the integer h with a(k) = b(k+h), which their second coefficients betray.
func distance(a, b *poly.Poly, k string) (int, bool) {
	degree := a.Degree(k)
	if degree < 1 || degree != b.Degree(k) {
		return 0, false
	}
	quotient, exact := a.Sub(b).Coeff(k, degree-1).Div(b.Lead(k).Mul(poly.Int(int64(degree))))
	if !exact {
		return 0, false
	}
	h, ok := term.AsInt(term.FromPoly(quotient))
	return h, ok && a.Equal(ore.Shifted(b, k, h))
}
