package report

import (
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/gfverify/gfverify/internal/lang/syntax"
	"github.com/gfverify/gfverify/internal/output/diagram"
	"github.com/gfverify/gfverify/internal/series/residue"
)

// automata draws those that decide a congruence, in the page itself and so without a picture.
func (b *builder) automata(x syntax.Expr) ([]byte, error) {
	automata, err := b.workspace.Automata(b.ctx, x)
	for _, a := range automata {
		tooLarge := sentence("%s has an automaton with %s states, too many to draw.", text(a.Title), text(strconv.Itoa(len(a.Next))))
		g, transitions := drawing(a)
		if len(g.Edges) > diagram.MermaidEdges {
			b.say("%s", tooLarge)
			continue
		}
		b.say("%s. Follow the digits of the index in base %s, from the last to the first. The state shows the value.", text(a.Title), text(strconv.Itoa(a.Base)))
		b.add(func(w writer) { w.graph(g, tooLarge) })
		b.folded("The transitions, from state 0", transitions)
	}
	return nil, err
}

// drawing returns an automaton as a graph and in words. It stops once there are more edges than any form shows.
func drawing(a *residue.Automaton) (g diagram.Graph, transitions []string) {
	g = diagram.Graph{Title: a.Title, Sideways: true, Nodes: []diagram.Node{{Name: "start", Lines: []string{"start"}}}, Edges: []diagram.Edge{{To: 1}}}
	for state := 0; state < len(a.Next) && len(g.Edges) <= diagram.MermaidEdges; state++ {
		g.Nodes = append(g.Nodes, diagram.Node{Name: fmt.Sprint("s", state), Lines: []string{fmt.Sprint(a.Output[state])}, Round: true})
		digits := map[uint32][]string{}
		for digit, target := range a.Next[state] {
			digits[target] = append(digits[target], strconv.Itoa(digit))
		}
		line := fmt.Sprintf("state %d has the value %d", state, a.Output[state])
		for _, target := range slices.Sorted(maps.Keys(digits)) {
			label := strings.Join(digits[target], ", ")
			g.Edges = append(g.Edges, diagram.Edge{From: state + 1, To: int(target) + 1, Label: label})
			line += fmt.Sprintf("; %s to state %d", label, target)
		}
		transitions = append(transitions, line)
	}
	return g, transitions
}
