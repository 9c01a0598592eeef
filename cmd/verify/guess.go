package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/spf13/cobra"

	"github.com/gfverify/gfverify/internal/base/limit"
	"github.com/gfverify/gfverify/internal/lang/checker"
	"github.com/gfverify/gfverify/internal/lang/syntax"
	"github.com/gfverify/gfverify/internal/lang/termfile"
	"github.com/gfverify/gfverify/internal/output/console"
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
	data, err := a.reader(ctx)(inputName(arg))
	if err != nil {
		if strings.Count(arg, ",") > 1 {
			err = errors.New("guess reads a file; to give it terms directly, write: echo '1, 1, 2, ...' | verify guess -")
		}
		return nil, err
	}
	source, err := syntax.Decode(inputName(arg), data)
	if err != nil {
		return nil, err
	}
	return termfile.ParseColumn(source, column)
}

type degrees struct {
	X int `json:"x"`
	Y int `json:"y"`
}

// A guessReport is a result of guessing, as it is printed.
type guessReport struct {
	Status   string    `json:"status"`   // never "proved"
	Equation *string   `json:"equation"` // null without a fit
	Degrees  *degrees  `json:"degrees,omitempty"`
	Terms    int       `json:"terms_read"`
	Offset   int       `json:"offset"`
	Spare    int       `json:"spare,omitempty"`
	RuledOut []degrees `json:"ruled_out,omitempty"`
	Shift    int       `json:"shift,omitempty"` // what is ruled out is for y/x^shift
	linearGuesses
}

func (a *app) guess(ctx context.Context, terms *termfile.Terms, opt guess.Options) error {
	result, err := work(ctx, a, "guessing", func(ctx context.Context) (*guess.Result, error) {
		return guess.Algebraic(ctx, terms.Values, opt)
	})
	if err != nil {
		return err
	}
	report := guessReport{Status: "no fit", Terms: len(terms.Values), Offset: opt.Offset, Spare: result.Spare, Shift: result.Shift}
	if a.json || result.Equation == nil {
		report.linearGuesses, err = work(ctx, a, "guessing", func(ctx context.Context) (linearGuesses, error) {
			return guessLinear(ctx, terms.Values, opt)
		})
		if limit.IsUndecided(err) {
			report.Unfinished = err.Error()
		} else if err != nil {
			return err
		}
	}
	for _, d := range result.RuledOut {
		report.RuledOut = append(report.RuledOut, degrees(d))
	}
	if p := result.Equation; p != nil {
		report.Status, report.Equation, report.Degrees = "guess", new(p.String()), &degrees{p.Degree("x"), p.Degree("y")}
	}
	if a.json {
		err = printJSON(a.stdout, report)
	} else {
		_, err = io.WriteString(a.stdout, report.text(opt.Spare))
	}
	if err == nil && report.Equation == nil {
		return exitStatus(checker.Undecided.ExitCode())
	}
	return err
}

func (r guessReport) text(wanted int) string {
	terms := fmt.Sprintf("a(%d) to a(%d)", r.Offset, r.Offset+r.Terms-1)
	if r.Equation != nil {
		return fmt.Sprintf("Guess (not proved) for y = sum of a(n)*x^n:\n  %s = 0\n"+
			"It has degree %d in x and %d in y, and fits all %d terms, %s.\nSpare terms that confirm it: %d.\n",
			*r.Equation, r.Degrees.X, r.Degrees.Y, r.Terms, terms, r.Spare)
	}
	text := fmt.Sprintf("Found no algebraic equation that fits %s with %d terms to spare.\n", terms, wanted)
	if len(r.RuledOut) > 0 {
		var pairs []string
		for _, d := range r.RuledOut {
			pairs = append(pairs, fmt.Sprintf("(%d,%d)", d.X, d.Y))
		}
		series := "y = sum of a(n)*x^n"
		if r.Shift != 0 {
			series = fmt.Sprintf("y = sum of a(n)*x^(n%+d)", -r.Shift)
		}
		text += fmt.Sprintf("Ruled out for %s: every equation whose degrees in (x,y) are at most\n%s\n", series, console.Wrap(strings.Join(pairs, " "), "  "))
	}
	return text + "A larger equation needs more terms, or may be beyond --unknowns.\n" + r.paragraphs(r.Offset)
}
