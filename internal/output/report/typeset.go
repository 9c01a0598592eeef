package report

import (
	"context"
	"slices"
	"strings"

	"github.com/gfverify/gfverify/internal/lang/eval"
	"github.com/gfverify/gfverify/internal/lang/syntax"
)

// TypesetDefinition returns the statement that defines d as lines of LaTeX. It returns nil for a
// group, an automaton or a grammar, and for a definition that holds a pattern.
func TypesetDefinition(d *syntax.Decl) []string {
	switch {
	case slices.ContainsFunc(d.Statements(), func(s syntax.Span) bool { return strings.Contains(syntax.OneLine(s), `"`) }):
		return nil
	case d.System != nil:
		return typesetSystem(d.System)
	case d.Recurrence != nil:
		return typesetRecurrence(d)
	case d.Cases != nil:
		return typesetCases(d)
	case d.Body == nil:
		return nil
	}
	equations := []syntax.Expr{d.Body}
	if list, ok := d.Body.(*syntax.List); ok && len(list.Items) > 0 {
		equations = list.Items
	}
	if _, ok := equations[0].(*syntax.Compare); !ok {
		return []string{head(d) + " := " + syntax.LaTeX(d.Body)}
	}
	lines := []string{head(d) + `\colon`}
	for _, equation := range equations {
		lines = append(lines, `\quad `+syntax.LaTeX(equation))
	}
	return lines
}

// head is a name with its parameters.
func head(d *syntax.Decl) string { return call(d, d.Params, nil) }

// call applies d to names, or to the fixed value where there is no name.
func call(d *syntax.Decl, names []*syntax.Decl, fixed []syntax.Expr) string {
	if len(names) == 0 {
		return syntax.LaTeX(&syntax.Name{Decl: d})
	}
	applied := &syntax.Apply{Callee: &syntax.Name{Decl: d}}
	for i, name := range names {
		if name == nil {
			applied.Args = append(applied.Args, fixed[i])
		} else {
			applied.Args = append(applied.Args, &syntax.Name{Decl: name})
		}
	}
	return syntax.LaTeX(applied)
}

func commas[T any](items []T, typeset func(T) string) string {
	texts := make([]string, len(items))
	for i, item := range items {
		texts[i] = typeset(item)
	}
	return strings.Join(texts, ", ")
}

func typesetSystem(s *syntax.System) []string {
	lines := []string{`\text{series }` + commas(s.Unknowns, head) + `\colon`}
	for _, equation := range s.Equations {
		lines = append(lines, `\quad `+syntax.LaTeX(equation))
	}
	if len(s.Equations) == 1 {
		lines = []string{lines[0] + " " + syntax.LaTeX(s.Equations[0])}
	}
	for i, terms := range s.Starting {
		if len(terms) > 0 {
			lines = append(lines, `\quad `+call(s.Unknowns[i], nil, nil)+`\text{ starting }`+commas(terms, syntax.LaTeX))
		}
	}
	return lines
}

func typesetRecurrence(d *syntax.Decl) []string {
	line := `\text{sequence }` + head(d)
	if d.Recurrence.From != nil {
		line += `\text{ from }` + syntax.LaTeX(d.Recurrence.From)
	}
	line += `\colon ` + syntax.LaTeX(d.Recurrence.Equation)
	if len(d.Recurrence.Starting) > 0 {
		line += `\text{ starting }` + commas(d.Recurrence.Starting, syntax.LaTeX)
	}
	return []string{line}
}

func typesetCases(d *syntax.Decl) (lines []string) {
	for _, c := range d.Cases {
		lines = append(lines, call(d, c.Params, c.Fixed)+" := "+syntax.LaTeX(c.Body))
	}
	if d.Body != nil {
		lines = append(lines, head(d)+" := "+syntax.LaTeX(d.Body)+`\text{ otherwise}`)
	}
	return lines
}

// TypesetValue reads back what the checker printed, which is valid input.
func TypesetValue(ctx context.Context, text string) (string, bool) {
	x, err := syntax.ParseExpr(ctx, text, eval.Config(nil))
	if err != nil {
		return "", false
	}
	return syntax.LaTeX(x), true
}
