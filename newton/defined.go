package newton

import (
	"cmp"
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"slices"

	"github.com/gfverify/gfverify/internal/base/limit"
	"github.com/gfverify/gfverify/poly"
)

// ErrTranscendental says that a question for algebraic series was asked of a [Defined] one.
var ErrTranscendental = limit.Undecided("this is done only for algebraic series, and this one is written with a transcendental function")

// A Definition describes a power series that need not be algebraic, such as
// exp(x). What it says is trusted.
type Definition interface {
	// Key is the same for two definitions only if their series are equal.
	Key() string
	Vars() []string
	// Decidable reports whether the definition is free of [Opaque] series.
	Decidable() bool
	Expand(ctx context.Context, n int) (*poly.Poly, error)
	Diff(ctx context.Context, v string) (*Series, error)
	// Compose is [Series.Compose].
	Compose(ctx context.Context, images map[string]*Series) (*Series, error)
	// ProveZero returns the reason why s is zero, or nil if it is not. The series s
	// is a polynomial in defined generators, this among them, and in algebraic ones.
	ProveZero(ctx context.Context, s *Series) (Argument, error)
}

// An Argument is a proof that comes from a [Definition].
type Argument interface {
	// Summary names the method in one line.
	Summary() string
	// Lines gives enough to repeat the proof by hand.
	Lines(ctx context.Context) ([]string, error)
}

// Defined returns the series that d describes. It is not [Series.Exact], but
// derivatives, substitutions and the zero test are exact for it.
func Defined(d Definition) *Series {
	hash := sha256.Sum256([]byte(d.Key()))
	g := &generator{symbol: fmt.Sprintf("@d%x", hash[:16]), vars: tower(nil).varsOf(variables(d.Vars())...), source: d.Expand, definition: d}
	g.known.Store(&truncation{terms: poly.Int(0)})
	return g.series()
}

// Written returns the series that f stands for, a formula in the variables and in
// the symbols of the given series. Its denominator must be a nonzero series.
func Written(f *poly.Frac, among ...*Series) *Series {
	var t tower
	for _, s := range among {
		t = t.merge(s.tower)
	}
	return over(f, t)
}

// Decidable reports whether s is free of [Opaque] series, so that the zero test applies.
func (s *Series) Decidable() bool { return s.tower.decidable() }

func (t tower) decidable() bool {
	return !slices.ContainsFunc(t, func(g *generator) bool {
		return g.relation == nil && (g.definition == nil || !g.definition.Decidable())
	})
}

// whyInexact is the error for asking of t what only algebraic series can answer.
func (t tower) whyInexact() error {
	if t.decidable() {
		return ErrTranscendental
	}
	return ErrOpaque
}

// prover returns the definition to whose zero test an expression in all of t goes.
// That is none while a root over defined series is left, which is eliminated first.
func (t tower) prover() Definition {
	at := slices.IndexFunc(t, func(g *generator) bool { return g.definition != nil })
	if at < 0 || !t.decidable() || slices.ContainsFunc(t, func(g *generator) bool { return g.parents.opaque() }) {
		return nil
	}
	return t[at].definition
}

// proveByDefinition is proveZero for p, whose reduced form rest is for d to test.
func (t tower) proveByDefinition(ctx context.Context, d Definition, p, rest *poly.Poly) (*Proof, error) {
	// In one variable many terms cost less than an equation for nested functions.
	if len(t.varsOf(rest)) == 1 {
		if lead, err := t.leadingBelow(ctx, rest, stare); lead != nil || err != nil {
			return nil, err
		}
	}
	if tail, err := t.tail(ctx, rest); err != nil && !limit.IsUndecided(err) {
		return nil, err
	} else if tail != nil {
		if zero, err := t.isZero(ctx, tail); !zero || err != nil {
			return nil, err
		}
	}
	argument, failure := d.ProveZero(ctx, over(rest.Frac(), t))
	if limit.IsUndecided(failure) {
		if lead, err := t.leadingBelow(ctx, rest, stare); lead != nil || err != nil {
			return nil, err
		}
	}
	if argument == nil || failure != nil {
		return nil, failure
	}
	proof := t.proof(p, nil, nil)
	proof.Argument = argument
	return proof, nil
}

// checkInexactQuotient is CheckPowerSeries for a series that is not exact. It
// decides the case that the denominator is a monomial times a unit.
func (s *Series) checkInexactQuotient(ctx context.Context) error {
	if _, err := s.Expand(ctx, glance); err != nil {
		return err
	}
	den := over(s.frac.Den().Frac(), s.tower)
	monomial, err := den.tower.leading(ctx, s.frac.Den())
	if err != nil {
		return err
	}
	if monomial.Len() > 1 || !s.Decidable() {
		return s.tower.whyInexact()
	}
	if divides, err := den.isMultipleOf(ctx, monomial); !divides {
		return cmp.Or(err, s.tower.whyInexact())
	}
	if divides, err := over(s.frac.Num().Frac(), s.tower).isMultipleOf(ctx, monomial); !divides {
		return cmp.Or(err, ErrNotPowerSeries)
	}
	return nil
}

// isMultipleOf reports whether a monomial divides the power series s.
func (s *Series) isMultipleOf(ctx context.Context, monomial *poly.Poly) (bool, error) {
	for _, v := range monomial.Vars() {
		derivative := s
		for range monomial.Degree(v) {
			zero, err := derivative.vanishesAt(ctx, v)
			if !zero {
				return false, err
			}
			if derivative, err = derivative.Diff(ctx, v); err != nil {
				return false, err
			}
		}
	}
	return true, nil
}

// vanishesAt reports whether the power series s is zero where v is.
func (s *Series) vanishesAt(ctx context.Context, v string) (bool, error) {
	slice, err := s.substSmall(ctx, map[string]*Series{v: FromPoly(poly.Int(0))})
	if errors.Is(err, poly.ErrDivisionByZero) {
		return false, s.tower.whyInexact()
	} else if err != nil {
		return false, err
	}
	return slice.IsZero(ctx)
}

// substRemovable substitutes small images, which make the denominator vanish, in
// a series that is not exact.
func (s *Series) substRemovable(ctx context.Context, images map[string]*Series) (*Series, error) {
	if err := s.CheckPowerSeries(ctx); errors.Is(err, ErrNotPowerSeries) {
		return nil, poly.ErrDivisionByZero
	} else if err != nil {
		return nil, err
	}
	vars := s.Vars()
	if len(vars) == 1 { // whose image is 0
		first, err := s.Expand(ctx, 1)
		if err != nil {
			return nil, err
		}
		return FromPoly(first), nil
	}
	// By l'Hôpital's rule, in each variable that becomes 0.
	num, den := over(s.frac.Num().Frac(), s.tower), over(s.frac.Den().Frac(), s.tower)
	for _, v := range vars {
		for images[v] != nil && images[v].frac.IsZero() {
			zero, err := den.vanishesAt(ctx, v)
			if err != nil {
				return nil, err
			} else if !zero {
				break
			}
			if num, err = num.Diff(ctx, v); err != nil {
				return nil, err
			}
			if den, err = den.Diff(ctx, v); err != nil {
				return nil, err
			}
		}
	}
	quotient, err := num.Quo(ctx, den)
	if err == nil {
		quotient, err = quotient.substSmall(ctx, images)
	}
	if errors.Is(err, poly.ErrDivisionByZero) {
		return nil, s.tower.whyInexact()
	}
	return quotient, err
}
