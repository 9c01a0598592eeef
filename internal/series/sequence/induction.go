package sequence

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/gfverify/gfverify/internal/base/abort"
	"github.com/gfverify/gfverify/internal/base/limit"
	"github.com/gfverify/gfverify/internal/series/term"
	"github.com/gfverify/gfverify/poly"
)

// An induction shows that a recursion a equals a closed form from some index on: the closed form obeys the
// definition, which calls only earlier terms. So it serves recursions that satisfy no known recurrence.
type induction struct {
	*Prover
	ctx    context.Context
	of     *Recursion
	closed term.Term // in m
	from   int       // where they are said to be equal
}

// byInduction decides a term c*a(n+shift) + rest, where rest is free of the recursion a. It returns nil for any other.
func (p *Prover) byInduction(ctx context.Context, t term.Term, index string, from int) (answer *Answer) {
	var err error
	defer abort.Catch(&err) // with no answer
	parts := summands(ctx, t)
	for i, summand := range parts {
		weight, call := splitWeight(summand)
		app, ok := call.(*term.Application)
		if !ok || len(term.Indices(weight)) > 0 || weight.Value.IsZero() {
			continue
		}
		a, ok := app.Of.(*Recursion)
		rest := abort.Must(term.Add(ctx, slices.Concat(parts[:i], parts[i+1:])...))
		if !ok || a.occursIn(rest) {
			continue
		}
		if shift, ok := shiftOf(app.Args[0], index); ok {
			closed := abort.Must(term.Subst(ctx, abort.Must(term.Quo(ctx, term.Neg(rest), weight)), map[string]*poly.Poly{index: linear{1, -shift}.poly()}))
			return induction{p, ctx, a, closed, from + shift}.decide(t, index, shift)
		}
	}
	return nil
}

// decide evaluates t up to where the step of the induction begins, and at its first failure.
func (in induction) decide(t term.Term, index string, shift int) *Answer {
	a, claimed := in.of, in.from
	for in.from > max(a.first, claimed-maxDimension, 0) && in.agreesAt(in.from-1) {
		in.from--
	}
	definition := cmp.Or(a.equation, a.body)
	start := max(claimed, a.first+a.starting, in.callsEarlierFrom(definition))
	if start-in.from > maxDirect {
		return nil
	}
	step, conclusive := in.step(definition, start)
	if !conclusive {
		return nil
	}
	answer := &Answer{Holds: true}
	for n := claimed; n <= start; n++ {
		answer.Evaluated = append(answer.Evaluated, n-shift)
	}
	if !step.Holds {
		answer.Evaluated = append(answer.Evaluated, step.At-shift)
	}
	for _, n := range answer.Evaluated {
		v, err := term.Eval(in.ctx, t, term.Point{index: n})
		if limit.IsUndecided(err) {
			return nil
		} else if err != nil || !isZero(in.ctx, v) {
			return &Answer{At: n, Value: v, Err: err}
		}
	}
	if !step.Holds {
		return nil
	}
	opening := fmt.Sprintf("That is 0 at %s = %s. For the induction, let d be what is left of the definition of %s when %s is put for it.",
		term.Display(index), runs(answer.Evaluated), a.name, in.show(in.closed))
	answer.Lines = append([]string{opening}, step.Lines...)
	return answer
}

func (in induction) agreesAt(n int) bool {
	v, err := term.Eval(in.ctx, abort.Must(term.Sub(in.ctx, in.closed, term.Apply(in.of, term.Var(m)))), term.Point{m: n})
	return err == nil && v.IsZero()
}

