package grammar

import (
	"context"
	"fmt"
	"slices"
	"strings"
)

// Equal reports whether the grammars have the same start symbol and productions
// after some renaming of nonterminals. If not, the witness shows a difference.
func (g *Grammar) Equal(ctx context.Context, h *Grammar) (equal bool, witness string, err error) {
	return compare(ctx, g.structure(), h.structure())
}

// Equal reports whether the automata have the same start and transitions after
// some renaming of states and stack symbols. If not, the witness shows a difference.
func (a *Automaton) Equal(ctx context.Context, b *Automaton) (equal bool, witness string, err error) {
	return compare(ctx, a.structure(), b.structure())
}

// A structure is a set of facts about names that may be changed.
type structure struct {
	names roster
	facts []fact
}

type fact struct {
	label string // all but the names
	names []int
	text  string
}

func (s *structure) add(text, label string, names ...string) {
	f := fact{label: label, text: text}
	for _, name := range names {
		f.names = append(f.names, s.names.add(name))
	}
	s.facts = append(s.facts, f)
}

func (g *Grammar) structure() *structure {
	s, numbers := &structure{}, g.numbers()
	s.add("the start symbol "+g.nonterminals[0], "start", g.nonterminals[0])
	for _, p := range g.productions {
		label, names := arrow, []string{p.Left}
		for _, symbol := range p.Right {
			if numbers[symbol] < len(g.nonterminals) {
				label, names = label+" |", append(names, symbol)
			} else {
				label += " " + symbol
			}
		}
		s.add(p.String(), label, names...)
	}
	return s
}

func (a *Automaton) structure() *structure {
	s := &structure{}
	state := func(name string) string { return "state " + name }
	s.add("the start at "+strings.TrimPrefix(a.start.state+","+a.start.top, ","), fmt.Sprint("start ", a.finite), state(a.start.state), a.start.top)
	for _, t := range a.transitions {
		s.add(a.format(t), arrow+t.input, append([]string{state(t.state), state(t.target), t.top}, t.push...)...)
	}
	return s
}

func compare(ctx context.Context, s, t *structure) (equal bool, witness string, err error) {
	pair := [2]*structure{s, t}
	equal, err = match(ctx, pair, [2][]int{make([]int, len(s.names.names)), make([]int, len(t.names.names))})
	if equal || err != nil {
		return equal, "", err
	}
	for i, side := range []string{"first", "second"} {
		var others roster
		for _, f := range pair[1-i].facts {
			others.add(f.text)
		}
		for _, f := range pair[i].facts {
			if !others.has(f.text) {
				return false, fmt.Sprintf("no renaming makes them equal; as written, only the %s has %s", side, f.text), nil
			}
		}
	}
	return false, "no renaming makes them equal", nil
}

// match searches for an isomorphism that respects a colouring of the names. Any
// isomorphism respects the refined colouring too; and when every name has a
// colour of its own, equal coloured facts are an isomorphism.
func match(ctx context.Context, pair [2]*structure, colours [2][]int) (bool, error) {
	for distinct := 0; ; {
		if err := ctx.Err(); err != nil {
			return false, err
		}
		var palette roster
		first, second := pair[0].refine(&colours[0], &palette), pair[1].refine(&colours[1], &palette)
		if !slices.Equal(first, second) || len(colours[0]) != len(colours[1]) {
			return false, nil
		}
		if len(palette.names) == distinct {
			break
		}
		distinct = len(palette.names)
	}
	if !slices.Equal(slices.Sorted(slices.Values(colours[0])), slices.Sorted(slices.Values(colours[1]))) {
		return false, nil
	}
	for name, colour := range colours[0] {
		if !slices.Contains(colours[0][name+1:], colour) {
			continue
		}
		for image := range colours[1] {
			if colours[1][image] != colour {
				continue
			}
			chosen := [2][]int{slices.Clone(colours[0]), slices.Clone(colours[1])}
			chosen[0][name], chosen[1][image] = -1, -1
			if found, err := match(ctx, pair, chosen); found || err != nil {
				return found, err
			}
		}
		return false, nil
	}
	return true, nil
}

// refine returns the facts as coloured, sorted, and recolours each name by the
// facts that it occurs in.
func (s *structure) refine(colours *[]int, palette *roster) []string {
	coloured, places := make([]string, len(s.facts)), make([][]string, len(*colours))
	for i, f := range s.facts {
		pattern := make([]int, len(f.names))
		for j, name := range f.names {
			pattern[j] = (*colours)[name]
		}
		coloured[i] = fmt.Sprint(f.label, ";", pattern)
		for j, name := range f.names {
			places[name] = append(places[name], fmt.Sprint(j, ";", coloured[i]))
		}
	}
	finer := make([]int, len(places))
	for name := range finer {
		slices.Sort(places[name])
		finer[name] = palette.add(strings.Join(places[name], "\n"))
	}
	*colours = finer
	slices.Sort(coloured)
	return coloured
}
