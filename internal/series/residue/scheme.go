package residue

import "slices"

// A scheme computes a sequence modulo a prime power by linear algebra.
//
// A state is a vector, which stands for a sequence. If v stands for a(n), then the combination of the rows next[d]
// with the entries of v stands for a(p*n + d), and the product of v and output is a(0).
type scheme struct {
	start, output vector
	next          [][]vector
}

func (s *scheme) size() int { return len(s.start) }

func (r ring) step(s *scheme, v vector, digit int) vector {
	return r.combine(v, s.next[digit], s.size())
}

// A walk is a scheme whose states may be long, and whose steps are a linear function.
type walk struct {
	start  vector
	step   func(v vector, digit int) vector
	output func(v vector) uint32
}

// build returns the scheme of a walk, in which different states stand for different sequences.
func (r ring) build(w walk) *scheme { return r.separate(r.span(w)) }

// separate takes as coordinates of a state some generators of the linear forms "the term at n". So two states are
// equal if their sequences are.
func (r ring) separate(s *scheme) *scheme { return r.span(r.walkOf(s.transposed())).transposed() }

func (r ring) walkOf(s *scheme) walk {
	return walk{s.start, func(v vector, digit int) vector { return r.step(s, v, digit) }, r.dotWith(s.output)}
}

func (s *scheme) transposed() *scheme {
	t := &scheme{start: s.output, output: s.start, next: make([][]vector, len(s.next))}
	for d, rows := range s.next {
		t.next[d] = make([]vector, len(rows))
		for j := range rows {
			t.next[d][j] = make(vector, len(rows))
			for i, row := range rows {
				t.next[d][j][i] = row[j]
			}
		}
	}
	return t
}

// A generator of a module is a multiple of scale, a power of p. It is scale times a unit at its pivot, where all
// later generators are 0.
type generator struct {
	entries        vector
	pivot          int
	scale, inverse uint32
}

// A pending vector is partly written in the generators.
type pending struct {
	rest        vector
	coordinates *vector
}

// span rewrites a walk in generators of the module that its states span.
//
// Generators are found in order of the power of p that divides them. A step keeps a multiple of p^e such, so what
// is pending is always divisible by the pivots so far, and elimination is exact although the ring is no field.
func (r ring) span(w walk) *scheme {
	var generators []generator
	var images [][]vector // of each generator, by digit
	s := &scheme{next: make([][]vector, r.p)}
	later := []pending{{w.start, &s.start}}
	for scale := uint32(1); len(later) > 0; scale *= uint32(r.p) {
		place := func(v pending) {
			v.rest = r.eliminate(v, generators)
			pivot := slices.IndexFunc(v.rest, func(a uint32) bool { return a != 0 && a/scale%uint32(r.p) != 0 })
			if pivot >= 0 {
				generators = append(generators, generator{v.rest, pivot, scale, r.inverse(v.rest[pivot] / scale)})
				*v.coordinates = append(*v.coordinates, 1)
			} else if slices.Max(append(v.rest, 0)) > 0 {
				r.spend(len(v.rest), slowStep)
				later = append(later, v)
			}
		}
		now := later
		later = nil
		for _, v := range now {
			place(v)
		}
		for i := len(images); i < len(generators); i++ {
			r.spend(r.p, lookup)
			images = append(images, make([]vector, r.p))
			for d := range r.p {
				place(pending{w.step(generators[i].entries, d), &images[i][d]})
			}
		}
	}
	r.spend(r.p, len(generators), len(generators), slowStep)
	padded := func(v vector) vector { return append(v, make(vector, len(generators)-len(v))...) }
	s.start = padded(s.start)
	for i, g := range generators {
		s.output = append(s.output, w.output(g.entries))
		for d := range r.p {
			s.next[d] = append(s.next[d], padded(images[i][d]))
		}
	}
	return s
}

// eliminate clears the pivots of the generators that v has not met yet, and notes how much it took of each.
func (r ring) eliminate(v pending, generators []generator) vector {
	rest, used := make(sum, len(v.rest)), 1
	rest.addMul(v.rest, 1)
	for _, g := range generators[len(*v.coordinates):] {
		c := r.mul(uint32(rest[g.pivot]%uint64(r.q))/g.scale, g.inverse)
		if *v.coordinates = append(*v.coordinates, c); c != 0 {
			rest.addMul(g.entries, uint32(r.q)-c)
			used++
		}
	}
	r.spend(used*len(rest) + slowStep*len(generators))
	return r.reduced(rest)
}
