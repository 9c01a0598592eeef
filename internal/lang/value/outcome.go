package value

import (
	"fmt"
	"slices"
	"strings"

	"github.com/gfverify/gfverify/internal/base/limit"
	"github.com/gfverify/gfverify/internal/lang/syntax"
	"github.com/gfverify/gfverify/newton"
)

// An Outcome is a decided statement. One that fails does so for certain; one
// that holds may be bounded, that is, only checked so far.
type Outcome struct {
	Holds, Bounded bool
	Findings       []Finding
}

// A Finding is the reason for one part of a statement. Its text is made only
// if wanted, since most are those of single rounds of a loop.
type Finding struct {
	Statement syntax.Expr
	Explain   func() string
	Bounded   bool
	Vacuous   bool            // it holds because a loop meets no case
	Proofs    []*newton.Proof // of identities between algebraic series
	Evidence  []fmt.Stringer  // any other certificates
}

// Decided returns the outcome of a statement that is certainly true or false.
func Decided(holds bool, explain func() string) Outcome {
	return Outcome{Holds: holds, Findings: []Finding{{Explain: explain}}}
}

// Proved returns the outcome of a true statement.
func Proved(explain func() string) Outcome { return Decided(true, explain) }

// Refuted returns the outcome of a false statement.
func Refuted(explain func() string) Outcome { return Decided(false, explain) }

// Checked returns the outcome of a statement that holds up to a bound.
func Checked(explain func() string) Outcome {
	o := Proved(explain)
	o.Bounded, o.Findings[0].Bounded = true, true
	return o
}

// Because returns a reason that is ready.
func Because(reason string) func() string { return func() string { return reason } }

func (Outcome) statement()   {}
func (Outcome) Kind() string { return "a statement" }

func (o Outcome) Print(Printer) (string, error) { return o.Verdict() + ": " + o.Reason(), nil }

// Verdict is "proved", "checked" or "refuted".
func (o Outcome) Verdict() string {
	switch {
	case !o.Holds:
		return "refuted"
	case o.Bounded:
		return "checked"
	}
	return "proved"
}

// Reason joins those of the findings.
func (o Outcome) Reason() string {
	reasons := make([]string, len(o.Findings))
	for i, f := range o.Findings {
		reasons[i] = f.Explain()
	}
	return strings.Join(slices.Compact(reasons), "; ")
}

// Vacuous reports whether some part holds only because a loop meets no case.
func (o Outcome) Vacuous() bool {
	return slices.ContainsFunc(o.Findings, func(f Finding) bool { return f.Vacuous })
}

// Not negates an outcome. What is only checked may yet be false, so its negation is open.
func (o Outcome) Not() (Outcome, error) {
	if o.Bounded {
		return Outcome{}, limit.Undecided("the opposite is checked but not proved: %s", o.Reason())
	}
	o.Holds = !o.Holds
	return o, nil
}

// About names the statement that findings belong to, where they have none yet.
func (o Outcome) About(x syntax.Expr) Outcome {
	o.Findings = slices.Clone(o.Findings)
	for i := range o.Findings {
		if o.Findings[i].Statement == nil {
			o.Findings[i].Statement = x
		}
	}
	return o
}

// Retold returns o with one finding, which has this reason and all the certificates.
func (o Outcome) Retold(explain func() string) Outcome {
	summary := Finding{Explain: explain, Bounded: o.Bounded, Vacuous: o.Vacuous()}
	for _, f := range o.Findings {
		summary.Proofs, summary.Evidence = append(summary.Proofs, f.Proofs...), append(summary.Evidence, f.Evidence...)
	}
	o.Findings = []Finding{summary}
	return o
}
