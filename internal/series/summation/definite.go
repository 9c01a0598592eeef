package summation

import (
	"context"
	"errors"

	"github.com/gfverify/gfverify/internal/base/limit"
	"github.com/gfverify/gfverify/internal/series/ore"
	"github.com/gfverify/gfverify/internal/series/sequence"
	"github.com/gfverify/gfverify/internal/series/term"
)

// Definite finds the recurrence of a definite sum, or of any other term that this package takes.
// If the term has no value at some first indices, the recurrence starts after them.
func Definite(ctx context.Context, t term.Term, index string, from int) (*sequence.Sequence, error) {
	for tries := 0; ; tries++ {
		r, err := Annihilator(ctx, t, index, from)
		if err == nil {
			s := &sequence.Sequence{Operator: ore.Shifts(index).New(r.Coeffs...), From: r.From}
			s.Lines = append([]string{"Let T = " + t.String() + "."}, r.Proof.Lines()...)
			return s, nil
		}
		var undefined *Undefined
		if !errors.As(err, &undefined) || tries == maxLateStarts {
			return nil, limit.Undecided("%v", err)
		}
		from = undefined.At[index] + 1 + tries
	}
}

const maxLateStarts = 4
