package checker

import (
	"context"
	"errors"
	"fmt"
	"strings"

	"github.com/gfverify/gfverify/internal/arith/bigint"
	"github.com/gfverify/gfverify/newton"
	"github.com/gfverify/gfverify/poly"
)

const (
	shownDigits   = 20 // of an irrational number
	compactDigits = 12
	shownTerms    = 6   // nonzero homogeneous parts of a series
	briefLength   = 200 // of a value inside a sentence
)

// brief shortens a long value by leaving out its middle.
func brief(text string) string {
	runes := []rune(text)
	if len(runes) <= briefLength {
		return text
	}
	return string(runes[:briefLength*2/3]) + " [...] " + string(runes[len(runes)-briefLength/5:])
}

func counted(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return fmt.Sprintf("%d %s", n, noun)
}

// show prints a value for a sentence.
func (e *evaluator) show(v value) string { return e.decimal(v, 0) }

// decimal is show, but a number is given to so many digits if that is not 0.
func (e *evaluator) decimal(v value, digits int) string {
	text, err := printer{ctx: e.ctx, digits: digits}.print(v)
	if err != nil {
		return v.kind()
	}
	if digits > 0 {
		return text
	}
	return brief(text)
}

// A printer writes values. With digits set, numbers are decimals.
type printer struct {
	ctx     context.Context
	digits  int
	compact bool // an irrational number goes without its polynomial
}

func (p printer) print(v value) (string, error) {
	switch v := v.(type) {
	case ratio:
		if p.digits > 0 && !v.rat.IsInt() {
			if exact, ok := v.rat.FloatPrec(); ok && exact <= p.digits {
				return v.rat.FloatString(exact), nil
			}
			return p.number(v)
		}
		if v.rat.IsInt() {
			return string(bigint.Append(nil, v.rat.Num())), nil
		}
		return v.rat.RatString(), nil
	case numeric:
		return p.number(v)
	case formula:
		return p.formula(v)
	case numericPoly:
		return p.numericPoly(v)
	case digits:
		if v.negative {
			return "-" + v.magnitude.FloatString(v.decimals) + "...", nil
		}
		return v.magnitude.FloatString(v.decimals) + "...", nil
	case factored:
		if len(v.den.Factors) == 0 {
			return v.num.String(), nil
		}
		return fmt.Sprintf("%v/(%v)", v.num, v.den), nil
	case list:
		if v.set {
			return p.join("{", v.items, ", ", "}")
		}
		return p.join("[", v.items, ", ", "]")
	case equation:
		return p.join("", []value{v.left, v.right}, " = ", "")
	case outcome:
		return fmt.Sprintf("%s: %s", v.verdict(), v.reason()), nil
	case text:
		return fmt.Sprintf("%q", v.text), nil
	case word:
		return v.word.String(), nil
	case matrix:
		return p.print(listOf(listOf(fromRat))(v.rows))
	case automaton:
		return v.automaton.String(), nil
	case rules:
		return v.grammar.String(), nil
	}
	return v.kind(), nil
}

func (p printer) join(opening string, items []value, separator, closing string) (string, error) {
	texts := make([]string, len(items))
	for i, item := range items {
		var err error
		if texts[i], err = p.print(item); err != nil {
			return "", err
		}
	}
	return opening + strings.Join(texts, separator) + closing, nil
}

func (p printer) number(v value) (string, error) {
	n, err := asNumber(p.ctx, v)
	if err != nil {
		return "", err
	}
	if p.digits == 0 {
		if _, closed := n.ClosedForm(); closed || !p.compact {
			return n.String(), nil
		}
		p.digits = compactDigits
	}
	text, err := n.Decimal(p.ctx, p.digits)
	if n.IsReal() {
		text += "..."
	}
	return text, err
}

func (p printer) formula(f formula) (string, error) {
	if isNumber(f) {
		return p.number(f)
	}
	parts := make([]string, len(f.surd))
	for i, t := range f.surd {
		var err error
		if parts[i], err = p.series(t.Series); err != nil {
			return "", err
		}
		if parts[i] == "1" && t.Radical.Index > 1 {
			parts[i] = t.Radical.String()
		} else if t.Radical.Index > 1 {
			parts[i] = fmt.Sprintf("%v*(%s)", t.Radical, parts[i])
		}
	}
	return joinTerms(parts), nil
}

func joinTerms(terms []string) string {
	return strings.ReplaceAll(strings.Join(terms, " + "), "+ -", "- ")
}

// series prints a rational function whole, and anything else by its first terms.
func (p printer) series(s *newton.Series) (string, error) {
	if f, ok := s.Frac(); ok {
		return f.String(), nil
	}
	lead, err := s.Leading(p.ctx)
	if errors.Is(err, newton.ErrOpaque) {
		return "0 + ...", nil
	}
	if err != nil || lead.IsZero() {
		return "0", err
	}
	if _, ok := lead.Poly(); !ok {
		text, err := s.Mul(p.ctx, newton.FromPoly(lead.Den()))
		if err != nil {
			return "", err
		}
		num, err := p.series(text)
		return fmt.Sprintf("(%s)/(%v)", num, lead.Den()), err
	}
	terms, err := s.Expand(p.ctx, lead.Num().Order()+2*shownTerms)
	if errors.Is(err, newton.ErrNotPowerSeries) {
		terms = lead.Num()
	} else if err != nil {
		return "", err
	}
	var parts []string
	for ; !terms.IsZero() && len(parts) < shownTerms; terms = terms.Sub(lowestPart(terms)) {
		for t := range lowestPart(terms).Terms() {
			parts = append(parts, monomialOf(lowestPart(terms), t).Scale(t.Coeff).String())
		}
	}
	return joinTerms(parts) + " + ...", nil
}

func lowestPart(p *poly.Poly) *poly.Poly { return p.Truncate(p.Order() + 1) }
