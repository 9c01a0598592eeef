package coq

import (
	"context"
	"fmt"
	"time"

	"github.com/gfverify/gfverify/internal/algebra/certificate"
	"github.com/gfverify/gfverify/internal/lang/checker"
	"github.com/gfverify/gfverify/internal/lang/lemma"
	"github.com/gfverify/gfverify/internal/lang/syntax"
)

// Of exports the results that a workspace gave for some files. Its timeout is for each claim.
func Of(ctx context.Context, workspace *checker.Workspace, files []*syntax.File, results []*checker.Result) (Export, error) {
	steps := make([]Step, len(results))
	for i, r := range results {
		start := time.Now()
		support, err := checker.InTime(ctx, workspace.Timeout, func(ctx context.Context) (certificate.Support, error) {
			return lemma.Of(ctx, workspace, r), ctx.Err()
		})
		if err != nil && workspace.Timeout > 0 && time.Since(start) >= workspace.Timeout {
			support = certificate.Support{TooLarge: []string{"its certificates, where " + err.Error()}}
		} else if err != nil {
			return Export{}, fmt.Errorf("exporting %s: %w", r.Claim.ID, err)
		}
		steps[i] = Step{r.Claim.ID, r.Claim.Description, support}
	}
	return checker.InTime(ctx, 0, func(ctx context.Context) (Export, error) { return Write(ctx, checker.Title(files), steps) })
}
