package number

import (
	"math/rand"
	"testing"

	"github.com/gfverify/gfverify/internal/base/abort"
	"github.com/gfverify/gfverify/internal/base/limit"
)

func TestOrderNeedsNoExactForm(t *testing.T) {
	a := plus(pow(Int(2), 1, 1999), pow(Int(3), 1, 1997))
	if got := digits(a, 20); got != "2.0008970897787846191" || abort.Must(pow(times(a, a), 1, 7).Cmp(ctx, Int(1))) != 1 {
		t.Errorf("got %s", got)
	}
	// Each square uses the one before twice, so a failure must not be retried.
	b := over(a, Int(2))
	for range 60 {
		b = over(times(b, b), over(a, Int(2)))
	}
	if _, err := times(b, Int(2)).Equal(ctx, a); !limit.IsUndecided(err) {
		t.Errorf("equality over the limit: %v", err)
	}
}

func TestPendingAgreesWithExact(t *testing.T) {
	a, b := pow(Int(2), 1, 7), abort.Must(RealRoots(ctx, dense(1, 0, 0, 0, 0, 0, 0, 0, -1, -1)))[0]
	z := rootsOf(1, 0, 0, 0, -1, -1)[0]
	for name, c := range map[string]struct {
		lazy  *Number
		eager algebraic
	}{
		"sum":            {plus(a, b), a.exact.add(ctx, b.exact)},
		"product":        {times(a, b), a.exact.mul(ctx, b.exact)},
		"negative root":  {pow(b.Neg(), 1, 7), b.exact.neg().root(ctx, 7)},
		"real part":      {abort.Must(z.Re(ctx)), z.exact.re(ctx)},
		"imaginary part": {abort.Must(z.Im(ctx)), z.exact.im(ctx)},
	} {
		eager := newExact(ctx, c.eager, 0)
		if c.lazy.pending == nil || digits(c.lazy, 40) != digits(eager, 40) || !equal(c.lazy, eager) || !minus(c.lazy, eager).IsZero() {
			t.Errorf("%s: %v differs from %v", name, c.lazy, eager)
		}
	}
}

func TestPendingShortDecimal(t *testing.T) {
	tiny := pow(Int(10), -30, 1)
	var z *Number
	for _, r := range rootsOf(1, 0, 0, 0, 0, 0, 2) {
		if abort.Must(r.Re(ctx)).IsZero() {
			z = plus(r, tiny)
		}
	}
	if got := digits(abort.Must(z.Re(ctx)), 5); got != "1.0000e-30" {
		t.Errorf("got %s", got)
	}
}

func TestRootsOfRationalsAgreeWithFactoring(t *testing.T) {
	rng := rand.New(rand.NewSource(3))
	for range 60 {
		n := 3 + rng.Int63n(10)
		r := pow(rat(1+rng.Int63n(9), 1+rng.Int63n(4)), 1+rng.Int63n(6), 1)
		if n%2 == 1 && rng.Intn(2) == 0 {
			r = r.Neg()
		}
		roots := abort.Must(RealRoots(ctx, generatorValue.Pow(int(n)).Sub(r.exact.value)))
		got, want := pow(r, 1, n), roots[len(roots)-1]
		if !equal(got, want) || !got.exact.minPoly(ctx).Equal(want.exact.minPoly(ctx)) {
			t.Fatalf("root %d of %v: got %v, want %v", n, r, got, want)
		}
	}
	if got := pow(pow(Int(2), 3000, 1), 1, 6000).String(); got != "sqrt(2)" {
		t.Errorf("got %s", got)
	}
}
