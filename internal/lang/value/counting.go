package value

import (
	"context"
	"fmt"
	"math/big"
	"slices"
	"strings"

	"github.com/gfverify/gfverify/internal/series/sequence"
	"github.com/gfverify/gfverify/internal/series/term"
	"github.com/gfverify/gfverify/internal/words/cogrowth"
	"github.com/gfverify/gfverify/internal/words/words"
	"github.com/gfverify/gfverify/newton"
	"github.com/gfverify/gfverify/poly"
)

// A Census is the words that a series counts, with the variable that marks each letter.
type Census struct {
	Words   *words.Language
	Weights []string
}

type censusKey struct {
	words   *words.Language
	weights string
}

// Series derives the generating function.
func (c *Census) Series(ctx context.Context) (*newton.Series, error) {
	return taskOf(ctx).censuses.Get(ctx, censusKey{c.Words, strings.Join(c.Weights, " ")}, func() (*newton.Series, error) {
		return cogrowth.Series(ctx, c.Words, c.Weights)
	})
}

// Counting marks a series as the generating function of a census. Only renaming its variables keeps the mark.
func Counting(series Value, census Census) Value {
	if f, ok := series.(Formula); ok {
		f.census = &census
		return f
	}
	return series
}

// CensusOf returns what v is known to count, or nil.
func CensusOf(v Value) *Census {
	f, _ := Plain(v).(Formula)
	return f.census
}

// renamed returns the census after a substitution, or nil unless that puts variables for variables.
func (c *Census) renamed(ctx context.Context, images Images) *Census {
	if c == nil {
		return nil
	}
	weights := slices.Clone(c.Weights)
	for i, v := range weights {
		if image, ok := images[v]; ok {
			var err error
			if weights[i], err = AsVariable(ctx, image); err != nil {
				return nil
			}
		}
	}
	return &Census{c.Words, weights}
}

// NewPrime is [NewIndex] for an index that takes only primes.
func NewPrime(ctx context.Context, name string) (Value, string) {
	v, index := NewIndex(ctx, name)
	taskOf(ctx).primes = append(taskOf(ctx).primes, index)
	return v, index
}

// PrimePower returns k if t is the k-th power of an index from [NewPrime], and otherwise 0.
func PrimePower(ctx context.Context, t term.Term) int {
	p, ok := term.AsPoly(t)
	if !ok || !slices.ContainsFunc(taskOf(ctx).primes, func(index string) bool { return p.Equal(poly.Var(index).Pow(max(p.Degree(index), 0))) }) {
		return 0
	}
	return p.TotalDegree()
}

// AtPrime returns the number of words with the given exponents of the variables, if those add up to a prime index
// and the words are all that equal 1 in a group. Rotating such a word gives another with the same letters.
func (c *Census) AtPrime(ctx context.Context, name string, vars []string, exps []term.Term) (_ Value, ok bool) {
	if c == nil || len(vars) != len(exps) || !slices.Equal(slices.Sorted(slices.Values(vars)), slices.Compact(slices.Sorted(slices.Values(c.Weights)))) {
		return nil, false
	}
	g, isWhole := c.Words.Whole()
	length, err := term.Add(ctx, exps...)
	if !isWhole || err != nil || PrimePower(ctx, length) != 1 || slices.ContainsFunc(exps, func(t term.Term) bool { return !sequence.OverIntegers(t) }) {
		return nil, false
	}
	f := necklaces{Census: *c, name: name, vars: vars, orders: slices.DeleteFunc(slices.Clone(g.Orders()), func(order int) bool { return order == 0 })}
	for letter := range g.Letters() {
		if g.Step(0, letter) == 0 {
			f.trivial++
		}
	}
	return Sequence{term.Apply(f, exps...)}, len(vars) == 1 || f.trivial == 0
}

// necklaces is the function of [Census.AtPrime].
type necklaces struct {
	Census
	name    string
	vars    []string
	trivial int // letters that equal 1
	orders  []int
}

// Constant counts the letters whose p-th power is 1. Unless p divides the order of a factor, they are 1 themselves.
func (f necklaces) Constant() (words int, unless []int) { return f.trivial, f.orders }

func (f necklaces) Key() string {
	return fmt.Sprint("words ", f.Words.Group(), f.Words.Group().Letters(), f.Weights, f.vars)
}

func (necklaces) Parameters() []string { return nil }

func (f necklaces) Format(args []string) string {
	return f.name + ", " + strings.Join(args, ", ") + ")"
}

func (f necklaces) At(ctx context.Context, args []int) (*poly.Frac, error) {
	length := 0
	for _, n := range args {
		length += n
	}
	cells, err := f.Words.CountsByLetter(ctx, max(length+1, 0))
	total := poly.Int(0)
	for _, cell := range cells {
		exps := make([]int, len(args))
		for letter, copies := range cell.Letters {
			exps[slices.Index(f.vars, f.Weights[letter])] += copies
		}
		if slices.Equal(exps, args) {
			total = total.Add(poly.Const(new(big.Rat).SetInt(cell.Count)))
		}
	}
	return total.Frac(), err
}
