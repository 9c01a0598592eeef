package builtin

import (
	"math/big"
	"slices"

	"github.com/gfverify/gfverify/internal/algebra/number"
	"github.com/gfverify/gfverify/internal/base/abort"
	"github.com/gfverify/gfverify/internal/lang/value"
	"github.com/gfverify/gfverify/internal/series/sequence"
	"github.com/gfverify/gfverify/internal/series/term"
)

func sequenceFunctions() []Function {
	named := func(s term.Sequence) func(*call) (value.Value, error) {
		return unary(value.AsValue, func(c *call, n value.Value) (value.Value, error) {
			v, err := value.Defined{Of: s}.At(c.ctx, n)
			if index, ok := n.(value.Ratio); ok && err == nil && index.Rat.Sign() < 0 {
				value.NegativeIndex.Note(c.ctx, "%s as %s", s.Format([]string{index.Rat.RatString()}), value.Show(c.ctx, v))
			}
			return v, err
		})
	}
	return []Function{
		{Usage: "fibonacci(n)", Meaning: "0, 1, 1, 2, 3, ... from n = 0, and by the same recurrence before.", Timing: After, run: named(sequence.Fibonacci())},
		{Usage: "lucas(n)", Meaning: "2, 1, 3, 4, 7, ... likewise.", Timing: After, run: named(sequence.Lucas())},
		{Usage: "catalan(n)", Meaning: "binomial(2n, n)/(n+1), for n >= 0.", Timing: After, run: unary(natural("the Catalan number at %d has no value"), catalan)},
		{Usage: "harmonic(n[, r])", Meaning: "1 + 1/2 + ... + 1/n, or the sum of the r-th powers of those, for n >= 0.", Timing: After,
			run: func(c *call) (value.Value, error) {
				harmonic := sequence.Harmonic(optional(c, 1, value.AsCount, 1))
				if n, err := value.AsInt(c.ctx, c.args[0]); err == nil && c.err == nil {
					c.err = value.MeterOf(c.ctx).Spend(harmonic.(term.Costly).Work(n))
				}
				return named(harmonic)(c)
			}},
	}
}

func catalan(c *call, n int) (value.Value, error) {
	central, err := binomial(c, value.FromInt(2*n), n)
	if err != nil {
		return nil, err
	}
	return value.FromBig(new(big.Int).Quo(central.(value.Ratio).Rat.Num(), big.NewInt(int64(n)+1))), nil
}

// maxTurn bounds the steps in which the argument of a sine or cosine goes round.
const maxTurn = 60

// periodic returns f at pi times a polynomial in the indices, by the cases of one turn. At any other
// angle it stays a function. It aborts on failure.
func (f Function) periodic(c *call, angle term.Term) term.Term {
	var overPi func(t term.Term) term.Term
	overPi = func(t term.Term) term.Term {
		switch t := t.(type) {
		case *term.Constant:
			return term.FromNumber(abort.Must(t.Value.Quo(c.ctx, number.Pi())))
		case *term.Addition:
			return abort.Must(term.Rebuild(c.ctx, t, overPi))
		case *term.Multiplication:
			if i := slices.IndexFunc(t.Factors, func(t term.Term) bool { _, ok := t.(*term.Constant); return ok }); i >= 0 {
				return abort.Must(term.Mul(c.ctx, append(slices.Concat(t.Factors[:i], t.Factors[i+1:]), overPi(t.Factors[i]))...))
			}
		}
		return abort.Must(term.Quo(c.ctx, t, term.FromNumber(number.Pi())))
	}
	p, ok := term.AsPoly(overPi(angle))
	if !ok || len(term.Parameters(angle)) > 0 {
		return &term.Analytic{Name: f.Name(), Arg: angle}
	}
	content, _ := p.Primitive()
	if content.Denom().Cmp(big.NewInt(maxTurn/2)) > 0 {
		return &term.Analytic{Name: f.Name(), Arg: angle}
	}
	half := content.Denom().Int64()
	step := abort.Must(term.Mod(c.ctx, term.FromPoly(p.Scale(big.NewRat(half, 1))), term.Int(2*half)))
	var cases term.Term
	for i := range 2 * half {
		there := *c
		there.args = []value.Value{value.FromNumber(abort.Must(number.Pi().Mul(c.ctx, number.Rat(big.NewRat(i, half)))))}
		v := abort.Must(value.AsTerm(c.ctx, abort.Must(f.run(&there))))
		if i > 0 {
			v = term.If(abort.Must(term.Sub(c.ctx, step, term.Int(i))), term.Zero, v, cases)
		}
		cases = v
	}
	return cases
}
