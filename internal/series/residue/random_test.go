package residue

import (
	"context"
	"math/big"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/gfverify/gfverify/internal/arith/modular"
	"github.com/gfverify/gfverify/internal/base/abort"
	"github.com/gfverify/gfverify/internal/base/limit"
	"github.com/gfverify/gfverify/internal/base/longtest"
	"github.com/gfverify/gfverify/internal/series/extract"
	series "github.com/gfverify/gfverify/internal/series/sequence"
	"github.com/gfverify/gfverify/internal/series/term"
	"github.com/gfverify/gfverify/newton"
	"github.com/gfverify/gfverify/poly"
)

// rounds is the number of random terms that each test draws.
func rounds() int { return longtest.Rounds(40) }

var indexN, indexK = term.IndexName("n", 0), term.IndexName("k", 1)

// A maker draws random terms in n.
type maker struct {
	*rand.Rand
	ctx context.Context
}

func (m maker) between(low, high int) int { return low + m.IntN(high-low+1) }

func (m maker) number(low, high int) *poly.Poly { return poly.Int(int64(m.between(low, high))) }

func (m maker) polynomial(v string, degree int) *poly.Poly {
	coeffs := make([]*poly.Poly, degree+1)
	for i := range coeffs {
		coeffs[i] = m.number(-3, 3)
	}
	return poly.FromCoeffs(v, coeffs)
}

func (m maker) linear(v string, slope, offset int) *poly.Poly {
	return poly.Var(v).Mul(m.number(1, slope)).Add(m.number(-offset, offset))
}

func (m maker) mul(factors ...term.Term) term.Term { return abort.Must(term.Mul(m.ctx, factors...)) }

// series draws a root of y = x*f(x, y), a square root or a rational function, and then a simple function of it.
func (m maker) series() *newton.Series {
	x, y := poly.Var("x"), poly.Var("y")
	s := newton.FromPoly(poly.Int(1).Add(x.Mul(m.polynomial("x", 1)).Mul(m.number(1, 4))))
	switch m.IntN(3) {
	case 0:
		f := m.polynomial("y", m.between(2, 3)).Add(x.Mul(m.polynomial("y", 2)))
		for _, root := range abort.Must(newton.Branches(m.ctx, y.Sub(x.Mul(f)), "y")) {
			if abort.Must(root.Expand(m.ctx, 1)).IsZero() {
				s = abort.Must(root.Add(m.ctx, newton.FromPoly(poly.Int(1))))
			}
		}
	case 1:
		s = abort.Must(s.NthRoot(m.ctx, 2))
	}
	s = abort.Must(s.Pow(m.ctx, []int{1, 1, -1, -1, 2}[m.IntN(5)]))
	if m.IntN(8) == 0 {
		root := abort.Must(newton.FromPoly(poly.Int(1).Sub(x.Mul(poly.Int(4)))).NthRoot(m.ctx, 2))
		s = abort.Must(abort.Must(s.Mul(m.ctx, root)).Add(m.ctx, abort.Must(abort.Must(root.Sub(m.ctx, newton.FromPoly(poly.Int(1)))).Quo(m.ctx, newton.FromPoly(x)))))
	}
	return abort.Must(s.Mul(m.ctx, newton.FromPoly(m.polynomial("x", m.IntN(2)).Add(poly.Int(4)))))
}

func (m maker) coefficient(index *poly.Poly) term.Term {
	return abort.Must(abort.Must(series.NewCoefficients(m.ctx, "S", m.series(), "x")).At(m.ctx, term.FromPoly(index)))
}

func (m maker) binomial(top, bottom *poly.Poly) term.Term {
	return term.NewBinomial(term.FromPoly(top), term.FromPoly(bottom))
}

func (m maker) power(exponent *poly.Poly) term.Term {
	return abort.Must(term.Pow(m.ctx, term.FromPoly(m.number(-3, 4)), term.FromPoly(exponent)))
}

