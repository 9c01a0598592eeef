package prove

import (
	"fmt"

	"github.com/gfverify/gfverify/internal/lang/value"
)

// byNormalForm compares words in their group, and automata and grammars up to
// renaming. Different ones may still accept the same words, which is not what is asked.
func byNormalForm(p Prover, s value.Value) (value.Outcome, bool, error) {
	c, ok := value.AsEquation(s)
	if !ok {
		return pass()
	}
	if w, other, ok := either[value.Word](c); ok {
		return answer(equalWords(w, other))
	}
	if a, other, ok := either[value.Automaton](c); ok && value.Is[value.Automaton](value.Plain(other)) {
		same, witness, err := a.Automaton.Equal(p.ctx, other.(value.Automaton).Automaton)
		return answer(renamed(same, witness, len(a.Automaton.Transitions()), "transitions"), err)
	}
	if g, other, ok := either[value.Grammar](c); ok && value.Is[value.Grammar](value.Plain(other)) {
		same, witness, err := g.Grammar.Equal(p.ctx, other.(value.Grammar).Grammar)
		return answer(renamed(same, witness, len(g.Grammar.Productions()), "productions"), err)
	}
	return pass()
}

func renamed(same bool, witness string, n int, parts string) value.Outcome {
	if same {
		witness = fmt.Sprintf("both have the same %d %s, up to renaming", n, parts)
	}
	return value.Decided(same, value.Because(witness))
}

func equalWords(a value.Word, v value.Value) (value.Outcome, error) {
	b, err := value.WordIn(a.Group, v)
	if err != nil {
		return value.Outcome{}, err
	}
	same, err := a.Group.IsIdentity(a.Word.Concat(b.Pow(-1)))
	return value.Decided(same, func() string {
		both := value.Brief(a.Word.String()) + " and " + value.Brief(b.String())
		if same {
			return both + " have the same normal form"
		}
		return both + " have different normal forms"
	}), err
}
