package checker

import (
	"context"
	"errors"
	"math"
	"math/big"

	"github.com/gfverify/gfverify/internal/base/limit"
	"github.com/gfverify/gfverify/internal/lang/syntax"
	"github.com/gfverify/gfverify/internal/words/grammar"
	"github.com/gfverify/gfverify/internal/words/group"
	"github.com/gfverify/gfverify/internal/words/words"
)

// declaredWords returns a declared group, letter, automaton or grammar.
func (s *Workspace) declaredWords(ctx context.Context, d *syntax.Decl) (value, error) {
	switch d.Kind {
	case syntax.Letter:
		owner, err := s.declared(ctx, d.Owner)
		if err != nil {
			return nil, err
		}
		return word{owner.(language).words.Group(), group.NewWord(d.Name)}, nil
	case syntax.Automaton:
		a, err := grammar.ParseAutomaton(d.Raw.Uncommented())
		return automaton{a}, d.Raw.Locate(err)
	case syntax.Grammar:
		g, err := grammar.ParseGrammar(d.Raw.Uncommented())
		return rules{g}, d.Raw.Locate(err)
	}
	g, err := group.ParseContext(ctx, d.Raw.Uncommented())
	if err != nil {
		return nil, d.Raw.Locate(err)
	}
	return language{words.All(g)}, nil
}

// wordIn takes a word of g. The number 1 is the empty word.
func wordIn(g *group.Group, v value) (group.Word, error) {
	switch v := plain(v).(type) {
	case word:
		if v.group.WithInverses().Equal(g.WithInverses()) {
			return v.word, nil
		}
		return v.word, errors.New("this word belongs to another group")
	case ratio:
		if v.rat.Cmp(big.NewRat(1, 1)) == 0 {
			return group.NewWord(), nil
		}
	}
	return group.NewWord(), needs("a word", v)
}

func (w word) times(ctx context.Context, v value) (value, error) {
	next, err := wordIn(w.group, v)
	if err == nil {
		err = limit.Terms.Check(ctx, float64(w.word.Len()+next.Len()), "this word")
	}
	if err != nil {
		return nil, err
	}
	return word{w.group, w.word.Concat(next)}, nil
}

func (w word) power(ctx context.Context, exponent *big.Rat) (value, error) {
	n, err := asInt(ctx, ratio{exponent})
	if err == nil {
		err = limit.Terms.Check(ctx, math.Abs(float64(n))*float64(max(w.word.Len(), 1)), "this word")
	}
	if err != nil {
		return nil, err
	}
	return word{w.group, w.word.Pow(n)}, nil
}

// equalWords compares in the group.
func (e *evaluator) equalWords(a word, v value) (outcome, error) {
	b, err := wordIn(a.group, v)
	if err != nil {
		return outcome{}, err
	}
	same, err := a.group.IsIdentity(a.word.Concat(b.Pow(-1)))
	return decided(same, func() string {
		if same {
			return brief(a.word.String()) + " and " + brief(b.String()) + " have the same normal form"
		}
		return brief(a.word.String()) + " and " + brief(b.String()) + " have different normal forms"
	}), err
}

// sameSpelling compares two values letter by letter; spelled is false unless one is a word.
func sameSpelling(a, b value) (same, spelled bool) {
	if _, ok := a.(word); !ok {
		a, b = b, a
	}
	w, ok := a.(word)
	if !ok {
		return false, false
	}
	other, err := wordIn(w.group, b)
	return err == nil && w.word.Equal(other), true
}

func (l language) contains(ctx context.Context, v value) (bool, error) {
	w, err := wordIn(l.words.Group(), v)
	if err != nil {
		return false, err
	}
	return l.words.Contains(ctx, w)
}
