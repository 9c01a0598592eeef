package resultant

import "slices"

// A grid is the set of exponent vectors e with 0 <= e[i] <= spans[i] and sum at
// most total, in lexicographic order. It holds with each vector all those below
// it, so a polynomial with these exponents is determined by its values at the
// points (q_1^e[1], q_2^e[2], ...), by Newton interpolation along each axis.
type grid struct {
	spans []int
	total int
}

// countCutoff is the total degree up to which the points are counted exactly.
const countCutoff = 1 << 16

// size returns the number of points, or for a vast grid an upper bound.
func (g grid) size() float64 {
	if g.total > countCutoff {
		size := 1.0
		for _, span := range g.spans {
			size *= float64(span) + 1
		}
		return size
	}
	within := slices.Repeat([]float64{1}, g.total+1) // within[t]: the points with sum at most t
	for _, span := range g.spans {
		next, window := make([]float64, len(within)), 0.0
		for t := range next {
			if window += within[t]; t > span {
				window -= within[t-span-1]
			}
			next[t] = window
		}
		within = next
	}
	return within[g.total]
}

// each visits the points in order; the slice is reused.
func (g grid) each(visit func(index int, point []int)) {
	point, sum := make([]int, len(g.spans)), 0
	for index := 0; ; index++ {
		visit(index, point)
		axis := len(point) - 1
		for ; axis >= 0 && (point[axis] == g.spans[axis] || sum == g.total); axis-- {
			sum, point[axis] = sum-point[axis], 0
		}
		if axis < 0 {
			return
		}
		point[axis]++
		sum++
	}
}

// lines describes the lines of a grid parallel to one axis.
type lines struct {
	starts []int32
	next   []int32 // the index of each point's successor, or 0 at the end of its line
}

func (g grid) lines(axis int) lines {
	// A step along the axis keeps the order, so the k-th point that has a
	// successor is followed by the k-th point that has a predecessor.
	var l lines
	var waiting []int32
	g.each(func(index int, point []int) {
		l.next = append(l.next, 0)
		if point[axis] == 0 {
			l.starts = append(l.starts, int32(index))
		} else {
			l.next[waiting[0]], waiting = int32(index), waiting[1:]
		}
		if point[axis] < g.spans[axis] && total(point) < g.total {
			waiting = append(waiting, int32(index))
		}
	})
	return l
}

// transform applies f to the values on each line, until it returns an error.
func (l lines) transform(values []uint64, f func(line []uint64) error) error {
	var line []uint64
	for _, start := range l.starts {
		line = append(line[:0], values[start])
		for i := l.next[start]; i != 0; i = l.next[i] {
			line = append(line, values[i])
		}
		if err := f(line); err != nil {
			return err
		}
		for _, value := range line {
			values[start], start = value, l.next[start]
		}
	}
	return nil
}
