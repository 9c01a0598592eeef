package coq

import (
	"context"
	"errors"

	"github.com/gfverify/gfverify/internal/lang/checker"
	"github.com/gfverify/gfverify/internal/lang/lemma"
	"github.com/gfverify/gfverify/internal/lang/syntax"
)

// Of exports the results that a workspace gave for some files.
func Of(ctx context.Context, workspace *checker.Workspace, files []*syntax.File, results []*checker.Result) (Export, error) {
	steps := make([]Step, len(results))
	for i, r := range results {
		steps[i] = Step{r.Claim.ID, r.Claim.Description, lemma.Of(ctx, workspace, r)}
	}
	export, err := Write(ctx, checker.Title(files), steps)
	return export, errors.Join(err, ctx.Err())
}
