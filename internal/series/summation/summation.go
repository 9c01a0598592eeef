// Package summation decides whether a term with sums is 0 for all values of its
// indices, and derives recurrences for such terms.
//
// The proof is an induction. On a cell where the term T has one normal form, a
// certificate of package telescope gives an operator L that takes one class of
// monomials out of T. Then T is 0 if LT is, and if T is 0 where the recurrence
// starts or is singular. Both are problems of the same kind, with fewer classes
// or fewer indices, and in the end only single points are left to evaluate.
//
// No certificate is trusted, and no boundary term is derived by a formula of
// its own: see [prover.remainder].
package summation

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/gfverify/gfverify/internal/arith/polyhedron"
	"github.com/gfverify/gfverify/internal/base/abort"
	"github.com/gfverify/gfverify/internal/series/piecewise"
	"github.com/gfverify/gfverify/internal/series/term"
	"github.com/gfverify/gfverify/poly"
)

// A Claim says that Term is 0 for all integer values of the indices at which no
// condition, a linear polynomial, is negative.
type Claim struct {
	Term       term.Term
	Indices    []string
	Conditions []*poly.Poly
}

// A Verdict has either a proof or a counterexample.
type Verdict struct {
	Proof *Proof
	// Counterexample is a point at which the term is not 0. If IsFirst is set,
	// the claim is proved for all that come before it in lexicographic order.
	Counterexample term.Point
	IsFirst        bool
}

// Undefined is the error for a term that has no value at a point.
type Undefined struct {
	At  term.Point
	Err error
}

func (u *Undefined) Error() string {
	var values []string
	for index, value := range u.At {
		values = append(values, fmt.Sprint(term.Display(index), " = ", value))
	}
	if slices.Sort(values); len(values) == 0 {
		return u.Err.Error()
	}
	return fmt.Sprintf("%v at %s", u.Err, strings.Join(values, ", "))
}

func (u *Undefined) Unwrap() error { return u.Err }

// Decide proves or refutes the claim. If the first point at which it does not
// hold gives the term no value, the error is an [*Undefined].
func Decide(ctx context.Context, claim Claim) (_ Verdict, err error) {
	defer abort.Catch(&err)
	p, cell := newProver(ctx), claim.cell()
	failure := p.whole(claim.Term, cell)
	if failure == nil {
		return Verdict{Proof: p.proof}, nil
	}
	first, isFirst := p.first(claim.Term, cell, *failure)
	if !p.fails(goal{term: claim.Term, cell: cell}, first) || !cell.Contains(first) {
		abort.Undecided("internal fault: direct evaluation does not confirm a counterexample")
	}
	at := named(first, cell)
	if _, err := p.value(claim.Term, at); err != nil {
		return Verdict{}, &Undefined{at, err}
	}
	return Verdict{Counterexample: at, IsFirst: isFirst}, nil
}

func (c Claim) cell() (cell polyhedron.Cell) {
	for _, index := range c.Indices {
		cell = cell.Extend(index)
	}
	for _, index := range term.Indices(c.Term) {
		if !slices.Contains(c.Indices, index) {
			abort.Undecided("the index %s has no range", term.Display(index))
		}
	}
	for _, condition := range c.Conditions {
		f, _, ok := piecewise.AsLinear(condition, c.Indices)
		if !ok {
			abort.Undecided("the bound %s is not linear in the indices", term.FormatPoly(condition))
		}
		cell = cell.With(f)
	}
	return cell
}

// first improves a failure, one index after another, until none comes before it.
func (p *prover) first(t term.Term, cell polyhedron.Cell, failure polyhedron.Point) (_ polyhedron.Point, isFirst bool) {
	err := abort.Do(func() {
		for i := range cell.Vars {
			if _, bounded := cell.Max(polyhedron.Var(i).Neg()); !bounded {
				abort.Undecided("no point is the first")
			}
			for earlier := &failure; earlier != nil; earlier = p.whole(t, cell.With(polyhedron.Var(i).Plus(-failure[i]).Not())) {
				failure = *earlier
			}
			fixed := polyhedron.Var(i).Plus(-failure[i])
			cell = cell.With(fixed, fixed.Neg())
		}
	})
	return failure, err == nil
}

func named(point polyhedron.Point, cell polyhedron.Cell) term.Point {
	at := term.Point{}
	for i, index := range cell.Vars {
		at[index] = int(point[i])
	}
	return at
}
