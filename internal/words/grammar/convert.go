package grammar

import (
	"slices"
	"strings"
)

// Grammar returns the grammar whose leftmost derivations are the automaton's
// accepting runs, one for one; so it is unambiguous if the automaton is
// deterministic. The nonterminal N3 derives the words that pop the symbol 3, and
// with states N_p_3_q those that do so on the way from p to q.
func (a *Automaton) Grammar() *Grammar {
	c := &conversion{states: a.states(), names: map[string]string{}}
	for _, letter := range a.letters {
		c.taken.add(letter)
	}
	if a.start.state == "" {
		c.name("", []string{a.start.top}, "")
		for _, t := range a.transitions {
			right := t.reads()
			for i := range t.push {
				right = append(right, c.name("", t.push[i:i+1], ""))
			}
			c.add(c.name("", []string{t.top}, ""), right)
		}
		return c.grammar(a.letters)
	}
	start := c.fresh("N")
	for _, end := range c.states {
		c.add(start, []string{c.name(a.start.state, []string{a.start.top}, end)})
	}
	for _, t := range a.transitions {
		for _, end := range c.states {
			c.expand(c.name(t.state, []string{t.top}, end), t.reads(), t.target, t.push, end)
		}
	}
	return c.grammar(a.letters).trimmed()
}

type conversion struct {
	states      []string
	names       map[string]string // of the nonterminals, by what they stand for
	taken       roster            // the terminals, then the nonterminals
	productions []Production
}

func (c *conversion) add(left string, right []string) {
	c.productions = append(c.productions, Production{left, right})
}

func (c *conversion) fresh(name string) string {
	for c.taken.has(name) {
		name += "'"
	}
	c.taken.add(name)
	return name
}

// name is the nonterminal for popping the symbols between two states. One for
// several symbols gets its productions here.
func (c *conversion) name(from string, symbols []string, to string) string {
	parts := slices.Concat([]string{from}, symbols, []string{to})
	key := strings.Join(parts, " ")
	if name, known := c.names[key]; known {
		return name
	}
	name := "N_" + strings.Join(parts, "_")
	if from == "" {
		name = "N" + symbols[0]
	}
	name = c.fresh(name)
	c.names[key] = name
	if len(symbols) > 1 {
		c.expand(name, nil, from, symbols, to)
	}
	return name
}

// expand adds the productions that read a prefix and then pop the symbols,
// splitting at the state in which the first one is gone.
func (c *conversion) expand(left string, prefix []string, from string, symbols []string, to string) {
	switch {
	case len(symbols) == 0 && from == to:
		c.add(left, prefix)
	case len(symbols) == 1:
		c.add(left, append(slices.Clip(prefix), c.name(from, symbols, to)))
	case len(symbols) > 1:
		for _, middle := range c.states {
			c.add(left, append(slices.Clip(prefix), c.name(from, symbols[:1], middle), c.name(middle, symbols[1:], to)))
		}
	}
}

func (c *conversion) grammar(terminals []string) *Grammar {
	all := c.taken.names[len(terminals):]
	var nonterminals roster
	nonterminals.add(all[0])
	for _, p := range c.productions {
		nonterminals.add(p.Left)
	}
	for _, name := range all {
		nonterminals.add(name)
	}
	return &Grammar{terminals, nonterminals.names, c.productions}
}

// trimmed drops the productions that occur in no derivation of a word.
func (g *Grammar) trimmed() *Grammar {
	productive := g.deriving(g.terminals)
	usable := map[string][]Production{}
	for _, p := range g.productions {
		if !slices.ContainsFunc(p.Right, func(symbol string) bool { return !productive[symbol] }) {
			usable[p.Left] = append(usable[p.Left], p)
		}
	}
	var reached roster
	reached.add(g.nonterminals[0])
	for i := 0; i < len(reached.names); i++ {
		for _, p := range usable[reached.names[i]] {
			for _, symbol := range p.Right {
				reached.add(symbol)
			}
		}
	}
	result := &Grammar{terminals: g.terminals}
	for _, name := range g.nonterminals {
		if reached.has(name) {
			result.nonterminals = append(result.nonterminals, name)
			result.productions = append(result.productions, usable[name]...)
		}
	}
	return result
}

// deriving is the set of symbols that derive some word in the given letters.
func (g *Grammar) deriving(letters []string) map[string]bool {
	queue, missing, uses := slices.Clone(letters), make([]int, len(g.productions)), map[string][]int{}
	for i, p := range g.productions {
		if missing[i] = len(p.Right); missing[i] == 0 {
			queue = append(queue, p.Left)
		}
		for _, symbol := range p.Right {
			uses[symbol] = append(uses[symbol], i)
		}
	}
	found := map[string]bool{}
	for ; len(queue) > 0; queue = queue[1:] {
		if found[queue[0]] {
			continue
		}
		found[queue[0]] = true
		for _, i := range uses[queue[0]] {
			if missing[i]--; missing[i] == 0 {
				queue = append(queue, g.productions[i].Left)
			}
		}
	}
	return found
}