func (m maker) hypergeometric() term.Term {
	n := poly.Var(indexN)
	switch m.IntN(6) {
	case 0:
		a := m.number(1, 3)
		return abort.Must(term.Quo(m.ctx, m.binomial(a.Mul(n).Add(n), n), term.FromPoly(a.Mul(n).Add(m.number(-1, 2)))))
	case 1:
		return abort.Must(series.Catalan(m.ctx, term.FromPoly(m.linear(indexN, 2, 2))))
	case 2:
		return m.mul(m.power(m.linear(indexN, 2, 2)), term.FromPoly(m.polynomial(indexN, 2).Scale(big.NewRat(1, int64(m.between(1, 3))))))
	case 3:
		return m.binomial(m.polynomial(indexN, 1), m.linear(indexN, 2, 2))
	case 4:
		return m.mul(term.NewFactorial(term.FromPoly(m.linear(indexN, 1, 2))), m.binomial(m.linear(indexN, 3, 2), n))
	}
	return m.binomial(m.linear(indexN, 4, 3), m.linear(indexN, 2, 3))
}

func (m maker) sum() term.Term {
	n, k := poly.Var(indexN), poly.Var(indexK)
	body := m.mul(m.coefficient(k), m.power(n.Sub(k)))
	if m.IntN(2) == 0 {
		other := m.binomial(m.linear(indexN, 1, 1).Add(k.Mul(m.number(-1, 1))), m.linear(indexK, 2, 1))
		body = m.mul(m.binomial(n, k), other, m.power(k), term.FromPoly(m.linear(indexK, 1, 2)))
	}
	high := term.FromPoly(m.linear(indexN, 1, 1).Scale(big.NewRat(1, int64(m.between(1, 2)))))
	return term.NewSum(indexK, term.FromPoly(m.number(0, 1)), high, body)
}

func (m maker) term() term.Term {
	switch m.IntN(11) {
	case 10:
		x, y := poly.Var("x"), poly.Var("y")
		f := abort.Must(poly.NewFrac(m.ctx, m.polynomial("x", 1), poly.Int(1).Sub(x.Mul(m.polynomial("y", 1))).Sub(y.Mul(m.number(1, 2)))))
		table := abort.Must(extract.Table(m.ctx, "F", newton.FromFrac(f), []string{"x", "y"}))
		return term.Apply(table, term.FromPoly(m.linear(indexN, 2, 2)), term.FromPoly(m.linear(indexN, 1, 2)))
	case 0:
		return abort.Must(term.Add(m.ctx, m.coefficient(m.linear(indexN, 2, 2)), m.hypergeometric()))
	case 1:
		return m.mul(m.coefficient(poly.Var(indexN)), m.hypergeometric())
	case 2, 3:
		return m.sum()
	case 4, 5, 6:
		return m.hypergeometric()
	}
	return m.coefficient(m.linear(indexN, 3, 3))
}

func (m maker) modulus() primePower {
	return []primePower{{2, 1}, {2, 2}, {2, 3}, {3, 1}, {3, 2}, {5, 1}, {7, 1}}[m.IntN(7)]
}

// draw runs a test on random input, and demands that a share of the rounds come to an answer.
func draw(t *testing.T, percent int, test func(m maker)) {
	answered := 0
	for round := range rounds() {
		err := abort.Do(func() { test(maker{rand.New(rand.NewPCG(uint64(round), 12)), t.Context()}) })
		if err == nil {
			answered++
		} else if _, split := err.(needsClasses); !split && !limit.IsUndecided(err) || strings.Contains(err.Error(), "internal fault") { //nolint:errorlint // never wrapped
			t.Errorf("round %d: %v", round, err)
		}
	}
	if t.Logf("%d of %d answered", answered, rounds()); answered*100 < rounds()*percent {
		t.Errorf("fewer than %d%% are answered", percent)
	}
}

