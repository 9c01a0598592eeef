package playground

import (
	"strings"

	"github.com/gfverify/gfverify/internal/lang/checker"
	"github.com/gfverify/gfverify/internal/lang/syntax"
	"github.com/gfverify/gfverify/internal/output/console"
	"github.com/gfverify/gfverify/internal/output/report"
)

// A Heading is what is known of a claim before it is checked.
type Heading struct {
	Index       int    `json:"index"`
	ID          string `json:"id"`
	Description string `json:"description"`
	Section     string `json:"section"`
	Place       string `json:"place"`
	Why         string `json:"why"`
	Range       Range  `json:"range"`
}

func headingOf(index int, c *syntax.Claim) Heading {
	return Heading{index, c.ID, c.Description, c.Section, c.Place, c.Why, rangeOf(c.Span)}
}

// A Result is a verdict with its working.
type Result struct {
	Heading
	Entry       console.Entry `json:"entry"` // as the command prints it
	Reason      string        `json:"reason"`
	Fault       *Fault        `json:"fault,omitempty"`
	Parts       []Part        `json:"parts"` // the statement, and an erratum's correction
	Definitions []Formula     `json:"definitions,omitempty"`
	Derived     []Derived     `json:"derived,omitempty"`
}

// A Part is a statement as it was read, and what became of it.
type Part struct {
	Statement Formula         `json:"statement"`
	Verdict   checker.Verdict `json:"verdict"`
	Reason    string          `json:"reason"`
}

// Derived is one value of the working.
type Derived struct {
	Formula Formula  `json:"formula"`
	Notes   []string `json:"notes,omitempty"`
}

func resultOf(index int, r *checker.Result) *Result {
	result := &Result{
		Heading: headingOf(index, r.Claim), Entry: console.ResultsJSON([]*checker.Result{r}).Claims[0],
		Reason: r.Detail, Definitions: definitions(r),
	}
	if r.Verdict == checker.Error && r.Err != nil {
		result.Fault = faultOf(r.Err)
	}
	for _, part := range r.Parts {
		result.Parts = append(result.Parts, Part{statement(part.Statement), part.Verdict, part.Reason()})
	}
	if len(r.Parts) == 0 {
		result.Parts = []Part{{statement(r.Claim.Statement), r.Verdict, r.Detail}}
	}
	for _, w := range r.Working {
		result.Derived = append(result.Derived, Derived{printed(w.Subject + " = " + w.Value), w.Notes})
	}
	return result
}

func definitions(r *checker.Result) (formulas []Formula) {
	seen := map[syntax.Span]bool{} // the unknowns of one system share a statement
	for _, d := range r.Rests {
		written := console.Definitions(&checker.Result{Rests: []*syntax.Decl{d}})
		if written == nil || seen[d.Span] {
			continue
		}
		seen[d.Span] = true
		formulas = append(formulas, Formula{strings.Join(written, "\n"), strings.Join(report.TypesetDefinition(d), ` \\[0.4em] `)})
	}
	return formulas
}

func statement(x syntax.Expr) Formula {
	if span, unread := x.(syntax.Span); unread {
		return Formula{Text: syntax.OneLine(span)}
	}
	return Formula{syntax.Format(x), syntax.LaTeX(x)}
}
