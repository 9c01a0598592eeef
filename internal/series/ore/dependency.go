package ore

import (
	"context"
	"slices"

	"github.com/gfverify/gfverify/internal/base/abort"
	"github.com/gfverify/gfverify/poly"
)

// Dependency returns coprime polynomials c over Z, the last not zero, such that the sum of
// c[i]*vectors[i] is zero; or nil if there are none. All vectors but the last must be independent.
func Dependency(ctx context.Context, vectors []Vector) (_ []*poly.Poly, err error) {
	defer abort.Catch(&err)
	switch vars := variables(vectors); {
	case len(vectors) == 1 && !vectors[0].IsZero():
		return nil, nil
	case suitsInterpolation(vectors):
		return modularDependency(ctx, vectors, vars[0]), nil
	}
	var e echelon
	var found []*poly.Poly
	for _, v := range vectors {
		found = e.add(ctx, v)
	}
	return found, nil
}

// FirstDependency calls next for one vector after another, until one depends on those before it,
// and returns that dependency as Dependency does. The vectors may grow in length.
func FirstDependency(ctx context.Context, next func() (Vector, error)) (_ []*poly.Poly, err error) {
	defer abort.Catch(&err)
	var vectors []Vector
	var e echelon
	for {
		abort.Poll(ctx)
		vectors = append(vectors, abort.Must(next()))
		var found []*poly.Poly
		if suitsInterpolation(vectors) {
			found = abort.Must(Dependency(ctx, vectors))
		} else {
			for _, v := range vectors[len(e.rows):] {
				found = e.add(ctx, v)
			}
		}
		if found != nil {
			return found, nil
		}
	}
}

// sparseCutoff is the ratio of degree to number of terms from which elimination beats interpolation.
const sparseCutoff = 50

// suitsInterpolation reports whether the vectors are in one variable, and not very sparse.
func suitsInterpolation(vectors []Vector) bool {
	degree, terms := 0, 0
	for _, v := range vectors {
		for _, p := range append(slices.Clip(v.Num), v.Den) {
			degree, terms = max(degree, p.TotalDegree()), terms+p.Len()
		}
	}
	return len(variables(vectors)) == 1 && degree < sparseCutoff*terms
}

func variables(vectors []Vector) []string {
	var vars []string
	for _, v := range vectors {
		vars = append(vars, v.Den.Vars()...)
		for _, entry := range v.Num {
			vars = append(vars, entry.Vars()...)
		}
	}
	slices.Sort(vars)
	return slices.Compact(vars)
}

// An echelon holds independent vectors, each of which is zero at the pivots of those before it.
type echelon struct{ rows []row }

// A row says that entries is the sum of weights[i] times the i-th vector that was added.
type row struct {
	entries, weights []*poly.Poly
	pivot            int
}

// add eliminates without fractions. It returns the dependency if v depends on the rows, and else keeps v.
func (e *echelon) add(ctx context.Context, v Vector) []*poly.Poly {
	r := row{entries: v.Num, weights: append(zeros(len(e.rows)), v.Den)}
	for _, known := range e.rows {
		if known.pivot >= len(r.entries) || r.entries[known.pivot].IsZero() {
			continue
		}
		a, b := cancel(ctx, known.entries[known.pivot], r.entries[known.pivot].Neg())
		entries := addEntries(scaleEntries(ctx, r.entries, a), scaleEntries(ctx, known.entries, b))
		weights := addEntries(scaleEntries(ctx, r.weights, a), scaleEntries(ctx, known.weights, b))
		all := primitive(ctx, append(entries, weights...))
		r.entries, r.weights = all[:len(entries):len(entries)], all[len(entries):]
	}
	r.pivot = -1
	for i, entry := range r.entries {
		if !entry.IsZero() && (r.pivot < 0 || entry.Len() < r.entries[r.pivot].Len()) {
			r.pivot = i
		}
	}
	if r.pivot < 0 {
		return primitive(ctx, r.weights)
	}
	e.rows = append(e.rows, r)
	return nil
}
