package catalytic

import (
	"context"
	"go/ast"
	"go/parser"
	"go/token"
	"slices"
	"strconv"
	"strings"

	"github.com/gfverify/gfverify/internal/base/abort"
	"github.com/gfverify/gfverify/newton"
	"github.com/gfverify/gfverify/poly"
)

// A reader makes drafts from equations in Go's syntax, with pow(f, n), diff(f, v),
// at(f, v, g), and delta(f, a) for the divided difference at u = a.
type reader struct {
	ctx context.Context
	*Draft
}

// read takes a system such as "F(t, u) G(t, u): F == ...; G == ...".
func read(ctx context.Context, text string) (reader, []*newton.Series) {
	head, body, _ := strings.Cut(text, ":")
	var unknowns []Unknown
	for one := range strings.FieldsSeq(strings.ReplaceAll(head, ", ", ",")) {
		name, params, _ := strings.Cut(strings.TrimSuffix(one, ")"), "(")
		unknowns = append(unknowns, Unknown{name, strings.Split(params, ",")})
	}
	r := reader{ctx, NewDraft(unknowns...)}
	var equations []*newton.Series
	for equation := range strings.SplitSeq(body, ";") {
		equations = append(equations, r.parse(equation))
	}
	return r, equations
}

func (r reader) parse(text string) *newton.Series { return r.eval(abort.Must(parser.ParseExpr(text))) }

func (r reader) eval(x ast.Expr) *newton.Series {
	switch x := x.(type) {
	case *ast.ParenExpr:
		return r.eval(x.X)
	case *ast.BasicLit:
		return newton.FromPoly(poly.Int(abort.Must(strconv.ParseInt(x.Value, 10, 64))))
	case *ast.UnaryExpr:
		return r.eval(x.X).Neg()
	case *ast.Ident:
		if i := r.index(x.Name); i >= 0 {
			return r.Unknown(i)
		}
		return variable(x.Name)
	case *ast.BinaryExpr:
		a, b := r.eval(x.X), r.eval(x.Y)
		switch x.Op {
		case token.ADD:
			return abort.Must(a.Add(r.ctx, b))
		case token.MUL:
			return abort.Must(a.Mul(r.ctx, b))
		case token.QUO:
			return abort.Must(r.Quo(r.ctx, a, b))
		}
		return abort.Must(a.Sub(r.ctx, b))
	}
	return r.call(x.(*ast.CallExpr))
}

func (r reader) index(name string) int {
	return slices.IndexFunc(r.unknowns, func(u Unknown) bool { return u.Name == name })
}

func (r reader) call(x *ast.CallExpr) *newton.Series {
	var args []*newton.Series
	for _, arg := range x.Args {
		args = append(args, r.eval(arg))
	}
	name := x.Fun.(*ast.Ident).Name
	switch name {
	case "pow":
		return abort.Must(args[0].Pow(r.ctx, abort.Must(strconv.Atoi(x.Args[1].(*ast.BasicLit).Value))))
	case "diff":
		return abort.Must(r.Diff(r.ctx, args[0], args[1].Vars()[0]))
	case "at":
		return abort.Must(r.Subst(r.ctx, args[0], map[string]*newton.Series{args[1].Vars()[0]: args[2]}))
	case "delta":
		value := abort.Must(r.Subst(r.ctx, args[0], map[string]*newton.Series{"u": args[1]}))
		return abort.Must(r.Quo(r.ctx, abort.Must(args[0].Sub(r.ctx, value)), abort.Must(variable("u").Sub(r.ctx, args[1]))))
	case "catalan":
		relation := poly.Int(1).Add(args[0].Formula().Num().Mul(poly.Var("C").Pow(2))).Sub(poly.Var("C"))
		return abort.Must(newton.Branches(r.ctx, relation, "C"))[0]
	}
	images := map[string]*newton.Series{}
	for k, param := range r.unknowns[r.index(name)].Params {
		images[param] = args[k]
	}
	return abort.Must(r.Subst(r.ctx, r.Unknown(r.index(name)), images))
}
