package asymptotic

import (
	"context"
	"math/big"
	"slices"

	"github.com/gfverify/gfverify/internal/arith/ball"
	"github.com/gfverify/gfverify/internal/base/abort"
)

// A connection says that, from its index N on, the sequence u is the sum of the weights times the truncated
// formal solutions, but for at most rest * modulus^n * n^-decay.
type connection struct {
	weights []ball.Ball
	rest    ball.Mag
}

// decay is the power of 1/n in the rest of a connection.
func (f *factoring) decay() int { return f.terms - f.drift - 3*len(f.r) }

// reach is the n beyond which the series in 1/n are tame enough to be bounded on a disc.
func (f *factoring) reach() int { return f.terms + 4*len(f.op) }

func mag(n int) ball.Mag { return ball.NewMag(float64(n), 0) }

func (f *factoring) disc(n int) ball.Ball {
	return ball.Int(0, f.prec).Widen(one().Quo(mag(n))).Round(f.prec)
}

// shrunk bounds, at 1/n for n >= N, a function that is O(h^terms), over (N/n)^terms. By the lemma of
// Schwarz its values on the disc of the reach suffice.
func (f *factoring) shrunk(onReach ball.Ball, n int) ball.Mag {
	return onReach.Upper().Mul(mag(f.reach()).Quo(mag(n)).Pow(f.terms))
}

// connect continues u exactly to the index N, and bounds what it does from there on. It returns nil if N is too small.
//
// Let R be the product of the factors. For v = u, and for each truncated solution, R v is at most a known
// multiple of (N/n)^g. Undoing one factor after another by sums from infinity gives a small p(v) with R p(v) = R v.
// So v - p(v) lies in the kernel of R, which has dimension s, and is known by its values at N. The weights solve
// that linear system, and then u less the weighted solutions is p(u) less the weighted p's.
func (f *factoring) connect(ctx context.Context, n int) *connection {
	s, h := len(f.r), ball.Int(int64(n), f.prec).Inv()
	g := f.decay() + s
	for _, r := range f.r {
		if !r[1:].Bound(h.Upper()).Less(mag(f.drift)) {
			return nil
		}
	}
	// Since |r| >= 1 - drift/n, undoing a factor turns the bound (N/n)^(x+1) into gain * (N/n)^x, by induction from infinity.
	x := ball.Int(int64(g-s), roughPrec)
	margin := x.Quo(x.Mul(h).Add(ball.Int(1, roughPrec))).Sub(ball.Int(int64(f.drift), roughPrec))
	if margin.Sign() <= 0 {
		return nil
	}
	gain := mag(n).Quo(margin.Lower())
	coordinates := func(w [][]ball.Ball, image ball.Mag) (column []ball.Ball) {
		for k := range s {
			column = append(column, w[k][0].Widen(image.Mul(gain.Pow(s-k))))
		}
		return column
	}
	var columns [][]ball.Ball
	var images []ball.Mag
	for _, y := range f.solutions {
		w, image := f.solutionAt(ctx, y, n)
		columns, images = append(columns, coordinates(w, image)), append(images, image)
	}
	w := f.descend(f.valuesAt(ctx, n), h)
	c := &connection{rest: f.image(ctx, w, n)}
	if c.weights = solveBalls(columns, coordinates(w, c.rest)); c.weights == nil {
		return nil
	}
	for j, weight := range c.weights {
		c.rest = c.rest.Add(weight.Upper().Mul(images[j]))
	}
	if c.rest = c.rest.Mul(gain.Pow(s)).Mul(mag(n).Pow(f.decay())); !c.rest.Finite() {
		return nil
	}
	return c
}

// solutionAt returns the descent of y at N, and the bound on R y. That uses log(n)/log(N) <= n/N.
func (f *factoring) solutionAt(ctx context.Context, y logSeries, n int) (w [][]ball.Ball, image ball.Mag) {
	index, wide := ball.Int(int64(n), f.prec), f.disc(f.reach())
	log := abort.Must(ball.Log(ctx, index))
	weights := ball.Poly{abort.Must(ball.Exp(ctx, log.Mul(y.exponent).Round(y.root.Prec()))).Mul(y.root.Pow(n))}
	for l := 1; l < len(y.parts); l++ {
		weights = append(weights, weights[l-1].Mul(log).Quo(ball.Int(int64(l), f.prec)))
	}
	values, onReach := make([]ball.Ball, len(f.r)+1), make([][]ball.Ball, len(y.parts))
	for i := range values {
		near, far := y.at(ctx, index.Inv(), i), y.at(ctx, wide, i)
		for l, weight := range weights {
			values[i], onReach[l] = values[i].Add(near[l].Mul(weight)), append(onReach[l], far[l])
		}
	}
	for l, weight := range weights {
		image = image.Add(f.shrunk(f.descend(onReach[l], wide)[len(f.r)][0], n).Mul(weight.Upper()))
	}
	return f.descend(values, index.Inv()), image
}

