package convolution

import (
	"fmt"
	"slices"
	"strings"

	"github.com/gfverify/gfverify/internal/base/abort"
	"github.com/gfverify/gfverify/internal/series/term"
	"github.com/gfverify/gfverify/newton"
	"github.com/gfverify/gfverify/poly"
)

// A weight is a function of the exponents e and of the index k: a polynomial, times the product of bases[i]^e[i],
// times ratio^k, times a constant, and perhaps times binomial(top, k).
type weight struct {
	polynomial *poly.Poly
	scalar     *newton.Series
	bases      []*newton.Series
	ratio      *newton.Series
	top        *poly.Poly
}

func newWeight(variables int) *weight {
	return &weight{poly.Int(1), constant(1), slices.Repeat([]*newton.Series{constant(1)}, variables), constant(1), nil}
}

// include multiplies the weight by a factor, in which each index is to be replaced by its image.
func (r *relation) include(w *weight, factor term.Term, images map[string]*poly.Poly) {
	image := func(t term.Term) *poly.Poly {
		p, ok := term.AsPoly(t)
		if !ok || len(term.Parameters(t)) > 0 {
			abort.Undecided("no series is known for the weight %s", factor)
		}
		return p.Subst(images)
	}
	switch t := factor.(type) {
	case *term.Exponential:
		base, ok := term.AsRat(t.Base)
		if !ok || base.Sign() == 0 {
			abort.Undecided("no series is known for the weight %s", factor)
		}
		exponent := small(image(t.Exponent))
		r.raise(w, newton.FromPoly(poly.Const(base)), exponent)
		w.ratio = r.times(w.ratio, newton.FromPoly(poly.Const(base)), slopeOf(exponent, marker))
	case *term.Binomial:
		top, bottom, k := small(image(t.Top)), small(image(t.Bottom)), poly.Var(marker)
		natural := !slices.ContainsFunc(slices.Collect(bottom.Terms()), func(t poly.Term) bool { return t.Coeff.Sign() < 0 })
		choosesK := bottom.Equal(k) || natural && top.Sub(bottom).Equal(k)
		if slope := slopeOf(top, marker); w.top != nil || slope < 0 || slope > 1 || !choosesK {
			abort.Undecided("no series is known for the weight %s", factor)
		}
		w.top = top
	default:
		w.polynomial = abort.Must(poly.CheckedMul(r.ctx, w.polynomial, image(factor)))
	}
}

// raise multiplies the weight by base^exponent, but for the part of the exponent that is a multiple of k.
func (r *relation) raise(w *weight, base *newton.Series, exponent *poly.Poly) {
	w.scalar = r.times(w.scalar, base, offsetOf(exponent))
	for i, v := range r.vars {
		w.bases[i] = r.times(w.bases[i], base, slopeOf(exponent, v))
	}
}

// weighted returns the sum of weight * s[e] * x^e, and if stride is not nil, of that times stride^k for every k.
//
// Over k, binomial(L, k) * t^k adds up to (1 + t)^L, and binomial(L + k, k) * t^k to (1 - t)^(-L-1). With L linear
// in e, that is a substitution in s. A factor e[i] applies x[i] * d/dx[i] before it, and a factor k applies t * d/dt after.
func (r *relation) weighted(w *weight, s *newton.Series, stride *poly.Poly) (_ *newton.Series, account string) {
	if stride != nil {
		t := r.times(w.ratio, newton.FromPoly(poly.Var(marker)), 1)
		switch geometric := abort.Must(constant(1).Sub(r.ctx, t)); {
		case w.top == nil:
			r.raise(w, geometric, poly.Int(-1))
		case w.top.Has(marker):
			r.raise(w, geometric, poly.Int(-1).Sub(w.top))
		default:
			r.raise(w, abort.Must(t.Add(r.ctx, constant(1))), w.top)
		}
	}
	fix := func(s *newton.Series) *newton.Series {
		if stride == nil {
			return s
		}
		return abort.Must(s.Subst(r.ctx, map[string]*newton.Series{marker: newton.FromPoly(stride)}))
	}
	// Unless a derivative needs the marker, it goes at once, which saves a variable.
	arguments, images := slices.Clone(r.vars), map[string]*newton.Series{}
	for i, v := range r.vars {
		if !w.bases[i].Formula().Equal(poly.Int(1).Frac()) {
			if images[v] = r.times(w.bases[i], newton.FromPoly(poly.Var(v)), 1); !w.polynomial.Has(marker) {
				images[v] = fix(images[v])
			}
			arguments[i] = images[v].String()
		}
	}
	account = fmt.Sprintf("(%s)*S(%s)", w.scalar, strings.Join(arguments, ", "))
	if !w.polynomial.Equal(poly.Int(1)) {
		account += fmt.Sprintf(", weighted by %s of the exponents", w.polynomial)
	}
	if stride != nil {
		account += fmt.Sprintf(", at %s = %s", marker, stride)
	}
	return fix(r.horner(w.polynomial, marker, func(c *poly.Poly) *newton.Series {
		part := r.derived(s, c, r.vars)
		if len(images) > 0 {
			part = abort.Must(part.Compose(r.ctx, images))
		}
		return r.times(part, w.scalar, 1)
	})), account
}

// derived multiplies each coefficient of s by a polynomial in its exponents.
func (r *relation) derived(s *newton.Series, p *poly.Poly, vars []string) *newton.Series {
	if len(vars) == 0 {
		return r.times(s, newton.FromPoly(p), 1)
	}
	return r.horner(p, vars[0], func(c *poly.Poly) *newton.Series { return r.derived(s, c, vars[1:]) })
}

// maxDegree bounds the derivatives that one weight takes by a variable.
const maxDegree = 8

// horner applies p as a polynomial in v * d/dv, whose coefficients stand for the given series.
func (r *relation) horner(p *poly.Poly, v string, series func(coefficient *poly.Poly) *newton.Series) *newton.Series {
	if p.Degree(v) > maxDegree {
		abort.Undecided("a weight has a degree above %d", maxDegree)
	}
	total := constant(0)
	for _, c := range slices.Backward(p.Coeffs(v)) {
		total = abort.Must(r.times(abort.Must(total.Diff(r.ctx, v)), newton.FromPoly(poly.Var(v)), 1).Add(r.ctx, series(c)))
	}
	return total
}
