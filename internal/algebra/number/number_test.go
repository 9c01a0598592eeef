package number

import (
	"context"
	"errors"
	"math/big"
	"math/cmplx"
	"math/rand"
	"testing"

	"github.com/gfverify/gfverify/internal/base/abort"
	"github.com/gfverify/gfverify/internal/base/limit"
	"github.com/gfverify/gfverify/poly"
)

var ctx = context.Background()

func rat(p, q int64) *Number             { return Rat(big.NewRat(p, q)) }
func plus(a, b *Number) *Number          { return abort.Must(a.Add(ctx, b)) }
func minus(a, b *Number) *Number         { return abort.Must(a.Sub(ctx, b)) }
func times(a, b *Number) *Number         { return abort.Must(a.Mul(ctx, b)) }
func over(a, b *Number) *Number          { return abort.Must(a.Quo(ctx, b)) }
func pow(a *Number, p, q int64) *Number  { return abort.Must(a.Pow(ctx, big.NewRat(p, q))) }
func sqrt(n int64) *Number               { return pow(Int(n), 1, 2) }
func rootsOf(coeffs ...int64) []*Number  { return abort.Must(Roots(ctx, dense(coeffs...))) }
func equal(a, b *Number) bool            { return abort.Must(a.Equal(ctx, b)) }
func digits(a *Number, count int) string { return abort.Must(a.Decimal(ctx, count)) }

// dense returns the polynomial in x with these coefficients, highest power first.
func dense(coeffs ...int64) *poly.Poly {
	p := poly.Int(0)
	for _, c := range coeffs {
		p = p.Mul(poly.Var("x")).Add(poly.Int(c))
	}
	return p
}

func randomNumber(rng *rand.Rand) *Number {
	coeffs := []int64{1 + rng.Int63n(3)}
	for range 1 + rng.Intn(3) {
		coeffs = append(coeffs, rng.Int63n(11)-5)
	}
	roots := rootsOf(coeffs...)
	r := roots[rng.Intn(len(roots))]
	return plus(pow(r, 1+rng.Int63n(2), 1), rat(rng.Int63n(3), 2))
}

func TestFieldLaws(t *testing.T) {
	rng := rand.New(rand.NewSource(1))
	for range 40 {
		a, b, c := randomNumber(rng), randomNumber(rng), sqrt(rng.Int63n(9)-4)
		if !equal(times(plus(a, b), c), plus(times(c, b), times(a, c))) || !equal(minus(plus(a, b), a), b) {
			t.Fatalf("a law fails for %v, %v, %v", a, b, c)
		}
		if !b.IsZero() && !equal(times(over(a, b), b), a) {
			t.Fatalf("division fails for %v, %v", a, b)
		}
		if got, want := times(a, b).Complex(), a.Complex()*b.Complex(); cmplx.Abs(got-want) > 1e-9 {
			t.Fatalf("%v * %v is near %v, not %v", a, b, got, want)
		}
		re, im, abs := abort.Must(a.Re(ctx)), abort.Must(a.Im(ctx)), abort.Must(a.Abs(ctx))
		if !re.IsReal() || !im.IsReal() || !equal(plus(times(re, re), times(im, im)), times(abs, abs)) || a.IsReal() != im.IsZero() {
			t.Fatalf("the parts of %v are wrong", a)
		}
		if !equal(pow(pow(a, 1, 3), 3, 1), a) {
			t.Fatalf("the cube root of %v is wrong", a)
		}
	}
}

func TestJoinAgreesWithResultants(t *testing.T) {
	rng := rand.New(rand.NewSource(2))
	for range 40 {
		a, b := randomNumber(rng).exact, randomNumber(rng).exact
		if !sum(ctx, a, b, 0).equal(ctx, sum(ctx, a, b, 100)) || !product(ctx, a, b, 0).equal(ctx, product(ctx, a, b, 100)) {
			t.Fatalf("the two methods differ on %v and %v", a.value, b.value)
		}
	}
}

func TestMinimalPolynomials(t *testing.T) {
	r := rootsOf(3, 0, 0, 0, -1, 0, 5)[0]
	for _, k := range []int64{-2, -1, 1, 2, 3, 4, 6} {
		a := plus(times(pow(r, k, 1), rat(2, 3)), Int(k+1))
		p := abort.Must(a.CheckedMinPoly(ctx, gen))
		factors := abort.Must(poly.Factorize(ctx, a.exact.byTraces(ctx))).Factors
		if len(factors) != 1 || !factors[0].Poly.Equal(p) || !abort.Must(Eval(ctx, p.Frac(), map[string]*Number{gen: a})).IsZero() {
			t.Errorf("power %d: got %v", k, p)
		}
	}
}

func TestPendingModulus(t *testing.T) {
	r := rootsOf(1, 0, 0, 0, -1, -1)[0]
	lazy, eager := abort.Must(r.Abs(ctx)), newExact(ctx, r.exact.abs(ctx), 0)
	if digits(lazy, 40) != digits(eager, 40) || abort.Must(over(Int(1), lazy).Cmp(ctx, Int(1))) != 1 || lazy.pending.done.Load() != nil {
		t.Error("digits and a comparison were not found from enclosures alone")
	}
	if !equal(plus(lazy.Neg(), Int(1)), minus(Int(1), eager)) || !equal(pow(lazy, 2, 1), times(r, r.Conj())) || lazy.String() != eager.String() {
		t.Errorf("%v differs from %v", lazy, eager)
	}
	if _, err := Int(1).Quo(ctx, minus(lazy, abort.Must(r.Conj().Abs(ctx)))); !errors.Is(err, poly.ErrDivisionByZero) {
		t.Errorf("division by a hidden zero: %v", err)
	}
	bounded := abort.Must(r.Abs(limit.Degree.With(ctx, 10)))
	if _, err := bounded.Equal(ctx, eager); !limit.IsUndecided(err) || digits(bounded, 20) != digits(eager, 20) {
		t.Errorf("over the limit: %v", err)
	}
}

