package checker

import (
	"github.com/gfverify/gfverify/internal/algebra/certificate"
	"github.com/gfverify/gfverify/internal/base/limit"
	"github.com/gfverify/gfverify/internal/lang/syntax"
	"github.com/gfverify/gfverify/poly"
)

// written binds parameters both to their values and to the expressions given for them.
type written struct {
	values *scope
	exprs  map[*syntax.Decl]certificate.Expr
	depth  int
}

// transcribe copies a rational expression with its definitions written out.
// What is not plain arithmetic appears as its value.
func (e *evaluator) transcribe(x syntax.Expr, in written) (certificate.Expr, bool) {
	if expr, ok := e.transcribeParts(x, in); ok {
		return expr, true
	}
	f, err := evalAs(e, x, in.values, asFrac)
	if err != nil {
		return certificate.Expr{}, false
	}
	return certificate.OfFrac(f), true
}

func (e *evaluator) transcribeAll(xs []syntax.Expr, in written) ([]certificate.Expr, bool) {
	exprs := make([]certificate.Expr, len(xs))
	for i, x := range xs {
		var ok bool
		if exprs[i], ok = e.transcribe(x, in); !ok {
			return nil, false
		}
	}
	return exprs, true
}

// items returns those of a list that is written out, or else x alone.
func items(x syntax.Expr) []syntax.Expr {
	if l, ok := x.(*syntax.List); ok {
		return l.Items
	}
	return []syntax.Expr{x}
}

func (e *evaluator) transcribeParts(x syntax.Expr, in written) (expr certificate.Expr, ok bool) {
	// Written out, definitions that use each other twice would grow without bound.
	if in.depth > maxInlining {
		return expr, false
	}
	switch x := x.(type) {
	case *syntax.Name:
		if x.Decl.Kind == syntax.Let {
			return e.transcribe(x.Decl.Body, written{depth: in.depth + 1})
		}
		expr, ok = in.exprs[x.Decl]
	case *syntax.List:
		if len(x.Items) == 1 {
			return e.transcribe(x.Items[0], in)
		}
	case *syntax.Compare:
		if len(x.Sides) == 2 && x.Operators[0] == "=" && x.Modulus == nil {
			return e.transcribe(&syntax.Sum{Span: x.Span, Operands: []syntax.Operand{{Expr: x.Sides[0]}, {Inverse: true, Expr: x.Sides[1]}}}, in)
		}
	case *syntax.Sum:
		return e.transcribeOperands(x.Operands, certificate.Sum, in)
	case *syntax.Product:
		return e.transcribeOperands(x.Operands, certificate.Product, in)
	case *syntax.Power:
		if n, err := evalAs(e, x.Exponent, in.values, asInt); err == nil {
			expr, ok = e.transcribe(x.Base, in)
			expr = expr.Pow(n)
		}
	case *syntax.Apply:
		return e.transcribeApply(x, in)
	case *syntax.Builtin:
		if x.Name == "subst" {
			vars, err := evalAs(e, x.Args[1], in.values, asVariables)
			if err == nil {
				return e.transcribeSubst(x.Args[0], vars, items(x.Args[2]), in)
			}
		}
	}
	return expr, ok
}

func (e *evaluator) transcribeOperands(operands []syntax.Operand, op certificate.Op, in written) (certificate.Expr, bool) {
	var args []certificate.Expr
	for _, operand := range operands {
		arg, ok := e.transcribe(operand.Expr, in)
		switch {
		case !ok:
			return arg, false
		case operand.Inverse && op == certificate.Sum:
			arg = certificate.Apply(certificate.Negation, arg)
		case operand.Inverse:
			if len(args) == 0 {
				args = append(args, certificate.Of(poly.Int(1)))
			}
			args, arg = nil, certificate.Apply(certificate.Quotient, certificate.Apply(op, args...), arg)
		}
		args = append(args, arg)
	}
	return certificate.Apply(op, args...), true
}

func (e *evaluator) transcribeApply(x *syntax.Apply, in written) (none certificate.Expr, ok bool) {
	name, named := x.Callee.(*syntax.Name)
	if !named {
		return none, false
	}
	if name.Decl.Kind != syntax.Function {
		callee, err := e.eval(name, in.values)
		if err != nil {
			return none, false
		}
		params, err := e.parameters(name, callee, len(x.Args))
		if err != nil {
			return none, false
		}
		return e.transcribeSubst(name, params, x.Args, in)
	}
	args, ok := e.transcribeAll(x.Args, in)
	values, err := e.evalAll(x.Args, in.values)
	if !ok || err != nil || len(args) != len(name.Decl.Params) {
		return none, false
	}
	inner := written{exprs: map[*syntax.Decl]certificate.Expr{}, depth: in.depth + 1}
	for i, param := range name.Decl.Params {
		inner.values, inner.exprs[param] = inner.values.with(param, values[i]), args[i]
	}
	return e.transcribe(name.Decl.Body, inner)
}

func (e *evaluator) transcribeSubst(x syntax.Expr, vars []string, images []syntax.Expr, in written) (certificate.Expr, bool) {
	expr, ok := e.transcribe(x, in)
	args, all := e.transcribeAll(images, in)
	// Substitution is dense in each variable.
	vast := func(x certificate.Expr) bool {
		return x.Op == certificate.Literal && x.Poly.TotalDegree() > limit.Degree.Of(e.ctx)
	}
	if !ok || !all || len(args) != len(vars) || expr.Contains(vast) {
		return expr, false
	}
	substitution := map[string]certificate.Expr{}
	for i, v := range vars {
		substitution[v] = args[i]
	}
	return expr.Subst(substitution), true
}
