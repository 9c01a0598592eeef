package polyhedron

import (
	"slices"

	"github.com/gfverify/gfverify/internal/base/abort"
	"github.com/gfverify/gfverify/internal/base/limit"
)

// maxConstraints bounds the growth of Fourier-Motzkin elimination.
const maxConstraints = 2000

// A Cell is the set of integer points at which no constraint is negative.
type Cell struct {
	Vars        []string // a name for each position
	Constraints []Form
}

// With returns the part of c that satisfies further constraints.
func (c Cell) With(constraints ...Form) Cell {
	c.Constraints = slices.Clone(c.Constraints)
	for _, f := range constraints {
		c.Constraints = include(c.Constraints, f)
	}
	return c
}

// include adds a constraint to a list, which keeps only the strongest of parallel ones.
func include(list []Form, f Form) []Form {
	if f = f.Tight(); f.IsConst() && f.Const >= 0 {
		return list
	}
	for i, g := range list {
		if g.Coeffs == f.Coeffs {
			list[i].Const = min(f.Const, g.Const)
			return list
		}
	}
	return append(list, f)
}

// Extend returns c with one more variable, which is not constrained.
func (c Cell) Extend(name string) Cell {
	if len(c.Vars) == MaxVars {
		abort.If(limit.Undecided("there are more than %d indices at once", MaxVars))
	}
	c.Vars = append(slices.Clip(c.Vars), name)
	return c
}

// Contains reports whether p lies in c.
func (c Cell) Contains(p Point) bool {
	return !slices.ContainsFunc(c.Constraints, func(f Form) bool { return f.At(p) < 0 })
}

// Eliminate returns the consequence of a lower and an upper bound on variable i that is free of it.
func Eliminate(i int, lower, upper Form) Form {
	return Combine(-upper.Coeffs[i], lower, lower.Coeffs[i], upper)
}

// Shadow returns a cell without the last variable that holds the projection of
// c: each of its constraints is a positive combination of those of c.
func (c Cell) Shadow() Cell {
	last := len(c.Vars) - 1
	shadow := Cell{Vars: c.Vars[:last]}
	for _, f := range c.Constraints {
		if f.Coeffs[last] == 0 {
			shadow.Constraints = include(shadow.Constraints, f)
		}
		for _, g := range c.Constraints {
			if f.Coeffs[last] > 0 && g.Coeffs[last] < 0 {
				shadow.Constraints = include(shadow.Constraints, Eliminate(last, f, g))
			}
		}
		if len(shadow.Constraints) > maxConstraints {
			abort.If(limit.Undecided("there are too many linear conditions on the indices"))
		}
	}
	return shadow
}

// IsEmpty reports whether c is shown to be empty. That never fails for a cell
// without rational points, but may for a narrow one that misses the integers.
func (c Cell) IsEmpty() bool {
	for len(c.Vars) > 0 {
		c = c.Shadow()
	}
	return !c.Contains(Point{})
}

// Implies reports whether f is shown to be at least 0 throughout c.
func (c Cell) Implies(f Form) bool { return c.With(f.Not()).IsEmpty() }

// Pruned returns the same set without the constraints that the others imply.
func (c Cell) Pruned() Cell {
	for i := len(c.Constraints) - 1; i >= 0; i-- {
		if others := (Cell{c.Vars, slices.Delete(slices.Clone(c.Constraints), i, i+1)}); others.Implies(c.Constraints[i]) {
			c = others
		}
	}
	return c
}

// cone returns the directions in which c has no end.
func (c Cell) cone() Cell {
	cone := Cell{Vars: c.Vars}
	for _, f := range c.Constraints {
		cone.Constraints = append(cone.Constraints, Form{Coeffs: f.Coeffs})
	}
	return cone
}

// Max returns a bound on f throughout the cell, which must not be empty, if there is one.
func (c Cell) Max(f Form) (bound int64, ok bool) {
	if !c.cone().Implies(Form{Coeffs: f.Coeffs}.Neg()) {
		return 0, false
	}
	holds := func(bound int64) bool { return c.Implies(f.Neg().Plus(bound)) }
	low, high := int64(-1), int64(1)
	for !holds(high) {
		high *= 2
	}
	for holds(low) {
		low *= 2
	}
	for high-low > 1 {
		if middle := (low + high) / 2; holds(middle) {
			high = middle
		} else {
			low = middle
		}
	}
	return high, true
}

// Narrowest returns the constraint that takes fewest values on the cell, which
// must not be empty, and the greatest of them; ok is false if all take infinitely many.
func (c Cell) Narrowest() (narrowest Form, width int64, ok bool) {
	for _, f := range c.Constraints {
		if bound, bounded := c.Max(f); bounded && (!ok || bound < width) {
			narrowest, width, ok = f, bound, true
		}
	}
	return narrowest, width, ok
}

// sampleTries is how many values of each variable [Cell.Sample] tries.
const sampleTries = 12

// Sample looks for a point of c with small coordinates.
func (c Cell) Sample() (Point, bool) {
	shadows := make([]Cell, len(c.Vars)+1)
	for shadows[len(c.Vars)] = c; len(c.Vars) > 0; shadows[len(c.Vars)] = c {
		c = c.Shadow()
	}
	return extend(shadows, Point{}, 0)
}

// extend completes a point of which the first i coordinates are chosen.
func extend(shadows []Cell, p Point, i int) (Point, bool) {
	if inside := shadows[i].Contains(p); !inside || i+1 == len(shadows) {
		return p, inside
	}
	var start int64
	for _, f := range shadows[i+1].Constraints {
		if a := f.Coeffs[i]; a > 0 {
			start = max(start, -FloorDiv(f.At(p), a))
		}
	}
	for _, f := range shadows[i+1].Constraints {
		if a := f.Coeffs[i]; a < 0 {
			start = min(start, FloorDiv(f.At(p), -a))
		}
	}
	for distance := range int64(sampleTries) {
		for _, p[i] = range slices.Compact([]int64{start + distance, start - distance}) {
			if found, ok := extend(shadows, p, i+1); ok {
				return found, true
			}
		}
	}
	return p, false
}
