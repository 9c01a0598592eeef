package value

import (
	"context"
	"fmt"
	"slices"

	"github.com/gfverify/gfverify/internal/base/limit"
	"github.com/gfverify/gfverify/newton"
)

// contactShare is how many pairs of touching sheets count as one in degree.
const contactShare = 8

// checkContact refuses, before any elimination, a root of high index that does not
// show in the lowest terms of an equation, as in A = 1 + x*A^(1/1000). The sheets for
// all its values then meet at the origin, and the work to part them grows with
// about the fifth power of the index.
func (d *Draft) checkContact(ctx context.Context, equations []*newton.Series) error {
	for _, equation := range equations {
		whole := equation.Formula().Num()
		lowest := whole
		for _, v := range equation.Vars() {
			if !slices.Contains(d.unknowns, v) && !slices.Contains(d.auxiliary, v) && !lowest.IsZero() {
				lowest = lowest.Coeff(v, lowest.Valuation(v))
			}
		}
		for _, root := range d.auxiliary {
			index := d.indices[root]
			if !whole.Has(root) || lowest.Has(root) {
				continue
			}
			what := fmt.Sprintf("the contact between the %d values of a root in this equation", index)
			if err := limit.Degree.Check(ctx, float64(index)*float64(index-1)/2/contactShare, what); err != nil {
				return fmt.Errorf("%w; or make that root the unknown", err)
			}
		}
	}
	return nil
}
