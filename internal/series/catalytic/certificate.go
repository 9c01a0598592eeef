package catalytic

import (
	"maps"
	"math/big"
	"slices"

	"github.com/gfverify/gfverify/internal/base/abort"
	"github.com/gfverify/gfverify/poly"
)

// A certificate writes the unknowns of a finite system in a root of one polynomial.
//
// It is right if those values solve the system exactly, and agree with the true
// solution beyond the order of some full minor of the Jacobian matrix J. For then
// the difference d of the two solutions has (J + later terms)*d = 0, in which that
// minor is still not zero.
type certificate struct {
	*plan
	polynomial *poly.Poly // in primitiveSymbol
	values     []element
}

// An element is a quotient by a power of the derivative of the polynomial. The
// denominator of its Frac holds only variables.
type element struct {
	*poly.Frac
	power int
}

func newCertificate(b *budget, p *plan, main string, relations []*poly.Poly) *certificate {
	c := &certificate{plan: p, polynomial: relations[0]}
	for j, r := range relations[1:] {
		if !r.Has(valueSymbol) || !c.polynomial.Has(primitiveSymbol) {
			abort.If(errNoGuess)
		}
		num, power := r.Coeff(valueSymbol, 0).Neg(), 0
		if p.overDerivative[j] {
			// The images had the derivative of the polynomial whose last coefficient is 1.
			num, power = num.Mul(c.polynomial.Lead(main).Lead(primitiveSymbol)), 1
		}
		c.values = append(c.values, element{abort.Must(poly.NewFrac(b.ctx, num, r.Lead(valueSymbol))), power})
	}
	return c
}

// relation returns the linear equation in valueSymbol for unknown j.
func (c *certificate) relation(j int) *poly.Poly {
	x := c.values[j]
	return x.Den().Mul(c.polynomial.Diff(primitiveSymbol).Pow(x.power)).Mul(poly.Var(valueSymbol)).Sub(x.Num())
}

// primitive returns the primitive element, given the unknowns.
func (p *plan) primitive(z []*poly.Poly) *poly.Poly {
	sum := poly.Int(0)
	for j, w := range p.weights {
		sum = sum.Add(z[j].Scale(big.NewRat(w, 1)))
	}
	return sum
}

// agrees reports whether the polynomial has a simple root at which the values have
// the true terms below power n, where n is more than separation. That root is then
// the true primitive element, if the system holds.
func (c *certificate) agrees(b *budget, s *finite, separation int) bool {
	circuit := newCircuit(b.ctx, grading{s.main: 1})
	circuit.budget = b
	none := func(string) *lazy { return nil }
	for n := separation + 1; n <= c.terms+separation+1; n += n/2 + 1 {
		z := s.truth(b.ctx, n)
		first := circuit.constant(c.primitive(z))
		root := first
		values := func(value *lazy) *assignment {
			return circuit.assign(func(symbol string) *lazy { return map[string]*lazy{primitiveSymbol: root, valueSymbol: value}[symbol] })
		}
		if values(nil).evaluate(c.polynomial.Diff(primitiveSymbol)).order(n) == n {
			continue
		}
		start := make([]*poly.Poly, n)
		for i := range start {
			start[i] = first.part(i).Poly
		}
		root = circuit.root(c.polynomial, primitiveSymbol, start, none, errNoGuess)
		for j := range z {
			at, relation := values(circuit.constant(z[j])), c.relation(j)
			order := at.evaluate(relation.Lead(valueSymbol)).order(2 * c.terms)
			if order == 2*c.terms || at.evaluate(relation).order(order+n) < order+n {
				return false
			}
		}
		return true
	}
	return false
}

// solves reports whether the values solve the system, and add up to the primitive
// element, modulo the polynomial.
func (c *certificate) solves(b *budget, s *finite) bool {
	f := &field{budget: b, leaves: s.leaves, polynomial: c.polynomial, derivative: c.polynomial.Diff(primitiveSymbol).Frac()}
	weights := []element{{Frac: poly.Int(-1).Frac()}}
	for _, w := range c.weights {
		weights = append(weights, element{Frac: poly.Int(w).Frac()})
	}
	surplus := f.dot(weights, append([]element{{Frac: poly.Var(primitiveSymbol).Frac()}}, c.values...))
	return !slices.ContainsFunc(append(residuals(s, f, c.values), surplus), func(x element) bool { return !f.vanishes(x) })
}

// A field is the ring of the elements.
type field struct {
	budget     *budget
	leaves     []*poly.Poly
	polynomial *poly.Poly
	derivative *poly.Frac
}

func (f *field) one() element { return element{Frac: poly.Int(1).Frac()} }

func (f *field) leaf(i int) element { return element{Frac: f.leaves[i].Frac()} }

// dot adds the products with the same power first. Nothing is reduced by the
// polynomial until the end, as that would bring in powers of its leading coefficient.
func (f *field) dot(a, b []element) element {
	ctx := f.budget.ctx
	sums := map[int]*poly.Frac{}
	for i := range a {
		product, power := f.mul(a[i].Frac, b[i].Frac), a[i].power+b[i].power
		if sums[power] != nil {
			sums[power] = abort.Must(sums[power].Add(ctx, product))
		} else if !product.IsZero() {
			sums[power] = product
		}
	}
	total := element{Frac: poly.Int(0).Frac()}
	for _, power := range slices.Sorted(maps.Keys(sums)) {
		for ; total.power < power; total.power++ {
			total.Frac = f.mul(total.Frac, f.derivative)
		}
		total.Frac = abort.Must(total.Add(ctx, sums[power]))
	}
	return total
}

func (f *field) mul(a, b *poly.Frac) *poly.Frac {
	f.spend(a.Num(), b.Num())
	return abort.Must(a.Mul(f.budget.ctx, b))
}

func (f *field) vanishes(x element) bool {
	f.spend(x.Num(), f.polynomial)
	_, exact, err := poly.CheckedDiv(f.budget.ctx, x.Num(), f.polynomial)
	return abort.Must(exact, err)
}

// exactWork is what an operation on a word of an exact polynomial costs, over one modulo a prime.
const exactWork = 4

func (f *field) spend(a, b *poly.Poly) {
	words := func(p *poly.Poly) int { return p.Len() * (1 + p.Bits()/64) }
	f.budget.spend(exactWork * productWork(words(a), words(b)))
}
