package value

import (
	"context"
	"errors"
	"math"
	"math/big"

	"github.com/gfverify/gfverify/internal/base/limit"
	"github.com/gfverify/gfverify/internal/words/grammar"
	"github.com/gfverify/gfverify/internal/words/group"
	"github.com/gfverify/gfverify/internal/words/words"
)

// A Word is one in the generators of a group and their inverses.
type Word struct {
	Group *group.Group
	Word  group.Word
}

func (Word) Kind() string                    { return "a word" }
func (w Word) Print(Printer) (string, error) { return w.Word.String(), nil }

// WordIn takes a word of g. The number 1 is the empty word.
func WordIn(g *group.Group, v Value) (group.Word, error) {
	switch v := Plain(v).(type) {
	case Word:
		if v.Group.WithInverses().Equal(g.WithInverses()) {
			return v.Word, nil
		}
		return v.Word, errors.New("this word belongs to another group")
	case Ratio:
		if v.Rat.Cmp(big.NewRat(1, 1)) == 0 {
			return group.NewWord(), nil
		}
	}
	return group.NewWord(), Needs("a word", v)
}

func inWords(ctx context.Context, op Op, a, b Value) (Value, bool, error) {
	w, ok := a.(Word)
	if !ok {
		w, ok = b.(Word)
	}
	if !ok || op != Times {
		return nil, false, nil
	}
	first, err := WordIn(w.Group, a)
	if err != nil {
		return nil, true, err
	}
	second, err := WordIn(w.Group, b)
	if err == nil {
		err = limit.Terms.Check(ctx, float64(first.Len()+second.Len()), "this word")
	}
	if err != nil {
		return nil, true, err
	}
	return Word{w.Group, first.Concat(second)}, true, nil
}

func (w Word) Power(ctx context.Context, exponent *big.Rat) (Value, error) {
	n, err := AsInt(ctx, FromRat(exponent))
	if err == nil {
		err = limit.Terms.Check(ctx, math.Abs(float64(n))*float64(max(w.Word.Len(), 1)), "this word")
	}
	if err != nil {
		return nil, err
	}
	return Word{w.Group, w.Word.Pow(n)}, nil
}

// SameSpelling compares two values letter by letter; spelled is false unless one is a word.
func SameSpelling(a, b Value) (same, spelled bool) {
	if a, b = Plain(a), Plain(b); !Is[Word](a) {
		a, b = b, a
	}
	w, ok := a.(Word)
	if !ok {
		return false, false
	}
	other, err := WordIn(w.Group, b)
	return err == nil && w.Word.Equal(other), true
}

type (
	// A Language is a set of words equal to 1 in a group. All of them stand for the group.
	Language struct{ Words *words.Language }
	// An Automaton is a finite or pushdown one.
	Automaton struct{ Automaton *grammar.Automaton }
	// A Grammar is a context-free one.
	Grammar struct{ Grammar *grammar.Grammar }
)

func (Language) Kind() string                     { return "a set of words" }
func (l Language) Print(Printer) (string, error)  { return l.Kind(), nil }
func (Automaton) Kind() string                    { return "an automaton" }
func (a Automaton) Print(Printer) (string, error) { return a.Automaton.String(), nil }
func (Grammar) Kind() string                      { return "a grammar" }
func (g Grammar) Print(Printer) (string, error)   { return g.Grammar.String(), nil }

// FromLanguage returns l as a value.
func FromLanguage(l *words.Language) Value { return Language{l} }

// AsLanguage takes a set of words.
func AsLanguage(ctx context.Context, v Value) (*words.Language, error) {
	l, err := As[Language](ctx, v)
	return l.Words, err
}

// AsGroup takes a group, with no restriction on its words.
func AsGroup(ctx context.Context, v Value) (*group.Group, error) {
	l, err := AsLanguage(ctx, v)
	if err != nil {
		return nil, Needs("a group", v)
	}
	g, whole := l.Whole()
	if !whole {
		return nil, errors.New("a group is needed here, not some of its words")
	}
	return g, nil
}
