package catalytic

import (
	"slices"

	"github.com/gfverify/gfverify/internal/arith/modular"
)

// A relation among k series lists the coefficient of t^i times series j at i*k + j. The last is 1.
type relation = []uint64

// relations is Hermite-Padé approximation. It keeps a reduced basis of the
// polynomial combinations of the series that vanish to order k, for k up to n. It
// returns the members that needed no correction in the last spare steps, and the
// order from which none of those did.
func (m *image) relations(series []modular.Poly, n, spare int) (found []relation, settled int) {
	type member struct {
		coeffs, residual []uint64 // the residual from t^k on
		changed          int
	}
	m.budget.spend(len(series) * n * n)
	members := make([]member, len(series))
	for j, s := range series {
		members[j] = member{coeffs: make([]uint64, len(series)), residual: make([]uint64, n)}
		members[j].coeffs[j] = 1
		copy(members[j].residual, s)
	}
	for k := range n {
		var pivot *member
		for i := range members {
			if b := &members[i]; b.residual[0] != 0 && (pivot == nil || len(b.coeffs) < len(pivot.coeffs)) {
				pivot = b
			}
		}
		var scale uint64
		if pivot != nil {
			scale = m.Neg(m.Inv(pivot.residual[0]))
		}
		for i := range members {
			if b := &members[i]; b != pivot {
				if c := m.Mul(b.residual[0], scale); c != 0 {
					m.AddMul(b.residual, pivot.residual, c)
					m.AddMul(b.coeffs, pivot.coeffs, c)
					b.changed = k + 1
				}
				b.residual = b.residual[1:]
			}
		}
		if pivot != nil {
			*pivot = member{slices.Concat(make([]uint64, len(series)), pivot.coeffs), pivot.residual[:n-k-1], k + 1}
		}
	}
	for _, b := range members {
		if b.changed <= n-spare {
			r := modular.Trim(b.coeffs)
			m.Scale(r, m.Inv(r[len(r)-1]))
			found, settled = append(found, r), max(settled, b.changed)
		}
	}
	return found, settled
}

// A plan says how the solution of a finite system is written. One series, the
// primitive element, is a root of a polynomial; the unknowns are rational in it.
type plan struct {
	weights []int64 // the primitive element is this combination of the unknowns
	degree  int     // of its polynomial
	// An unknown is a polynomial in the primitive element, or else that over the
	// derivative of its polynomial, which mostly has far smaller coefficients.
	overDerivative []bool
	terms          int   // that determine all the relations
	lengths        []int // of the relations: first the polynomial, and then one for each unknown
}

// A basis holds the powers of a primitive element.
type basis struct {
	*image
	powers []modular.Poly
	n      int
}

func (m *image) basis(weights []int64, n int) *basis {
	var element modular.Poly
	for j, w := range weights {
		element = m.PolyAddMul(element, m.z[j], m.Int(w))
	}
	return &basis{m, []modular.Poly{{1}, element}, n}
}

// upTo returns the powers from 0 to degree.
func (b *basis) upTo(degree int) []modular.Poly {
	for len(b.powers) <= degree {
		b.powers = append(b.powers, b.mul(b.powers[len(b.powers)-1], b.powers[1], b.n))
	}
	return slices.Clone(b.powers[:degree+1])
}

// derivative returns that of the polynomial, at the primitive element.
func (b *basis) derivative(polynomial relation, degree int) modular.Poly {
	sum := make([]uint64, b.n)
	for at, c := range polynomial {
		if i, j := at/(degree+1), at%(degree+1); j > 0 && i < b.n {
			power := b.powers[j-1]
			b.AddMul(sum[i:], power[:min(len(power), b.n-i)], b.Mul(c, uint64(j)))
		}
	}
	return modular.Trim(sum)
}

// express looks for x as a polynomial in the primitive element, of less than the degree.
func (b *basis) express(x modular.Poly, degree, spare int) (r relation, settled int) {
	found, settled := b.relations(append(b.upTo(degree-1), x), b.n, spare)
	if len(found) != 1 {
		return nil, 0
	}
	return found[0], settled
}

// spareTerms is how many terms must confirm a guess. The proof comes later.
const spareTerms = 12

// findPlan tries a primitive element on n terms, and returns nil if they are too few or it is none.
func (m *image) findPlan(weights []int64, n int) *plan {
	b, p := m.basis(weights, n), &plan{weights: weights}
	var found []relation
	for len(found) == 0 {
		if p.degree += p.degree/2 + 1; p.degree*p.degree > 4*n {
			return nil
		}
		found, p.terms = m.relations(b.upTo(p.degree), n, spareTerms)
	}
	for len(found) > 1 && len(found) <= p.degree {
		// They are the multiples of the least one by powers of the primitive element.
		p.degree -= len(found) - 1
		found, p.terms = m.relations(b.upTo(p.degree), n, spareTerms)
	}
	if len(found) != 1 {
		return nil
	}
	p.lengths = []int{len(found[0])}
	derivative := b.derivative(found[0], p.degree)
	for _, z := range m.z {
		r, settled := b.express(m.mul(z, derivative, n), p.degree, spareTerms)
		plain, early := b.express(z, p.degree, spareTerms)
		over := plain == nil || r != nil && len(plain) > len(r)+p.degree+1
		if !over {
			r, settled = plain, early
		}
		if r == nil {
			return nil
		}
		p.overDerivative, p.lengths, p.terms = append(p.overDerivative, over), append(p.lengths, len(r)), max(p.terms, settled)
	}
	p.terms += spareTerms
	return p
}

// follow returns the relations of a plan, or nil if the prime or the point is unlucky.
func (m *image) follow(p *plan) []relation {
	b := m.basis(p.weights, p.terms)
	all, _ := m.relations(b.upTo(p.degree), p.terms, spareTerms)
	if len(all) != 1 {
		return nil
	}
	derivative := b.derivative(all[0], p.degree)
	for j, z := range m.z {
		if p.overDerivative[j] {
			z = m.mul(z, derivative, p.terms)
		}
		r, _ := b.express(z, p.degree, spareTerms)
		all = append(all, r)
	}
	if !slices.EqualFunc(all, p.lengths, func(r relation, length int) bool { return len(r) == length }) {
		return nil
	}
	return all
}
