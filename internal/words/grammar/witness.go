package grammar

import (
	"slices"
	"strings"
)

// spelledNodes is how many nodes of a derivation are written in full. Subtrees are
// shared, so even the empty word can have a tree of exponential size.
const spelledNodes = 200

func (c *chart) spellWord(word string) string {
	var letters []string
	for _, r := range word {
		letters = append(letters, c.terminals[r-firstLetter])
	}
	return spell(letters)
}

// spellTrees writes two trees of one yield. Of large ones it writes the way down
// to a node where they differ, and the children of that node.
func (c *chart) spellTrees(a, b *tree) [2]string {
	if max(nodes(a, spelledNodes+1), nodes(b, spelledNodes+1)) <= spelledNodes {
		return [2]string{c.spellTree(a, nil), c.spellTree(b, nil)}
	}
	ways := [2][]*tree{{a}, {b}}
	for slices.EqualFunc(a.children, b.children, func(x, y *tree) bool { return x.yield == y.yield }) {
		i := 0
		for a.children[i] == b.children[i] { // no tree is kept twice, so some pair differs
			i++
		}
		a, b = a.children[i], b.children[i]
		ways[0], ways[1] = append(ways[0], a), append(ways[1], b)
	}
	return [2]string{c.spellWay(ways[0]), c.spellWay(ways[1])}
}

// nodes counts those of a tree, but no more than most.
func nodes(t *tree, most int) int {
	count := 1
	for _, child := range t.children {
		if count < most {
			count += nodes(child, most-count)
		}
	}
	return count
}

// spellWay writes a tree along a way from its root, and skips the middle of a long one.
func (c *chart) spellWay(way []*tree) string {
	const ends = 8
	if len(way) <= 2*ends {
		return c.spellTree(way[0], way)
	}
	return c.spellNode(way[0], []string{"...", c.spellTree(way[len(way)-ends], way[len(way)-ends:]), "..."})
}

// spellTree writes all of t if way is nil, and otherwise opens only the nodes of way, which begins with t.
func (c *chart) spellTree(t *tree, way []*tree) string {
	var children []string
	for _, child := range t.children {
		switch {
		case way == nil:
			children = append(children, c.spellTree(child, nil))
		case len(way) > 1 && child == way[1]:
			children, way = append(children, c.spellTree(child, way[1:])), way[:1]
		default:
			children = append(children, c.spellClosed(child))
		}
	}
	return c.spellNode(t, children)
}

// spellClosed gives the word of a subtree, but not how it is derived.
func (c *chart) spellClosed(t *tree) string {
	switch {
	case len(t.children) == 0:
		return c.spellNode(t, nil)
	case t.symbol >= c.terminal(0): // the tail of a long rule
		return c.spellTree(t, []*tree{t})
	case t.word == "":
		return c.spellNode(t, []string{"..."})
	}
	return c.spellNode(t, []string{"...", c.spellWord(t.word)})
}

func (c *chart) spellNode(t *tree, children []string) string {
	switch {
	case t.symbol < c.terminal(0):
		return c.nonterminals[t.symbol] + "(" + spell(children) + ")"
	case t.symbol < c.terminal(len(c.terminals)):
		return c.spellWord(t.word)
	}
	return strings.Join(children, " ")
}
