package asymptotic

import (
	"context"
	"fmt"
	"math/big"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/gfverify/gfverify/internal/base/abort"
	"github.com/gfverify/gfverify/internal/base/limit"
	"github.com/gfverify/gfverify/internal/base/longtest"
	"github.com/gfverify/gfverify/internal/series/ore"
	"github.com/gfverify/gfverify/internal/series/sequence"
	"github.com/gfverify/gfverify/internal/series/term"
	"github.com/gfverify/gfverify/newton"
	"github.com/gfverify/gfverify/poly"
)

const testIndex = "n#0"

// A builder makes terms in n for a test.
type builder struct{ ctx context.Context }

func (builder) line(slope, offset int) term.Term {
	return term.FromPoly(line{rat(slope, 1), rat(offset, 1)}.poly(testIndex))
}

func (builder) rat(p, q int) term.Term             { return term.FromPoly(poly.Const(rat(p, q))) }
func (b builder) add(t ...term.Term) term.Term     { return abort.Must(term.Add(b.ctx, t...)) }
func (b builder) mul(t ...term.Term) term.Term     { return abort.Must(term.Mul(b.ctx, t...)) }
func (b builder) quo(s, t term.Term) term.Term     { return abort.Must(term.Quo(b.ctx, s, t)) }
func (b builder) pow(s, t term.Term) term.Term     { return abort.Must(term.Pow(b.ctx, s, t)) }
func (builder) of(f string, t term.Term) term.Term { return &term.Analytic{Name: f, Arg: t} }

func (b builder) coefficient(s *newton.Series, at term.Term) term.Term {
	return abort.Must(abort.Must(sequence.NewCoefficients(b.ctx, "S", s, "x")).At(b.ctx, at))
}

func polynomial(v string, coeffs ...int) *poly.Poly {
	p := poly.Int(0)
	for _, c := range slices.Backward(coeffs) {
		p = p.Mul(poly.Var(v)).Add(poly.Int(int64(c)))
	}
	return p
}

func randomPolynomial(rng *rand.Rand, v string, degree, low, high int) *poly.Poly {
	coeffs := make([]int, degree+1)
	for i := range coeffs {
		coeffs[i] = low + rng.IntN(high-low+1)
	}
	return polynomial(v, coeffs...)
}

// latestTested is the latest start at which a test still evaluates terms.
const latestTested = 10

// holdsTo checks the expansion of t at its first start and at a later one, from there to well beyond.
// It returns the number of indices that it compared, which is 0 if the expansion is undecided or starts too late.
func holdsTo(t *testing.T, q *question, a term.Term, order int, expand func(*work) *expansion) (compared int) {
	t.Helper()
	_, err := abort.Try(func() []bool {
		return onClasses(q, func(w *work) bool {
			w.order += order - firstOrder
			x := expand(w)
			at := w.firstStart(latestTested, func(at *start) bool { return x.rest == nil || x.rest.bound(at).Finite() })
			if at == nil || w.assumed {
				return false
			}
			for _, at := range []*start{at, w.startAt(new(big.Int).Lsh(at.index, 1))} {
				first := int(at.index.Int64())
				for n := w.firstOnClass(first); n < 2*first+100; n = w.firstOnClass(n + 1 + (n-first)/2) {
					if got, want := w.enclose(x, at, n, roughPrec), w.directly(a, n, roughPrec); !got.Overlaps(want) {
						t.Fatalf("%s: at n = %d, from %d on, the term is %v and the expansion %s", a, n, first, want.Complex(), w.describe(x))
					} else if got.Finite() {
						compared++
					}
				}
			}
			return true
		})
	})
	if err != nil && !limit.IsUndecided(err) {
		t.Fatalf("%s: %v", a, err)
	}
	return compared
}

func termHolds(t *testing.T, a term.Term, order int) int {
	t.Helper()
	return holdsTo(t, newQuestion(t.Context(), testIndex, a), a, order, func(w *work) *expansion { return w.expand(a) })
}

// mostAreCompared runs random cases, and fails if they are too often undecided to show anything.
func mostAreCompared(t *testing.T, count int, run func(rng *rand.Rand) int) {
	t.Helper()
	compared := 0
	for seed := range longtest.Rounds(count) {
		if run(rand.New(rand.NewPCG(uint64(seed), 12))) > 0 {
			compared++
		}
	}
	if t.Logf("%d of %d compared", compared, longtest.Rounds(count)); 2*compared < longtest.Rounds(count) {
		t.Errorf("only %d of %d cases were compared", compared, longtest.Rounds(count))
	}
}

