package value

import (
	"cmp"
	"context"
	"errors"
	"math/big"
	"slices"

	"github.com/gfverify/gfverify/internal/algebra/number"
	"github.com/gfverify/gfverify/internal/base/limit"
	"github.com/gfverify/gfverify/internal/series/surd"
	"github.com/gfverify/gfverify/poly"
)

// The principal root of a series is the one that is positive just right of the
// origin, so sqrt(x^2) is x. A value remembers each even root that was taken so,
// and refuses what would make it negative.

// ErrRootSign says that a substitution leaves the region where a root was taken.
var ErrRootSign = limit.Undecided("a root in this was taken to be positive near the origin, as sqrt(x^2) is x, and is not so for what is put in")

// withRoot records that v is a power of root, unless the root is a series that
// no simplification has touched: one that is 1 times a single new symbol.
func withRoot(v Value, root surd.Value) Value {
	simplified := slices.ContainsFunc(root, func(t surd.Term) bool {
		f := t.Series.Formula()
		return len(only(f.Vars(), t.Series.Vars())) > 0
	})
	if f, ok := v.(Formula); ok && simplified {
		f.signature.roots = []surd.Value{root}
		return f
	}
	return v
}

// withRootsOf returns r with the roots that its operands remember.
func (r Ratio) withRootsOf(operands []Value) (_ Ratio, found bool) {
	for _, v := range operands {
		var more []surd.Value
		if other, ok := v.(Ratio); ok && other.roots != nil {
			more = *other.roots
		} else if f, ok := v.(Formula); ok {
			more = f.signature.roots
		}
		if len(more) > 0 {
			all := more
			if r.roots != nil {
				all = addRoots(*r.roots, more)
			}
			r.roots, found = &all, true
		}
	}
	return r, found
}

// substitute returns r, if the images keep the sign of its roots.
func (r Ratio) substitute(ctx context.Context, images Images) (Value, error) {
	if r.roots == nil {
		return r, nil
	}
	kept, err := substituteRoots(ctx, *r.roots, images)
	if r.roots = nil; len(kept) > 0 {
		r.roots = &kept
	}
	return r, err
}

func addRoots(known, more []surd.Value) []surd.Value {
	for _, root := range more {
		if !slices.ContainsFunc(known, func(other surd.Value) bool { return &other[0] == &root[0] }) {
			known = append(slices.Clip(known), root)
		}
	}
	return known
}

// substituteRoots returns the roots after a substitution, which must keep their sign.
func substituteRoots(ctx context.Context, roots []surd.Value, images Images) ([]surd.Value, error) {
	var kept []surd.Value
	for _, root := range roots {
		image, err := Formula{surd: root}.substitute(ctx, images, false)
		if errors.Is(err, poly.ErrDivisionByZero) {
			continue
		}
		positive := false
		if err == nil {
			positive, err = isNonnegative(ctx, image)
		}
		if !positive || err != nil {
			return nil, cmp.Or(ctx.Err(), ErrRootSign)
		}
		if f, ok := image.(Formula); ok && !IsNumber(f) {
			kept = append(kept, f.surd)
		}
	}
	return kept, nil
}

// isNonnegative reports whether v is seen to be zero or to begin with a positive number.
func isNonnegative(ctx context.Context, v Value) (bool, error) {
	if IsNumber(v) {
		sign, err := Cmp(ctx, v, FromInt(0))
		if errors.Is(err, number.ErrNotReal) {
			return false, nil
		}
		return sign >= 0, err
	}
	if Is[Unknown](v) {
		return true, nil // each candidate for it is put in afresh
	}
	sum, err := AsSurd(ctx, v)
	if err != nil {
		return false, err
	}
	if len(sum) > 1 {
		_, err := sum.Root(ctx, 2)
		return err == nil, ctx.Err()
	}
	for _, t := range sum {
		lead, err := t.Series.Leading(ctx)
		if err != nil {
			return false, err
		}
		if _, coeff := FirstTerm(lead.Num()); coeff != nil && coeff.Sign() < 0 {
			return false, nil
		}
	}
	return true, nil
}

// substituteRadical refuses numbers that are not positive or zero, since the
// radical was formed by rules such as sqrt(x)*sqrt(y) = sqrt(x*y).
func substituteRadical(ctx context.Context, r surd.Radical, images Images) (Value, error) {
	for _, v := range r.Radicand().Vars() {
		if positive, err := isNonnegative(ctx, images.of(v)); err != nil {
			return nil, err
		} else if !positive {
			return nil, limit.Undecided("%s stands under a root, so only something with a positive leading coefficient can be put for it", v)
		}
	}
	radicand, err := evaluatePoly(ctx, r.Radicand(), images)
	if err != nil {
		return nil, err
	}
	return Power(ctx, radicand, big.NewRat(1, int64(r.Index)))
}