// image returns a W with |R u| <= W (N/n)^g for all n >= N, given the descent w of u at N.
//
// Take the least W for any finite range. As |r| <= 1 + drift/n, induction gives |w[k]| <= V N^-k (n/N)^(drift+s-k),
// where V is the greatest of W N^s and of the |w[k]| N^k at N. That bounds the small terms in M w[s] = -sum e[k] w[k].
// At h = 0, M is a product of factors S - root with |root| < 1, and undoing each from N forwards is a contraction.
// A factor with an absent root, which is larger, is undone from infinity, since u has no share in it.
// So W is at most a constant plus a fraction of itself.
func (f *factoring) image(ctx context.Context, w [][]ball.Ball, n int) ball.Mag {
	s := len(f.r)
	var largest, forcing, change ball.Mag
	_, e := f.divide(f.disc(f.reach()))
	for k := range s {
		largest = largest.Max(w[k][0].Upper().Mul(mag(n).Pow(k)))
		forcing = forcing.Add(f.shrunk(e[k], n))
	}
	atZero, _ := f.divide(ball.Int(0, f.prec))
	near, _ := f.divide(f.disc(n))
	for i := range near {
		change = change.Add(near[i].Sub(atZero[i]).Upper())
	}
	slack := one().Add(one().Quo(mag(n))).Pow(f.decay() + s) // the most by which the weight falls in one step
	var initial ball.Mag
	gain, values := one(), slices.Clone(w[s])
	for _, lesser := range f.lesser {
		root := abort.Must(lesser.Enclose(ctx, f.prec)).Quo(f.modulus)
		gain = gain.Mul(slack.Mul(root.Upper()).Geometric(0))
		initial, gain = initial.Add(gain.Mul(values[0].Upper())), gain.Mul(slack)
		for i := range len(values) - 1 {
			values[i] = values[i+1].Sub(root.Mul(values[i]))
		}
		values = values[:len(values)-1]
	}
	for _, absent := range f.absent {
		gain = gain.Quo(abort.Must(absent.Enclose(ctx, f.prec)).Quo(f.modulus).Lower().Gap(one()))
	}
	gain = gain.Quo(atZero[len(atZero)-1].Lower())
	fraction := gain.Mul(change.Add(forcing.Mul(mag(n).Pow(s))))
	if !fraction.Less(one()) {
		return infinite()
	}
	return initial.Add(gain.Mul(forcing).Mul(largest)).Mul(fraction.Geometric(0))
}

// valuesAt returns u(n+i) / modulus^(n+i), for i below the order.
func (f *factoring) valuesAt(ctx context.Context, n int) (values []ball.Ball) {
	order := len(f.initial)
	den, nums := big.NewInt(1), make([]*big.Int, order)
	for _, r := range f.initial {
		den.Mul(den, r.Denom())
	}
	for i, r := range f.initial {
		nums[i] = new(big.Int).Quo(den, r.Denom())
		nums[i].Mul(nums[i], r.Num())
	}
	var c, product big.Int
	coefficient := func(i, n int) *big.Int {
		c.SetInt64(0)
		for _, a := range f.op[i] {
			c.Mul(&c, big.NewInt(int64(n))).Add(&c, a.Num())
		}
		return &c
	}
	for k := f.first; k < n; k++ {
		abort.Poll(ctx)
		next := new(big.Int)
		for i, num := range nums {
			next.Sub(next, product.Mul(num, coefficient(i, k)))
		}
		lead := coefficient(order, k)
		for _, num := range nums[1:] {
			num.Mul(num, lead)
		}
		nums = append(nums[1:], next)
		den.Mul(den, lead)
	}
	for i, num := range nums {
		values = append(values, ball.FromInt(num, f.prec).Quo(ball.FromInt(den, f.prec)).Quo(f.modulus.Pow(n+i)))
	}
	return values
}

// solveBalls returns the weights with which the columns add up to the right side, or nil. It does not
// pivot: the factors make the matrix nearly triangular.
func solveBalls(columns [][]ball.Ball, right []ball.Ball) []ball.Ball {
	columns = append(slices.Clone(columns), right)
	for k := range right {
		pivot := slices.Clone(columns[k])
		for _, column := range columns[k+1:] {
			column[k] = column[k].Quo(pivot[k])
			for i := range column {
				if i != k {
					column[i] = column[i].Sub(pivot[i].Mul(column[k]))
				}
			}
		}
	}
	if slices.ContainsFunc(right, func(z ball.Ball) bool { return !z.Finite() }) {
		return nil
	}
	return right
}
