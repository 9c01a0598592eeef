package holonomic

import (
	"context"
	"errors"
	"fmt"
	"io"
	"math/big"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/gfverify/gfverify/internal/arith/modular"
	"github.com/gfverify/gfverify/internal/base/limit"
	"github.com/gfverify/gfverify/newton"
	"github.com/gfverify/gfverify/poly"
)

func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

func in(v string, coeffs ...int64) *poly.Poly {
	ints := make([]*big.Int, len(coeffs))
	for i, c := range coeffs {
		ints[i] = big.NewInt(c)
	}
	return poly.FromInts(v, ints)
}

func inX(coeffs ...int64) *poly.Poly { return in("x", coeffs...) }

// root returns a power series root of the polynomial with these coefficients.
func root(coeffs ...*poly.Poly) *newton.Series {
	return must(newton.Branches(context.Background(), poly.FromCoeffs("y", coeffs), "y"))[0]
}

func ratio(num, den *poly.Poly) *newton.Series {
	return newton.FromFrac(must(poly.NewFrac(context.Background(), num, den)))
}

func catalan() *newton.Series { return root(inX(1), inX(-1), x) }

func modularGroup() *newton.Series {
	p := poly.FromCoeffs("y", []*poly.Poly{inX(1), inX(1, 0, -1, 1), inX(-1, 0, 2, 1, -1, 1), inX(-1, 0, 3, 2, -3, 6)})
	return must(newton.Branches(context.Background(), p, "y"))[0]
}

func plus(s *newton.Series, p *poly.Poly) *newton.Series {
	return must(s.Add(context.Background(), newton.FromPoly(p)))
}

func examples() map[string]*newton.Series {
	ctx, zero := context.Background(), inX()
	all := map[string]*newton.Series{
		"zero":              newton.FromPoly(zero),
		"polynomial":        newton.FromPoly(inX(3, 0, -2)),
		"rational":          ratio(inX(0, 1), inX(1, -1, -1)),
		"rational over 3":   ratio(inX(1, 0, 0, 0, 0, 7), inX(3, 1)),
		"Catalan":           catalan(),
		"modular group":     modularGroup(),
		"halves":            root(inX(-1, -1), zero, inX(1)),
		"inseparable mod 2": root(inX(-1, 4), zero, inX(1)),
		"period 3":          root(inX(1), inX(-1), inX(0, 0, 0, -1)),
		"singular index":    must(catalan().Mul(ctx, newton.FromPoly(x.Pow(40)))),
		"late free term":    plus(catalan(), x.Pow(230)),
		"late fraction":     root(inX(-1, 0, 0, 0, 0, 0, 0, 0, 0, 9*9), inX(), inX(), inX(1)),
		"later fraction":    ratio(poly.Int(5).Pow(215), inX(5, -1)),
		"singular origin":   root(inX(0, 0, -1, -4), zero, inX(1)),
		"degree 8":          root(inX(1), inX(-1), zero, zero, zero, zero, zero, zero, x),
		"other variable":    root(inX(1), in("y'", -1, 1), in("y'", 0, 0, 1)),
	}
	for f := range modular.Primes() {
		p := inX(int64(f.P))
		all["unlucky prime"] = root(x, inX(1), inX(1).Add(p.Mul(x)), p.Mul(x))
		break
	}
	for seed := range uint64(6) {
		r := rand.New(rand.NewPCG(seed, 3))
		c := func() int64 { return r.Int64N(9) - 4 }
		all[fmt.Sprint("random ", seed)] = root(inX(0, 1, c()), inX(1+r.Int64N(2), c()), inX(0, c()), inX(0, c()))
	}
	return all
}

const testTerms = newtonCutoff + 60

func TestDerivedEquationsHoldOnNewtonsTerms(t *testing.T) {
	ctx := t.Context()
	for name, s := range examples() {
		ode := must(Derive(ctx, s))
		series := must(s.Expand(ctx, testTerms)).Rename(map[string]string{must(variable(s)): "x"})
		sum := ode.Free
		for _, c := range ode.Coeffs {
			sum, series = sum.Add(c.Mul(series)), series.Diff("x")
		}
		if !sum.Truncate(testTerms-ode.Order()).IsZero() || ode.Order() >= minimalPolynomial(ctx, s).Degree("y") {
			t.Errorf("%s does not satisfy %v", name, ode)
		}
		r := must(ode.Recurrence(ctx, s))
		if len(r.Initial) != r.From || r.From < r.Order() {
			t.Errorf("%s: %d initial values for %v from %d", name, len(r.Initial), r, r.From)
		}
		for r.Initial = must(s.Terms(ctx, testTerms)); r.From < testTerms; r.From++ {
			if !r.gives(r.From) {
				t.Fatalf("%s: %v does not give term %d", name, r, r.From)
			}
		}
	}
}

