package oeis

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/gfverify/gfverify/internal/lang/checker"
)

// An attempt is a claim that follows from a foundation, and what the checker made of it.
type attempt struct {
	*foundation
	claim  claim
	result *checker.Result
}

// claimsFrom returns the ways to state a reading on a foundation, the cheapest first.
func (c comparison) claimsFrom(f *foundation) (statements []string) {
	if c.index == "" {
		return []string{c.body}
	}
	if start := max(c.from, f.from); c.series != "" && c.weight == f.weight && c.stride == "n" && f.stride == "n" && c.terms == "@" && c.from >= f.from && start >= 0 {
		// Two generating functions may differ before the first term.
		statements = append(statements, fmt.Sprintf("%s - %s = truncate(%[1]s - %[2]s, %d)", c.series, f.series, start))
		if start == 0 {
			statements[0] = c.series + " = " + f.series
		}
	}
	return append(statements, c.quantified(c.from, c.scope.to))
}

// attempt returns the first that decides a reading, or else the first that was made.
func (s *sheet) attempt(ctx context.Context, c comparison, others []string) (first attempt) {
	foundations := slices.Clone(s.foundations)
	slices.SortStableFunc(foundations, func(f, g *foundation) int { return min(f.rank(), tameRank+1) - min(g.rank(), tameRank+1) })
	for _, f := range foundations {
		statements := c.claimsFrom(f)
		for i, statement := range statements {
			a := attempt{foundation: f, claim: c.written(statement, f.name, "")}
			a.claim.lines = merged(others, a.claim.lines)
			var err error
			if a.result, err = within(ctx, s, provingSteps, func(ctx context.Context) *checker.Result { return f.bench.decide(ctx, a.claim) }); err != nil {
				a.result = &checker.Result{Verdict: checker.Undecided, Err: err}
			}
			isLast := i == len(statements)-1
			if a.result.Verdict == checker.Proved || isLast && (a.result.Verdict == checker.Refuted || a.result.Verdict == checker.Checked && c.isWhole()) {
				return a
			}
			if first.result == nil && isLast {
				first = a
			}
		}
	}
	return first
}

var failingIndex = compile(`\bat \w+ = (-?\d{1,9})\b`)

// prove improves the verdict on a statement that the terms do not contradict.
func (s *sheet) prove(ctx context.Context, c comparison, v *Statement) {
	others, missing := s.basesOf(ctx, c.refs)
	if c.isCut || missing != "" {
		why := map[bool]string{true: "a continued fraction is only expanded", false: missing + " has no base"}[c.isCut]
		v.Detail = strings.TrimPrefix(v.Detail+"; no proof, since "+why, "; ")
		return
	}
	a := s.attempt(ctx, c, others)
	source := "the " + map[bool]string{true: "name", false: fmt.Sprint("base in line ", s.foundations[0].number)}[s.foundations[0].isName]
	if c.refs != nil {
		source += " and the base of " + strings.Join(c.refs, " and of ")
	}
	detail := a.result.Detail
	if a.result.Err != nil {
		detail = causeOf(a.result.Err)
	}
	flaw := ""
	if a.result.Verdict == checker.Proved {
		flaw = cmp.Or(s.unprovedSide(ctx, c), s.missingTerms(ctx, c, a))
	}
	switch verdict := a.result.Verdict; {
	case flaw != "":
		v.Detail = strings.TrimPrefix(v.Detail+"; no proof, since "+flaw, "; ")
		return
	case verdict == checker.Proved && (c.gap || c.scope.integers):
		v.Detail += fmt.Sprintf("; it follows from %s for %s >= %d, but before that it has no value or needs terms that the entry does not have", source, c.index, c.from)
		return
	case verdict == checker.Proved && c.hasCorrection:
		v.Verdict, v.Detail = Checked, "its leading term follows from "+source+", and the smaller ones are not compared"
	case verdict == checker.Proved:
		v.Verdict, v.Detail = Proved, "follows from "+source+c.provedRange()
	case verdict == checker.Checked && c.isWhole():
		v.Verdict, v.Detail = Checked, "by "+source+", "+detail
	case verdict == checker.Refuted && s.entry.hasKeyword("fini", "full"):
		v.Detail = strings.TrimPrefix(v.Detail+"; it differs from "+source+" later, where this finite sequence may have ended", "; ")
		return
	case verdict == checker.Refuted && s.mayAccuse(c):
		if v.Verdict, v.Detail = Conflict, "contradicts "+source+": "+detail; s.foundations[0].isName && c.refs == nil {
			v.Verdict = Refuted
		}
		if found := failingIndex.parts(detail); found != nil {
			v.FirstFailure = number(found[1])
		}
	case verdict == checker.Refuted:
		v.Detail = strings.TrimPrefix(v.Detail+"; as read it contradicts "+source+", but the reading is in doubt", "; ")
		return
	default:
		v.Detail = strings.TrimPrefix(v.Detail+"; no proof, since "+detail, "; ")
		return
	}
	v.claim = claim{merged(a.lines, a.claim.lines), a.claim.statement}
	v.Argument = s.explainProof(a)
}

func (c comparison) provedRange() string {
	switch {
	case c.index == "":
		return ""
	case c.scope.to != nil:
		return fmt.Sprintf(" for %s = %d..%d", c.index, c.from, *c.scope.to)
	case c.scope.filters != nil || c.scope.primes:
		return fmt.Sprintf(" for all %s >= %d that meet its condition", c.index, c.from)
	}
	return fmt.Sprintf(" for all %s >= %d", c.index, c.from)
}

// mayAccuse reports whether a statement and the base are both read beyond doubt. No terms have borne out
// the reading of an asymptotic formula, and that may be meant for the sizes of the terms or for those that are not 0.
func (s *sheet) mayAccuse(c comparison) bool {
	if c.unclear != "" || s.foundations[0].unclear != "" {
		return false
	}
	late := s.entry.terms[len(s.entry.terms)/2:]
	return !c.isWhole() || c.relation == "~" && c.doubt == "" && c.notes == nil &&
		!slices.ContainsFunc(late, func(term string) bool { return term == "0" || term[0] == '-' })
}
