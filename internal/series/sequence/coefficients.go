package sequence

import (
	"context"
	"fmt"
	"math/big"
	"slices"
	"sync"

	"github.com/gfverify/gfverify/internal/base/abort"
	"github.com/gfverify/gfverify/internal/base/limit"
	"github.com/gfverify/gfverify/internal/series/guess"
	"github.com/gfverify/gfverify/internal/series/holonomic"
	"github.com/gfverify/gfverify/internal/series/ore"
	"github.com/gfverify/gfverify/internal/series/term"
	"github.com/gfverify/gfverify/newton"
	"github.com/gfverify/gfverify/poly"
)

// Coefficients are those of the powers of one variable in a Laurent series, as a sum of shifted sequences.
// The series is cut at each wide gap in its numerator, so that x^1000000 needs no list of a million terms.
type Coefficients struct{ blocks []block }

// A block is v^shift times a power series.
type block struct {
	shift int
	terms *expansion
}

const (
	// wideGap is the least run of missing powers at which a series is cut.
	wideGap = 64
	// maxSpikes is the most terms of a polynomial that are held one by one.
	maxSpikes = 16
)

// NewCoefficients returns those of s in the variable v. They print under the given name for s.
func NewCoefficients(ctx context.Context, name string, s *newton.Series, v string) (_ *Coefficients, err error) {
	defer abort.Catch(&err)
	// A symbol becomes a plain variable first, since Subst replaces only those.
	plain, generators := map[string]string{}, map[string]*newton.Series{}
	for _, g := range s.Generators() {
		plain[g.Symbol], generators["'"+g.Symbol] = "'"+g.Symbol, g.Root
	}
	series := func(p *poly.Poly) *newton.Series {
		return abort.Must(newton.FromPoly(p.Rename(plain)).Subst(ctx, generators))
	}
	shifts, parts := cut(s.Formula().Num(), v)
	if len(s.Vars()) > 1 || len(parts) == 0 || len(parts) == 1 && shifts[0] == 0 && s.CheckPowerSeries(ctx) == nil {
		return &Coefficients{[]block{{0, newExpansion(name, s, v)}}}, nil
	}
	c, den := &Coefficients{}, series(s.Formula().Den())
	pole := abort.Must(den.Valuation(ctx))
	for i, p := range parts {
		part := abort.Must(series(p.Mul(poly.Var(v).Pow(pole))).Quo(ctx, den))
		c.blocks = append(c.blocks, block{shifts[i] - pole, newExpansion(fmt.Sprintf("part %d of %s", i+1, name), part, v)})
	}
	return c, nil
}

// cut writes p as the sum of v^shifts[i] * parts[i].
func cut(p *poly.Poly, v string) (shifts []int, parts []*poly.Poly) {
	vars := p.Vars()
	place := slices.Index(vars, v)
	if place < 0 {
		return []int{0}, []*poly.Poly{p}
	}
	terms := slices.SortedStableFunc(p.Terms(), func(a, b poly.Term) int { return a.Exps[place] - b.Exps[place] })
	var groups [][]poly.Term
	previous := 0
	for i, t := range terms {
		if power := t.Exps[place]; power-previous >= wideGap {
			shifts, groups = append(shifts, power), append(groups, nil)
		} else if i == 0 {
			shifts, groups = []int{0}, [][]poly.Term{nil}
		}
		last := len(groups) - 1
		previous = t.Exps[place]
		t.Exps[place] -= shifts[last]
		groups[last] = append(groups[last], t)
	}
	for _, group := range groups {
		parts = append(parts, poly.FromTerms(vars, group))
	}
	return shifts, parts
}

// At returns the coefficient at an index that may vary.
func (c *Coefficients) At(ctx context.Context, index term.Term) (_ term.Term, err error) {
	defer abort.Catch(&err)
	less := func(k int) term.Term { return abort.Must(term.Add(ctx, index, term.Int(int64(-k)))) }
	whole := OverIntegers(index) // or else a branch would have a value where a coefficient has none
	var summands []term.Term
	for _, b := range c.blocks {
		p, ok := b.terms.polynomial()
		if !ok || !whole || p.Len() > maxSpikes || len(p.Vars()) > 1 || !p.Has(b.terms.variable) && len(p.Vars()) > 0 {
			summands = append(summands, term.Apply(b.terms, less(b.shift)))
			continue
		}
		for t := range p.Terms() {
			power := b.shift
			if len(t.Exps) > 0 {
				power += t.Exps[0]
			}
			summands = append(summands, term.If(less(power), term.Zero, term.FromPoly(poly.Const(t.Coeff)), term.Int(0)))
		}
	}
	return term.Add(ctx, summands...)
}

