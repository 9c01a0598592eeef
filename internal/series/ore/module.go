package ore

import (
	"context"

	"github.com/gfverify/gfverify/internal/base/abort"
	"github.com/gfverify/gfverify/poly"
)

// A Module is a space of finite dimension over the rational functions, on which D acts.
// Images[i] is the image of the i-th basis vector.
type Module struct {
	Algebra
	Images []Vector
}

// Companion returns the module whose basis is f, Df, D^2 f, ... for a solution f of the nonzero operator l.
func (l Operator) Companion() Module {
	m := Module{Algebra: l.Algebra}
	for i := 1; i < l.Order(); i++ {
		m.Images = append(m.Images, Unit(i))
	}
	if l.Order() > 0 {
		m.Images = append(m.Images, Vector{l.Coeffs[:l.Order()], l.Lead().Neg()})
	}
	return m
}

// DirectSum returns the module whose basis is that of m followed by that of n.
func (m Module) DirectSum(n Module) Module {
	images := append([]Vector{}, m.Images...)
	for _, v := range n.Images {
		images = append(images, Vector{append(zeros(len(m.Images)), v.Num...), v.Den})
	}
	return Module{m.Algebra, images}
}

// Tensor returns the module of products. That of basis vectors i of m and j of n is at place i*len(n.Images) + j.
func (m Module) Tensor(ctx context.Context, n Module) (_ Module, err error) {
	defer abort.Catch(&err)
	product := func(v, w Vector) Vector {
		p := Vector{zeros(len(m.Images) * len(n.Images)), mul(ctx, v.Den, w.Den)}
		for i, a := range v.Num {
			copy(p.Num[i*len(n.Images):], scaleEntries(ctx, w.Num, a))
		}
		return p
	}
	t := Module{Algebra: m.Algebra}
	for i, v := range m.Images {
		for j, w := range n.Images {
			if m.IsShift {
				t.Images = append(t.Images, product(v, w))
			} else {
				t.Images = append(t.Images, product(v, Unit(j)).add(ctx, product(Unit(i), w)))
			}
		}
	}
	return t, nil
}

// Apply returns Dv.
func (m Module) Apply(ctx context.Context, v Vector) (_ Vector, err error) {
	defer abort.Catch(&err)
	if m.IsShift {
		next := func(p *poly.Poly) *poly.Poly { return Shifted(p, m.Var, 1) }
		image := combine(ctx, mapEntries(v.Num, next), m.Images)
		return Vector{image.Num, mul(ctx, image.Den, next(v.Den))}.reduced(ctx), nil
	}
	// D(N/d) = (N' - N*d'/d + N*Images)/d.
	logNum, logDen := cancel(ctx, v.Den.Diff(m.Var), v.Den)
	own := mapEntries(v.Num, func(p *poly.Poly) *poly.Poly {
		return mul(ctx, p.Diff(m.Var), logDen).Sub(mul(ctx, p, logNum))
	})
	image := combine(ctx, v.Num, m.Images).add(ctx, Vector{own, logDen})
	return Vector{image.Num, mul(ctx, image.Den, v.Den)}.reduced(ctx), nil
}

// Annihilator returns the primitive operator of least order that takes v to zero.
//
// For shifts, the recurrence holds at n if the module's rules hold at n, n+1, ..., and neither they
// nor v have a pole there: it is an identity of rational functions, none of which has a pole at n.
func (m Module) Annihilator(ctx context.Context, v Vector) (Operator, error) {
	started := false
	coeffs, err := FirstDependency(ctx, func() (_ Vector, err error) {
		if started {
			v, err = m.Apply(ctx, v)
		}
		started = true
		return v, err
	})
	return m.New(coeffs...), err
}

// LCLM returns the least common left multiple of nonzero operators, which annihilates every sum of
// their solutions. A recurrence holds from where both do and their leading coefficients have no more roots.
func LCLM(ctx context.Context, l, m Operator) (Operator, error) {
	switch {
	case l.Order() == 0:
		return m, nil
	case m.Order() == 0 || l.Equal(m):
		return l, nil
	}
	both := Unit(l.Order())
	both.Num[0] = poly.Int(1)
	return l.Companion().DirectSum(m.Companion()).Annihilator(ctx, both)
}
