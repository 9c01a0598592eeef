package checker

import (
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"path/filepath"
	"slices"
	"strings"

	"github.com/gfverify/gfverify/internal/base/limit"
	"github.com/gfverify/gfverify/internal/lang/eval"
	"github.com/gfverify/gfverify/internal/lang/syntax"
	"github.com/gfverify/gfverify/internal/lang/value"
)

// A Shelf is a place that holds claims files.
type Shelf struct {
	ReadFile func(name string) ([]byte, error)
	OpenFile func(name string) (io.ReadCloser, error) // for files of terms, or nil
	Standard []string                                 // the files to load if none is named
}

// FromFS returns a shelf whose standard files are those at the top of files.
func FromFS(files fs.FS) Shelf {
	names, _ := fs.Glob(files, "*.claims") // the pattern is well formed
	return Shelf{Standard: names, ReadFile: func(name string) ([]byte, error) { return fs.ReadFile(files, filepath.ToSlash(name)) }}
}

// Load parses files, which share what they include. It returns those that are
// well formed, and the faults of the others.
func (s Shelf) Load(ctx context.Context, names ...string) ([]*syntax.File, error) {
	if len(names) == 0 {
		names = s.Standard
	}
	loader := syntax.NewLoader(eval.Config(s.ReadFile))
	var files []*syntax.File
	var faults []error
	for _, name := range names {
		file, err := loader.Load(ctx, name)
		if err != nil && !slices.ContainsFunc(faults, func(fault error) bool { return fault.Error() == err.Error() }) {
			faults = append(faults, err)
		} else if err == nil && !slices.Contains(files, file) {
			files = append(files, file)
		}
	}
	if len(faults) == 0 && len(Claims(files)) == 0 {
		return nil, fmt.Errorf("no claims in %s; a claim reads: claim ID: STATEMENT", strings.Join(names, ", "))
	}
	return files, errors.Join(faults...)
}

// Claims lists those of the files, in order.
func Claims(files []*syntax.File) []*syntax.Claim {
	var claims []*syntax.Claim
	for _, file := range files {
		claims = append(claims, file.Claims...)
	}
	return claims
}

// Title returns the first title in the files, if they have one.
func Title(files []*syntax.File) string {
	for _, file := range files {
		if file.Title != "" {
			return file.Title
		}
	}
	return ""
}

// CheckFiles is [Workspace.Check] for whole files. It also works out the
// definitions that no claim needs, and adds an error for each that has no meaning.
func (s *Workspace) CheckFiles(ctx context.Context, files []*syntax.File, done func(*Result)) []*Result {
	results := s.Check(ctx, Claims(files), done)
	var statements []syntax.Expr
	for _, r := range results {
		statements = append(statements, r.Claim.Statement, r.Claim.Correction)
	}
	used := map[*syntax.Decl]bool{}
	for _, d := range eval.AncestryOf(statements...).Decls {
		used[d] = true
	}
	for _, file := range files {
		for _, d := range file.Decls {
			if used[d] || d.Kind == syntax.Variable || s.IsFunction(ctx, d) {
				continue
			}
			_, err := InTime(ctx, s.Timeout, func(ctx context.Context) (value.Value, error) { return s.Declared(ctx, d) })
			if err != nil && !limit.IsUndecided(err) {
				results = append(results, failed(&syntax.Claim{Span: d.Span, ID: d.Name, Description: "A definition", Statement: d.Span}, err))
			}
		}
	}
	return results
}

// Worst returns the verdict that sets the exit status.
func Worst(results []*Result) Verdict {
	worst := Proved
	for _, r := range results {
		if slices.Index(Verdicts(), r.Verdict) > slices.Index(Verdicts(), worst) {
			worst = r.Verdict
		}
	}
	return worst
}

// Tally says how many results have each verdict.
func Tally(results []*Result) string {
	var parts []string
	for _, verdict := range Verdicts() {
		n := 0
		for _, r := range results {
			if r.Verdict == verdict {
				n++
			}
		}
		name := string(verdict)
		if plural, ok := map[Verdict]string{Erratum: "errata", Error: "errors"}[verdict]; ok && n > 1 {
			name = plural
		}
		if n > 0 {
			parts = append(parts, fmt.Sprintf("%d %s", n, name))
		}
	}
	tally := value.Counted(len(results), "claim") + ": " + strings.Join(parts, ", ")
	var vacuous []string
	for _, r := range results {
		if r.Vacuous() {
			vacuous = append(vacuous, r.Claim.ID)
		}
	}
	if len(vacuous) > 0 {
		tally += "; a loop meets no case in " + value.Brief(strings.Join(vacuous, ", "))
	}
	return tally
}
