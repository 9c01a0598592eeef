package telescope

import (
	"fmt"
	"math"
	"slices"

	"github.com/gfverify/gfverify/internal/algebra/polycoeff"
	"github.com/gfverify/gfverify/internal/base/abort"
	"github.com/gfverify/gfverify/internal/series/ore"
	"github.com/gfverify/gfverify/internal/series/piecewise"
	"github.com/gfverify/gfverify/internal/series/term"
	"github.com/gfverify/gfverify/poly"
)

// Bounds on the unknowns of one linear system: in all, and in an exact solution
// over several variables, which has no modular shortcut.
const (
	maxUnknowns         = 360
	maxSymbolicUnknowns = 40
)

// An ansatz is a linear system. Its unknowns are the coefficients of the
// antidifferences, followed by one for each image of the summand.
type ansatz struct {
	*search
	images   []vector
	weights  []*poly.Frac
	next     [][]vector // next[t][j] is weight t times basis element j, at k + e_t
	unknowns []unknown
}

// An unknown multiplies k^exps * weights[t] * basis element j in antidifference t.
type unknown struct {
	t, j int
	exps []int
}

func (s *search) newAnsatz(images []vector, weights []product) (_ *ansatz, ok bool) {
	a := &ansatz{search: s, images: images}
	for t, k := range s.ks {
		weight, ahead := s.expand(weights[t]), s.expand(weights[t].shifted(k, 1))
		var next []vector
		for _, shifted := range s.shifts[t] {
			v := make(vector, len(shifted))
			for l, f := range shifted {
				v[l] = abort.Must(f.Mul(s.ctx, ahead))
			}
			next = append(next, v)
		}
		a.weights, a.next = append(a.weights, weight), append(a.next, next)
		for degree := range a.degreeBound(t) + 1 {
			for _, exps := range compositions(degree, len(s.ks)) {
				for j := range next {
					a.unknowns = append(a.unknowns, unknown{t, j, exps})
				}
			}
			if len(a.unknowns) > maxUnknowns {
				return nil, false
			}
		}
	}
	return a, true
}

// compositions lists the ways to write total as a sum of that many parts.
func compositions(total, parts int) (all [][]int) {
	if parts == 1 {
		return [][]int{{total}}
	}
	for last := range total + 1 {
		for _, rest := range compositions(total-last, parts-1) {
			all = append(all, append(rest, last))
		}
	}
	return all
}

// degreeBound is for the polynomial in antidifference t. Taking a difference
// lowers the degree by at most 1, except at the one degree for which the
// antidifference tends to a constant.
func (a *ansatz) degreeBound(t int) int {
	weight := vector{a.weights[t]}
	bound := a.degree(a.images...) - a.degree(weight) + 1
	if !a.isComplete() {
		if len(a.ks) == 1 {
			bound += 2 * len(a.module.Basis)
		}
		return bound
	}
	bound -= max(0, a.degree(a.next[t][0])-a.degree(weight))
	k, ratio := a.ks[t], abort.Must(a.next[t][0][0].Quo(a.ctx, a.weights[t]))
	if gap, d := ratio.Den().Sub(ratio.Num()), ratio.Den().Degree(k); d > 0 && gap.Degree(k) < d {
		if special, ok := term.AsInt(term.FromFrac(abort.Must(poly.NewFrac(a.ctx, gap.Coeff(k, d-1), ratio.Den().Lead(k))))); ok {
			bound = max(bound, special)
		}
	}
	return bound
}

// degree returns the greatest total degree of an entry in the summation indices.
func (s *search) degree(vectors ...vector) int {
	of := func(p *poly.Poly) (degree int) {
		s.eachCoefficient(p, nil, func(exps []int, _ *poly.Poly) {
			total := 0
			for _, e := range exps {
				total += e
			}
			degree = max(degree, total)
		})
		return degree
	}
	degree := math.MinInt32
	for _, f := range slices.Concat(vectors...) {
		if !f.IsZero() {
			degree = max(degree, of(f.Num())-of(f.Den()))
		}
	}
	return degree
}

