package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

	"github.com/gfverify/gfverify/internal/base/atomicfile"
	"github.com/gfverify/gfverify/internal/base/limit"
	"github.com/gfverify/gfverify/internal/lang/checker"
	"github.com/gfverify/gfverify/internal/output/analysis"
	"github.com/gfverify/gfverify/internal/output/figure"
	"github.com/gfverify/gfverify/newton"
)

func (a *app) analyzeCommand() *cobra.Command {
	var (
		opt            analysis.Options
		starting, plot string
	)
	cmd := &cobra.Command{
		Use:   "analyze FORMULA",
		Short: "Derive the equation, recurrence, radius and asymptotics of a generating function",
		Long: fmt.Sprintf(`Analyze prints the minimal polynomial of a generating function, its first terms, its differential
equation and recurrence, its candidate singularities, its radius of convergence and its asymptotics.
All are derived, none guessed. The variable is printed as x and the series as y. For a series that is
not algebraic it says which parts do not apply.

Without --timeout each part has %v, and the differential equation %v. A part that is not finished
says why, the others still print, and the exit status is 3.

%s`, analysis.DefaultTimeout, analysis.DefaultODETimeout, formulaHelp),
		Example: `  verify analyze 'A(x) = 1 + x*A(x)^3'
  verify analyze '1/sqrt(1 - 6x + 17x^2)' --digits 60 --plot singularities.svg
  verify analyze 'A = 1 + x*A + x^2*A^2' --orders 4
  verify analyze 'A^2 = x^2*(1 + x)' --starting 0,1 --json`,
		Args:        oneArgument("a formula"),
		Annotations: map[string]string{takesFormula: "yes"},
		RunE: func(cmd *cobra.Command, args []string) error {
			ctx := cmd.Context()
			if err := checkAnalyzeFlags(ctx, opt, plot); err != nil {
				return err
			}
			if !cmd.Flags().Changed("timeout") {
				a.timeout = analysis.DefaultTimeout
			} else if opt.Timeout = a.timeout; a.timeout <= 0 {
				opt.Timeout = -1
			}
			s, err := a.subject(ctx, args[0], starting)
			if err != nil {
				return err
			}
			return a.analyze(ctx, s, opt, plot)
		},
	}
	cmd.Flags().IntVarP(&opt.Terms, "terms", "n", analysis.DefaultTerms, "how many terms to list")
	cmd.Flags().IntVar(&opt.Digits, "digits", analysis.DefaultDigits, fmt.Sprintf("digits of the radius; %d at least are printed", analysis.MinDigits))
	cmd.Flags().IntVar(&opt.Orders, "orders", 0, "expand the coefficients to this many orders, with an error bound")
	cmd.Flags().StringVar(&plot, "plot", "", "draw the singularities in `FILE.svg`")
	addStartingFlag(cmd, &starting)
	return cmd
}

func checkAnalyzeFlags(ctx context.Context, opt analysis.Options, plot string) error {
	if opt.Digits < 1 {
		return errors.New("--digits must be positive")
	}
	if opt.Orders < 0 {
		return errors.New("--orders must not be negative")
	}
	if extension := strings.ToLower(filepath.Ext(plot)); extension != ".svg" && plot != "" {
		return fmt.Errorf("--plot writes SVG, so the name must end in .svg, unlike %s", plot)
	}
	if err := limit.Precision.Check(ctx, float64(opt.Digits)*math.Log2(10), fmt.Sprint("--digits ", opt.Digits)); err != nil {
		return err
	}
	return checkCount(ctx, opt.Terms, 1)
}

func (a *app) analyze(ctx context.Context, s checker.Subject, opt analysis.Options, plot string) error {
	p := a.startProgress("analyzing", 0)
	report := analysis.OfSubject(ctx, s, opt)
	p.stop()
	var err error
	if a.json {
		err = printJSON(a.stdout, report)
	} else {
		err = report.WriteText(a.stdout)
	}
	if err == nil && plot != "" && report.Singular != nil {
		var svg []byte
		if svg, err = figure.Singularities(report.Singular); err == nil {
			err = atomicfile.Write(plot, svg)
		}
	}
	if err != nil {
		return err
	}
	if plot != "" && report.Singular == nil {
		return fmt.Errorf("%s was not drawn: %w", plot, cmp.Or(report.Err(), newton.ErrTranscendental))
	}
	return report.Err()
}
