package residue

import (
	"math/big"
	"slices"

	"github.com/gfverify/gfverify/internal/algebra/polycoeff"
	"github.com/gfverify/gfverify/internal/base/abort"
	"github.com/gfverify/gfverify/internal/series/term"
	"github.com/gfverify/gfverify/newton"
	"github.com/gfverify/gfverify/poly"
)

// An estimate is a rational function of the prime p that differs from a term by a multiple of p^precision.
type estimate struct {
	value     *poly.Frac
	precision int
}

// exact is a precision beyond any modulus.
const exact = 1 << 40

// estimate notes the primes at which the value may have a lower order than as a function.
func (r *primeReader) estimate(value *poly.Frac, precision int) estimate {
	content, _ := value.Num().Primitive()
	r.suspect(content.Denom())
	r.suspect(r.lowest(value.Den()).Num())
	return estimate{value, precision}
}

func (r *primeReader) lowest(p *poly.Poly) *big.Rat {
	return polycoeff.AtOrigin(p.Coeff(r.index, p.Valuation(r.index)))
}

// order is at most the exponent of p in the term.
func (r *primeReader) order(a estimate) int {
	if a.value.IsZero() {
		return a.precision
	}
	return min(a.precision, a.value.Num().Valuation(r.index)-a.value.Den().Valuation(r.index))
}

// needNonzeroValue makes sure that the order is exactly the exponent of p.
func (r *primeReader) needNonzeroValue(a estimate) {
	if r.order(a) >= a.precision && r.vague != nil {
		abort.Undecided("no method gives %s at every prime", r.vague)
	}
	if r.order(a) >= a.precision {
		abort.Undecided("the methods give the sides only modulo a lower power of the prime")
	}
	r.suspect(r.lowest(a.value.Num()).Num())
}

func (r *primeReader) add(a, b estimate) estimate {
	return r.estimate(abort.Must(a.value.Add(r.work.ctx, b.value)), min(a.precision, b.precision))
}

func (r *primeReader) mul(a, b estimate) estimate {
	return r.estimate(abort.Must(a.value.Mul(r.work.ctx, b.value)), min(a.precision+r.order(b), b.precision+r.order(a), exact))
}

// relative returns the estimate for value * (1 + a multiple of p^precision).
func (r *primeReader) relative(value *poly.Frac, precision int) estimate {
	return r.mul(r.estimate(value, exact), estimate{poly.Int(1).Frac(), precision})
}

func (r *primeReader) read(t term.Term) estimate {
	switch t := t.(type) {
	case *term.Addition:
		total := estimate{poly.Int(0).Frac(), exact}
		for _, summand := range t.Terms {
			total = r.add(total, r.read(summand))
		}
		return total
	case *term.Branch:
		if whole, ok := wholeness(t); ok {
			r.needInteger(whole)
			return r.read(t.Then)
		}
		return r.read(r.taken(t))
	case *term.Application:
		return r.application(t)
	case *term.Rational, *term.Multiplication, *term.Power, *term.Exponential, *term.Factorial, *term.Binomial:
		all := &product{rational: poly.Int(1).Frac()}
		r.gather(all, t, 1, false)
		result := r.mul(r.estimate(all.rational, exact), r.factorials(all.factorials))
		for _, e := range all.powers {
			result = r.mul(result, r.power(e))
		}
		for _, f := range all.others {
			for factor := r.read(f.base); f.power > 0; f.power-- {
				result = r.mul(result, factor)
			}
		}
		return result
	}
	return r.someInteger(t)
}

// someInteger is the estimate of a term of which nothing else is known.
func (r *primeReader) someInteger(t term.Term) estimate {
	if abort.Do(func() { r.needInteger(t) }) != nil {
		abort.Poll(r.work.ctx)
		abort.Undecided("no method gives %s at every prime", t)
	}
	r.vague = t
	r.say("%s is an integer.", t)
	return estimate{poly.Int(0).Frac(), 0}
}

// power uses Fermat's theorem: c^e(p) = c^e(1) mod p, since p = 1 mod p - 1.
func (r *primeReader) power(e exponential) estimate {
	atOne := polycoeff.AtOrigin(e.exponent.Subst(map[string]*poly.Poly{r.index: poly.Int(1)}))
	if !polycoeff.AreIntegers(e.exponent) || e.base.Sign() == 0 || atOne.Num().BitLen() > 16 {
		abort.Undecided("no method gives (%s)^(%s) at every prime", e.base.RatString(), term.FormatPoly(e.exponent))
	}
	value := poly.Const(ratPow(e.base, int(atOne.Num().Int64()))).Frac()
	if e.base.IsInt() && e.base.Num().BitLen() == 1 {
		r.suspect(big.NewInt(2))
		return estimate{value, exact}
	}
	r.suspect(e.base.Num())
	r.suspect(e.base.Denom())
	r.say("By Fermat's theorem, (%s)^(%s) = %s mod %s.", e.base.RatString(), term.FormatPoly(e.exponent), value, term.Display(r.index))
	return r.relative(value, 1)
}

// farFactorial bounds the slope and the offset of a factorial at a prime.
const farFactorial = 200

