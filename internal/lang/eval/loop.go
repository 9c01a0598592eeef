package eval

import (
	"context"
	"errors"
	"slices"

	"github.com/gfverify/gfverify/internal/base/limit"
	"github.com/gfverify/gfverify/internal/lang/prove"
	"github.com/gfverify/gfverify/internal/lang/syntax"
	"github.com/gfverify/gfverify/internal/lang/value"
)

func (e evaluator) loop(x syntax.Loop, body syntax.Expr, in *Scope) value.Loop {
	w := e.Workspace // the loop may outlive this task
	late := make([]bool, len(x.Binders))
	bind := func(values []value.Value) *Scope {
		inner := in
		for i, v := range values {
			inner = inner.With(x.Binders[i].Name, v)
			inner.late = late[i]
		}
		return inner
	}
	loop := value.Loop{Body: func(bound []value.Value) value.Clause { return w.Clause(body, bind(bound)) }}
	if x.Filter != nil {
		loop.Filter = func(bound []value.Value) value.Clause { return w.Clause(x.Filter, bind(bound)) }
	}
	for i, b := range x.Binders {
		_, integers := b.Over.(*syntax.Range)
		late[i] = b.Over != nil && !integers && e.holdsImages(b.Over, bind(make([]value.Value, i)))
		loop.Binders = append(loop.Binders, value.Binder{Name: b.Name.Name, Infinite: b.Over == nil, Bounded: b.UpTo != nil, Primes: b.Primes,
			Range: func(ctx context.Context, outer []value.Value) (value.Range, error) {
				return w.evaluator(ctx).rangeOf(b, bind(outer))
			}})
	}
	return loop
}

func (e evaluator) rangeOf(b syntax.Binder, in *Scope) (r value.Range, err error) {
	from, to := b.From, b.UpTo
	if integers, ok := b.Over.(*syntax.Range); ok {
		from, to = integers.From, integers.To
	} else if b.Over != nil {
		r.Items, err = As(e.ctx, e.Workspace, b.Over, in, value.AsItems)
		return r, err
	}
	switch {
	case from == nil: // all primes
		r.From = value.FromInt(2)
	case b.Strict:
		if r.From, err = e.end(from, in, value.Floor); err == nil {
			r.From, err = value.Add(e.ctx, r.From, value.FromInt(1))
		}
	default:
		r.From, err = e.end(from, in, value.Ceil)
	}
	if to != nil && err == nil {
		r.To, err = e.end(to, in, value.Floor)
	}
	return r, err
}

// end returns an end of a range, rounded inward.
func (e evaluator) end(x syntax.Expr, in *Scope, round value.Coercion[value.Value]) (value.Value, error) {
	v, err := e.eval(x, in)
	if r, ok := v.(value.Ratio); err != nil || ok && r.Rat.IsInt() {
		return v, err
	}
	v, err = round(e.ctx, v)
	return v, syntax.At(x, err)
}

func (e evaluator) rangeList(x *syntax.Range, in *Scope) (value.Value, error) {
	r, err := e.rangeOf(syntax.Binder{Over: x}, in)
	if err != nil {
		return nil, err
	}
	first, last, err := prove.New(e.ctx).Ends(r)
	var l value.List
	for n := first; n <= last && err == nil; n++ {
		l.Items = append(l.Items, value.FromInt(n))
	}
	return l, err
}

// notingReversed records each range that ends well before it starts, since some authors negate a sum over one.
func notingReversed(loop value.Loop) value.Loop {
	loop.Binders = slices.Clone(loop.Binders)
	for i, b := range loop.Binders {
		loop.Binders[i].Range = func(ctx context.Context, outer []value.Value) (value.Range, error) {
			r, err := b.Range(ctx, outer)
			from, hasFrom := r.From.(value.Ratio)
			to, hasTo := r.To.(value.Ratio)
			if hasFrom && hasTo && from.Rat.Num().Int64() > to.Rat.Num().Int64()+1 {
				value.ReversedRange.Note(ctx, "the range %v..%v as empty", from.Rat.Num(), to.Rat.Num())
			}
			return r, err
		}
	}
	return loop
}

// comprehension returns a list, or a family if the items cannot be listed.
func (e evaluator) comprehension(x *syntax.Comprehension, in *Scope) (value.Value, error) {
	loop := e.loop(x.Loop, x.Body, in)
	if slices.ContainsFunc(loop.Binders, func(b value.Binder) bool { return b.Infinite }) {
		return value.Family{Loop: loop}, nil
	}
	var l value.List
	err := prove.New(e.ctx).Each(notingReversed(loop), func(bound []value.Value) error {
		item, err := e.needing(in, bound...)(loop.Body(bound).Value(e.ctx))
		if _, number := item.(value.Ratio); err == nil && !number {
			inner := in
			for i, v := range bound {
				inner = inner.With(x.Binders[i].Name, v)
			}
			err = e.checkHidden(x.Body, inner, item)
		}
		if l.Items = append(l.Items, item); err != nil {
			return err
		}
		return limit.Terms.Check(e.ctx, float64(len(l.Items)), "this list")
	})
	if errors.Is(err, value.ErrSymbolic) {
		return value.Family{Loop: loop}, nil
	}
	return l, err
}