func TestBoundsOfRandomAlgebraicSeries(t *testing.T) {
	b, x, y := builder{t.Context()}, poly.Var("x"), poly.Var("y")
	mostAreCompared(t, 4, func(rng *rand.Rand) int {
		step := poly.Int(0)
		for j := range 3 + rng.IntN(2) {
			step = step.Add(randomPolynomial(rng, "x", rng.IntN(2), -1, 3).Mul(y.Pow(j)))
		}
		equation := y.Sub(poly.Int(1)).Sub(x.Mul(step)).Subst(map[string]*poly.Poly{"x": x.Pow(1 + rng.IntN(4)/2*rng.IntN(3))})
		branches := abort.Must(newton.Branches(b.ctx, equation, "y"))
		s := abort.Must(branches[0].Quo(b.ctx, newton.FromPoly(polynomial("x", 1, -rng.IntN(3)*rng.IntN(5)).Pow(1+rng.IntN(2)))))
		return termHolds(t, b.coefficient(s, b.line(1+rng.IntN(2), rng.IntN(7)-3)), 1+rng.IntN(5))
	})
}

func TestBoundsOfRandomRadicals(t *testing.T) {
	b := builder{t.Context()}
	mostAreCompared(t, 4, func(rng *rand.Rand) int {
		radicand := newton.FromPoly(poly.Int(1).Add(poly.Var("x").Mul(randomPolynomial(rng, "x", rng.IntN(3), -6, 6))))
		s := abort.Must(abort.Must(radicand.NthRoot(b.ctx, 1+rng.IntN(4))).Pow(b.ctx, rng.IntN(9)-5))
		return termHolds(t, b.coefficient(s, b.line(1, 0)), 1+rng.IntN(5))
	})
}

func recurrenceHolds(t *testing.T, coeffs []*poly.Poly, order int, rng *rand.Rand) int {
	t.Helper()
	q := newQuestion(t.Context(), testIndex)
	a := q.newRecurrent(coeffs, 0, func(int) *big.Rat { return rat(rng.IntN(19)-9, 1) })
	return holdsTo(t, q, a.termAt(identity()), order, func(w *work) *expansion { return a.find()(w, identity()) })
}

func TestBoundsOfRandomRecurrences(t *testing.T) {
	mostAreCompared(t, 4, func(rng *rand.Rand) int {
		degree := 1 + rng.IntN(2)
		var coeffs []*poly.Poly
		for range 1 + rng.IntN(3) {
			coeffs = append(coeffs, randomPolynomial(rng, testIndex, degree, -9, -1))
		}
		return recurrenceHolds(t, append(coeffs, randomPolynomial(rng, testIndex, degree-rng.IntN(4)/3, 1, 3)), 1+rng.IntN(4), rng)
	})
}

// A product of factors (n + a)S - c(n + b) has repeated roots, and logarithms where the exponents differ by integers.
func TestBoundsAtRepeatedRoots(t *testing.T) {
	shifts := ore.Shifts(testIndex)
	mostAreCompared(t, 2, func(rng *rand.Rand) int {
		l := shifts.New(poly.Int(1))
		for _, root := range []int{2, 2 - 4*(rng.IntN(4)/3), rng.IntN(2) + 1}[:2+rng.IntN(2)] {
			l = abort.Must(l.Mul(t.Context(), shifts.New(polynomial(testIndex, -root*(1+rng.IntN(4)), -2*root), polynomial(testIndex, 2+2*rng.IntN(2), 2))))
		}
		return recurrenceHolds(t, l.Coeffs, 1+rng.IntN(3), rng)
	})
}

// randomTerm returns a term that is positive for large n.
func (b builder) randomTerm(rng *rand.Rand, depth int) term.Term {
	z, n := b.line(1+rng.IntN(3), rng.IntN(11)-5), b.line(1, 0)
	if depth == 0 {
		return []term.Term{
			z, b.rat(1+rng.IntN(9), 1+rng.IntN(4)), term.NewFactorial(z), term.NewBinomial(b.add(z, n), b.line(1, rng.IntN(3))),
			b.pow(b.rat(1+rng.IntN(5), 2), z), b.pow(z, n), b.of(term.Log, z), term.Apply(sequence.Harmonic(1+rng.IntN(3)), z),
			term.NewFloor(b.quo(z, b.rat(2, 1))), b.add(b.rat(2, 1), b.of(term.Sin, b.quo(b.rat(3, 1), z))), b.pow(b.rat(2, 1), b.pow(z, b.rat(1, 2))),
			term.Apply(sequence.Fibonacci(), z), b.add(z, b.pow(b.rat(-1, 1), n)), b.of(term.Gamma, b.add(z, b.rat(1, 3))),
		}[rng.IntN(14)]
	}
	first, second := b.randomTerm(rng, depth-1), b.randomTerm(rng, rng.IntN(depth))
	return []term.Term{
		b.add(first, second), b.mul(first, second), b.quo(first, second), b.pow(first, b.rat(rng.IntN(9)-4, 1+rng.IntN(3))),
		b.pow(b.add(b.rat(1, 1), b.quo(b.rat(rng.IntN(7)-3, 1), z)), n),
	}[rng.IntN(5)]
}

