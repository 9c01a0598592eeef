package catalytic

import (
	"slices"
	"testing"

	"github.com/gfverify/gfverify/internal/base/abort"
	"github.com/gfverify/gfverify/internal/base/limit"
	"github.com/gfverify/gfverify/poly"
)

const tamari = "F(t, u): F == u + t*u*F*delta(F, 1)"

func TestADamagedCertificateIsRefused(t *testing.T) {
	_, s, err := solve(t, tamari)
	if err != nil {
		t.Fatal(err)
	}
	a := s.proof
	passes := func(c certificate) (ok bool) {
		var err error
		defer abort.Catch(&err)
		b := newBudget(t.Context())
		return c.agrees(b, a.finite, a.separation) && c.solves(b, a.finite)
	}
	if !passes(*a.certificate) {
		t.Fatal("the true certificate is refused")
	}
	late := poly.Var("t").Pow(300)
	damaged := *a.certificate
	if damaged.polynomial = damaged.polynomial.Add(late); passes(damaged) {
		t.Error("a late term in the polynomial is accepted")
	}
	for j, x := range a.values {
		damaged := *a.certificate
		damaged.values = slices.Clone(a.values)
		if damaged.values[j].Frac = abort.Must(x.Add(t.Context(), late.Frac())); passes(damaged) {
			t.Errorf("a late term in value %d is accepted", j)
		}
	}
}

func TestAnotherSolutionOfTheFiniteSystemIsRefused(t *testing.T) {
	// The equation has the solutions 0 and 1, and both give the same finite system.
	const equation = "F(t, u): F == F*F + t*delta(F, 0)"
	_, first, _ := solve(t, equation, 0)
	_, second, _ := solve(t, equation, 1)
	b := newBudget(t.Context())
	if !second.proof.solves(b, first.proof.finite) {
		t.Fatal("the systems differ")
	}
	agrees := func() (ok bool) {
		var err error
		defer abort.Catch(&err)
		return second.proof.agrees(b, first.proof.finite, first.proof.separation)
	}
	if agrees() {
		t.Error("the certificate of one solution passes for the other")
	}
}

func TestOverTheLimitTheTermsRemain(t *testing.T) {
	ctx := limit.Degree.With(t.Context(), 20)
	r, equations := read(ctx, tamari)
	s, err := r.Solve(ctx, equations, nil)
	if err != nil || !limit.IsUndecided(s.Unsolved) || s.Series[0].Exact() {
		t.Fatal(s, err)
	}
	if got := listed(t, abort.Must(s.Value(ctx, r.parse("F(t, 1)"))), 6); got != "1 1 3 13 68 399" {
		t.Error(got)
	}
}

func TestTooManyTermsAreRefusedAndSpoilNothing(t *testing.T) {
	r, s, err := solve(t, "Q(t, x, y): Q == 1 + t*x*y*Q + t*(Q - Q(t, 0, y))/x + t*(Q - Q(t, x, 0))/y")
	if err != nil {
		t.Fatal(err)
	}
	excursions := abort.Must(s.Value(t.Context(), r.parse("Q(t, 0, 0)")))
	if _, err := excursions.Terms(t.Context(), 5000); !limit.IsUndecided(err) {
		t.Errorf("5000 terms: %v; want undecided", err)
	}
	if got := listed(t, excursions, 7); got != "1 0 0 2 0 0 16" {
		t.Error(got)
	}
}
