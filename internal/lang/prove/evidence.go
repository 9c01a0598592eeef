package prove

import (
	"fmt"

	"github.com/gfverify/gfverify/internal/series/term"
	"github.com/gfverify/gfverify/newton"
)

// ForAll is the certificate that a term in one index is zero from some start on.
type ForAll struct {
	fmt.Stringer
	Term  term.Term
	Index string
	From  int
	// IsDifference is set if the term is the difference of two sides, and not just a mark of failure.
	IsDifference bool
}

// evidence returns the certificate of a goal that holds.
func (d decision) evidence() fmt.Stringer {
	if from, ok := d.onlyStart(); ok {
		return ForAll{proofText(d.lines), d.term, d.indices[0].variable, from, d.isDifference}
	}
	return proofText(d.lines)
}

// Vanishing is the certificate that a series that holds functions such as exp is zero.
type Vanishing struct {
	fmt.Stringer
	Series *newton.Series
	Proof  *newton.Proof
}
