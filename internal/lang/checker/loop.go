package checker

import (
	"cmp"
	"errors"
	"fmt"
	"strings"

	"github.com/gfverify/gfverify/internal/base/limit"
	"github.com/gfverify/gfverify/internal/lang/syntax"
)

// standardBound is how far an infinite statement is checked if it has no "up to".
const standardBound = 100

var errStop = errors.New("the loop has its answer")

func (e *evaluator) ends(from, to syntax.Expr, in *scope) (first, last int, err error) {
	if first, err = evalAs(e, from, in, asInt); err != nil {
		return 0, 0, err
	}
	switch {
	case to != nil:
		last, err = evalAs(e, to, in, asInt)
	case e.bound != noBound:
		last = e.bound
	default:
		last = max(first, 0) + standardBound
	}
	if err == nil {
		err = at(from, limit.Terms.Check(e.ctx, float64(last-first+1), "this range"))
	}
	return first, last, err
}

func (e *evaluator) rangeList(x *syntax.Range, in *scope) (value, error) {
	first, last, err := e.ends(x.From, x.To, in)
	var l list
	for n := first; n <= last && err == nil; n++ {
		l.items = append(l.items, fromInt(n))
	}
	return l, err
}

// iterate calls body for each binding that passes the filter.
func (e *evaluator) iterate(binders []syntax.Binder, filter syntax.Expr, in *scope, body func(*scope) error) error {
	if err := e.ctx.Err(); err != nil {
		return err
	}
	if len(binders) == 0 {
		if filter != nil {
			if passes, err := e.condition(filter, in); !passes || err != nil {
				return err
			}
		}
		return body(in)
	}
	b := binders[0]
	from, to := b.From, b.UpTo
	if r, ok := b.Over.(*syntax.Range); ok {
		from, to = r.From, r.To
	}
	if from != nil {
		first, last, err := e.ends(from, to, in)
		for n := first; n <= last && err == nil; n++ {
			err = e.iterate(binders[1:], filter, in.with(b.Name, fromInt(n)), body)
		}
		return err
	}
	items, err := evalAs(e, b.Over, in, asList)
	for i := 0; i < len(items) && err == nil; i++ {
		err = e.iterate(binders[1:], filter, in.with(b.Name, items[i], in.sourcesOf(b.Over, items[i])...), body)
	}
	return err
}

// condition decides a statement that steers a computation, so it must be certain.
func (e *evaluator) condition(x syntax.Expr, in *scope) (bool, error) {
	o, err := e.decide(x, in)
	if err == nil && o.bounded {
		err = at(x, limit.Undecided("this condition is only checked up to a bound"))
	}
	return o.holds, err
}

func (e *evaluator) comprehension(x *syntax.Comprehension, in *scope) (value, error) {
	for _, b := range x.Binders {
		if b.From != nil {
			return nil, at(b.From, fmt.Errorf("a list is finite: write %s in a..b", b.Name.Name))
		}
	}
	var l list
	err := e.iterate(x.Binders, x.Filter, in, func(in *scope) error {
		item, err := e.eval(x.Body, in)
		if l.items = append(l.items, item); err != nil {
			return err
		}
		return limit.Terms.Check(e.ctx, float64(len(l.items)), "this list")
	})
	return l, err
}

func (e *evaluator) forAll(x *syntax.ForAll, in *scope) (outcome, error) {
	if o, applies, err := e.proveRecurrence(x, in); applies || err != nil {
		return o, err
	}
	var cases int
	var failure, partial outcome
	var last *scope
	var open error
	err := e.iterate(x.Binders, x.Filter, in, func(in *scope) error {
		cases, last = cases+1, in
		o, err := e.decide(x.Body, in)
		switch {
		case limit.IsUndecided(err) && e.ctx.Err() == nil:
			open = e.inCase(x, in, err) // a later case may still refute the whole
		case err != nil:
			return e.inCase(x, in, err)
		case !o.holds:
			failure = o
			return errStop
		case o.bounded:
			partial = o
		}
		return nil
	})
	if errors.Is(err, errStop) {
		return refuted(func() string {
			reason := failure.reason()
			if part := failure.findings[0].statement; part != x.Body && len(failure.findings) == 1 {
				reason = "in " + brief(OneLine(part)) + ", " + reason
			}
			return "at " + e.bindings(x, last) + ": " + reason
		}), nil
	}
	if err != nil || open != nil {
		return outcome{}, cmp.Or(err, open)
	}
	var bounds []string
	for _, b := range x.Binders {
		if b.From != nil && cases == 0 {
			return outcome{}, errors.New("the bound leaves no case to check")
		} else if b.From != nil {
			_, top, err := e.ends(b.From, b.UpTo, last)
			if err != nil {
				return outcome{}, err
			}
			bounds = append(bounds, fmt.Sprintf("%s up to %d", b.Name.Name, top))
		}
	}
	explain := func() string {
		reason := "holds in all " + counted(cases, "case")
		if len(bounds) > 0 && x.Filter != nil {
			reason = fmt.Sprintf("holds for %s, where %s (%s)", strings.Join(bounds, ", "), OneLine(x.Filter), counted(cases, "case"))
		} else if len(bounds) > 0 {
			reason = fmt.Sprintf("holds for %s (%s)", strings.Join(bounds, ", "), counted(cases, "case"))
		}
		if partial.bounded {
			reason += ", where " + partial.reason()
		}
		return reason
	}
	if len(bounds) > 0 || partial.bounded {
		return checked(explain), nil
	}
	return proved(explain), nil
}

// inCase adds the values of the indices to an error.
func (e *evaluator) inCase(x *syntax.ForAll, in *scope, err error) error {
	var placed *syntax.Error
	if !errors.As(err, &placed) || e.ctx.Err() != nil {
		return err
	}
	return &syntax.Error{Span: placed.Span, Err: fmt.Errorf("at %s: %w", e.bindings(x, in), placed.Err)}
}

func (e *evaluator) bindings(x *syntax.ForAll, in *scope) string {
	parts := make([]string, len(x.Binders))
	for i, b := range x.Binders {
		parts[i] = b.Name.Name + " = " + e.show(in.lookup(b.Name))
	}
	return strings.Join(parts, ", ")
}
