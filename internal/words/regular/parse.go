package regular

import (
	"context"
	"errors"
	"slices"
	"strings"

	"github.com/gfverify/gfverify/internal/base/limit"
	"github.com/gfverify/gfverify/internal/base/located"
)

// Compile returns the automaton of the words that match the expression as a
// whole. From the loosest to the tightest its operators are | (or), & (and),
// ! (not), concatenation, and the suffixes *, +, ? and ^n. A dot is any letter,
// ε or () the empty word, and U^-1 an inverse letter. Spaces are ignored.
// Errors have the method Offset() int.
func Compile(ctx context.Context, expression string, letters []string) (*DFA, error) {
	p := &parser{Scanner: located.Scan(expression), ctx: ctx, letters: letters}
	d, err := p.union()
	if err == nil && p.Rest() != "" {
		err = p.Expected("an operator or the end")
	}
	if err == nil {
		return d, nil
	}
	if !errors.As(err, new(interface{ Offset() int })) {
		err = located.Errorf(0, "%w", err)
	}
	return nil, err
}

type parser struct {
	*located.Scanner
	ctx     context.Context
	letters []string
	depth   int
}

type operation func(*DFA, context.Context, *DFA) (*DFA, error)

// chain joins operands for as long as more says that another follows.
func (p *parser) chain(operand func() (*DFA, error), more func() bool, join operation) (*DFA, error) {
	left, err := operand()
	for err == nil && more() {
		var right *DFA
		if right, err = operand(); err == nil {
			left, err = join(left, p.ctx, right)
		}
	}
	return left, err
}

func (p *parser) union() (*DFA, error) {
	return p.chain(p.intersection, func() bool { return p.Take("|") }, (*DFA).Union)
}

func (p *parser) intersection() (*DFA, error) {
	return p.chain(p.negation, func() bool { return p.Take("&") }, (*DFA).Intersect)
}

// negation takes one letter or bracket only: readers disagree on what !AB means.
func (p *parser) negation() (*DFA, error) {
	at := p.Offset()
	if !p.Take("!") {
		return p.chain(p.repetition, p.seesOperand, (*DFA).concat)
	}
	d, err := p.atom()
	if err != nil {
		return nil, err
	}
	if p.seesOperand() {
		return nil, located.Errorf(at, "the reach of this ! is ambiguous; write !(A B) or (!A) B")
	}
	return d.Complement(), nil
}

func (p *parser) seesOperand() bool { return p.Rest() != "" && !p.Sees("|", "&", ")") }

func (p *parser) repetition() (*DFA, error) {
	d, err := p.atom()
	for err == nil {
		switch at := p.Offset(); {
		case p.Take("+"):
			d, err = d.plus(p.ctx)
		case p.Take("*"):
			if d, err = d.plus(p.ctx); err == nil {
				d, err = d.Union(p.ctx, emptyWord(len(p.letters)))
			}
		case p.Take("?"):
			d, err = d.Union(p.ctx, emptyWord(len(p.letters)))
		case p.Take("^"):
			var n int
			if n, err = p.Exponent(); err == nil && n < 0 {
				err = located.Errorf(at, "only a letter can have a negative exponent")
			}
			if err == nil {
				d, err = d.power(p.ctx, n)
			}
		default:
			return d, nil
		}
	}
	return nil, err
}

func (p *parser) atom() (*DFA, error) {
	switch {
	case p.Take("."):
		return oneLetter(p.ctx, len(p.letters), func(int) bool { return true })
	case p.Take("ε"):
		return emptyWord(len(p.letters)), nil
	case !p.Take("("):
		return p.letter()
	case p.Take(")"):
		return emptyWord(len(p.letters)), nil
	}
	p.depth++
	defer func() { p.depth-- }()
	if err := limit.Nesting.Check(p.ctx, float64(p.depth), "this expression"); err != nil {
		return nil, err
	}
	d, err := p.union()
	if err == nil && !p.Take(")") {
		err = p.Expected(`")"`)
	}
	return d, err
}

// letter reads the longest name that comes next, and a negative exponent on it.
func (p *parser) letter() (*DFA, error) {
	at, name := p.Offset(), ""
	for _, candidate := range p.letters {
		if len(candidate) > len(name) && !strings.Contains(candidate, "^") && p.Sees(candidate) {
			name = candidate
		}
	}
	if name == "" {
		return nil, p.Expected(`a letter (` + strings.Join(p.letters, ", ") + `), "." or "("`)
	}
	p.Take(name)
	copies := 1
	if ahead := *p.Scanner; ahead.Take("^") {
		if n, err := ahead.Exponent(); err == nil && n < 0 {
			*p.Scanner, name, copies = ahead, name+"^-1", -n
		}
	}
	number := slices.Index(p.letters, name)
	if number < 0 {
		return nil, located.Errorf(at, "these words have no letter %s; they need an alphabet with inverses", name)
	}
	d, err := oneLetter(p.ctx, len(p.letters), func(letter int) bool { return letter == number })
	if err != nil {
		return nil, err
	}
	return d.power(p.ctx, copies)
}
