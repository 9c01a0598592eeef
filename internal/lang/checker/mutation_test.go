package checker

import (
	"context"
	"maps"
	"math/rand/v2"
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"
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

// A subject is some claims files that are checked together.
type subject struct {
	shelf   Shelf
	files   []*syntax.File
	verdict func(*syntax.Claim) Verdict // without any change
}

func newSubject(t *testing.T, shelf Shelf) subject {
	files, err := shelf.Load(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	workspace, verdicts := shelf.testWorkspace(), map[string]Verdict{}
	claims := Claims(files)
	return subject{shelf, files, func(like *syntax.Claim) Verdict {
		if _, known := verdicts[like.ID]; !known {
			claim := claims[slices.IndexFunc(claims, func(c *syntax.Claim) bool { return c.ID == like.ID })]
			verdicts[like.ID] = workspace.CheckOne(t.Context(), claim).Verdict
		}
		return verdicts[like.ID]
	}}
}

func (s Shelf) testWorkspace() *Workspace {
	workspace := &Workspace{Timeout: 20 * time.Second}
	workspace.ReadFile = s.ReadFile
	return workspace
}

func (s subject) mutants() (all []mutant) {
	for _, file := range s.files {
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
	return all
}

// harmless says why a mutant may survive, or returns "".
func (s subject) harmless(m mutant) string {
	reason := ""
	for _, claim := range Claims(s.files) {
		if m.within(claim.Span) && s.verdict(claim) == Refuted {
			return "a claim that is false on purpose stays false"
		}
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

// killer returns the result of the first claim that rests on the changed place and now has another exit status, or nil.
func (s subject) killer(ctx context.Context, m mutant) *Result {
	changed, source := s.shelf, m.span.Source
	changed.ReadFile = func(name string) ([]byte, error) {
		if name != source.Name {
			return s.shelf.ReadFile(name)
		}
		return []byte(source.Text[:m.span.Start] + m.replacement + source.Text[m.span.End:]), nil
	}
	files, err := changed.Load(ctx)
	if err != nil {
		return failed(nil, err)
	}
	workspace := changed.testWorkspace()
	for _, claim := range Claims(files) {
		rests := slices.ContainsFunc(eval.AncestryOf(claim.Statement, claim.Correction).Decls, func(d *syntax.Decl) bool { return m.within(d.Span) })
		if !rests && !m.within(claim.Span) {
			continue
		}
		if r := workspace.CheckOne(ctx, claim); r.Verdict.ExitCode() != s.verdict(claim).ExitCode() {
			return r
		}
	}
	return nil
}

// mutate tries a sample of the mutants of the subjects.
func mutate(t *testing.T, sample int, subjects ...subject) {
	type trial struct {
		subject
		mutant
	}
	var all []trial
	for _, s := range subjects {
		for _, m := range s.mutants() {
			all = append(all, trial{s, m})
		}
	}
	rand.New(rand.NewPCG(1, 2)).Shuffle(len(all), func(i, j int) { all[i], all[j] = all[j], all[i] })
	all = all[:min(sample, len(all))]
	fates := map[string]int{}
	for _, c := range all {
		if r := c.killer(t.Context(), c.mutant); r == nil {
			reason := c.harmless(c.mutant)
			if fates["survive: "+reason]++; reason == "" {
				t.Errorf("%s survives: %s", c.span.Position(), c.context())
			}
		} else if fates["fail as "+string(r.Verdict)]++; strings.Contains(r.Detail, "internal fault") {
			t.Errorf("%s: %s: %s", c.span.Position(), c.context(), r.Detail)
		} else if r.Verdict == Undecided {
			t.Logf("%s: %s: %s", c.span.Position(), c.context(), r.Detail)
		}
	}
	t.Logf("%d mutants", len(all))
	for _, fate := range slices.Sorted(maps.Keys(fates)) {
		t.Logf("%4d %s", fates[fate], fate)
	}
}

func TestMutantsOfThePaperFail(t *testing.T) {
	t.Parallel()
	mutate(t, longtest.Rounds(12), newSubject(t, FromFS(os.DirFS("../../../proofs"))))
}

func TestMutantsOfTheExamplesFail(t *testing.T) {
	t.Parallel()
	shelf := FromFS(os.DirFS("../../../examples"))
	var examples []subject
	for _, name := range shelf.Standard {
		examples = append(examples, newSubject(t, Shelf{ReadFile: shelf.ReadFile, Standard: []string{name}}))
	}
	if len(examples) == 0 {
		t.Fatal("no examples")
	}
	mutate(t, longtest.Rounds(12), examples...)
}
