package cogrowth

import (
	"context"

	"github.com/gfverify/gfverify/internal/words/group"
	"github.com/gfverify/gfverify/poly"
)

// A change of variables leads from the free convolution to the wanted series Y:
// G = scale * Y, and each letter's variable t is Y times its slope.
type change struct {
	names  []string // of the t, by letter
	slopes map[string]*poly.Frac
	scale  *poly.Frac
}

func plainWalks(weights []string) change {
	c := change{names: weights, slopes: map[string]*poly.Frac{}, scale: poly.Int(1).Frac()}
	for _, w := range weights {
		c.slopes[w] = poly.Var(w).Frac()
	}
	return c
}

// nonBacktracking is the change for reduced words. In the group algebra, let A
// be the sum of the letters, each times w/(1 - ww'), where w' is the weight of
// its inverse, and D the sum of all ww'/(1 - ww'). Then the reduced words add up
// to 1/(1 + D - A): the weighted form of the Grigorchuk and Ihara-Bass formula.
func nonBacktracking(ctx context.Context, g *group.Group, weights []string) (change, error) {
	c := change{slopes: map[string]*poly.Frac{}, scale: poly.Int(1).Frac()}
	for letter, weight := range weights {
		inverse, _ := g.Inverse(letter)
		w, backAndForth := poly.Var(weight), poly.Var(weight).Mul(poly.Var(weights[inverse]))
		slope, err := poly.NewFrac(ctx, w, poly.Int(1).Sub(backAndForth))
		if err != nil {
			return c, err
		}
		name := "#" + weight + " " + weights[inverse]
		c.names, c.slopes[name] = append(c.names, name), slope
		part, err := poly.NewFrac(ctx, backAndForth, poly.Int(1).Sub(backAndForth))
		if err != nil {
			return c, err
		}
		if c.scale, err = c.scale.Add(ctx, part); err != nil {
			return c, err
		}
	}
	return c, nil
}

// apply turns the equation for the sum of the u_i into one for Y, again called total.
func (c change) apply(ctx context.Context, p *poly.Poly, factors int) (*poly.Poly, error) {
	y, images := poly.Var(total), map[string]*poly.Frac{}
	var err error
	for name, slope := range c.slopes {
		if images[name], err = slope.Mul(ctx, y.Frac()); err != nil {
			return nil, err
		}
	}
	sum := c.scale.Num().Mul(y).Add(c.scale.Den().Mul(poly.Int(int64(factors - 1))))
	if images[total], err = poly.NewFrac(ctx, sum, c.scale.Den()); err != nil {
		return nil, err
	}
	f, err := p.Frac().Subst(ctx, images)
	if err != nil {
		return nil, err
	}
	return f.Num(), nil
}
