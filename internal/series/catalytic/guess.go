package catalytic

import (
	"context"
	"errors"
	"math/big"
	"math/bits"
	"math/rand/v2"
	"slices"

	"github.com/gfverify/gfverify/internal/arith/modular"
	"github.com/gfverify/gfverify/internal/base/abort"
	"github.com/gfverify/gfverify/internal/base/limit"
	"github.com/gfverify/gfverify/poly"
)

// A budget bounds the algebra by its work, so that the outcome is the same on
// every machine. Its unit is about one product of two words.
type budget struct {
	ctx  context.Context
	left int64
}

// workPerDegree ties the budget to the limit on degrees.
const workPerDegree = 1_500_000

func newBudget(ctx context.Context) *budget {
	return &budget{ctx, workPerDegree * int64(limit.Degree.Of(ctx))}
}

func (b *budget) spend(work int) {
	abort.Poll(b.ctx)
	if b.left -= int64(work); b.left < 0 {
		abort.If(b.exceeded())
	}
}

func (b *budget) exceeded() error {
	return limit.Degree.Exceeded(b.ctx, "the search for its algebraic equation")
}

// productWork is the cost of multiplying two lists of words.
func productWork(a, b int) int {
	return 100 + min(min(a, b), 3*bits.Len(uint(a+b)))*(a+b)
}

var (
	errNoGuess      = limit.Undecided("no guess for its algebraic equation was confirmed")
	errUndetermined = limit.Undecided("the roots of its kernel are not seen to determine it")
)

// Symbols for the primitive element, and for an unknown that is written in it.
const (
	primitiveSymbol = "#primitive"
	valueSymbol     = "#value"
)

// A guesser proposes the solution of a finite system. Nothing that it does is
// trusted, except that separation is an upper bound.
type guesser struct {
	*finite
	budget *budget
	known  int
	start  []*poly.Poly // the true solution, to that precision
	loss   int          // of a Newton step
	// The order of a full minor of the Jacobian matrix is at most this, since reducing
	// and specialising can only raise it.
	separation int
}

// mostStart is the precision at which a Jacobian matrix that is still singular is given up.
const mostStart = 32

// images returns the solution modulo a prime as a function of the parameters, or nil.
func (g *guesser) images(f modular.Field) func(point []uint64) *image {
	residues, ok := reduce(f, append([]string{g.main}, g.params...), slices.Concat(g.start, g.leaves))
	if !ok {
		return nil
	}
	return func(point []uint64) *image {
		for _, r := range residues {
			g.budget.spend(20 * len(r) * (1 + len(point)))
		}
		all := specialise(f, residues, point)
		return &image{Field: f, system: g.finite, budget: g.budget, z: all[:len(g.start)], leaves: all[len(g.start):], known: g.known}
	}
}

func (g *guesser) sampler(f modular.Field) *sampler {
	return &sampler{Field: f, budget: g.budget, random: rand.New(rand.NewPCG(f.P, 0)), params: len(g.params)}
}

// begin expands the true solution until the Jacobian matrix is seen to have a full
// minor, so that Newton's method can take over. It returns one image, or nil.
func (g *guesser) begin() *image {
	most := mostStart
	if !g.peeled {
		most /= 2 // peeling is the likelier cure
	}
	for g.known = 4; g.known <= most; {
		g.start = g.truth(g.budget.ctx, g.known)
		m := g.firstImage()
		orders := m.step()
		if orders == nil {
			g.known *= 2
			continue
		}
		g.loss, g.separation = orders[len(orders)-1], 0
		for _, order := range orders {
			g.separation += order
		}
		if g.separation < g.known {
			return m
		}
		g.known = g.separation + 1
		most = max(most, g.known)
	}
	return nil
}

func (g *guesser) firstImage() *image {
	for f := range modular.Primes() {
		if at := g.images(f); at != nil {
			return at(g.sampler(f).point())
		}
	}
	panic("a finite number of denominators has no end of prime factors")
}

// certify guesses from ever more terms until a guess is proved. As primitive element
// it tries the first scalar, which is mostly the series that is wanted; the product
// of the small roots; and a combination of all the unknowns.
func (g *guesser) certify(m *image) *certificate {
	generic := make([]int64, len(m.z))
	for j := range generic {
		generic[j] = int64(j*j + j + 1)
	}
	choices := [][]int64{{1}, append(make([]int64, len(g.scalar)), 1), generic}
	for n := 32; 3*n <= 2*limit.Degree.Of(g.budget.ctx); n += n/2 + n/8 {
		if !m.lift(n, g.loss) {
			abort.If(errUndetermined)
		}
		for _, weights := range choices {
			if p := m.findPlan(weights, n); p != nil {
				c, err := g.attempt(p)
				if !errors.Is(err, errNoGuess) {
					return abort.Must(c, err)
				}
			}
		}
	}
	abort.If(g.budget.exceeded())
	return nil
}

func (g *guesser) attempt(p *plan) (_ *certificate, err error) {
	defer abort.Catch(&err)
	c := newCertificate(g.budget, p, g.main, g.relations(p))
	if !c.agrees(g.budget, g.finite, g.separation) || !c.solves(g.budget, g.finite) {
		return nil, errNoGuess
	}
	return c, nil
}

// relations lifts those of a plan to the rationals. They are polynomials in the
// variables and primitiveSymbol, and all but the first are linear in valueSymbol.
func (g *guesser) relations(p *plan) []*poly.Poly {
	all := make([]*poly.Poly, len(p.lengths))
	remainders := make([]modular.CRT, len(all))
	degrees := make([]int, len(all))
	for f := range modular.Primes() {
		at := g.images(f)
		if at == nil {
			continue
		}
		s := g.sampler(f)
		s.at = func(point []uint64) []relation {
			if m := at(point); m.lift(p.terms, g.loss) {
				return m.follow(p)
			}
			return nil
		}
		for i := range all {
			for all[i] == nil {
				monomials := exponents(s.params, degrees[i])
				if coeffs := s.interpolate(i, monomials); coeffs != nil {
					remainders[i].Add(f, coeffs)
					g.budget.spend(len(coeffs) * remainders[i].Modulus().BitLen())
					all[i] = g.reconstruct(&remainders[i], monomials, p.degree, i > 0)
					break
				}
				degrees[i]++
			}
		}
		if !slices.Contains(all, nil) {
			break
		}
	}
	return all
}

// spareBits is how far a reconstructed relation must stay below the modulus, so that it is no accident.
const spareBits = 20

// reconstruct returns nil if more primes are needed.
func (g *guesser) reconstruct(remainders *modular.CRT, monomials [][]int, degree int, linear bool) *poly.Poly {
	nums, den, ok := remainders.Rats()
	room := remainders.Modulus().BitLen() - spareBits
	if !ok || slices.ContainsFunc(nums, func(c *big.Int) bool { return c.BitLen()+den.BitLen() > room }) {
		return nil
	}
	var terms []poly.Term
	for at, c := range nums {
		entry := at / len(monomials)
		exps := []int{entry / (degree + 1), entry % (degree + 1), 0}
		if linear && exps[1] == degree {
			exps[1], exps[2] = 0, 1
		}
		terms = append(terms, poly.Term{Coeff: new(big.Rat).SetInt(c), Exps: append(exps, monomials[at%len(monomials)]...)})
	}
	_, p := poly.FromTerms(append([]string{g.main, primitiveSymbol, valueSymbol}, g.params...), terms).Primitive()
	return p
}
