package dfinite

import (
	"context"
	"fmt"
	"math/big"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/gfverify/gfverify/internal/algebra/number"
	"github.com/gfverify/gfverify/internal/base/abort"
	"github.com/gfverify/gfverify/internal/base/gptest"
	"github.com/gfverify/gfverify/internal/base/limit"
	"github.com/gfverify/gfverify/internal/base/longtest"
	"github.com/gfverify/gfverify/internal/series/ore"
	"github.com/gfverify/gfverify/internal/series/surd"
	"github.com/gfverify/gfverify/newton"
	"github.com/gfverify/gfverify/poly"
)

type series = *newton.Series

var (
	ctx  = context.Background()
	x, y = variable("x"), variable("y")
	one  = integer(1)
)

func plus(a, b series) series      { return add(ctx, a, b) }
func minus(a, b series) series     { return sub(ctx, a, b) }
func times(a, b series) series     { return mul(ctx, a, b) }
func over(a, b series) series      { return quo(ctx, a, b) }
func power(a series, n int) series { return abort.Must(a.Pow(ctx, n)) }
func root(a series) series         { return abort.Must(a.NthRoot(ctx, 2)) }
func diff(a series) series         { return abort.Must(a.Diff(ctx, "x")) }
func integral(a series) series     { return abort.Must(Integral(ctx, a, "x")) }
func exp(u series) series          { return plain(Exp(ctx, surd.Of(u))) }
func log(u series) series          { return plain(Log(ctx, surd.Of(u))) }
func atan(u series) series         { return plain(Atan(ctx, surd.Of(u))) }
func asin(u series) series         { return plain(Asin(ctx, surd.Of(u))) }
func sin(u series) series          { s, _, err := SinCos(ctx, surd.Of(u)); return plain(s, err) }
func cos(u series) series          { _, c, err := SinCos(ctx, surd.Of(u)); return plain(c, err) }
func sinh(u series) series         { s, _, err := SinhCosh(ctx, surd.Of(u)); return plain(s, err) }
func tan(u series) series          { return over(sin(u), cos(u)) }

func plain(v surd.Value, err error) series {
	s, _ := abort.Must(v, err).Series()
	return s
}

func hypergeom(upper, lower []*poly.Poly, z series) series {
	return plain(Hypergeometric(ctx, upper, lower, surd.Of(z)))
}

// A sample is a series and its spelling for PARI.
type sample struct {
	series
	text string
}

// randomAlgebraic has no constant term.
func randomAlgebraic(rng *rand.Rand) sample {
	c := 1 + rng.IntN(3)
	cx := times(integer(c), x)
	switch rng.IntN(5) {
	case 0:
		return sample{minus(power(x, 2), cx), fmt.Sprintf("(x^2-%d*x)", c)}
	case 1:
		return sample{over(x, minus(one, cx)), fmt.Sprintf("(x/(1-%d*x))", c)}
	case 2:
		return sample{minus(root(plus(one, cx)), one), fmt.Sprintf("(sqrt(1+%d*x)-1)", c)}
	}
	return sample{cx, fmt.Sprintf("(%d*x)", c)}
}

// randomFunction has no constant term.
func randomFunction(rng *rand.Rand, u sample) sample {
	functions := []struct {
		format string
		f      func(series) series
	}{
		{"(exp(%s)-1)", func(u series) series { return minus(exp(u), one) }},
		{"log(1+%s)", func(u series) series { return log(plus(one, u)) }},
		{"(cos(%s)-1)", func(u series) series { return minus(cos(u), one) }},
		{"sin(%s)", sin}, {"sinh(%s)", sinh}, {"atan(%s)", atan}, {"asin(%s)", asin},
		{"(hypergeom([1/2,3/2],[2],%s)-1)", func(u series) series { return minus(hypergeom(halves(1, 3), halves(4), u), one) }},
		{"(%s/2*besselj(1,%[1]s))", func(u series) series { return plain(Bessel(ctx, 1, surd.Of(u), false)) }},
	}
	f := functions[rng.IntN(len(functions))]
	return sample{f.f(u.series), fmt.Sprintf(f.format, u.text)}
}

func randomDFinite(rng *rand.Rand) sample {
	a, b := randomFunction(rng, randomAlgebraic(rng)), randomFunction(rng, sample{x, "x"})
	switch rng.IntN(4) {
	case 0:
		return sample{plus(a.series, b.series), "(" + a.text + "+" + b.text + ")"}
	case 1:
		return sample{times(a.series, b.series), "(" + a.text + "*" + b.text + ")"}
	case 2:
		return sample{times(x, diff(a.series)), "(x*deriv(" + a.text + "))"}
	}
	return sample{integral(a.series), "intformal(" + a.text + ")"}
}

