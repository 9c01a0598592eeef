package resultant

import (
	"maps"
	"math/bits"
	"slices"

	"github.com/gfverify/gfverify/poly"
)

// minorsCutoff is the degree up to which expansion by minors beats subresultants,
// by the number of other variables. It takes up to 2^degree products, but one
// factor of each is a small entry and nothing is divided.
func minorsCutoff(vars int) int { return 4 + 4*min(vars, 3) }

func preferMinors(p, q coeffs) bool { return p.degree() <= minorsCutoff(len(variables(p, q))) }

// variables returns the variables of the coefficients, sorted.
func variables(p, q coeffs) []string {
	var vars []string
	for _, c := range slices.Concat(p, q) {
		vars = append(vars, c.Vars()...)
	}
	slices.Sort(vars)
	return slices.Compact(vars)
}

// bezout returns res(p, q), for 64 > m = deg p >= n = deg q >= 1, as the
// determinant of order m that remains when the rows of p in the Sylvester matrix
// have cancelled the high terms in n rows of q.
func (r *ring) bezout(p, q coeffs) *poly.Poly {
	m, n := p.degree(), q.degree()
	var rows []coeffs
	for i := range m - n {
		rows = append(rows, q.shift(i))
	}
	var row coeffs
	for k := range n {
		row = tabulate(m, func(j int) *poly.Poly {
			return row.at(j - 1).Add(r.mul(p[m-k], q.at(j-m+n))).Sub(r.mul(q[n-k], p[j]))
		})
		rows = append(rows, row)
	}
	return r.determinant(rows)
}

// determinant keeps, for each set of columns, the nonzero minor of the first rows.
func (r *ring) determinant(rows []coeffs) *poly.Poly {
	minors := map[uint64]*poly.Poly{0: one}
	for _, row := range rows {
		next := map[uint64]*poly.Poly{}
		for _, columns := range slices.Sorted(maps.Keys(minors)) {
			for j, entry := range row {
				if columns>>j&1 == 1 || entry.IsZero() {
					continue
				}
				term := r.mul(signed(entry, bits.OnesCount64(columns>>j)), minors[columns])
				if sum, ok := next[columns|1<<j]; ok {
					term = term.Add(sum)
				}
				next[columns|1<<j] = term
			}
		}
		maps.DeleteFunc(next, func(_ uint64, minor *poly.Poly) bool { return minor.IsZero() })
		minors = next
	}
	return poly.Sum(slices.Collect(maps.Values(minors))...)
}
