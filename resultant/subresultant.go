package resultant

import (
	"slices"

	"github.com/gfverify/gfverify/poly"
)

// subresultant returns res(p, q) for deg p >= deg q >= 1, as the last of the
// subresultants S_k. Each is a minor of the Sylvester matrix, which is why the
// divisions are exact. The recurrence is Ducos's: nothing in it is larger than
// the product of two such minors.
func (r *ring) subresultant(p, q coeffs) *poly.Poly {
	// a is a multiple of S_d, whose leading coefficient is s, and b is S_(d-1).
	a, b := q, r.pseudoRemainder(p, q.neg())
	s := r.pow(q.lead(), p.degree()-q.degree())
	for r.err == nil && len(b) > 0 {
		// If b has degree e < d-1, then S_e = b * (lc(b)/s)^(d-1-e).
		c := b
		if gap := a.degree() - 1 - b.degree(); gap > 0 {
			factor := b.lead()
			for range gap - 1 {
				factor = r.div(r.mul(factor, b.lead()), s)
			}
			c = r.unscale(r.scale(b, factor), s)
		}
		if c.degree() <= 0 {
			return c.at(0)
		}
		a, b, s = c, r.nextSubresultant(a, b, c, s), c.lead()
	}
	return zero
}

// nextSubresultant returns S_(e-1), where c = S_e.
func (r *ring) nextSubresultant(a, b, c coeffs, s *poly.Poly) coeffs {
	d, e := a.degree(), b.degree()
	// h runs through lc(c)*v^j modulo b, and sum becomes lc(c)*(a - lc(a)*v^d) modulo b.
	h := c.below(e).neg()
	sum := r.scale(a.below(e), c.lead()).add(r.scale(h, a[e]))
	for j := e + 1; j < d && r.err == nil; j++ {
		h = h.shift(1).below(e).add(r.unscale(r.scale(b.below(e), h.at(e-1).Neg()), b.lead()))
		sum = sum.add(r.scale(h, a[j]))
	}
	sum = r.unscale(sum, a.lead()).add(h.shift(1).below(e))
	next := r.scale(sum, b.lead()).add(r.scale(b.below(e), h.at(e-1).Neg()))
	return r.unscale(next, signed(s, d-e+1))
}

// pseudoRemainder returns lc(q)^(deg p - deg q + 1) * p modulo q.
func (r *ring) pseudoRemainder(p, q coeffs) coeffs {
	// Only a window of deg q coefficients is active; the next one is scaled as it enters.
	n := q.degree()
	rem, scale := slices.Clone(p), one
	for k := p.degree() - n; k >= 0 && r.err == nil; k-- {
		rem[k], scale = r.mul(rem[k], scale), r.mul(scale, q.lead())
		for j := range n {
			rem[k+j] = r.mul(rem[k+j], q.lead()).Sub(r.mul(rem[k+n], q[j]))
		}
	}
	return rem.below(n)
}
