package grammar

import (
	"strings"

	"github.com/gfverify/gfverify/internal/base/located"
)

// ParseGrammar reads items such as N0 -> U N1 N0 | S N3 N0 | $, separated by
// semicolons or line ends. Symbols are set apart by spaces; those without
// productions are the terminals; ε or eps is the empty word; the first
// nonterminal is the start symbol. Errors have the method Offset() int.
func ParseGrammar(text string) (*Grammar, error) {
	var (
		nonterminals, written roster
		productions           []Production
		used                  []token
	)
	for _, it := range splitItems(text) {
		fields := it.fields()
		if len(fields) < 2 || shape(fields) != arrow+strings.Repeat("|", len(fields)-2)+";" {
			return nil, located.Errorf(it[0].at, "expected productions such as A -> a A b | ε")
		}
		left, err := fields[0].name("one nonterminal")
		if err != nil {
			return nil, err
		}
		nonterminals.add(left)
		for _, f := range fields[1:] {
			right, err := f.word()
			if err != nil {
				return nil, err
			}
			if len(right) == 1 && right[0] == nothing {
				continue
			}
			p := Production{left, right}
			if written.has(p.String()) {
				return nil, located.Errorf(f.symbols[0].at, "the production %s is given twice", p)
			}
			written.add(p.String())
			productions, used = append(productions, p), append(used, f.symbols...)
		}
	}
	if len(nonterminals.names) == 0 {
		return nil, located.Errorf(0, "a grammar needs a production, such as A -> a A b | ε")
	}
	terminals, err := findTerminals(used, &nonterminals)
	if err != nil {
		return nil, err
	}
	return &Grammar{terminals, nonterminals.names, productions}, nil
}

// findTerminals refuses a symbol such as aAb, which would silently be one letter.
func findTerminals(used []token, nonterminals *roster) ([]string, error) {
	var terminals roster
	for _, t := range used {
		if t.text == empty || nonterminals.has(t.text) || terminals.has(t.text) {
			continue
		}
		if t.text == nothing {
			return nil, located.Errorf(t.at, "%s must stand alone", nothing)
		}
		for _, name := range nonterminals.names {
			if strings.Contains(t.text, name) {
				return nil, located.Errorf(t.at, "%s has no productions but holds the nonterminal %s; set symbols apart by spaces", t.text, name)
			}
		}
		terminals.add(t.text)
	}
	return terminals.alphabet(), nil
}
