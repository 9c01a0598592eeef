package residue

import "slices"

// added returns the scheme of a(n) + b(n).
func (r ring) added(a, b *scheme) *scheme {
	cut := a.size()
	return r.build(walk{
		start:  slices.Concat(a.start, b.start),
		step:   func(v vector, d int) vector { return append(r.step(a, v[:cut], d), r.step(b, v[cut:], d)...) },
		output: func(v vector) uint32 { return r.add(r.dot(v[:cut], a.output), r.dot(v[cut:], b.output)) },
	})
}

// multiplied returns the scheme of a(n) * b(n). A state has a coefficient for each pair of coordinates.
func (r ring) multiplied(a, b *scheme) *scheme {
	return r.build(walk{
		start:  r.outer(a.start, b.start),
		step:   func(v vector, d int) vector { return r.stepBoth(a, b, v, d, d) },
		output: r.dotWith(r.outer(a.output, b.output)),
	})
}

// convolved returns the scheme of the sum of a(k) * b(n-k) for k from 0 to n. A state is f + x*g as a series,
// where f and g have a coefficient for each pair of coordinates: the power of x is the carry of k + (n-k).
func (r ring) convolved(a, b *scheme) *scheme {
	half := a.size() * b.size()
	return r.build(walk{
		start: append(r.outer(a.start, b.start), r.vector(half)...),
		step: func(v vector, d int) vector {
			next := make(sum, 2*half)
			for carry := range 2 {
				for i := range r.p {
					borrow, j := floorDiv(d-carry-i, r.p)
					next[-borrow*half:].addMul(r.stepBoth(a, b, v[carry*half:][:half], i, j), 1)
				}
			}
			return r.reduced(next)
		},
		output: r.dotWith(r.outer(a.output, b.output)),
	})
}

func (r ring) dotWith(form vector) func(vector) uint32 {
	return func(v vector) uint32 { return r.dot(form, v) }
}

func (r ring) outer(a, b vector) vector {
	product := r.vector(len(a), len(b))[:0]
	for _, c := range a {
		product = append(product, r.scaled(b, c)...)
	}
	return product
}

// stepBoth reads the digit i in a and the digit j in b.
func (r ring) stepBoth(a, b *scheme, v vector, i, j int) vector {
	width := b.size()
	next := make(sum, len(v))
	r.spend(len(v), a.size())
	for row := range a.size() {
		moved := r.step(b, v[row*width:][:width], j)
		for target, c := range a.next[i][row] {
			next[target*width:].addMul(moved, c)
		}
	}
	return r.reduced(next)
}

// along returns the scheme of a(slope*n + offset), which is 0 where that index is negative. A state has a part for
// each carry c, which stands for some sequence at slope*n + c.
func (r ring) along(a *scheme, slope, offset int) *scheme {
	if slope == 1 && offset == 0 {
		return a
	}
	carries, place := []int{offset}, map[int]int{offset: 0}
	for i := 0; i < len(carries); i++ {
		r.spend(r.p, lookup, 10)
		for d := range r.p {
			c, _ := floorDiv(slope*d+carries[i], r.p)
			if _, ok := place[c]; !ok {
				place[c], carries = len(carries), append(carries, c)
			}
		}
	}
	width := a.size()
	start := r.vector(len(carries), width)
	copy(start, a.start)
	return r.build(walk{
		start: start,
		step: func(v vector, d int) vector {
			next := make(sum, len(v))
			for i, carry := range carries {
				c, digit := floorDiv(slope*d+carry, r.p)
				next[place[c]*width:].addMul(r.step(a, v[i*width:][:width], digit), 1)
			}
			return r.reduced(next)
		},
		output: func(v vector) (total uint32) {
			for i, carry := range carries {
				if carry >= 0 {
					total = r.add(total, r.termOf(a, v[i*width:][:width], carry))
				}
			}
			return total
		},
	})
}

// termOf returns the term at n of the sequence that a state stands for.
func (r ring) termOf(s *scheme, v vector, n int) uint32 {
	for ; n > 0; n /= r.p {
		v = r.step(s, v, n%r.p)
	}
	return r.dot(v, s.output)
}

// repeating returns the scheme of the sequence that repeats a cycle.
func (r ring) repeating(cycle vector) *scheme {
	return r.build(walk{
		start:  cycle,
		step:   func(v vector, d int) vector { return r.sample(v, r.p, d) },
		output: func(v vector) uint32 { return v[0] },
	})
}

// sample returns the cycle of a(slope*n + offset), given that of a(n).
func (r ring) sample(cycle vector, slope, offset int) vector {
	sampled := r.vector(len(cycle))
	for n := range sampled {
		_, i := floorDiv(slope*n+offset, len(cycle))
		sampled[n] = cycle[i]
	}
	return sampled
}
