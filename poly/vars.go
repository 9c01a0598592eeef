package poly

import (
	"cmp"
	"slices"
	"strings"

	"github.com/gfverify/gfverify/internal/algebra/zpoly"
	"github.com/gfverify/gfverify/internal/arith/integer"
)

// compareNames is the fixed order of variables.
func compareNames(a, b string) int {
	return cmp.Or(nameClass(a)-nameClass(b), strings.Compare(a, b))
}

func nameClass(name string) int {
	switch {
	case name == "x" || name == "y" || name == "z":
		return 0
	case name == "t":
		return 1
	case name != "" && 'a' <= name[0] && name[0] <= 'z':
		return 2
	}
	return 3
}

// unite merges two ordered lists.
func unite(a, b []string) []string {
	switch {
	case len(b) == 0 || slices.Equal(a, b):
		return a
	case len(a) == 0:
		return b
	}
	all := make([]string, 0, len(a)+len(b))
	for len(a) > 0 && len(b) > 0 {
		order := compareNames(a[0], b[0])
		if order > 0 {
			a, b = b, a
		}
		if all, a = append(all, a[0]), a[1:]; order == 0 {
			b = b[1:]
		}
	}
	return append(append(all, a...), b...)
}

// over returns the numerator of p in an ordered list of variables that includes its own.
func (p *Poly) over(vars []string) *zpoly.Poly {
	if len(vars) == len(p.vars) {
		return p.num()
	}
	to := make([]int, 0, 16)
	for w, name := range vars {
		if len(to) < len(p.vars) && p.vars[len(to)] == name {
			to = append(to, w)
		}
	}
	return p.num().Move(len(vars), to)
}

// together returns the variables of p and q, and their numerators in those.
func together(p, q *Poly) (vars []string, a, b *zpoly.Poly) {
	vars = unite(p.vars, q.vars)
	return vars, p.over(vars), q.over(vars)
}

// withNames is newPoly for names that may be out of order or repeated.
func withNames(names []string, num *zpoly.Poly, den integer.Int) *Poly {
	vars, to := slices.Compact(slices.SortedFunc(slices.Values(names), compareNames)), make([]int, len(names))
	for v, name := range names {
		to[v], _ = slices.BinarySearchFunc(vars, name, compareNames)
	}
	return newPoly(vars, num.Move(len(vars), to), den)
}

// dropUnused removes the variables that do not occur.
func dropUnused(vars []string, num *zpoly.Poly) ([]string, *zpoly.Poly) {
	used := 0
	for used < len(vars) && num.Has(used) {
		used++
	}
	if used == len(vars) {
		return vars, num
	}
	var kept []string
	to := make([]int, len(vars))
	for v, name := range vars {
		if to[v] = -1; num.Has(v) {
			to[v], kept = len(kept), append(kept, name)
		}
	}
	return kept, num.Move(len(kept), to)
}

// Vars returns the variables that occur, in the fixed order.
func (p *Poly) Vars() []string { return slices.Clone(p.vars) }

// Has reports whether the variable occurs.
func (p *Poly) Has(v string) bool { return slices.Contains(p.vars, v) }

// Rename replaces variables by others, all at once. Several may get the same name.
func (p *Poly) Rename(to map[string]string) *Poly {
	names := p.Vars()
	for v, name := range names {
		if other, ok := to[name]; ok {
			names[v] = other
		}
	}
	return withNames(names, p.num(), p.den())
}
