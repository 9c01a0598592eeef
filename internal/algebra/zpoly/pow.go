package zpoly

import (
	"context"
	"math"

	"github.com/gfverify/gfverify/internal/arith/integer"
	"github.com/gfverify/gfverify/internal/base/abort"
	"github.com/gfverify/gfverify/internal/base/limit"
)

// Pow returns p^n for n >= 0.
func Pow(ctx context.Context, p *Poly, n int) *Poly {
	switch {
	case n == 0:
		return One(p.vars)
	case n == 1 || p.IsZero():
		return p
	case p.Len() == 1:
		return powTerm(ctx, p, n)
	case n <= 3:
		return powStepwise(ctx, p, n)
	}
	return choosePower(p, n)(ctx, p, n)
}

// choosePower returns the method with the least estimate in nanoseconds.
func choosePower(p *Poly, n int) func(context.Context, *Poly, int) *Poly {
	g, cells, vars := p.Grid(), 1.0, 0
	for v, step := range g.Step {
		if step > 0 {
			cells, vars = cells*(float64(n)*float64((g.High[v]-g.Low[v])/step)+1), vars+1
		}
	}
	terms, half, count := p.powerTerms(n), p.powerTerms(n/2), float64(p.Len())
	words, baseWords := 1+float64(n)*p.LogNorm()/64, 1+float64(p.Bits()/64)
	perProduct, perResult := words*baseWords, 20.0 // for a term of the base times one of the power
	if words > 2 {
		perResult = 60 + 8*words
	}
	squaring := min(half*half*max(1, words*words/4), 1.5*integerProductCost(cells*words/2, cells*words/2)) + 2*terms*perResult
	stepwise := terms*(count*perProduct+perResult)*max(1, float64(n)/float64(min(vars, p.Len()-1)+1)) + 1500*float64(n)
	v, powers := recurrenceVariable(g)
	parts := min(count, float64(powers+1))
	recurrence := terms*(count*perProduct+3*parts*perResult) + 800*float64(n)*float64(powers)*parts
	switch min(squaring, stepwise, recurrence) {
	case squaring:
		return powSquaring
	case stepwise:
		return powStepwise
	}
	return func(ctx context.Context, p *Poly, n int) *Poly { return powRecurrence(ctx, p, n, v) }
}

// recurrenceVariable returns the first variable with more than one exponent, and its number of steps.
func recurrenceVariable(g Grid) (v, steps int) {
	for g.Step[v] == 0 {
		v++
	}
	return v, (g.High[v] - g.Low[v]) / g.Step[v]
}

func powTerm(ctx context.Context, p *Poly, n int) *Poly {
	exps := p.Degrees()
	for v, e := range exps {
		if exps[v] *= n; exps[v]/n != e {
			abort.If(errUnstorable)
		}
	}
	return Monomial(exps).MulInt(powInteger(ctx, p.coeffs[0], n))
}

func powInteger(ctx context.Context, c integer.Int, n int) integer.Int {
	if float64(n)*float64(c.BitLen()-1) < 32*slowWords || n == 1 {
		return c.Pow(n)
	}
	half := powInteger(ctx, c, n/2).Big()
	return integer.Take(mulIntegers(ctx, half, half)).Mul(c.Pow(n % 2))
}

func powSquaring(ctx context.Context, p *Poly, n int) *Poly {
	half := Pow(ctx, p, n/2)
	if n%2 == 1 {
		return Mul(ctx, Mul(ctx, half, half), p)
	}
	return Mul(ctx, half, half)
}

func powStepwise(ctx context.Context, p *Poly, n int) *Poly {
	power := p
	for range n - 1 {
		abort.Poll(ctx)
		power = Mul(ctx, power, p)
	}
	return power
}

// powRecurrence is J. C. P. Miller's method, in the first variable that has
// more than one exponent. Let p and q = p^n have the coefficients p[i] and q[k],
// counted in steps from one end. Then p*q' = n*p'*q says that k*p[0]*q[k] is
// the sum over i > 0 of ((n+1)*i - k) * p[i] * q[k-i].
func powRecurrence(ctx context.Context, p *Poly, n, v int) *Poly {
	ctx = limit.Size.With(ctx, math.MaxInt) // the divisions are part of a power whose size is known
	g, parts := p.Grid(), p.Split(v)
	end, step := parts[0], -g.Step[v]
	if last := parts[len(parts)-1]; last.Coeff.Len() < end.Coeff.Len() { // the easier to divide by
		end, step = last, -step
	}
	q := make([]*Poly, n*((g.High[v]-g.Low[v])/g.Step[v])+1)
	q[0] = Pow(ctx, end.Coeff, n)
	for k := 1; k < len(q); k++ {
		abort.Poll(ctx)
		sum := Zero(p.vars)
		for _, part := range parts {
			if i := (part.Exp - end.Exp) / step; 0 < i && i <= k {
				sum = sum.Add(Mul(ctx, part.Coeff.MulInt(integer.New(int64(n+1)*int64(i)-int64(k))), q[k-i]))
			}
		}
		q[k], _ = Div(ctx, sum, end.Coeff.MulInt(integer.New(int64(k))))
	}
	l := layoutFor(p.vars, n*largest(g.High))
	ordered := make([]*Poly, len(q))
	for k, coeff := range q {
		place := k
		if step > 0 {
			place = len(q) - 1 - k
		}
		ordered[place] = coeff.in(l).shifted(v, n*end.Exp+k*step)
	}
	return concat(l, [][]*Poly{ordered})
}
