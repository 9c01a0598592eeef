package inequality

import (
	"math/big"
	"slices"
	"strconv"

	"github.com/gfverify/gfverify/internal/base/abort"
	"github.com/gfverify/gfverify/internal/base/limit"
	"github.com/gfverify/gfverify/internal/series/term"
	"github.com/gfverify/gfverify/poly"
)

// A form is a term written as a rational function of the index, of shifts of one sequence, and of closed forms.
type form struct {
	*scan
	sequence term.Term            // the first that was met
	shifts   map[int]string       // the variable for each shift of it
	closed   map[string]term.Term // what each other variable stands for
	// The term has a value wherever those have, and no divisor is 0.
	value    *poly.Frac
	divisors []*poly.Poly
}

const (
	maxShift    = 6
	maxExponent = 12
)

var errNoForm = limit.Undecided("it is not a rational function of the shifts of one sequence")

func (s *scan) newForm(t term.Term) *form {
	f := &form{scan: s, shifts: map[int]string{}, closed: map[string]term.Term{}}
	if f.value = f.read(t); f.sequence == nil {
		abort.If(errNoForm)
	}
	return f
}

func isSequence(t term.Term) bool {
	switch t.(type) {
	case *term.Application, *term.Sum, *term.Product:
		return len(term.Indices(t)) > 0
	}
	return false
}

func (f *form) read(t term.Term) *poly.Frac {
	if r, ok := t.(*term.Rational); ok {
		f.divisors = append(f.divisors, r.Divisors...)
		return r.Value
	}
	if !term.Contains(t, isSequence) {
		return poly.Var(f.nameClosed(t)).Frac()
	}
	switch t := t.(type) {
	case *term.Addition:
		sum := poly.Int(0).Frac()
		for _, part := range t.Terms {
			sum = abort.Must(sum.Add(f.ctx, f.read(part)))
		}
		return sum
	case *term.Multiplication:
		product := poly.Int(1).Frac()
		for _, part := range t.Factors {
			product = abort.Must(product.Mul(f.ctx, f.read(part)))
		}
		return product
	case *term.Power:
		if max(t.Exponent, -t.Exponent) > maxExponent {
			break
		}
		base := f.read(t.Base)
		if t.Exponent < 0 {
			f.divisors = append(f.divisors, base.Num())
		}
		return abort.Must(base.Pow(f.ctx, t.Exponent))
	}
	return poly.Var(f.nameShift(t)).Frac()
}

func (f *form) nameClosed(t term.Term) string {
	for name, known := range f.closed {
		if term.Key(known) == term.Key(t) {
			return name
		}
	}
	name := "closed " + strconv.Itoa(len(f.closed))
	f.closed[name] = t
	return name
}

func (f *form) nameShift(t term.Term) string {
	if f.sequence == nil && isSequence(t) {
		f.sequence = t
	}
	for k := -maxShift; k <= maxShift && f.sequence != nil; k++ {
		if term.Key(f.shifted(f.sequence, k)) == term.Key(t) {
			f.shifts[k] = "shift " + strconv.Itoa(k)
			return f.shifts[k]
		}
	}
	abort.If(errNoForm)
	return ""
}

func (s *scan) shifted(t term.Term, k int) term.Term {
	return abort.Must(term.Shifted(s.ctx, t, s.index, k))
}

// degree returns that of p in the shifts. It aborts unless p is homogeneous in them.
func (f *form) degree(p *poly.Poly) int {
	const scale = "scale"
	images := map[string]*poly.Poly{}
	for _, name := range f.shifts {
		images[name] = poly.Var(name).Mul(poly.Var(scale))
	}
	if p = p.Subst(images); p.IsZero() || p.Degree(scale) != p.Valuation(scale) {
		abort.If(errNoForm)
	}
	return p.Degree(scale)
}

// term returns a polynomial in the index and the closed forms as a term.
func (f *form) term(p *poly.Poly) term.Term {
	i := slices.IndexFunc(p.Vars(), func(v string) bool { return v != f.index })
	if i < 0 {
		return term.FromPoly(p)
	}
	var summands []term.Term
	for k, c := range p.Coeffs(p.Vars()[i]) {
		if c.IsZero() {
			continue
		}
		summand := f.term(c)
		if k > 0 {
			summand = abort.Must(term.Mul(f.ctx, summand, abort.Must(term.PowInt(f.ctx, f.closed[p.Vars()[i]], k))))
		}
		summands = append(summands, summand)
	}
	return abort.Must(term.Add(f.ctx, summands...))
}

func (f *form) squareRoot(p *poly.Poly) term.Term {
	return abort.Must(term.Pow(f.ctx, term.FromPoly(p), term.FromPoly(poly.Const(big.NewRat(1, 2)))))
}
