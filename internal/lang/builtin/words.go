package builtin

import (
	"context"
	"fmt"
	"math"
	"math/big"
	"slices"
	"strings"

	"github.com/gfverify/gfverify/internal/base/abort"
	"github.com/gfverify/gfverify/internal/base/limit"
	"github.com/gfverify/gfverify/internal/lang/syntax"
	"github.com/gfverify/gfverify/internal/lang/value"
	"github.com/gfverify/gfverify/internal/series/extract"
	"github.com/gfverify/gfverify/internal/words/cogrowth"
	"github.com/gfverify/gfverify/internal/words/group"
	"github.com/gfverify/gfverify/internal/words/words"
)

func wordFunctions() []Function {
	return []Function{
		{Usage: `matching(L, "regex")`, Meaning: "The words of L that match the regular expression whole. A group stands for its words equal to 1.",
			run: restriction((*words.Language).Matching)},
		{Usage: `avoiding(L, "regex")`, Meaning: "The words of L with no factor that matches.", run: restriction((*words.Language).Avoiding)},
		{Usage: "primitive(L)", Meaning: "The nonempty words of L with no shorter nonempty prefix equal to 1.",
			run: unary(value.AsLanguage, func(_ *call, l *words.Language) (value.Value, error) { return value.FromLanguage(l.Primitive()), nil })},
		{Usage: "inverses(G)", Meaning: "The group G with a separate inverse letter for each generator.", run: unary(value.AsGroup, func(_ *call, g *group.Group) (value.Value, error) {
			return value.FromLanguage(words.All(g.WithInverses())), nil
		})},
		{Usage: "reduced(L)", Meaning: "The freely reduced words, over the letters and their inverses.", run: method(value.AsLanguage, (*words.Language).Reduced, value.FromLanguage)},
		{Usage: "union(L, M, ...)", Meaning: "The words in any of them.", run: setOperation((*words.Language).Union)},
		{Usage: "intersection(L, M, ...)", Meaning: "The words in all of them.", run: setOperation((*words.Language).Intersect)},
		{Usage: "without(L, M, ...)", Meaning: "The words of L that are in none of the others.", run: setOperation((*words.Language).Minus)},
		{Usage: "bymatrices(L, matrices)", Meaning: "L, counted by brute force: each letter is a matrix, and a word equals 1 if its product is I or -I.",
			run: binary(value.AsLanguage, value.Each(value.As[value.Matrix]), byMatrices)},
		{Usage: "count(L, n, ...)", Meaning: "The number of words of length n, or with so many copies of each letter, by direct counting. For all n at once, it is a coefficient of gf(L).",
			run: byLengthOrLetter((*words.Language).Count, (*words.Language).CountByLetter, func(_ *words.Language, n *big.Int) value.Value { return value.FromBig(n) })},
		{Usage: "words(L, n, ...)", Meaning: "The set of those words.",
			run: byLengthOrLetter((*words.Language).List, (*words.Language).ListByLetter, wordSet)},
		{Usage: "gf(L, x, ...)", Meaning: "The exact generating function of words, an automaton or a grammar, with one variable for all letters or one for each. Past a limit it is counted(L, x, ...).",
			Result: Formal, run: generatingFunction},
		{Usage: "counted(L, x, ...)", Meaning: "That series, known only by direct counting. An identity with it is checked, not proved.",
			run: unary(value.AsLanguage, func(c *call, l *words.Language) (value.Value, error) {
				weights, err := c.weights(l.Group().Letters())
				if err != nil {
					return nil, err
				}
				return value.Counting(value.FromSeries(cogrowth.Counted(l, weights)), value.Census{Words: l, Weights: weights}), nil
			})},
	}
}

func restriction(restrict func(*words.Language, context.Context, string) (*words.Language, error)) func(*call) (value.Value, error) {
	return binary(value.AsLanguage, value.As[value.Text], func(c *call, l *words.Language, regex value.Text) (value.Value, error) {
		l, err := restrict(l, c.ctx, string(regex))
		if literal, ok := c.Node.Args[1].(*syntax.Text); ok {
			err = literal.Locate(err)
		}
		return value.FromLanguage(l), err
	})
}

