package residue

import (
	"context"
	"maps"
	"math"
	"math/big"
	"slices"
	"strings"

	"github.com/gfverify/gfverify/internal/algebra/polycoeff"
	"github.com/gfverify/gfverify/internal/base/abort"
	"github.com/gfverify/gfverify/internal/series/term"
	"github.com/gfverify/gfverify/poly"
)

// A pattern is an index such as (4i + 1)*4^(j+1) - 1, whose digits in some base are known up to repetition.
// It is read as a polynomial in the indices, where the variable ^j stands for the base to the power j.
type pattern struct {
	work *budget
	base int
}

// A PatternAnswer is about all values of several indices. Witness is nil if the statement holds.
type PatternAnswer struct {
	Witness  term.Point
	Lines    []string
	Automata []*Automaton
}

// HasPower reports whether the index of some term of the statement holds a varying power.
func (s Statement) HasPower() (found bool) {
	s.mapped(func(t term.Term) term.Term {
		found = found || term.Contains(t, func(t term.Term) bool { return slices.ContainsFunc(arguments(t), holdsPower) })
		return t
	})
	return found
}

func holdsPower(t term.Term) bool {
	return term.Contains(t, func(t term.Term) bool { _, ok := t.(*term.Exponential); return ok })
}

// arguments returns those of t that say which term of a sequence it is.
func arguments(t term.Term) []term.Term {
	switch t := t.(type) {
	case *term.Application:
		return t.Args
	case *term.Factorial:
		return []term.Term{t.Arg}
	case *term.Binomial:
		return []term.Term{t.Top, t.Bottom}
	}
	return nil
}

// AlongPowers decides a statement whose indices occur only in one pattern N, or in linear functions of it. Each
// index runs from its first value, a polynomial in those before it, without end.
//
// The statement is decided as one about N, by an automaton in the pattern's base. A power repeats the step that
// reads one digit of what stands below it, so the states that the pattern can reach are found by a finite search.
func AlongPowers(ctx context.Context, s Statement, indices []string, first []*poly.Poly) (_ *PatternAnswer, err error) {
	defer abort.Catch(&err)
	p := &pattern{work: &budget{ctx, maxWork}}
	for i, index := range slices.Backward(indices) {
		s = s.subst(ctx, index, poly.Var(index).Add(first[i]))
	}
	whole := term.Fresh("N", indices)
	s, shape := p.abstract(s, whole)
	if slices.ContainsFunc(shape.Vars(), func(v string) bool { return !slices.Contains(indices, strings.TrimPrefix(v, "^")) }) {
		abort.Undecided("an index holds the variable of a sum or a series")
	}
	q := newQuestion(p.work, whole)
	q.fixed = true
	f := chain(q.conjuncts(s), yes)
	q.guard()
	if slices.ContainsFunc(f.uses, func(o *observation) bool { return o.automaton != nil && o.p != p.base }) {
		abort.Undecided("the index is written in base %d, and the automaton reads another", p.base)
	}
	g := q.family(p.base, f, q.start)
	q.combine(f, []*family{g})
	account := &Answer{Lines: []string{"The statement is one about a single index N, of which only some values occur."}}
	q.explain(account)
	answer := &PatternAnswer{Lines: append(account.Lines, "Each state that those values reach was looked at."), Automata: account.Automata}
	for _, end := range p.ends(g.automaton, shape) {
		tuple := g.automaton.Output[end.state]
		switch {
		case !g.inRange(int(tuple)) || g.fails[tuple] > yes:
			abort.Undecided("the automaton does not cover every value of the index")
		case !g.passes[tuple]:
			answer.Witness = term.Point{}
			for i, index := range indices {
				offset, _ := abort.Must(term.Eval(ctx, term.FromPoly(first[i]), answer.Witness)).Rat()
				answer.Witness[index] = end.at[index] + int(offset.Num().Int64())
			}
			return answer, nil
		}
	}
	return answer, nil
}

// abstract rewrites a statement in one index, and returns the pattern that this stands for.
func (p *pattern) abstract(s Statement, whole string) (_ Statement, shape *poly.Poly) {
	s.mapped(func(t term.Term) term.Term {
		term.Contains(t, func(t term.Term) bool {
			for _, arg := range arguments(t) {
				if found, ok := p.read(arg); ok && holdsPower(arg) && shape == nil {
					_, shape = found.Sub(found.Truncate(1)).Primitive()
				}
			}
			return false
		})
		return t
	})
	if shape == nil || shape.IsZero() {
		abort.Undecided("an index is not written in the powers of one prime")
	}
	var rewrite func(t term.Term) term.Term
	rewrite = func(t term.Term) term.Term {
		if found, ok := p.read(t); ok && holdsPower(t) {
			if slope, divides := found.Sub(found.Truncate(1)).Div(shape); divides && len(slope.Vars()) == 0 {
				return term.FromPoly(slope.Mul(poly.Var(whole)).Add(found.Truncate(1)))
			}
		}
		return abort.Must(term.Rebuild(p.work.ctx, t, rewrite))
	}
	return s.mapped(func(t term.Term) term.Term {
		if t = rewrite(t); slices.ContainsFunc(term.Indices(t), func(index string) bool { return index != whole }) {
			abort.Undecided("the indices occur outside of one pattern of digits")
		}
		return t
	}), shape
}

