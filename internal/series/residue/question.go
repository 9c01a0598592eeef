package residue

import (
	"fmt"
	"math/big"
	"slices"

	"github.com/gfverify/gfverify/internal/base/abort"
	"github.com/gfverify/gfverify/internal/base/limit"
	"github.com/gfverify/gfverify/internal/series/term"
)

// A question turns a statement into a function of finitely many residues.
type question struct {
	*scope
	readers      map[primePower]*reader
	observations []*observation
	sides        []*Automaton // shown to a reader only
	obstacle     error        // why a truth may be open
}

func newQuestion(work *budget, index string) *question {
	return &question{scope: &scope{work: work, index: index}, readers: map[primePower]*reader{}}
}

// An observation is p^pole times a term, modulo p^(k+pole). It has a cycle or an automaton.
type observation struct {
	term term.Term
	primePower
	pole, modulus, scale int // scale is p^pole
	// whole is set if the residue matters, and not only whether it is 0.
	whole     bool
	cycle     vector
	automaton *Automaton
}

func (o *observation) at(n int) uint32 {
	if o.automaton != nil {
		return o.automaton.At(n)
	}
	return o.cycle[n%len(o.cycle)]
}

// class is all that the statement needs to know of a value.
func (o *observation) class(value uint32) uint32 {
	if value %= uint32(o.modulus); !o.whole {
		return min(value, 1)
	}
	return value / uint32(o.scale)
}

func intPow(base, n int) int { return int(ratPow(big.NewRat(int64(base), 1), n).Num().Int64()) }

// readAt reads t precisely enough to give it modulo p^k.
func (q *question) readAt(t term.Term, m primePower) (*reader, sequence) {
	for precision := (primePower{m.p, max(m.k, 1)}); ; {
		if q.readers[precision] == nil {
			q.readers[precision] = newReader(q.scope, precision.p, precision.k)
		}
		a := q.readers[precision].read(t)
		if m.k+a.pole <= precision.k {
			return q.readers[precision], a
		}
		precision.k = m.k + a.pole
	}
}

func (q *question) observe(t term.Term, m primePower, whole bool) *observation {
	for _, o := range q.observations {
		if o.primePower == m && o.whole == whole && term.Key(o.term) == term.Key(t) {
			return o
		}
	}
	r, a := q.readAt(t, m)
	o := &observation{term: t, primePower: m, pole: a.pole, modulus: intPow(m.p, m.k+a.pole), scale: intPow(m.p, a.pole), whole: whole, cycle: a.cycle}
	if a.scheme != nil {
		o.automaton = q.work.explore(r.p, r.walkOf(a.scheme), maxStates)
		o.automaton.Title = o.title(r.q)
	}
	q.observations = append(q.observations, o)
	return o
}

func (o *observation) title(modulus int) string {
	if o.pole > 0 {
		return fmt.Sprintf("%d*(%s) modulo %d", intPow(o.p, o.pole), o.term, modulus)
	}
	return fmt.Sprintf("%s modulo %d", o.term, modulus)
}

// A truth is what a statement comes to at one index.
type truth int

const (
	no truth = iota
	yes
	undefined
	open // it turns on a residue that is out of reach
)

func truthOf(holds bool) truth {
	if holds {
		return yes
	}
	return no
}

// A formula gives the truth of a statement from the classes of some observations.
type formula struct {
	uses  []*observation
	truth func(classes map[*observation]uint32) truth
}

func fixed(t truth) formula {
	return formula{truth: func(map[*observation]uint32) truth { return t }}
}

// equals is true where the observation has the class.
func equals(o *observation, class uint32, otherwise truth) formula {
	return formula{[]*observation{o}, func(classes map[*observation]uint32) truth {
		if classes[o] == class {
			return yes
		}
		return otherwise
	}}
}

// chain gives the first truth that is not the neutral one.
func chain(parts []formula, neutral truth) (f formula) {
	for _, part := range parts {
		for _, o := range part.uses {
			if !slices.Contains(f.uses, o) {
				f.uses = append(f.uses, o)
			}
		}
	}
	f.truth = func(classes map[*observation]uint32) truth {
		for _, part := range parts {
			if t := part.truth(classes); t != neutral {
				return t
			}
		}
		return neutral
	}
	return f
}

// decisive reports whether the formula is a constant other than the neutral truth, so that no later one is looked at.
func (f formula) decisive(neutral truth) bool { return len(f.uses) == 0 && f.truth(nil) != neutral }

