package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/gfverify/gfverify/internal/base/limit"
	"github.com/gfverify/gfverify/internal/lang/syntax"
	"github.com/gfverify/gfverify/internal/output/analysis"
	"github.com/gfverify/gfverify/internal/output/console"
	"github.com/gfverify/gfverify/internal/words/cogrowth"
	"github.com/gfverify/gfverify/internal/words/group"
	"github.com/gfverify/gfverify/internal/words/words"
	"github.com/gfverify/gfverify/newton"
)

type cogrowthFlags struct {
	analysis.Options
	inverses, reduced, primitive, byLetter, listWords bool
	wordLength                                        int
}

func (a *app) cogrowthCommand() *cobra.Command {
	flags := cogrowthFlags{Options: analysis.Options{SkipRecurrence: true}}
	cmd := &cobra.Command{
		Use:   "cogrowth GROUP",
		Short: "Count the words equal to 1 in a free product: equation, terms and growth rate",
		Long: `Cogrowth derives the irreducible equation of the series y(x) that counts, by length, the words equal
to 1 in a free product of finite groups and copies of Z. It checks the first terms by direct counting,
and gives the growth rate and the asymptotics.

A GROUP is factors joined by *:
  Z3, C3, Z_3, Z/3, Z/3Z   a cyclic group, with one letter
  Z, F2                    one or two copies of Z, each with a letter and its inverse
  <(1 2),(1 2 3)>          a permutation group, with a letter for each permutation
  <U, S | U^3, S^2>        cyclic groups with named letters; with no relator, Z

Other letters are called a, b, c and so on. A part that is not finished says why, the others still
print, and the exit status is 3.`,
		Example: `  verify cogrowth 'Z2*Z3'
  verify cogrowth 'Z3*Z4' --inverses -n 30 --json
  verify cogrowth 'Z/2 * Z/3' --reduced --words 4
  verify cogrowth '<U, S | U^3, S^2>' --by-letter
  verify cogrowth '<(1 2),(1 2 3)>*Z2' --primitive`,
		Args: oneArgument("a group"),
		RunE: func(cmd *cobra.Command, args []string) error {
			if flags.listWords = cmd.Flags().Changed("words"); flags.wordLength < 0 {
				return errors.New("--words takes a length, which cannot be negative")
			}
			if err := checkAnalyzeFlags(cmd.Context(), flags.Options, ""); err != nil {
				return err
			}
			if cmd.Flags().Changed("timeout") {
				flags.Timeout = cmp.Or(a.timeout, -1) // no limit is negative there
			}
			return a.cogrowth(cmd.Context(), args[0], flags)
		},
	}
	cmd.Flags().IntVarP(&flags.Terms, "terms", "n", analysis.DefaultTerms, "how many terms to list")
	cmd.Flags().IntVar(&flags.Digits, "digits", analysis.DefaultDigits, "digits of the radius and the growth rate")
	cmd.Flags().BoolVar(&flags.inverses, "inverses", false, "give every generator a separate inverse letter, involutions too")
	cmd.Flags().BoolVar(&flags.reduced, "reduced", false, "count freely reduced words; implies --inverses")
	cmd.Flags().BoolVar(&flags.primitive, "primitive", false, "count first returns: no shorter nonempty prefix equals 1")
	cmd.Flags().BoolVar(&flags.byLetter, "by-letter", false, "derive the equation with a variable for each letter")
	cmd.Flags().IntVar(&flags.wordLength, "words", 0, "list the words of length `N`")
	return cmd
}

// language reads the group and picks the words that the flags ask for.
func (f cogrowthFlags) language(ctx context.Context, spec string) (*words.Language, error) {
	g, err := group.ParseContext(ctx, spec)
	if err != nil {
		return nil, syntax.Span{Source: &syntax.Source{Name: "<group>", Text: spec}, End: len(spec)}.Locate(err)
	}
	if f.inverses {
		g = g.WithInverses()
	}
	l := words.All(g)
	if f.primitive {
		l = l.Primitive()
	}
	if f.reduced {
		return l.Reduced(ctx)
	}
	return l, nil
}

func (f cogrowthFlags) counts() string {
	text := "words equal to 1"
	if f.reduced {
		text = "freely reduced " + text
	}
	if f.primitive {
		text = "primitive " + text
	}
	return text
}

// A cogrowthReport is an analysis of the series by length, and what the flags add to it.
type cogrowthReport struct {
	Group   string   `json:"group"`
	Letters []string `json:"letters"`
	Counts  string   `json:"counts"`
	*analysis.Report
	Checked  int             `json:"terms_checked"` // against direct counts
	ByLetter *letterEquation `json:"by_letter,omitempty"`
	Words    *wordList       `json:"words,omitempty"`
}

type letterEquation struct {
	Variables []string `json:"variables"`
	Equation  string   `json:"equation,omitempty"` // in the variables and Q
	Missing   string   `json:"missing,omitempty"`
}

