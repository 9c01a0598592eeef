// Package group describes free products of finite groups and copies of Z,
// together with an alphabet that generates them, and words in that alphabet.
package group

import (
	"slices"
	"strings"
	"sync"
)

// A Group is a free product with an alphabet. Letters and factors are
// numbered from 0 in the order written. It is safe for concurrent use.
type Group struct {
	spec       string
	orders     []int // of the factors; 0 stands for Z
	generators []generator
	letters    []letter
	inverses   func() *Group
}

// A generator acts on the elements of its factor, numbered from the identity 0,
// by multiplication on the right. The elements of Z are the integers.
type generator struct {
	name              string
	factor            int
	forward, backward []int // nil in Z
}

type letter struct {
	generator int
	inverse   bool
}

const inverseMark = "^-1"

// newGroup gives an inverse letter to each generator of Z, or to every generator.
func newGroup(spec string, orders []int, generators []generator, allInverses bool) *Group {
	g := &Group{spec: spec, orders: orders, generators: generators}
	for i, gen := range generators {
		g.letters = append(g.letters, letter{i, false})
		if allInverses || orders[gen.factor] == 0 {
			g.letters = append(g.letters, letter{i, true})
		}
	}
	g.inverses = sync.OnceValue(func() *Group {
		if g.HasInverses() {
			return g
		}
		return newGroup(spec, orders, generators, true)
	})
	return g
}

// String is the group in a spelling that [Parse] reads. It does not show
// whether inverse letters were added.
func (g *Group) String() string { return g.spec }

// WithInverses returns the group in which every generator, even an involution,
// has a separate inverse letter.
func (g *Group) WithInverses() *Group { return g.inverses() }

// HasInverses reports whether every generator has an inverse letter.
func (g *Group) HasInverses() bool { return len(g.letters) == 2*len(g.generators) }

// Generators lists the names of the generators.
func (g *Group) Generators() []string {
	names := make([]string, len(g.generators))
	for i, gen := range g.generators {
		names[i] = gen.name
	}
	return names
}

// Letters lists the alphabet. An inverse letter, such as U^-1, comes directly
// after its generator.
func (g *Group) Letters() []string {
	names := make([]string, len(g.letters))
	for i, l := range g.letters {
		names[i] = g.generators[l.generator].name
		if l.inverse {
			names[i] += inverseMark
		}
	}
	return names
}

// Equal reports whether g and h have the same letters, acting in the same way.
func (g *Group) Equal(h *Group) bool {
	return slices.Equal(g.letters, h.letters) && slices.EqualFunc(g.generators, h.generators, func(a, b generator) bool {
		return a.name == b.name && a.factor == b.factor && slices.Equal(a.forward, b.forward)
	})
}

// Orders lists the orders of the factors, with 0 for Z.
func (g *Group) Orders() []int { return slices.Clone(g.orders) }

// Factor is the factor that a letter lies in.
func (g *Group) Factor(letter int) int { return g.generators[g.letters[letter].generator].factor }

// Inverse is the letter that cancels the given one freely, if there is one.
func (g *Group) Inverse(letter int) (int, bool) {
	if g.letters[letter].inverse {
		return letter - 1, true
	}
	return letter + 1, letter+1 < len(g.letters) && g.letters[letter+1].inverse
}

// Step multiplies an element of the letter's factor by the letter, on the
// right. The identity is 0; the other elements are 1 to order-1, or in Z the
// other integers.
func (g *Group) Step(element, letter int) int { return g.step(element, g.letters[letter]) }

func (g *Group) step(element int, l letter) int {
	gen := &g.generators[l.generator]
	switch {
	case gen.forward == nil && l.inverse:
		return element - 1
	case gen.forward == nil:
		return element + 1
	case l.inverse:
		return gen.backward[element]
	}
	return gen.forward[element]
}

func invertName(name string) string {
	if base, inverse := strings.CutSuffix(name, inverseMark); inverse {
		return base
	}
	return name + inverseMark
}
