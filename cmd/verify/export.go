package main

import (
	"context"
	"errors"
	"io"

	"github.com/spf13/cobra"

	"github.com/gfverify/gfverify/internal/base/atomicfile"
	"github.com/gfverify/gfverify/internal/output/coq"
)

func (a *app) exportCommand() *cobra.Command {
	var asCoq bool
	var output string
	cmd := &cobra.Command{
		Use:   "export [FILE...] --coq",
		Short: "Write the certificates as a Coq file",
		Long: `Export writes the algebra behind each proved claim as lemmas that Coq checks with its standard
library alone. Without a file it exports the paper. A summary says what is covered and what is not.`,
		Example: "  verify export --coq -o paper.v && coqc paper.v\n  verify export catalan.claims --coq",
		RunE: func(cmd *cobra.Command, args []string) error {
			if !asCoq {
				return errors.New("export needs a format: add --coq")
			}
			return a.export(cmd.Context(), args, output)
		},
	}
	cmd.Flags().BoolVar(&asCoq, "coq", false, "write for the Coq proof assistant")
	cmd.Flags().StringVarP(&output, "output", "o", "", "the file to write, instead of standard output")
	return cmd
}

func (a *app) export(ctx context.Context, args []string, output string) error {
	checked, err := a.auditFor(ctx, args, output)
	if err != nil {
		return err
	}
	progress := a.startProgress("exporting", 0)
	export, err := coq.Of(ctx, checked.workspace, checked.files, checked.results)
	progress.stop()
	if err != nil {
		return err
	}
	source := export.Source
	if output != "" && output != "-" {
		if err := atomicfile.Write(output, []byte(source)); err != nil {
			return err
		}
		source = ""
	}
	if a.json {
		err = printJSON(a.stdout, struct {
			coq.Export
			Coq string `json:"coq,omitempty"`
		}{export, source})
	} else if _, err = io.WriteString(a.stdout, source); err == nil {
		_, err = io.WriteString(a.stderr, export.Summary())
	}
	if err != nil {
		return err
	}
	return a.verdictStatus(checked.results)
}
