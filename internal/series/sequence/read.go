package sequence

import (
	"context"
	"math/big"
	"slices"

	"github.com/gfverify/gfverify/internal/algebra/polycoeff"
	"github.com/gfverify/gfverify/internal/arith/rational"
	"github.com/gfverify/gfverify/internal/base/abort"
	"github.com/gfverify/gfverify/internal/base/limit"
	"github.com/gfverify/gfverify/internal/series/term"
	"github.com/gfverify/gfverify/poly"
)

// m is the one index of every term that is read. The user's index is period*m + residue.
var m = term.IndexName("m", -1)

// A reader turns terms in m into forms that equal them on its span. Its methods give up through package abort.
type reader struct {
	*Prover
	ctx context.Context
	span
	first int // where the span began
	class

	atoms      []*atom
	named      map[string]*atom
	chains     map[string][]*chain
	starts     map[string][]int // of the chains, kept from one reading to the next
	unsettled  bool             // some chain should have started earlier
	wildChains map[*chain]bool

	// The term has a value on the span if it has one at the first warmUp points,
	// and none of the divisors is zero at the first.
	warmUp   int
	divisors []term.Term
	lemmas   []*Sequence
	remarks  []remark
	sought   []sought
}

// at returns t with l put for an index.
func (r *reader) at(t term.Term, index string, l linear) term.Term {
	return abort.Must(term.Subst(r.ctx, t, map[string]*poly.Poly{index: l.poly()}))
}

func mentions(t term.Term, index string) bool { return slices.Contains(term.Indices(t), index) }

func (r *reader) unsupported(format string, t term.Term) form {
	abort.Undecided(format, r.show(t))
	return nil
}

func (r *reader) read(t term.Term) form {
	r.spend(1)
	switch t := t.(type) {
	case *term.Rational:
		for _, d := range t.Divisors {
			r.exclude(d)
		}
		return fromFrac(t.Value)
	case *term.Addition:
		summands := make([]form, len(t.Terms))
		for i, summand := range t.Terms {
			summands[i] = r.read(summand)
		}
		return r.add(summands...)
	case *term.Multiplication:
		product := fromInt(1)
		for _, factor := range t.Factors {
			product = r.mul(product, r.read(factor))
		}
		return product
	case *term.Power:
		if t.Exponent < 0 {
			return r.pow(r.divide(t.Base), -t.Exponent)
		}
		return r.pow(r.read(t.Base), t.Exponent)
	case *term.Branch:
		return r.read(r.side(t))
	}
	if sum, ok := t.(*term.Sum); !mentions(t, m) && (!ok || sum.High != nil) {
		return r.fixed(t)
	}
	return r.varying(t)
}

func (r *reader) varying(t term.Term) form {
	switch t := t.(type) {
	case *term.Exponential:
		return r.exponential(t)
	case *term.Factorial:
		return r.factorial(r.index(t.Arg))
	case *term.Binomial:
		return r.binomial(t)
	case *term.Floor:
		return r.floor(t)
	case *term.Application:
		return r.application(t)
	case *term.Sum:
		return r.sum(t)
	case *term.Product:
		return r.product(t)
	}
	return r.unsupported("%s is not a known kind of sequence", t)
}

// evaluate returns the value of a term without an index.
func (r *reader) evaluate(t term.Term) term.Value {
	v, err := term.Eval(r.ctx, t, nil)
	if err != nil && !limit.IsUndecided(err) {
		err = errUndefined
	}
	return abort.Must(v, err)
}

// fixed reads a term without an index.
func (r *reader) fixed(t term.Term) form {
	v := r.evaluate(t)
	if f, ok := v.Frac(); ok {
		return fromFrac(f)
	}
	return r.constant(term.Key(t), v.Term())
}

// side returns the side of a branch that is taken on the span.
func (r *reader) side(b *term.Branch) term.Term {
	test := r.withoutSigns(r.read(b.Test))
	var holds bool
	switch f, ok := test.frac(); {
	case ok && b.Is == term.Zero:
		holds = r.vanishes(f.Num())
	case ok && inIndexAlone(f.Vars()):
		holds = r.nonNegative(f.Num().Mul(f.Den()))
	default:
		sign := r.sign(b.Test)
		holds = sign == 0 || sign > 0 && b.Is == term.NonNegative
	}
	if holds {
		return b.Then
	}
	return b.Else
}

func inIndexAlone(vars []string) bool { return len(vars) == 0 || len(vars) == 1 && vars[0] == m }

// withoutSigns returns f, after splitting the class by parity if f holds (-1)^m.
func (r *reader) withoutSigns(f form) form {
	if slices.ContainsFunc(f, func(p part) bool { return p.ratio != nil && p.ratio.Equal(one.Neg()) }) {
		r.split(big.NewInt(2))
	}
	return f
}

// polynomial reads t, and reports whether it is a polynomial in m and the parameters.
func (r *reader) polynomial(t term.Term) (*poly.Poly, bool) {
	if f, ok := r.withoutSigns(r.read(t)).frac(); ok {
		return f.Poly()
	}
	return nil, false
}

// affine reads t as l + rest with a rest that is free of m, and whose constant term lies in [0, 1).
func (r *reader) affine(t term.Term) (l linear, rest *poly.Poly, ok bool) {
	p, ok := r.polynomial(t)
	if !ok || p.Degree(m) > 1 {
		return l, nil, false
	}
	slope, ok := p.Coeff(m, 1).Constant()
	if !ok {
		return l, nil, false
	}
	if !slope.IsInt() {
		r.split(slope.Denom())
	}
	l = linear{small(slope.Num()), small(rational.Floor(polycoeff.AtOrigin(p)))}
	return l, p.Sub(l.poly()), true
}

// index reads a term that must be an integer, and linear.
func (r *reader) index(t term.Term) linear {
	l, rest, ok := r.affine(t)
	if !ok {
		r.unsupported("the argument %s is not linear", t)
	}
	if !rest.IsZero() {
		abort.If(errUndefined)
	}
	return l
}

func (r *reader) application(t *term.Application) form {
	s, ok := t.Of.(term.Sequence)
	if !ok || len(t.Args) != 1 {
		return r.definite(t)
	}
	at := r.index(t.Args[0])
	label := func(t linear) term.Term { return term.Apply(s, t.term()) }
	if at.slope == 0 {
		return r.fixed(label(at))
	}
	if recursion, ok := s.(*Recursion); ok {
		if order, summed, ok := recursion.order(); ok && (!summed || r.ctx.Value(deriving{recursion}) == r.Prover) {
			return r.recursive(recursion, order, at)
		}
	}
	rec := abort.Must(s.Recurrence(r.ctx))
	if rec.ZeroBefore && !r.atLeast(at, rec.First) {
		return nil
	}
	l := law{"sequence " + s.Key(), renamed(rec.Coeffs, rec.Index, m), rec.From, label}
	if _, ok := s.(lucasSequence); ok {
		l.from = everywhere
	}
	return r.lawful(l, at)
}

func renamed(coeffs []*poly.Poly, from, to string) []*poly.Poly {
	result := make([]*poly.Poly, len(coeffs))
	for i, c := range coeffs {
		result[i] = c.Rename(map[string]string{from: to})
	}
	return result
}
