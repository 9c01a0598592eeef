package checker

import (
	"errors"
	"fmt"
	"slices"

	"github.com/gfverify/gfverify/internal/lang/syntax"
)

func (e *evaluator) compare(x *syntax.Compare, in *scope) (outcome, error) {
	sides, err := e.evalAll(x.Sides, in)
	if err != nil {
		return outcome{}, err
	}
	if slices.ContainsFunc(sides, e.draft.holdsUnknown) {
		return outcome{}, errConditionOnUnknown
	}
	equal := e.equal
	if x.Modulus != nil {
		modulus, err := e.eval(x.Modulus, in)
		if err != nil {
			return outcome{}, err
		}
		if slices.ContainsFunc(x.Operators, func(op string) bool { return op != "=" && op != "!=" }) {
			return outcome{}, errors.New(`"mod" goes only with = and !=`)
		}
		equal = func(a, b value) (outcome, error) { return e.congruent(a, b, modulus) }
	}
	return e.every(len(x.Operators), func(i int) (outcome, error) {
		a, b := sides[i], sides[i+1]
		switch op := x.Operators[i]; op {
		case "=":
			return equal(a, b)
		case "!=":
			o, err := equal(a, b)
			if err != nil {
				return o, err
			}
			return o.not()
		case ">>":
			return e.dominates(a, b)
		case "~":
			return e.rounds(a, x.Sides[i+1])
		case "in":
			return e.member(a, b)
		default:
			return e.order(a, b, op)
		}
	})
}

func (e *evaluator) equal(a, b value) (outcome, error) {
	x, aList := a.(list)
	y, bList := b.(list)
	switch {
	case aList && bList && (x.set || y.set):
		return e.equalSets(x.items, y.items)
	case aList && bList:
		return e.pairwise(x.items, y.items, e.equal)
	}
	a, b = plain(a), plain(b)
	switch b.(type) {
	case digits, word, matrix, automaton, rules, infinity:
		if _, first := a.(digits); !first && a.kind() != b.kind() {
			a, b = b, a
		}
	}
	switch a := a.(type) {
	case ratio:
		if b, ok := b.(ratio); ok {
			return e.sameness(a.rat.Cmp(b.rat) == 0, a, b), nil
		}
	case digits:
		return e.beginsWith(b, a)
	case infinity:
		return e.order(a, b, "=")
	case word:
		return e.equalWords(a, b)
	case matrix:
		return e.equalMatrices(a, b)
	case automaton, rules:
		return e.equalMachines(a, b)
	}
	if isNumber(a) && isNumber(b) {
		return e.equalNumbers(a, b)
	}
	return e.equalSeries(a, b)
}

func (e *evaluator) sameness(same bool, a, b value) outcome {
	return decided(same, func() string {
		if same {
			return "both sides are " + e.show(a)
		}
		return "the left side is " + e.show(a) + ", not " + e.show(b)
	})
}

func (e *evaluator) equalNumbers(a, b value) (outcome, error) {
	if !eitherNumeric(a, b) {
		difference, err := subtract(e.ctx, a, b)
		if err != nil {
			return outcome{}, err
		}
		r, ok := difference.(ratio)
		return e.sameness(ok && r.rat.Sign() == 0, a, b), nil
	}
	m, n, err := bothNumbers(e.ctx, a, b)
	if err != nil {
		return outcome{}, err
	}
	same, err := m.Equal(e.ctx, n)
	return e.sameness(same, a, b), err
}

