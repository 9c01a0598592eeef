package oeis

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
)

// A statement is one relation of a passage, still in the entry's own spelling.
type statement struct {
	*setting
	heading
	text                  string
	left, relation, right string // a generating function in closed form has only its right side
	modulus               string
	nearModulus           bool // another link of its chain has a modulus, which may be meant for this one
	scope                 scope
	opening               scope // the range with which its sentence begins, for use if it has none of its own
	initial               []initialValue
	sentence              int
}

// A setting is what a passage says beside its statements.
type setting struct {
	passage
	definitions []definition
	offset      *int   // that it says it uses
	garbled     string // words without which its formulas are not what it says, even if they fit
	runsOn      bool   // words that are not understood go on from a formula, and are not set apart from it
}

type initialValue struct {
	index int
	value string
}

// A definition follows "where" or "let". Its sides are those of a chain, and may all be missing.
type definition struct {
	name     string
	params   []string
	sides    []string
	words    string // what it says in prose, as "the Catalan numbers"
	sentence int
}

// An assembler puts the clauses of a passage together.
type assembler struct {
	*setting
	own        []string // the names of the sequence
	statements []*statement
	chain      []*statement // those of the latest formula, to which a condition may belong
	ahead      scope        // a condition that waits for its formula
	opening    scope        // the latest such one in this sentence
	initial    []initialValue
	pending    heading // from a clause without a formula
	words      string  // the prose in the latest clause
	defining   bool
	sentence   int
}

var statedOffset = compile(`(?i)offset(?: of| is)?[ =]*(-?\d)\b`)

// statementsOf returns the statements of a passage.
func statementsOf(p passage, own []string) []*statement {
	a := &assembler{setting: &setting{passage: p}, own: own}
	if found := statedOffset.parts(p.text); found != nil {
		a.offset = number(found[1])
	}
	clauses := clausesOf(p.text)
	for i, c := range clauses {
		if c.after == "." {
			a.sentence, a.defining, a.opening = a.sentence+1, false, scope{}
		}
		if s, ok := scopeOf(c.text); ok && (c.lead == "for" || c.lead == "if" || c.lead == "when" || !a.isConstant(c, s)) {
			a.restrict(c, s, clauses[i+1:])
		} else {
			before := len(a.statements)
			a.words = ""
			a.add(c)
			a.runsOn = a.runsOn || a.words != "" && !describes.in(a.words) && (len(a.statements) > before || before > 0 && c.qualifies())
		}
	}
	if a.ahead.isStated() {
		a.misses("a condition")
	}
	if len(a.statements) == 0 && len(a.initial) > 0 {
		a.statements = []*statement{{setting: a.setting, text: p.text}}
	}
	isPartial := func(s *statement) bool { return s.scope.isPartial() }
	for _, s := range a.statements {
		if s.kind == ofTerms {
			s.initial = a.initial
			if !s.scope.isStated() && s.opening.from != nil && mentions(s.text, s.opening.index) {
				s.scope = s.opening
			}
		}
		if s.kind == ofTerms && !isPartial(s) && slices.ContainsFunc(a.statements, isPartial) {
			a.unclear = cmp.Or(a.unclear, "the condition on one of its formulas may be meant for another")
		}
	}
	return a.statements
}

// isConstant tells "with k = 8" from the range "n = 8".
func (a *assembler) isConstant(c clause, s scope) bool {
	return s.index != "n" && s.to != nil && s.from == s.to && strings.Contains(c.text, "=")
}

// restrict gives a condition to the formula before it or, if it opens a part of the passage, to the next one.
func (a *assembler) restrict(c clause, s scope, rest []clause) {
	follows := len(rest) > 0 && rest[0].after != "." && rest[0].after != ";" && !rest[0].aside && !initialTerm.in(rest[0].text) &&
		!slices.Contains([]string{"where", "with", "otherwise"}, rest[0].lead)
	opens := c.after == "." || c.after == ";" || a.ahead.isStated()
	leadsOn := len(a.chain) == 0 || follows && (opens || c.after == "," && c.lead != "" && c.lead != "and" && a.chain[0].scope.isStated())
	switch {
	// After "except" or "verified" comes no range: the statement is made for other cases too.
	case c.after != "." && excepts.in(a.words), s.isPartial() && !leadsOn && a.words != "" && !affirms.in(a.words):
		a.unclear = cmp.Or(a.unclear, fmt.Sprintf("%q may not be its range", brief(c.text)))
		return
	case leadsOn:
		a.ahead = a.ahead.and(s)
		a.opening = scope{index: s.index, from: a.ahead.from}
		return
	case s.isPartial() && c.lead == "for" && c.after == "" && a.chain[0].scope.isPartial(): // "for n < 9 and for prime n"
		a.garbled = "for " + c.text
	case follows && c.after == "," && c.lead != "" && strings.Contains(rest[0].text, "(") || a.chain[0].scope.isStated() && a.chain[0].scope.index != s.index:
		a.misses(c.lead + " " + c.text)
	}
	if last := len(a.definitions) - 1; a.defining && last >= 0 && slices.Contains(a.definitions[last].params, s.index) && a.definitions[last].sides != nil {
		a.unclear = cmp.Or(a.unclear, "a condition may belong to the definition before it")
	}
	for _, member := range a.chain {
		member.scope = member.scope.and(s)
	}
}

