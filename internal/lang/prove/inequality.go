package prove

import (
	"fmt"
	"slices"

	"github.com/gfverify/gfverify/internal/base/abort"
	"github.com/gfverify/gfverify/internal/lang/value"
	"github.com/gfverify/gfverify/internal/series/inequality"
	"github.com/gfverify/gfverify/internal/series/term"
)

// comparesSizes reports whether a goal is an inequality between terms that are not just rational functions.
func (g goal) comparesSizes() bool {
	return !g.isDifference && term.Contains(g.term, func(t term.Term) bool {
		b, ok := t.(*term.Branch)
		if !ok || b.Is != term.NonNegative {
			return false
		}
		_, isRational := b.Test.(*term.Rational)
		return !isRational
	})
}

// isCongruence reports whether a goal takes the remainder of a sequence, of which no estimate says anything.
func (g goal) isCongruence() bool {
	return term.Contains(g.term, func(t term.Term) bool {
		floor, ok := t.(*term.Floor)
		return ok && term.Contains(floor.Arg, func(t term.Term) bool {
			switch t.(type) {
			case *term.Application, *term.Sum, *term.Binomial, *term.Factorial:
				return true
			}
			return false
		})
	}) && !g.comparesSizes()
}

// estimate decides a goal in one index by an argument for large indices, and a scan of the others.
func (p Prover) estimate(g goal, from int) (decision, error) {
	a, err := inequality.Decide(p.ctx, g.term, g.indices[0].variable, from)
	if err != nil {
		return decision{}, err
	}
	return g.scanned(a), nil
}

// onRegion proves a goal in several indices.
func (p Prover) onRegion(g goal) (d decision, err error) {
	defer abort.Catch(&err)
	linear := goal{term: g.term, indices: slices.Clone(g.indices)}
	for i, index := range g.indices {
		// An integer is at most floor(a) just if it is at most a.
		for floor, ok := index.to.(*term.Floor); ok; floor, ok = floor.Arg.(*term.Floor) {
			linear.indices[i].to = floor.Arg
		}
	}
	claim := linear.claim(p.ctx)
	lines, err := inequality.OnRegion(p.ctx, claim.Term, claim.Indices, claim.Conditions)
	return decision{goal: g, method: "the signs of the factors of the difference", lines: lines}, err
}

func (g goal) scanned(a *inequality.Answer) decision {
	d := decision{goal: g, method: a.Method, lines: a.Lines}
	switch index := g.indices[0]; {
	case a.Holds:
		d.special = []term.Point{{index.variable: a.At}}
	case a.Late:
		d.late = fmt.Sprintf("it fails for infinitely many %s, by %s; the first is out of reach, at %d or later", index.name, a.Method, a.At)
	default:
		d.at, d.first, d.err = term.Point{index.variable: a.At}, !a.Skipped, a.Err
	}
	return d
}

// lateFailure is the outcome of a goal that fails at no known point.
func (d decision) lateFailure() value.Outcome {
	o := value.Refuted(value.Because(d.late))
	o.Findings[0].Evidence = []fmt.Stringer{proofText(d.lines)}
	return o
}