// conjuncts returns formulas that are all true just where the statement is. Each can be decided on its own.
func (q *question) conjuncts(s Statement) (parts []formula) {
	switch s.Op {
	case And:
		for _, operand := range s.Operands {
			if parts = append(parts, q.conjuncts(operand)...); len(parts) > 0 && parts[len(parts)-1].decisive(yes) {
				break
			}
		}
		return parts
	case Or:
		for _, operand := range s.Operands {
			if parts = append(parts, chain(q.conjuncts(operand), yes)); parts[len(parts)-1].decisive(no) {
				break
			}
		}
		return []formula{chain(parts, no)}
	case Not:
		f := chain(q.conjuncts(s.Operands[0]), yes)
		return []formula{{f.uses, func(classes map[*observation]uint32) truth {
			return [...]truth{yes, no, undefined, open}[f.truth(classes)]
		}}}
	case Congruent:
		return q.congruence(s)
	}
	return []formula{q.relation(s.Left, s.Is)}
}

func (q *question) congruence(s Statement) (parts []formula) {
	modulus, ok := term.AsRat(s.Modulus)
	if !ok || !modulus.IsInt() || modulus.Sign() <= 0 {
		abort.Undecided("an automaton needs a fixed modulus, not %s", s.Modulus)
	}
	powers := factor(q.work, modulus.Num())
	if len(powers) == 0 {
		q.needInteger(s.Left)
		q.needInteger(s.Right)
	}
	var meaning, unknown []formula
	difference := abort.Must(term.Sub(q.work.ctx, s.Left, s.Right))
	for _, m := range powers {
		err := abort.Do(func() {
			for _, side := range []term.Term{s.Left, s.Right} {
				if _, a := q.readAt(side, m); a.pole > 0 {
					meaning = append(meaning, equals(q.observe(side, primePower{m.p, 0}, false), 0, undefined))
				}
			}
			// Against a number, the automaton of the side itself says more to a reader, and serves every such number.
			if c, ok := term.AsRat(s.Right); ok && c.Sign() != 0 {
				if _, right := q.readAt(s.Right, m); right.pole == 0 {
					parts = append(parts, equals(q.observe(s.Left, m, true), right.cycle[0], no))
					return
				}
			}
			o := q.observe(difference, m, false)
			if parts = append(parts, equals(o, 0, no)); o.automaton != nil && len(o.automaton.Next) == 1 {
				q.showSide(s.Left, m)
			}
		})
		// Another prime may yet tell the sides apart, if they have a meaning modulo this one.
		if len(powers) > 1 && limit.IsUndecided(err) && abort.Do(func() { q.ranges = nil; q.needInteger(s.Left); q.needInteger(s.Right) }) == nil {
			q.obstacle, unknown, err = err, []formula{fixed(open)}, nil
		}
		abort.If(err)
	}
	return slices.Concat(meaning, parts, unknown)
}

// shownStates bounds the automaton of a side, which the proof does not need.
const shownStates = 64

// showSide keeps the automaton of one side, since that of a difference that is 0 shows nothing.
func (q *question) showSide(t term.Term, m primePower) {
	r, a := q.readAt(t, m)
	if a.scheme == nil || a.scheme.size() == 0 || r.p > shownStates {
		return
	}
	if err := abort.Do(func() {
		side := q.work.explore(r.p, r.walkOf(a.scheme), shownStates)
		side.Title = (&observation{term: t, primePower: m, pole: a.pole}).title(r.q)
		q.sides = append(q.sides, side)
	}); !limit.IsUndecided(err) {
		abort.If(err)
	}
}

// The guard looks at up to guardedTerms indices, and at no term of a sequence far past guardedReach.
const (
	guardedTerms = 24
	guardedReach = 1000
)

// guard compares the first values of each observation with the exact terms.
func (q *question) guard() {
	for _, o := range q.observations {
		q.guardValues(o, o.at)
	}
}

func (q *question) guardValues(o *observation, at func(n int) uint32) {
	r := newRing(q.work, o.p, max(o.k+o.pole, 1))
	for n := q.start; n < q.start+guardedTerms && n*q.reach <= guardedReach && q.reach <= guardedReach; n++ {
		value, err := term.Eval(q.work.ctx, o.term, term.Point{q.index: n})
		if limit.IsUndecided(err) {
			break
		}
		c, ok := value.Rat()
		if ok = ok && err == nil; ok {
			exact := r.timesPower(r.constant(c), o.pole)
			ok = exact.pole == 0 && (int(exact.cycle[0])-int(at(n)))%o.modulus == 0
		}
		if !ok {
			abort.Undecided("internal fault: the automaton of %s is wrong at %d", o.title(o.modulus), n)
		}
	}
}

func (q *question) explain(a *Answer) {
	for _, o := range q.observations {
		if o.automaton == nil {
			a.Lines = append(a.Lines, fmt.Sprintf("%s has the period %d.", o.title(o.modulus), len(o.cycle)))
			continue
		}
		states := "one state"
		if len(o.automaton.Next) > 1 {
			states = fmt.Sprintf("%d states", len(o.automaton.Next))
		}
		a.Lines = append(a.Lines, fmt.Sprintf("%s has an automaton with %s in base %d.", o.automaton.Title, states, o.p))
		a.Automata = append(a.Automata, o.automaton)
	}
	a.Automata = append(a.Automata, q.sides...)
}
