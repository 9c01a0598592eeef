package number

import (
	"context"
	"errors"
	"math/big"
	"sync"
	"sync/atomic"

	"github.com/gfverify/gfverify/internal/arith/ball"
	"github.com/gfverify/gfverify/internal/base/abort"
	"github.com/gfverify/gfverify/internal/base/limit"
	"github.com/gfverify/gfverify/poly"
)

// gen is the variable of every stored polynomial; aux is a second one for resultants.
const (
	gen = "t"
	aux = "z"
)

// firstPrec is the precision at which searches begin.
const firstPrec = 128

// A field is Q(t) for one root t of an irreducible polynomial of degree two or more.
type field struct {
	modulus   *poly.Poly // primitive, in gen
	coeffs    []*big.Int
	root      ball.Ball // holds t, and the modulus is injective on it
	real      bool
	subfields []embedding
	mirror    *field // if set, t is the complex conjugate of its generator
	refined   memo
	power     atomic.Pointer[realPower]
}

// An embedding gives the generator of a subfield as a polynomial in the larger field's.
type embedding struct {
	from  *field
	image *poly.Poly
}

// A memo keeps enclosures by precision. Each is a function of the precision
// alone, so no result depends on what was asked before.
type memo struct{ byPrec sync.Map }

func (m *memo) get(prec int, compute func() ball.Ball) ball.Ball {
	if z, ok := m.byPrec.Load(prec); ok {
		return z.(ball.Ball)
	}
	z := compute()
	m.byPrec.Store(prec, z)
	return z
}

// precisions yields ever higher precisions, and gives up at the limit.
func precisions(ctx context.Context, from int, what string) func(yield func(int) bool) {
	return func(yield func(int) bool) {
		for prec := from; ; prec *= 2 {
			abort.Poll(ctx)
			if prec > from {
				abort.If(limit.Precision.Check(ctx, float64(prec), what))
			}
			if !yield(prec) {
				return
			}
		}
	}
}

func (f *field) degree() int { return len(f.coeffs) - 1 }

// enclose returns the generator with at least prec correct bits.
func (f *field) enclose(ctx context.Context, prec int) ball.Ball {
	if f.mirror != nil {
		return f.mirror.enclose(ctx, prec).Conj()
	}
	level := firstPrec
	for level < prec {
		level *= 2
	}
	return f.refined.get(level, func() ball.Ball {
		z := f.root
		if level > firstPrec {
			z = f.enclose(ctx, level/2)
		}
		for guard := range precisions(ctx, max(32, f.root.Prec()-ball.Fast), "refining an algebraic number") {
			z, _ = ball.FromInts(f.coeffs, level+guard).Tighten(z.Round(level + guard))
			if z.Accurate(level) {
				break
			}
			z = f.root
		}
		if f.real {
			return z.Re()
		}
		return z
	})
}

// same reports whether f and g have the same generator.
func (f *field) same(ctx context.Context, g *field) bool {
	return f == g || f.modulus.Equal(g.modulus) && f.root.Overlaps(g.root) &&
		sameRoot(ctx, f.coeffs, f.generator(), g.generator())
}

// sameRoot decides whether two roots of a squarefree polynomial are equal: they
// are if it is injective on a disc that holds both.
func sameRoot(ctx context.Context, coeffs []*big.Int, a, b algebraic) (same bool) {
	for prec := range precisions(ctx, firstPrec, "comparing two algebraic numbers") {
		x, y := a.enclose(ctx, prec), b.enclose(ctx, prec)
		if same = x.Overlaps(y); !same || ball.FromInts(coeffs, prec).Injective(x.Hull(y)) {
			break
		}
	}
	return same
}

func (f *field) generator() algebraic { return algebraic{f, generatorValue} }

// element returns p(t), reduced.
func (f *field) element(ctx context.Context, p *poly.Poly) algebraic {
	if f != nil && p.Degree(gen) >= f.degree() {
		_, rem, _, err := poly.CheckedPseudoDiv(ctx, p, f.modulus, gen)
		abort.If(err)
		p = rem
	}
	if !p.Has(gen) {
		f = nil
	}
	return algebraic{f, p}
}

// rootIn returns the root of an irreducible polynomial in gen that lies in a
// disc on which the polynomial is injective.
func rootIn(irreducible *poly.Poly, disc ball.Ball, isReal bool) algebraic {
	coeffs, _ := irreducible.Ints()
	if len(coeffs) == 2 {
		return rational(new(big.Rat).SetFrac(new(big.Int).Neg(coeffs[0]), coeffs[1]))
	}
	return (&field{modulus: irreducible, coeffs: coeffs, root: disc, real: isReal}).generator()
}

// identify returns a number that is known by enclosures and as a root of a
// nonzero polynomial in one variable. Its minimal polynomial is the one factor
// that the enclosures cannot rule out.
func identify(ctx context.Context, annihilator *poly.Poly, enclose func(prec int) ball.Ball) (found algebraic) {
	factors := abort.Must(poly.Factorize(ctx, inGen(annihilator))).Factors
	for prec := range precisions(ctx, ball.Fast, "identifying an algebraic number") {
		z := enclose(prec)
		z = z.Round(max(prec, z.Prec()))
		var possible []poly.Factor
		var p ball.Poly
		for _, factor := range factors {
			coeffs, _ := factor.Poly.Ints()
			if q := ball.FromInts(coeffs, z.Prec()); q.Eval(z).HasZero() {
				possible, p = append(possible, factor), q
			}
		}
		if factors = possible; len(factors) == 0 {
			abort.If(errors.New("the number is not a root of its polynomial"))
		}
		// The conjugate is a root too, so a root that is alone in a disc centred
		// on the real axis is real.
		isReal := z.Im().HasZero()
		if isReal {
			z = z.Re().Hull(z)
		}
		if len(factors) == 1 && (len(p) == 2 || z.Finite() && p.Injective(z)) {
			found = rootIn(factors[0].Poly, z, isReal)
			break
		}
	}
	return found
}

// inGen renames the variable of a polynomial that has at most one.
func inGen(p *poly.Poly) *poly.Poly {
	for _, v := range p.Vars() {
		p = p.Rename(map[string]string{v: gen})
	}
	return p
}
