// Package words counts and lists the words that equal 1 in a free product,
// directly. It shares nothing with the series engine or with the grammars, so
// that their results can be checked against it.
package words

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/gfverify/gfverify/internal/words/group"
	"github.com/gfverify/gfverify/internal/words/regular"
)

// A Language is a set of words that equal 1. It is immutable, remembers its
// counts, and is safe for concurrent use.
//
// A word is primitive if it is not empty and no shorter nonempty prefix equals
// 1. That is not a regular condition, so a language has one automaton for its
// primitive words and one for the others.
type Language struct {
	definition
	byLength, byLetter memo
}

// A definition says which words are meant. An operation copies it and changes
// its own part, so that it cannot lose another.
type definition struct {
	group            *group.Group
	primitive, other *regular.DFA
	matrices         []matrix // if not nil, these decide what equals 1
	// patterned is set once an expression has restricted the words. The automata
	// need not show that: "(U|S)*" excludes nothing until U^-1 is a letter.
	patterned bool
}

func (d definition) language() *Language {
	return &Language{definition: d, byLength: newMemo(false), byLetter: newMemo(true)}
}

// All is the language of all words in the group's letters that equal 1.
func All(g *group.Group) *Language {
	all := regular.Everything(len(g.Letters()))
	return definition{group: g, primitive: all, other: all}.language()
}

// Whole returns the group if the language is all its words that equal 1, with
// no restriction and no matrices. Only then may the group stand for the language.
func (l *Language) Whole() (*group.Group, bool) {
	if !l.hasAllPrimitives() || !l.other.IsEverything() {
		return nil, false
	}
	return l.group, true
}

// hasAllPrimitives reports whether every primitive word of the group is meant,
// and would be if inverse letters were added.
func (l *Language) hasAllPrimitives() bool {
	return !l.UsesMatrices() && l.primitive.IsEverything() && (!l.patterned || l.group.HasInverses())
}

// Group is the group, with the alphabet of the language.
func (l *Language) Group() *group.Group { return l.group }

// Automata returns the conditions on the primitive words and on the others.
func (l *Language) Automata() (primitive, other *regular.DFA) { return l.primitive, l.other }

// UsesMatrices reports whether the language came from [Language.ByMatrices].
func (l *Language) UsesMatrices() bool { return l.matrices != nil }

// Matching keeps the words that match the expression as a whole; see [regular.Compile].
func (l *Language) Matching(ctx context.Context, expression string) (*Language, error) {
	return l.restrict(ctx, func(letters []string) (*regular.DFA, error) { return regular.Compile(ctx, expression, letters) })
}

// Avoiding keeps the words of which no factor matches the expression.
func (l *Language) Avoiding(ctx context.Context, expression string) (*Language, error) {
	return l.restrict(ctx, func(letters []string) (*regular.DFA, error) {
		d, err := regular.Compile(ctx, expression, letters)
		if err == nil {
			d, err = d.Containing(ctx)
		}
		if err != nil {
			return nil, err
		}
		return d.Complement(), nil
	})
}

// restrict keeps the words that meet a condition, which is compiled for an alphabet.
func (l *Language) restrict(ctx context.Context, compile func(letters []string) (*regular.DFA, error)) (*Language, error) {
	d, err := compile(l.group.Letters())
	if err != nil {
		return nil, err
	}
	if d.IsEverything() {
		if wider, err := compile(l.group.WithInverses().Letters()); err == nil && wider.IsEverything() {
			return l, nil
		}
	}
	return l.combine(ctx, definition{primitive: d, other: d, patterned: true}, (*regular.DFA).Intersect)
}

// Primitive keeps the primitive words.
func (l *Language) Primitive() *Language {
	d := l.definition
	d.other = regular.Everything(len(l.group.Letters())).Complement()
	return d.language()
}

// Reduced keeps the words in which no letter stands next to its inverse letter.
// Unrestricted words, primitive or all, first get an inverse letter for every
// generator; other languages must have them already.
func (l *Language) Reduced(ctx context.Context) (*Language, error) {
	if !l.group.HasInverses() {
		if !l.hasAllPrimitives() || !l.other.IsEverything() && !l.other.IsEmpty() {
			return nil, errors.New("these words have no inverse letters; take the reduced words first, and then restrict them")
		}
		wider := All(l.group.WithInverses())
		if l.other.IsEmpty() {
			wider = wider.Primitive()
		}
		return wider.Reduced(ctx)
	}
	inverses := make([]int, len(l.group.Letters()))
	for letter := range inverses {
		inverses[letter], _ = l.group.Inverse(letter)
	}
	d, err := regular.WithoutPairs(ctx, inverses)
	if err != nil {
		return nil, err
	}
	return l.combine(ctx, definition{primitive: d, other: d}, (*regular.DFA).Intersect)
}

// Intersect keeps the words that are also in m.
func (l *Language) Intersect(ctx context.Context, m *Language) (*Language, error) {
	return l.join(ctx, m, (*regular.DFA).Intersect)
}

// Union adds the words of m.
func (l *Language) Union(ctx context.Context, m *Language) (*Language, error) {
	return l.join(ctx, m, (*regular.DFA).Union)
}

// Minus drops the words of m.
func (l *Language) Minus(ctx context.Context, m *Language) (*Language, error) {
	return l.join(ctx, m, (*regular.DFA).Minus)
}

type operation func(*regular.DFA, context.Context, *regular.DFA) (*regular.DFA, error)

func (l *Language) join(ctx context.Context, m *Language, op operation) (*Language, error) {
	if !l.group.Equal(m.group) {
		return nil, errors.New("these two sets of words differ in their group or their alphabet")
	}
	if !sameMatrices(l.matrices, m.matrices) {
		return nil, errors.New("these two sets of words are not defined by the same matrices")
	}
	return l.combine(ctx, m.definition, op)
}

// combine applies op to the automata of l and m.
func (l *Language) combine(ctx context.Context, m definition, op operation) (_ *Language, err error) {
	d := l.definition
	d.patterned = d.patterned || m.patterned
	if d.primitive, err = op(d.primitive, ctx, m.primitive); err != nil {
		return nil, err
	}
	if d.other, err = op(d.other, ctx, m.other); err != nil {
		return nil, err
	}
	return d.language(), nil
}

// Contains reports whether the word is in the language. A word with an inverse
// letter that the alphabet lacks is not; a letter of another group is an error.
func (l *Language) Contains(ctx context.Context, w group.Word) (bool, error) {
	if _, err := l.group.IsIdentity(w); err != nil {
		return false, err
	}
	alphabet, walker := l.group.Letters(), l.newWalker()
	var at position
	for _, name := range w.Letters() {
		letter := slices.Index(alphabet, name)
		if letter < 0 {
			return false, nil
		}
		var err error
		if at, _, err = walker.step(ctx, at, letter); err != nil {
			return false, err
		}
	}
	return walker.accepts(at), nil
}

// length checks a number of copies for each letter, and adds them up.
func (l *Language) length(counts []int) (int, error) {
	if letters := l.group.Letters(); len(counts) != len(letters) {
		return 0, fmt.Errorf("the letters %v need %d counts, not %d", letters, len(letters), len(counts))
	}
	total := 0
	for _, n := range counts {
		if n < 0 {
			return -1, nil
		}
		total += min(n, math.MaxInt/len(counts))
	}
	return total, nil
}
