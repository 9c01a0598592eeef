package main

import (
	"context"
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	"github.com/gfverify/gfverify/internal/lang/checker"
	"github.com/gfverify/gfverify/internal/output/analysis"
	"github.com/gfverify/gfverify/internal/output/console"
	"github.com/gfverify/gfverify/internal/series/sequence"
)

func (a *app) recurrenceCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "recurrence EXPR",
		Short: "Derive a proved recurrence for an expression in n",
		Long: `Recurrence prints a linear recurrence with polynomial coefficients for an expression in n, the index
from which it holds, the terms before that, and its proof. The terms start at n = 0, or after the last n
at which the expression has no value. Other one-letter names are variables.`,
		Example: `  verify recurrence 'sum(binomial(n,k)^3 for k in 0..n)'
  verify recurrence 'fibonacci(n)^2 + n'
  verify recurrence 'a(n) = n*a(n-1) + (-1)^n, a(0) = 1'`,
		Args:        oneArgument("an expression in n"),
		Annotations: map[string]string{takesFormula: "yes"},
		RunE: func(cmd *cobra.Command, args []string) error {
			r, err := work(cmd.Context(), a, "deriving", func(ctx context.Context) (*sequence.Solved, error) {
				return checker.Recurrence(ctx, args[0])
			})
			if err != nil {
				return err
			}
			return a.printRecurrence(r)
		},
	}
}

func (a *app) printRecurrence(r *sequence.Solved) error {
	printed := analysis.Recurrence{Equation: r.String(), Order: len(r.Coeffs) - 1, From: r.From, Initial: []string{}}
	start := []string{fmt.Sprintf("for n >= %d", r.From)}
	for i, v := range r.Initial {
		printed.Initial, start = append(printed.Initial, v.String()), append(start, fmt.Sprintf("a(%d) = %s", r.First+i, v))
	}
	if a.json {
		return printJSON(a.stdout, struct {
			analysis.Recurrence
			First       int                 `json:"first"`
			Certificate []string            `json:"certificate"`
			Nested      analysis.Recurrence `json:"recurrence"`
		}{printed, r.First, r.Lines, printed})
	}
	lines := []string{printed.Equation, console.Hanging(strings.Replace(strings.Join(start, ", "), ", ", ", with ", 1), ""), "", "Proof"}
	for _, line := range r.Lines {
		lines = append(lines, console.Hanging(strings.TrimSpace(line), "  "))
	}
	_, err := fmt.Fprintln(a.stdout, strings.Join(lines, "\n"))
	return err
}
