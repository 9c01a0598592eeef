package words

import (
	"context"
	"math/big"

	"github.com/gfverify/gfverify/internal/base/limit"
	"github.com/gfverify/gfverify/internal/words/group"
)

// List returns the words of length n, in the lexicographic order of the alphabet.
func (l *Language) List(ctx context.Context, n int) ([]group.Word, error) {
	total, err := l.Count(ctx, n)
	if err != nil {
		return nil, err
	}
	return l.list(ctx, total, n, nil)
}

// ListByLetter returns the words with counts[i] copies of letter i, in the
// lexicographic order of the alphabet.
func (l *Language) ListByLetter(ctx context.Context, counts []int) ([]group.Word, error) {
	total, err := l.CountByLetter(ctx, counts)
	if err != nil {
		return nil, err
	}
	n, err := l.length(counts)
	if err != nil {
		return nil, err
	}
	return l.list(ctx, total, n, counts)
}

func (l *Language) list(ctx context.Context, total *big.Int, n int, counts []int) ([]group.Word, error) {
	if total.Sign() == 0 {
		return nil, nil
	}
	size, _ := total.Float64()
	if err := limit.Terms.Check(ctx, size, "this list of words"); err != nil {
		return nil, err
	}
	if err := limit.CheckBits(ctx, size*128*float64(n+2), "this list of words"); err != nil {
		return nil, err
	}
	s := &search{
		walker: l.newWalker(), packing: l.packing(counts != nil), counts: counts,
		names: l.group.Letters(), word: make([]string, n), barren: map[deadEnd]bool{},
	}
	if err := s.visit(ctx, prefix{}, 0); err != nil {
		return nil, err
	}
	return s.found, nil
}

// A search goes depth first through the prefixes, and into each dead end only once.
type search struct {
	walker      walker
	packing     packing
	counts      []int // of each letter, or nil for any
	names, word []string
	barren      map[deadEnd]bool
	found       []group.Word
}

type deadEnd struct {
	prefix
	length int
}

func (s *search) visit(ctx context.Context, from prefix, length int) error {
	if length == len(s.word) {
		if s.walker.accepts(from.position) {
			s.found = append(s.found, group.NewWord(s.word...))
		}
		return nil
	}
	if s.walker.model.distance(from.element) > len(s.word)-length || s.barren[deadEnd{from, length}] {
		return nil
	}
	before := len(s.found)
	for letter, name := range s.names {
		if s.counts != nil && s.packing.copies(from.content, letter) == s.counts[letter] {
			continue
		}
		at, alive, err := s.walker.step(ctx, from.position, letter)
		if err == nil && alive {
			s.word[length] = name
			err = s.visit(ctx, prefix{at, from.content + s.packing.unit(letter)}, length+1)
		}
		if err != nil {
			return err
		}
	}
	if len(s.found) > before {
		return nil
	}
	s.barren[deadEnd{from, length}] = true
	return limit.CheckBits(ctx, prefixBits*float64(len(s.barren)*len(s.names)), "the search for these words")
}
