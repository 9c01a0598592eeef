package zpoly

import "context"

// Pow returns p^n for n >= 0.
func Pow(ctx context.Context, p *Poly, n int) *Poly {
	switch n {
	case 0:
		return One(p.vars)
	case 1:
		return p
	}
	if n%2 == 1 {
		return Mul(ctx, Pow(ctx, p, n-1), p)
	}
	h := Pow(ctx, p, n/2)
	return Mul(ctx, h, h)
}
