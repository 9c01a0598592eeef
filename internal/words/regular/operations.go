package regular

import (
	"context"
	"slices"
)

// Intersect is the language of the words in both.
func (d *DFA) Intersect(ctx context.Context, e *DFA) (*DFA, error) {
	return d.product(ctx, e, func(a, b bool) bool { return a && b })
}

// Union is the language of the words in either.
func (d *DFA) Union(ctx context.Context, e *DFA) (*DFA, error) {
	return d.product(ctx, e, func(a, b bool) bool { return a || b })
}

// Minus is the language of the words in d and not in e.
func (d *DFA) Minus(ctx context.Context, e *DFA) (*DFA, error) {
	return d.Intersect(ctx, e.Complement())
}

func (d *DFA) product(ctx context.Context, e *DFA, keep func(a, b bool) bool) (*DFA, error) {
	return explore(ctx, d.letters(), []int{0, 0},
		func(s []int, letter int) []int { return []int{d.next[s[0]][letter], e.next[s[1]][letter]} },
		func(s []int) bool { return keep(d.accept[s[0]], e.accept[s[1]]) })
}

// Containing is the language of the words that have a factor in d.
func (d *DFA) Containing(ctx context.Context) (*DFA, error) {
	all := Everything(d.letters())
	starting, err := d.concat(ctx, all)
	if err != nil {
		return nil, err
	}
	return all.concat(ctx, starting)
}

// WithoutPairs is the language of the words in which no letter a is directly
// followed by banned[a].
func WithoutPairs(ctx context.Context, banned []int) (*DFA, error) {
	const free, failed = -1, -2 // the other states are the letter that may not come next
	return explore(ctx, len(banned), []int{free},
		func(s []int, letter int) []int {
			if s[0] == failed || s[0] == letter {
				return []int{failed}
			}
			return []int{banned[letter]}
		},
		func(s []int) bool { return s[0] != failed })
}

// oneLetter is the language of the single letters that pass the test.
func oneLetter(ctx context.Context, letters int, test func(letter int) bool) (*DFA, error) {
	const start, done, failed = 0, 1, 2
	return explore(ctx, letters, []int{start},
		func(s []int, letter int) []int {
			if s[0] == start && test(letter) {
				return []int{done}
			}
			return []int{failed}
		},
		func(s []int) bool { return s[0] == done })
}

func emptyWord(letters int) *DFA {
	stop := slices.Repeat([]int{1}, letters)
	return newDFA([][]int{stop, stop}, []bool{true, false})
}

// concat runs d, and a copy of e from each place where d accepts.
func (d *DFA) concat(ctx context.Context, e *DFA) (*DFA, error) {
	state := func(first int, copies []int) []int {
		if d.accept[first] {
			copies = append(copies, 0)
		}
		return append([]int{first}, e.normalize(copies)...)
	}
	return explore(ctx, d.letters(), state(0, nil),
		func(s []int, letter int) []int { return state(d.next[s[0]][letter], e.advance(s[1:], letter)) },
		func(s []int) bool { return slices.ContainsFunc(s[1:], e.Accepts) })
}

// plus starts another copy of d wherever one accepts.
func (d *DFA) plus(ctx context.Context) (*DFA, error) {
	accepts := func(s []int) bool { return slices.ContainsFunc(s, d.Accepts) }
	return explore(ctx, d.letters(), []int{0},
		func(s []int, letter int) []int {
			if s = d.advance(s, letter); accepts(s) {
				s = append(s, 0)
			}
			return d.normalize(s)
		}, accepts)
}

func (d *DFA) power(ctx context.Context, n int) (*DFA, error) {
	if n == 0 {
		return emptyWord(d.letters()), nil
	}
	if n == 1 {
		return d, nil
	}
	result, err := d.power(ctx, n/2)
	if err == nil {
		result, err = result.concat(ctx, result)
	}
	if err == nil && n%2 == 1 {
		result, err = result.concat(ctx, d)
	}
	return result, err
}

func (d *DFA) advance(states []int, letter int) []int {
	var targets []int
	for _, state := range states {
		if target, alive := d.Next(state, letter); alive {
			targets = append(targets, target)
		}
	}
	return targets
}

// normalize sorts a set of states. One that accepts every word stands for the whole set.
func (d *DFA) normalize(states []int) []int {
	for _, state := range states {
		if d.accept[state] && d.isTrap(state) {
			return []int{state}
		}
	}
	slices.Sort(states)
	return slices.Compact(states)
}
