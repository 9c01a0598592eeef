package report

import (
	"strconv"
	"strings"

	"github.com/gfverify/gfverify/internal/base/limit"
	"github.com/gfverify/gfverify/internal/lang/syntax"
	"github.com/gfverify/gfverify/internal/output/analysis"
	"github.com/gfverify/gfverify/internal/output/figure"
	"github.com/gfverify/gfverify/internal/series/asymptotic"
	"github.com/gfverify/gfverify/newton"
)

const (
	valueDigits     = 50
	formulaDigits   = 15
	expansionOrders = 3
	expansionTerms  = 1000
	lastTerm        = 5000
)

func (b *builder) keyValues() error {
	var shows []*syntax.Show
	var figures []*syntax.Figure
	for _, file := range b.files {
		shows, figures = append(shows, file.Shows...), append(figures, file.Figures...)
	}
	if len(shows)+len(figures) > 0 {
		b.heading(2, "Key values")
	}
	for _, show := range shows {
		if err := b.show(show); err != nil {
			return err
		}
	}
	for _, f := range figures {
		if err := b.figure(f); err != nil {
			return err
		}
	}
	return nil
}

func (b *builder) show(show *syntax.Show) error {
	exact, decimal, err := b.workspace.Display(b.ctx, show.Value, valueDigits)
	if err != nil {
		return err
	}
	b.say("%s:", text(show.Caption))
	b.value(strings.Trim(exact+" = "+decimal, " ="))
	return nil
}

func (b *builder) value(printed string) {
	if latex, ok := TypesetValue(b.ctx, printed); ok {
		b.math(formula{[]string{latex}, []string{printed}})
	} else {
		b.verbatim(printed)
	}
}

func (b *builder) figure(f *syntax.Figure) error {
	draw := map[string]func(syntax.Expr) ([]byte, error){
		"asymptotics": b.asymptotics, "singularities": b.singularities, "cayley": b.cayley, "automaton": b.automata,
	}[f.Kind]
	if draw == nil {
		return f.Errorf("there is no figure %q; the kinds are asymptotics, automaton, cayley and singularities", f.Kind)
	}
	b.heading(3, f.Caption)
	svg, err := draw(f.Subject)
	if svg != nil {
		b.add(func(w writer) { w.picture(picture{f.Kind, f.Caption, svg}) })
	}
	return err
}

func (b *builder) cayley(x syntax.Expr) ([]byte, error) {
	g, err := b.workspace.Group(b.ctx, x)
	if err != nil {
		return nil, err
	}
	return figure.Cayley(g)
}

func (b *builder) singularities(x syntax.Expr) ([]byte, error) {
	an, err := b.workspace.Singularities(b.ctx, x)
	if err != nil {
		return nil, err
	}
	var rows [][]phrase
	for _, c := range an.Candidates {
		point, err := c.Point.Rounded(b.ctx, formulaDigits)
		if err != nil {
			return nil, err
		}
		rows = append(rows, texts(point, map[bool]string{true: "yes", false: "no"}[c.Singular], c.Reason))
	}
	b.table(rows, "Candidate", "Singular", "Why")
	return figure.Singularities(an)
}

// asymptotics sets the leading term beside exact terms.
func (b *builder) asymptotics(x syntax.Expr) ([]byte, error) {
	s, err := b.workspace.Series(b.ctx, x)
	if err != nil {
		return nil, err
	}
	leading, err := b.workspace.Asymptotics(b.ctx, x)
	if err != nil {
		return nil, err
	}
	estimate, err := leading.Formula(b.ctx, formulaDigits)
	if err != nil {
		return nil, err
	}
	b.say("The coefficients of %s are asymptotic to this, with rounded decimals:", text(syntax.OneLine(x)))
	b.value(estimate)
	if err := b.expansion(s); err != nil {
		return nil, err
	}
	ratios, rows, err := analysis.SampleRatios(b.ctx, leading, s, lastTerm)
	if err != nil {
		return nil, err
	}
	cells := make([][]phrase, len(rows))
	for i, row := range rows {
		cells[i] = texts(row...)
	}
	b.table(cells, "n", "Exact", "Estimate", "Ratio")
	return figure.Ratios(ratios)
}

// expansion gives the first orders of the coefficients with their error bound, where that is within the limits.
func (b *builder) expansion(s *newton.Series) error {
	classes, err := analysis.Expand(b.workspace.Begin(b.ctx), s, asymptotic.Request{Orders: expansionOrders, Digits: formulaDigits, Terms: expansionTerms})
	if limit.IsUndecided(err) {
		return b.ctx.Err()
	}
	for _, e := range classes {
		b.say("To %s orders, for every %s, the coefficient is", text(strconv.Itoa(expansionOrders)), text(e.Range()))
		if b.value(e.Formula); e.Error != "" {
			b.say("with an error that is at most this, where the constants have their true values:")
			b.value(e.Error)
		}
	}
	return err
}