// read returns t as a pattern. The first power that it meets sets the base.
func (p *pattern) read(t term.Term) (_ *poly.Poly, ok bool) {
	fold := func(operands []term.Term, total *poly.Poly, op func(a, b *poly.Poly) *poly.Poly) (*poly.Poly, bool) {
		for _, operand := range operands {
			next, ok := p.read(operand)
			if !ok {
				return nil, false
			}
			p.work.spend(total.Len(), next.Len(), lookup)
			total = op(total, next)
		}
		return total, true
	}
	switch t := t.(type) {
	case *term.Addition:
		return fold(t.Terms, poly.Int(0), (*poly.Poly).Add)
	case *term.Multiplication:
		return fold(t.Factors, poly.Int(1), (*poly.Poly).Mul)
	case *term.Exponential:
		return p.readPower(t)
	}
	return term.AsPoly(t)
}

// maxExponent bounds the coefficients of the exponents in a pattern.
const maxExponent = 64

func (p *pattern) readPower(t *term.Exponential) (_ *poly.Poly, ok bool) {
	base, isInt := term.AsInt(t.Base)
	exponent, isPoly := term.AsPoly(t.Exponent)
	if !isInt || !isPoly || base < 2 || exponent.TotalDegree() > 1 || !polycoeff.AreIntegers(exponent) {
		return nil, false
	}
	parts := factor(p.work, big.NewInt(int64(base)))
	if len(parts) > 1 || p.base != 0 && p.base != parts[0].p {
		return nil, false
	}
	p.base, exponent = parts[0].p, exponent.Mul(poly.Int(int64(parts[0].k)))
	offset, ok := term.AsInt(term.FromPoly(exponent.Truncate(1)))
	if !ok || max(offset, -offset) > maxExponent {
		return nil, false
	}
	product := poly.Const(ratPow(big.NewRat(int64(p.base), 1), offset))
	for _, index := range exponent.Vars() {
		slope, ok := term.AsInt(term.FromPoly(exponent.Coeff(index, 1)))
		if !ok || slope < 0 || slope > maxExponent || !term.IsIndex(index) {
			return nil, false
		}
		product = product.Mul(poly.Var("^" + index).Pow(slope))
	}
	return product, true
}

// A position is a state, with the part of the index that is known and not yet read.
type position struct {
	state uint32
	carry int
}

// A visit is a position, and values of the indices that lead to it.
type visit struct {
	position
	at term.Point
}

func (v visit) with(index string, n int) visit {
	v.at = maps.Clone(v.at)
	v.at[index] = n
	return v
}

// ends returns the states that a pattern c0 + base^(g*j) * (c1 + ... * (slope*i + c)) leads to.
func (p *pattern) ends(a *Automaton, shape *poly.Poly) []visit {
	step := func(v visit) visit {
		carry, digit := floorDiv(v.carry, a.Base)
		v.position = position{a.Next[v.state][digit], carry}
		return v
	}
	visits, used := []visit{{at: term.Point{}}}, []string{}
	for {
		constant, isSmall := term.AsInt(term.FromPoly(shape.Truncate(1)))
		if shape = shape.Sub(shape.Truncate(1)); !isSmall || shape.Bits() > 30 {
			abort.Undecided("a coefficient of the index is too large")
		}
		for i := range visits {
			visits[i].carry += constant
		}
		if shape.IsZero() {
			break
		}
		at := slices.IndexFunc(shape.Vars(), func(v string) bool { return v[0] == '^' && shape.Valuation(v) > 0 })
		v := shape.Vars()[max(at, 0)]
		index := strings.TrimPrefix(v, "^")
		if slices.Contains(used, index) || at < 0 && (v != index || shape.TotalDegree() > 1 || shape.Len() > 1) {
			abort.Undecided("the powers in the index are not nested, each with an index of its own")
		}
		if used = append(used, index); at < 0 {
			slope, _ := term.AsInt(term.FromPoly(shape.Coeff(index, 1)))
			visits, shape = p.multiples(visits, index, slope, step), poly.Int(0)
			continue
		}
		digits := shape.Valuation(v)
		shape, _ = shape.Div(poly.Var(v).Pow(digits))
		visits = p.closure(visits, func(v visit, _ int) []visit {
			for range digits {
				v = step(v)
			}
			return []visit{v.with(index, v.at[index]+1)}
		})
	}
	for i := range visits {
		if visits[i].carry < 0 {
			abort.Undecided("the index may be negative")
		}
		for visits[i].carry > 0 {
			visits[i] = step(visits[i])
		}
	}
	return visits
}

// multiples adds slope*i to the carries, for every i >= 0, a digit of i at a time.
func (p *pattern) multiples(visits []visit, index string, slope int, step func(visit) visit) []visit {
	return p.closure(visits, func(v visit, depth int) (next []visit) {
		if float64(depth+1)*math.Log2(float64(p.base)) > 62 {
			abort.Undecided("the automaton is too deep")
		}
		for d := range p.base {
			w := v.with(index, v.at[index]+d*intPow(p.base, depth))
			w.carry += slope * d
			next = append(next, step(w))
		}
		return next
	})
}

// closure returns one visit of each position that the moves reach, the nearest first.
func (p *pattern) closure(layer []visit, moves func(v visit, depth int) []visit) (all []visit) {
	seen := map[position]bool{}
	for depth := 0; len(layer) > 0; depth++ {
		var next []visit
		for _, v := range layer {
			if p.work.spend(10 * lookup); !seen[v.position] {
				seen[v.position], all, next = true, append(all, v), append(next, moves(v, depth)...)
			}
		}
		layer = next
	}
	return all
}
