// Package polyhedron reasons about the integer points that satisfy a few linear
// inequalities in a few variables.
//
// A number that would not fit a word unwinds by package abort, as undecided.
package polyhedron

import (
	"math"

	"github.com/gfverify/gfverify/internal/base/abort"
	"github.com/gfverify/gfverify/internal/base/limit"
)

// MaxVars is the greatest number of variables.
const MaxVars = 8

// A Point gives each variable, by its position, an integer.
type Point [MaxVars]int64

// A Form is Const plus the sum of Coeffs[i] times variable i. As a constraint
// it says that this is not negative.
type Form struct {
	Coeffs Point
	Const  int64
}

// Var returns the variable at position i.
func Var(i int) (f Form) {
	f.Coeffs[i] = 1
	return f
}

// Combine returns a*f + b*g.
func Combine(a int64, f Form, b int64, g Form) Form {
	for i := range f.Coeffs {
		f.Coeffs[i] = dot(a, f.Coeffs[i], b, g.Coeffs[i])
	}
	f.Const = dot(a, f.Const, b, g.Const)
	return f
}

func dot(a, x, b, y int64) int64 {
	if math.Abs(float64(a)*float64(x))+math.Abs(float64(b)*float64(y)) > 1<<60 {
		abort.If(limit.Undecided("the linear conditions on the indices hold numbers that are too large"))
	}
	return a*x + b*y
}

// Plus returns f + c.
func (f Form) Plus(c int64) Form {
	f.Const = dot(1, f.Const, 1, c)
	return f
}

// Sub returns f - g.
func (f Form) Sub(g Form) Form { return Combine(1, f, -1, g) }

// Neg returns -f.
func (f Form) Neg() Form { return Form{}.Sub(f) }

// Not returns the constraint that holds exactly where f does not.
func (f Form) Not() Form { return f.Neg().Plus(-1) }

// IsConst reports whether no variable occurs.
func (f Form) IsConst() bool { return f.Coeffs == Point{} }

// Last returns the last variable that occurs, or -1.
func (f Form) Last() int {
	i := MaxVars - 1
	for i >= 0 && f.Coeffs[i] == 0 {
		i--
	}
	return i
}

// At returns the value at p.
func (f Form) At(p Point) int64 {
	value := f.Const
	for i, c := range f.Coeffs {
		value = dot(1, value, c, p[i])
	}
	return value
}

// Slope returns how much f grows when the point moves by step.
func (f Form) Slope(step Point) int64 { return f.At(step) - f.Const }

// Subst replaces each variable i by images[i].
func (f Form) Subst(images []Form) Form {
	result := Form{Const: f.Const}
	for i, image := range images {
		result = Combine(1, result, f.Coeffs[i], image)
	}
	return result
}

// content returns the greatest common divisor of the coefficients.
func (f Form) content() (g int64) {
	for _, c := range f.Coeffs {
		g = GCD(g, c)
	}
	return g
}

// Tight returns the constraint with coprime coefficients that the same integer points satisfy.
func (f Form) Tight() Form {
	if g := f.content(); g > 1 {
		for i := range f.Coeffs {
			f.Coeffs[i] /= g
		}
		f.Const = FloorDiv(f.Const, g)
	}
	return f
}

// Add returns p + times*q.
func (p Point) Add(times int64, q Point) Point {
	return Combine(1, Form{Coeffs: p}, times, Form{Coeffs: q}).Coeffs
}

// GCD returns the greatest common divisor, which is not negative.
func GCD(a, b int64) int64 {
	for b != 0 {
		a, b = b, a%b
	}
	return max(a, -a)
}

// FloorDiv returns the floor of a/b for positive b.
func FloorDiv(a, b int64) int64 {
	if a%b < 0 {
		return a/b - 1
	}
	return a / b
}
