package sequence

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/gfverify/gfverify/internal/base/abort"
	"github.com/gfverify/gfverify/internal/series/holonomic"
	"github.com/gfverify/gfverify/internal/series/ore"
	"github.com/gfverify/gfverify/internal/series/term"
	"github.com/gfverify/gfverify/poly"
)

// explain says from which rules the recurrence of the named sequence follows on the span.
func (r *reader) explain(c class, name string, f form, operator ore.Operator) []string {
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
	lines = append(lines, "For "+where+", "+name+"("+term.Display(index)+") = "+show(r.spelt(f))+".")
	if len(f) == 0 {
		return append(lines, r.explainRules(show, "That uses ")...)
	}
	operator = ore.Shifts(index).New(renamed(operator.Coeffs, m, index)...)
	return slices.Concat(lines, r.explainRules(show, "Also "), []string{"So " + Format(operator, name) + "."})
}

// explainRules gives the first value of each chain that is not an atom.
func (r *reader) explainRules(show func(term.Term) string, opening string) (lines []string) {
	for _, a := range r.atoms {
		if c := a.chain; c != nil && a.place == 0 {
			lines = append(lines, opening+show(c.label(c.start.plus(c.order)))+" = "+show(r.spelt(r.extend(c, c.order)))+".")
		}
	}
	return lines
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
	var sum holonomic.LinearForm
	for i, c := range slices.Backward(renamed(l.Coeffs, l.Var, term.Display(l.Var))) {
		sum.Add(c, name+"("+term.FormatPoly(ore.Shifted(poly.Var(l.Var), l.Var, i))+")")
	}
	return sum.String() + " = 0"
}

// runs lists ascending integers, as in 0..3, 7.
func runs(list []int) string {
	var parts []string
	for i := 0; i < len(list); i++ {
		start := i
		for i+1 < len(list) && list[i+1] == list[i]+1 {
			i++
		}
		if parts = append(parts, strconv.Itoa(list[start])); i > start {
			parts[len(parts)-1] += ".." + strconv.Itoa(list[i])
		}
	}
	return strings.Join(parts, ", ")
}
