package resultant

import (
	"cmp"
	"slices"

	"github.com/gfverify/gfverify/internal/arith/modular"
)

// A stage substitutes a value for one variable. Its input is one residue for
// each term; consecutive terms that differ only in this variable merge into one
// term of the next stage. The last stage gives the coefficients of a polynomial
// in the eliminated variable.
type stage struct {
	exponents []int // those that occur
	choice    []int // for each input term, its place in exponents
	ends      []int // for each output term, the end of its input terms
}

// newStages sorts p into the order that its stages expect.
func newStages(p []term, axes int) []stage {
	compareFrom := func(axis int, a, b term) int {
		order := cmp.Compare(a.power, b.power)
		for i := axes - 1; i >= axis && order == 0; i-- {
			order = cmp.Compare(a.exps[i], b.exps[i])
		}
		return order
	}
	slices.SortFunc(p, func(a, b term) int { return compareFrom(0, a, b) })
	stages := make([]stage, axes)
	for axis := range stages {
		s := &stages[axis]
		places := map[int]int{}
		var merged []term
		for i, t := range p {
			if _, ok := places[t.exps[axis]]; !ok {
				places[t.exps[axis]] = len(s.exponents)
				s.exponents = append(s.exponents, t.exps[axis])
			}
			s.choice = append(s.choice, places[t.exps[axis]])
			for axis == axes-1 && len(s.ends) < t.power {
				s.ends = append(s.ends, i) // an absent power is an empty sum
			}
			if i+1 == len(p) || compareFrom(axis+1, t, p[i+1]) != 0 {
				s.ends, merged = append(s.ends, i+1), append(merged, t)
			}
		}
		p = merged
	}
	return stages
}

// A walker runs one stage modulo one prime, at the points 1, q, q^2, ...
type walker struct {
	*stage
	field         modular.Field
	steps, powers []uint64 // q and the current point, to each exponent
	input, output []uint64
}

// newWalkers chains the stages of p, with one ratio q for each.
func newWalkers(f modular.Field, p []term, stages []stage, axes []*modular.Geometric) []walker {
	input := make([]uint64, len(p))
	for i, t := range p {
		input[i] = f.Big(t.coeff)
	}
	walkers := make([]walker, len(stages))
	for axis := range walkers {
		s := &stages[axis]
		w := walker{s, f, nil, make([]uint64, len(s.exponents)), input, make([]uint64, len(s.ends))}
		for _, e := range s.exponents {
			w.steps = append(w.steps, f.Pow(axes[axis].Ratio, uint64(e)))
		}
		walkers[axis], input = w, w.output
	}
	return walkers
}

// evaluate computes the output at q^k; k is 0 or one more than before.
func (w *walker) evaluate(k int) {
	f, powers, input, choice := w.field, w.powers, w.input, w.choice
	for i, step := range w.steps {
		if k == 0 {
			powers[i] = 1
		} else {
			powers[i] = f.Mul(powers[i], step)
		}
	}
	i := 0
	for j, end := range w.ends {
		var sum modular.Sum
		for ; i < end; i++ {
			sum = sum.AddMul(input[i], powers[choice[i]])
		}
		w.output[j] = f.Total(sum)
	}
}
