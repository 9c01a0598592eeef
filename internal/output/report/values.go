package report

import (
	"fmt"
	"net/url"
	"path/filepath"
	"slices"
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

func (w *writer) keyValues() error {
	var shows []*syntax.Show
	var figures []*syntax.Figure
	for _, file := range w.files {
		shows, figures = append(shows, file.Shows...), append(figures, file.Figures...)
	}
	if len(shows)+len(figures) > 0 {
		w.heading(2, "Key values")
	}
	for _, show := range shows {
		if err := w.show(show); err != nil {
			return err
		}
	}
	for _, f := range figures {
		if err := w.figure(f); err != nil {
			return err
		}
	}
	return nil
}

func (w *writer) show(show *syntax.Show) error {
	exact, decimal, err := w.workspace.Display(w.ctx, show.Value, valueDigits)
	if err != nil {
		return err
	}
	w.block("%s:", escape(show.Caption))
	w.value(strings.Trim(exact+" = "+decimal, " ="))
	return nil
}

func (w *writer) value(text string) {
	if latex, ok := TypesetValue(w.ctx, text); ok {
		w.math(latex)
	} else {
		w.verbatim(text)
	}
}

func (w *writer) figure(f *syntax.Figure) error {
	draw := map[string]func(syntax.Expr) ([]byte, error){
		"asymptotics": w.asymptotics, "singularities": w.singularities, "cayley": w.cayley, "automaton": w.automata,
	}[f.Kind]
	if draw == nil {
		return f.Errorf("there is no figure %q; the kinds are asymptotics, automaton, cayley and singularities", f.Kind)
	}
	w.heading(3, f.Caption)
	svg, err := draw(f.Subject)
	if err != nil || svg == nil || w.path == "" {
		return err
	}
	stem := strings.ToLower(strings.TrimSuffix(filepath.Base(w.path), filepath.Ext(w.path))) + "-" + f.Kind
	name := stem + ".svg"
	for i := 2; slices.ContainsFunc(w.figures, func(f File) bool { return filepath.Base(f.Path) == name }); i++ {
		name = fmt.Sprintf("%s-%d.svg", stem, i)
	}
	w.figures = append(w.figures, File{filepath.Join(filepath.Dir(w.path), "figures", name), svg})
	w.block("![%s](figures/%s)", escape(f.Caption), url.PathEscape(name))
	return nil
}

func (w *writer) cayley(x syntax.Expr) ([]byte, error) {
	g, err := w.workspace.Group(w.ctx, x)
	if err != nil {
		return nil, err
	}
	return figure.Cayley(g)
}

func (w *writer) singularities(x syntax.Expr) ([]byte, error) {
	an, err := w.workspace.Singularities(w.ctx, x)
	if err != nil {
		return nil, err
	}
	var rows [][]string
	for _, c := range an.Candidates {
		point, err := c.Point.Rounded(w.ctx, formulaDigits)
		if err != nil {
			return nil, err
		}
		rows = append(rows, []string{escape(point), map[bool]string{true: "yes", false: "no"}[c.Singular], escape(c.Reason)})
	}
	if len(rows) > 0 {
		w.table([]string{"Candidate", "Singular", "Why"}, rows)
	}
	return figure.Singularities(an)
}

// asymptotics sets the leading term beside exact terms.
func (w *writer) asymptotics(x syntax.Expr) ([]byte, error) {
	s, err := w.workspace.Series(w.ctx, x)
	if err != nil {
		return nil, err
	}
	leading, err := w.workspace.Asymptotics(w.ctx, x)
	if err != nil {
		return nil, err
	}
	formula, err := leading.Formula(w.ctx, formulaDigits)
	if err != nil {
		return nil, err
	}
	w.block("The coefficients of %s are asymptotic to this, with rounded decimals:", escape(syntax.OneLine(x)))
	w.value(formula)
	if err := w.expansion(s); err != nil {
		return nil, err
	}
	ratios, rows, err := analysis.SampleRatios(w.ctx, leading, s, lastTerm)
	if err != nil {
		return nil, err
	}
	w.table([]string{"n", "Exact", "Estimate", "Ratio"}, rows)
	return figure.Ratios(ratios)
}

// expansion gives the first orders of the coefficients with their error bound, where that is within the limits.
func (w *writer) expansion(s *newton.Series) error {
	classes, err := analysis.Expand(w.workspace.Begin(w.ctx), s, asymptotic.Request{Orders: expansionOrders, Digits: formulaDigits, Terms: expansionTerms})
	if limit.IsUndecided(err) {
		return w.ctx.Err()
	}
	for _, e := range classes {
		w.block("To %d orders, for every %s, the coefficient is", expansionOrders, escape(e.Range()))
		if w.value(e.Formula); e.Error != "" {
			w.block("with an error that is at most this, where the constants have their true values:")
			w.value(e.Error)
		}
	}
	return err
}
