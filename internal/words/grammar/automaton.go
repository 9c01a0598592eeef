package grammar

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/gfverify/gfverify/internal/words/group"
)

// An Automaton is an immutable pushdown automaton that accepts on empty stack.
// A finite automaton is kept as one whose stack holds its state, and which
// accepts by popping it.
type Automaton struct {
	finite      bool
	start       situation
	letters     []string
	transitions []transition
}

// A situation is a state, "" if there is only one, and the top of the stack.
type situation struct{ state, top string }

type transition struct {
	situation
	input  string // "" for a move that reads nothing
	target string
	push   []string // replaces the top; the new top comes first
}

// FromGroup returns the deterministic automaton that accepts the words equal to
// 1, followed by the end marker. Its stack holds the normal form of what was
// read. The bottom is 0; then each finite factor has a symbol for each element
// other than 1, and each copy of Z has one for each of its two letters.
func FromGroup(g *group.Group) *Automaton {
	type syllable struct{ factor, element int }
	symbols := []syllable{{factor: -1}}
	orders := g.Orders()
	for factor, order := range orders {
		if order == 0 {
			symbols = append(symbols, syllable{factor, 1}, syllable{factor, -1})
		}
		for element := 1; element < order; element++ {
			symbols = append(symbols, syllable{factor, element})
		}
	}
	names := map[syllable][]string{} // the identity of a factor has no symbol
	for i, s := range symbols {
		names[s] = []string{strconv.Itoa(i)}
	}
	a := &Automaton{start: situation{top: "0"}, letters: append(g.Letters(), EndMarker)}
	for letter, name := range g.Letters() {
		factor := g.Factor(letter)
		alone := syllable{factor, g.Step(0, letter)}
		for _, top := range symbols {
			push := slices.Concat(names[alone], names[top])
			if top.factor == factor && (orders[factor] > 0 || top != alone) {
				push = names[syllable{factor, g.Step(top.element, letter)}]
			}
			a.transitions = append(a.transitions, transition{situation: situation{top: names[top][0]}, input: name, push: push})
		}
	}
	a.transitions = append(a.transitions, transition{situation: a.start, input: EndMarker})
	return a
}

// Terminals lists the letters, in the order in which they take weights: that of
// their first occurrence, with the end marker last.
func (a *Automaton) Terminals() []string { return slices.Clone(a.letters) }

// Transitions lists the transitions as text.
func (a *Automaton) Transitions() []string {
	texts := make([]string, len(a.transitions))
	for i, t := range a.transitions {
		texts[i] = a.format(t)
	}
	return texts
}

// String writes the automaton in the form that [ParseAutomaton] reads.
func (a *Automaton) String() string {
	items := a.Transitions()
	if a.start != a.transitions[0].situation {
		items = slices.Insert(items, 0, "start "+strings.TrimPrefix(a.start.state+","+a.start.top, ","))
	}
	return strings.Join(items, "; ")
}

func (a *Automaton) format(t transition) string {
	input := spell(t.reads())
	switch {
	case a.finite && len(t.push) == 0:
		return "accept " + t.top
	case a.finite:
		return fmt.Sprintf("%s,%s -> %s", t.top, input, t.push[0])
	case t.state == "":
		return fmt.Sprintf("%s,%s -> %s", input, t.top, spell(t.push))
	}
	return fmt.Sprintf("%s,%s,%s -> %s,%s", t.state, input, t.top, t.target, spell(t.push))
}

func (t transition) reads() []string {
	if t.input == "" {
		return nil
	}
	return []string{t.input}
}

// Deterministic reports whether no two transitions ever apply at once. If two
// do, the witness names them.
func (a *Automaton) Deterministic() (holds bool, witness string) {
	earlier := map[situation][]transition{}
	for _, t := range a.transitions {
		for _, u := range earlier[t.situation] {
			if t.input == u.input || a.isFree(t) || a.isFree(u) {
				return false, fmt.Sprintf("the transitions %s and %s apply at once", a.format(u), a.format(t))
			}
		}
		earlier[t.situation] = append(earlier[t.situation], t)
	}
	return true, ""
}

// isFree reports whether a move applies whatever comes next. A finite automaton
// accepts only at the end of the input.
func (a *Automaton) isFree(t transition) bool {
	return t.input == "" && (!a.finite || len(t.push) > 0)
}

func (a *Automaton) states() []string {
	var states roster
	states.add(a.start.state)
	for _, t := range a.transitions {
		states.add(t.state)
		states.add(t.target)
	}
	return states.names
}
