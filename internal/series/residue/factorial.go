package residue

import (
	"fmt"
	"math"
	"slices"

	"github.com/gfverify/gfverify/internal/base/abort"
)

// A form is linear in the indices, with integer coefficients. The first index is n, and any others are summed over.
type form struct {
	slopes []int
	offset int
}

// at returns the value at a point, with another offset.
func (f form) at(point []int, offset int) int {
	for i, slope := range f.slopes {
		offset += slope * point[i]
	}
	return offset
}

// A part of a product is form!^power * base^form. It makes the product 0 where the form is negative.
type part struct {
	form
	power int
	base  uint32
}

// A node stands for the product of the parts with other offsets, the carries, and other bases.
type node struct {
	carries []int
	bases   vector
	edges   []edge
	least   int // the least exponent of p in any value of its factorials, or dead if all are 0
}

const dead = math.MaxInt

// An edge reads one digit of each index, which takes out p^order.
type edge struct {
	digits        []int
	target, order int
}

// carryGraph follows the carries as digits are read, where the slopes of the parts, weighted by their powers, add
// up to 0. It reports false if the factorials have unbounded powers of p in their denominator.
//
// Since (p*m + d)! = p^m * m! * G(p*m + d), where G(N) is the product of the numbers up to N that p does not divide,
// reading a digit leaves a product of the same kind. The slopes cancel in the exponent of p.
func (r ring) carryGraph(parts []part, indices int) (nodes []*node, bounded bool) {
	first := &node{}
	for _, f := range parts {
		first.carries, first.bases = append(first.carries, f.offset), append(first.bases, f.base)
	}
	nodes, places := []*node{first}, map[string]int{} // no edge returns to the first
	digitTuples := r.points(r.p, indices)
	for i := 0; i < len(nodes); i++ {
		r.spend(len(digitTuples), len(parts)+1, 4*lookup)
		for _, digits := range digitTuples {
			next, order := &node{}, 0
			for j, f := range parts {
				carry, _ := floorDiv(f.at(digits, nodes[i].carries[j]), r.p)
				next.carries, next.bases = append(next.carries, carry), append(next.bases, r.pow(nodes[i].bases[j], r.p))
				order += f.power * carry
			}
			key := fmt.Sprint(next.carries, next.bases)
			if places[key] == 0 {
				places[key], nodes = len(nodes), append(nodes, next)
			}
			nodes[i].edges = append(nodes[i].edges, edge{digits, places[key], order})
		}
	}
	return nodes, r.leastOrders(nodes)
}

// settled reports whether the product is 1 where all indices are 0.
func (n *node) settled() bool {
	return !slices.ContainsFunc(n.carries, func(c int) bool { return c != 0 })
}

// leastOrders finds the shortest paths to settled nodes, by the method of Bellman and Ford.
func (r ring) leastOrders(nodes []*node) (bounded bool) {
	for _, n := range nodes {
		if !n.settled() {
			n.least = dead
		}
	}
	for range len(nodes) + 1 {
		r.spend(len(nodes), len(nodes[0].edges), slowStep)
		changed := false
		for _, n := range slices.Backward(nodes) {
			for _, e := range n.edges {
				if rest := nodes[e.target].least; rest != dead && e.order+rest < n.least {
					n.least, changed = e.order+rest, true
				}
			}
		}
		if !changed {
			return true
		}
	}
	return false
}

// points lists those whose coordinates are from 0 to side - 1, with the first coordinate changing fastest.
func (r ring) points(side, indices int) [][]int {
	points := make([][]int, len(r.vector(slices.Repeat([]int{side}, indices)...)))
	r.spend(len(points), lookup)
	for i := range points {
		for rest := i; len(points[i]) < indices; rest /= side {
			points[i] = append(points[i], rest%side)
		}
	}
	return points
}

// A move takes a multiple of one entry of a state to an entry of the next.
type move struct {
	from, to int32
	weight   uint32
}