func setOperation(op func(*words.Language, context.Context, *words.Language) (*words.Language, error)) func(*call) (value.Value, error) {
	return func(c *call) (value.Value, error) {
		all := rest(c, 0, value.AsLanguage)
		result, err := all[0], c.err
		for i := 1; i < len(all) && err == nil; i++ {
			result, err = op(result, c.ctx, all[i])
		}
		return value.FromLanguage(result), err
	}
}

func byMatrices(c *call, l *words.Language, matrices []value.Matrix) (value.Value, error) {
	entries := make([][][]*big.Rat, len(matrices))
	for i, m := range matrices {
		for _, row := range m.Rows() {
			numbers, err := value.Each(value.AsRat)(c.ctx, value.List{Items: row})
			if err != nil {
				return nil, err
			}
			entries[i] = append(entries[i], numbers)
		}
	}
	return value.Wrap(value.FromLanguage)(l.ByMatrices(entries))
}

func byLengthOrLetter[T any](byLength func(*words.Language, context.Context, int) (T, error),
	byLetter func(*words.Language, context.Context, []int) (T, error), from func(*words.Language, T) value.Value) func(*call) (value.Value, error) {
	return unary(value.AsLanguage, func(c *call, l *words.Language) (value.Value, error) {
		var result T
		counts := rest(c, 1, value.AsInt)
		err := c.err
		if err == nil {
			err = value.MeterOf(c.ctx).Spend(math.Pow(float64(max(slices.Max(counts), 0)), 2) / 10)
		}
		if err == nil && len(counts) == 1 {
			result, err = byLength(l, c.ctx, counts[0])
		} else if err == nil {
			result, err = byLetter(l, c.ctx, counts)
		}
		if err != nil {
			return nil, err
		}
		return from(l, result), nil
	})
}

func wordSet(l *words.Language, found []group.Word) value.Value {
	var set value.Set
	for _, w := range found {
		set.Items = append(set.Items, value.Word{Group: l.Group(), Word: w})
	}
	return set
}

// weights reads the variables after the first argument: one for all letters, or one each.
func (c *call) weights(letters []string) ([]string, error) {
	weights := rest(c, 1, value.AsVariable)
	if len(weights) == 1 {
		weights = slices.Repeat(weights, len(letters))
	}
	if c.err == nil && len(weights) != len(letters) {
		return nil, fmt.Errorf("give one variable, or one for each of %s", strings.Join(letters, ", "))
	}
	return weights, c.err
}

func generatingFunction(c *call) (value.Value, error) {
	l, ok := value.Plain(c.args[0]).(value.Language)
	if !ok {
		return machineSeries(c)
	}
	weights, err := c.weights(l.Words.Group().Letters())
	if err != nil {
		return nil, err
	}
	s, err := (&value.Census{Words: l.Words, Weights: weights}).Series(c.ctx)
	if limit.IsUndecided(err) && c.ctx.Err() == nil {
		c.Caveat("is only counted, not derived: " + err.Error())
		s, err = cogrowth.Counted(l.Words, weights), nil
	}
	if err != nil {
		return nil, err
	}
	return value.Counting(value.FromSeries(s), value.Census{Words: l.Words, Weights: weights}), nil
}

// symbolicCount is count with an open index: a coefficient of the generating function. It aborts on failure.
func symbolicCount(c *call) (value.Value, error) {
	l, exps := arg(c, 0, value.AsLanguage), rest(c, 1, value.AsTerm)
	abort.If(c.err)
	letters := len(l.Group().Letters())
	if len(exps) != 1 && len(exps) != letters || l.UsesMatrices() {
		return nil, value.Unsupported("this count")
	}
	// With the first declared variables, this is likely a series that has been derived already.
	vars := slices.Clone(c.declared()[:min(len(exps), len(c.declared()))])
	for len(vars) < len(exps) {
		vars = append(vars, fmt.Sprintf("x'%d", len(vars))) // no name that a user can write
	}
	census, name := &value.Census{Words: l, Weights: slices.Repeat(vars, letters/len(vars))}, syntax.OneLine(c.Node.Args[0])
	if count, ok := census.AtPrime(c.ctx, "count("+name, vars, exps); ok {
		return count, nil
	}
	s, name := abort.Must(census.Series(c.ctx)), "gf("+name+")"
	if len(vars) == 1 {
		return value.CoefficientAt(c.ctx, name, value.FromSeries(s), vars[0], exps[0])
	}
	return value.Wrap(value.FromTerm)(extract.Entry(c.ctx, name, s, vars, exps))
}
