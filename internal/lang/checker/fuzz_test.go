package checker

import (
	"context"
	"fmt"
	"io"
	"math/rand/v2"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"
	"testing/fstest"
	"time"

	"github.com/gfverify/gfverify/internal/base/limit"
	"github.com/gfverify/gfverify/internal/base/longtest"
	"github.com/gfverify/gfverify/internal/lang/eval"
	"github.com/gfverify/gfverify/internal/lang/prove"
	"github.com/gfverify/gfverify/internal/lang/syntax"
)

func FuzzEval(f *testing.F) {
	for _, seed := range []string{
		"sqrt(1-4x)*sqrt(2+x) = sqrt(2-7x-4x^2)", "factor(x^4+4y^4)", "radius(1/(1-x-sqrt(1+x)/3))", "terms((1+x)^(1/3)/(1-x), 5)",
		"for n in 0..3: binomial(n, 2) = n*(n-1)/2 mod 7", "subst(sqrt(1-x*y), [x, y], [1/2, z])", "minpoly(2^(1/3)+sqrt(-3), x)",
		"solve([a+b=x, a-b=1], [a, b])[2]", "abs(roots(x^3-x-1)[2]) = 1.3...", "diff(x^(1/2), x) >> 0 up to 5", "pi*x - roots(x^2+1)[1] ~ 3.1",
		"for all n >= 1: coeff(1/(1-2x), n) = 2*coeff(1/(1-2x), n-1)", "eliminate([x^2=y, x*z=1], x)", "matrix([[1,2],[3,4]])^2 in {1}",
		"[x^3] exp(x)/(1-x) + O(x^2)", "limit(binomial(2n,n)/4^n*sqrt(n), n)", `\sum_{k=0}^{5} \binom{5}{k}`, "sum(x^n/n! for n >= 0)",
		"hypergeom([1/2, 1], [2], 1/8)", "reversion(x - x^2)", "for all primes p > 3: p | 2^p - 2", "for large n: harmonic(n) ~ log(n)",
	} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		_, err := InTime(withSmallLimits(t.Context()), 300*time.Millisecond, func(ctx context.Context) (struct{}, error) {
			v, err := Eval(ctx, text, nil)
			if err == nil {
				err = v.Print(io.Discard, 0)
			}
			return struct{}{}, err
		})
		if err != nil && strings.Contains(err.Error(), "internal fault") && !strings.Contains(text, "internal fault") {
			t.Error(err)
		}
	})
}

// sampleFiles returns each case, and each claims block of the manual, as a file.
func sampleFiles(t testing.TB) (texts []string) {
	paths, _ := filepath.Glob("testdata/*.cases")
	for _, path := range paths {
		for _, c := range readCases(t, path) {
			texts = append(texts, c.definitions+c.claim)
		}
	}
	pages, _ := filepath.Glob("../../../docs/*.md")
	for _, page := range pages {
		data, err := os.ReadFile(page)
		if err != nil {
			t.Fatal(err)
		}
		for _, block := range regexp.MustCompile("(?ms)^```claims\n(.*?)^```").FindAllSubmatch(data, -1) {
			texts = append(texts, string(block[1]))
		}
	}
	return texts
}

// addSeeds gives the fuzzer every sample in a long run, and otherwise a few.
func addSeeds(f *testing.F, few int) {
	texts := sampleFiles(f)
	for i, text := range texts {
		if longtest.On() || i%(len(texts)/few) == 0 {
			f.Add(text)
		}
	}
}

func claimsIn(ctx context.Context, text string) ([]*syntax.Claim, error) {
	files, err := FromFS(fstest.MapFS{"t.claims": {Data: []byte(text)}}).Load(ctx)
	return Claims(files), err
}

// definesNames reports whether a claim has definitions after "where", which its reading leaves out.
func definesNames(claim *syntax.Claim) bool {
	return slices.ContainsFunc(eval.AncestryOf(claim.Statement).Decls, func(d *syntax.Decl) bool { return d.Start >= claim.Start })
}

// restated reads a statement in the place of a claim.
func restated(ctx context.Context, claim *syntax.Claim, statement string) (*syntax.Claim, error) {
	claims, err := claimsIn(ctx, claim.Source.Text[:claim.Start]+"claim "+claim.ID+": "+statement+"\n")
	if err != nil {
		return nil, err
	}
	return claims[len(claims)-1], nil
}

