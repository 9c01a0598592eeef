package words

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"slices"

	"github.com/gfverify/gfverify/internal/base/limit"
)

// ByMatrices returns the language with the same restrictions in which a word
// equals 1 if the product of its letters' matrices is I or -I. It is counted by
// multiplying them, with no use of the group's relations. There is one square
// matrix, as a list of rows, for each letter.
func (l *Language) ByMatrices(matrices [][][]*big.Rat) (*Language, error) {
	if letters := l.group.Letters(); len(matrices) != len(letters) {
		return nil, fmt.Errorf("the letters %v need %d matrices, not %d", letters, len(letters), len(matrices))
	}
	size := len(matrices[0])
	copies := make([]matrix, len(matrices))
	for i, rows := range matrices {
		if size == 0 || len(rows) != size || slices.ContainsFunc(rows, func(r []*big.Rat) bool { return len(r) != size }) {
			return nil, errors.New("the matrices must be square and of one size")
		}
		copies[i] = newMatrix(size, func(entry *big.Rat, r, c int) { entry.Set(rows[r][c]) })
	}
	if l.UsesMatrices() && !sameMatrices(l.matrices, copies) {
		return nil, errors.New("these words are already defined by other matrices")
	}
	d := l.definition
	d.matrices = copies
	return d.language(), nil
}

func sameMatrices(a, b []matrix) bool {
	return slices.EqualFunc(a, b, func(m, n matrix) bool { return m.key() == n.key() })
}

type matrix [][]*big.Rat

func newMatrix(size int, fill func(entry *big.Rat, row, column int)) matrix {
	m := make(matrix, size)
	for r := range m {
		for c := range size {
			m[r] = append(m[r], new(big.Rat))
			fill(m[r][c], r, c)
		}
	}
	return m
}

func (m matrix) times(n matrix) matrix {
	var product big.Rat
	return newMatrix(len(m), func(entry *big.Rat, r, c int) {
		for k := range m {
			entry.Add(entry, product.Mul(m[r][k], n[k][c]))
		}
	})
}

// key is the same for two matrices exactly if they are equal up to sign.
func (m matrix) key() string {
	var key []byte
	sign := 0
	for _, entry := range slices.Concat(m...) {
		if sign == 0 {
			sign = entry.Sign()
		}
		key = append(key, byte('1'+sign*entry.Sign()))
		key = append(key, new(big.Rat).Abs(entry).RatString()...)
		key = append(key, ' ')
	}
	return string(key)
}

// products is the model whose elements are matrices up to sign.
type products struct {
	letters  []matrix
	elements []matrix
	numbers  map[string]int
	known    map[[2]int]int // the products already worked out
	bits     float64
}

func newProducts(letters []matrix) *products {
	identity := newMatrix(len(letters[0]), func(entry *big.Rat, r, c int) {
		if r == c {
			entry.SetInt64(1)
		}
	})
	return &products{letters: letters, elements: []matrix{identity}, numbers: map[string]int{identity.key(): 0}, known: map[[2]int]int{}}
}

func (p *products) times(ctx context.Context, element, letter int) (int, error) {
	if number, known := p.known[[2]int{element, letter}]; known {
		return number, nil
	}
	product := p.elements[element].times(p.letters[letter])
	key := product.key()
	if _, known := p.numbers[key]; !known {
		bits := p.bits + float64(12*len(key)+1200*len(product)*len(product))
		if err := limit.CheckBits(ctx, bits, "the table of matrix products"); err != nil {
			return 0, err
		}
		p.numbers[key], p.elements, p.bits = len(p.elements), append(p.elements, product), bits
	}
	p.known[[2]int{element, letter}] = p.numbers[key]
	return p.numbers[key], nil
}

func (p *products) distance(int) int { return 0 }

// A productCounter multiplies out all words of each length. Words with the
// same product so far are carried on together.
type productCounter struct {
	walker  walker
	packing packing
	length  int
	layer   map[prefix]count
}

// A prefix stands for the words that have the same position and content.
type prefix struct {
	position
	content uint64
}

const prefixBits = 1024 // the memory that one takes in a table

func newProductCounter(l *Language, p packing) *productCounter {
	return &productCounter{walker: l.newWalker(), packing: p, layer: map[prefix]count{{}: {small: 1}}}
}

func (c *productCounter) row(ctx context.Context, n int) (row, error) {
	if c.length < n {
		if err := c.advance(ctx); err != nil {
			return nil, err
		}
	}
	r := row{}
	for p, words := range c.layer {
		if c.walker.accepts(p.position) {
			r.add(p.content, words.view())
		}
	}
	return r, nil
}

func (c *productCounter) advance(ctx context.Context) error {
	if err := limit.CheckBits(ctx, prefixBits*float64(len(c.layer)*c.packing.letters), "the table of matrix products"); err != nil {
		return err
	}
	next := make(map[prefix]count, len(c.layer))
	for from, words := range c.layer {
		for letter := range c.packing.letters {
			at, alive, err := c.walker.step(ctx, from.position, letter)
			if err != nil {
				return err
			}
			if alive {
				to := prefix{at, from.content + c.packing.unit(letter)}
				sum := next[to]
				sum.add(words)
				next[to] = sum
			}
		}
	}
	c.layer = next
	c.length++
	return nil
}
