package extract

import (
	"context"
	"fmt"
	"math/big"
	"slices"
	"sync"

	"github.com/gfverify/gfverify/internal/arith/polyhedron"
	"github.com/gfverify/gfverify/internal/base/abort"
	"github.com/gfverify/gfverify/internal/base/limit"
	"github.com/gfverify/gfverify/internal/series/dfinite"
	"github.com/gfverify/gfverify/internal/series/piecewise"
	"github.com/gfverify/gfverify/internal/series/term"
	"github.com/gfverify/gfverify/newton"
	"github.com/gfverify/gfverify/poly"
)

// powers is the function that takes e and m to the coefficient of x^m in
// base^e * factor. Both are power series, and the base is not 0 at x = 0.
type powers struct {
	base, factor named
	x            string

	mutex          sync.Mutex
	bases, factors []*poly.Frac // the first coefficients
	exponent       int
	raised         []*poly.Frac // those of base^exponent
	generated      *table
}

// A named series has a text to print as.
type named struct {
	*newton.Series
	name string
}

func (p *powers) Key() string {
	return fmt.Sprint("powers ", p.x, p.base.Formula(), ";", p.factor.Formula())
}

func (p *powers) Parameters() []string {
	return without(slices.Concat(p.base.Vars(), p.factor.Vars()), p.x)
}

func (p *powers) Format(args []string) string {
	text := fmt.Sprintf("(%s)^(%s)", p.base.name, args[0])
	if p.factor.name != "1" {
		text += "*(" + p.factor.name + ")"
	}
	return fmt.Sprintf("coeff(%s, %s, %s)", text, p.x, args[1])
}

func (p *powers) At(ctx context.Context, args []int) (_ *poly.Frac, err error) {
	defer abort.Catch(&err)
	e, m := args[0], args[1]
	abort.If(limit.Terms.Check(ctx, float64(m), "the expansion of this power"))
	p.mutex.Lock()
	defer p.mutex.Unlock()
	if m >= len(p.bases) {
		p.bases, p.factors = firstTerms(ctx, p.base.Series, p.x, 2*m+1), firstTerms(ctx, p.factor.Series, p.x, 2*m+1)
	}
	if e != p.exponent {
		p.exponent, p.raised = e, nil
	}
	for len(p.raised) <= m {
		abort.Poll(ctx)
		p.raised = append(p.raised, p.next(ctx))
	}
	total := poly.Int(0).Frac()
	for i := 0; i <= m; i++ {
		total = addProduct(ctx, total, p.factors[i], p.raised[m-i])
	}
	return total, nil
}

// next returns one more coefficient of h = f^e, from f h' = e f' h.
func (p *powers) next(ctx context.Context) *poly.Frac {
	m := len(p.raised)
	if m == 0 {
		return abort.Must(p.bases[0].Pow(ctx, p.exponent))
	}
	total := poly.Int(0).Frac()
	for i := 1; i <= m; i++ {
		if !p.bases[i].IsZero() {
			weight := poly.Const(big.NewRat(int64((p.exponent+1)*i-m), int64(m))).Frac()
			total = addProduct(ctx, total, abort.Must(weight.Mul(ctx, p.bases[i])), p.raised[m-i])
		}
	}
	return abort.Must(total.Quo(ctx, p.bases[0]))
}

func addProduct(ctx context.Context, total, a, b *poly.Frac) *poly.Frac {
	if a.IsZero() {
		return total
	}
	return abort.Must(total.Add(ctx, abort.Must(a.Mul(ctx, b))))
}

func firstTerms(ctx context.Context, s *newton.Series, x string, n int) (terms []*poly.Frac) {
	for _, c := range abort.Must(dfinite.Along(ctx, s, x, n)) {
		terms = append(terms, rational(c))
	}
	return terms
}

// table returns the coefficients of factor / (1 - t*base).
func (p *powers) table(ctx context.Context) *table {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	if p.generated == nil {
		const t = "t'" // no name that a user can write
		geometric := abort.Must(newton.FromPoly(poly.Int(1)).Sub(ctx, abort.Must(p.base.Mul(ctx, newton.FromPoly(poly.Var(t))))))
		p.generated = newTable("", abort.Must(p.factor.Quo(ctx, geometric)), []string{t, p.x})
	}
	return p.generated
}

func (p *powers) Series(ctx context.Context) (_ *newton.Series, vars []string, signed int, err error) {
	defer abort.Catch(&err)
	t := p.table(ctx)
	return t.series, t.vars, 1, nil
}

// Line gives every line.
func (p *powers) Line(args []piecewise.Linear) (term.Sequence, piecewise.Linear, bool) {
	at := args[1]
	if !args[0].IsConst() { // the recurrence runs the way that the outermost index does
		at = piecewise.Linear{Coeffs: args[0].Coeffs}.Tight()
		if slices.Compare(at.Coeffs[:], make([]int64, len(at.Coeffs))) < 0 {
			at = at.Neg()
		}
	}
	l, ok := newLine(p, args, at)
	l.derive = func(ctx context.Context) term.Recurrence {
		var r term.Recurrence
		if l.slopes[0] == 0 {
			s := abort.Must(p.factor.Mul(ctx, abort.Must(p.base.Pow(ctx, l.offsets[0]))))
			r = newTable("", s, []string{p.x}).recurrence(ctx, []int{0}, 0)
		} else {
			r = term.Recurrence{Index: index, Coeffs: p.residueRecurrence(ctx, l)}
		}
		if slope := l.slopes[1]; slope > 0 {
			r.First, r.ZeroBefore = -int(polyhedron.FloorDiv(int64(l.offsets[1]), int64(slope))), true
		}
		return r
	}
	return l, at, ok
}
