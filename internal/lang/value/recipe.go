package value

import (
	"maps"
	"slices"

	"github.com/gfverify/gfverify/internal/series/positive"
	"github.com/gfverify/gfverify/newton"
	"github.com/gfverify/gfverify/poly"
)

// RecipeOf returns a series over Q with all that is remembered of how it was made, or nil for any other value.
func RecipeOf(v Value) *positive.Recipe {
	switch v := Plain(v).(type) {
	case Ratio:
		return positive.Made(newton.FromPoly(poly.Const(v.Rat)), positive.Given)
	case Formula:
		switch s, ok := v.surd.Series(); {
		case !ok:
		case v.census != nil:
			return positive.Counting(s, v.census.Weights)
		case v.recipe != nil:
			return v.recipe
		default:
			return positive.Made(s, positive.Given)
		}
	}
	return nil
}

// FromRecipe returns the series of a recipe as a value that remembers it.
func FromRecipe(r *positive.Recipe) Value {
	v := FromSeries(r.Series())
	if f, ok := v.(Formula); ok {
		f.recipe = r
		return f
	}
	return v
}

// remembering lets a series remember how it was made from the operands. A polynomial has no need to.
func remembering(result Value, recipe func(*newton.Series, []*positive.Recipe) *positive.Recipe, operands ...Value) Value {
	f, ok := result.(Formula)
	if !ok {
		return result
	}
	s, ok := f.surd.Series()
	if frac, isRational := s.Frac(); !ok || isRational && frac.Den().TotalDegree() == 0 {
		return result
	}
	parts := make([]*positive.Recipe, len(operands))
	for i, operand := range operands {
		parts[i] = RecipeOf(operand)
	}
	if !slices.Contains(parts, nil) {
		f.recipe = recipe(s, parts)
	}
	return f
}

func madeBy(result Value, step positive.Step, operands ...Value) Value {
	return remembering(result, func(s *newton.Series, parts []*positive.Recipe) *positive.Recipe {
		return positive.Made(s, step, parts...)
	}, operands...)
}

func composed(result Value, outer Formula, images Images) Value {
	operands := []Value{outer}
	for _, name := range only(slices.Sorted(maps.Keys(images)), outer.Vars()) {
		operands = append(operands, images[name])
	}
	return madeBy(result, positive.Composition, operands...)
}
