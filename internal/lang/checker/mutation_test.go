package checker

import (
	"context"
	"io/fs"
	"maps"
	"math/rand/v2"
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"
	"testing/fstest"
	"time"

	"github.com/gfverify/gfverify/internal/base/longtest"
	"github.com/gfverify/gfverify/internal/lang/eval"
	"github.com/gfverify/gfverify/internal/lang/syntax"
)

// A mutant changes one number or sign of one file.
type mutant struct {
	span        syntax.Span
	replacement string
}

func (m mutant) within(x syntax.Expr) bool {
	if x == nil {
		return false
	}
	s := x.Where()
	return s.Source.Name == m.span.Source.Name && s.Start <= m.span.Start && m.span.Start < s.End
}

// context shows the change as «old→new» in its line.
func (m mutant) context() string {
	text := m.span.Source.Text
	before, after := text[:m.span.Start], text[m.span.End:]
	after, _, _ = strings.Cut(after, "\n")
	return strings.TrimSpace(before[strings.LastIndex(before, "\n")+1:]) + "«" + m.span.Text() + "→" + m.replacement + "»" + after
}

// mutantsOf adds one to the last digit of each number, and turns each sign.
func mutantsOf(span syntax.Span) []mutant {
	var all []mutant
	for _, at := range regexp.MustCompile(`\pL[\pL\d]*|\d+(\.\d+)?|->|[+-]`).FindAllStringIndex(span.Uncommented(), -1) {
		m := mutant{span: syntax.Span{Source: span.Source, Start: span.Start + at[0], End: span.Start + at[1]}}
		switch text := m.span.Text(); {
		case text == "+" || text == "-":
			m.replacement = map[string]string{"+": "-", "-": "+"}[text]
		case '0' <= text[0] && text[0] <= '9':
			m.replacement = text[:len(text)-1] + string('0'+(text[len(text)-1]-'0'+1)%10)
		default:
			continue
		}
		all = append(all, m)
	}
	return all
}

// harmless says why a mutant may survive, or returns "".
func harmless(m mutant, files []*syntax.File) string {
	reason := ""
	for _, claim := range Claims(files) {
		if claim.Correction != nil && m.within(claim.Statement) {
			return "the printed form of an erratum stays false"
		}
		for _, statement := range []syntax.Expr{claim.Statement, claim.Correction} {
			if !m.within(statement) {
				continue
			}
			syntax.Walk(statement, func(x syntax.Expr) bool {
				var bounds []syntax.Expr
				switch x := x.(type) {
				case *syntax.UpTo:
					bounds = append(bounds, x.Bound)
				case *syntax.ForAll:
					bounds = append(bounds, x.Filter)
					for _, b := range x.Binders {
						bounds = append(bounds, b.From, b.UpTo, b.Over)
					}
				}
				if slices.ContainsFunc(bounds, m.within) {
					reason = "a bound of a check"
				}
				return true
			})
		}
	}
	table, _ := os.ReadFile("testdata/survivors.txt")
	for line := range strings.Lines(string(table)) {
		if why, pattern, ok := strings.Cut(strings.TrimSpace(line), " :: "); ok && reason == "" && regexp.MustCompile(pattern).MatchString(m.context()) {
			reason = why
		}
	}
	return reason
}

// killed reports whether some claim that rests on the changed place fails.
func killed(ctx context.Context, paper fstest.MapFS, m mutant) bool {
	paper = maps.Clone(paper)
	text := m.span.Source.Text
	paper[m.span.Source.Name] = &fstest.MapFile{Data: []byte(text[:m.span.Start] + m.replacement + text[m.span.End:])}
	files, err := FromFS(paper).Load(ctx)
	if err != nil {
		return true
	}
	workspace := &Workspace{Timeout: 20 * time.Second}
	for _, claim := range Claims(files) {
		rests := slices.ContainsFunc(eval.AncestryOf(claim.Statement, claim.Correction).Decls, func(d *syntax.Decl) bool { return m.within(d.Span) })
		if (rests || m.within(claim.Span)) && workspace.CheckOne(ctx, claim).Verdict.ExitCode() != 0 {
			return true
		}
	}
	return false
}

func TestMutantsOfThePaperFail(t *testing.T) {
	paper := fstest.MapFS{}
	onDisk := os.DirFS("../../../proofs")
	for _, name := range FromFS(onDisk).Standard {
		data, err := fs.ReadFile(onDisk, name)
		if err != nil {
			t.Fatal(err)
		}
		paper[name] = &fstest.MapFile{Data: data}
	}
	files, err := FromFS(paper).Load(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	var all []mutant
	for _, file := range files {
		for _, d := range file.Decls {
			if d.Kind != syntax.Letter && d.Kind != syntax.Variable {
				all = append(all, mutantsOf(d.Span)...)
			}
		}
		for _, claim := range file.Claims {
			if all = append(all, mutantsOf(claim.Statement.Where())...); claim.Correction != nil {
				all = append(all, mutantsOf(claim.Correction.Where())...)
			}
		}
	}
	rand.New(rand.NewPCG(1, 2)).Shuffle(len(all), func(i, j int) { all[i], all[j] = all[j], all[i] })
	all = all[:min(longtest.Rounds(40), len(all))]
	survivors := map[string]int{}
	for _, m := range all {
		if killed(t.Context(), paper, m) {
			continue
		}
		reason := harmless(m, files)
		if survivors[reason]++; reason == "" {
			t.Errorf("%s survives: %s", m.span.Position(), m.context())
		}
	}
	t.Logf("%d mutants", len(all))
	for _, reason := range slices.Sorted(maps.Keys(survivors)) {
		t.Logf("%4d survive: %s", survivors[reason], reason)
	}
}
