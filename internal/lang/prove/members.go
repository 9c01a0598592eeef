package prove

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/gfverify/gfverify/internal/base/limit"
	"github.com/gfverify/gfverify/internal/lang/value"
)

// byMembers decides "in", and equality with a set.
func byMembers(p Prover, s value.Value) (value.Outcome, bool, error) {
	c, ok := s.(value.Comparison)
	if ok && c.Op == "in" {
		return answer(p.member(c.Left, c.Right))
	}
	if _, ok = value.AsEquation(s); !ok {
		return pass()
	}
	a, b := value.Collection(c.Left), value.Collection(c.Right)
	if a == nil || b == nil || !value.Is[value.Set](value.Plain(a)) && !value.Is[value.Set](value.Plain(b)) {
		return pass()
	}
	o, err := p.equalSets(a.(value.Container).Parts(), b.(value.Container).Parts())
	if err == nil && o.Holds {
		err = cmp.Or(p.checkBraces(a, b), p.checkBraces(b, a))
	}
	return answer(o, err)
}

// checkBraces refuses to call a list equal to braces that may be meant as another list.
func (p Prover) checkBraces(a, b value.Value) error {
	l, isList := a.(value.List)
	set, _ := b.(value.Set)
	if !isList || set.Braced == nil || !l.Ordered && len(l.Items) == len(set.Items) && len(set.Braced) == len(set.Items) {
		return nil
	}
	if o, err := p.Decide(value.Equation(l, value.List{Items: set.Braced})); err != nil || o.Holds {
		return err
	}
	return fmt.Errorf("%s has the same members as the braces, but not in that order and as often: write [...] for a list, or set(...) on the other side for its set", p.show(l))
}

// contains looks for v among items. Words count as spelled, not as group elements.
func (p Prover) contains(items []value.Value, v value.Value) (bool, error) {
	var open error
	for _, item := range items {
		if same, spelled := value.SameSpelling(item, v); same {
			return true, nil
		} else if spelled {
			continue
		}
		differs, err := negated(p.Decide(value.Equation(item, v)))
		if limit.IsUndecided(err) {
			open = err
		} else if err != nil || !differs.Holds {
			return true, err
		}
	}
	return false, cmp.Or(p.ctx.Err(), open)
}

func (p Prover) equalSets(a, b []value.Value) (value.Outcome, error) {
	for i, sides := range [][2][]value.Value{{a, b}, {b, a}} {
		for _, item := range sides[0] {
			if found, err := p.contains(sides[1], item); err != nil || !found {
				side := []string{"left", "right"}[i]
				return value.Refuted(func() string { return p.show(item) + " is only on the " + side }), err
			}
		}
	}
	return value.Proved(func() string { return "both sides are " + p.show(value.Set{Items: a}) }), nil
}

func (p Prover) member(v, collection value.Value) (value.Outcome, error) {
	found, err := p.isMember(v, collection)
	if err == nil && !found && p.inOpenInterval(v, collection) {
		err = fmt.Errorf("%s is neither item, but lies between them: write a <= v <= b for an interval, or braces for the two", p.show(v))
	}
	return value.Decided(found, func() string {
		if found {
			return p.show(v) + " is a member"
		}
		return p.show(v) + " is not a member"
	}), err
}

// inOpenInterval recognises 1/2 in [0, 1]. Among integers the brackets are taken for a list.
func (p Prover) inOpenInterval(v, collection value.Value) bool {
	l, ok := collection.(value.List)
	if !ok || len(l.Items) != 2 || !l.Bracketed {
		return false
	}
	below, first := value.Cmp(p.ctx, l.Items[0], v)
	above, second := value.Cmp(p.ctx, l.Items[1], v)
	return first == nil && second == nil && below < 0 && above > 0 && slices.ContainsFunc([]value.Value{v, l.Items[0], l.Items[1]}, func(end value.Value) bool {
		_, err := value.AsBig(p.ctx, end)
		return err != nil
	})
}

func (p Prover) isMember(v, collection value.Value) (bool, error) {
	if l, ok := collection.(value.Language); ok {
		w, err := value.WordIn(l.Words.Group(), v)
		if err != nil {
			return false, err
		}
		return l.Words.Contains(p.ctx, w)
	}
	items, err := value.AsItems(p.ctx, collection)
	if err != nil {
		return false, value.Needs("a list, a set or a set of words", collection)
	}
	return p.contains(items, v)
}
