package oeis

import (
	"fmt"
	"slices"
	"strings"
)

var letter = compile(`(?:^|[^A-Za-z_])([xztq])(?:[^A-Za-z0-9=_.]|[A-Zc]\b|$)`)

// writeSeries states a generating function as a claim on each of its coefficients.
func (d *draft) writeSeries() {
	text := d.left + " " + d.right
	for _, def := range d.definitions {
		text += " " + strings.Join(def.sides, " ")
	}
	d.variable = "x"
	for _, found := range slices.Backward(letter().FindAllStringSubmatch(text, -1)) {
		if d.variable = found[1]; d.variable == "x" {
			break
		}
	}
	d.index, d.series = "n", "gf"+d.tag
	self := &local{name: d.series, isSeries: true, open: true, applied: strings.Contains(d.text, d.unknown+"("+d.variable+")")}
	if d.unknown != "" && (d.left != "" || d.definitionsOf(d.unknown) == nil) {
		d.locals[d.unknown] = self
	}
	left, right := piece{text: d.series + "(x)"}, d.formula(d.right)
	if d.left != "" {
		left = d.formula(d.left)
	}
	if free := operand("", left, right).without("x").free; len(free) > 0 {
		refuse("it has letters without a value: %s", strings.Join(free, ", "))
	}
	if d.scope.isStated() {
		refuse("a generating function has a condition on %s", d.scope.index)
	}
	if max(d.first, -d.first) > mostTerms {
		refuse("the offset is too far from 0 to expand a series")
	}
	if d.lowest > max(d.first, 0) {
		partial := *d.statement
		partial.scope.from = &partial.lowest
		if d.statement = &partial; self.recurs {
			d.doubts("its series leaves out the first terms")
		}
	}
	if d.reverted {
		right.text = "reversion(" + right.text + ")"
		d.doubts("a reversion may be meant up to signs or a shift")
	}
	if d.expansion {
		d.guessKind()
	}
	if self.recurs && d.first < 0 {
		refuse("an equation is solved only for a power series, and the offset is negative")
	} else if self.recurs {
		d.lines = append(d.lines, fmt.Sprintf("series %s(x): %s = %s%s", d.series, left.text, right.text, d.starting()))
	} else if d.left != "" {
		refuse("its equation has no unknown")
	} else {
		d.lines = append(d.lines, fmt.Sprintf("let %s(x) = %s", d.series, right.text))
	}
	d.stride = []string{"n", "2*n", "2*n + 1", "2*n - 1"}[d.choose(charity, "", "a(n) belongs to x^(2n)", "a(n) belongs to x^(2n+1)", "a(n) belongs to x^(2n-1)")]
	d.closed = map[kind]string{exponential: "(" + d.stride + ")!*", logarithmic: "(" + d.stride + ")*"}[d.weight] + "coeff(" + d.series + ", x, " + d.stride + ")"
	if d.body = d.terms + "(n) = " + d.closed; d.stride != "n" { // or any series would pass for its bisection
		d.body += " and coeff(" + d.series + ", x, " + d.stride + " + 1) = 0"
	}
}

// guessKind lets a series that is not said to be ordinary be exponential.
func (d *draft) guessKind() {
	if d.choose(charity, "", "the generating function is exponential") == 1 {
		d.weight = exponential
	}
}

// starting picks the solution of an equation by the first listed terms.
func (d *draft) starting() string {
	count := 1 + max(slices.IndexFunc(d.entry.terms, func(term string) bool { return term != "0" }), 0)
	coefficients := slices.Repeat([]string{"0"}, min(max(d.first, 0), mostTerms))
	switch d.choose(fallback, "", "", "", "") {
	case 1:
		count += 3
	case 2:
		return ""
	case 3:
		if count += 3; d.first > 0 {
			coefficients[0] = "1"
		}
	}
	for i, term := range d.entry.terms[:min(count, len(d.entry.terms))] {
		if n := d.first + i; d.weight == exponential {
			term = fmt.Sprintf("%s/%d!", term, n)
		} else if d.weight == logarithmic && n > 0 {
			term = fmt.Sprintf("%s/%d", term, n)
		}
		coefficients = append(coefficients, term)
	}
	return " starting " + strings.Join(coefficients, ", ")
}
