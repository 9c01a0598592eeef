package poly_test

import (
	"context"
	"fmt"

	"github.com/gfverify/gfverify/poly"
)

func Example() {
	x, y := poly.Var("x"), poly.Var("y")
	p := x.Sub(y).Pow(3).Add(poly.Int(1))
	fmt.Println(p)
	fmt.Println(p.Diff("y"))
	fmt.Println(p.Subst(map[string]*poly.Poly{"y": poly.Int(1)}))
	// Output:
	// x^3 - 3*x^2*y + 3*x*y^2 - y^3 + 1
	// -3*x^2 + 6*x*y - 3*y^2
	// x^3 - 3*x^2 + 3*x
}

func ExampleGCD() {
	x, y := poly.Var("x"), poly.Var("y")
	fmt.Println(poly.GCD(context.Background(), x.Pow(6).Sub(y.Pow(6)), x.Pow(4).Sub(y.Pow(4))))
	// Output: x^2 - y^2 <nil>
}

func ExampleFactorize() {
	x, y := poly.Var("x"), poly.Var("y")
	fmt.Println(poly.Factorize(context.Background(), x.Pow(4).Add(poly.Int(4).Mul(y.Pow(4)))))
	// Output: (x^2 - 2*x*y + 2*y^2)*(x^2 + 2*x*y + 2*y^2) <nil>
}

func ExampleNewFrac() {
	x, one := poly.Var("x"), poly.Int(1)
	fmt.Println(poly.NewFrac(context.Background(), x.Pow(3).Sub(one), x.Pow(2).Sub(one)))
	// Output: (x^2 + x + 1)/(x + 1) <nil>
}

func ExamplePoly_MulTrunc() {
	// Each round of C = 1 + x*C^2 gains one Catalan number.
	x, c := poly.Var("x"), poly.Int(1)
	for n := range 5 {
		c = x.Mul(c.MulTrunc(c, n+1)).Add(poly.Int(1))
	}
	fmt.Println(c)
	// Output: 42*x^5 + 14*x^4 + 5*x^3 + 2*x^2 + x + 1
}

func ExampleCheckedPow() {
	_, err := poly.CheckedPow(context.Background(), poly.Var("x").Add(poly.Int(1)), 1_000_000)
	fmt.Println(err)
	// Output: this power is over the limit of 256 MB (raise it with --max-size)
}
