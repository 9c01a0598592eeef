package sequence

import (
	"fmt"
	"slices"
	"strings"

	"github.com/gfverify/gfverify/internal/base/abort"
	"github.com/gfverify/gfverify/internal/series/ore"
	"github.com/gfverify/gfverify/internal/series/term"
	"github.com/gfverify/gfverify/poly"
)

// explain says from which rules the recurrence of the named sequence follows on the span.
func (r *reader) explain(c class, name string, operator ore.Operator) []string {
	index := r.name
	if c.period > 1 {
		index = m
	}
	show := func(t term.Term) string { return showAs(t, index) }
	where := fmt.Sprintf("%s >= %d", term.Display(index), r.low)
	if r.high != endless {
		where = fmt.Sprintf("%d <= %s <= %d", r.low, term.Display(index), r.high)
	}
	if c.period > 1 {
		where = fmt.Sprintf("%s = %s with %s", term.Display(r.name), linear{c.period, c.residue}.term(), where)
	}
	var lines []string
	for i, s := range r.lemmas {
		if slices.Index(r.lemmas, s) == i {
			lines = append(lines, s.Lines...)
		}
	}
	for _, remark := range r.remarks {
		if text := remark.text(show); !slices.Contains(lines, text) {
			lines = append(lines, text)
		}
	}
	lines = append(lines, "For "+where+":")
	for _, a := range r.atoms {
		if ch := a.chain; ch != nil && a.place+ch.start.slope >= ch.order {
			next := ch.label(ch.start.plus(a.place + ch.start.slope))
			lines = append(lines, "  "+show(next)+" = "+show(r.spelt(r.next(a))))
		}
	}
	operator = ore.Shifts(index).New(renamed(operator.Coeffs, m, index)...)
	return append(lines, "  so "+Format(operator, name))
}

// spelt returns f as a term, for printing.
func (r *reader) spelt(f form) term.Term {
	var summands []term.Term
	for _, p := range f {
		factors := []term.Term{term.FromFrac(p.coeff)}
		if p.ratio != nil {
			factors = append(factors, &term.Exponential{Base: term.FromFrac(p.ratio), Exponent: term.Var(m)})
		}
		for _, q := range p.powers {
			factors = append(factors, abort.Must(term.PowInt(r.ctx, q.atom.label, q.exponent)))
		}
		summands = append(summands, r.productOf(factors))
	}
	return abort.Must(term.Add(r.ctx, summands...))
}

// Format writes a recurrence for the named sequence, as in (n + 2)*a(n + 1) - (4*n + 2)*a(n) = 0.
func Format(l ore.Operator, name string) string {
	var text strings.Builder
	for i, c := range slices.Backward(l.Coeffs) {
		content, _ := c.Primitive()
		switch {
		case c.IsZero():
			continue
		case content.Sign() < 0:
			text.WriteString(" - ")
			c = c.Neg()
		default:
			text.WriteString(" + ")
		}
		if c.Len() > 1 {
			text.WriteString("(" + term.FormatPoly(c) + ")*")
		} else if !c.Equal(poly.Int(1)) {
			text.WriteString(term.FormatPoly(c) + "*")
		}
		text.WriteString(name + "(" + term.FormatPoly(ore.Shifted(poly.Var(l.Var), l.Var, i)) + ")")
	}
	return strings.TrimSpace(strings.TrimPrefix(text.String(), " +")) + " = 0"
}
