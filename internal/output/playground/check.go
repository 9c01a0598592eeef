package playground

import (
	"context"
	"fmt"
	"path"
	"slices"

	"github.com/gfverify/gfverify/internal/lang/checker"
	"github.com/gfverify/gfverify/internal/lang/syntax"
	"github.com/gfverify/gfverify/internal/output/coq"
	"github.com/gfverify/gfverify/internal/output/report"
)

// shelfOf holds the files. Those named *.claims are checked, or else the first; the others are data.
func shelfOf(files []File) checker.Shelf {
	shelf := checker.Shelf{ReadFile: func(name string) ([]byte, error) {
		i := slices.IndexFunc(files, func(f File) bool { return f.Name == name })
		if i < 0 { // a browser tells no folders
			i = slices.IndexFunc(files, func(f File) bool { return f.Name == path.Base(name) })
		}
		if i < 0 {
			return nil, fmt.Errorf("cannot read %s: open it together with the claims", name)
		}
		return []byte(files[i].Text), nil
	}}
	for _, f := range files {
		if path.Ext(f.Name) == ".claims" {
			shelf.Standard = append(shelf.Standard, f.Name)
		}
	}
	if shelf.Standard == nil && len(files) > 0 {
		shelf.Standard = []string{files[0].Name}
	}
	return shelf
}

// load returns the files that are well formed, a workspace for them, and the faults of the others.
func load(ctx context.Context, request Request) (*checker.Workspace, []*syntax.File, error) {
	shelf, workspace := shelfOf(request.Files), checker.NewWorkspace()
	workspace.ReadFile, workspace.Timeout, workspace.Explain = shelf.ReadFile, timeout, true
	files, err := shelf.Load(ctx)
	return workspace, files, err
}

func check(ctx context.Context, request Request, emit func(Event)) error {
	workspace, files, err := load(ctx, request)
	if err != nil {
		complain(err, emit)
	}
	claims := checker.Claims(files)
	if len(claims) == 0 {
		return nil
	}
	headings := make([]Heading, len(claims))
	for i, claim := range claims {
		headings[i] = headingOf(i, claim)
	}
	emit(Event{Claims: headings})
	results := workspace.CheckFiles(ctx, files, func(r *checker.Result) {
		emit(Event{Result: resultOf(slices.Index(claims, r.Claim), r)})
	})
	for i := len(claims); i < len(results); i++ { // definitions without meaning
		emit(Event{Result: resultOf(i, results[i])})
	}
	emit(Event{Summary: checker.Tally(results)})
	return nil
}

func writeReport(ctx context.Context, request Request, emit func(Event)) error {
	workspace, files, err := load(ctx, request)
	if err != nil {
		return err
	}
	page, err := report.HTML(ctx, workspace, files, workspace.CheckFiles(ctx, files, nil))
	if err == nil {
		emit(Event{File: &File{"report.html", string(page)}})
	}
	return err
}

func writeCoq(ctx context.Context, request Request, emit func(Event)) error {
	workspace, files, err := load(ctx, request)
	if err != nil {
		return err
	}
	export, err := coq.Of(ctx, workspace, files, workspace.CheckFiles(ctx, files, nil))
	if err == nil {
		emit(Event{File: &File{"claims.v", export.Source}})
		emit(Event{Summary: fmt.Sprintf("Its lemmas cover the algebra of %d of %d claims in full, and the file says what is left.",
			len(export.Covered), len(export.Covered)+len(export.NotCovered))})
	}
	return err
}
