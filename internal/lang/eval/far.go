package eval

import (
	"context"
	"math/big"
	"slices"

	"github.com/gfverify/gfverify/internal/base/limit"
	"github.com/gfverify/gfverify/internal/lang/builtin"
	"github.com/gfverify/gfverify/internal/lang/syntax"
	"github.com/gfverify/gfverify/internal/lang/value"
	"github.com/gfverify/gfverify/internal/series/far"
	"github.com/gfverify/gfverify/internal/series/sequence"
)

// A term that is far from any that has been worked out is found from a recurrence, which is derived at an open
// index. If that fails, the evaluator goes by the definition, and so gives any error in its own words. It always
// does so under a meter, where it is the guard of a proof or a search that must not depend on other claims.

const (
	// farGap is the distance from which a term of a function or sequence is far.
	farGap = 2000
	// farSummands is the length from which a sum is, and farFactorials that from which a sum of factorials is.
	farSummands, farFactorials = 100_000, 5000
	// singleShare is how many steps of a recursion cost as much as one far term.
	singleShare = 200
	// A derivation may poll its context so often for each term that it saves, and at most so often.
	stepsPerTerm, maxDerivation = 20, 20_000_000
	// maxMisses bounds the vain attempts of a loop whose terms can also go by their definition.
	maxMisses = 16
)

// A family is the terms of a function, sum or sequence along one index.
type family struct {
	terms    *far.Sequence // nil if no term stands for them
	opened   bool          // whether that was tried
	reached  int           // the greatest index that went by the definition
	requests int           // for far terms
	tried    int           // the steps in which no recurrence was found
}

// sequenceAt returns the values of open at an index from first on, or nil if no term stands
// for them, or if the search for their recurrence is not worth it for the one at n.
func (e evaluator) sequenceAt(f *family, n *big.Int, first int, open func(index value.Value) (value.Value, error)) *far.Sequence {
	if !f.opened && e.farMisses >= maxMisses && n.Cmp(big.NewInt(maxDerivation)) < 0 {
		return nil
	}
	if !f.opened {
		index, name := value.NewIndex(e.ctx, "n")
		if v, err := open(index); err == nil {
			if t, err := value.AsTerm(e.ctx, v); err == nil {
				f.terms = far.OfTerm(t, name, first)
			}
		}
		if f.opened = true; f.terms == nil {
			e.farMisses++
		}
	}
	steps := maxDerivation
	if n.IsInt64() && n.Int64() < maxDerivation/stepsPerTerm {
		steps = stepsPerTerm * int(n.Int64())
	}
	if f.terms == nil || steps <= 4*f.tried {
		return nil
	}
	ctx, cancel := limit.WithSteps(e.ctx, steps)
	defer cancel()
	if f.terms.Derive(ctx) != nil {
		if e.farMisses++; ctx.Err() != nil {
			f.tried = steps
			return nil
		}
	}
	return f.terms
}

func (e evaluator) familyOf(key callKey) *family {
	if e.families[key] == nil {
		e.families[key] = &family{}
	}
	return e.families[key]
}

func isFar(v value.Value, from int) (*big.Int, bool) {
	r, ok := value.Plain(v).(value.Ratio)
	if !ok || !r.Rat.IsInt() {
		return nil, false
	}
	return r.Rat.Num(), r.Rat.Num().Cmp(big.NewInt(int64(from))) >= 0
}

// farCall returns the terms of which a call of a function or sequence is a far one, and its index; or else nil.
func (e evaluator) farCall(d *syntax.Decl, args []value.Value, in *Scope) (terms *far.Sequence, n *big.Int, f *family) {
	place := slices.IndexFunc(args, func(v value.Value) bool { _, ok := isFar(v, farGap); return ok })
	if place < 0 || e.meter != nil || in.current().images != nil || in.current().open || e.active[d] > 0 {
		return nil, nil, nil
	}
	recursive := d.Kind == syntax.Sequence || isRecursive(d)
	if len(args) != arity(d) || !recursive && !sumsUp(d, place) {
		return nil, nil, nil
	}
	n, _ = isFar(args[place], farGap)
	with := func(index value.Value) []value.Value {
		return slices.Replace(slices.Clone(args), place, place+1, index)
	}
	if key, _ := keyOf(d, args); e.calls[key] != nil {
		return nil, nil, nil
	}
	// A family is told by the place of its index, and by the other arguments.
	key, numbers := keyOf(d, slices.Concat([]value.Value{value.FromInt(place)}, args[:place], args[place+1:]))
	if !numbers {
		return nil, nil, nil
	}
	f = e.familyOf(key)
	// Nothing says whether a loop is asking, so single terms are found until they have cost as much as all would.
	if recursive && n.IsInt64() && f.reached >= 0 && (n.Int64() < int64(f.reached+farGap) || n.Int64() < int64(f.requests)*singleShare) {
		return nil, n, f
	}
	f.requests++
	first, open := 0, func(index value.Value) (value.Value, error) {
		return e.symbolicCall(d, with(index), frame{depth: in.current().depth + 1})
	}
	if d.Kind == syntax.Sequence {
		v, err := e.Declared(e.ctx, d)
		defined, ok := v.(value.Defined)
		if err != nil || !ok || in.find(d) != nil {
			return nil, nil, nil
		}
		first, open = defined.Of.(*sequence.Recursion).First(), func(index value.Value) (value.Value, error) { return defined.At(e.ctx, index) }
	}
	return e.sequenceAt(f, n, first, open), n, f
}

