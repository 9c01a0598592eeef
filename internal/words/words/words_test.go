package words

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/big"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/gfverify/gfverify/internal/base/limit"
	"github.com/gfverify/gfverify/internal/words/group"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func modularGroup() *Language { return All(must(group.Parse("<U,S|U^3,S^2>"))) }

func modularMatrices(l *Language) *Language {
	n := func(n int64) *big.Rat { return big.NewRat(n, 1) }
	return must(l.ByMatrices([][][]*big.Rat{{{n(0), n(1)}, {n(-1), n(1)}}, {{n(0), n(1)}, {n(-1), n(0)}}}))
}

func TestKnownSequences(t *testing.T) {
	ctx, all := t.Context(), modularGroup()
	const (
		loops     = "[1 0 1 1 1 5 2 14 13 31 66 77 240 286 722 1226 2141 4760 7268 16473]"
		primitive = "[0 0 1 1 0 3 0 5 3 7 16 12 50 44 123 195 301 718 928 2244]"
	)
	for i, c := range []struct {
		language *Language
		want     string
	}{
		{all, loops}, {modularMatrices(all), loops},
		{all.Primitive(), primitive}, {modularMatrices(all).Primitive(), primitive},
		{must(all.Reduced(ctx)), "[1 0 2 2 6 24 44 136 298 914 2462 6464]"},
	} {
		if got := fmt.Sprint(must(c.language.Counts(ctx, len(strings.Fields(c.want))))); got != c.want {
			t.Errorf("language %d: got %s, want %s", i, got, c.want)
		}
	}
	hat := must(all.Avoiding(ctx, "SS"))
	if got := fmt.Sprint(must(hat.ListByLetter(ctx, []int{6, 2}))); got != "[U^3SU^3S U^2SU^3SU USU^3SU^2 SU^6S SU^3SU^3]" {
		t.Errorf("the words of type (6,2) are %s", got)
	}
	if got, want := must(hat.CountsByLetter(ctx, 21)), must(modularMatrices(hat).CountsByLetter(ctx, 21)); fmt.Sprint(got) != fmt.Sprint(want) {
		t.Errorf("loops give %v, but matrices %v", got, want)
	}
}

func TestCountsBeyondOneMachineWord(t *testing.T) {
	line := All(must(group.Parse("Z")))
	want := new(big.Int).Binomial(300, 150)
	if got := must(line.Count(t.Context(), 300)); got.Cmp(want) != 0 {
		t.Errorf("got %v, want %v", got, want)
	}
	if got := must(line.CountByLetter(t.Context(), []int{150, 150})); got.Cmp(want) != 0 {
		t.Errorf("by letter got %v, want %v", got, want)
	}
}

// A sample is a word that equals 1, described without any automaton.
type sample struct {
	word               group.Word
	text               string // one character for each letter, capitals for inverses
	primitive, reduced bool
}

// bruteForce tries every word of length n.
func bruteForce(g *group.Group, n int) (samples []sample) {
	var extend func(s sample)
	extend = func(s sample) {
		identity := must(g.IsIdentity(s.word))
		if s.word.Len() == n {
			if identity {
				samples = append(samples, s)
			}
			return
		}
		for _, name := range g.Letters() {
			letter, opposite := name[:1], strings.ToUpper(name[:1])
			if len(name) > 1 {
				letter, opposite = opposite, letter
			}
			extend(sample{s.word.Concat(group.NewWord(name)), s.text + letter,
				s.text == "" || s.primitive && !identity, s.reduced && !strings.HasSuffix(s.text, opposite)})
		}
	}
	extend(sample{reduced: true})
	return samples
}

func TestAgainstBruteForce(t *testing.T) {
	ctx := t.Context()
	for spec, longest := range map[string]int{"Z2*Z3": 10, "Z*Z3": 7, "F2": 6, "<(1 2),(1 2 3)>*Z2": 7, "Z1*Z2*Z4": 7, "<(1 2),(3 4)>": 6} {
		g := must(group.Parse(spec))
		all := All(g)
		ending, avoiding := must(all.Matching(ctx, ".*b")), must(all.Avoiding(ctx, "ab|bbb"))
		ends := func(s sample) bool { return strings.HasSuffix(s.text, "b") }
		avoids := func(s sample) bool { return !strings.Contains(s.text, "ab") && !strings.Contains(s.text, "bbb") }
		for n := range longest + 1 {
			samples := bruteForce(g, n)
			compare(t, all, n, samples, func(sample) bool { return true })
			compare(t, must(ending.Intersect(ctx, avoiding)), n, samples, func(s sample) bool { return ends(s) && avoids(s) })
			compare(t, must(ending.Primitive().Union(ctx, avoiding)), n, samples, func(s sample) bool { return ends(s) && s.primitive || avoids(s) })
			compare(t, must(ending.Minus(ctx, all.Primitive())), n, samples, func(s sample) bool { return ends(s) && !s.primitive })
		}
		compare(t, must(all.Primitive().Reduced(ctx)), 5, bruteForce(g.WithInverses(), 5), func(s sample) bool { return s.reduced && s.primitive })
	}
}