func TestTermsAgreeWithPARI(t *testing.T) {
	const n = 24
	rng := rand.New(rand.NewPCG(1, 1))
	var samples []sample
	script := fmt.Sprintf("X = x + O(x^%d);\n", n+8)
	for i := range longtest.Rounds(40) {
		s := randomDFinite(rng)
		if i%2 == 0 {
			s = randomFunction(rng, s)
		}
		samples = append(samples, s)
		text := strings.ReplaceAll(strings.ReplaceAll(s.text, "x", "X"), "eXp", "exp")
		script += fmt.Sprintf("s = %s; print(strjoin(vector(%d, i, polcoef(s, i-1)), \" \"))\n", text, n)
	}
	for i, want := range gptest.Run(t, script) {
		var got []string
		for _, c := range abort.Must(samples[i].Terms(ctx, n)) {
			got = append(got, c.RatString())
		}
		if strings.Join(got, " ") != want {
			t.Errorf("%s begins\n%v, and in PARI\n%s", samples[i].text, got, want)
		}
	}
}

func TestDerivedEquationsHold(t *testing.T) {
	const n = 60
	rng := rand.New(rand.NewPCG(2, 2))
	for range longtest.Rounds(25) {
		s := randomDFinite(rng)
		operator, right, err := Derive(ctx, s.series, "x")
		if err != nil {
			t.Fatalf("%s: %v", s.text, err)
		}
		terms, left := abort.Must(s.Expand(ctx, n+operator.Order())), right.Neg().Truncate(n)
		for _, c := range operator.Coeffs {
			left, terms = left.Add(c.MulTrunc(terms, n)), terms.Diff("x")
		}
		if !left.IsZero() || operator.IsZero() {
			t.Errorf("the equation of %s fails at x^%d", s.text, left.Order())
		}
	}
}

// identities returns the two sides of some that hold for all u and v without constant term.
func identities(u, v series) map[string][2]series {
	sum, two := plus(u, v), integer(2)
	return map[string][2]series{
		"exp of a sum":     {exp(sum), times(exp(u), exp(v))},
		"sin of a sum":     {sin(sum), plus(times(sin(u), cos(v)), times(cos(u), sin(v)))},
		"log of a product": {log(times(plus(one, u), plus(one, v))), plus(log(plus(one, u)), log(plus(one, v)))},
		"atan of a sum":    {plus(atan(u), atan(v)), atan(over(sum, minus(one, times(u, v))))},
		"double angle":     {tan(times(two, u)), over(times(two, tan(u)), minus(one, power(tan(u), 2)))},
		"log of exp":       {log(exp(u)), u},
		"asin of sin":      {asin(sin(u)), u},
		"sin of atan":      {sin(atan(u)), over(u, root(plus(one, power(u, 2))))},
		"root of a square": {root(minus(one, power(sin(u), 2))), cos(u)},
		"Kummer":           {hypergeom(halves(1), halves(4), u), times(exp(u), hypergeom(halves(3), halves(4), u.Neg()))},
		"by parts":         {plus(integral(times(diff(u), exp(v))), integral(times(u, diff(exp(v))))), times(u, exp(v))},
	}
}

func TestIdentitiesAreProvedAndLateChangesRefuted(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 3))
	for i := range longtest.Rounds(4) {
		u, v := randomAlgebraic(rng), randomAlgebraic(rng)
		switch i % 4 {
		case 2:
			u = randomFunction(rng, sample{x, "x"})
		case 3:
			v = sample{plus(y, times(x, y)), "y+x*y"}
		}
		for name, sides := range identities(u.series, v.series) {
			name, gap := name+" at "+u.text+", "+v.text, minus(sides[0], sides[1])
			if proof, err := gap.ProveZero(ctx); proof == nil {
				t.Errorf("%s is not proved: %v", name, err)
			} else if proof.Argument != nil && len(abort.Must(proof.Argument.Lines(ctx))) == 0 {
				t.Errorf("%s has no certificate", name)
			}
			// One change stands apart, and the other is hidden among the functions.
			for late, change := range map[int]series{900: power(x, 900), 14: minus(exp(power(x, 14)), one)} {
				if order, err := plus(gap, change).Valuation(ctx); order != late {
					t.Errorf("%s, changed at x^%d, differs at x^%d: %v", name, late, order, err)
				}
			}
		}
	}
}

func TestLateIndicialRoot(t *testing.T) {
	// The change solves the same equation as the rest, so only its terms can show it.
	start := append(integers(make([]int, 300)...), one)
	late := abort.Must(Solve(ctx, "A", Equation{"x", []series{minus(integer(-300), x), x}, integer(0)}, start, nil))
	if isZero(ctx, late) || !isZero(ctx, minus(late, times(power(x, 300), exp(x)))) {
		t.Error("the solution is not x^300*exp(x)")
	}
}

