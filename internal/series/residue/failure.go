package residue

import (
	"math/big"
	"slices"

	"github.com/gfverify/gfverify/internal/base/abort"
)

// A failure is an index at which a formula is not true.
type failure struct {
	at    *big.Int
	truth truth
	first bool
}

// A family is the observations in one base, with all those that are periodic, run side by side.
type family struct {
	members   []*observation
	automaton *Automaton
	// tuples hold the classes of the members, and then whether the index is in range.
	tuples []vector
	// passes and fails say of each tuple whether it goes with others that make the formula true, or not.
	passes []bool
	fails  []truth
}

// scanned is how many indices are tried one by one where automata read different bases.
const scanned = 1 << 18

// failure returns nil if the formula is true from the start on.
//
// In one base, the tuples of classes that occur are known exactly. Of several bases, it is not known which tuples
// occur together. The formula holds if it does for every combination, and fails if some tuple allows no other way.
func (q *question) failure(f formula, start int) *failure {
	families, period := q.families(f, start)
	if len(families) == 0 {
		return q.scan(f, start, period)
	}
	if q.combine(f, families) {
		return nil
	}
	var least *big.Int
	var family *family
	for _, g := range families {
		n := g.automaton.least(func(tuple uint32) bool { return g.inRange(int(tuple)) && !g.passes[tuple] })
		if n != nil && (least == nil || n.Cmp(least) < 0) {
			least, family = n, g
		}
	}
	if len(families) > 1 {
		if early := q.scan(f, start, scanned); early != nil {
			return early
		}
	}
	if least == nil {
		abort.Undecided("its automata read different bases, and neither settles it alone")
	}
	return &failure{least, family.fails[family.automaton.atBig(least)], len(families) == 1}
}

// families returns one for each base, or else the period of the formula.
func (q *question) families(f formula, start int) (families []*family, period int) {
	period = 1
	for _, o := range f.uses {
		if o.automaton == nil {
			period = min(lcm(period, len(o.classCycle())), maxWork)
		} else if !slices.ContainsFunc(families, func(g *family) bool { return g.automaton.Base == o.p }) {
			families = append(families, q.family(o.p, f, start))
		}
	}
	return families, period
}

func (q *question) family(base int, f formula, start int) *family {
	g := &family{}
	var automata []*Automaton
	for _, o := range f.uses {
		if o.automaton == nil {
			g.members, automata = append(g.members, o), append(automata, q.work.cyclic(base, o.classCycle()))
		} else if o.p == base {
			g.members, automata = append(g.members, o), append(automata, q.work.merged(o.automaton, o.class))
		}
	}
	g.automaton, g.tuples = q.work.together(append(automata, q.work.atLeast(base, start)))
	g.passes, g.fails = make([]bool, len(g.tuples)), make([]truth, len(g.tuples))
	return g
}

func (o *observation) classCycle() vector {
	classes := make(vector, len(o.cycle))
	for n, value := range o.cycle {
		classes[n] = o.class(value)
	}
	return shortest(classes)
}

func (g *family) inRange(tuple int) bool { return g.tuples[tuple][len(g.members)] == 1 }

// combine tries every choice of a tuple from each family that agree on the periodic classes, and marks the tuples.
// It reports whether the formula is true for all of them.
func (q *question) combine(f formula, families []*family) (holds bool) {
	holds, classes, chosen := true, map[*observation]uint32{}, make([]int, len(families))
	var choose func(depth int)
	choose = func(depth int) {
		q.work.spend(len(f.uses), lookup)
		if depth == len(families) {
			t := f.truth(classes)
			for i, g := range families {
				if t == yes {
					g.passes[chosen[i]] = true
				} else {
					g.fails[chosen[i]], holds = max(g.fails[chosen[i]], t), false
				}
			}
			return
		}
		g := families[depth]
		for i, tuple := range g.tuples {
			agrees := g.inRange(i)
			for j, o := range g.members {
				if depth > 0 && o.automaton == nil {
					agrees = agrees && classes[o] == tuple[j]
				} else {
					classes[o] = tuple[j]
				}
			}
			if chosen[depth] = i; agrees {
				choose(depth + 1)
			}
		}
	}
	choose(0)
	return holds
}

// scan returns the first failure among so many indices.
func (q *question) scan(f formula, start, count int) *failure {
	classes := map[*observation]uint32{}
	for n := start; n < start+count; n++ {
		q.work.spend(len(f.uses), lookup)
		for _, o := range f.uses {
			classes[o] = o.class(o.at(n))
		}
		if t := f.truth(classes); t != yes {
			return &failure{big.NewInt(int64(n)), t, true}
		}
	}
	return nil
}
