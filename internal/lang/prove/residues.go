package prove

import (
	"context"
	"slices"

	"github.com/gfverify/gfverify/internal/base/abort"
	"github.com/gfverify/gfverify/internal/base/limit"
	"github.com/gfverify/gfverify/internal/lang/value"
	"github.com/gfverify/gfverify/internal/series/residue"
	"github.com/gfverify/gfverify/internal/series/sequence"
	"github.com/gfverify/gfverify/internal/series/term"
)

// A residueReader has the evaluator work out a statement for package residue. Its methods abort on failure.
type residueReader struct {
	Prover
	// indices stand for the names without an end, and places finds them by their place in the loop.
	indices []openIndex
	places  map[int]int
	// primes says whether they run over the primes. A name whose range ends with the prime may then be any integer.
	primes bool
	// modular is set once a modulus or a remainder is met.
	modular     bool
	comparisons int
}

// readResidues returns the statement of a loop in which some names have no end.
func (p Prover) readResidues(u value.Universal, primes bool) (r *residueReader, s residue.Statement, err error) {
	defer abort.Catch(&err)
	r = &residueReader{Prover: New(p.ctx), places: map[int]int{}, primes: primes}
	return r, r.loop(u.Loop, nil, true), nil
}

func allOf(operands ...residue.Statement) residue.Statement {
	return residue.Statement{Op: residue.And, Operands: operands}
}

func anyOf(operands ...residue.Statement) residue.Statement {
	return residue.Statement{Op: residue.Or, Operands: operands}
}

func negation(s residue.Statement) residue.Statement {
	return residue.Statement{Op: residue.Not, Operands: []residue.Statement{s}}
}

// loop reads the cases that begin with the bound values. Only the outermost loop may have a name without an end.
func (r *residueReader) loop(loop value.Loop, bound []value.Value, outermost bool) residue.Statement {
	if len(bound) == len(loop.Binders) {
		if loop.Filter == nil {
			return r.statement(loop.Body(bound))
		}
		return r.implication(loop.Filter(bound), loop.Body(bound))
	}
	binder, bound := loop.Binders[len(bound)], slices.Clip(bound)
	ends := abort.Must(binder.Range(r.ctx, bound))
	switch {
	case binder.Infinite && outermost && ends.To == nil && binder.Primes == r.primes:
		return r.loop(loop, append(bound, r.open(binder, ends, len(bound))), outermost)
	case binder.Infinite || !outermost && slices.ContainsFunc(r.indices, func(i openIndex) bool { return i.name == binder.Name }):
		abort.If(residue.ErrNotResidues)
	case r.primes && outermost && ends.From != nil && isPlainInteger(r.ctx, ends.From) && value.IsSymbolic(ends.To) && isPlainInteger(r.ctx, ends.To):
		v, _ := value.NewIndex(r.ctx, binder.Name)
		return r.loop(loop, append(bound, v), outermost)
	}
	all := allOf()
	abort.If(r.members(binder, ends, func(v value.Value) error {
		all.Operands = append(all.Operands, r.loop(loop, append(bound, v), outermost))
		return nil
	}))
	return all
}

// open returns the index of the name at a place of the outermost loop. It is the same in all cases of the names before.
func (r *residueReader) open(binder value.Binder, ends value.Range, place int) value.Value {
	from := abort.Must(value.AsTerm(r.ctx, ends.From))
	at, known := r.places[place]
	if !known {
		newIndex := value.NewIndex
		if r.primes {
			newIndex = value.NewPrime
		}
		_, variable := newIndex(r.ctx, binder.Name)
		at, r.indices = len(r.indices), append(r.indices, openIndex{name: binder.Name, variable: variable, from: from})
		r.places[place] = at
	}
	if !sequence.OverIntegers(from) || term.Key(from) != term.Key(r.indices[at].from) {
		abort.If(residue.ErrNotResidues)
	}
	return value.FromTerm(term.Var(r.indices[at].variable))
}