// sumsUp reports whether the work of a function grows with one argument, by a sum or by the series of a coefficient.
func sumsUp(f *syntax.Decl, place int) (found bool) {
	varies := func(x syntax.Expr) bool { return anyName(x, func(d *syntax.Decl) bool { return d == f.Params[place] }) }
	syntax.Walk(f.Body, func(x syntax.Expr) bool {
		switch x := x.(type) {
		case *syntax.Range:
			found = found || varies(x.To) && !varies(x.From)
		case *syntax.Builtin:
			inSeveral := len(x.Args) > 2 && varies(x.Args[1])
			found = found || (x.Name == "coeff" || x.Name == "hypergeom") && len(x.Args) > 1 && (varies(x.Args[0]) || inSeveral)
		}
		return !found
	})
	return found
}

// callOrFar returns a call of a function or sequence: a far term at once, and any other as plain works it out.
func (e evaluator) callOrFar(d *syntax.Decl, args []value.Value, in *Scope, plain func() (value.Value, error)) (value.Value, error) {
	terms, n, f := e.farCall(d, args, in)
	if f == nil || n.BitLen() > 60 {
		return plain()
	}
	if terms != nil {
		if c, err := terms.Exact(e.ctx, int(n.Int64())); err == nil {
			if key, _ := keyOf(d, args); d.Kind == syntax.Function {
				e.calls[key] = value.FromRat(c)
			}
			return value.FromRat(c), nil
		}
	}
	v, err := plain()
	switch {
	case err == nil && f.reached >= 0:
		f.reached = max(f.reached, int(n.Int64()))
	case limit.IsUndecided(err) && f.reached >= 0 && e.ctx.Err() == nil && terms == nil:
		f.reached = -1 // the list of terms can grow no more
		return e.callOrFar(d, args, in, func() (value.Value, error) { return v, err })
	}
	return v, err
}

// farSum returns the partial sums or products of which x is a far one, and its last index; or else nil.
func (e evaluator) farSum(x *syntax.Builtin, in *Scope) (*far.Sequence, *big.Int) {
	if x.Name != "sum" && x.Name != "product" || len(x.Args) != 1 || e.meter != nil || in.current().images != nil || in.current().open {
		return nil, nil
	}
	c, ok := x.Args[0].(*syntax.Comprehension)
	if !ok || len(c.Binders) != 1 {
		return nil, nil
	}
	ends, ok := c.Binders[0].Over.(*syntax.Range)
	if !ok {
		return nil, nil
	}
	length := farSummands
	if hasFactorial(c.Body) {
		length = farFactorials
	}
	n, ok := isFar(e.cheap(ends.To, in), length)
	if !ok {
		return nil, nil
	}
	from := e.cheap(ends.From, in)
	first, ok := isFar(from, -farGap)
	if !ok || first.Cmp(big.NewInt(farGap)) > 0 {
		return nil, nil
	}
	return e.sequenceAt(&family{}, n, int(first.Int64()), func(index value.Value) (value.Value, error) {
		loop := e.loop(c.Loop, c.Body, in)
		loop.Binders[0].Range = func(context.Context, []value.Value) (value.Range, error) {
			return value.Range{From: from, To: index}, nil
		}
		return builtin.Named(x.Name).Call(e.ctx, builtin.Site{Node: x, Argument: func(int) value.Clause { return value.Ready(value.Family{Loop: loop}) }})
	}), n
}

// hasFactorial reports whether x has a part that is long to work out afresh at each index.
func hasFactorial(x syntax.Expr) (found bool) {
	syntax.Walk(x, func(part syntax.Expr) bool {
		call, ok := part.(*syntax.Builtin)
		found = found || ok && slices.Contains([]string{"factorial", "binomial", "catalan"}, call.Name)
		return !found
	})
	return found
}

// cheap returns the value of x if working it out once more costs little, and else nil.
func (e evaluator) cheap(x syntax.Expr, in *Scope) value.Value {
	plain := true
	syntax.Walk(x, func(part syntax.Expr) bool {
		switch part := part.(type) {
		case *syntax.Builtin:
			plain = plain && (in == nil || e.isClosed(part, in) || !slices.Contains([]string{"sum", "product", "mod"}, part.Name))
		case *syntax.Apply:
			plain = plain && (in == nil || e.isClosed(part, in))
		}
		return plain
	})
	if !plain {
		return nil
	}
	v, err := e.eval(x, in)
	if err != nil {
		return nil
	}
	return v
}
