package syntax

import "slices"

// A hiding is an index whose name has a value already, and whose range may be meant as a condition
// on that value: the d of "for d in 1..4: Sum_{k=1..12, d | k} 1".
type hiding struct {
	index, hidden *Decl
	listed        bool // it is written "n in L", which in a comprehension always binds
}

// valueNamed returns what name stands for, if that may be a number.
func (p *parser) valueNamed(name string) *Decl {
	d := p.lookup(name)
	if d != nil && (d.Kind == Bound || d.Kind == Let && len(p.parametersOf(d)) == 0) {
		return d
	}
	return nil
}

// noteHiding records b, which is about to be bound, if its name has a range in this loop
// already, or has a value and doubtful is set. A range that uses the old value is no condition on it.
func (p *parser) noteHiding(loop *Loop, b Binder, doubtful, listed bool) {
	hidden := p.valueNamed(b.Name.Name)
	if hidden != nil && (doubtful || loop.binds(b.Name.Name)) && !b.uses(hidden) {
		loop.hidings = append(loop.hidings, hiding{b.Name, hidden, listed})
	}
}

// mayBeCondition reports whether b follows another range, and uses its index or has the name of an outer one.
func (p *parser) mayBeCondition(loop *Loop, b Binder) bool {
	outer := p.lookup(b.Name.Name)
	return slices.ContainsFunc(loop.Binders, func(earlier Binder) bool { return b.uses(earlier.Name) || outer != nil && outer.Kind == Bound })
}

// isChained reports whether b comes from a chain such as 0 <= k <= n, whose range begins before the name.
func (b Binder) isChained() bool { return b.Over != nil && b.Over.Where().Start < b.Name.Start }

func anyBinder(Binder) bool { return true }

func (b Binder) uses(d *Decl) bool { return holds(b.Over, d) || holds(b.From, d) }

func (h hiding) doubt() error {
	return h.index.Errorf(`%s has a value already, at %s, so this may be a condition on it or a new index: `+
		`write the condition after "where" in a loop with "for", or give the index another name`, h.index.Name, h.hidden.Position())
}

// refuseHidings refuses a sum or a list that has such an index.
func (l *Loop) refuseHidings(comprehension bool) {
	for _, h := range l.hidings {
		if !comprehension || !h.listed {
			fail(h.doubt())
		}
	}
}

// refuseLateIndex refuses 1 <= j <= k, 1 <= k <= n where k has a value already: print gives ranges in any order.
// It looks at the earlier ranges that printed accepts; in "for j in 1..k, k in L" the order is that of the language.
func (l *Loop) refuseLateIndex(printed func(Binder) bool) {
	for i, b := range l.Binders {
		isOuter := func(e Expr) bool {
			d := nameIn(e)
			return d != nil && d.Name == b.Name.Name && !slices.ContainsFunc(l.Binders, func(b Binder) bool { return b.Name == d })
		}
		usesOuter := func(b Binder) bool { return contains(b.Over, isOuter) || contains(b.From, isOuter) }
		for _, earlier := range l.Binders[:i] {
			if printed(earlier) && usesOuter(earlier) && !usesOuter(b) {
				fail(b.Name.Errorf("the range of %s may use this %s or the one outside: put this range first, or give the index another name", earlier.Name.Name, b.Name.Name))
			}
		}
	}
}

// withoutHidings returns the reading of a quantifier in which the hidden names keep their values.
func withoutHidings(q *ForAll) *ForAll {
	other := &ForAll{q.Span, Loop{Binders: slices.Clone(q.Binders)}, q.Body}
	for _, h := range q.hidings {
		i := slices.IndexFunc(q.Binders, func(b Binder) bool { return b.Name == h.index })
		b, at := q.Binders[i], h.index.Span
		index, sign, bound := &Name{at, h.index}, "in", b.Over
		if b.Strict {
			sign, bound = ">", b.From
		} else if b.Over == nil {
			sign, bound = ">=", b.From
		}
		other.Binders[i] = Binder{Name: h.index, Over: &List{Span: at, Items: []Expr{&Name{at, h.hidden}}}}
		other.require(&Compare{Span: at, Sides: []Expr{index, bound}, Operators: []string{sign}})
		if b.Primes {
			other.require(&Builtin{at, "prime", []Expr{index}})
		}
	}
	if q.Filter != nil {
		other.require(q.Filter)
	}
	return other
}
