package grammar

// A rule is a production with at most two symbols on the right, by number.
type rule struct {
	left  int
	right []int
}

// A binaryForm has the same derivations as a grammar. Its symbols are the
// nonterminals, the terminals, and then one for each tail of a long production.
type binaryForm struct {
	*Grammar
	symbols int
	rules   []rule
}

func (g *Grammar) binary() *binaryForm {
	g = g.trimmed()
	numbers := g.numbers()
	b := &binaryForm{Grammar: g, symbols: len(numbers)}
	for _, p := range g.productions {
		r := rule{left: numbers[p.Left]}
		for _, symbol := range p.Right {
			r.right = append(r.right, numbers[symbol])
		}
		for ; len(r.right) > 2; b.symbols++ {
			b.rules = append(b.rules, rule{r.left, []int{r.right[0], b.symbols}})
			r = rule{b.symbols, r.right[1:]}
		}
		b.rules = append(b.rules, r)
	}
	return b
}

func (b *binaryForm) terminal(i int) int { return len(b.nonterminals) + i }
