package checker

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/gfverify/gfverify/internal/algebra/certificate"
	"github.com/gfverify/gfverify/internal/base/limit"
	"github.com/gfverify/gfverify/internal/lang/syntax"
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

func (o outcome) verdict() Verdict {
	switch {
	case !o.holds:
		return Refuted
	case o.bounded:
		return Checked
	}
	return Proved
}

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
	Certificates []Certificate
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
			quoted := []rune(OneLine(f.Statement))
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
		return OneLine(r.Claim.Statement)
	}
	return "printed " + OneLine(r.Claim.Statement) + " corrected " + OneLine(r.Claim.Correction)
}

// OneLine is the text of x without comments and line breaks.
func OneLine(x syntax.Expr) string {
	return strings.Join(strings.Fields(x.Where().Uncommented()), " ")
}

func failed(claim *syntax.Claim, err error) *Result {
	r := &Result{Claim: claim, Verdict: Error, Detail: err.Error(), Err: err}
	if limit.IsUndecided(err) {
		r.Verdict = Undecided
	}
	return r
}

func (s *Workspace) check(ctx context.Context, claim *syntax.Claim) *Result {
	e := s.evaluator(ctx)
	r := &Result{Claim: claim}
	for _, statement := range []syntax.Expr{claim.Statement, claim.Correction} {
		if statement == nil {
			continue
		}
		o, err := e.decide(statement, nil)
		if err != nil {
			return failed(claim, err)
		}
		r.Parts = append(r.Parts, e.part(statement, o))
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
		e.explain(r)
	}
	return r
}

func (e *evaluator) part(statement syntax.Expr, o outcome) Part {
	p := Part{Statement: statement, Verdict: o.verdict()}
	for _, f := range o.findings {
		finding := Finding{Statement: f.statement, Reason: f.explain(), Bounded: f.bounded}
		for _, proof := range f.proofs {
			if proof.Multiplier != nil {
				finding.Certificates = append(finding.Certificates, e.certificate(statement, proof))
			}
		}
		p.Findings = append(p.Findings, finding)
	}
	for _, caveat := range e.caveats(statement) {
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
