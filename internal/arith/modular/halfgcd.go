package modular

import "slices"

// halfCutoff is the fall in degree from which halving beats single steps.
const halfCutoff = 56

// SkipRemainders returns the two consecutive remainders of Euclid's algorithm
// whose degrees lie on either side of deg a - drop, for deg a > deg b. It takes
// quasi-linear time.
func (f Field) SkipRemainders(a, b Poly, drop int) (Poly, Poly) {
	return f.skipRemainders(a, b, drop, halfCutoff)
}

func (f Field) skipRemainders(a, b Poly, drop, cutoff int) (Poly, Poly) {
	h := halving{Field: f, cutoff: cutoff}
	if f.hasTransform(len(a)) {
		h.transform = f.newTransform(transformLength(len(a)), f.lanes())
		h.scratch = make([]uint64, 8*transformLength(len(a)))
	}
	return h.apply(h.steps(a, b, drop), a, b)
}

type halving struct {
	Field
	cutoff    int
	transform *transform // nil if the field has none
	scratch   []uint64   // for eight of its longest vectors
}

// A stepMatrix takes two remainders to two later ones. Its last entry has the
// highest degree, which is the fall of the first remainder.
type stepMatrix [2][2]Poly

func (m stepMatrix) fall() int { return len(m[1][1]) - 1 }

// steps returns the matrix of the first quotients, as many as have degrees that
// add up to at most drop. They depend only on the top 2*drop+1 places of a and b
// (Lehmer, Knuth and Schönhage), so each half is a problem of half the size.
func (h halving) steps(a, b Poly, drop int) stepMatrix {
	if len(b) == 0 || len(a)-len(b) > drop {
		return stepMatrix{{Poly{1}, nil}, {nil, Poly{1}}}
	}
	unread := max(0, len(a)-1-2*drop)
	if a, b = a[unread:], b[unread:]; drop <= h.cutoff {
		return h.singleSteps(a, b, drop)
	}
	m := h.steps(a, b, drop/2)
	if a, b = h.apply(m, a, b); len(b) == 0 || len(a)-len(b) > drop-m.fall() {
		return m
	}
	quo, rem := h.QuoRem(a, b)
	m[0], m[1] = m[1], [2]Poly{h.PolySub(m[0][0], h.PolyMul(quo, m[1][0])), h.PolySub(m[0][1], h.PolyMul(quo, m[1][1]))}
	later := h.steps(b, rem, drop-m.fall())
	columns := h.times(later, later.fall()+m.fall()+1, [2]Poly{m[0][0], m[1][0]}, [2]Poly{m[0][1], m[1][1]})
	return stepMatrix{{columns[0][0], columns[1][0]}, {columns[0][1], columns[1][1]}}
}

// singleSteps is steps by long division. A row holds two cofactors and then
// their remainder, so that one operation serves all three.
func (h halving) singleSteps(a, b Poly, drop int) stepMatrix {
	slot := drop + 1
	upper, lower := slices.Concat(make(Poly, 2*slot), a), slices.Concat(make(Poly, 2*slot), b)
	upper[0], lower[slot] = 1, 1
	for least := max(len(upper)-drop, 2*slot+1); len(lower) >= least; upper, lower = lower, upper {
		inverse := h.Neg(h.Inv(lower[len(lower)-1]))
		for ; len(upper) >= len(lower); upper = Trim(upper) {
			h.AddMul(upper[len(upper)-len(lower):], lower, h.Mul(upper[len(upper)-1], inverse))
		}
	}
	return stepMatrix{{Trim(upper[:slot]), Trim(upper[slot : 2*slot])}, {Trim(lower[:slot]), Trim(lower[slot : 2*slot])}}
}

func (h halving) apply(m stepMatrix, a, b Poly) (Poly, Poly) {
	column := h.times(m, len(a)-m.fall(), [2]Poly{a, b})[0]
	return column[0], column[1]
}

// times returns m times each column, given that no result has more than so many
// terms. It evaluates every entry once, and at only about that many points.
func (h halving) times(m stepMatrix, terms int, columns ...[2]Poly) [][2]Poly {
	t, products := h.transform, make([][2]Poly, len(columns))
	if t == nil {
		for j, column := range columns {
			for i, row := range m {
				products[j][i] = h.PolyAdd(h.PolyMul(row[0], column[0]), h.PolyMul(row[1], column[1]))
			}
		}
		return products
	}
	n, points := transformSize(terms)
	space := func(i int) []uint64 { return h.scratch[i*n:][:n] }
	entries, pair, sum, second := [2][2][]uint64{{space(0), space(1)}, {space(2), space(3)}}, [2][]uint64{space(4), space(5)}, space(6), space(7)[:points]
	for i, row := range m {
		h.evaluate(entries[i], row, points)
	}
	for j, column := range columns {
		h.evaluate(pair, column, points)
		for i, row := range entries {
			copy(sum, row[0][:points])
			copy(second, row[1])
			t.pointwise(sum[:points], pair[0])
			t.pointwise(second, pair[1])
			t.mulAdd(sum, sum, second, 1)
			products[j][i] = slices.Clone(Trim(t.coefficients(sum, points)[:terms]))
		}
	}
	return products
}

// evaluate sets the values to those of two polynomials at the first points of the transform of their length.
func (h halving) evaluate(values [2][]uint64, pair [2]Poly, points int) {
	for i, a := range pair {
		x := values[i]
		clear(x[copy(x, a):])
		for part := range slices.Chunk(a[min(len(a), len(x)):], len(x)) {
			h.AddMul(x, part, 1)
		}
		h.transform.spectrum(x, len(a), points, 1)
	}
}