// An expansion is the sequence of coefficients of a power series, and 0 at negative indices.
type expansion struct {
	name, key string
	series    *newton.Series
	variable  string

	mutex      sync.Mutex
	recurrence *term.Recurrence
	first      []*poly.Frac
	late       map[int]*poly.Frac
}

func newExpansion(name string, s *newton.Series, v string) *expansion {
	return &expansion{name: name, key: "[" + v + "]" + s.Formula().String(), series: s, variable: v}
}

func (e *expansion) Key() string { return e.key }

// Series returns the power series, and the variable whose coefficients these are.
func (e *expansion) Series() (*newton.Series, string) { return e.series, e.variable }

func (e *expansion) Parameters() []string {
	return slices.DeleteFunc(slices.Clone(e.series.Vars()), func(v string) bool { return v == e.variable })
}

func (e *expansion) Format(args []string) string { return "coeff(" + e.name + ", " + args[0] + ")" }

func (e *expansion) polynomial() (*poly.Poly, bool) {
	if f, ok := e.series.Frac(); ok {
		return f.Poly()
	}
	return nil, false
}

func (e *expansion) Recurrence(ctx context.Context) (term.Recurrence, error) {
	e.mutex.Lock()
	defer e.mutex.Unlock()
	return e.derived(ctx)
}

// derived is Recurrence for a caller that holds the lock.
func (e *expansion) derived(ctx context.Context) (_ term.Recurrence, err error) {
	defer abort.Catch(&err)
	if e.recurrence == nil {
		if e.series.Formula().Den().Degree(e.variable) > 2*maxOrder {
			return term.Recurrence{}, undecided("the recurrence of " + e.name + " has too high an order")
		}
		r := term.Recurrence{Index: m, ZeroBefore: true}
		if len(e.Parameters()) == 0 {
			backward := abort.Must(abort.Must(guess.Derive(ctx, e.series)).Recurrence(ctx, e.series))
			for _, c := range slices.Backward(renamed(backward.Coeffs, "n", m)) {
				r.Coeffs = append(r.Coeffs, ore.Shifted(c, m, backward.Order()))
			}
			r.From = backward.From - backward.Order()
		} else {
			r.Coeffs, r.From = e.parametricRecurrence(ctx)
		}
		e.recurrence = &r
	}
	return *e.recurrence, nil
}

const (
	// maxTable is the most terms that are all kept. Of later ones, a run of lateRun is.
	maxTable = 4096
	lateRun  = 256
	// maxLate bounds the index of a term, since the work grows with its square.
	maxLate = 1 << 21
)

func (e *expansion) At(ctx context.Context, args []int) (_ *poly.Frac, err error) {
	defer abort.Catch(&err)
	n := args[0]
	if n < 0 {
		return poly.Int(0).Frac(), nil
	}
	e.mutex.Lock()
	defer e.mutex.Unlock()
	switch {
	case n < len(e.first) || e.late[n] != nil:
	case n > maxLate:
		return nil, limit.Undecided("the coefficient at %d is out of reach", n)
	case len(e.Parameters()) > 0:
		e.first = e.parametricTerms(ctx, max(unrollCutoff, n+n/4+1))
	case n < maxTable || n < 2*len(e.first):
		e.first = e.run(ctx, 0, max(16, n+n/2))
	default:
		start := n - lateRun/2
		e.late = map[int]*poly.Frac{}
		for i, c := range e.run(ctx, start, lateRun) {
			e.late[start+i] = c
		}
	}
	if n < len(e.first) {
		return e.first[n], nil
	}
	return e.late[n], nil
}

func (e *expansion) run(ctx context.Context, start, count int) (terms []*poly.Frac) {
	abort.If(holonomic.Terms(ctx, e.series, start+count, func(i int, c *big.Rat) error {
		if i < start {
			return nil
		}
		terms = append(terms, poly.Const(c).Frac())
		return limit.CheckBits(ctx, float64(c.Num().BitLen()+c.Denom().BitLen())*float64(len(terms)), "this list of terms")
	}))
	return terms
}
