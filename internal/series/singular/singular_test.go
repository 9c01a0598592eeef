package singular

import (
	"context"
	"errors"
	"math"
	"math/big"
	"slices"
	"strings"
	"testing"

	"github.com/gfverify/gfverify/internal/algebra/number"
	"github.com/gfverify/gfverify/internal/arith/ball"
	"github.com/gfverify/gfverify/internal/base/abort"
	"github.com/gfverify/gfverify/internal/base/limit"
	"github.com/gfverify/gfverify/newton"
	"github.com/gfverify/gfverify/poly"
)

var (
	ctx  = context.Background()
	x, y = poly.Var("x"), poly.Var("y")
)

// px returns the polynomial in x with these coefficients, lowest power first.
func px(coeffs ...int64) *poly.Poly {
	p := poly.Int(0)
	for _, c := range slices.Backward(coeffs) {
		p = p.Mul(x).Add(poly.Int(c))
	}
	return p
}

func py(coeffs ...*poly.Poly) *poly.Poly { return poly.FromCoeffs("y", coeffs) }

func power(p *poly.Poly, num, den int) *newton.Series {
	return abort.Must(abort.Must(newton.FromPoly(p).NthRoot(ctx, den)).Pow(ctx, num))
}

func add(a, b *newton.Series) *newton.Series { return abort.Must(a.Add(ctx, b)) }
func mul(a, b *newton.Series) *newton.Series { return abort.Must(a.Mul(ctx, b)) }

// root returns the power series root of p that has this constant term.
func root(p *poly.Poly, constant int64) *newton.Series {
	roots := abort.Must(newton.Branches(ctx, p, "y"))
	return roots[slices.IndexFunc(roots, func(s *newton.Series) bool {
		return abort.Must(s.Terms(ctx, 1))[0].Cmp(big.NewRat(constant, 1)) == 0
	})]
}

func branchOf(s *newton.Series) Branch {
	return Branch{Poly: abort.Must(s.MinPoly(ctx, "y")), X: "x", Y: "y", Terms: s.Terms}
}

func catalan(arg *poly.Poly) *newton.Series { return root(py(px(1), px(-1), arg), 1) }

// modularGroup counts the words equal to 1 in Z2*Z3. Its equation has a false pole at 1/2.
func modularGroup() *newton.Series {
	return root(py(px(1), px(1, 0, -1, 1), px(-1, 0, 2, 1, -1, 1), px(-1, 0, 3, 2, -3, 6)), 1)
}

// bothWays are the fast paths, and the general method at a high precision.
var bothWays = []options{{firstPrec: ball.Fast, shortcuts: true}, {firstPrec: 128, crossingDegree: math.MaxInt}}

func TestKnownSeries(t *testing.T) {
	tiny := poly.Const(new(big.Rat).SetFrac(big.NewInt(1), new(big.Int).Lsh(big.NewInt(1), 100)))
	for name, c := range map[string]struct {
		series          *newton.Series
		radius, formula string
	}{
		"Catalan":        {catalan(x), "1/4", "1/sqrt(pi) * 4^n * n^(-3/2)"},
		"alternating":    {catalan(x.Neg()), "1/4", "1/sqrt(pi) * (-4)^n * n^(-3/2)"},
		"periodic":       {catalan(x.Pow(2)), "1/2", "(sqrt(2)/sqrt(pi) * 2^n + sqrt(2)/sqrt(pi) * (-2)^n) * n^(-3/2)"},
		"complex pair":   {power(px(1, 0, 1), -1, 2), "1", "2*Re(sqrt(2)/(2*sqrt(pi)) * (-sqrt(-1))^n) * n^(-1/2)"},
		"false pole":     {modularGroup(), "0.5072330945", "13.5462 * 1.97148^n * n^(-3/2)"},
		"pole first":     {root(py(px(1), px(1), px(-2, 9)), 1), "2/9", "1/2 * (9/2)^n"},
		"late exponent":  {add(power(px(1, -4), 21, 2), power(px(1, -1), -1, 1)), "1/4", "-13749310575/(2048*sqrt(pi)) * 4^n * n^(-23/2)"},
		"cube root":      {power(px(1, -27), -1, 3), "1/27", "0.373282 * 27^n * n^(-2/3)"},
		"node on path":   {mul(power(px(1, -2), 1, 1), power(px(1, -1), 1, 2)), "1", "1/(2*sqrt(pi)) * n^(-3/2)"},
		"node at origin": {mul(newton.FromPoly(x), power(px(1, 1), 1, 2)), "1", "1/(2*sqrt(pi)) * (-1)^n * n^(-3/2)"},
		"triple pole":    {mul(power(px(1, -2), -3, 1), power(px(1, 1), -1, 1)), "1/2", "1/3 * 2^n * n^2"},
		"unequal orders": {add(power(px(1, -1), -1, 2), power(px(1, 1), 1, 2)), "1", "1/sqrt(pi) * n^(-1/2)"},
		"close pair":     {mul(power(px(1, -1), 1, 2), power(px(1, -1).Add(tiny.Mul(x)), -1, 1)), "1", "-633825300114114700748351602688/sqrt(pi) * n^(-3/2)"},
		"fourth root":    {power(px(1, -1), 5, 4), "1", "0.255015 * n^(-9/4)"},
	} {
		t.Run(name, func(t *testing.T) {
			var first *Asymptotics
			for _, opt := range bothWays {
				an := abort.Must(analyze(ctx, branchOf(c.series), opt))
				as := abort.Must(an.Asymptotics(ctx))
				if got := an.Radius.String(); strings.Split(got, "...")[0] != c.radius {
					t.Errorf("radius %s", got)
				}
				if first != nil {
					requireClose(t, first.Parts[0].Constant, as.Parts[0].Constant)
					continue
				}
				first = as
				if got := abort.Must(as.Formula(ctx, 6)); got != c.formula {
					t.Errorf("formula %s", got)
				}
			}
		})
	}
}