// single returns the only index, and its first value.
func (r *residueReader) single() (index openIndex, from int, ok bool) {
	if len(r.indices) != 1 {
		return index, 0, false
	}
	from, ok = term.AsInt(r.indices[0].from)
	return r.indices[0], from, ok
}

func isPlainInteger(ctx context.Context, v value.Value) bool {
	t, err := value.AsTerm(ctx, v)
	return err == nil && sequence.OverIntegers(t)
}

func (r *residueReader) implication(condition, consequence value.Clause) residue.Statement {
	if holds, err := Condition(r.ctx, condition); err == nil && !holds {
		return allOf()
	}
	return anyOf(negation(r.statement(condition)), r.statement(consequence))
}

func (r *residueReader) statement(clause value.Clause) residue.Statement {
	if r.comparisons++; r.comparisons > maxGoals {
		abort.If(limit.Undecided("it falls into more than %d statements", maxGoals))
	}
	s := value.Plain(abort.Must(clause.Value(r.ctx)))
	switch s := s.(type) {
	case value.Universal:
		return r.loop(s.Loop, nil, false)
	case value.Connective:
		return r.connective(s)
	case value.List:
		if len(s.Items) > 0 {
			all := allOf()
			for _, item := range s.Items {
				all.Operands = append(all.Operands, r.statement(value.Ready(item)))
			}
			return all
		}
	case value.Comparison:
		if value.IsSymbolic(s) {
			return r.comparison(s)
		}
	}
	if abort.Must(Condition(r.ctx, value.Ready(s))) {
		return allOf()
	}
	return anyOf()
}

func (r *residueReader) connective(c value.Connective) residue.Statement {
	if needOneReading(c); c.Op == "implies" {
		return r.implication(c.Operands[0], c.Operands[1])
	}
	var operands, opposites []residue.Statement
	for _, operand := range c.Operands {
		s := r.statement(operand)
		operands, opposites = append(operands, s), append(opposites, negation(s))
	}
	switch {
	case c.Op == "and":
		return allOf(operands...)
	case c.Op == "or":
		return anyOf(operands...)
	case c.Op == "not":
		return opposites[0]
	case len(operands) > 2:
		abort.If(value.Unsupported("a chain of equivalences"))
	}
	return anyOf(allOf(operands...), allOf(opposites...))
}

func (r *residueReader) comparison(c value.Comparison) residue.Statement {
	switch c.Op {
	case "in":
		some := anyOf()
		for _, item := range abort.Must(value.AsItems(r.ctx, c.Right)) {
			some.Operands = append(some.Operands, r.statement(value.Ready(value.Equation(c.Left, item))))
		}
		return some
	case "!=", "<":
		c.Op = map[string]string{"!=": "=", "<": ">="}[c.Op]
		return negation(r.comparison(c))
	case "<=", ">":
		c.Left, c.Right, c.Op = c.Right, c.Left, map[string]string{"<=": ">=", ">": "<"}[c.Op]
		return r.comparison(c)
	}
	left, isList := value.Plain(c.Left).(value.List)
	if right, _ := value.Plain(c.Right).(value.List); isList && c.Op == "=" && len(left.Items) == len(right.Items) {
		all := allOf()
		for i := range left.Items {
			c.Left, c.Right = left.Items[i], right.Items[i]
			all.Operands = append(all.Operands, r.statement(value.Ready(c)))
		}
		return all
	}
	at := func(v value.Value) term.Term { return abort.Must(value.AsTerm(r.ctx, v)) }
	if c.Modulus != nil {
		r.modular = true
		return residue.Statement{Op: residue.Congruent, Left: at(c.Left), Right: at(c.Right), Modulus: at(c.Modulus)}
	}
	s := residue.Statement{Op: residue.Related, Left: difference(r.ctx, c), Is: term.Zero}
	if c.Op == ">=" {
		s.Is = term.NonNegative
	} else if c.Op != "=" {
		abort.If(residue.ErrNotResidues)
	}
	r.modular = r.modular || term.Contains(s.Left, func(t term.Term) bool { _, isFloor := t.(*term.Floor); return isFloor })
	return s
}
