package oeis

import (
	"cmp"
	"fmt"
	"maps"
	"math/big"
	"slices"
	"strings"

	"github.com/gfverify/gfverify/internal/base/abort"
)

// A reading is one way to write a statement in the claims language. In its texts @ stands for the
// sequence and @A000001 for another one, each to be given by its listed terms or by its base.
type reading struct {
	*statement
	tag      string   // makes its names differ from those of other statements
	lines    []string // definitions
	index    string   // the letter that body speaks of; empty if it is one statement on the whole sequence
	body     string
	terms    string         // what the sequence is written as
	first    int            // the index of the first term, as it counts them
	series   string         // the name of its generating function
	weight   kind           // how that holds the terms
	stride   string         // and at which exponent
	closed   string         // the right side, if it is a(n) = a formula without terms
	unlisted []initialValue // those that contradict the listed terms
	refs     []string
	isCut    bool // it holds a continued fraction
	doubt    string
	notes    []string // how it differs from the plainest reading
	class    class    // the strongest of its choices
	failure  error    // why it could not be written

	answers       map[string]int // to the questions on which readings differ
	chains        []question     // which side of "c = ... = ..." defines c
	mayRunOut     bool           // it has a term at an index that may fall as n grows
	hasCorrection bool           // it is asymptotic, with a factor such as 1 - 9/(8n), of which ~ says nothing
}

// A class says what a choice between readings means for a line that the first of them does not fit.
type class int

const (
	plainest  class = iota
	fallback        // it counts only if the first has no value
	ambiguity       // the line is in doubt, unless both fail alike
	charity         // it saves the line if it fits
)

// A question is a point on which readings differ, with the note for each answer.
type question struct {
	class class
	notes []string
}

func (q question) key() string { return fmt.Sprint(q) }

// A draft is a reading that is being written.
type draft struct {
	reading
	*sheet
	asked       []question
	definitions []definition
	locals      map[string]*local
	bound       []string
	variable    string // the letter that is written as x
}

func (d *draft) choose(c class, notes ...string) int {
	q := question{c, notes}
	answer := d.answers[q.key()]
	if !slices.ContainsFunc(d.asked, func(other question) bool { return other.key() == q.key() }) {
		if d.asked = append(d.asked, q); notes[answer] != "" {
			d.notes = append(d.notes, notes[answer])
		}
		if answer > 0 {
			d.class = max(d.class, c)
		}
	}
	return answer
}

func (d *draft) either(one, other string) int { return d.choose(ambiguity, one, other) }

func (d *draft) doubts(reason string) { d.doubt = cmp.Or(d.doubt, reason) }

func (d *draft) guesses(name, meaning string) {
	note := name + " is " + meaning
	if d.doubts("it does not say that " + note); !slices.Contains(d.notes, note) {
		d.notes = append(d.notes, note)
	}
}

// mostReadings bounds those of one statement. With more, it is not refuted.
const mostReadings = 24

// readings yields those of a statement, the plainest first. Unless offset is nil, the first term has that index.
func (s *sheet) readings(st *statement, tag string, offset *int) func(yield func(*reading) bool) {
	return func(yield func(*reading) bool) {
		queue := []map[string]int{{}}
		for i := 0; i < len(queue) && i < mostReadings; i++ {
			d := s.draft(st, tag, offset, queue[i])
			for _, q := range slices.Backward(d.asked) {
				if queue[i][q.key()] > 0 {
					break
				}
				for answer := 1; answer < len(q.notes); answer++ {
					other := maps.Clone(queue[i])
					other[q.key()] = answer
					queue = append(queue, other)
				}
			}
			if len(queue) > mostReadings {
				d.doubts("it has too many readings")
			}
			if !yield(&d.reading) {
				return
			}
		}
	}
}

// draft writes the reading that these answers give.
func (s *sheet) draft(st *statement, tag string, offset *int, answers map[string]int) *draft {
	d := &draft{reading: reading{statement: st, tag: tag, doubt: st.unclear, answers: answers}, sheet: s, definitions: st.definitions, locals: map[string]*local{}}
	d.failure = d.write(offset)
	return d
}

var ofFractions = compile(`(?i)numerator|denominator`)