// FuzzReading demands that a claim, typed as it is said to be read, is read so again.
func FuzzReading(f *testing.F) {
	addSeeds(f, 300)
	f.Fuzz(func(t *testing.T, text string) {
		claims, err := claimsIn(t.Context(), text)
		if err != nil {
			return
		}
		for _, claim := range slices.DeleteFunc(claims, definesNames) {
			reading := syntax.Format(claim.Statement)
			again, err := restated(t.Context(), claim, reading)
			if err != nil && !limit.IsUndecided(err) {
				t.Fatalf("%s\nis read as %s, which is refused: %v", text, reading, err)
			}
			if err == nil && syntax.Format(again.Statement) != reading || syntax.LaTeX(claim.Statement) == "" {
				t.Fatalf("%s\nis read as %s, which is read otherwise or has no LaTeX", text, reading)
			}
		}
	})
}

func withSmallLimits(ctx context.Context) context.Context {
	return limit.Precision.With(limit.Size.With(limit.Degree.With(limit.Terms.With(ctx, 2000), 60), 2), 2048)
}

// crossExamine decides a claim in a short time, and has the plain evaluator try the first cases of what was proved or refuted.
// It runs in the caller's goroutine, so a panic or a step that ignores the time limit is not hidden.
func crossExamine(t *testing.T, claim *syntax.Claim) Verdict {
	decide := func(claim *syntax.Claim) *Result {
		ctx, cancel := context.WithTimeout(prove.WithoutSearch(withSmallLimits(t.Context())), 300*time.Millisecond)
		defer cancel()
		workspace := &Workspace{Explain: true}
		r := workspace.check(workspace.Begin(ctx), claim)
		if ctx.Err() != nil {
			return &Result{Verdict: Undecided}
		}
		if strings.Contains(r.Detail, "internal fault") && !strings.Contains(claim.Source.Text, "internal fault") {
			t.Errorf("%s\n%s", claim.Source.Text[:claim.End], r.Detail)
		}
		return r
	}
	const bound = 25
	r := decide(claim)
	contrary := map[Verdict]Verdict{Proved: Refuted}[r.Verdict]
	if m := regexp.MustCompile(`^first at \w+ = (\d+):`).FindStringSubmatch(r.Detail); m != nil && r.Verdict == Refuted {
		if at, _ := strconv.Atoi(m[1]); at <= bound {
			contrary = Checked
		}
	}
	if contrary == "" || claim.Correction != nil {
		return r.Verdict
	}
	if bounded, err := restated(t.Context(), claim, fmt.Sprintf("(%s) up to %d", syntax.Format(claim.Statement), bound)); err == nil {
		if second := decide(bounded); second.Verdict == contrary {
			t.Errorf("%s\nis %s: %s\nbut up to %d it is %s: %s", claim.Source.Text[:claim.End], r.Verdict, r.Detail, bound, second.Verdict, second.Detail)
		}
	}
	return r.Verdict
}

func FuzzCheck(f *testing.F) {
	addSeeds(f, 10)
	f.Fuzz(func(t *testing.T, text string) {
		if claims, err := claimsIn(t.Context(), text); err == nil {
			crossExamine(t, claims[len(claims)-1])
		}
	})
}

// A changed byte seldom leaves a claim that can be read. A changed number, sign or relation does.
func TestChangedCasesBearCrossExamination(t *testing.T) {
	t.Parallel()
	texts, counts := sampleFiles(t), map[Verdict]int{}
	tokens := regexp.MustCompile(`\b\d+\b|[-+*/]|[<>!]?=|[<>]|\b[nk]\b`)
	kinds := [][]string{{"+", "-", "*", "/"}, {"=", "!=", "<", "<=", ">", ">="}, {"n", "(n + 1)", "(n - 1)", "(2n)", "(20 - n)", "floor(n/2)"},
		{"k", "(k + 1)", "(k - 1)", "(2k)", "(n - k)", "(-k)"}, {"0", "1", "2", "3", "4", "17", "(-1)", "(-2)", "(1/2)"}}
	for seed := range longtest.Rounds(30) {
		r := rand.New(rand.NewPCG(15, uint64(seed)))
		text := regexp.MustCompile(` *#.*`).ReplaceAllString(texts[r.IntN(len(texts))], "")
		for range 1 + r.IntN(2) {
			start := max(strings.LastIndex(text, "claim "), 0) * min(r.IntN(5), 1) // mostly in the claim
			places := tokens.FindAllStringIndex(text[start:], -1)
			if len(places) == 0 {
				break
			}
			at := places[r.IntN(len(places))]
			kind := slices.IndexFunc(kinds, func(kind []string) bool { return slices.Contains(kind, text[start+at[0]:start+at[1]]) })
			choices := kinds[(kind+len(kinds))%len(kinds)] // any other token is a number
			text = text[:start+at[0]] + choices[r.IntN(len(choices))] + text[start+at[1]:]
		}
		if claims, err := claimsIn(t.Context(), text); err == nil {
			counts[crossExamine(t, claims[len(claims)-1])]++
		}
	}
	if t.Log(counts); len(counts) == 0 {
		t.Error("no changed case could be read")
	}
}