type wordList struct {
	Length int      `json:"length"`
	List   []string `json:"list"`
}

// The lengths below which derived series are compared with direct counts.
const (
	checkedByLength = 40
	checkedByLetter = 12
)

func (a *app) cogrowth(ctx context.Context, spec string, flags cogrowthFlags) error {
	l, err := flags.language(ctx, spec)
	if err != nil {
		return err
	}
	r := &cogrowthReport{Group: l.Group().String(), Letters: l.Group().Letters(), Counts: flags.counts()}
	if flags.listWords {
		if r.Words, err = work(ctx, a, "listing", func(ctx context.Context) (*wordList, error) { return listWords(ctx, l, flags.wordLength) }); err != nil {
			return err
		}
	}
	unfinished := a.analyzeByLength(ctx, r, l, flags.Options)
	if r.Report == nil {
		return unfinished
	}
	if flags.byLetter {
		if r.ByLetter, err = a.deriveByLetter(ctx, l); err != nil && !limit.IsUndecided(err) {
			return err
		}
		unfinished = cmp.Or(unfinished, err)
	}
	if a.json {
		err = printJSON(a.stdout, r)
	} else {
		err = r.writeText(a.stdout)
	}
	return cmp.Or(err, unfinished)
}

func listWords(ctx context.Context, l *words.Language, length int) (*wordList, error) {
	found, err := l.List(ctx, length)
	list := &wordList{length, make([]string, len(found))}
	for i, w := range found {
		list.List[i] = w.String()
	}
	return list, err
}

func checkedSeries(ctx context.Context, l *words.Language, weights []string, n int) (*newton.Series, error) {
	s, err := cogrowth.Series(ctx, l, weights)
	if err != nil {
		return nil, err
	}
	return s, cogrowth.CrossCheck(ctx, s, l, weights, n)
}

// analyzeByLength fills in the analysis, unless there is an error other than a
// limit. Where the equation is out of reach, the terms are counted directly.
func (a *app) analyzeByLength(ctx context.Context, r *cogrowthReport, l *words.Language, opt analysis.Options) error {
	weights := slices.Repeat([]string{"x"}, len(r.Letters))
	s, err := work(ctx, a, "deriving", func(ctx context.Context) (*newton.Series, error) {
		return checkedSeries(ctx, l, weights, checkedByLength)
	})
	if err != nil && !limit.IsUndecided(err) {
		return err
	}
	defer a.startProgress("analyzing", 0).stop()
	if err != nil {
		r.Report = analysis.Analyze(ctx, cogrowth.Counted(l, weights), opt)
		r.Missing[analysis.EquationPart] = err.Error()
		return err
	}
	r.Report, r.Checked = analysis.Analyze(ctx, s, opt), checkedByLength
	return r.Err()
}

func (a *app) deriveByLetter(ctx context.Context, l *words.Language) (*letterEquation, error) {
	letters := len(l.Group().Letters())
	weights := []string{"x", "y", "z"}[:min(letters, 3)]
	if letters > len(weights) {
		weights = make([]string, letters)
		for i := range weights {
			weights[i] = fmt.Sprint("x", i+1)
		}
	}
	equation, err := work(ctx, a, "deriving by letter", func(ctx context.Context) (string, error) {
		s, err := checkedSeries(ctx, l, weights, checkedByLetter)
		if err != nil {
			return "", err
		}
		p, err := s.MinPoly(ctx, "Q")
		if err != nil {
			return "", err
		}
		return p.String(), nil
	})
	if err != nil {
		return &letterEquation{Variables: weights, Missing: err.Error()}, err
	}
	return &letterEquation{Variables: weights, Equation: equation}, nil
}

func (r *cogrowthReport) writeText(w io.Writer) error {
	var text strings.Builder
	about := fmt.Sprintf("y(x) counts the %s by length, in the letters %s.", r.Counts, strings.Join(r.Letters, ", "))
	if r.Checked > 0 {
		about += fmt.Sprintf(" Its equation is derived, and its first %d terms agree with a direct count.", r.Checked)
	}
	fmt.Fprintf(&text, "Group %s\n%s\n\n", r.Group, console.Wrap(about, "  "))
	if by := r.ByLetter; by != nil {
		meanings := make([]string, len(r.Letters))
		for i, letter := range r.Letters {
			meanings[i] = by.Variables[i] + " for " + letter
		}
		equation := by.Equation + " = 0"
		if by.Missing != "" {
			equation = "not computed: " + by.Missing
		}
		fmt.Fprintf(&text, "Minimal polynomial of the series Q by letter, with %s\n  %s\n\n", strings.Join(meanings, ", "), equation)
	}
	if err := r.WriteText(&text); err != nil {
		return err
	}
	if r.Words != nil {
		fmt.Fprintf(&text, "\nWords of length %d (%d)\n", r.Words.Length, len(r.Words.List))
		for _, word := range r.Words.List {
			text.WriteString("  " + word + "\n")
		}
	}
	_, err := io.WriteString(w, text.String())
	return err
}
