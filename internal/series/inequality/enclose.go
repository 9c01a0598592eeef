package inequality

import (
	"math/big"
	"slices"

	"github.com/gfverify/gfverify/internal/arith/ball"
	"github.com/gfverify/gfverify/internal/arith/rational"
	"github.com/gfverify/gfverify/internal/base/abort"
	"github.com/gfverify/gfverify/internal/series/term"
	"github.com/gfverify/gfverify/poly"
)

const (
	precision = 192
	// transcendentalWork is what exp, log or a root counts for.
	transcendentalWork = 60
)

// A span is the integers from low to high.
type span struct{ low, high int }

// An enclosure of a term is finite only if the term has a real value at every index of the span, and then it
// holds all of them. The whole plane says nothing, and leaves the question to exact evaluation.
type enclosure func(span) ball.Ball

func whole(n int) ball.Ball { return ball.Int(int64(n), precision) }

// compile returns the enclosure of a term in one index.
func (s *scan) compile(t term.Term, index string) enclosure {
	if len(term.Indices(t)) == 0 {
		z := s.enclosed(s.value(t, index, 0))
		return func(span) ball.Ball { return z }
	}
	switch t := t.(type) {
	case *term.Rational:
		return s.rationalFunction(t)
	case *term.Addition:
		return s.fold(t.Terms, index, ball.Ball.Add)
	case *term.Multiplication:
		return s.fold(t.Factors, index, ball.Ball.Mul)
	case *term.Power:
		return s.mapped(t.Base, index, func(z ball.Ball) ball.Ball { return s.power(z, t.Exponent) })
	case *term.Exponential:
		return s.exponential(t, index)
	case *term.Analytic:
		return s.mapped(t.Arg, index, func(z ball.Ball) ball.Ball { return s.analytic(t.Name, z) })
	case *term.Floor:
		return s.floor(t, index)
	case *term.Branch:
		return s.branch(t, index)
	}
	at := s.sequence(t, index)
	return func(n span) ball.Ball {
		if s.spend(1); n.low != n.high {
			return ball.Whole()
		}
		return at(n.low)
	}
}

// enclosed takes the result of a direct evaluation.
func (s *scan) enclosed(v term.Value, err error) ball.Ball {
	if err != nil {
		return ball.Whole()
	}
	if r, ok := v.Rat(); ok {
		return ball.FromRat(r, precision)
	}
	if a, ok := v.Number(); ok && a.IsReal() {
		if z, err := a.Enclose(s.ctx, precision); err == nil {
			return z
		}
	}
	return ball.Whole()
}

func (s *scan) rationalFunction(t *term.Rational) enclosure {
	var divisors []enclosure
	for _, d := range t.Divisors {
		divisors = append(divisors, s.polynomial(d))
	}
	if p, ok := t.Value.Poly(); ok && divisors == nil {
		return s.polynomial(p)
	}
	num, den := s.polynomial(t.Value.Num()), s.polynomial(t.Value.Den())
	return func(n span) ball.Ball {
		below := den(n)
		if below.HasZero() || slices.ContainsFunc(divisors, func(d enclosure) bool { return d(n).HasZero() }) {
			return ball.Whole()
		}
		return num(n).Quo(below)
	}
}

func (s *scan) polynomial(p *poly.Poly) enclosure {
	ints, den := p.Ints()
	coeffs, scale := ball.FromInts(ints, precision), ball.FromInt(den, precision).Inv()
	return func(n span) ball.Ball {
		s.spend(1 + len(ints)/4)
		var z ball.Ball
		if n.low == n.high {
			z = ball.FromInt(valueAt(ints, n.low), precision)
		} else {
			s.spend(2 * len(ints))
			z = coeffs.Eval(whole(n.low).Add(whole(n.high)).Shift(-1).Widen(whole(n.high - n.low).Shift(-1).Upper()))
		}
		if den.BitLen() == 1 {
			return z
		}
		return z.Mul(scale)
	}
}

// valueAt evaluates an integer polynomial, given lowest power first.
func valueAt(coeffs []*big.Int, n int) *big.Int {
	sum, x := new(big.Int), big.NewInt(int64(n))
	for _, c := range slices.Backward(coeffs) {
		sum.Add(sum.Mul(sum, x), c)
	}
	return sum
}

func (s *scan) fold(operands []term.Term, index string, op func(a, b ball.Ball) ball.Ball) enclosure {
	var parts []enclosure
	for _, t := range operands {
		parts = append(parts, s.compile(t, index))
	}
	return func(n span) ball.Ball {
		s.spend(len(parts))
		result := parts[0](n)
		for _, part := range parts[1:] {
			result = combine(result, part(n), op)
		}
		return result
	}
}

// combine keeps 0 times what has no value from being 0.
func combine(a, b ball.Ball, op func(a, b ball.Ball) ball.Ball) ball.Ball {
	if !a.Finite() || !b.Finite() {
		return ball.Whole()
	}
	return op(a, b)
}

