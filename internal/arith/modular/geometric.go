package modular

import "slices"

// A Geometric interpolates at the points 1, q, q^2, ... in two triangular
// steps, through the Newton basis N_k = (x-1)(x-q)...(x-q^(k-1)).
//
// With u_k = (q-1)...(q^k-1) and t_k = q^(k(k-1)/2), we have N_k(q^i) =
// t_k u_i/u_(i-k), and the q-binomial theorem expands N_k. So each step is a
// product with the one series sum (-1)^k t_k/u_k z^k (Bostan and Schost).
type Geometric struct {
	Ratio  uint64 // q
	field  Field
	kernel []uint64
	overU  []uint64 // 1/u_k
	uOverT []uint64 // u_k/t_k
}

// NewGeometric prepares for up to n points, where n is far below P. Its ratio is
// the first number from start on whose first n powers are distinct.
func (f Field) NewGeometric(start uint64, n int) *Geometric {
	q := start % f.P
	powers := f.Powers(q, n)
	if q == 0 || slices.Contains(powers[1:], 1) {
		return f.NewGeometric(q+1, n)
	}
	g := &Geometric{Ratio: q, field: f, kernel: make([]uint64, n), overU: make([]uint64, n), uOverT: make([]uint64, n)}
	u, t := uint64(1), uint64(1)
	for k, power := range powers {
		if k > 0 {
			u, t = f.Mul(u, power-1), f.Mul(t, powers[k-1])
		}
		g.overU[k], g.kernel[k] = u, t
	}
	f.InvAll(g.overU)
	g.scale(g.kernel, g.overU)
	copy(g.uOverT, g.kernel)
	f.InvAll(g.uOverT)
	for k := 1; k < n; k += 2 {
		g.kernel[k] = f.Neg(g.kernel[k])
	}
	return g
}

// ToNewton replaces the values at the first points by the Newton coefficients,
// times u_k. Entry k depends only on the entries up to k.
func (g *Geometric) ToNewton(v []uint64) {
	g.scale(v, g.overU)
	g.multiply(v)
	g.scale(v, g.uOverT)
}

// ToPowers replaces the output of ToNewton by the ordinary coefficients. Entry k
// depends only on the entries from k on.
func (g *Geometric) ToPowers(v []uint64) {
	slices.Reverse(v)
	g.multiply(v)
	slices.Reverse(v)
	g.scale(v, g.overU)
}

func (g *Geometric) multiply(v []uint64) {
	if len(v) >= 2*mulCutoff {
		product := g.field.MulTrunc(v, g.kernel, len(v))
		clear(v[copy(v, product):])
		return
	}
	// Reversed, entry k is a dot product with the entries from k on.
	slices.Reverse(v)
	for k := range v {
		v[k] = g.field.Dot(v[k:], g.kernel)
	}
	slices.Reverse(v)
}

func (g *Geometric) scale(v, factors []uint64) {
	for k, x := range v {
		v[k] = g.field.Mul(x, factors[k])
	}
}
