package resultant_test

import (
	"context"
	"fmt"

	"github.com/gfverify/gfverify/poly"
	"github.com/gfverify/gfverify/resultant"
)

var x, y, t, one = poly.Var("x"), poly.Var("y"), poly.Var("t"), poly.Int(1)

func ExampleResultant() {
	circle, hyperbola := x.Pow(2).Add(y.Pow(2)).Sub(one), x.Mul(y).Sub(one)
	fmt.Println(resultant.Resultant(context.Background(), circle, hyperbola, "x"))
	// Output: y^4 - y^2 + 1 <nil>
}

func ExampleDiscriminant() {
	fmt.Println(resultant.Discriminant(context.Background(), poly.Sum(t.Pow(3), x.Mul(t), y), "t"))
	// Output: -4*x^3 - 27*y^2 <nil>
}

func ExampleEliminate() {
	// The curve x = t^2 - 1, y = t^3 - t.
	curve := []*poly.Poly{t.Pow(2).Sub(one).Sub(x), t.Pow(3).Sub(t).Sub(y)}
	fmt.Println(resultant.Eliminate(context.Background(), curve, []string{"t"}))
	// Output: x^3 + x^2 - y^2 <nil>
}

func ExampleElementary() {
	fmt.Println(resultant.Elementary(poly.Sum(t.Pow(2), x.Mul(t), y), "t"))
	// Output: [-x y] <nil>
}

func ExampleSymmetric() {
	cubes := x.Pow(3).Add(y.Pow(3)).Frac()
	fmt.Println(resultant.Symmetric(context.Background(), cubes, []string{"x", "y"}, []string{"s1", "s2"}))
	// Output: s1^3 - 3*s1*s2 <nil>
}

func ExampleSolveLinear() {
	// u + v = x^2 + 1 and u + x*v = x^2 + x.
	matrix := [][]*poly.Frac{{one.Frac(), one.Frac()}, {one.Frac(), x.Frac()}}
	rhs := []*poly.Frac{x.Pow(2).Add(one).Frac(), x.Pow(2).Add(x).Frac()}
	fmt.Println(resultant.SolveLinear(context.Background(), matrix, rhs))
	// Output: [x^2 1] <nil>
}