func requireClose(t *testing.T, a, b *number.Number) {
	t.Helper()
	u, v := abort.Must(a.Enclose(ctx, 128)), abort.Must(b.Enclose(ctx, 128))
	if !u.Overlaps(v) || !u.Accurate(20) || !v.Accurate(20) {
		t.Errorf("%v differs from %v", a, b)
	}
}

func TestFalsePoleIsExplained(t *testing.T) {
	an := abort.Must(Analyze(ctx, branchOf(modularGroup())))
	i := slices.IndexFunc(an.Candidates, func(c Candidate) bool { return c.Point.String() == "1/2" })
	if i < 0 || an.Candidates[i].Singular || !strings.Contains(an.Candidates[i].Reason, "another sheet") {
		t.Errorf("candidates %v", an.Candidates)
	}
	amplitude := abort.Must(abort.Must(an.Asymptotics(ctx)).Amplitude())
	if got := abort.Must(amplitude.Decimal(ctx, 21)); got != "13.5461889422941268508" {
		t.Errorf("amplitude %s", got)
	}
	if got := abort.Must(an.Sum(ctx, number.Rat(big.NewRat(1, 2)))).String(); got != "14/13 + 6*sqrt(17)/13" {
		t.Errorf("sum %s", got)
	}
}

func TestSums(t *testing.T) {
	r := func(p, q int64) *number.Number { return number.Rat(big.NewRat(p, q)) }
	i := abort.Must(r(-1, 1).Pow(ctx, big.NewRat(1, 2)))
	for k, c := range []struct {
		series *newton.Series
		at     *number.Number
		want   string
	}{
		{catalan(x), r(0, 1), "1"},
		{catalan(x), r(1, 5), "5/2 - sqrt(5)/2"},
		{catalan(x), r(1, 4), "2"},
		{catalan(x), r(-1, 4), "-2 + 2*sqrt(2)"},
		{catalan(x), r(26, 100), "diverges"},
		{catalan(x), abort.Must(number.Pi().Quo(ctx, r(20, 1))), "1.24250085"},
		{power(px(1, -1), -1, 2), r(1, 1), "diverges"},
		{power(px(1, -1), -1, 2), r(-1, 1), "sqrt(2)/2"},
		{power(px(1, -1), -3, 2), r(-1, 1), "diverges"},
		{power(px(1, -1), -1, 1), i, "diverges"},
		{power(px(1, -1), -1, 1), r(1, 3), "3/2"},
		{power(px(1, 0, 1), 1, 2), i, "0"},
		{mul(power(px(1, -2), 1, 1), power(px(1, -1), 1, 2)), r(1, 2), "0"},
		{mul(power(px(1, -2), 1, 1), power(px(1, -1), 1, 2)), r(3, 4), "-1/4"},
		{newton.FromPoly(px(1, 2, 3)), r(10, 1), "321"},
	} {
		for _, opt := range bothWays {
			sum, err := abort.Must(analyze(ctx, branchOf(c.series), opt)).Sum(ctx, c.at)
			if errors.Is(err, ErrDiverges) && c.want == "diverges" {
				continue
			}
			if err != nil || sum.String() != c.want && (sum.IsAlgebraic() || !strings.HasPrefix(sum.String(), c.want)) {
				t.Errorf("case %d: got %v, %v; want %s", k, sum, err, c.want)
			}
		}
	}
}

func TestWhatHasNoAmplitude(t *testing.T) {
	for want, s := range map[string]*newton.Series{"(-1)^n": catalan(x.Neg()), "3 dominant": catalan(x.Pow(3))} {
		_, err := abort.Must(abort.Must(Analyze(ctx, branchOf(s))).Asymptotics(ctx)).Amplitude()
		if err == nil || limit.IsUndecided(err) || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
	for _, p := range []*poly.Poly{px(), px(1, 2)} {
		an := abort.Must(Analyze(ctx, branchOf(newton.FromPoly(p))))
		if _, err := an.Asymptotics(ctx); an.Radius != nil || !errors.Is(err, ErrPolynomial) {
			t.Errorf("%v: radius %v, %v", p, an.Radius, err)
		}
	}
}

func TestGivingUp(t *testing.T) {
	b := branchOf(add(power(px(1, -4), 41, 2), power(px(1, -1), 1, 2)))
	stopped, stop := context.WithCancel(ctx)
	stop()
	for _, c := range []context.Context{stopped, limit.Precision.With(ctx, 64)} {
		if _, err := Analyze(c, b); !limit.IsUndecided(err) {
			t.Errorf("got %v", err)
		}
	}
	b.Poly = b.Poly.Add(poly.Var("z"))
	if _, err := Analyze(ctx, b); err == nil || limit.IsUndecided(err) {
		t.Errorf("two variables: %v", err)
	}
}

// The leading coefficient is x^60, and the next ones share most of it. A bound on
// the other sheets that did not cancel it would need 512 bits.
func TestHighPowerInTheLeadingCoefficient(t *testing.T) {
	u := px(1).Add(x.Pow(4).Mul(y)).Pow(5)
	b := branchOf(root(y.Mul(u.Sub(x.Pow(2)).Pow(3)).Sub(u.Pow(3)), 1))
	an := abort.Must(Analyze(limit.Precision.With(ctx, 300), b))
	if got := abort.Must(an.Radius.Decimal(ctx, 20)); got != "0.45919337714156012885" || an.dominant[0].prec != ball.Fast {
		t.Errorf("radius %s, found with %d bits", got, an.dominant[0].prec)
	}
}
