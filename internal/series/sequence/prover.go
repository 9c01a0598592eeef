// Package sequence decides whether a term in one index is zero for every n, and derives
// linear recurrences with polynomial coefficients. Nothing is fitted to terms.
//
// The integers are cut into residue classes and those into spans, so that on each the term is one
// polynomial in a few basic sequences whose shifts are known. The shifts of that polynomial
// lie in a space of finite dimension, which gives a recurrence. It leaves only finitely
// many terms open, and those are evaluated directly.
package sequence

import (
	"context"
	"errors"
	"math/big"

	"github.com/gfverify/gfverify/internal/base/abort"
	"github.com/gfverify/gfverify/internal/base/limit"
	"github.com/gfverify/gfverify/internal/series/ore"
	"github.com/gfverify/gfverify/internal/series/term"
	"github.com/gfverify/gfverify/poly"
)

// A Sequence says of some term t that it has a value, and that the sum of
// Coeffs[i](n) * t(n+i) is zero, for every n >= From.
type Sequence struct {
	ore.Operator
	From  int
	Lines []string // say why
}

// Definite returns a recurrence for a term that is beyond this package, such as a sum whose summand
// depends on n. The recurrence should start at from, or as soon after it as it can.
type Definite func(ctx context.Context, t term.Term, index string, from int) (*Sequence, error)

// A Prover remembers the recurrences that it has found. It serves one goroutine.
type Prover struct {
	hook      Definite
	name      string // the index of the question in hand
	work      int
	signDepth int
	found     map[string]finding
	signs     map[string]*steadySign
	roots     map[string][]int
}

type finding struct {
	sequence *Sequence
	err      error
}

// NewProver returns a prover that hands definite sums to the given method, which may be nil.
func NewProver(definite Definite) *Prover {
	return &Prover{hook: definite, found: map[string]finding{}, signs: map[string]*steadySign{}, roots: map[string][]int{}}
}

func undecided(reason string) error { return limit.Undecided("%s", reason) }

func (p *Prover) remember(key string, find func() (*Sequence, error)) (*Sequence, error) {
	f, ok := p.found[key]
	if !ok {
		p.found[key] = finding{err: undecided("a recursion is not of a fixed order")} // for a search that comes back here
		f.sequence, f.err = find()
		p.found[key] = f
	}
	return f.sequence, f.err
}

// show prints a term in m with the name of the user's index.
func (p *Prover) show(t term.Term) string { return showAs(t, p.name) }

// show prints a term that is being read as it was before the class was put in.
func (r *reader) show(t term.Term) string {
	before := poly.Var(m).Sub(poly.Int(int64(r.residue))).Scale(big.NewRat(1, int64(r.period)))
	return r.Prover.show(abort.Must(term.Subst(r.ctx, t, map[string]*poly.Poly{m: before})))
}

func showAs(t term.Term, index string) string {
	if named, err := term.Subst(context.Background(), t, map[string]*poly.Poly{m: poly.Var(index)}); err == nil {
		t = named
	}
	return t.String()
}

// maxWork bounds the operations on coefficients that one question may take.
const maxWork = 1_000_000

func (r *reader) spend(work int) {
	abort.Poll(r.ctx)
	if r.work += work; r.work > maxWork {
		abort.If(undecided("its normal form is too large"))
	}
}

func (r *reader) rootsOf(p *poly.Poly) []int {
	if !p.Has(m) {
		return nil
	}
	key := p.String()
	roots, ok := r.roots[key]
	if !ok {
		roots = abort.Must(ore.IntegerRoots(r.ctx, p, m))
		r.roots[key] = roots
	}
	return roots
}

// A class is the indices n = period*m + residue.
type class struct{ period, residue int }

func (c class) member(n int) int { return c.period*n + c.residue }

// start returns the least m whose index is at least from.
func (c class) start(from int) int {
	n := (from - c.residue) / c.period
	if c.member(n) < from {
		n++
	}
	return n
}

// eachClass calls visit with t in every residue class, and starts again whenever one asks for a longer period.
func eachClass[Result any](ctx context.Context, t term.Term, index string, visit func(class, term.Term) Result) []Result {
	for period := 1; ; {
		var results []Result
		err := abort.Do(func() {
			for residue := range period {
				inClass := abort.Must(term.Subst(ctx, t, map[string]*poly.Poly{index: linear{period, residue}.poly()}))
				results = append(results, visit(class{period, residue}, inClass))
			}
		})
		var finer finerPeriod
		if !errors.As(err, &finer) {
			return abort.Must(results, err)
		}
		period *= finer.factor
	}
}

// maxReadings bounds the attempts to let all shifts of a sequence share a chain.
const maxReadings = 4

// survey reads on the part of a span that ends where it does. It calls read until the chains
// have settled, and then finish. The error says why that part could not be read.
func (p *Prover) survey(ctx context.Context, c class, whole span, read, finish func(*reader)) (r *reader, err error) {
	starts := map[string][]int{}
	func() {
		defer abort.Catch(&err)
		for reading := 0; reading == 0 || r.unsettled && reading < maxReadings; reading++ {
			r = &reader{Prover: p, ctx: ctx, span: whole, first: whole.low, class: c, warmUp: 1,
				named: map[string]*atom{}, chains: map[string][]*chain{}, starts: starts, wildChains: map[*chain]bool{}}
			read(r)
			r.close()
		}
		finish(r)
	}()
	if errors.As(err, new(finerPeriod)) {
		abort.If(err)
	}
	abort.Poll(ctx)
	return r, err
}

// checkDivisors evaluates the divisors at the start of the span.
func (r *reader) checkDivisors() {
	for _, d := range r.divisors {
		r.evaluate(&term.Power{Base: r.at(d, m, linear{0, r.low}), Exponent: -1})
	}
}