// callsEarlierFrom returns an m from which every call in t is at an index from in.from to m - 1, but for
// the term that an equation is solved for. It aborts if there is none.
func (in induction) callsEarlierFrom(t term.Term) int {
	r := &reader{Prover: in.Prover, ctx: in.ctx, span: span{in.from, endless}, class: class{1, 0}}
	var visit func(t term.Term, loops []term.Range) term.Term
	visit = func(t term.Term, loops []term.Range) term.Term {
		switch t := t.(type) {
		case *term.Sum:
			loops = append(slices.Clip(loops), t.Range)
		case *term.Product:
			loops = append(slices.Clip(loops), t.Range)
		}
		if arg, ok := in.of.calls(t); ok && (in.of.equation == nil || len(loops) > 0 || !in.isSought(t)) {
			for _, end := range in.extremes(arg, loops) {
				if !r.nonNegative(end.Sub(poly.Int(int64(in.from)))) || !r.nonNegative(linear{1, -1}.poly().Sub(end)) {
					abort.If(errUndefined)
				}
			}
		}
		return abort.Must(term.Rebuild(in.ctx, t, func(part term.Term) term.Term { return visit(part, loops) }))
	}
	visit(t, nil)
	return r.low
}

// extremes returns the values of a linear argument at the corners of the loops around it. All others lie between them.
func (in induction) extremes(arg term.Term, loops []term.Range) []*poly.Poly {
	p, ok := term.AsPoly(arg)
	if !ok || p.TotalDegree() > 1 || len(loops) == 0 && !inIndexAlone(p.Vars()) {
		abort.If(errUndefined)
	}
	if len(loops) == 0 {
		return []*poly.Poly{p}
	}
	inner, outer := loops[len(loops)-1], loops[:len(loops)-1]
	var corners []*poly.Poly
	for _, end := range []term.Term{inner.Low, inner.High} {
		bound, ok := term.AsPoly(end)
		if !ok {
			abort.If(errUndefined)
		}
		corners = append(corners, in.extremes(term.FromPoly(p.Subst(map[string]*poly.Poly{inner.Index: bound})), outer)...)
	}
	return corners
}

func (in induction) isSought(t term.Term) bool {
	arg, ok := in.of.calls(t)
	if !ok {
		return false
	}
	shift, ok := shiftOf(arg, m)
	return ok && shift == 0
}

// with returns t with the closed form for each earlier term, and the given one for a(m).
func (in induction) with(t, latest term.Term) term.Term {
	if in.isSought(t) {
		return latest
	}
	if arg, ok := in.of.calls(t); ok {
		p, _ := term.AsPoly(arg)
		there := abort.Must(term.Subst(in.ctx, in.closed, map[string]*poly.Poly{m: p}))
		if OverIntegers(arg) {
			return there
		}
		return term.If(abort.Must(term.Sub(in.ctx, arg, term.NewFloor(arg))), term.Zero, there, Undefined())
	}
	return abort.Must(term.Rebuild(in.ctx, t, func(part term.Term) term.Term { return in.with(part, latest) }))
}

// degree bounds that of t in a(m).
func (in induction) degree(t term.Term) (degree int) {
	switch t := t.(type) {
	case *term.Addition:
		for _, summand := range t.Terms {
			degree = max(degree, in.degree(summand))
		}
		return degree
	case *term.Multiplication:
		for _, factor := range t.Factors {
			degree += in.degree(factor)
		}
		return degree
	}
	if in.isSought(t) {
		return 1
	} else if term.Contains(t, in.isSought) {
		return maxExponent
	}
	return 0
}

// step tests whether the closed form obeys the definition from start on. That says something
// of an equation only if it has just one solution each time.
func (in induction) step(definition term.Term, start int) (_ *Answer, conclusive bool) {
	zero := func(t term.Term) *Answer {
		return abort.Must(in.zero(in.ctx, abort.Must(term.Subst(in.ctx, t, map[string]*poly.Poly{m: poly.Var(in.name)})), in.name, start))
	}
	left := in.with(definition, in.closed)
	if in.of.equation == nil {
		return zero(abort.Must(term.Sub(in.ctx, left, in.closed))), true
	}
	if in.degree(definition) != 1 {
		return nil, false
	}
	if in.of.leadIn(in.ctx, definition) == nil { // or else its roots were looked at when it was defined
		lead := abort.Must(term.Sub(in.ctx, in.with(definition, term.Int(1)), in.with(definition, term.Int(0))))
		if !zero(term.If(lead, term.Zero, term.Int(1), term.Int(0))).Holds {
			return nil, false
		}
	}
	return zero(left), true
}
