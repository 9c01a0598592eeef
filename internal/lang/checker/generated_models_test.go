package checker

import (
	"fmt"
	"math/big"
	"strings"
)

// A model is a sequence of integers from index 0 on, declared in the claims language and worked out with math/big alone.
type model struct {
	name string
	at   func(n int) *big.Int
}

func (m model) String() string { return m.name }

func integer(n int) *big.Int       { return big.NewInt(int64(n)) }
func plus(a, b *big.Int) *big.Int  { return new(big.Int).Add(a, b) }
func times(a, b *big.Int) *big.Int { return new(big.Int).Mul(a, b) }
func power(base, n int) *big.Int   { return new(big.Int).Exp(integer(base), integer(n), nil) }
func factorial(n int) *big.Int     { return new(big.Int).MulRange(1, int64(n)) }

func remainder(a *big.Int, m int) int { return int(new(big.Int).Mod(a, integer(m)).Int64()) }

func choose(n, k int) *big.Int {
	if k < 0 {
		return integer(0)
	}
	falling := new(big.Int).MulRange(int64(n-k+1), int64(n))
	return falling.Quo(falling, factorial(k))
}

func catalanNumber(n int) *big.Int { return new(big.Int).Quo(choose(2*n, n), integer(n+1)) }

func sumTo(last int, summand func(k int) *big.Int) *big.Int {
	total := integer(0)
	for k := 0; k <= last; k++ {
		total.Add(total, summand(k))
	}
	return total
}

// A rule gives a term, and may ask for earlier ones.
type rule func(n int, earlier func(int) *big.Int) *big.Int

// declare makes a model of a declaration, in which @ stands for its name. It is 0 at negative indices.
func (g *generator) declare(next rule, format string, args ...any) model {
	g.names++
	m, known := model{name: fmt.Sprint("s", g.names)}, map[int]*big.Int{}
	g.define("%s", strings.ReplaceAll(fmt.Sprintf(format, args...), "@", m.name))
	m.at = func(n int) *big.Int {
		if n < 0 {
			return integer(0)
		}
		if known[n] == nil {
			known[n] = next(n, m.at)
		}
		return known[n]
	}
	return m
}

func (g *generator) let(at func(n int) *big.Int, format string, args ...any) model {
	return g.declare(func(n int, _ func(int) *big.Int) *big.Int { return at(n) }, "let @(n) = "+format, args...)
}

// motzkinLike counts paths with p kinds of level step and q kinds of rise.
func (g *generator) motzkinLike(p, q int) model {
	return g.declare(func(n int, a func(int) *big.Int) *big.Int {
		if n == 0 {
			return integer(1)
		}
		return plus(times(integer(p), a(n-1)), times(integer(q), sumTo(n-2, func(k int) *big.Int { return times(a(k), a(n-2-k)) })))
	}, "series @S: @S = 1 + %d*x*@S + %d*x^2*@S^2\nlet @(n) = coeff(@S, n)", p, q)
}

// automatic draws a sequence whose residues modulo a prime power come from a finite automaton.
func (g *generator) automatic() model {
	p, q, shift, late := g.nonzero(), g.nonzero(), g.between(-3, 3), g.between(15, 70)
	switch g.IntN(9) {
	case 0:
		return g.let(func(n int) *big.Int { return integer((n - late) * (p*n + q)) }, "(n - %d)*(%d*n + %d)", late, p, q)
	case 1:
		return g.let(func(n int) *big.Int { return plus(power(p, n), integer(n*n/(shift+5))) }, "(%d)^n + floor(n^2/%d)", p, shift+5)
	case 2:
		return g.let(func(n int) *big.Int { return catalanNumber(n + shift + 3) }, "catalan(n + %d)", shift+3)
	case 3:
		top, offset := g.between(2, 4), []int{0, 1, -1, -late}[g.IntN(4)]
		return g.let(func(n int) *big.Int { return choose(top*n+offset, n+shift) }, "binomial(%d*n + %d, n + %d)", top, offset, shift)
	case 4:
		return g.declare(func(n int, a func(int) *big.Int) *big.Int {
			return plus(integer(map[int]int{0: 1, late: shift}[n]), plus(times(integer(p), a(n-1)), times(integer(q), a(n-2))))
		}, "let @(n) = coeff((1 + %d*x^%d)/(1 - %d*x - %d*x^2), n)", shift, late, p, q)
	case 5:
		slope := g.IntN(2)
		return g.let(func(n int) *big.Int {
			return sumTo(n, func(k int) *big.Int { return times(power(p, k), times(choose(n, k), choose(n+slope*k, k))) })
		}, "sum((%d)^k*binomial(n, k)*binomial(n + %d*k, k) for k in 0..n)", p, slope)
	case 6:
		return g.let(func(n int) *big.Int {
			return sumTo(n/2, func(k int) *big.Int {
				return times(times(choose(n, 2*k), choose(2*k, k)), times(power(p, n-2*k), power(q, k)))
			})
		}, "coeff((1 + %d*x + %d*x^2)^n, n)", p, q)
	}
	return g.motzkinLike(p, q)
}

// holonomic draws a sequence with a linear recurrence.
func (g *generator) holonomic() model {
	p, q, s := g.nonzero(), g.nonzero(), g.between(-40, 5)
	switch g.IntN(8) {
	case 0:
		return g.declare(func(n int, a func(int) *big.Int) *big.Int {
			if n < 2 {
				return integer(1 + n*q)
			}
			return plus(times(integer(p), a(n-1)), times(integer(n+s), a(n-2)))
		}, "sequence @(n): @(n) = %d*@(n-1) + (n + %d)*@(n-2) starting 1, %d", p, s, 1+q)
	case 1:
		return g.declare(func(n int, a func(int) *big.Int) *big.Int {
			return plus(power(q, n), times(integer(p*n), a(n-1)))
		}, "let @(n) = n!*coeff(exp(%d*x)/(1 - %d*x), n)", q, p)
	}
	return g.automatic()
}

// combined draws a sequence, or makes one of two.
func (g *generator) combined(draw func() model) model {
	a, c, late := draw(), g.nonzero(), g.between(15, 70)
	switch g.IntN(9) {
	case 0:
		b := draw()
		return g.let(func(n int) *big.Int { return plus(a.at(n), times(integer(c), b.at(n+1))) }, "%v(n) + %d*%v(n + 1)", a, c, b)
	case 1:
		b := draw()
		return g.let(func(n int) *big.Int { return times(a.at(n), b.at(n)) }, "%v(n)*%v(n)", a, b)
	case 2:
		return g.let(func(n int) *big.Int { return sumTo(n, a.at) }, "sum(%v(k) for k in 0..n)", a)
	case 3:
		return g.let(func(n int) *big.Int { return a.at(n / 2) }, "%v(floor(n/2))", a)
	case 4:
		return g.let(func(n int) *big.Int { return a.at(max(n-late, late-n)) }, "if(n < %d, %v(%[1]d - n), %[2]v(n - %[1]d))", late, a)
	case 5:
		return g.let(func(n int) *big.Int {
			return sumTo(n, func(k int) *big.Int { return times(a.at(k), power(c, n-k)) })
		}, "sum(%v(k)*(%d)^(n - k) for k in 0..n)", a, c)
	}
	return a
}
