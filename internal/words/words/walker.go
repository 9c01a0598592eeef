package words

import (
	"context"
	"math"

	"github.com/gfverify/gfverify/internal/words/group"
)

// A model multiplies elements, which it numbers from the identity 0, by letters.
type model interface {
	times(ctx context.Context, element, letter int) (int, error)
	// distance is at most the number of letters that lead back to the identity.
	distance(element int) int
}

// A position is all that matters about a prefix of a word. The zero value is
// that of the empty prefix.
type position struct {
	element          int
	primitive, other int // states of the two automata
	history          history
}

type history int8

const (
	unstarted history = iota
	firstLoop         // no shorter nonempty prefix equals 1
	laterLoop
)

// A walker follows words letter by letter.
type walker struct {
	language *Language
	model    model
}

func (l *Language) newWalker() walker {
	if l.UsesMatrices() {
		return walker{l, newProducts(l.matrices)}
	}
	return walker{l, newNormalForms(l.group)}
}

// step reads a letter, and reports whether the automata may still accept.
func (w walker) step(ctx context.Context, from position, letter int) (to position, alive bool, err error) {
	if to.history = from.history; from.element == 0 {
		to.history = min(from.history+1, laterLoop)
	}
	if to.element, err = w.model.times(ctx, from.element, letter); err != nil {
		return to, false, err
	}
	to.other, alive = w.language.other.Next(from.other, letter)
	if to.history == firstLoop {
		var alsoAlive bool
		to.primitive, alsoAlive = w.language.primitive.Next(from.primitive, letter)
		alive = alive || alsoAlive
	}
	return to, alive, ctx.Err()
}

func (w walker) accepts(p position) bool {
	if p.history == firstLoop {
		return p.element == 0 && w.language.primitive.Accepts(p.primitive)
	}
	return p.element == 0 && w.language.other.Accepts(p.other)
}

// normalForms is the model of the group itself.
type normalForms struct {
	elements  *group.Elements
	homeward  [][]int // by factor and element, the distance to 1; nil for Z
	distances []int   // by element of the group
}

func newNormalForms(g *group.Group) *normalForms {
	m := &normalForms{elements: g.Elements(), distances: []int{0}}
	for _, order := range g.Orders() {
		m.homeward = append(m.homeward, nil)
		if order > 0 {
			m.homeward[len(m.homeward)-1] = distancesToIdentity(g, len(m.homeward)-1, order)
		}
	}
	return m
}

func distancesToIdentity(g *group.Group, factor, order int) []int {
	sources, distances := make([][]int, order), make([]int, order)
	for letter := range g.Letters() {
		for element := 0; element < order && g.Factor(letter) == factor; element++ {
			target := g.Step(element, letter)
			sources[target], distances[element] = append(sources[target], element), math.MaxInt
		}
	}
	distances[0] = 0
	for queue := []int{0}; len(queue) > 0; queue = queue[1:] {
		for _, source := range sources[queue[0]] {
			if distances[source] == math.MaxInt {
				distances[source], queue = distances[queue[0]]+1, append(queue, source)
			}
		}
	}
	return distances
}

func (m *normalForms) times(_ context.Context, element, letter int) (int, error) {
	product := m.elements.Times(element, letter)
	if product == len(m.distances) {
		prefix, factor, last := m.elements.LastSyllable(product)
		steps := max(last, -last)
		if m.homeward[factor] != nil {
			steps = m.homeward[factor][last]
		}
		m.distances = append(m.distances, m.distances[prefix]+steps)
	}
	return product, nil
}

func (m *normalForms) distance(element int) int { return m.distances[element] }