// eachCoefficient visits the terms of p as a polynomial in the summation indices.
func (s *search) eachCoefficient(p *poly.Poly, exps []int, visit func(exps []int, c *poly.Poly)) {
	if len(exps) == len(s.ks) {
		visit(exps, p)
		return
	}
	for e, c := range p.Coeffs(s.ks[len(exps)]) {
		if !c.IsZero() {
			s.eachCoefficient(c, append(exps, e), visit)
		}
	}
}

func (a *ansatz) monomial(u unknown) *poly.Poly {
	return poly.FromTerms(a.ks, []poly.Term{{Coeff: one(), Exps: u.exps}})
}

// certificate solves exactly for the given columns, of which only the last depends on the others.
func (a *ansatz) certificate(support []int) *Certificate {
	columns := a.columns(support)
	var vars []string
	for _, column := range columns {
		for _, entry := range column.Num {
			vars = append(vars, entry.Vars()...)
		}
	}
	if slices.Sort(vars); len(slices.Compact(vars)) > 1 && len(support) > maxSymbolicUnknowns {
		return nil
	}
	solution := abort.Must(ore.Dependency(a.ctx, columns))
	if solution == nil {
		return nil
	}
	c := &Certificate{Ranges: a.ranges, Coeffs: slices.Repeat([]*poly.Poly{poly.Int(0)}, len(a.images))}
	numerators := map[[2]int][]*poly.Poly{}
	for i, column := range support {
		if column >= len(a.unknowns) {
			c.Coeffs[column-len(a.unknowns)] = solution[i]
		} else {
			u := a.unknowns[column]
			numerators[[2]int{u.t, u.j}] = append(numerators[[2]int{u.t, u.j}], solution[i].Mul(a.monomial(u)))
		}
	}
	for t, weight := range a.weights {
		var g piecewise.Form
		for j, m := range a.module.Basis {
			if m.Coeff = abort.Must(weight.Mul(a.ctx, poly.Sum(numerators[[2]int{t, j}]...).Frac())); !m.Coeff.IsZero() {
				g = append(g, m)
			}
		}
		c.Antidifferences = append(c.Antidifferences, g)
	}
	return c
}

// columns clears the denominators, and compares the coefficients of the summation indices.
func (a *ansatz) columns(support []int) []ore.Vector {
	size := len(a.module.Basis)
	all := slices.Concat(slices.Concat(a.images...), slices.Concat(slices.Concat(a.next...)...), a.weights)
	cleared := abort.Must(ore.NewVector(a.ctx, all)).Num
	for len(cleared) < len(all) {
		cleared = append(cleared, poly.Int(0))
	}
	next, weights := cleared[size*len(a.images):], cleared[len(all)-len(a.weights):]
	// A factor of every equation would only make the system larger.
	common := abort.Must(polycoeff.GCD(a.ctx, cleared...))
	for i, p := range cleared {
		cleared[i], _ = p.Div(common)
	}

	rows := map[string]int{}
	columns := make([]ore.Vector, len(support))
	for i, column := range support {
		abort.Poll(a.ctx)
		var entries []*poly.Poly
		for l := range size {
			var p *poly.Poly
			if column >= len(a.unknowns) {
				p = cleared[size*(column-len(a.unknowns))+l]
			} else {
				u := a.unknowns[column]
				p = next[size*(size*u.t+u.j)+l].Mul(ore.Shifted(a.monomial(u), a.ks[u.t], 1)).Neg()
				if l == u.j {
					p = p.Add(weights[u.t].Mul(a.monomial(u)))
				}
			}
			a.eachCoefficient(p, nil, func(exps []int, c *poly.Poly) {
				key := fmt.Sprint(l, exps)
				if _, ok := rows[key]; !ok {
					rows[key] = len(rows)
				}
				for len(entries) < len(rows) {
					entries = append(entries, poly.Int(0))
				}
				entries[rows[key]] = c
			})
		}
		columns[i] = ore.Vector{Num: entries, Den: poly.Int(1)}
	}
	return columns
}