// exactly returns scale*t at n modulo m, unless it has no such value.
func exactly(ctx context.Context, t term.Term, n, scale, m int) (residue int, ok bool) {
	value, err := term.Eval(ctx, t, term.Point{indexN: n})
	if err != nil {
		return 0, false
	}
	c, _ := value.Rat()
	c, modulus := new(big.Rat).Mul(c, big.NewRat(int64(scale), 1)), big.NewInt(int64(m))
	inverse := new(big.Int).ModInverse(c.Denom(), modulus)
	if inverse == nil {
		return 0, false
	}
	return int(inverse.Mod(inverse.Mul(inverse, c.Num()), modulus).Int64()), true
}

func constant(n int) term.Term { return term.Int(int64(n)) }

func TestAutomataGiveTheExactTerms(t *testing.T) {
	draw(t, 70, func(m maker) {
		a, q := m.term(), newQuestion(&budget{m.ctx, maxWork / 50}, indexN)
		o := q.observe(a, m.modulus(), true)
		last := 130
		switch a := a.(type) {
		case *term.Sum:
			last = 35
		case *term.Application:
			last /= len(a.Args) * len(a.Args) * len(a.Args)
		}
		for n := q.start; n < last; n++ {
			if want, ok := exactly(m.ctx, a, n, o.scale, o.modulus); !ok || want != int(o.at(n))%o.modulus {
				t.Fatalf("%s at %d: %d, want %d (%t)", o.title(o.modulus), n, o.at(n), want, ok)
			}
		}
	})
}

func TestWitnessIsTheFirstFailure(t *testing.T) {
	const reach = 30
	draw(t, 50, func(m maker) {
		a, modulus, from := m.term(), []int{3, 4, 5, 6, 8, 9, 10}[m.IntN(7)], m.between(0, 5)
		if m.IntN(4) == 0 {
			a = term.NewBinomial(term.Var(indexN), term.NewFloor(term.FromPoly(poly.Var(indexN).Scale(big.NewRat(1, int64(m.between(2, 3)))))))
		}
		avoided := m.IntN(modulus)
		s := Statement{Op: Not, Operands: []Statement{{Op: Congruent, Left: a, Right: constant(avoided), Modulus: constant(modulus)}}}
		answer := abort.Must(decide(&budget{m.ctx, maxWork / 20}, s, indexN, from))
		first := -1
		for n := answer.Start; n < reach && first < 0; n++ {
			if r, ok := exactly(m.ctx, a, n, 1, modulus); !ok || r == avoided {
				first = n
			}
		}
		isEarly := answer.Witness != nil && answer.Witness.Cmp(big.NewInt(reach)) < 0 && answer.Witness.Int64() >= int64(answer.Start)
		if first < 0 && isEarly || first >= 0 && (answer.Witness == nil || answer.Witness.Cmp(big.NewInt(int64(first))) > 0 || isEarly && int(answer.Witness.Int64()) != first) {
			t.Fatalf("%s != %d mod %d from %d: witness %v, want %d", a, avoided, modulus, answer.Start, answer.Witness, first)
		}
	})
}