func (a *assembler) add(c clause) {
	if c.lead == "otherwise" || c.lead == "else" {
		if a.otherwise(c); c.text == "" {
			return
		}
	}
	h, text := headingOf(c.text)
	if text == "" {
		a.pending = cmp.Or(h, a.pending)
		a.misses(h.unread)
		return
	}
	if h.kind == ofTerms && a.pending.kind != ofTerms {
		h = a.pending
	}
	a.pending = heading{}
	if !a.isName || h.kind != ofTerms {
		a.misses(h.unread)
	}
	conditional := c.lead == "for" || c.lead == "if" || c.lead == "when"
	a.defining = c.lead == "where" || c.lead == "let" || c.lead == "given" || c.lead == "with" || a.defining && c.lead != "then"
	switch {
	case conditional || c.aside && !initialTerm.in(text):
		a.misses(strings.TrimSpace(c.lead + " " + c.text))
	case h.kind == ofTerms && (a.addInitial(text) || a.define(text)):
	default:
		if c.lead == "where" || c.lead == "let" {
			a.misses(c.lead + " " + c.text)
		}
		a.addFormula(h, text, c)
	}
}

// otherwise reads that word as the opposite of the condition before it.
func (a *assembler) otherwise(c clause) {
	a.misses("otherwise")
	earlier := a.statements[:len(a.statements)-len(a.chain)]
	if c.text != "" {
		earlier = a.statements
	}
	s := scope{index: "n"}
	for _, other := range earlier {
		if condition := other.scope.condition(); condition != "" {
			s.filters = append(s.filters, "not ("+condition+")")
		}
	}
	if c.text != "" {
		a.ahead = s
		return
	}
	for _, member := range a.chain {
		member.scope = member.scope.and(s)
	}
}

var (
	initialTerm = compile(`^([A-Za-z]) ?\( ?` + small + ` ?\)(?: *=|$)`)
	smallTerm   = compile(`^([A-Za-z]) ?\( ?` + small + ` ?\)$`)
	numeral     = compile(`^[-+]? ?\d+(?:/\d+)?$`)
)

// addInitial reads "a(0) = a(1) = 1".
func (a *assembler) addInitial(text string) bool {
	sides, relations := sidesOf(text)
	if slices.ContainsFunc(relations, func(relation string) bool { return relation != "=" }) {
		return false
	}
	var indices []int
	var values []string
	for _, side := range sides {
		if found := smallTerm.parts(side); found != nil && slices.Contains(a.own, found[1]) {
			indices = append(indices, *number(found[2]))
		} else if numeral.in(side) {
			values = append(values, side)
		} else {
			return false
		}
	}
	if len(indices) == 0 || len(values) != 1 {
		return false
	}
	for _, index := range indices {
		a.initial = append(a.initial, initialValue{index, values[0]})
	}
	return true
}

var defined = compile(`^([A-Za-z][A-Za-z0-9_]*) ?(?:\(([\w, ]*)\))? *(=|satisfies\b|:|\b(?:is|are|the|denotes?|being)\b|` + generatingFunction + `) *(.*)$`)

// define reads "c = 2", "b(n) = n!" and "C(x) is the g.f. of the Catalan numbers".
func (a *assembler) define(text string) bool {
	found := defined.parts(text)
	if found == nil || slices.Contains(a.own, found[1]) || found[1] == "n" || found[1] == "x" || aNumber.in(found[1]) || isFunctionName(found[1]) && found[2] != "" && !a.defining ||
		!a.defining && (len(a.statements) == 0 || a.mentionsTerms(found[4])) {
		return false
	}
	d := definition{name: found[1], params: strings.Fields(strings.ReplaceAll(found[2], ",", " ")), sentence: a.sentence, words: found[3] + " " + found[4]}
	if found[3] == "=" || found[3] == "satisfies" {
		var formula string
		_, formula, d.words = trimWords(strings.TrimLeft(found[4], ": "))
		if d.sides, _ = sidesOf(formula); found[3] == "satisfies" && len(d.sides) == 2 {
			d.sides = []string{d.name + " + (" + d.sides[0] + ") - (" + d.sides[1] + ")"}
		}
		if otherCase.in(d.words) {
			a.garbled = d.words
		}
		if a.misses(d.words); d.words == "" {
			d.words = found[4]
		}
	} else if risky.in(d.words) {
		a.misses(text)
	}
	a.definitions = append(a.definitions, d)
	return true
}

var applied = compile(`(?:^|[^A-Za-z_])[nkxz]?([A-Za-z]|A\d{6,7}) ?[(\[_]`)

func (a *assembler) mentionsTerms(text string) bool {
	for at := 0; ; {
		found := applied().FindStringSubmatchIndex(text[at:])
		if found == nil {
			return false
		}
		if slices.Contains(a.own, text[at+found[2]:at+found[3]]) {
			return true
		}
		at += found[3]
	}
}

// sidesOf cuts a chain at the relations that stand outside all brackets.
func sidesOf(text string) (sides, relations []string) {
	start := 0
	for i := 0; i < len(text); i++ {
		if isOpener(text[i]) {
			i = closerOf(text, i)
			continue
		}
		for _, relation := range []string{"==", "<=", ">=", " != ", "=", "<", ">", "~"} {
			if strings.HasPrefix(text[i:], relation) && (i == 0 || text[i-1] != '-' || relation != ">") {
				sides, relations = append(sides, strings.TrimSpace(text[start:i])), append(relations, strings.TrimSpace(relation))
				start = i + len(relation)
				i = start - 1
				break
			}
		}
	}
	return append(sides, strings.TrimSpace(text[start:])), relations
}
