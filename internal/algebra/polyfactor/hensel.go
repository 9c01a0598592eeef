package polyfactor

import (
	"context"
	"math"
	"math/big"
	"math/bits"
	"slices"

	"github.com/gfverify/gfverify/internal/algebra/zpoly"
	"github.com/gfverify/gfverify/internal/arith/integer"
	"github.com/gfverify/gfverify/internal/arith/modular"
	"github.com/gfverify/gfverify/internal/base/abort"
	"github.com/gfverify/gfverify/internal/base/limit"
)

func toModular(field modular.Field, f *zpoly.Poly) modular.Poly {
	dense := make(modular.Poly, f.Degree(0)+1)
	for c, exps := range f.All() {
		dense[exps[0]] = c.Residue(field.P)
	}
	return modular.Trim(dense)
}

// A lifting is the monic factors of a polynomial modulo a power of a prime, which can grow.
type lifting struct {
	ring
	modulus *integer.Modulus
	whole   *zpoly.Poly
	tree    *node
	factors []padic // its leaves, in order
}

// A node is a monic factor. Unless it is irreducible it is the product of two more, the small one of no higher degree.
type node struct {
	padic
	large, small *node
	// These two have at least half the precision of the factors.
	inverse    padic // of large, modulo small
	reciprocal padic // of small reversed, as a power series
}

// newLifting lifts the coprime monic factors of f from a prime to a modulus over 2^length.
// It first reaches the base, a power of the prime that fits a digit.
func newLifting(ctx context.Context, field modular.Field, f *zpoly.Poly, local []modular.Poly, length int) *lifting {
	base, exponent := field.P, 1
	for ; base < 1<<62/field.P && bits.Len64(base) <= length+2; exponent++ {
		base *= field.P
	}
	l := &lifting{ring: ring{ctx, modular.NewField(base), 1, map[int]integer.Int{}}, whole: f, tree: newTree(ctx, field, local)}
	monic := l.monic()
	for range bits.Len(uint(exponent - 1)) {
		l.lift(l.tree, monic, 0)
	}
	l.extend(length)
	return l
}

// newTree joins the two factors of least degree until one is left.
func newTree(ctx context.Context, field modular.Field, local []modular.Poly) *node {
	var nodes []*node
	for _, g := range local {
		nodes = append(nodes, &node{padic: padic{1, g}})
	}
	for len(nodes) > 1 {
		abort.Poll(ctx)
		slices.SortStableFunc(nodes, func(a, b *node) int { return a.terms() - b.terms() })
		small, large := nodes[0], nodes[1]
		_, inverse, _ := field.ExtendedGCD(field.Rem(large.digits, small.digits), small.digits)
		reciprocal := field.InvSeries(small.top(small.terms()).digits, large.degree())
		nodes = append(nodes[2:], &node{padic{1, field.PolyMul(small.digits, large.digits)}, large, small, padic{1, inverse}, padic{1, reciprocal}})
	}
	return nodes[0]
}

// monic returns the whole over its leading coefficient, in the ring.
func (l *lifting) monic() padic {
	modulus, monic := l.power(l.width), newPadic(l.whole.Degree(0)+1, l.width)
	inverse := integer.Take(new(big.Int).ModInverse(l.whole.Coeff(0).Big(), modulus.Big()))
	for c, exps := range l.whole.All() {
		l.poll(l.width)
		_, residue := c.Mul(inverse).QuoRem(modulus)
		if residue.Sign() < 0 {
			residue = residue.Add(modulus)
		}
		l.spell(monic.at(exps[0]), residue)
	}
	return monic
}