// pairwise compares two lists item by item.
func (e *evaluator) pairwise(a, b []value, compare func(a, b value) (outcome, error)) (outcome, error) {
	failed := 0
	o, err := e.every(min(len(a), len(b)), func(i int) (outcome, error) {
		failed = i
		return compare(a[i], b[i])
	})
	switch {
	case err == nil && !o.holds:
		return refuted(func() string { return fmt.Sprintf("item %d: %s", failed+1, o.reason()) }), nil
	case len(a) != len(b):
		return refuted(func() string {
			return fmt.Sprintf("the lists have %d and %d items: %s and %s", len(a), len(b), e.show(list{items: a}), e.show(list{items: b}))
		}), nil
	}
	summary := finding{bounded: o.bounded, explain: func() string {
		if len(a) == 1 || o.bounded {
			return o.reason()
		}
		return "the lists agree item by item: " + e.show(list{items: a})
	}}
	for _, f := range o.findings {
		summary.proofs = append(summary.proofs, f.proofs...)
	}
	return outcome{holds: true, bounded: o.bounded, findings: []finding{summary}}, err
}

// contains looks for v among items. Words count as spelled, not as group elements.
func (e *evaluator) contains(items []value, v value) (bool, error) {
	for _, item := range items {
		if same, spelled := sameSpelling(item, v); same {
			return true, nil
		} else if spelled {
			continue
		}
		o, err := e.equal(item, v)
		if err == nil {
			o, err = o.not()
		}
		if err != nil || !o.holds {
			return true, err
		}
	}
	return false, e.ctx.Err()
}

func (e *evaluator) distinct(items []value) ([]value, error) {
	var kept []value
	for _, item := range items {
		if seen, err := e.contains(kept, item); err != nil {
			return nil, err
		} else if !seen {
			kept = append(kept, item)
		}
	}
	return kept, nil
}

func (e *evaluator) equalSets(a, b []value) (outcome, error) {
	for i, sides := range [][2][]value{{a, b}, {b, a}} {
		for _, item := range sides[0] {
			if found, err := e.contains(sides[1], item); err != nil || !found {
				side := []string{"left", "right"}[i]
				return refuted(func() string { return e.show(item) + " is only on the " + side }), err
			}
		}
	}
	return proved(func() string { return "both sides are " + e.show(list{items: a, set: true}) }), nil
}

func (e *evaluator) member(v, collection value) (outcome, error) {
	var found bool
	var err error
	switch c := collection.(type) {
	case list:
		found, err = e.contains(c.items, v)
	case language:
		found, err = c.contains(e.ctx, v)
	default:
		err = needs("a list, a set or a set of words", collection)
	}
	return decided(found, func() string {
		if found {
			return e.show(v) + " is a member"
		}
		return e.show(v) + " is not a member"
	}), err
}

// sign compares two real numbers, either of which may be infinite.
func (e *evaluator) sign(a, b value) (int, error) {
	a, b = plain(a), plain(b)
	x, aRatio := a.(ratio)
	y, bRatio := b.(ratio)
	if aRatio && bRatio {
		return x.rat.Cmp(y.rat), nil
	}
	switch {
	case a == infinity{} && b == infinity{}:
		return 0, nil
	case a == infinity{}:
		_, err := e.sign(b, fromInt(0))
		return 1, err
	case b == infinity{}:
		sign, err := e.sign(b, a)
		return -sign, err
	}
	m, n, err := bothNumbers(e.ctx, a, b)
	if err != nil {
		return 0, err
	}
	return m.Cmp(e.ctx, n)
}

func (e *evaluator) order(a, b value, op string) (outcome, error) {
	sign, err := e.sign(a, b)
	actual := []string{"<", "=", ">"}[sign+1]
	holds := op == actual || len(op) == 2 && (op[:1] == actual || sign == 0)
	return decided(holds, func() string {
		if sign == 0 {
			return "both sides are " + e.show(a)
		}
		return e.apart(a, b, actual)
	}), err
}

// apart prints two different numbers as decimals, long enough to show it.
func (e *evaluator) apart(a, b value, relation string) string {
	for digits := shownDigits; ; digits *= 4 {
		if x, y := e.decimal(a, digits), e.decimal(b, digits); x != y || digits > briefLength {
			return brief(x) + " " + relation + " " + brief(y)
		}
	}
}
