package singular

import (
	"context"
	"math/big"

	"github.com/gfverify/gfverify/internal/algebra/number"
	"github.com/gfverify/gfverify/internal/base/abort"
	"github.com/gfverify/gfverify/poly"
)

// period returns a k for which the branch is a series in x^k. If the equation is
// one in x^k, turning x by a kth root of unity gives another root with the same
// constant term, and that is the same root if the constant term is a simple one.
func (c *curve) period(ctx context.Context) int {
	if !c.shortcuts || c.isRadical() {
		return 1
	}
	k := 0
	for _, column := range c.columns {
		for i, coeff := range column {
			for coeff.Sign() != 0 && i > 0 {
				k, i = i, k%i
			}
		}
	}
	if k <= 1 || c.Poly.Coeff(c.X, 0).Diff(c.Y).Subst(map[string]*poly.Poly{c.Y: poly.Const(c.term(ctx, 0))}).IsZero() {
		return 1
	}
	return k
}

// orbits remembers verdicts by the power of the point. A series in x^period has
// the same expansion in 1 - x/a at all points a that share it.
type orbits struct {
	period   int
	powers   []*number.Number
	verdicts []verdict
}

// verdictAt returns the verdict for the orbit of a point, calling decide if it is new.
func (o *orbits) verdictAt(ctx context.Context, point *number.Number, decide func() verdict) verdict {
	if o.period == 1 {
		return decide()
	}
	power := abort.Must(point.Pow(ctx, big.NewRat(int64(o.period), 1)))
	for i, known := range o.powers {
		if abort.Must(known.Equal(ctx, power)) {
			return o.verdicts[i]
		}
	}
	v := decide()
	o.powers, o.verdicts = append(o.powers, power), append(o.verdicts, v)
	return v
}