// factorials uses (a*p)! = p^a * a! * (p-1)!^a up to a factor 1 mod p^3, for p >= 5: by Wolstenholme's theorem each
// run of p - 1 numbers between multiples of p has the product (p-1)! mod p^3. What is left of that is -1 mod p.
func (r *primeReader) factorials(list []raised[*poly.Poly]) estimate {
	ctx, p := r.work.ctx, poly.Var(r.index)
	value, runs, precision := poly.Int(1).Frac(), 0, exact
	for _, f := range list {
		if !r.nonNegative(f.base) {
			r.natural(poly.Int(-1).Sub(f.base))
			return estimate{poly.Int(0).Frac(), exact}
		}
	}
	for _, f := range list {
		form := r.form(f.base)
		a, b := form.slopes[0], form.offset
		if max(a, b, -b)*max(f.power, -f.power) > farFactorial {
			abort.Undecided("(%s)! is out of reach", term.FormatPoly(f.base))
		}
		num, den := p.Pow(a).Scale(new(big.Rat).SetInt(new(big.Int).MulRange(1, int64(a)))), poly.Int(1)
		for i := min(b, 0) + 1; i <= max(b, 0); i++ {
			if next := p.Mul(poly.Int(int64(a))).Add(poly.Int(int64(i))); b > 0 {
				num = num.Mul(next)
			} else {
				den = den.Mul(next)
			}
		}
		value = abort.Must(value.Mul(ctx, abort.Must(abort.Must(poly.NewFrac(ctx, num, den)).Pow(ctx, f.power))))
		if runs += a * f.power; a > 0 {
			precision = 3
		}
	}
	if runs%2 != 0 {
		value = value.Neg()
	}
	switch name := term.Display(r.index); {
	case runs != 0:
		precision = 1
		r.say("By Wilson's theorem, the factorials make %s times a number that is 1 mod %s.", &term.Rational{Value: value}, name)
	case precision == 3:
		r.suspect(big.NewInt(6))
		r.say("By Wolstenholme's theorem, the factorials make %s times a number that is 1 mod %s^3.", &term.Rational{Value: value}, name)
	}
	return r.relative(value, precision)
}

func (r *primeReader) application(t *term.Application) estimate {
	if counts, ok := t.Of.(Necklaces); ok {
		words, unless := counts.Constant()
		for _, n := range unless {
			r.suspect(big.NewInt(int64(n)))
		}
		r.say("Rotation splits the words of %s into classes of %s, but for the %d that repeat one letter.", t, term.Display(r.index), words)
		return estimate{poly.Int(int64(words)).Frac(), 1}
	}
	if _, isSequence := t.Of.(term.Sequence); isSequence && len(t.Args) == 1 && len(t.Of.Parameters()) == 0 {
		var closed term.Term
		if abort.Do(func() { closed = r.closedForm(t) }) == nil {
			r.say("For large %s, %s = %s.", term.Display(r.index), t, closed)
			return r.read(closed)
		}
	}
	return r.someInteger(t)
}

// closedForm writes the coefficient of a rational function with rational poles by partial fractions:
// that of x^n in 1/(1 - c*x)^j is binomial(n+j-1, j-1) * c^n.
func (r *primeReader) closedForm(t *term.Application) term.Term {
	ctx, n := r.work.ctx, r.needPolynomial(t.Args[0])
	s, variable, first := r.seriesOf(t.Of)
	if first != nil {
		n = n.Sub(poly.Int(int64(*first)))
	}
	f, ok := s.Frac()
	if !ok {
		abort.Undecided("the series is not rational")
	}
	poles := abort.Must(poly.Factorize(ctx, f.Den())).Factors
	if slices.ContainsFunc(poles, func(pole poly.Factor) bool { return pole.Poly.TotalDegree() > 1 }) {
		abort.Undecided("the poles are not rational")
	}
	r.natural(n.Sub(poly.Int(int64(max(f.Num().TotalDegree()-f.Den().TotalDegree()+1, 0)))))
	var summands []term.Term
	for _, pole := range poles {
		c := new(big.Rat).Quo(polycoeff.AtOrigin(pole.Poly.Lead(variable)), polycoeff.AtOrigin(pole.Poly.Neg()))
		x := poly.Var(variable)
		near := abort.Must(f.Subst(ctx, map[string]*poly.Frac{variable: poly.Int(1).Sub(x).Scale(new(big.Rat).Inv(c)).Frac()}))
		weights := abort.Must(newton.FromFrac(abort.Must(near.Mul(ctx, x.Pow(pole.Power).Frac()))).Terms(ctx, pole.Power))
		total, binomial := poly.Int(0), poly.Int(1)
		for j := 1; j <= pole.Power; j++ {
			total = total.Add(binomial.Scale(weights[pole.Power-j]))
			binomial = binomial.Mul(n.Add(poly.Int(int64(j)))).Scale(big.NewRat(1, int64(j)))
		}
		power := abort.Must(term.Pow(ctx, term.FromPoly(poly.Const(c)), term.FromPoly(n)))
		summands = append(summands, abort.Must(term.Mul(ctx, term.FromPoly(total), power)))
	}
	return abort.Must(term.Add(ctx, summands...))
}
