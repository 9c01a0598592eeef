package sparse

import (
	"context"
	"maps"
	"slices"

	"github.com/gfverify/gfverify/internal/algebra/zpoly"
	"github.com/gfverify/gfverify/internal/arith/integer"
	"github.com/gfverify/gfverify/internal/arith/modular"
	"github.com/gfverify/gfverify/internal/base/abort"
)

// ByRecurrence interpolates with a number of images that depends on the number
// of terms but not on the degrees (Prony; Ben-Or and Tiwari). It fails
// if one power of the main variable has more than maxTerms.
//
// Along a walk, each coefficient of the image is a sum of geometric sequences,
// whose ratios are the roots of its shortest recurrence. Multiplying one
// variable by r multiplies the weight of each by r^e, which tells its exponent e.
func (pr Problem) ByRecurrence(ctx context.Context, maxTerms int) (Poly, bool) {
	f, vars := pr.Field, len(pr.Degrees)
	point := RandomPoint(f, pr.Random, vars)
	images, recurrences, longest := pr.recurrences(ctx, point, maxTerms)
	if images == nil {
		return Poly{}, false
	}
	r := RandomPoint(f, pr.Random, 2)[1]
	walks := pr.variants(ctx, point, vars-1, longest, func(k, i int) []uint64 {
		scale := slices.Repeat([]uint64{1}, vars)
		scale[k+1] = r
		coeffs := pr.Inputs[i].monomials(f, scale)
		for j, c := range pr.Inputs[i].Coeffs {
			coeffs[j] = f.Mul(coeffs[j], c)
		}
		return coeffs
	})
	if walks == nil {
		return Poly{}, false
	}
	walks = append([][]modular.Poly{images[:longest]}, walks...)
	logarithm := map[uint64]int{}
	for e, power := range f.Powers(r, slices.Max(pr.Degrees[1:])+1) {
		logarithm[power] = e
	}
	b, exps := zpoly.NewBuilder(vars, slices.Max(pr.Degrees), 0), make([]int, vars)
	for _, exps[0] = range slices.Sorted(maps.Keys(recurrences)) {
		ratios, ok := recurrences[exps[0]].roots(ctx, f)
		if !ok {
			return Poly{}, false
		}
		weights, ok := solvePowerSums(ctx, f, ratios, sequencesOf(walks, exps[0], len(ratios)))
		if !ok {
			return Poly{}, false
		}
		for _, w := range weights {
			inverse := f.Inv(w[0])
			for v := 1; v < vars; v++ {
				if exps[v], ok = logarithm[f.Mul(w[v], inverse)]; !ok {
					return Poly{}, false
				}
			}
			b.Add(integer.New(int64(w[0])), exps)
		}
	}
	return Reduce(f, b.Poly()), true
}

// recurrences walks until the recurrence of every coefficient has predicted two images.
func (pr Problem) recurrences(ctx context.Context, point []uint64, maxTerms int) (images []modular.Poly, byExp map[int]*recurrence, longest int) {
	walks, byExp := pr.walks(point), map[int]*recurrence{}
	for len(images) < 2*longest+2 {
		checkNodes(ctx, longest)
		next := pr.images(ctx, walks, 1)
		if next == nil || longest > maxTerms {
			return nil, nil, 0
		}
		for e, c := range next[0] {
			if c != 0 && len(images) == 0 {
				byExp[e] = &recurrence{current: []uint64{1}, earlier: []uint64{1}, inverse: 1}
			}
		}
		for e, r := range byExp {
			if e >= len(next[0]) {
				return nil, nil, 0
			}
			r.add(pr.Field, next[0][e])
			longest = max(longest, r.order)
		}
		images = append(images, next[0])
	}
	return images, byExp, longest
}

// A recurrence is the state of the Berlekamp-Massey algorithm.
type recurrence struct {
	sequence []uint64
	order    int
	current  []uint64 // the sum of current[i] * sequence[n-i] is 0
	earlier  []uint64 // current, before the order last grew
	inverse  uint64   // of the error that it made
	age      int      // members since then
}

func (r *recurrence) add(f modular.Field, member uint64) {
	r.sequence, r.age = append(r.sequence, member), r.age+1
	n := len(r.sequence) - 1
	var sum modular.Sum
	for i, c := range r.current {
		sum = sum.AddMul(c, r.sequence[n-i])
	}
	miss := f.Total(sum)
	if miss == 0 {
		return
	}
	before := r.current
	r.current = make([]uint64, max(len(before), r.age+len(r.earlier)))
	copy(r.current, before)
	f.AddMul(r.current[r.age:], r.earlier, f.Neg(f.Mul(miss, r.inverse)))
	if 2*r.order <= n {
		r.order, r.earlier, r.inverse, r.age = n+1-r.order, before, f.Inv(miss), 0
	}
}

// roots returns the characteristic roots, if they are distinct and in the field.
func (r *recurrence) roots(ctx context.Context, f modular.Field) ([]uint64, bool) {
	characteristic := make(modular.Poly, r.order+1)
	copy(characteristic, r.current)
	slices.Reverse(characteristic)
	if !f.IsSquarefree(characteristic) {
		return nil, false
	}
	var roots []uint64
	for _, factor := range abort.Must(abort.Must(f.SplitByDegree(ctx, characteristic)).Factors(ctx)) {
		roots = append(roots, f.Neg(factor[0]))
	}
	return roots, len(roots) == r.order
}
