package main

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/gfverify/gfverify/internal/lang/checker"
	"github.com/gfverify/gfverify/internal/lang/syntax"
	"github.com/gfverify/gfverify/internal/output/console"
)

func (a *app) allCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "all",
		Short: "Check every step of Alkauskas's paper on words in the modular group",
		Long: `All re-derives both proofs of G. Alkauskas, "The modular group and words in its two generators", and
checks every other statement of the paper. The claims files are built in. If the current folder holds
the paper's RESULTS.md, that is regenerated; "verify report" writes it anywhere.`,
		Example: "  verify all\n  verify all --json",
		Args:    cobra.NoArgs,
		RunE:    func(cmd *cobra.Command, _ []string) error { return a.all(cmd.Context()) },
	}
}

func (a *app) checkCommand() *cobra.Command {
	var explain bool
	cmd := &cobra.Command{
		Use:   "check FILE...",
		Short: "Check the claims in files",
		Long:  `Check gives each claim in the files a verdict and the reason for it. The file "-" is standard input.`,
		Example: `  verify check catalan.claims
  verify check catalan.claims --explain
  printf 'var x\nclaim a: (x+1)^2 = x^2 + 1\n' | verify check -`,
		RunE: func(cmd *cobra.Command, args []string) error {
			if len(args) == 0 {
				return errors.New(`check needs a claims file, or "-" for standard input; see verify check --help`)
			}
			if explain {
				return a.check(cmd.Context(), args, console.Working)
			}
			return a.check(cmd.Context(), args, console.Reasons)
		},
	}
	cmd.Flags().BoolVar(&explain, "explain", false, "show the working of each claim, as verify step does")
	return cmd
}

func (a *app) listCommand() *cobra.Command {
	return &cobra.Command{
		Use:     "list",
		Short:   "List the steps of the paper",
		Example: "  verify list",
		Args:    cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			files, err := a.shelf(cmd.Context(), nil).Load(cmd.Context())
			if err != nil {
				return err
			}
			if a.json {
				return printJSON(a.stdout, console.ListJSON(checker.Claims(files)))
			}
			return a.console().List(checker.Claims(files))
		},
	}
}

func (a *app) stepCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "step ID...",
		Short: "Check some steps of the paper and show the working",
		Long: `Step shows where a step stands in the paper, what it says, the definitions it rests on, what was
derived on the way, and why the verdict follows. "verify list" gives the ids.`,
		Example: "  verify step w-cubic\n  verify step phi sum-half",
		RunE: func(cmd *cobra.Command, ids []string) error {
			if len(ids) == 0 {
				return errors.New(`step needs the id of a step; "verify list" gives them`)
			}
			shelf := a.shelf(cmd.Context(), nil)
			files, err := shelf.Load(cmd.Context())
			if err != nil {
				return err
			}
			claims, err := pick(checker.Claims(files), ids)
			if err != nil {
				return err
			}
			p := a.startProgress("checking", len(claims))
			results := a.workspace(shelf, true).Check(cmd.Context(), claims, p.count)
			p.stop()
			return a.printResults(results, console.Working)
		},
	}
}

func pick(claims []*syntax.Claim, ids []string) ([]*syntax.Claim, error) {
	known := make([]string, len(claims))
	for i, claim := range claims {
		known[i] = claim.ID
	}
	var picked []*syntax.Claim
	for _, id := range ids {
		i := slices.Index(known, id)
		if i >= 0 {
			picked = append(picked, claims[i])
			continue
		}
		if nearest := syntax.Nearest(id, known); len(nearest) > 0 {
			return nil, fmt.Errorf("there is no step %q; did you mean %s?", id, strings.Join(nearest, " or "))
		}
		return nil, fmt.Errorf(`there is no step %q; "verify list" gives them`, id)
	}
	return picked, nil
}

// shelf holds the files named, or the paper if there are none.
func (a *app) shelf(ctx context.Context, args []string) checker.Shelf {
	if len(args) == 0 {
		return checker.FromFS(a.paper)
	}
	shelf := checker.Shelf{ReadFile: a.reader(ctx), OpenFile: a.open}
	for _, arg := range args {
		shelf.Standard = append(shelf.Standard, inputName(arg))
	}
	return shelf
}

func (a *app) workspace(shelf checker.Shelf, explain bool) *checker.Workspace {
	s := checker.NewWorkspace()
	s.ReadFile, s.OpenFile, s.Timeout, s.Explain = shelf.ReadFile, shelf.OpenFile, a.timeout, explain
	return s
}

// An audit is some claims files, checked.
type audit struct {
	workspace *checker.Workspace
	files     []*syntax.File
	results   []*checker.Result
}

// audit checks the files that are well formed; the error is that of the others.
func (a *app) audit(ctx context.Context, args []string, explain bool) (audit, error) {
	shelf := a.shelf(ctx, args)
	// Reading may wait on standard input, and Ctrl-C must end that too.
	var fault error
	files, err := checker.InTime(ctx, 0, func(ctx context.Context) (files []*syntax.File, _ error) {
		files, fault = shelf.Load(ctx)
		return files, nil
	})
	if err != nil {
		return audit{}, err
	}
	p := a.startProgress("checking", len(checker.Claims(files)))
	defer p.stop()
	workspace := a.workspace(shelf, explain)
	return audit{workspace, files, workspace.CheckFiles(ctx, files, p.count)}, fault
}

func (a *app) check(ctx context.Context, args []string, style console.Style) error {
	checked, fault := a.audit(ctx, args, style == console.Working)
	if len(checked.results) == 0 {
		return fault
	}
	if err := a.printResults(checked.results, style); fault == nil {
		return err
	}
	a.complain(fault)
	return exitStatus(checker.Error.ExitCode())
}

func (a *app) console() console.Console {
	return console.Console{Out: a.stdout, Colour: takesColour(a.stdout)}
}

// printResults ends with the exit status of the worst verdict.
func (a *app) printResults(results []*checker.Result, style console.Style) error {
	var err error
	if a.json {
		err = printJSON(a.stdout, console.ResultsJSON(results))
	} else {
		err = a.console().Results(results, style)
	}
	if err != nil {
		return err
	}
	return a.status(results)
}

// verdictStatus is status for a command that does not print the verdicts.
func (a *app) verdictStatus(results []*checker.Result) error {
	if a.exitFor(decisive(results)) != 0 {
		a.say("%s", checker.Tally(results))
	}
	return a.status(results)
}

// status reports the claims without meaning, and returns the exit status.
func (a *app) status(results []*checker.Result) error {
	told := map[string]bool{}
	for _, r := range results {
		if r.Verdict == checker.Error && !told[r.Detail] {
			told[r.Detail] = true
			a.complain(r.Err)
		}
	}
	return a.exitFor(decisive(results))
}

// decisive returns the verdict that sets the exit status. An erratum whose correction is only checked counts as checked.
func decisive(results []*checker.Result) checker.Verdict {
	worst := checker.Worst(results)
	if worst == checker.Erratum && slices.ContainsFunc(results, func(r *checker.Result) bool {
		return slices.ContainsFunc(r.Parts, func(p checker.Part) bool { return p.Verdict == checker.Checked })
	}) {
		return checker.Checked
	}
	return worst
}

func (a *app) exitFor(v checker.Verdict) exitStatus {
	if a.strict && v == checker.Checked {
		v = checker.Undecided
	}
	return exitStatus(v.ExitCode())
}
