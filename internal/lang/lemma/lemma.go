// Package lemma gathers the facts behind a verdict that a proof assistant can
// check, and says what they leave out.
package lemma

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/gfverify/gfverify/internal/algebra/certificate"
	"github.com/gfverify/gfverify/internal/lang/checker"
	"github.com/gfverify/gfverify/internal/lang/eval"
	"github.com/gfverify/gfverify/internal/lang/syntax"
	"github.com/gfverify/gfverify/internal/lang/value"
)

// A harvest gathers the facts behind one verdict. It vouches only for the forms
// that it knows, so any other kind of statement, value or proof is a gap.
type harvest struct {
	certificate.Support
	ctx       context.Context
	workspace *eval.Workspace
	findings  []checker.Finding
	derived   map[*syntax.Builtin]bool // the calls whose results have their lemmas
	seen      map[string]bool          // the sequences of coefficients that have theirs
	computed  []syntax.Expr            // what the part in hand has as a value, not as it is written
}

// Of returns the facts behind a proved claim, or a proved correction: those of
// what was derived, then those of the statement.
func Of(ctx context.Context, s *checker.Workspace, r *checker.Result) certificate.Support {
	if r.Verdict != checker.Proved && r.Verdict != checker.Erratum || r.Parts[len(r.Parts)-1].Verdict != checker.Proved {
		return certificate.Support{}
	}
	part := r.Parts[len(r.Parts)-1]
	h := &harvest{ctx: s.Begin(ctx), workspace: &s.Workspace, findings: part.Findings, derived: map[*syntax.Builtin]bool{}, seen: map[string]bool{}}
	for _, call := range eval.AncestryOf(part.Statement).Calls {
		if v, ok := s.Known(call); ok {
			h.derived[call] = h.derivation(call, v)
		}
	}
	for _, d := range eval.AncestryOf(part.Statement).Decls {
		if solution, ok := s.Functional(d.System); ok && d == d.System.Unknowns[0] {
			h.functional(d.System, solution)
		}
	}
	h.Stated = true
	h.statement(part.Statement)
	for _, f := range part.Findings {
		for _, c := range f.Certificates {
			h.implication(fmt.Sprintf("%s, from the equations that define %s", syntax.OneLine(f.Statement), strings.Join(c.Symbols, " and ")), &c.Combination)
		}
	}
	if r.Verdict == checker.Erratum {
		h.gap("that the printed form is false")
	}
	return h.Support
}

func (h *harvest) evalAll(xs []syntax.Expr, in *eval.Scope) ([]value.Value, error) {
	values := make([]value.Value, len(xs))
	for i, x := range xs {
		var err error
		if values[i], err = h.workspace.Eval(h.ctx, x, in); err != nil {
			return nil, err
		}
	}
	return values, nil
}

func (h *harvest) gap(what string) {
	if !slices.Contains(h.Gaps, what) {
		h.Gaps = append(h.Gaps, what)
	}
}

// add keeps a true lemma, and reports whether it says anything.
func (h *harvest) add(lemma certificate.Lemma) bool {
	if lemma.IsEmpty() {
		return false
	}
	h.Lemmas = append(h.Lemmas, lemma)
	return true
}

func (h *harvest) equal(left, right certificate.Expr) bool {
	a, errA := left.Value(h.ctx)
	b, errB := right.Value(h.ctx)
	return errA == nil && errB == nil && a.Equal(b)
}

// identity and implication report whether there is a lemma.
func (h *harvest) identity(says string, left, right certificate.Expr) bool {
	return h.equal(left, right) && h.add(certificate.Lemma{Says: says, Identity: &[2]certificate.Expr{left, right}})
}

func (h *harvest) implication(says string, c *certificate.Combination) bool {
	return c != nil && c.Holds() && h.add(certificate.Lemma{Says: says, Implication: c})
}
