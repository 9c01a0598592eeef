package checker

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"slices"
	"strings"

	"github.com/gfverify/gfverify/internal/base/limit"
	"github.com/gfverify/gfverify/internal/lang/syntax"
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
			run: unary(asLanguage, func(_ *call, l *words.Language) (value, error) { return language{l.Primitive()}, nil })},
		{Usage: "inverses(G)", Meaning: "The group G with a separate inverse letter for each generator.", run: unary(asGroup, func(_ *call, g *group.Group) (value, error) {
			return language{words.All(g.WithInverses())}, nil
		})},
		{Usage: "reduced(L)", Meaning: "The freely reduced words, over the letters and their inverses.", run: method(asLanguage, (*words.Language).Reduced, fromLanguage)},
		{Usage: "union(L, M, ...)", Meaning: "The words in any of them.", run: setOperation((*words.Language).Union)},
		{Usage: "intersection(L, M, ...)", Meaning: "The words in all of them.", run: setOperation((*words.Language).Intersect)},
		{Usage: "without(L, M, ...)", Meaning: "The words of L that are in none of the others.", run: setOperation((*words.Language).Minus)},
		{Usage: "bymatrices(L, matrices)", Meaning: "L, counted by brute force: each letter is a matrix, and a word equals 1 if its product is I or -I.",
			run: binary(asLanguage, each(as[matrix]), byMatrices)},
		{Usage: "count(L, n, ...)", Meaning: "The number of words of length n, or with so many copies of each letter, by direct counting.",
			run: byLengthOrLetter((*words.Language).Count, (*words.Language).CountByLetter, func(_ *words.Language, n *big.Int) value { return fromBig(n) })},
		{Usage: "words(L, n, ...)", Meaning: "The set of those words.",
			run: byLengthOrLetter((*words.Language).List, (*words.Language).ListByLetter, wordSet)},
		{Usage: "gf(L, x, ...)", Meaning: "The exact generating function of words, an automaton or a grammar, with one variable for all letters or one for each. Past a limit it is counted(L, x, ...).",
			run: generatingFunction},
		{Usage: "counted(L, x, ...)", Meaning: "That series, known only by direct counting. An identity with it is checked, not proved.",
			run: unary(asLanguage, func(c *call, l *words.Language) (value, error) {
				weights, err := c.weights(l.Group().Letters())
				if err != nil {
					return nil, err
				}
				return fromSeries(cogrowth.Counted(l, weights)), nil
			})},
	}
}

func fromLanguage(l *words.Language) value { return language{l} }

func asLanguage(ctx context.Context, v value) (*words.Language, error) {
	l, err := as[language](ctx, v)
	return l.words, err
}

func asGroup(ctx context.Context, v value) (*group.Group, error) {
	l, err := asLanguage(ctx, v)
	if err != nil {
		return nil, needs("a group", v)
	}
	if primitive, other := l.Automata(); !primitive.IsEverything() || !other.IsEverything() {
		return nil, errors.New("a group is needed here, not some of its words")
	}
	return l.Group(), nil
}

func restriction(restrict func(*words.Language, context.Context, string) (*words.Language, error)) func(*call) (value, error) {
	return binary(asLanguage, as[text], func(c *call, l *words.Language, regex text) (value, error) {
		l, err := restrict(l, c.ctx, regex.text)
		if literal, ok := c.node.Args[1].(*syntax.Text); ok {
			err = literal.Locate(err)
		}
		return language{l}, err
	})
}

func setOperation(op func(*words.Language, context.Context, *words.Language) (*words.Language, error)) func(*call) (value, error) {
	return func(c *call) (value, error) {
		all := rest(c, 0, asLanguage)
		result, err := all[0], c.err
		for i := 1; i < len(all) && err == nil; i++ {
			result, err = op(result, c.ctx, all[i])
		}
		return language{result}, err
	}
}

func byMatrices(_ *call, l *words.Language, matrices []matrix) (value, error) {
	rows := make([][][]*big.Rat, len(matrices))
	for i, m := range matrices {
		rows[i] = m.rows
	}
	return wrap(fromLanguage)(l.ByMatrices(rows))
}

func byLengthOrLetter[T any](byLength func(*words.Language, context.Context, int) (T, error),
	byLetter func(*words.Language, context.Context, []int) (T, error), from func(*words.Language, T) value) func(*call) (value, error) {
	return unary(asLanguage, func(c *call, l *words.Language) (value, error) {
		var result T
		counts := rest(c, 1, asInt)
		err := c.err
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

func wordSet(l *words.Language, found []group.Word) value {
	set := list{set: true}
	for _, w := range found {
		set.items = append(set.items, word{l.Group(), w})
	}
	return set
}

// weights reads the variables after the first argument: one for all letters, or one each.
func (c *call) weights(letters []string) ([]string, error) {
	weights := rest(c, 1, asVariable)
	if len(weights) == 1 {
		weights = slices.Repeat(weights, len(letters))
	}
	if c.err == nil && len(weights) != len(letters) {
		return nil, fmt.Errorf("give one variable, or one for each of %s", strings.Join(letters, ", "))
	}
	return weights, c.err
}

func generatingFunction(c *call) (value, error) {
	l, ok := plain(c.args[0]).(language)
	if !ok {
		return machineSeries(c)
	}
	weights, err := c.weights(l.words.Group().Letters())
	if err != nil {
		return nil, err
	}
	s, err := cogrowth.Series(c.ctx, l.words, weights)
	if limit.IsUndecided(err) && c.ctx.Err() == nil {
		c.caveat("is only counted, not derived: " + err.Error())
		s, err = cogrowth.Counted(l.words, weights), nil
	}
	return wrap(fromSeries)(s, err)
}
