// Package term holds symbolic expressions in integer indices, such as the
// sides of a statement for all n.
//
// A term means exactly what [Eval] computes at each choice of its indices, and
// has no value where Eval gives an error. So the constructors simplify nothing
// that could hide an error: n/n remembers its divisor, and 0*(1/n) stays a
// product. Variables that are not indices are parameters, and stay symbolic.
//
// Terms are immutable. Read the nodes with a type switch, and make them with
// the constructors.
package term

import (
	"context"
	"strconv"
	"strings"

	"github.com/gfverify/gfverify/internal/algebra/number"
	"github.com/gfverify/gfverify/poly"
)

// indexMark cannot occur in a name that a user writes.
const indexMark = "#"

// IndexName returns the variable, for use in polynomials, of the index that
// prints as name. Indices in scope together need different ids or names.
func IndexName(name string, id int) string { return name + indexMark + strconv.Itoa(id) }

// IsIndex reports whether the variable is an index rather than a parameter.
func IsIndex(variable string) bool { return strings.Contains(variable, indexMark) }

// Display returns the name under which a variable prints.
func Display(variable string) string {
	name, _, _ := strings.Cut(variable, indexMark)
	return name
}

// A Term is a pointer to one of the node types of this package.
type Term interface {
	String() string
	// parts lists the terms directly below, and with rebuilds the node from such a list.
	parts() []Term
	with(ctx context.Context, parts []Term) (Term, error)
}

// A Rational is a rational function of indices and parameters.
type Rational struct {
	Value *poly.Frac
	// Divisors are the polynomials with an index that were divided by. The term
	// has no value where one is 0, and Value's denominator is 0 nowhere else.
	Divisors []*poly.Poly
}

// A Constant is a number that is not rational.
type Constant struct{ Value *number.Number }

// An Addition has two or more terms, none of them an Addition.
type Addition struct{ Terms []Term }

// A Multiplication has two or more factors, none of them a Multiplication.
type Multiplication struct{ Factors []Term }

// A Power has a fixed exponent. A quotient is a product with a Power of -1.
type Power struct {
	Base     Term
	Exponent int
}

// An Exponential is a power whose exponent varies. 0^0 is 1.
type Exponential struct{ Base, Exponent Term }

// A Factorial has a value where its argument is an integer that is not negative.
type Factorial struct{ Arg Term }

// A Binomial is Top (Top-1) ... (Top-Bottom+1) / Bottom!, and 0 where Bottom is
// negative. Top may be anything, and Bottom must be an integer.
type Binomial struct{ Top, Bottom Term }

// A Floor is the greatest integer that is not above its argument.
type Floor struct{ Arg Term }

// A Relation says how a term compares with 0.
type Relation int

// The relations that a [Branch] can test.
const (
	Zero        Relation = iota // = 0
	NonNegative                 // >= 0
)

// A Branch is Then where Test stands in the relation to 0, and otherwise Else.
// Only the side that is taken needs a value.
type Branch struct {
	Test       Term
	Is         Relation
	Then, Else Term
}

// An Application is a function of integers at its arguments.
type Application struct {
	Of   Function
	Args []Term
}

// A Range lets Index run over the integers from Low to High, which need not be
// integers themselves. High is nil if there is no end.
type Range struct {
	Index     string
	Low, High Term
}

// A Sum adds Body over a range, and is 0 if that is empty.
type Sum struct {
	Range
	Body Term
}

// A Product multiplies Body over a finite range, and is 1 if that is empty.
type Product struct {
	Range
	Body Term
}

// A Function of integers is known to this package only by its values.
type Function interface {
	// Key is the same only for functions that are the same.
	Key() string
	// Format writes the function at the given arguments.
	Format(args []string) string
	// Parameters lists the variables that a value may hold.
	Parameters() []string
	// At returns one value, a rational function of parameters.
	At(ctx context.Context, args []int) (*poly.Frac, error)
}

// A Sequence is a Function of one integer that satisfies a linear recurrence.
type Sequence interface {
	Function
	Recurrence(ctx context.Context) (Recurrence, error)
}

// A Recurrence says that a(n) has a value, and that the sum of Coeffs[i](n) *
// a(n+i) is 0, for every n >= From. The last coefficient is not the zero
// polynomial, but may have roots anywhere.
type Recurrence struct {
	Index  string // the variable n of the coefficients; any others are parameters
	Coeffs []*poly.Poly
	From   int
	Always bool // if it says so of every integer, not only from From on
	// Increment, unless nil, is a(n+1) - a(n) for every n >= From, as for harmonic numbers.
	Increment *poly.Frac
	// If ZeroBefore is set, a(n) is 0 for every n < First. Otherwise nothing is
	// said of those n.
	First      int
	ZeroBefore bool
}
