package sequence

import (
	"maps"
	"slices"

	"github.com/gfverify/gfverify/internal/series/term"
)

// A patched form equals regular on the span, except that at each m in excess it is greater by that form.
// So a change at one late index leaves the span whole, and needs no term of the sequence there.
type patched struct {
	regular form
	excess  map[int]form
}

// readPatched reads sums and products of terms, among them branches that differ at single indices.
func (r *reader) readPatched(t term.Term) patched {
	switch t := t.(type) {
	case *term.Addition:
		return r.fold(t.Terms, func(f, g form) form { return r.add(f, g) })
	case *term.Multiplication:
		return r.fold(t.Factors, r.mul)
	case *term.Branch:
		if f, ok := r.singleIndices(t); ok {
			return f
		}
		return r.readPatched(r.side(t))
	}
	return patched{regular: r.read(t)}
}

func (r *reader) fold(operands []term.Term, op func(f, g form) form) patched {
	total := r.readPatched(operands[0])
	for _, t := range operands[1:] {
		next := r.readPatched(t)
		result := patched{op(total.regular, next.regular), map[int]form{}}
		for _, n := range slices.Concat(total.indices(), next.indices()) {
			there := op(r.add(total.regular, total.excess[n]), r.add(next.regular, next.excess[n]))
			result.excess[n] = r.add(there, result.regular.neg())
		}
		total = result
	}
	return total
}

func (f patched) indices() []int { return slices.Sorted(maps.Keys(f.excess)) }

// singleIndices reads if(p = 0, c, otherwise) for a polynomial p and a rational function c.
func (r *reader) singleIndices(b *term.Branch) (patched, bool) {
	test, isPoly := term.AsPoly(b.Test)
	_, isRational := b.Then.(*term.Rational)
	if b.Is != term.Zero || !isPoly || !isRational || test.IsZero() {
		return patched{}, false
	}
	roots := r.rootsOf(test)
	if len(roots) == 0 || roots[0] < r.first+directLength {
		return patched{}, false
	}
	otherwise := r.readPatched(b.Else)
	f := patched{otherwise.regular, map[int]form{}}
	maps.Copy(f.excess, otherwise.excess)
	for _, n := range roots {
		value, ok := r.at(b.Then, m, linear{0, n}).(*term.Rational)
		if !ok {
			return patched{}, false
		}
		f.excess[n] = r.add(fromFrac(value.Value), f.regular.neg())
	}
	return f, true
}