func TestParameters(t *testing.T) {
	a, b, c := poly.Var("a"), poly.Var("b"), poly.Var("c")
	gauss := hypergeom([]*poly.Poly{a, b}, []*poly.Poly{c}, x)
	factor := exp(times(newton.FromPoly(c.Sub(a).Sub(b)), log(minus(one, x))))
	euler := times(factor, hypergeom([]*poly.Poly{c.Sub(a), c.Sub(b)}, []*poly.Poly{c}, x))
	if !isZero(ctx, minus(gauss, euler)) {
		t.Error("Euler's transformation is not proved")
	}
	special := abort.Must(gauss.Subst(ctx, map[string]series{"a": one, "b": one, "c": integer(2)}))
	if !isZero(ctx, plus(times(x, special), log(minus(one, x)))) {
		t.Error("the special case is not the logarithm")
	}
	bell := abort.Must(Along(ctx, exp(times(y, minus(exp(x), one))), "x", 5))
	if got := times(bell[4], integer(24)).Formula().String(); got != "y^4 + 6*y^3 + 7*y^2 + y" {
		t.Errorf("the fourth Bell polynomial is %s", got)
	}
	binomial := hypergeom([]*poly.Poly{poly.Var("y")}, nil, x)
	if !isZero(ctx, plus(abort.Must(binomial.Diff(ctx, "y")), times(binomial, log(minus(one, x))))) {
		t.Error("the derivative by the exponent is wrong")
	}
}

func TestSolveSaysWhichTermIsAtFault(t *testing.T) {
	for want, c := range map[string]struct {
		coeffs []series
		right  series
		start  []series
	}{
		"leaves the coefficient of x^1 free":       {integers(1, 0, 1), integer(0), integers(1)},
		"makes the coefficient of x^2 -1/2":        {integers(1, 0, 1), integer(0), integers(1, 0, 1)},
		"fails at the coefficient of x^3":          {[]series{integer(-3), x}, power(x, 3), nil},
		"no power series solves this: the equatio": {[]series{x, power(x, 2)}, one, nil},
	} {
		if _, err := Solve(ctx, "A", Equation{"x", c.coeffs, c.right}, c.start, nil); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestGenerating(t *testing.T) {
	// 1/n!, but with 7 at n = 2.
	n := poly.Var("n")
	a := Sequence{"a", ore.Shifts("n").New(poly.Int(-1), n.Add(poly.Int(1))), 3, func(n int) (*poly.Frac, error) {
		if n == 2 {
			return poly.Int(7).Frac(), nil
		}
		return over(one, fallingAt(n, n)).Formula(), nil
	}}
	want := plus(exp(x), times(constant(big.NewRat(13, 2)), power(x, 2)))
	if !isZero(ctx, minus(abort.Must(Generating(ctx, a, x)), want)) {
		t.Error("the generating function is wrong")
	}
}

func TestSumsAgreeWithPARI(t *testing.T) {
	rng := rand.New(rand.NewPCG(4, 4))
	var samples []sample
	script := "default(realprecision, 80); X = x + O(x^60);\n"
	for range longtest.Rounds(15) {
		s := randomDFinite(rng)
		samples = append(samples, s)
		text := strings.ReplaceAll(strings.ReplaceAll(s.text, "x", "X"), "eXp", "exp")
		script += fmt.Sprintf("print(subst(truncate(%s), x, 1/200))\n", text)
	}
	summed := 0
	for i, line := range gptest.Run(t, script) {
		got, err := Sum(ctx, samples[i].series, number.Rat(big.NewRat(1, 200)))
		if limit.IsUndecided(err) {
			continue
		}
		summed++
		want, _ := new(big.Rat).SetString(line)
		gap := abort.Must(abort.Must(abort.Must(got, err).Sub(ctx, number.Rat(want))).Enclose(ctx, 256))
		if gap.Upper().Log2() > -200 {
			t.Errorf("%s at 1/200 is %v", samples[i].text, got)
		}
	}
	if summed < len(samples)*2/3 {
		t.Errorf("only %d of %d are summed", summed, len(samples))
	}
}

func TestNoSumWhereTheSeriesDiverges(t *testing.T) {
	for i, s := range []series{log(plus(one, x)), tan(x), over(exp(x), minus(one, x)), exp(minus(root(plus(one, x)), one)),
		over(one, minus(integer(2), exp(x))), hypergeom(halves(2, 2), nil, x), integral(tan(x)), root(plus(one, sin(x)))} {
		if sum, err := Sum(ctx, s, number.Int(2)); err == nil {
			t.Errorf("series %d has the sum %v at 2", i, sum)
		}
	}
}