// factorialSum returns the scheme of p^-order times the sum, over all indices but the first, of the product of the
// parts and a polynomial over Z. The parts must leave finitely many terms for each n.
//
// A state has, for each node, a function of the indices with period q/p. It stands for the sum of these functions
// times their nodes' products, each divided by its least power of p. The factors G keep that period, since G(N + q)
// is G(N) or -G(N) for all N, and the signs cancel with the slopes.
func (r ring) factorialSum(parts []part, indices int, polynomial func(point []int) uint32) (s *scheme, order int) {
	nodes, bounded := r.carryGraph(parts, indices)
	if !bounded {
		abort.Undecided("a term has unbounded powers of %d in its denominator", r.p)
	}
	if nodes[0].least == dead {
		return r.repeating(vector{0}), 0
	}
	classes := r.points(r.q/r.p, indices)
	start := r.vector(len(nodes), len(classes))
	start[0] = 1
	moves := r.moves(parts, nodes, classes, polynomial)
	s = r.span(walk{
		start: start,
		step: func(v vector, d int) vector {
			next := make(sum, len(v))
			r.spend(len(moves[d]), 2)
			for _, m := range moves[d] {
				next[m.to] += uint64(m.weight) * uint64(v[m.from]) % uint64(r.q)
			}
			return r.reduced(next)
		},
		output: func(v vector) (total uint32) {
			for i, n := range nodes {
				if i > 0 && n.settled() {
					total = r.add(total, r.mul(v[i*len(classes)], r.primePower(-n.least)))
				}
			}
			return total
		},
	})
	// So far the output counts only the term whose indices and carries have run out. Leading zeros of n reach the rest.
	for {
		r.spend(s.size(), s.size())
		longer := make(vector, s.size())
		for i, row := range s.next[0] {
			longer[i] = r.dot(row, s.output)
		}
		if slices.Equal(longer, s.output) {
			return r.separate(s), nodes[0].least
		}
		s.output = longer
	}
}

// moves lists, for each digit of n, how the entries of a state make those of the next.
func (r ring) moves(parts []part, nodes []*node, classes [][]int, polynomial func([]int) uint32) [][]move {
	units, period := r.unitFactorials(), r.q/r.p
	moves, point := make([][]move, r.p), make([]int, len(classes[0]))
	for i, n := range nodes {
		for _, e := range n.edges {
			if nodes[e.target].least == dead {
				continue
			}
			common := r.primePower(e.order + nodes[e.target].least - n.least)
			for j, f := range parts {
				_, digit := floorDiv(f.at(e.digits, n.carries[j]), r.p)
				common = r.mul(common, r.pow(n.bases[j], digit))
			}
			r.spend(len(classes), len(parts)+2, lookup/2)
			for at := 0; at < len(classes) && common != 0; at++ {
				weight, from := common, 0
				for j, z := range slices.Backward(classes[at]) {
					point[j] = r.p*z + e.digits[j]
					from = from*period + point[j]%period
				}
				for j, f := range parts {
					weight = r.mul(weight, units(f.at(point, n.carries[j]), f.power))
				}
				if i == 0 {
					weight, from = r.mul(weight, polynomial(point)), 0
				}
				moves[e.digits[0]] = append(moves[e.digits[0]], move{int32(i*len(classes) + from), int32(e.target*len(classes) + at), weight})
			}
		}
	}
	return moves
}

// unitFactorials returns G(n)^power, continued to negative n so that 2q is a period.
func (r ring) unitFactorials() func(n, power int) uint32 {
	factor := func(n int) uint32 {
		if n%r.p == 0 {
			return 1
		}
		return uint32(n % r.q)
	}
	table, inverses := r.vector(2*r.q), r.vector(2*r.q)
	table[0] = 1
	for n := 1; n < len(table); n++ {
		table[n] = r.mul(table[n-1], factor(n))
	}
	inverses[len(table)-1] = r.inverse(table[len(table)-1])
	for n := len(table) - 1; n > 0; n-- {
		inverses[n-1] = r.mul(inverses[n], factor(n))
	}
	return func(n, power int) uint32 {
		if _, n = floorDiv(n, len(table)); power < 0 {
			return r.pow(inverses[n], -power)
		}
		return r.pow(table[n], power)
	}
}
