package catalytic

import (
	"slices"

	"github.com/gfverify/gfverify/internal/arith/modular"
	"github.com/gfverify/gfverify/poly"
)

// A residue is a polynomial in the main variable and the parameters, modulo a prime.
type residue []residueTerm

type residueTerm struct {
	coeff uint64
	exps  []int // of the main variable, and then of the parameters
}

// reduce reports false if the prime divides a denominator.
func reduce(f modular.Field, vars []string, polys []*poly.Poly) ([]residue, bool) {
	all := make([]residue, len(polys))
	for i, p := range polys {
		own := p.Vars()
		for term := range p.Terms() {
			coeff, ok := f.Rat(term.Coeff)
			if !ok {
				return nil, false
			}
			exps := make([]int, len(vars))
			for k, v := range own {
				exps[slices.Index(vars, v)] = term.Exps[k]
			}
			all[i] = append(all[i], residueTerm{coeff, exps})
		}
	}
	return all, true
}

// specialise gives the parameters values.
func specialise(f modular.Field, residues []residue, point []uint64) []modular.Poly {
	all := make([]modular.Poly, len(residues))
	for i, r := range residues {
		for _, term := range r {
			k := term.exps[0]
			all[i] = append(all[i], make([]uint64, max(0, k+1-len(all[i])))...)
			all[i][k] = f.Add(all[i][k], f.Mul(term.coeff, monomialAt(f, term.exps[1:], point)))
		}
		all[i] = modular.Trim(all[i])
	}
	return all
}

func monomialAt(f modular.Field, exps []int, point []uint64) uint64 {
	value := uint64(1)
	for i, k := range exps {
		value = f.Mul(value, f.Pow(point[i], uint64(k)))
	}
	return value
}

// An image is the solution of a finite system modulo a prime, with numbers for the
// parameters. It is also the ring of series to some precision.
type image struct {
	modular.Field
	system    *finite
	budget    *budget
	leaves    []modular.Poly
	z         []modular.Poly
	known     int // the precision of z
	precision int // that of the ring
}

func (m *image) one() modular.Poly { return modular.Poly{1} }

func (m *image) leaf(i int) modular.Poly { return m.leaves[i] }

func (m *image) dot(a, b []modular.Poly) modular.Poly {
	sum := make([]uint64, m.precision)
	for i := range a {
		m.AddMul(sum, m.mul(a[i], b[i], m.precision), 1)
	}
	return modular.Trim(sum)
}

func (m *image) mul(a, b modular.Poly, n int) modular.Poly {
	m.budget.spend(productWork(min(len(a), n), min(len(b), n)))
	return m.MulTrunc(a, b, n)
}

// above drops the first n terms.
func above(a modular.Poly, n int) modular.Poly { return a[min(n, len(a)):] }

func valuation(a modular.Poly, bound int) int {
	if i := slices.IndexFunc(a, func(c uint64) bool { return c != 0 }); i >= 0 {
		return min(i, bound)
	}
	return bound
}

// A triangle is a linear system over the series in echelon form. The last column is its right side.
type triangle struct {
	rows    [][]modular.Poly
	columns []int // of the pivots
	orders  []int // of the pivots, ascending
}

// linearise returns the Jacobian matrix at z, to the precision n of z, and the
// residuals divided by t^n. A difference with the step t^n gives a column, since
// terms of second order begin at t^(2n). It reports false if z is no solution so far.
func (m *image) linearise() ([][]modular.Poly, bool) {
	n := m.known
	m.precision = 2 * n
	base := residuals(m.system, m, m.z)
	rows := make([][]modular.Poly, len(base))
	for j := range m.z {
		z := slices.Clone(m.z)
		z[j] = m.PolyAdd(z[j], append(make([]uint64, n), 1))
		for i, value := range residuals(m.system, m, z) {
			rows[i] = append(rows[i], above(m.PolySub(value, base[i]), n))
		}
	}
	for i, value := range base {
		if valuation(value, n) < n {
			return nil, false
		}
		rows[i] = append(rows[i], above(value, n))
	}
	return rows, true
}

// triangulate always takes the pivot of least order, so that the multipliers are
// power series. It returns nil if the columns are dependent as far as they are known.
func (m *image) triangulate(rows [][]modular.Poly) *triangle {
	n, t := m.known, &triangle{rows: rows}
	for k := range m.z {
		order, row, column := n, 0, 0
		for i := k; i < len(rows); i++ {
			for j := range m.z {
				if v := valuation(rows[i][j], n); v < order {
					order, row, column = v, i, j
				}
			}
		}
		if order == n {
			return nil
		}
		rows[k], rows[row] = rows[row], rows[k]
		t.columns, t.orders = append(t.columns, column), append(t.orders, order)
		inverse := m.InvSeries(above(rows[k][column], order), n)
		for _, other := range rows[k+1:] {
			multiplier := m.mul(above(other[column], order), inverse, n)
			for j := range other {
				other[j] = m.PolySub(other[j], m.mul(multiplier, rows[k][j], n))
			}
		}
	}
	return t
}

// step is Newton's. It doubles the precision, less the order of the last pivot,
// and returns the orders of the pivots, or nil if it fails.
func (m *image) step() []int {
	rows, ok := m.linearise()
	if !ok {
		return nil
	}
	t := m.triangulate(rows)
	if t == nil {
		return nil
	}
	n := m.known
	gained := n - t.orders[len(t.orders)-1]
	change := make([]modular.Poly, len(m.z))
	for k, column := range slices.Backward(t.columns) {
		rest := t.rows[k][len(m.z)]
		for j, c := range change {
			rest = m.PolySub(rest, m.mul(t.rows[k][j], c, n))
		}
		change[column] = m.mul(above(rest, t.orders[k]), m.InvSeries(above(t.rows[k][column], t.orders[k]), gained), gained)
	}
	for j, c := range change {
		m.z[j] = m.PolySub(m.z[j], modular.Trim(append(make([]uint64, n), c...)))
	}
	m.known += gained
	return t.orders
}

// lift takes the solution to precision n, where each step loses the given amount.
func (m *image) lift(n, loss int) bool {
	if m.known >= n {
		return true
	}
	half := (n + loss + 1) / 2
	if !m.lift(half, loss) {
		return false
	}
	for j, z := range m.z {
		m.z[j] = modular.Trim(z[:min(half, len(z))])
	}
	m.known = half
	return m.step() != nil && m.known >= n
}
