// Package residue decides congruences for every index, and for every prime.
//
// Modulo a prime power, the coefficients of an algebraic series and the sums of balanced quotients of factorials
// are computed from the digits of n by a linear scheme with finitely many states. Sums, products, convolutions and
// progressions have schemes again. The states that a scheme reaches make a finite automaton, and a statement holds
// if it holds in each of them. Nothing is fitted to terms.
package residue

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"slices"

	"github.com/gfverify/gfverify/internal/base/abort"
	"github.com/gfverify/gfverify/internal/base/limit"
	"github.com/gfverify/gfverify/internal/series/term"
	"github.com/gfverify/gfverify/poly"
)

// An Op says what kind of statement one is.
type Op int

// The kinds of statement. And and Or look at an operand only where those before it leave the answer open.
const (
	And       Op = iota // true without operands
	Or                  // false without operands
	Not                 // of its one operand
	Congruent           // Left = Right mod Modulus, where no denominator may share a factor with the modulus
	Related             // Left stands in the relation Is to 0, and is a polynomial or a combination of remainders
)

// A Statement is about terms in one index.
type Statement struct {
	Op                   Op
	Operands             []Statement
	Left, Right, Modulus term.Term
	Is                   term.Relation
}

// mapped replaces each term of a statement.
func (s Statement) mapped(image func(term.Term) term.Term) Statement {
	for _, t := range []*term.Term{&s.Left, &s.Right, &s.Modulus} {
		if *t != nil {
			*t = image(*t)
		}
	}
	s.Operands = slices.Clone(s.Operands)
	for i, operand := range s.Operands {
		s.Operands[i] = operand.mapped(image)
	}
	return s
}

func (s Statement) subst(ctx context.Context, index string, image *poly.Poly) Statement {
	return s.mapped(func(t term.Term) term.Term {
		return abort.Must(term.Subst(ctx, t, map[string]*poly.Poly{index: image}))
	})
}

// ErrNotResidues says that a statement compares values, and not just their residues.
var ErrNotResidues = limit.Undecided("it compares more than residues")

// An Answer is about the indices from Start on. The caller has to decide those before.
type Answer struct {
	Start int
	// Witness is nil if the statement holds. Otherwise it is false there, or has no meaning if Undefined is set.
	// If First is set, it holds at all indices from Start to just before.
	Witness          *big.Int
	Undefined, First bool
	// Lines say why, and Automata are those of the residues that they speak of.
	Lines    []string
	Automata []*Automaton
}

// maxClasses bounds the residue classes into which the index is split.
const maxClasses = 360

// Decide answers for every value of the index from the given one on.
func Decide(ctx context.Context, s Statement, index string, from int) (*Answer, error) {
	return decide(&budget{ctx, maxWork}, s, index, from)
}

func decide(work *budget, s Statement, index string, from int) (*Answer, error) {
	for period := 1; period <= maxClasses; {
		answer := &Answer{Start: from, First: true}
		err := abort.Do(func() {
			for class := range period {
				answer.include(work, s, progression{index, period, class}, from)
			}
		})
		var finer needsClasses
		switch {
		case err == nil:
			return answer, nil
		case !errors.As(err, &finer):
			return nil, err
		}
		period *= int(finer)
	}
	return nil, limit.Undecided("the index falls into over %d residue classes", maxClasses)
}

// A progression is the indices period*index + class.
type progression struct {
	index         string
	period, class int
}

// include adds the answer for one progression.
func (a *Answer) include(work *budget, s Statement, g progression, from int) {
	if name := term.Display(g.index); g.period > 1 {
		s = s.subst(work.ctx, g.index, poly.Var(g.index).Mul(poly.Int(int64(g.period))).Add(poly.Int(int64(g.class))))
		a.Lines = append(a.Lines, fmt.Sprintf("Put %d*%s + %d for %[2]s.", g.period, name, g.class))
	}
	first, _ := floorDiv(from-g.class+g.period-1, g.period)
	q := newQuestion(work, g.index)
	parts := q.conjuncts(s)
	start := max(first, q.start)
	if start > first {
		a.Start = max(a.Start, (start-1)*g.period+g.class+1)
	}
	q.guard()
	for _, part := range parts {
		f := q.failure(part, start)
		if f == nil {
			continue
		}
		if f.truth == open {
			abort.If(q.obstacle)
		}
		n := new(big.Int).Mul(f.at, big.NewInt(int64(g.period)))
		if n.Add(n, big.NewInt(int64(g.class))); a.Witness == nil || n.Cmp(a.Witness) < 0 {
			a.Witness, a.Undefined = n, f.truth == undefined
		}
		a.First = a.First && f.first
	}
	q.explain(a)
	a.Lines = append(a.Lines, fmt.Sprintf("That decides every %s >= %d.", term.Display(g.index), start))
}