// extend lifts the factors to a modulus over 2^bits.
func (l *lifting) extend(bits int) {
	abort.If(limit.CheckBits(l.ctx, 8*float64(bits)*float64(l.whole.Degree(0)), "factoring this polynomial"))
	known := l.width
	l.width = max(known, int(float64(bits+1)/math.Log2(float64(l.base.P)))+1)
	monic := l.monic()
	var reach func(width int)
	reach = func(width int) {
		if width > 2*known {
			reach((width + 1) / 2)
		}
		if width > known {
			l.to(width).lift(l.tree, monic, known)
			known = width
		}
	}
	reach(l.width)
	l.modulus, l.factors = integer.NewModulus(l.power(l.width)), l.tree.leaves()
}

// parallelDigits is the size of a factor from which its parts are lifted side by side.
const parallelDigits = 400

// lift is a step of Hensel's lemma, after which n is f. It doubles the precision,
// up to the width of the ring, and leaves the first digits, which are known, alone.
func (r ring) lift(n *node, f padic, known int) {
	if n.padic = f.part(f.terms(), 0, r.width); n.small == nil {
		return
	}
	abort.Poll(r.ctx)
	g, h := n.large.padic, n.small.padic
	// Newton's step for an inverse s of g is s - s*(s*g - 1).
	low, one := r.to(max(1, known)), padic{1, []uint64{1}}
	miss := low.sub(low.mul(n.reciprocal, h.top(h.terms()), g.degree()), one)
	n.reciprocal = low.sub(n.reciprocal, low.mul(n.reciprocal, miss, g.degree()))
	rem := func(r ring, a padic) padic { return r.rem(a, h, n.reciprocal) }
	miss = low.sub(rem(low, low.mulWhole(n.inverse, rem(low, g))), one)
	n.inverse = low.sub(n.inverse, rem(low, low.mulWhole(n.inverse, miss)))

	// The excess of g*h is u*h + v*g, with v below h in degree.
	fresh := r.to(r.width - known)
	excess := r.sub(r.mulWhole(g, h), f).part(f.degree(), known, fresh.width)
	v := rem(fresh, fresh.mulWhole(n.inverse, rem(fresh, excess)))
	u := fresh.quo(fresh.sub(excess, fresh.mulWhole(v, g)), h.degree(), n.reciprocal)
	parts, excesses := []*node{n.large, n.small}, []padic{u, v}
	abort.Each(2, len(n.digits) > parallelDigits, func() func(int) {
		return func(i int) {
			shifted := newPadic(excesses[i].terms(), r.width)
			for e := range shifted.terms() {
				copy(shifted.at(e)[known:], excesses[i].at(e))
			}
			r.lift(parts[i], r.sub(parts[i].padic, shifted), known)
		}
	})
}

func (n *node) leaves() []padic {
	if n.small == nil {
		return []padic{n.padic}
	}
	return append(n.large.leaves(), n.small.leaves()...)
}

// cofactors returns, for each leaf under n, the product of the others and rest.
func (r ring) cofactors(n *node, rest padic) []padic {
	if n.small == nil {
		return []padic{rest}
	}
	return append(r.cofactors(n.large, r.mulWhole(rest, n.small.padic)), r.cofactors(n.small, r.mulWhole(rest, n.large.padic))...)
}

// logDerivatives returns a function that gives coefficient j of f*g'/g, for the whole f and each factor g.
func (l *lifting) logDerivatives() func(j int) []integer.Int {
	var cofactors, slopes [][][]uint64
	for i, rest := range l.cofactors(l.tree, padic{1, []uint64{1}}) {
		g := l.factors[i]
		cofactors, slopes = append(cofactors, rest.columns()), append(slopes, l.derivative(g).top(g.degree()).columns())
	}
	sums, digits := make([]modular.Sum, l.width), make([]uint64, l.width)
	return func(j int) []integer.Int {
		residues := make([]integer.Int, len(slopes))
		for i, slope := range slopes {
			l.poll(l.width)
			l.sumsAt(sums, cofactors[i], slope, j)
			l.carry(digits, sums)
			residues[i] = l.modulus.Reduce(l.integer(digits).Mul(l.whole.Coeff(0)))
		}
		return residues
	}
}
