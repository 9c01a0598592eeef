package main

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"os"
	"slices"

	"github.com/spf13/cobra"

	"github.com/gfverify/gfverify/internal/base/atomicfile"
	"github.com/gfverify/gfverify/internal/lang/checker"
	"github.com/gfverify/gfverify/internal/output/console"
	"github.com/gfverify/gfverify/internal/output/report"
)

// paperReport is where the report on the paper goes.
const paperReport = "RESULTS.md"

func (a *app) reportCommand() *cobra.Command {
	var output string
	var checkOnly bool
	cmd := &cobra.Command{
		Use:   "report [FILE...]",
		Short: "Write the verdicts and their working as a Markdown or HTML page",
		Long: `Report writes a Markdown page, and its figures into the folder "figures" beside it. Without a file it
reports on the paper, in RESULTS.md. A report on other files goes to standard output, without figures,
unless -o names a place. If that ends in .html, the report is one self-contained web page. Two runs
give the same bytes.`,
		Example: "  verify report\n  verify report --check\n  verify report catalan.claims -o catalan.md\n  verify report catalan.claims -o catalan.html",
		RunE: func(cmd *cobra.Command, args []string) error {
			if output == "" && len(args) == 0 {
				output = paperReport
			} else if output == "-" {
				output = ""
			}
			if checkOnly && output == "" {
				return errors.New("--check needs the report to compare with: add -o PATH")
			}
			return a.report(cmd.Context(), args, output, checkOnly)
		},
	}
	cmd.Flags().StringVarP(&output, "output", "o", "", `the page to write, as HTML if it ends in .html; "-" is standard output`)
	cmd.Flags().BoolVar(&checkOnly, "check", false, "write nothing, and exit 1 if the page or a figure is stale")
	return cmd
}

// auditFor checks files for a command that writes output. It gives up rather
// than write over an input, or write down a run that was cut short.
func (a *app) auditFor(ctx context.Context, args []string, output string) (audit, error) {
	if target, err := os.Stat(output); err == nil && target.Mode().IsRegular() {
		for _, arg := range args {
			if input, err := os.Stat(arg); err == nil && os.SameFile(input, target) {
				return audit{}, fmt.Errorf("%s is an input, and would be overwritten", output)
			}
		}
	}
	checked, err := a.audit(ctx, args, true)
	if err == nil && ctx.Err() != nil {
		err = fmt.Errorf("interrupted, and nothing was written: %w", ctx.Err())
	}
	return checked, err
}

// refresh returns the report's files and the paths of those that differ on disk,
// which it replaces if write is set.
func (a *app) refresh(ctx context.Context, checked audit, output string, write bool) (files []report.File, stale []string, err error) {
	files, err = work(ctx, a, "writing the report", func(ctx context.Context) ([]report.File, error) {
		return report.Write(ctx, checked.workspace, checked.files, checked.results, output)
	})
	stale = []string{}
	// The page comes last, so that it never shows a figure that is not there yet.
	for _, file := range slices.Backward(files) {
		if info, statErr := os.Stat(file.Path); file.Path == "" || err != nil {
			break
		} else if statErr == nil && info.Mode().IsRegular() {
			// A checkout may have changed the line ends.
			if old, err := os.ReadFile(file.Path); err == nil && bytes.Equal(bytes.ReplaceAll(old, []byte("\r\n"), []byte("\n")), file.Data) {
				continue
			}
		}
		if stale = append(stale, file.Path); write {
			err = atomicfile.Write(file.Path, file.Data)
		}
	}
	return files, stale, err
}

func (a *app) report(ctx context.Context, args []string, output string, checkOnly bool) error {
	checked, err := a.auditFor(ctx, args, output)
	if err != nil {
		return err
	}
	files, stale, err := a.refresh(ctx, checked, output, !checkOnly)
	if err != nil {
		return err
	}
	switch {
	case a.json:
		summary := struct {
			Report   string   `json:"report,omitempty"`
			Changed  []string `json:"changed"`
			Markdown string   `json:"markdown,omitempty"`
		}{Report: output, Changed: stale}
		if output == "" {
			summary.Markdown = string(files[0].Data)
		}
		err = printJSON(a.stdout, summary)
	case output == "":
		_, err = a.stdout.Write(files[0].Data)
	case len(stale) == 0:
		a.say("%s is up to date", output)
	default:
		for _, path := range stale {
			a.say(map[bool]string{true: "%s is stale; verify report without --check writes it", false: "wrote %s"}[checkOnly], path)
		}
	}
	if err != nil {
		return err
	}
	if checkOnly && len(stale) > 0 {
		return exitStatus(1)
	}
	return a.verdictStatus(checked.results)
}

// all checks the paper, and keeps its report current where there is one.
func (a *app) all(ctx context.Context) error {
	page, _ := os.ReadFile(paperReport) // without one there is nothing to keep current
	checked, err := a.audit(ctx, nil, len(page) > 0)
	if err != nil {
		return err
	}
	status := a.printResults(checked.results, console.Summary)
	// An undecided claim speaks of this run's limits, not of the paper.
	settled := !slices.ContainsFunc(checked.results, func(r *checker.Result) bool { return r.Verdict == checker.Undecided })
	if settled && report.IsOn(page, checked.files) {
		_, stale, err := a.refresh(ctx, checked, paperReport, true)
		if err != nil {
			return err
		}
		if len(stale) > 0 {
			a.say("regenerated %s", paperReport)
		}
	}
	return status
}