func compare(t *testing.T, l *Language, n int, samples []sample, belongs func(sample) bool) {
	t.Helper()
	ctx, letters := t.Context(), l.Group().Letters()
	var want []group.Word
	byLetter, contents := map[string][]group.Word{}, map[string][]int{}
	for _, s := range samples {
		if must(l.Contains(ctx, s.word)) != belongs(s) {
			t.Fatalf("%s: membership of %s is wrong", l.Group(), s.word)
		}
		if belongs(s) {
			counts := make([]int, len(letters))
			for _, name := range s.word.Letters() {
				counts[slices.Index(letters, name)]++
			}
			key := fmt.Sprint(counts)
			want, byLetter[key], contents[key] = append(want, s.word), append(byLetter[key], s.word), counts
		}
	}
	check := func(count *big.Int, got, want []group.Word) {
		if count.Int64() != int64(len(want)) || !slices.EqualFunc(got, want, group.Word.Equal) {
			t.Fatalf("%s, length %d: counted %v and listed %v, want %v", l.Group(), n, count, got, want)
		}
	}
	check(must(l.Count(ctx, n)), must(l.List(ctx, n)), want)
	for key, counts := range contents {
		check(must(l.CountByLetter(ctx, counts)), must(l.ListByLetter(ctx, counts)), byLetter[key])
	}
}

func TestRefusals(t *testing.T) {
	ctx, all := t.Context(), modularGroup()
	fail := func(_ any, err error) error { return err }
	for says, err := range map[string]error{
		"--max-terms":       fail(all.Count(ctx, math.MaxInt32)),
		"list of words":     fail(all.List(ctx, 60)),
		"--max-size":        fail(modularMatrices(all).Count(limit.Size.With(ctx, 1), 60)),
		"need 2 counts":     fail(all.CountByLetter(ctx, []int{3})),
		"need 2 matrices":   fail(all.ByMatrices(nil)),
		"square":            fail(all.ByMatrices([][][]*big.Rat{{{}}, {{}}})),
		"their alphabet":    fail(all.Union(ctx, must(all.Reduced(ctx)))),
		"the same matrices": fail(all.Union(ctx, modularMatrices(all))),
		"no inverse":        fail(must(all.Avoiding(ctx, "SS")).Reduced(ctx)),
		"not a letter":      fail(all.Contains(ctx, group.NewWord("a"))),
	} {
		if err == nil || !strings.Contains(err.Error(), says) {
			t.Errorf("got %v, want %q", err, says)
		}
	}
}

func TestSharedMemoSurvivesCancellation(t *testing.T) {
	all := modularGroup()
	want := must(modularGroup().Count(t.Context(), 90))
	cancelled, cancel := context.WithCancel(t.Context())
	var wait sync.WaitGroup
	for range 4 {
		wait.Go(func() {
			if _, err := all.Count(cancelled, 3000); !errors.Is(err, context.Canceled) {
				t.Errorf("got %v, want a cancellation", err)
			}
			got := must(all.Count(t.Context(), 90))
			if got.Cmp(want) != 0 {
				t.Errorf("got %v, want %v", got, want)
			}
			got.SetInt64(0)
		})
	}
	cancel()
	wait.Wait()
}

func BenchmarkClassByLetter(b *testing.B) {
	for b.Loop() {
		hat := must(modularGroup().Avoiding(b.Context(), "SS"))
		must(must(hat.Matching(b.Context(), "(U^3)*(U S.+S UU | UU S.+S U | U^3 S.+S U^3)(U^3)* | (U^3)+")).CountsByLetter(b.Context(), 43))
	}
}

func BenchmarkLength500(b *testing.B) {
	for b.Loop() {
		must(modularGroup().Count(b.Context(), 500))
	}
}

func BenchmarkMatrices(b *testing.B) {
	for b.Loop() {
		must(modularMatrices(modularGroup()).Count(b.Context(), 20))
	}
}
