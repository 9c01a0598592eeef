package ball

import (
	"context"
	"math"
	"math/big"
	"math/cmplx"

	"github.com/gfverify/gfverify/internal/base/limit"
)

// Isolate returns disjoint discs, as many as the degree, that each contain
// exactly one root of a squarefree integer polynomial, given lowest power first
// with a nonzero last coefficient. The polynomial is injective on each disc, so
// that [Poly.Tighten] refines it, and no other root is within seven radii of its
// centre.
//
// Aberth's iteration only proposes centres. Since p'/p is the sum of 1/(z - root),
// some root lies within n |p/p'| of any z; n such discs that are disjoint hold one
// root each.
func Isolate(ctx context.Context, coeffs []*big.Int) ([]Ball, error) {
	return isolate(ctx, coeffs, Fast)
}

func isolate(ctx context.Context, coeffs []*big.Int, prec int) ([]Ball, error) {
	a := aberth{points: startingPoints(coeffs)}
	a.discs = make([]Ball, len(a.points))
	a.settled = make([]bool, len(a.points))
	for ; ; prec = Next(prec) {
		if err := limit.Precision.Check(ctx, float64(prec), "separating the roots of a polynomial"); err != nil {
			return nil, err
		}
		a.p = FromInts(coeffs, prec)
		a.slope = a.p.Diff()
		if prec <= Fast && !a.inRange() {
			continue
		}
		if err := a.iterate(ctx, prec); err != nil {
			return nil, err
		}
		if done, err := a.certify(ctx); done || err != nil {
			return a.discs, err
		}
	}
}

// Next returns the precision to try when prec was not enough.
func Next(prec int) int { return max(2*prec, 128) }

type aberth struct {
	p, slope Poly
	points   []Ball
	discs    []Ball
	settled  []bool // the disc is small, and far from every other point
}

// startingPoints spreads points on the circles that the Newton polygon of the
// coefficients' sizes predicts for the roots.
func startingPoints(coeffs []*big.Int) []Ball {
	height := make([]float64, len(coeffs))
	var hull []int
	for i, c := range coeffs {
		if c.Sign() == 0 {
			continue
		}
		height[i] = FromInt(c, 64).Upper().Log2()
		for ; len(hull) >= 2; hull = hull[:len(hull)-1] {
			j, k := hull[len(hull)-2], hull[len(hull)-1]
			if (height[k]-height[j])*float64(i-j) > (height[i]-height[j])*float64(k-j)+1e-6 {
				break
			}
		}
		hull = append(hull, i)
	}
	points := make([]Ball, hull[0], len(coeffs)-1)
	for e := 1; e < len(hull); e++ {
		count := hull[e] - hull[e-1]
		whole, part := math.Modf((height[hull[e-1]] - height[hull[e]]) / float64(count))
		for k := range count {
			angle := 2*math.Pi*(float64(k)+0.27)/float64(count) + 2.4*float64(e)
			points = append(points, FromComplex(cmplx.Rect(math.Exp2(part), angle), int(whole), 64).Mid())
		}
	}
	return points
}

// inRange reports whether machine floats can hold the points. One at which only
// the value of p overflows waits for the next precision.
func (a *aberth) inRange() bool {
	for _, z := range a.points {
		if !z.IsZero() && math.Abs(z.Upper().Log2()) > 200 {
			return false
		}
	}
	return true
}

// iterate moves the unsettled points until rounding hides the value of p.
func (a *aberth) iterate(ctx context.Context, prec int) error {
	var moving []int
	for i, z := range a.points {
		if !a.settled[i] {
			a.points[i] = z.Round(prec).Mid()
			moving = append(moving, i)
		}
	}
	// Points approach a cluster at a linear rate, so the bound grows with the precision.
	for sweep := 0; len(moving) > 0 && sweep < 50+len(a.points)+prec; sweep++ {
		still := moving[:0]
		for _, i := range moving {
			if err := ctx.Err(); err != nil {
				return err
			}
			if a.move(i) {
				still = append(still, i)
			}
		}
		moving = still
	}
	return nil
}

// move makes one step of Aberth's iteration, and reports whether more may help.
func (a *aberth) move(i int) bool {
	z := a.points[i]
	value := a.p.Eval(z)
	if value.HasZero() {
		return false
	}
	newton := value.Mid().Quo(a.slope.Eval(z).Mid())
	step, stepExp := newton.scaled()
	var repulsion complex128
	for j, other := range a.points {
		if j != i {
			if gap, exp := z.Sub(other).scaled(); gap != 0 {
				repulsion += ldexp(step/gap, stepExp-exp)
			}
		}
	}
	// The slight twist breaks a symmetry that could hold a pair of points on a
	// line when their roots lie off it.
	twist := complex(1, 0.01*min(1, cmplx.Abs(repulsion)))
	correction := newton.Mul(FromComplex(twist/(1-repulsion), 0, Fast))
	if !correction.Finite() {
		correction = z.Mul(FromComplex(cmplx.Rect(1, float64(i+1)), 8-z.Prec()/2, z.Prec()))
	}
	a.points[i] = z.Sub(correction).Mid()
	return z.Upper().Less(correction.Upper().Shift(z.Prec() - 3))
}

// certify draws the discs and reports whether they are disjoint and refinable.
func (a *aberth) certify(ctx context.Context) (bool, error) {
	degree := NewMag(float64(len(a.points)), 0)
	for i, z := range a.points {
		if err := ctx.Err(); err != nil {
			return false, err
		}
		if !a.settled[i] {
			a.discs[i] = z.Widen(a.p.Eval(z).Upper().Mul(degree).Quo(a.slope.Eval(z).Lower()))
		}
	}
	done := true
	for i, disc := range a.discs {
		if err := ctx.Err(); err != nil {
			return false, err
		}
		// Each radius must be below an eighth of every distance from its centre.
		apart := disc.Accurate(20)
		for j := 0; apart && j < len(a.points); j++ {
			apart = j == i || disc.Rad().Shift(3).Less(a.points[i].Sub(a.points[j]).Lower())
		}
		a.settled[i] = apart && (a.settled[i] || a.slope.over(disc).Accurate(4))
		done = done && a.settled[i]
	}
	return done, nil
}
