package main

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"math/big"
	"strings"
	"sync"

	"github.com/spf13/cobra"

	"github.com/gfverify/gfverify/internal/arith/modular"
	"github.com/gfverify/gfverify/internal/base/limit"
	"github.com/gfverify/gfverify/internal/lang/checker"
	"github.com/gfverify/gfverify/internal/lang/syntax"
	"github.com/gfverify/gfverify/internal/lang/termfile"
	"github.com/gfverify/gfverify/internal/series/holonomic"
)

const formulaHelp = `FORMULA is a closed form, an algebraic, differential or functional equation, or a(n) = ..., in plain
text, Mathematica, Unicode or LaTeX; - reads it from standard input. The unknown is the name applied to the
variable, as in A(x); failing that, the variable is the first of x, z, t, q that occurs. After E.g.f.:
the terms are n! times the coefficients. An equation that holds F(t, 1) stands for that series.`

func (a *app) termsCommand() *cobra.Command {
	var (
		n        int
		modulus  uint64
		starting string
	)
	cmd := &cobra.Command{
		Use:   "terms FORMULA",
		Short: "Print the coefficients of a generating function",
		Long:  "Terms prints the exact coefficients 0 to N-1 as an OEIS b-file, one \"n a(n)\" a line.\n\n" + formulaHelp,
		Example: `  verify terms 'A(x) = 1 + x*A(x)^2' -n 1000
  verify terms '\frac{1-\sqrt{1-4x}}{2x}' -n 1000000 --mod 998244353
  verify terms 'A^2 = 1 - 4x' --starting -1
  verify terms 'E.g.f.: exp(exp(x) - 1)'
  verify terms 'a(n) = n*a(n-1) + (-1)^n' --starting 1`,
		Args:        oneArgument("a formula"),
		Annotations: map[string]string{takesFormula: "yes"},
		RunE: func(cmd *cobra.Command, args []string) error {
			if err := checkCount(cmd.Context(), n, 0); err != nil {
				return err
			}
			if cmd.Flags().Changed("mod") && !modular.IsPrime(modulus) {
				return fmt.Errorf("--mod needs a prime, and %d is none", modulus)
			}
			s, err := a.subject(cmd.Context(), args[0], starting)
			if err != nil {
				return err
			}
			return a.terms(cmd.Context(), s, n, modulus)
		},
	}
	cmd.Flags().IntVarP(&n, "terms", "n", 20, "how many coefficients to print")
	cmd.Flags().Uint64Var(&modulus, "mod", 0, "reduce them modulo this `prime`, below 2^64")
	addStartingFlag(cmd, &starting)
	return cmd
}

func addStartingFlag(cmd *cobra.Command, starting *string) {
	cmd.Flags().StringVar(starting, "starting", "", "the first `coefficients`, such as 1,1/2, to choose among the solutions")
}

// checkCount checks the flag -n.
func checkCount(ctx context.Context, n, least int) error {
	if n < least {
		return fmt.Errorf("-n must be at least %d", least)
	}
	return limit.Terms.Check(ctx, float64(n), fmt.Sprint("-n ", n))
}

// subject returns what a FORMULA argument and --starting name.
func (a *app) subject(ctx context.Context, formula, starting string) (none checker.Subject, _ error) {
	var start []*big.Rat
	if strings.TrimSpace(starting) != "" {
		var err error
		if start, err = termfile.ParseList(&syntax.Source{Name: "--starting", Text: starting}); err != nil {
			return none, err
		}
	}
	if formula == "-" {
		data, err := a.reader(ctx)(standardInput)
		if err != nil {
			return none, err
		}
		formula = string(data)
	}
	return work(ctx, a, "solving", func(ctx context.Context) (checker.Subject, error) { return checker.Formula(ctx, formula, start) })
}

func (a *app) terms(ctx context.Context, subject checker.Subject, n int, modulus uint64) error {
	if subject.Specialised != "" {
		if _, err := fmt.Fprintln(a.stderr, "the terms are those of", subject.Specialised); err != nil {
			return err
		}
	}
	out := &termWriter{w: a.stdout, skip: subject.First, json: a.json, progress: a.startProgress("terms", n)}
	out.stopProgress = sync.OnceFunc(out.progress.stop)
	_, err := checker.InTime(ctx, a.timeout, func(ctx context.Context) (struct{}, error) {
		s := subject.Ordinary(ctx, n)
		if modulus != 0 {
			return struct{}{}, holonomic.WriteTermsMod(ctx, out, s, subject.First+n, modulus)
		}
		return struct{}{}, holonomic.WriteTerms(ctx, out, s, subject.First+n)
	})
	return errors.Join(err, out.close())
}

// A termWriter takes whole lines of a b-file. It counts them, and passes them on
// as they are or as a JSON list.
type termWriter struct {
	w            io.Writer
	json         bool
	progress     *progress
	stopProgress func()

	mutex           sync.Mutex // work that has timed out may still be writing
	skip            int        // lines that come before the first term
	started, closed bool
}

func (t *termWriter) Write(lines []byte) (int, error) {
	t.mutex.Lock()
	defer t.mutex.Unlock()
	if t.closed {
		return 0, io.ErrClosedPipe
	}
	size := len(lines)
	for ; t.skip > 0 && len(lines) > 0; t.skip-- {
		_, lines, _ = bytes.Cut(lines, []byte("\n"))
	}
	if len(lines) == 0 {
		return size, nil
	}
	if !t.started && isTerminal(t.w) {
		t.stopProgress() // the terms themselves show it
	}
	t.progress.done.Add(int64(bytes.Count(lines, []byte("\n"))))
	text := lines
	if t.json {
		text = nil
		for line := range bytes.Lines(lines) {
			_, value, _ := bytes.Cut(bytes.TrimSpace(line), []byte(" "))
			before := ","
			if !t.started {
				before, t.started = "{\n  \"terms\": [", true
			}
			text = fmt.Appendf(text, "%s\n    \"%s\"", before, value)
		}
	}
	t.started = true
	_, err := t.w.Write(text)
	return size, err
}

// close ends the JSON, also after an error, since the terms so far are right.
func (t *termWriter) close() error {
	t.mutex.Lock()
	defer t.mutex.Unlock()
	t.stopProgress()
	if t.closed = true; !t.json {
		return nil
	}
	end := "\n  ]\n}\n"
	if !t.started {
		end = "{\n  \"terms\": []\n}\n"
	}
	_, err := io.WriteString(t.w, end)
	return err
}