func TestPatternsReachTheRightStates(t *testing.T) {
	proved := 0
	draw(t, 50, func(m maker) {
		base, i, j := m.between(2, 3), term.IndexName("i", 0), term.IndexName("j", 1)
		power := abort.Must(term.Pow(m.ctx, constant(base), term.FromPoly(poly.Var(j).Mul(m.number(1, 2)))))
		index := abort.Must(term.Add(m.ctx, m.mul(term.FromPoly(poly.Var(i).Mul(m.number(0, 4)).Add(m.number(2, 4))), power), constant(m.between(-2, 2))))
		a := abort.Must(abort.Must(series.NewCoefficients(m.ctx, "S", m.series(), "x")).At(m.ctx, index))
		modulus, from := intPow(base, m.between(1, 2)), m.IntN(2)
		residueAt := func(at term.Point) int {
			fixed := abort.Must(term.Subst(m.ctx, a, map[string]*poly.Poly{i: poly.Int(int64(at[i])), j: poly.Int(int64(at[j]))}))
			r, _ := exactly(m.ctx, fixed, 0, 1, modulus)
			return r
		}
		avoided := m.IntN(modulus)
		s := Statement{Op: Not, Operands: []Statement{{Op: Congruent, Left: a, Right: constant(avoided), Modulus: constant(modulus)}}}
		answer := abort.Must(AlongPowers(m.ctx, s, []string{i, j}, []*poly.Poly{poly.Int(0), poly.Int(int64(from))}))
		if w := answer.Witness; w != nil {
			if w[j] < from || w[i] < 9 && w[j] < 3 && residueAt(w) != avoided {
				t.Fatalf("%s is not %d modulo %d at %v", a, avoided, modulus, w)
			}
			return
		}
		proved++
		for n := range 10 {
			if at := (term.Point{i: n / 2, j: from + n%2}); residueAt(at) == avoided {
				t.Fatalf("%s is %d modulo %d at %v", a, avoided, modulus, at)
			}
		}
	})
	if proved == 0 {
		t.Error("nothing was proved")
	}
}

func TestIntegersAreIntegers(t *testing.T) {
	refused := 0
	draw(t, 25, func(m maker) {
		a, s := m.hypergeometric(), &scope{work: &budget{m.ctx, maxWork / 50}, index: indexN}
		if m.IntN(2) == 0 {
			a = abort.Must(term.Quo(m.ctx, m.mul(constant(m.between(1, 6)), a), term.FromPoly(m.linear(indexN, 2, 3))))
		}
		refused++
		s.needInteger(a)
		refused--
		for n := s.start; n < 80; n++ {
			if c, _ := abort.Must(term.Eval(m.ctx, a, term.Point{indexN: n})).Rat(); !c.IsInt() {
				t.Fatalf("%s is %v at %d", a, c, n)
			}
		}
	})
	if refused == 0 {
		t.Error("no term was refused")
	}
}

func TestCongruencesAtPrimesHold(t *testing.T) {
	draw(t, 40, func(m maker) {
		a, k := m.hypergeometric(), m.between(1, 3)
		if m.IntN(3) == 0 {
			x := poly.Var("x")
			den := m.number(1, 3).Sub(x.Mul(m.number(-3, 3))).Pow(m.between(1, 3)).Mul(poly.Int(1).Sub(x.Mul(m.number(-2, 5))))
			s := newton.FromFrac(abort.Must(poly.NewFrac(m.ctx, m.polynomial("x", 4), den)))
			a, k = abort.Must(abort.Must(series.NewCoefficients(m.ctx, "S", s, "x")).At(m.ctx, term.FromPoly(m.linear(indexN, 2, 2)))), 1
		}
		// The estimate itself is a true right side, and one more is a false one.
		reader := &primeReader{scope: &scope{work: &budget{m.ctx, maxWork}, index: indexN, fixed: true}}
		right, modulus := term.FromFrac(reader.read(a).value), term.FromPoly(poly.Var(indexN).Pow(k))
		wrong := Statement{Op: Congruent, Left: a, Right: abort.Must(term.Add(m.ctx, right, constant(1))), Modulus: modulus}
		if _, err := AtPrimes(m.ctx, wrong, indexN); err == nil {
			t.Fatalf("%s = %s mod %s is proved", a, wrong.Right, modulus)
		}
		answer := abort.Must(AtPrimes(m.ctx, Statement{Op: Congruent, Left: a, Right: right, Modulus: modulus}, indexN))
		for p := max(answer.Start, 2); p < 40; p++ {
			if !modular.IsPrime(uint64(p)) || slices.Contains(answer.Exceptions, p) {
				continue
			}
			if r, ok := exactly(m.ctx, abort.Must(term.Sub(m.ctx, a, right)), p, 1, intPow(p, k)); !ok || r != 0 {
				t.Fatalf("%s = %s mod %s fails at %d", a, right, modulus, p)
			}
		}
	})
}
