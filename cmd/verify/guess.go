package main

import (
	"context"
	"errors"
	"io"
	"strings"

	"github.com/spf13/cobra"

	"github.com/gfverify/gfverify/internal/lang/checker"
	"github.com/gfverify/gfverify/internal/lang/termfile"
	"github.com/gfverify/gfverify/internal/output/guessing"
	"github.com/gfverify/gfverify/internal/series/guess"
)

func (a *app) guessCommand() *cobra.Command {
	var (
		opt    guess.Options
		column string
	)
	cmd := &cobra.Command{
		Use:   "guess FILE",
		Short: "Guess an equation or a recurrence from the first terms of a sequence",
		Long: `Guess looks for the smallest equation P(x, y) = 0 that y = sum of a(n)*x^n satisfies as far as the terms
go. What it finds is a guess, not a proof. If no algebraic equation fits, it says which degrees are
ruled out, and the exit status is 3. Then, and always with --json, it also looks for a linear recurrence
and for linear differential equations for y and for the e.g.f., all with polynomial coefficients.

FILE is a b-file, a list with commas, spaces or brackets, the %S/%T/%U lines of an OEIS entry, a printed
series, or spreadsheet columns with or without a header; - is standard input.`,
		Example: `  verify guess b000108.txt
  echo '1, 1, 2, 4, 9, 21, 51, 127, 323, 835, 2188, 5798, 15511, 41835' | verify guess -
  verify guess counts.csv --column walks`,
		Args: oneArgument("a file of terms, or - for standard input"),
		RunE: func(cmd *cobra.Command, args []string) error {
			if opt.Spare < 1 || opt.Unknowns < 1 {
				return errors.New("--spare and --unknowns must be positive")
			}
			terms, err := a.readTerms(cmd.Context(), args[0], column)
			if err != nil {
				return err
			}
			if !cmd.Flags().Changed("offset") {
				opt.Offset = terms.Offset
			}
			return a.guess(cmd.Context(), terms, opt)
		},
	}
	cmd.Flags().StringVar(&column, "column", "", "the `heading` or number of the column of terms, if there are several")
	cmd.Flags().IntVar(&opt.Offset, "offset", 0, "the index of the first term (default: the file's, or 0)")
	cmd.Flags().IntVar(&opt.Spare, "spare", guess.DefaultSpare, "how many spare terms must confirm an equation")
	cmd.Flags().IntVar(&opt.Unknowns, "unknowns", guess.DefaultUnknowns, "the most coefficients that an equation may have")
	return cmd
}

func (a *app) readTerms(ctx context.Context, arg, column string) (*termfile.Terms, error) {
	file, err := a.open(inputName(arg))
	if err != nil {
		if strings.Count(arg, ",") > 1 {
			err = errors.New("guess reads a file; to give it terms directly, write: echo '1, 1, 2, ...' | verify guess -")
		}
		return nil, err
	}
	defer func() { _ = file.Close() }() // it was only read
	return checker.InTime(ctx, a.timeout, func(ctx context.Context) (*termfile.Terms, error) {
		return termfile.Read(ctx, inputName(arg), file, column)
	})
}

func (a *app) guess(ctx context.Context, terms *termfile.Terms, opt guess.Options) error {
	p := a.startProgress("guessing", 0)
	report, err := guessing.Guess(ctx, terms.Values, guessing.Options{Options: opt, Timeout: a.timeout, Everything: a.json})
	p.stop()
	if err != nil {
		return err
	}
	if a.json {
		err = printJSON(a.stdout, report)
	} else {
		_, err = io.WriteString(a.stdout, report.Text())
	}
	if err == nil && report.Equation == nil {
		return exitStatus(checker.Undecided.ExitCode())
	}
	return err
}
