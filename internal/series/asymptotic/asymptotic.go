// Package asymptotic expands a term in one index as that index grows, to any order and with a certified
// bound on the error, and decides what follows: its sign from some index on, its limit, and how it compares
// with another term.
//
// An expansion is a sum of constants times monomials such as 4^n * n^(-3/2) * log(n), and a remainder that is
// at most a constant times a smaller monomial. It holds on one residue class of n. Factorials enter by
// Stirling's series, the coefficients of algebraic series by Cauchy's integral round their dominant
// singularities, and other sequences by their recurrences. Sums, products, powers, exp and log carry the
// remainders along.
//
// Inside the package errors travel by package abort; every exported function returns them.
package asymptotic

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"slices"

	"github.com/gfverify/gfverify/internal/arith/rational"
	"github.com/gfverify/gfverify/internal/base/abort"
	"github.com/gfverify/gfverify/internal/base/limit"
	"github.com/gfverify/gfverify/internal/series/sequence"
	"github.com/gfverify/gfverify/internal/series/summation"
	"github.com/gfverify/gfverify/internal/series/term"
	"github.com/gfverify/gfverify/poly"
)

// A question holds what all expansions of some terms in one index share.
type question struct {
	*bases
	index, name string
	prover      *sequence.Prover
	profiles    map[string]profile
}

func newQuestion(ctx context.Context, index string, terms ...term.Term) *question {
	for _, t := range terms {
		if len(term.Parameters(t)) > 0 || slices.ContainsFunc(term.Indices(t), func(v string) bool { return v != index }) {
			abort.Undecided("asymptotic expansions are made only of terms that hold no variable but %s", term.Display(index))
		}
	}
	return &question{newBases(&ring{ctx: ctx}), index, term.Display(index), sequence.NewProver(summation.Definite), map[string]profile{}}
}

// A class is the indices n = period*m + residue.
type class struct{ period, residue int }

// A work is one attempt at a question, on one class and to one order.
type work struct {
	*question
	class
	order int // the number of levels that an expansion keeps

	// The terms have values, and their expansions hold, for n >= from and where the conditions hold.
	from       *big.Int
	conditions []func(*start) bool

	known  map[string]*expansion
	ratios map[ratioKey]bound
}

func (q *question) newWork(c class, order int) *work {
	q.assumed = q.merged
	return &work{question: q, class: c, order: order, from: big.NewInt(3), known: map[string]*expansion{}, ratios: map[ratioKey]bound{}}
}

func (w *work) remember(key string, compute func() *expansion) *expansion {
	key = fmt.Sprint(w.order, " ", key)
	if w.known[key] == nil {
		w.known[key] = compute()
	}
	return w.known[key]
}

// errMoreTerms asks for another attempt at a higher order.
var errMoreTerms = limit.Undecided("its asymptotic expansion cancels as far as it was taken")

// A finerClasses error asks for a period that is so many times longer.
type finerClasses int

func (finerClasses) Error() string { return "the residue classes are too coarse" }

// retries reports whether err only asks for another attempt.
func retries(err error) bool {
	return errors.Is(err, errMoreTerms) || errors.As(err, new(finerClasses))
}

// The orders that are tried, by doubling, and the most residue classes.
const (
	firstOrder = 3
	lastOrder  = 24
	maxPeriod  = 840
)

// onClasses runs decide on each residue class, with the least period and order that it asks for.
func onClasses[T any](q *question, decide func(*work) T) (answers []T) {
	for c, order := (class{1, 0}), firstOrder; c.residue < c.period; {
		answer, err := abort.Try(func() T { return decide(q.newWork(c, order)) })
		var finer finerClasses
		switch {
		case errors.As(err, &finer):
			if c, answers = (class{c.period * int(finer), 0}), nil; c.period > maxPeriod {
				abort.Undecided("it falls into more than %d residue classes", maxPeriod)
			}
		case errors.Is(err, errMoreTerms) && order < lastOrder:
			order *= 2
		default:
			abort.If(err)
			answers, order = append(answers, answer), firstOrder
			c.residue++
		}
	}
	return answers
}

// removeRotations asks for finer classes if, on those, some base of the parts would be positive.
func (w *work) removeRotations(parts []*part) {
	for _, p := range parts {
		if k := rotation(p.base); k > 1 {
			abort.If(finerClasses(k))
		}
	}
}

// A line is slope*n + offset.
type line struct{ slope, offset *big.Rat }

func (z line) at(n *big.Rat) *big.Rat { return plus(times(z.slope, n), z.offset) }

func (z line) plus(r *big.Rat) line { return line{z.slope, plus(z.offset, r)} }

func (z line) over(k int) line { return line{over(z.slope, rat(k, 1)), over(z.offset, rat(k, 1))} }

func identity() line { return line{rat(1, 1), new(big.Rat)} }

// step is m as a function of n.
func (c class) step() line { return identity().plus(rat(-c.residue, 1)).over(c.period) }

// along returns z as a function of m.
func (c class) along(z line) line {
	return line{times(z.slope, rat(c.period, 1)), z.at(rat(c.residue, 1))}
}

func (z line) poly(index string) *poly.Poly {
	return poly.Var(index).Scale(z.slope).Add(poly.Const(z.offset))
}

func (w *work) line(z line) *expansion { return w.polynomial(z.poly(w.index)) }

// require keeps to the indices at which z, which rises, is at least the bound.
func (w *work) require(z line, bound *big.Rat) {
	first := rational.Floor(over(minus(z.offset, bound), z.slope))
	if first.Neg(first).Cmp(w.from) > 0 {
		w.from = first
	}
}

// geometric returns c^z. Unless c is positive, z must be an integer on the class.
func (w *work) geometric(c constant, z line) *expansion {
	z, m := w.along(z), w.unit()
	m.base = w.intern(w.pow(c, z.slope))
	return exactly(w.pow(c, z.offset), m)
}
