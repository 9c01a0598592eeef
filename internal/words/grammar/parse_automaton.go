package grammar

import (
	"slices"

	"github.com/gfverify/gfverify/internal/base/limit"
	"github.com/gfverify/gfverify/internal/base/located"
)

// maxConversion bounds the productions that [Automaton.Grammar] goes through.
const maxConversion = 500_000

// ParseAutomaton reads transitions of one of three kinds, separated by
// semicolons or line ends:
//
//	U,0 -> 1 0         on letter U with 0 on top, replace it by 1 0 (1 on top)
//	p,U,0 -> q,1 0     the same, going from state p to state q
//	p,U -> q           in a finite automaton, which also has an item "accept p q"
//
// The letter or the replacement may be ε or eps. A run starts as the first
// transition does, or as an item "start 0", "start p,0" or "start p" says.
// Errors have the method Offset() int.
func ParseAutomaton(text string) (*Automaton, error) {
	items := splitItems(text)
	p := &automatonParser{Automaton: &Automaton{finite: slices.ContainsFunc(items, func(it item) bool { return it.isCommand("accept") })}}
	var start item
	for _, it := range items {
		var err error
		switch {
		case it.isCommand("start") && start != nil:
			err = located.Errorf(it[0].at, "the start is given twice")
		case it.isCommand("start"):
			start = it
		case it.isCommand("accept"):
			err = p.accepting(it)
		default:
			err = p.transition(it)
		}
		if err != nil {
			return nil, err
		}
	}
	if len(p.transitions) == 0 {
		return nil, located.Errorf(0, "an automaton needs a transition, such as U,0 -> 1 0")
	}
	p.letters = p.inputs.alphabet()
	if err := p.setStart(start); err != nil {
		return nil, err
	}
	if err := p.check(); err != nil {
		return nil, err
	}
	return p.Automaton, nil
}

type automatonParser struct {
	*Automaton
	inputs, written roster
	pushed          []token
}

func (it item) isCommand(word string) bool {
	return it[0].text == word && !slices.ContainsFunc(it, func(t token) bool { return t.text == arrow })
}

func (p *automatonParser) accepting(it item) error {
	states := slices.DeleteFunc(slices.Clone(it[1:len(it)-1]), func(t token) bool { return t.text == "," })
	if len(states) == 0 {
		return located.Errorf(it[1].at, "expected the accepting states")
	}
	for _, t := range states {
		if t.isSign() || t.text == empty || t.text == nothing {
			return located.Errorf(t.at, "expected a state, not %s", t.text)
		}
		if err := p.add(transition{situation: situation{top: t.text}}, t.at); err != nil {
			return err
		}
	}
	return nil
}

func (p *automatonParser) transition(it item) (err error) {
	fields := it.fields()
	name := func(i int, what string) (name string) {
		if err == nil {
			name, err = fields[i].name(what)
		}
		return name
	}
	input := func(i int) string {
		if len(fields[i].symbols) == 1 && fields[i].symbols[0].text == empty {
			return ""
		}
		return name(i, "one letter")
	}
	var t transition
	switch form := shape(fields); {
	case p.finite && form == ",->;":
		t.top, t.input, _ = name(0, "one state"), input(1), name(2, "one state")
	case p.finite:
		return located.Errorf(it[0].at, "expected a transition of a finite automaton, such as p,a -> q")
	case form == ",->;":
		t.input, t.top = input(0), name(1, "one stack symbol")
	case form == ",,->,;":
		t.state, t.input, t.top, t.target = name(0, "one state"), input(1), name(2, "one stack symbol"), name(3, "one state")
	default:
		return located.Errorf(it[0].at, "expected a transition such as U,0 -> 1 0, or with states p,U,0 -> q,1 0")
	}
	last := fields[len(fields)-1]
	if err == nil {
		t.push, err = last.word()
	}
	if err != nil {
		return err
	}
	p.pushed = append(p.pushed, last.symbols...)
	return p.add(t, it[0].at)
}

func (p *automatonParser) add(t transition, at int) error {
	if len(p.transitions) > 0 && (t.state == "") != (p.transitions[0].state == "") {
		return located.Errorf(at, "either all transitions have states or none has")
	}
	if p.written.has(p.format(t)) {
		return located.Errorf(at, "%s is given twice", p.format(t))
	}
	if p.written.add(p.format(t)); t.input != "" {
		p.inputs.add(t.input)
	}
	p.transitions = append(p.transitions, t)
	return nil
}

func (p *automatonParser) setStart(it item) (err error) {
	if p.finite {
		// Accepting states come last, so that they do not give the start.
		slices.SortStableFunc(p.transitions, func(t, u transition) int { return len(u.push) - len(t.push) })
	}
	if p.start = p.transitions[0].situation; it == nil {
		return nil
	}
	fields := it[1:].fields()
	switch form := shape(fields); {
	case p.start.state == "" && form == ";":
		p.start.top, err = fields[0].name("one name")
	case p.start.state != "" && form == ",;":
		if p.start.state, err = fields[0].name("one state"); err == nil {
			p.start.top, err = fields[1].name("one stack symbol")
		}
	default:
		err = located.Errorf(it[0].at, `expected "start p,0" if the transitions have both states and a stack, and else "start p"`)
	}
	if err == nil && !slices.ContainsFunc(p.transitions, func(t transition) bool { return t.situation == p.start }) {
		err = located.Errorf(it[0].at, "no transition applies at this start")
	}
	return err
}

// check refuses a pushed symbol such as 10, meant as 1 0, and automata too large to convert.
func (p *automatonParser) check() error {
	var popped roster
	states, size := float64(len(p.states())), 0.0
	for _, t := range p.transitions {
		popped.add(t.top)
		size += states
		if len(t.push) > 1 {
			size += states * states * (1 + states*float64(len(t.push)-2))
		}
	}
	for _, t := range p.pushed {
		if !p.finite && t.text != empty && !popped.has(t.text) {
			return located.Errorf(t.at, "no transition has %s on top of the stack; set pushed symbols apart by spaces, "+
				`and give a finite automaton an item "accept ..."`, t.text)
		}
	}
	if size > maxConversion {
		return located.Errorf(0, "%w", limit.Undecided("the grammar of this automaton would have over %d productions", maxConversion))
	}
	return nil
}
