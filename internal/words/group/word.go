package group

import (
	"fmt"
	"slices"
	"strings"
)

// A Word is an immutable sequence of letters, inverse letters included. Nothing
// in it cancels. The zero value is the empty word.
type Word struct{ letters []string }

// NewWord spells a word from letters such as "U" and "U^-1".
func NewWord(letters ...string) Word { return Word{slices.Clone(letters)} }

// Letters lists the word's letters from left to right.
func (w Word) Letters() []string { return slices.Clone(w.letters) }

// Len is the number of letters.
func (w Word) Len() int { return len(w.letters) }

// Equal reports whether the words have the same letters.
func (w Word) Equal(v Word) bool { return slices.Equal(w.letters, v.letters) }

// Concat is w followed by v.
func (w Word) Concat(v Word) Word { return Word{slices.Concat(w.letters, v.letters)} }

// Pow repeats the word n times, or for negative n its mirror image in inverse
// letters. The caller bounds the length, |n| times Len.
func (w Word) Pow(n int) Word {
	if w.Len() == 0 {
		return w
	}
	if n >= 0 {
		return Word{slices.Repeat(w.letters, n)}
	}
	mirror := make([]string, w.Len())
	for i, name := range w.letters {
		mirror[w.Len()-1-i] = invertName(name)
	}
	return Word{slices.Repeat(mirror, -n)}
}

// String writes runs of a letter as powers, as in USU^3SU^-2, and the empty
// word as 1. Letters with long names are set apart by spaces.
func (w Word) String() string {
	if w.Len() == 0 {
		return "1"
	}
	var runs []string
	separator := ""
	for rest := w.letters; len(rest) > 0; {
		n := 1
		for n < len(rest) && rest[n] == rest[0] {
			n++
		}
		name, inverse := strings.CutSuffix(rest[0], inverseMark)
		if len([]rune(name)) > 1 {
			separator = " "
		}
		if inverse {
			name = fmt.Sprintf("%s^-%d", name, n)
		} else if n > 1 {
			name = fmt.Sprintf("%s^%d", name, n)
		}
		runs, rest = append(runs, name), rest[n:]
	}
	return strings.Join(runs, separator)
}

// IsIdentity reports whether the word equals 1. It may hold the inverse of any
// generator, in the alphabet or not; a letter of another group is an error.
func (g *Group) IsIdentity(w Word) (bool, error) {
	elements, names, at := g.Elements(), g.Generators(), 0
	for _, name := range w.letters {
		base, inverse := strings.CutSuffix(name, inverseMark)
		i := slices.Index(names, base)
		if i < 0 {
			return false, fmt.Errorf("%s is not a letter of %s", base, g)
		}
		at = elements.times(at, letter{i, inverse})
	}
	return at == 0, nil
}
