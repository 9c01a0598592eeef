package summation

import (
	"context"
	"go/ast"
	"go/parser"
	"go/token"
	"strconv"
	"strings"

	"github.com/gfverify/gfverify/internal/algebra/number"
	"github.com/gfverify/gfverify/internal/base/abort"
	"github.com/gfverify/gfverify/internal/series/extract"
	"github.com/gfverify/gfverify/internal/series/term"
	"github.com/gfverify/gfverify/poly"
)

func index(name string) string { return term.IndexName(name, 1) }

// parse reads a term in the syntax of Go. The letters from i to r are indices,
// C is the binomial, and a sum is sum(k, low, high, body), where high may be oo.
func parse(text string) term.Term { return build(abort.Must(parser.ParseExpr(text))) }

func build(e ast.Expr) term.Term {
	ctx := context.Background()
	switch e := e.(type) {
	case *ast.ParenExpr:
		return build(e.X)
	case *ast.BasicLit:
		return term.Int(abort.Must(strconv.ParseInt(e.Value, 10, 64)))
	case *ast.UnaryExpr:
		return term.Neg(build(e.X))
	case *ast.Ident:
		switch {
		case e.Name == "oo":
			return nil
		case e.Name == "phi":
			p, _ := term.AsPoly(parse("x*x - x - 1"))
			return term.FromNumber(abort.Must(number.RealRoots(ctx, p))[1])
		case e.Name == "Catalan":
			return extract.Leaf(branch("1 + x*Z*Z - Z"))
		case strings.Contains("ijklmnopqr", e.Name):
			return term.Var(index(e.Name))
		}
		return term.Var(e.Name)
	case *ast.BinaryExpr:
		a, b := build(e.X), build(e.Y)
		switch e.Op {
		case token.ADD:
			return abort.Must(term.Add(ctx, a, b))
		case token.MUL:
			return abort.Must(term.Mul(ctx, a, b))
		case token.QUO:
			return abort.Must(term.Quo(ctx, a, b))
		case token.REM:
			return abort.Must(term.Mod(ctx, a, b))
		}
		return abort.Must(term.Sub(ctx, a, b)) // also for == and >=
	}
	return buildCall(ctx, e.(*ast.CallExpr))
}

func buildCall(ctx context.Context, call *ast.CallExpr) term.Term {
	var a []term.Term
	for _, arg := range call.Args {
		a = append(a, build(arg))
	}
	switch name := call.Fun.(*ast.Ident).Name; name {
	case "C":
		return term.NewBinomial(a[0], a[1])
	case "fact":
		return term.NewFactorial(a[0])
	case "rising":
		return abort.Must(term.Rising(ctx, a[0], a[1]))
	case "pow":
		return abort.Must(term.Pow(ctx, a[0], a[1]))
	case "floor":
		return term.NewFloor(a[0])
	case "min":
		return abort.Must(term.Min(ctx, a[0], a[1]))
	case "ifzero":
		return term.If(a[0], term.Zero, a[1], a[2])
	case "sum":
		return term.NewSum(term.Indices(a[0])[0], a[1], a[2], a[3])
	case "product":
		return term.NewProduct(term.Indices(a[0])[0], a[1], a[2], a[3])
	case "coeff":
		return abort.Must(extract.Coefficient(ctx, a[0], "x", a[1]))
	case "H":
		return term.NewSum(index("h"), term.Int(1), a[0], abort.Must(term.PowInt(ctx, term.Var(index("h")), -1)))
	default:
		return term.Apply(function(name), a...)
	}
}

// claimOf reads "n >= 0, k >= n: left == right".
func claimOf(text string) Claim {
	conditions, statement, _ := strings.Cut(text, ":")
	claim := Claim{Term: parse(statement)}
	for condition := range strings.SplitSeq(conditions, ",") {
		p, _ := term.AsPoly(parse(condition))
		claim.Conditions = append(claim.Conditions, p)
		if name := index(strings.TrimSpace(condition)[:1]); p.Has(name) && !strings.Contains(strings.Join(claim.Indices, " "), name) {
			claim.Indices = append(claim.Indices, name)
		}
	}
	return claim
}

// fibonacci is 0 at negative indices, like the coefficients of a series.
type fibonacci struct{}

func (fibonacci) Parameters() []string        { return nil }
func (fibonacci) Key() string                 { return "F" }
func (fibonacci) Format(args []string) string { return "F(" + args[0] + ")" }

func (fibonacci) At(_ context.Context, args []int) (*poly.Frac, error) {
	a, b := poly.Int(0), poly.Int(1)
	for range args[0] {
		a, b = b, a.Add(b)
	}
	return a.Frac(), nil
}

func (fibonacci) Recurrence(context.Context) (term.Recurrence, error) {
	return term.Recurrence{Index: "n", Coeffs: []*poly.Poly{poly.Int(1), poly.Int(1), poly.Int(-1)}, ZeroBefore: true}, nil
}