func (s *scan) mapped(t term.Term, index string, f func(ball.Ball) ball.Ball) enclosure {
	arg := s.compile(t, index)
	return func(n span) ball.Ball {
		if z := arg(n); z.Finite() {
			return f(z)
		}
		return ball.Whole()
	}
}

// maxLog2 keeps the exponents of enclosures far from overflow.
const maxLog2 = 1 << 28

func (s *scan) power(z ball.Ball, k int) ball.Ball {
	s.spend(2 * big.NewInt(int64(k)).BitLen())
	if size := z.Upper().Log2() * float64(k); !z.Finite() || !z.IsZero() && max(size, -size) > maxLog2 {
		return ball.Whole()
	}
	return z.Pow(k)
}

func (s *scan) analytic(name string, z ball.Ball) ball.Ball {
	s.spend(transcendentalWork)
	switch name {
	case term.Log:
		if z.Sign() > 0 {
			return abort.Must(ball.Log(s.ctx, z)).Re()
		}
	case term.Cos:
		return s.exp(z.Mul(ball.FromComplex(1i, 0, precision))).Re()
	case term.Sin:
		return s.exp(z.Mul(ball.FromComplex(1i, 0, precision))).Im()
	}
	return ball.Whole()
}

func (s *scan) exp(z ball.Ball) ball.Ball {
	if s.spend(transcendentalWork); !z.Finite() || !z.Upper().Less(ball.NewMag(maxLog2, 0)) {
		return ball.Whole()
	}
	return abort.Must(ball.Exp(s.ctx, z))
}

// exponential takes an integer power of any base, and any power of a positive one.
func (s *scan) exponential(t *term.Exponential, index string) enclosure {
	base, exponent, exact := s.compile(t.Base, index), s.compile(t.Exponent, index), s.small(t.Exponent, index)
	log := s.compile(&term.Analytic{Name: term.Log, Arg: t.Base}, index)
	fixed, isFixed := term.AsRat(t.Exponent)
	return func(n span) ball.Ball {
		e := fixed
		if !isFixed && n.low == n.high {
			e = exact(n.low)
		}
		if e == nil || e.Num().BitLen() > 31 || e.Denom().BitLen() > 4 {
			return s.exp(combine(exponent(n), log(n), ball.Ball.Mul))
		}
		z := base(n)
		if !e.IsInt() {
			if s.spend(transcendentalWork / 2); z.Sign() <= 0 {
				return ball.Whole()
			}
			z = z.Root(int(e.Denom().Int64()))
		}
		return s.power(z, int(e.Num().Int64()))
	}
}

// small returns the exact values of a term that is cheap to evaluate. They are nil if it is not, or has none.
func (s *scan) small(t term.Term, index string) func(n int) *big.Rat {
	if p, ok := term.AsPoly(t); ok {
		ints, den := p.Ints()
		return func(n int) *big.Rat { return new(big.Rat).SetFrac(valueAt(ints, n), den) }
	}
	dear := term.Contains(t, func(t term.Term) bool {
		switch t.(type) {
		case *term.Rational, *term.Addition, *term.Multiplication, *term.Power, *term.Floor, *term.Branch:
			return false
		}
		return true
	})
	return func(n int) *big.Rat {
		if dear {
			return nil
		}
		s.spend(8)
		v, _ := term.Eval(s.ctx, t, term.Point{index: n})
		r, _ := v.Rat()
		return r
	}
}

func (s *scan) floor(t *term.Floor, index string) enclosure {
	arg, exact := s.compile(t.Arg, index), s.small(t.Arg, index)
	return func(n span) ball.Ball {
		if n.low == n.high {
			if r := exact(n.low); r != nil {
				return ball.FromInt(rational.Floor(r), precision)
			}
		}
		z := arg(n)
		if s.spend(8); !z.Finite() || z.Upper().Log2() > precision || z.Upper().Log2() < -precision {
			return z.Widen(ball.NewMag(1, 0))
		}
		low, high := z.Interval()
		return ball.FromInt(rational.Floor(low), precision).Hull(ball.FromInt(rational.Floor(high), precision))
	}
}

func (s *scan) branch(t *term.Branch, index string) enclosure {
	test, exact := s.compile(t.Test, index), s.small(t.Test, index)
	then, otherwise := s.compile(t.Then, index), s.compile(t.Else, index)
	return func(n span) ball.Ball {
		z := test(n)
		sign, certain := z.Sign(), z.Sign() != 0 || z.IsZero()
		if !certain && n.low == n.high {
			if r := exact(n.low); r != nil {
				sign, certain = r.Sign(), true
			}
		}
		switch {
		case !certain:
			return ball.Whole()
		case sign == 0, sign > 0 && t.Is == term.NonNegative:
			return then(n)
		}
		return otherwise(n)
	}
}
