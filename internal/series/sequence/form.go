package sequence

import (
	"cmp"
	"fmt"
	"math/big"
	"slices"
	"strings"

	"github.com/gfverify/gfverify/internal/base/abort"
	"github.com/gfverify/gfverify/poly"
)

// A form is a polynomial in atoms, whose coefficients are rational functions of m and of
// parameters. Its parts are sorted by key and none is zero. No coefficient has a pole on the span.
type form []part

type part struct {
	monomial
	coeff *poly.Frac
}

// A monomial is ratio^m times powers of atoms.
type monomial struct {
	ratio  *poly.Frac // free of m; nil for 1
	powers []power    // by the order in which the atoms were made
	key    string
}

type power struct {
	atom     *atom
	exponent int
}

var one = poly.Int(1).Frac()

func newMonomial(ratio *poly.Frac, powers []power) monomial {
	var key strings.Builder
	if ratio != nil && ratio.Equal(one) {
		ratio = nil
	}
	if ratio != nil {
		key.WriteString(ratio.String())
	}
	for _, p := range powers {
		fmt.Fprintf(&key, "|%d^%d", p.atom.id, p.exponent)
	}
	return monomial{ratio, powers, key.String()}
}

func fromFrac(f *poly.Frac) form {
	if f.IsZero() {
		return nil
	}
	return form{{coeff: f}}
}

func fromInt(n int) form { return fromFrac(poly.Int(int64(n)).Frac()) }

func fromRat(c *big.Rat) form { return fromFrac(poly.Const(c).Frac()) }

func (a *atom) form() form { return form{{newMonomial(nil, []power{{a, 1}}), one}} }

// frac returns f if it is a rational function.
func (f form) frac() (*poly.Frac, bool) {
	if len(f) == 0 {
		return poly.Int(0).Frac(), true
	}
	return f[0].coeff, len(f) == 1 && f[0].key == ""
}

func (f form) neg() form {
	negated := slices.Clone(f)
	for i := range negated {
		negated[i].coeff = negated[i].coeff.Neg()
	}
	return negated
}

// exponent returns that of a in the monomial.
func (mo monomial) exponent(a *atom) int {
	for _, p := range mo.powers {
		if p.atom == a {
			return p.exponent
		}
	}
	return 0
}

// byPowers writes f as the sum of result[e] * a^e.
func (f form) byPowers(a *atom) map[int]form {
	result := map[int]form{}
	for _, p := range f {
		others := slices.DeleteFunc(slices.Clone(p.powers), func(q power) bool { return q.atom == a })
		result[p.exponent(a)] = append(result[p.exponent(a)], part{newMonomial(p.ratio, others), p.coeff})
	}
	for _, g := range result {
		slices.SortFunc(g, byKey)
	}
	return result
}

// lastAtom returns the latest atom of f that matches, or nil.
func (f form) lastAtom(matches func(*atom) bool) (last *atom) {
	for _, p := range f {
		for _, q := range p.powers {
			if (last == nil || q.atom.id > last.id) && matches(q.atom) {
				last = q.atom
			}
		}
	}
	return last
}

func (f form) key() string {
	var key strings.Builder
	for _, p := range f {
		fmt.Fprintf(&key, "(%s)[%s]", p.coeff, p.key)
	}
	return key.String()
}

func byKey(a, b part) int { return cmp.Compare(a.key, b.key) }

func (r *reader) add(forms ...form) form {
	parts := slices.Concat(forms...)
	r.spend(len(parts))
	slices.SortStableFunc(parts, byKey)
	var sum form
	for _, p := range parts {
		if last := len(sum) - 1; last >= 0 && sum[last].key == p.key {
			sum[last].coeff = abort.Must(sum[last].coeff.Add(r.ctx, p.coeff))
		} else {
			sum = append(sum, p)
		}
	}
	return slices.DeleteFunc(sum, func(p part) bool { return p.coeff.IsZero() })
}

func (r *reader) mul(f, g form) form {
	r.spend(len(f) * len(g))
	parts := make(form, 0, len(f)*len(g))
	for _, p := range f {
		for _, q := range g {
			parts = append(parts, part{r.times(p.monomial, q.monomial), abort.Must(p.coeff.Mul(r.ctx, q.coeff))})
		}
	}
	return r.add(parts)
}

// maxExponent keeps a recursion such as a(n) = a(n-1)^2 from overflowing.
const maxExponent = 1 << 20

func (r *reader) times(a, b monomial) monomial {
	if a.key == "" {
		return b
	}
	if b.key == "" {
		return a
	}
	ratio := cmp.Or(a.ratio, b.ratio)
	if a.ratio != nil && b.ratio != nil {
		ratio = abort.Must(a.ratio.Mul(r.ctx, b.ratio))
	}
	powers := slices.Clone(a.powers)
	for _, p := range b.powers {
		i, found := slices.BinarySearchFunc(powers, p, func(x, y power) int { return x.atom.id - y.atom.id })
		if !found {
			powers = slices.Insert(powers, i, p)
		} else if powers[i].exponent += p.exponent; max(powers[i].exponent, -powers[i].exponent) > maxExponent {
			abort.Undecided("a power of %s is too high", p.atom.label)
		}
	}
	return newMonomial(ratio, slices.DeleteFunc(powers, func(p power) bool { return p.exponent == 0 }))
}

// pow returns f^n for n >= 0.
func (r *reader) pow(f form, n int) form {
	if n == 0 {
		return fromInt(1)
	}
	if n == 1 {
		return f
	}
	half := r.pow(f, n/2)
	return r.mul(r.mul(half, half), r.pow(f, n%2))
}

// inverse returns 1/p. The caller shows that the atoms of p do not vanish.
func (r *reader) inverse(p part) form {
	r.exclude(p.coeff.Num())
	powers := slices.Clone(p.powers)
	for i := range powers {
		powers[i].exponent *= -1
	}
	ratio := abort.Must(one.Quo(r.ctx, cmp.Or(p.ratio, one)))
	return form{{newMonomial(ratio, powers), abort.Must(one.Quo(r.ctx, p.coeff))}}
}
