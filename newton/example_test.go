package newton_test

import (
	"context"
	"fmt"
	"log"

	"github.com/gfverify/gfverify/newton"
	"github.com/gfverify/gfverify/poly"
)

func ExampleBranches() {
	ctx := context.Background()
	x, c := poly.Var("x"), poly.Var("C")
	branches, err := newton.Branches(ctx, x.Mul(c.Pow(2)).Sub(c).Add(poly.Int(1)), "C")
	if err != nil {
		log.Fatal(err)
	}
	terms, _ := branches[0].Expand(ctx, 6)
	square, _ := branches[0].Pow(ctx, 2)
	equation, _ := square.MinPoly(ctx, "y")
	fmt.Println(terms)
	fmt.Println(equation)
	// Output:
	// 42*x^5 + 14*x^4 + 5*x^3 + 2*x^2 + x + 1
	// x^2*y^2 + 2*x*y - y + 1
}

func ExampleSeries_IsZero() {
	ctx := context.Background()
	x, one := poly.Var("x"), poly.Int(1)
	a, _ := newton.FromPoly(one.Sub(x)).NthRoot(ctx, 2)
	b, _ := newton.FromPoly(one.Add(x)).NthRoot(ctx, 2)
	c, _ := newton.FromPoly(one.Sub(x.Pow(2))).NthRoot(ctx, 2)
	product, _ := a.Mul(ctx, b)
	difference, _ := product.Sub(ctx, c)
	fmt.Println(difference.IsZero(ctx))
	// Output: true <nil>
}
