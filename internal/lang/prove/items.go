package prove

import (
	"cmp"
	"fmt"

	"github.com/gfverify/gfverify/internal/base/limit"
	"github.com/gfverify/gfverify/internal/lang/value"
)

// byItems compares two lists or matrices item by item.
func byItems(p Prover, s value.Value) (value.Outcome, bool, error) {
	c, ok := s.(value.Comparison)
	if !ok || c.Op != "=" && c.Op != "~" {
		return pass()
	}
	if m, _, ok := either[value.Matrix](c); ok {
		a, first := m.Like(c.Left)
		b, second := m.Like(c.Right)
		if err := cmp.Or(first, second); err != nil {
			return answer(value.Outcome{}, err)
		}
		o, err := p.pairwise(c, a.Parts(), b.Parts())
		if c.Op == "=" && c.Modulus == nil && !o.Bounded {
			o = o.Retold(p.sameness(o.Holds, a, b).Reason)
		}
		return answer(o, err)
	}
	a, first := value.Collection(c.Left).(value.List)
	b, second := value.Collection(c.Right).(value.List)
	if !first || !second {
		return pass()
	}
	return answer(p.pairwise(c, a.Items, b.Items))
}

// pairwise makes the comparison c of each pair.
func (p Prover) pairwise(c value.Comparison, a, b []value.Value) (value.Outcome, error) {
	failed := 0
	o, err := p.every(min(len(a), len(b)), func(i int) (value.Outcome, error) {
		failed, c.Left, c.Right = i, a[i], b[i]
		return p.Decide(c)
	})
	switch {
	case err == nil && !o.Holds:
		return value.Refuted(func() string { return fmt.Sprintf("item %d: %s", failed+1, o.Reason()) }), nil
	case len(a) != len(b) && (err == nil || limit.IsUndecided(err)):
		return value.Refuted(func() string {
			return fmt.Sprintf("the lists have %d and %d items: %s and %s", len(a), len(b), p.show(value.List{Items: a}), p.show(value.List{Items: b}))
		}), nil
	}
	return o.Retold(func() string {
		if len(a) == 1 || o.Bounded || c.Op == "~" {
			return o.Reason()
		}
		return "the lists agree item by item: " + p.show(value.List{Items: a})
	}), err
}