func TestComparisons(t *testing.T) {
	left, right := plus(sqrt(2), sqrt(3)), pow(plus(Int(5), times(Int(2), sqrt(6))), 1, 2)
	tiny := pow(Int(10), -400, 1)
	for _, c := range []struct {
		a, b *Number
		want int
	}{
		{left, right, 0},
		{left, plus(right, tiny), -1},
		{plus(left, tiny), left, 1},
		{pow(Int(-8), 1, 3), Int(-2), 0},
		{times(sqrt(-2), sqrt(-8)), Int(-4), 0},
		{pow(minus(sqrt(2), Int(1)), 900, 1), Int(0), 1},
		{Pi(), rat(355, 113), -1},
		{pow(pow(Pi(), -1, 2), -2, 1), Pi(), 0},
		{plus(Pi(), Int(1)), pow(Pi(), 4, 3), -1},
		{abort.Must(Gamma(ctx, big.NewRat(-1, 2))), times(Int(-2), pow(Pi(), 1, 2)), 0},
	} {
		if got, err := c.a.Cmp(ctx, c.b); got != c.want || err != nil || equal(c.a, c.b) != (c.want == 0) {
			t.Errorf("Cmp(%v, %v) = %d, %v", c.a, c.b, got, err)
		}
	}
}

func TestErrors(t *testing.T) {
	if _, err := Int(1).Quo(ctx, minus(times(sqrt(2), sqrt(3)), sqrt(6))); !errors.Is(err, poly.ErrDivisionByZero) {
		t.Errorf("division by a hidden zero: %v", err)
	}
	if _, err := sqrt(-1).Cmp(ctx, Int(0)); !errors.Is(err, ErrNotReal) {
		t.Errorf("ordering i: %v", err)
	}
	for _, p := range []*poly.Poly{poly.Int(0), poly.Var("x").Add(poly.Var("y"))} {
		if _, err := Roots(ctx, p); err == nil || limit.IsUndecided(err) {
			t.Errorf("roots of %v: %v", p, err)
		}
	}
	one := minus(plus(Pi(), Int(1)), Pi())
	stopped, stop := context.WithCancel(ctx)
	stop()
	for name, err := range map[string]error{
		"equal enclosures": second(one.Equal(ctx, Int(1))),
		"floor":            second(one.Floor(ctx)),
		"divisor":          second(Int(1).Quo(ctx, minus(one, Int(1)))),
		"huge power":       second(plus(sqrt(2), Int(1)).Pow(ctx, big.NewRat(2e9, 1))),
		"huge root":        second(Int(2).Pow(ctx, big.NewRat(1, 1e6))),
		"digits":           second(sqrt(2).Decimal(ctx, 1e7)),
		"cancelled":        second(Roots(stopped, dense(1, 0, 0, -2))),
	} {
		if !limit.IsUndecided(err) {
			t.Errorf("%s: %v", name, err)
		}
	}
}

func second[T any](_ T, err error) error { return err }

func TestPrinting(t *testing.T) {
	for want, got := range map[string]string{
		"3/4":                              rat(3, 4).String(),
		"14/13 + 6*sqrt(17)/13":            rootsOf(13, -28, -32)[1].String(),
		"14/13 - 6*sqrt(17)/13":            rootsOf(13, -28, -32)[0].String(),
		"3/17 + 2*sqrt(-2)/17":             rootsOf(17, -6, 1)[0].String(),
		"-sqrt(6)":                         times(sqrt(-2), sqrt(-3)).String(),
		"sqrt(3)/(2*sqrt(pi))":             pow(over(rat(3, 4), Pi()), 1, 2).String(),
		"1.259921049... (root of x^3 - 2)": pow(Int(2), 1, 3).String(),
		"4.141592653...":                   plus(Pi(), Int(1)).String(),
		"1.414213":                         digits(sqrt(2), 7),
		"1.414214":                         abort.Must(sqrt(2).Rounded(ctx, 7)),
		"-0.002500":                        digits(rat(-1, 400), 4),
		"1000":                             digits(Int(1000), 4),
		"1.00e+3":                          digits(Int(1000), 3),
		"1.41e-50":                         digits(over(sqrt(2), pow(Int(10), 50, 1)), 3),
		"0.99999":                          digits(minus(Int(1), pow(minus(sqrt(2), Int(1)), 300, 1)), 5),
		"-0.500 + 0.866*I":                 digits(rootsOf(1, 1, 1)[0], 3),
		"-2.00*I":                          digits(sqrt(-4).Neg(), 3),
		"-2":                               abort.Must(sqrt(2).Neg().Floor(ctx)).String(),
		"1":                                abort.Must(Int(-1).Pow(ctx, big.NewRat(1e18, 1))).String(),
	} {
		if got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}

func TestEval(t *testing.T) {
	x, y, z := poly.Var("x"), poly.Var("y"), poly.Var("z")
	r := rootsOf(1, 0, -1, -1)
	at := map[string]*Number{"x": r[0], "y": r[1], "z": r[2]}
	// Newton's identities give 5 for the sum of the fifth powers of these roots.
	f := abort.Must(poly.NewFrac(ctx, poly.Sum(x.Pow(5), y.Pow(5), z.Pow(5)), x.Mul(y).Mul(z)))
	if got := abort.Must(Eval(ctx, f, at)).String(); got != "5" {
		t.Errorf("got %s", got)
	}
	if _, err := Eval(ctx, poly.Var("w").Frac(), at); err == nil {
		t.Error("a variable without a value was accepted")
	}
}
