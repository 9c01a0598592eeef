package far

import (
	"context"
	"math/big"
	"slices"

	"github.com/gfverify/gfverify/internal/base/abort"
	"github.com/gfverify/gfverify/internal/base/limit"
	"github.com/gfverify/gfverify/internal/series/holonomic"
	"github.com/gfverify/gfverify/internal/series/residue"
	"github.com/gfverify/gfverify/internal/series/sequence"
	"github.com/gfverify/gfverify/internal/series/term"
	"github.com/gfverify/gfverify/poly"
)

// fewLosses is the index, in multiples of a prime, up to which the recurrence is tried before the digits are.
const fewLosses = 64

// Residue returns the term at n >= 0 modulo m > 0, to which its denominator must be prime.
func (a *Sequence) Residue(ctx context.Context, n, m *big.Int) (_ *big.Int, err error) {
	defer abort.Catch(&err)
	if f := a.rational(ctx); f != nil && m.BitLen() > 1 {
		return holonomic.RationalResidue(ctx, f, a.inSeries(n), m)
	}
	return byParts(ctx, m, func(q part) *big.Int {
		stepwise := func() (*big.Int, error) {
			at := a.position(ctx, n)
			return a.recurrence.Residue(ctx, at, q.value)
		}
		if q.prime == 0 {
			return abort.Must(stepwise())
		}
		methods := []func() (*big.Int, error){
			func() (*big.Int, error) { return a.bySections(ctx, n, q) },
			func() (*big.Int, error) { return a.byScheme(ctx, n, q) },
		}
		// A leading coefficient that is a unit loses nothing.
		if n.IsUint64() && n.Uint64()/fewLosses < q.prime || a.recurrence != nil && !a.recurrence.Coeffs[0].Has("n") {
			return firstOf(ctx, append([]func() (*big.Int, error){stepwise}, methods...)...)
		}
		return firstOf(ctx, append(methods, stepwise)...)
	}), nil
}

func (a *Sequence) inSeries(n *big.Int) *big.Int {
	if n = new(big.Int).Sub(n, big.NewInt(int64(a.first))); n.Sign() < 0 {
		abort.Undecided("the sequence %s starts later", a.term)
	}
	return n
}

// bySections gives nil if it does not apply.
func (a *Sequence) bySections(ctx context.Context, n *big.Int, q part) (*big.Int, error) {
	if q.power > 1 || a.algebraic(ctx) == nil {
		return nil, nil
	}
	if a.sections[q.prime] == nil {
		sections := abort.Must(holonomic.NewSections(ctx, a.series, q.prime))
		clear(a.sections) // they can be large
		a.sections[q.prime] = sections
	}
	return a.sections[q.prime].At(ctx, a.inSeries(n))
}

// byScheme gives nil if it does not apply.
func (a *Sequence) byScheme(ctx context.Context, n *big.Int, q part) (*big.Int, error) {
	if q.value.BitLen() > 30 {
		return nil, nil
	}
	t, n := a.readable(ctx, n)
	result, err := residue.TermAt(ctx, t, a.index, n, int(q.prime), q.power)
	if err == nil && result == nil {
		err = holonomic.ErrNoResidue
	}
	return result, err
}

// readable returns a term that package residue may read, and where that has the value at n.
func (a *Sequence) readable(ctx context.Context, n *big.Int) (term.Term, *big.Int) {
	if s := a.algebraic(ctx); s != nil && len(s.Vars()) == 1 {
		return abort.Must(abort.Must(sequence.NewCoefficients(ctx, "the series", s, s.Vars()[0])).At(ctx, term.Var(a.index))), a.inSeries(n)
	}
	return a.term, n
}

// ShowInteger returns nil if it shows that the term at n >= 0 is an integer, provided that it has a value.
func (a *Sequence) ShowInteger(ctx context.Context, n *big.Int) (err error) {
	defer abort.Catch(&err)
	if a.whole || plainlyWhole(a.term) {
		return nil
	}
	// Where no step divides, only the primes of the first denominators are in doubt.
	var head, lead *poly.Poly
	if f := a.rational(ctx); f != nil {
		scale, den := f.Den().Primitive()
		head, lead = f.Num().Scale(new(big.Rat).Inv(scale)), den.Truncate(1)
	} else if r := a.recurrence; r != nil || a.algebraic(ctx) == nil && a.Derive(ctx) == nil {
		r = a.recurrence
		terms := make([]poly.Term, len(r.Initial))
		for i, c := range r.Initial {
			terms[i] = poly.Term{Coeff: c, Exps: []int{i}}
		}
		head, lead = poly.FromTerms([]string{"x"}, terms), r.Coeffs[0]
	}
	if lead != nil && lead.Mul(lead).Equal(poly.Int(1)) {
		content, _ := head.Primitive()
		a.whole = content.IsInt()
		_, err := a.Residue(ctx, n, content.Denom())
		return err
	}
	t, at := a.readable(ctx, n)
	if err = residue.ShowInteger(ctx, t, a.index, at); err != nil && ctx.Err() == nil {
		return limit.Undecided("the term is not shown to be an integer (a congruence a = r mod m does not need that)")
	}
	return err
}

// plainlyWhole reports whether t is an integer wherever it has a value.
func plainlyWhole(t term.Term) bool {
	all := func(terms ...term.Term) bool {
		return !slices.ContainsFunc(terms, func(t term.Term) bool { return !plainlyWhole(t) })
	}
	switch t := t.(type) {
	case *term.Addition:
		return all(t.Terms...)
	case *term.Multiplication:
		return all(t.Factors...)
	case *term.Power:
		return t.Exponent >= 0 && all(t.Base)
	case *term.Exponential:
		base, ok := term.AsInt(t.Base)
		return ok && (base == 1 || base == -1) && all(t.Exponent)
	case *term.Binomial:
		return all(t.Top)
	case *term.Branch:
		return all(t.Then, t.Else)
	case *term.Sum:
		return t.High != nil && all(t.Body)
	case *term.Product:
		return all(t.Body)
	case *term.Factorial, *term.Floor:
		return true
	}
	return sequence.OverIntegers(t)
}
