package polyhedron

import "slices"

// A Chart describes part of a cell in new variables: Images gives each old
// variable as a form in those of Cell. Distinct points have distinct images.
type Chart struct {
	Cell   Cell
	Images []Form
}

// Image returns the old coordinates of a point of the chart.
func (c Chart) Image(p Point) (image Point) {
	for i, f := range c.Images {
		image[i] = f.At(p)
	}
	return image
}

// Identity returns the images that leave n variables as they are.
func Identity(n int) []Form {
	images := make([]Form, n)
	for i := range images {
		images[i] = Var(i)
	}
	return images
}

func (c Cell) chart(vars []string, images []Form) Chart {
	cell := Cell{Vars: vars}
	for _, f := range c.Constraints {
		cell.Constraints = include(cell.Constraints, f.Subst(images))
	}
	return Chart{cell, images}
}

// Residue returns the points of c whose variable i leaves that remainder.
func (c Cell) Residue(i int, modulus, remainder int64) Chart {
	images := Identity(len(c.Vars))
	images[i].Coeffs[i], images[i].Const = modulus, remainder
	return c.chart(c.Vars, images)
}

// Slice returns, with one variable fewer, the points of c at which f is 0. The
// form must not be constant; ok is false if it is 0 at no integer point.
//
// Euclid's algorithm on the coefficients changes the variables, reversibly over
// the integers, until f can be solved for one.
func (c Cell) Slice(f Form) (_ Chart, ok bool) {
	if f.Const%f.content() != 0 {
		return Chart{}, false
	}
	f = f.Tight()
	n := len(c.Vars)
	images := Identity(n)
	change := func(step []Form) {
		f = f.Subst(step)
		for j := range images {
			images[j] = images[j].Subst(step)
		}
	}
	for {
		i := f.Last()
		for j := i; j >= 0; j-- {
			if a := f.Coeffs[j]; a != 0 && max(a, -a) < max(f.Coeffs[i], -f.Coeffs[i]) {
				i = j
			}
		}
		step, a := Identity(n), f.Coeffs[i]
		if a == 1 || a == -1 {
			step[i] = Combine(1, Var(i), -a, f)
			change(step)
			change(slices.Insert(Identity(n-1), i, Form{}))
			return c.chart(slices.Delete(slices.Clone(c.Vars), i, i+1), images), true
		}
		for j := range n {
			if j != i {
				step[i].Coeffs[j] = -(f.Coeffs[j] / a)
			}
		}
		change(step)
	}
}
