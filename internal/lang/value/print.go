package value

import (
	"context"
	"errors"
	"fmt"
	"strings"

	"github.com/gfverify/gfverify/internal/base/limit"
	"github.com/gfverify/gfverify/newton"
)

const (
	// ShownDigits is how many digits of an irrational number a sentence gives.
	ShownDigits   = 20
	compactDigits = 12
	shownTerms    = 6 // nonzero homogeneous parts of a series
	// BriefLength bounds a value inside a sentence.
	BriefLength = 200
)

// NoTermSeen is how a series prints if it is known only by its terms, and those are 0 so far.
const NoTermSeen = "0 + ..."

// Brief shortens a long value by leaving out its middle.
func Brief(text string) string {
	runes := []rune(text)
	if len(runes) <= BriefLength {
		return text
	}
	return string(runes[:BriefLength*2/3]) + " [...] " + string(runes[len(runes)-BriefLength/5:])
}

// Counted writes "1 case" or "2 cases".
func Counted(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return fmt.Sprintf("%d %s", n, noun)
}

// Show prints a value for a sentence.
func Show(ctx context.Context, v Value) string { return Brief(Decimal(ctx, v, 0)) }

// Decimal prints a value whole, and a number to so many digits if that is not 0.
func Decimal(ctx context.Context, v Value, digits int) string {
	text, err := v.Print(Printer{Ctx: ctx, Digits: digits})
	if err != nil {
		return v.Kind()
	}
	return text
}

// A Printer says how values are written.
type Printer struct {
	Ctx     context.Context
	Digits  int  // unless 0, numbers are decimals
	Compact bool // an irrational number goes without its polynomial
}

func (p Printer) join(opening string, items []Value, separator, closing string) (string, error) {
	texts := make([]string, len(items))
	for i, item := range items {
		var err error
		if texts[i], err = item.Print(p); err != nil {
			return "", err
		}
	}
	return opening + strings.Join(texts, separator) + closing, nil
}

func (p Printer) number(v Value) (string, error) {
	n, err := AsNumber(p.Ctx, v)
	if err != nil {
		return "", err
	}
	if p.Digits == 0 {
		if _, closed := n.ClosedForm(); closed || !p.Compact {
			return n.String(), nil
		}
		p.Digits = compactDigits
	}
	text, err := n.Decimal(p.Ctx, p.Digits)
	if n.IsReal() {
		text += "..."
	}
	return text, err
}

func joinTerms(terms []string) string {
	return strings.ReplaceAll(strings.Join(terms, " + "), "+ -", "- ")
}

// Series prints a rational function whole, and anything else by its first terms.
func (p Printer) Series(s *newton.Series) (string, error) {
	if f, ok := s.Frac(); ok {
		return f.String(), nil
	}
	lead, err := s.Leading(p.Ctx)
	if !s.Exact() && limit.IsUndecided(err) && p.Ctx.Err() == nil {
		return NoTermSeen, nil
	}
	if err != nil || lead.IsZero() {
		return "0", err
	}
	if _, ok := lead.Poly(); !ok {
		text, err := s.Mul(p.Ctx, newton.FromPoly(lead.Den()))
		if err != nil {
			return "", err
		}
		num, err := p.Series(text)
		return fmt.Sprintf("(%s)/(%v)", num, lead.Den()), err
	}
	terms, err := s.Expand(p.Ctx, lead.Num().Order()+2*shownTerms)
	if errors.Is(err, newton.ErrNotPowerSeries) {
		terms = lead.Num()
	} else if err != nil {
		return "", err
	}
	var parts []string
	for ; !terms.IsZero() && len(parts) < shownTerms; terms = terms.Sub(LowestPart(terms)) {
		for t := range LowestPart(terms).Terms() {
			parts = append(parts, MonomialOf(LowestPart(terms), t).Scale(t.Coeff).String())
		}
	}
	return joinTerms(parts) + " + ...", nil
}
