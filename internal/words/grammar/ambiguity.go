package grammar

import (
	"context"
	"errors"
	"fmt"
	"math"

	"github.com/gfverify/gfverify/internal/base/limit"
)

// An Ambiguity is a word with two derivation trees, written as A(a A(ε) b).
// In a large tree, A(...) stands for a part that is left out.
type Ambiguity struct {
	Word  string
	Trees [2]string
}

func (a *Ambiguity) String() string {
	return fmt.Sprintf("the word %s has the derivations %s and %s", a.Word, a.Trees[0], a.Trees[1])
}

// Ambiguous returns a shortest word with two derivations, or nil if no word of
// at most maxLength letters has two.
func (g *Grammar) Ambiguous(ctx context.Context, maxLength int) (*Ambiguity, error) {
	found, _, err := g.AmbiguousWithin(ctx, maxLength, math.MaxInt)
	return found, err
}

// AmbiguousWithin is Ambiguous, but stops once it has tried so many trees. It also
// returns the greatest length up to which no word has two derivations, or -1.
func (g *Grammar) AmbiguousWithin(ctx context.Context, maxLength, trees int) (_ *Ambiguity, cleared int, _ error) {
	c := &chart{allowance: trees, binaryForm: g.binary(), trees: map[yield][]*tree{}, uses: map[int][]rule{}}
	c.byLength = make([][][]*tree, c.symbols)
	for _, r := range c.rules {
		for i, symbol := range r.right {
			if i == 0 || symbol != r.right[0] {
				c.uses[symbol] = append(c.uses[symbol], r)
			}
		}
	}
	for n := 0; n <= maxLength; n++ {
		if err := c.grow(ctx, n); errors.Is(err, errSpent) {
			return nil, n - 1, nil
		} else if err != nil {
			return nil, n - 1, fmt.Errorf("at length %d: %w", n, err)
		}
		for _, t := range c.byLength[0][n] {
			if both := c.trees[t.yield]; len(both) == 2 {
				return &Ambiguity{c.spellWord(t.word), c.spellTrees(both[0], both[1])}, n - 1, nil
			}
		}
	}
	return nil, maxLength, nil
}

var errSpent = errors.New("the allowance of trees is spent")

// A yield is a symbol and a word that it derives, one rune for each terminal.
type yield struct {
	symbol int
	word   string
}

type tree struct {
	yield
	children []*tree
}

// A chart keeps up to two trees for each yield. That loses no ambiguity: two
// trees differ at some node, and there any kept subtrees will do.
type chart struct {
	*binaryForm
	uses     map[int][]rule // the rules with the symbol on the right
	trees    map[yield][]*tree
	byLength [][][]*tree // by symbol and length, the trees already passed upwards
	waiting  []*tree
	bits     float64

	allowance int // the trees that may still be tried
}

// firstLetter is the rune of terminal 0, past the surrogates.
const firstLetter = 0xE000

func (c *chart) add(symbol int, word string, children ...*tree) {
	c.allowance--
	for _, child := range children {
		word += child.word
	}
	if y := (yield{symbol, word}); len(c.trees[y]) < 2 {
		t := &tree{y, children}
		c.trees[y], c.waiting = append(c.trees[y], t), append(c.waiting, t)
		c.bits += float64(8 * (200 + len(word)))
	}
}

func (c *chart) check(ctx context.Context) error {
	if c.allowance < 0 {
		return errSpent
	}
	if err := limit.CheckBits(ctx, c.bits, "the search for an ambiguous word"); err != nil {
		return err
	}
	return ctx.Err()
}

// grow finds the trees of the words of length n.
func (c *chart) grow(ctx context.Context, n int) error {
	for symbol := range c.byLength {
		c.byLength[symbol] = append(c.byLength[symbol], nil)
		c.bits += 8 * 24
	}
	for i := 0; n == 1 && i < len(c.terminals); i++ {
		c.add(c.terminal(i), string(rune(firstLetter+i)))
	}
	for _, r := range c.rules {
		if n == 0 && len(r.right) == 0 {
			c.add(r.left, "")
		}
		if err := c.joinShorter(ctx, r, n); err != nil {
			return err
		}
	}
	for ; len(c.waiting) > 0; c.waiting = c.waiting[1:] {
		c.passUpwards(c.waiting[0], n)
		if err := c.check(ctx); err != nil {
			return err
		}
	}
	return c.check(ctx)
}

// joinShorter applies a rule to two nonempty words.
func (c *chart) joinShorter(ctx context.Context, r rule, n int) error {
	for i := 1; i < n && len(r.right) == 2; i++ {
		for _, left := range c.byLength[r.right[0]][i] {
			for _, right := range c.byLength[r.right[1]][n-i] {
				c.add(r.left, "", left, right)
			}
			if err := c.check(ctx); err != nil {
				return err
			}
		}
	}
	return nil
}

// passUpwards applies the rules in which t is the whole word. Of two empty
// words, the later one makes the pair.
func (c *chart) passUpwards(t *tree, n int) {
	c.byLength[t.symbol][n] = append(c.byLength[t.symbol][n], t)
	for _, r := range c.uses[t.symbol] {
		if len(r.right) == 1 {
			c.add(r.left, "", t)
			continue
		}
		for _, other := range c.byLength[r.right[1]][0] {
			if r.right[0] == t.symbol {
				c.add(r.left, "", t, other)
			}
		}
		for _, other := range c.byLength[r.right[0]][0] {
			if r.right[1] == t.symbol && other != t {
				c.add(r.left, "", other, t)
			}
		}
	}
}