func TestBoundsOfRandomTerms(t *testing.T) {
	b := builder{t.Context()}
	mostAreCompared(t, 12, func(rng *rand.Rand) int { return termHolds(t, b.randomTerm(rng, rng.IntN(3)), 1+rng.IntN(5)) })
}

func TestBoundsOfPartialSums(t *testing.T) {
	b, k := builder{t.Context()}, term.Var("k#1")
	for _, body := range []term.Term{
		b.quo(b.rat(1, 1), k), b.quo(b.rat(1, 1), b.add(b.mul(k, k), b.rat(1, 1))), b.quo(b.pow(b.rat(-1, 1), k), k),
		b.quo(b.pow(b.rat(3, 2), k), k), b.mul(b.pow(b.rat(1, 2), k), k), b.quo(b.pow(b.rat(2, 3), k), k),
		b.pow(k, b.rat(1, 2)), b.quo(b.of(term.Log, k), k), term.NewFactorial(k), b.pow(k, b.rat(3, 1)),
	} {
		if sum := term.NewSum("k#1", b.rat(2, 1), b.line(2, -1), body); termHolds(t, sum, 2) == 0 {
			t.Errorf("%s was not compared", sum)
		}
	}
	if sum := term.NewSum("k#1", b.line(1, 3), b.line(3, 0), b.quo(b.rat(1, 1), b.add(k, b.line(1, 0)))); termHolds(t, sum, 3) == 0 {
		t.Errorf("%s was not compared", sum)
	}
}

// Inequalities that fail late, or at one index only, must not be given a start before that.
func TestSignsStartAfterTheLastChange(t *testing.T) {
	b := builder{t.Context()}
	mostAreCompared(t, 4, func(rng *rand.Rand) int {
		late := 20 + rng.IntN(400)
		dip := b.add(b.pow(b.line(1, -late), b.rat(2, 1)), b.rat(-1, 2))
		a := b.mul(dip, b.randomTerm(rng, 1))
		signs, err := Signs(b.ctx, a, testIndex)
		var from *big.Int
		if err == nil {
			from, err = signs.From(b.ctx)
		}
		if limit.IsUndecided(err) {
			return 0
		}
		if err != nil || slices.ContainsFunc(signs.Classes, func(s Sign) bool { return s != Positive }) || from.Cmp(big.NewInt(int64(late))) <= 0 {
			t.Errorf("%s is negative at %d, and positive in the end: got %v from %v, %v", a, late, signs, from, err)
		}
		return 1
	})
}

// The guard, and the comparison in these tests, must be able to fail.
func TestADamagedExpansionIsCaught(t *testing.T) {
	a := term.NewFactorial(builder{}.line(1, 0))
	w := newQuestion(t.Context(), testIndex).newWork(class{1, 0}, firstOrder)
	x := w.expand(a)
	if _, err := abort.Try(func() bool { w.guard(a); return true }); err != nil {
		t.Fatal(err)
	}
	x.parts[1] = &part{coeff: x.parts[1].coeff.neg(), monomial: x.parts[1].monomial}
	if _, err := abort.Try(func() bool { w.guard(a); return true }); err == nil || !strings.Contains(err.Error(), "internal fault") {
		t.Errorf("the guard says %v", err)
	}
}

func TestBernoulliNumbers(t *testing.T) {
	if got := fmt.Sprint(bernoulli(7)); got != "[1/6 -1/30 1/42 -1/30 5/66 -691/2730 7/6]" {
		t.Error(got)
	}
}

func ExampleCoefficients() {
	ctx := context.Background()
	root, _ := newton.FromPoly(poly.Int(1).Sub(poly.Var("x").Scale(big.NewRat(4, 1)))).NthRoot(ctx, 2)
	central, _ := root.Pow(ctx, -1)
	classes, _ := Coefficients(ctx, central, Request{Orders: 2, Digits: 10, Terms: 100})
	fmt.Printf("%s\nwithin %s for n >= %s\n", classes[0].Formula, classes[0].Error, classes[0].From)
	// Output:
	// 4^n * n^(-1/2) * (1/sqrt(pi) - 1/(8*sqrt(pi)) * n^(-1))
	// within 0.0085 * 4^n * n^(-5/2) for n >= 1
}