func (d *draft) write(offset *int) (err error) {
	defer abort.Catch(&err)
	if d.garbled != "" {
		refuse("%q may change what it says", brief(d.garbled))
	}
	d.terms, d.first, d.weight = "@", d.entry.offset, d.kind
	if stated := d.offset; offset == nil && stated != nil && *stated != d.first &&
		d.either(fmt.Sprint("the offset is ", *stated), "the offset is that of the entry") == 0 {
		offset = stated
	}
	if offset != nil {
		d.terms, d.first = "a"+d.tag, *offset
		d.lines = append(d.lines, fmt.Sprintf("let %s(n) = @(n + %d)", d.terms, d.entry.offset-d.first))
	}
	if d.entry.hasKeyword("tabl", "tabf", "cons", "cofr", "frac") || ofFractions.in(d.entry.name.text) {
		d.doubts("the entry is an array, a constant or a part of fractions, so the line may speak of something else")
	}
	if d.kind == ofTerms {
		d.writeRelation()
	} else {
		d.writeSeries()
	}
	return nil
}

var approximate = compile(`(?i)asymptotic|approx|roughly`)

func (d *draft) writeRelation() {
	d.writeEarlyValues()
	if d.relation == "" { // only initial values
		return
	}
	left, right := d.formula(d.left), d.formula(d.right)
	relation, free := strings.Replace(d.relation, "==", "=", 1), operand("", left, right).free
	if mentions(left.text+" "+right.text, "mod") {
		left.text, right.text = "("+left.text+")", "("+right.text+")"
	}
	d.body = left.text + " " + relation + " " + right.text
	if d.modulus != "" {
		over := d.formula(d.modulus)
		d.body, free = d.body+" (mod "+over.text+")", operand("", left, right, over).free
	}
	if d.nearModulus || d.modulus == "" && (d.relation == "==" || modulus.in(d.right)) {
		d.doubts("it may be a congruence")
	}
	if relation != "~" && approximate.in(d.passage.text) && !strings.Contains(d.passage.text, "~") {
		d.doubts("it may be meant only approximately")
	}
	if len(free) > 0 {
		d.index = free[0]
	}
	if len(free) > 1 || d.index == "x" {
		refuse("it has letters without a value: %s", strings.Join(free, ", "))
	}
	if d.scope.isStated() && d.scope.index != d.index {
		refuse("its condition is on %s, which is not its index", d.scope.index)
	}
	if d.index != "n" && d.index != "" && !d.scope.isStated() {
		d.doubts("it does not say what " + d.index + " is")
	}
	if relation == "~" {
		index := cmp.Or(d.index, "n")
		if d.scope.to != nil || d.scope.primes {
			refuse("it is not stated for all large %s", index)
		}
		d.index, d.body = "", "for large "+index+whereClause(d.scope.filters, index)+": "+d.body
	}
	if left.text == "@(n)" && d.relation == "=" && d.modulus == "" && !strings.Contains(right.text, "@(") {
		d.closed = right.text
	}
}

// writeEarlyValues extends the sequence by the initial values that lie before its first term.
func (d *draft) writeEarlyValues() {
	var cases []string
	for _, v := range d.initial {
		if v.index-d.first >= len(d.entry.terms) {
			refuse("it gives a(%d), which is not listed", v.index)
		} else if d.isUnlisted(v) {
			d.unlisted = append(d.unlisted, v)
		} else if v.index < d.first {
			cases = append(cases, fmt.Sprintf("let early%s(%d) = %s", d.tag, v.index, v.value))
		}
	}
	if cases != nil && d.choose(charity, "", "its values before the first term, which do not fit, are left out") == 0 {
		d.lines = append(append(d.lines, cases...), fmt.Sprintf("let early%s(n) = %s(n)", d.tag, d.terms))
		d.terms = "early" + d.tag
	}
}

// isUnlisted reports whether an initial value differs from the term at its index.
func (d *draft) isUnlisted(v initialValue) bool {
	i := v.index - d.first
	if i < 0 || i >= len(d.entry.terms) {
		return false
	}
	given, ok := new(big.Rat).SetString(strings.ReplaceAll(v.value, " ", ""))
	listed, _ := new(big.Rat).SetString(d.entry.terms[i])
	return !ok || given.Cmp(listed) != 0
}

// refer returns what another entry is written as.
func (d *draft) refer(id string) string {
	if d.library.find(id) == nil {
		refuse("%s is not in the input", id)
	}
	if !slices.Contains(d.refs, id) {
		d.refs = append(d.refs, id)
	}
	return "@" + id
}

// seriesOf returns the ordinary generating function of another entry.
func (d *draft) seriesOf(id string) string {
	d.doubts("it may mean another form of the generating function of " + id)
	return fmt.Sprintf("@gf%s", d.refer(id)[1:])
}
