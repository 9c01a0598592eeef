package checker

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/gfverify/gfverify/internal/algebra/certificate"
	"github.com/gfverify/gfverify/internal/base/limit"
	"github.com/gfverify/gfverify/internal/lang/prove"
	"github.com/gfverify/gfverify/internal/lang/syntax"
	"github.com/gfverify/gfverify/internal/lang/value"
)

// A Verdict is what became of a claim.
type Verdict string

// The verdicts.
const (
	Proved    Verdict = "proved"
	Checked   Verdict = "checked"
	Erratum   Verdict = "erratum"
	Refuted   Verdict = "refuted"
	Undecided Verdict = "undecided"
	Error     Verdict = "error"
)

// Verdicts lists the verdicts from best to worst.
func Verdicts() []Verdict { return []Verdict{Proved, Checked, Erratum, Undecided, Refuted, Error} }

// ExitCode is the status of a run in which this is the worst verdict.
func (v Verdict) ExitCode() int { return map[Verdict]int{Refuted: 1, Error: 2, Undecided: 3}[v] }

// A Result is the verdict on a claim, with the reasons.
type Result struct {
	Claim   *syntax.Claim
	Verdict Verdict
	Detail  string
	Err     error  // behind an undecided or error verdict
	Parts   []Part // the statement, and then an erratum's correction
	Working []Working
	Rests   []*syntax.Decl // the definitions, each after those it uses
}

// A Part is a decided statement.
type Part struct {
	Statement syntax.Expr
	Verdict   Verdict
	Findings  []Finding
}

// A Finding is the reason for the verdict on one conjunct of a statement.
type Finding struct {
	Statement    syntax.Expr // nil for a remark on the whole
	Reason       string
	Bounded      bool // it holds only as far as it was checked
	Vacuous      bool // it holds because a loop meets no case
	Certificates []Certificate
	Evidence     []string       // the certificates of other kinds
	Sources      []fmt.Stringer // the same, as the methods gave them
}

// A Certificate proves an identity between series.
type Certificate struct {
	certificate.Combination
	Symbols []string // the series that each hypothesis defines
	unnamed []string // how those begin that the user gave no name
}

// quotedLength is how much of a conjunct is quoted before its reason.
const quotedLength = 48

// Reason joins the reasons of a part, a line each. Where the statement has
// several conjuncts, each line begins with its own.
func (p Part) Reason() string { return p.lines(p.Statement) }

// Witness is Reason for a place that does not show the statement: every line is introduced.
func (p Part) Witness() string { return p.lines(nil) }

func (p Part) lines(known syntax.Expr) string {
	var lines []string
	for _, f := range p.Findings {
		line := f.Reason
		if f.Statement != nil && f.Statement != known {
			quoted := []rune(syntax.OneLine(f.Statement))
			if len(quoted) > quotedLength {
				quoted = append(quoted[:quotedLength-6], []rune(" [...]")...)
			}
			line = string(quoted) + ": " + line
		}
		lines = append(lines, line)
	}
	return strings.Join(slices.Compact(lines), "\n")
}

// Statement is the claim as written, on one line.
func (r *Result) Statement() string {
	if r.Claim.Correction == nil {
		return syntax.OneLine(r.Claim.Statement)
	}
	return "printed " + syntax.OneLine(r.Claim.Statement) + " corrected " + syntax.OneLine(r.Claim.Correction)
}

// Reading is the claim as it was read, with each product and application explicit.
func (r *Result) Reading() string {
	if r.Claim.Correction == nil {
		return syntax.Format(r.Claim.Statement)
	}
	return "printed " + syntax.Format(r.Claim.Statement) + " corrected " + syntax.Format(r.Claim.Correction)
}

// Vacuous reports whether a part of the claim holds only because a loop meets no case.
func (r *Result) Vacuous() bool {
	return slices.ContainsFunc(r.Parts, func(p Part) bool {
		return slices.ContainsFunc(p.Findings, func(f Finding) bool { return f.Vacuous })
	})
}

func failed(claim *syntax.Claim, err error) *Result {
	r := &Result{Claim: claim, Verdict: Error, Detail: err.Error(), Err: err}
	if limit.IsUndecided(err) || errors.Is(err, value.ErrSymbolic) {
		r.Verdict = Undecided
	}
	return r
}

func (s *Workspace) check(ctx context.Context, claim *syntax.Claim) *Result {
	r := &Result{Claim: claim}
	for _, statement := range []syntax.Expr{claim.Statement, claim.Correction} {
		if statement == nil {
			continue
		}
		o, err := prove.New(ctx).Clause(s.Clause(statement, nil))
		if err != nil {
			return failed(claim, err)
		}
		r.Parts = append(r.Parts, s.part(ctx, statement, o))
	}
	printed := r.Parts[0]
	r.Verdict, r.Detail = printed.Verdict, printed.Reason()
	if claim.Correction != nil {
		corrected := r.Parts[1]
		r.Detail = fmt.Sprintf("As printed, %s: %s\nAs corrected, %s: %s", printed.Verdict, printed.Reason(), corrected.Verdict, corrected.Reason())
		switch {
		case corrected.Verdict == Refuted || printed.Verdict == Proved:
			r.Verdict = Refuted
		case printed.Verdict == Checked:
			r.Verdict = Undecided
			r.Detail = "No fault was found in the printed form, but it is only checked.\n" + r.Detail
		default:
			r.Verdict = Erratum
		}
	}
	if s.Explain {
		s.explain(ctx, r)
	}
	return r
}

func (s *Workspace) part(ctx context.Context, statement syntax.Expr, o value.Outcome) Part {
	p := Part{Statement: statement, Verdict: Verdict(o.Verdict())}
	for _, f := range o.Findings {
		finding := Finding{Statement: f.Statement, Reason: f.Explain(), Bounded: f.Bounded, Vacuous: f.Vacuous, Sources: f.Evidence}
		for _, proof := range f.Proofs {
			if proof.Multiplier != nil {
				finding.Certificates = append(finding.Certificates, s.certificate(ctx, statement, proof))
			}
		}
		for _, evidence := range f.Evidence {
			finding.Evidence = append(finding.Evidence, evidence.String())
		}
		p.Findings = append(p.Findings, finding)
	}
	if last := len(p.Findings) - 1; last >= 0 {
		p.Findings[last].Evidence = append(p.Findings[last].Evidence, s.Workings(statement)...)
	}
	for _, caveat := range s.Caveats(statement) {
		p.Findings = append(p.Findings, Finding{Reason: caveat})
	}
	return p
}

// String states the identity.
func (c Certificate) String() string {
	var terms []string
	for _, t := range c.Terms {
		if !t.Cofactor.IsZero() {
			terms = append(terms, fmt.Sprintf("(%v)*(%v)", t.Cofactor, t.Hypothesis))
		}
	}
	left := c.Target.String()
	if one := c.Multiplier.String(); one != "1" {
		left = fmt.Sprintf("(%s)*(%s)", one, left)
	}
	text := left + " = " + strings.Join(terms, " + ")
	if len(c.unnamed) > 0 {
		text += ", where " + strings.Join(c.unnamed, " and ")
	}
	return text
}

// Certificates lists those of all the findings.
func (r *Result) Certificates() []Certificate {
	var all []Certificate
	for _, part := range r.Parts {
		for _, f := range part.Findings {
			all = append(all, f.Certificates...)
		}
	}
	return all
}
