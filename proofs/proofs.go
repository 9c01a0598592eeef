// Package proofs checks claims files from Go, and holds those of G. Alkauskas,
// "The modular group and words in its two generators" (arXiv:1512.02596).
package proofs

import (
	"context"
	"embed"
	"io/fs"

	"github.com/gfverify/gfverify/internal/lang/checker"
)

//go:embed *.claims
var paper embed.FS

// Paper returns the claims files of the paper.
func Paper() fs.FS { return paper }

// A Result is the verdict on one claim.
type Result struct {
	ID string
	// Verdict is proved, checked, erratum, refuted, undecided or error.
	Verdict string
	// Statement is the claim as written, and Detail the reason for the verdict.
	Statement, Detail string
}

// Check decides the claims in the named files, or in every .claims file at the
// top of files if none is named. The error is for a file that cannot be read or
// parsed. If ctx ends, even before the call, the claims that are left are
// undecided. A definition that has no meaning and that no claim uses adds a
// result under its name, with the verdict error.
func Check(ctx context.Context, files fs.FS, names ...string) ([]Result, error) {
	source := checker.FromFS(files)
	parsed, err := source.Load(context.WithoutCancel(ctx), names...)
	if err != nil {
		return nil, err
	}
	workspace := checker.NewWorkspace()
	workspace.ReadFile = source.ReadFile
	var results []Result
	for _, r := range workspace.CheckFiles(ctx, parsed, nil) {
		results = append(results, Result{r.Claim.ID, string(r.Verdict), r.Statement(), r.Detail})
	}
	return results, nil
}
