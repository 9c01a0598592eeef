package lemma

import (
	"github.com/gfverify/gfverify/internal/algebra/certificate"
	"github.com/gfverify/gfverify/internal/lang/induction"
	"github.com/gfverify/gfverify/internal/lang/syntax"
)

// theorem restates an equation for all n between sums, closed forms and sequences.
func (h *harvest) theorem(x syntax.Expr) bool {
	theorem, err := induction.Prove(h.ctx, x)
	return err == nil && h.add(certificate.Lemma{Says: syntax.OneLine(x), Other: theorem})
}