func TestText(t *testing.T) {
	ode := must(Derive(t.Context(), catalan()))
	r := must(ode.Recurrence(t.Context(), catalan()))
	if got, want := fmt.Sprint(ode, "; ", r, "; ", r.From, r.Initial),
		"(4*x^2 - x)*y' + (2*x - 1)*y + 1 = 0; (n + 1)*a(n) - (4*n - 2)*a(n-1) = 0; 1 [1/1]"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
	high := &ODE{Coeffs: []*poly.Poly{inX(), inX(-1), inX(), inX(), inX(0, -2)}, Free: inX(3, -1)}
	if got, want := high.String(), "-2*x*y^(4) - y' - x + 3 = 0"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func TestEverySourceGivesNewtonsTerms(t *testing.T) {
	ctx := t.Context()
	for name, s := range examples() {
		terms := must(s.Terms(ctx, testTerms))
		for _, n := range []int{0, newtonCutoff, newtonCutoff + 1, testTerms} {
			var want, written, yielded strings.Builder
			for i, c := range terms[:n] {
				fmt.Fprintln(&want, i, c.RatString())
			}
			err := errors.Join(WriteTerms(ctx, &written, s, n), Terms(ctx, s, n, func(i int, c *big.Rat) error {
				_, err := fmt.Fprintln(&yielded, i, c.RatString())
				c.SetInt64(-99)
				return err
			}))
			if err != nil || written.String() != want.String() || yielded.String() != want.String() {
				t.Errorf("%s, %d terms: wrong, %v", name, n, err)
			}
		}
		for _, p := range []uint64{2, 3, 5, 211, 1<<60 - 93, 1<<64 - 59} {
			var want, got strings.Builder
			defined := true
			for i := 0; i < len(terms) && defined; i++ {
				var c uint64
				if c, defined = modular.NewField(p).Rat(terms[i]); defined {
					fmt.Fprintln(&want, i, c)
				}
			}
			if err := WriteTermsMod(ctx, &got, s, testTerms, p); got.String() != want.String() || defined != (err == nil) {
				t.Errorf("%s modulo %d: wrong, %v", name, p, err)
			}
		}
	}
}

func TestLongOutputStaysInOrder(t *testing.T) {
	const n = 4000
	var got, want strings.Builder
	c := big.NewInt(1)
	for i := range int64(n) {
		fmt.Fprintln(&want, i, c)
		c.Quo(c.Mul(c, big.NewInt(4*i+2)), big.NewInt(i+2))
	}
	if err := WriteTerms(t.Context(), &got, catalan(), n); err != nil || got.String() != want.String() {
		t.Errorf("wrong Catalan numbers, %v", err)
	}
}

func TestSeriesKnownOnlyByTerms(t *testing.T) {
	ctx, count := t.Context(), 0
	opaque := newton.Opaque("C", []string{"x"}, catalan().Expand)
	if err := Terms(ctx, opaque, testTerms, func(int, *big.Rat) error { count++; return nil }); err != nil || count != testTerms {
		t.Errorf("%d terms, %v", count, err)
	}
}

func TestErrors(t *testing.T) {
	ctx := t.Context()
	_, twoVariables := Derive(ctx, newton.FromPoly(x.Add(y)))
	for name, err := range map[string]error{
		"two variables": twoVariables,
		"a pole":        WriteTerms(ctx, io.Discard, ratio(inX(1), x), testTerms),
		"negative":      WriteTerms(ctx, io.Discard, catalan(), -1),
		"composite":     WriteTermsMod(ctx, io.Discard, catalan(), 5, 91),
		"modulus of 0":  WriteTermsMod(ctx, io.Discard, catalan(), 5, 0),
		"a denominator": WriteTermsMod(ctx, io.Discard, ratio(inX(1), inX(7, 1)), 5, 7),
	} {
		if err == nil || limit.IsUndecided(err) {
			t.Errorf("%s: %v", name, err)
		}
	}
	cancelled, cancel := context.WithCancel(ctx)
	if err := Terms(cancelled, catalan(), 1e6, func(int, *big.Rat) error { cancel(); return nil }); !errors.Is(err, context.Canceled) {
		t.Errorf("cancelled: %v", err)
	}
	reader, closed := io.Pipe()
	reader.CloseWithError(io.ErrShortWrite)
	for _, err := range []error{WriteTerms(ctx, closed, catalan(), 1e6), WriteTermsMod(ctx, closed, catalan(), 1e6, 1<<60-93)} {
		if !errors.Is(err, io.ErrShortWrite) {
			t.Errorf("closed pipe: %v", err)
		}
	}
}

func BenchmarkTerms(b *testing.B) {
	run := func(name string, job func(ctx context.Context) error) {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				if err := job(b.Context()); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
	run("derive", func(ctx context.Context) error { _, err := Derive(ctx, modularGroup()); return err })
	for _, n := range []int{10_000, 100_000} {
		run(fmt.Sprint("exact/", n), func(ctx context.Context) error { return WriteTerms(ctx, io.Discard, modularGroup(), n) })
	}
	run("fractions/10000", func(ctx context.Context) error {
		return WriteTerms(ctx, io.Discard, root(inX(-1, -1, -1), inX(), inX(1)), 10_000)
	})
	for _, p := range []uint64{1<<60 - 93, 5} {
		run(fmt.Sprint("million/mod", p), func(ctx context.Context) error { return WriteTermsMod(ctx, io.Discard, modularGroup(), 1e6, p) })
	}
}

var x = poly.Var("x")
