package lemma

import (
	"github.com/gfverify/gfverify/internal/algebra/certificate"
	"github.com/gfverify/gfverify/internal/base/limit"
	"github.com/gfverify/gfverify/internal/lang/eval"
	"github.com/gfverify/gfverify/internal/lang/syntax"
	"github.com/gfverify/gfverify/internal/lang/value"
	"github.com/gfverify/gfverify/poly"
)

// maxInlining bounds the calls that are written out, so that a recursive function ends.
const maxInlining = 8

// written binds parameters both to their values and to the expressions given for them.
type written struct {
	values *eval.Scope
	exprs  map[*syntax.Decl]certificate.Expr
	depth  int
	series *leaves // unless nil, a series stands as a variable
}

// transcribe copies a rational expression with its definitions written out.
// What is not plain arithmetic appears as its value, and is noted as computed.
func (h *harvest) transcribe(x syntax.Expr, in written) (certificate.Expr, bool) {
	if expr, ok := h.leaf(x, in); ok {
		return expr, true
	}
	if expr, ok := h.transcribeParts(x, in); ok {
		return expr, true
	}
	f, err := eval.As(h.ctx, h.workspace, x, in.values, value.AsFrac)
	if err != nil {
		return certificate.Expr{}, false
	}
	if !isAtom(x) {
		h.computed = append(h.computed, x)
	}
	return certificate.OfFrac(f), true
}

func isAtom(x syntax.Expr) bool {
	name, named := x.(*syntax.Name)
	_, number := x.(*syntax.Number)
	return number || named && name.Decl.Kind == syntax.Variable
}

func (h *harvest) transcribeAll(xs []syntax.Expr, in written) ([]certificate.Expr, bool) {
	exprs := make([]certificate.Expr, len(xs))
	for i, x := range xs {
		var ok bool
		if exprs[i], ok = h.transcribe(x, in); !ok {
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

func (h *harvest) transcribeParts(x syntax.Expr, in written) (expr certificate.Expr, ok bool) {
	// Written out, definitions that use each other twice would grow without bound.
	if in.depth > maxInlining {
		return expr, false
	}
	switch x := x.(type) {
	case *syntax.Name:
		if x.Decl.Kind == syntax.Let {
			return h.transcribe(x.Decl.Body, written{depth: in.depth + 1})
		}
		expr, ok = in.exprs[x.Decl]
	case *syntax.List:
		if len(x.Items) == 1 {
			return h.transcribe(x.Items[0], in)
		}
	case *syntax.Compare:
		if len(x.Sides) == 2 && x.Operators[0] == "=" && x.Modulus == nil {
			return h.transcribe(&syntax.Sum{Span: x.Span, Operands: []syntax.Operand{{Expr: x.Sides[0]}, {Inverse: true, Expr: x.Sides[1]}}}, in)
		}
	case *syntax.Sum:
		return h.transcribeOperands(x.Operands, certificate.Sum, in)
	case *syntax.Product:
		return h.transcribeOperands(x.Operands, certificate.Product, in)
	case *syntax.Power:
		if n, err := eval.As(h.ctx, h.workspace, x.Exponent, in.values, value.AsInt); err == nil {
			expr, ok = h.transcribe(x.Base, in)
			expr = expr.Pow(n)
		}
	case *syntax.Apply:
		return h.transcribeApply(x, in)
	case *syntax.Builtin:
		if x.Name == "subst" {
			vars, err := eval.As(h.ctx, h.workspace, x.Args[1], in.values, value.AsVariables)
			if err == nil {
				return h.transcribeSubst(x.Args[0], vars, items(x.Args[2]), in)
			}
		}
	}
	return expr, ok
}

func (h *harvest) transcribeOperands(operands []syntax.Operand, op certificate.Op, in written) (certificate.Expr, bool) {
	var args []certificate.Expr
	for _, operand := range operands {
		arg, ok := h.transcribe(operand.Expr, in)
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

func (h *harvest) transcribeApply(x *syntax.Apply, in written) (none certificate.Expr, ok bool) {
	name, named := x.Callee.(*syntax.Name)
	if !named {
		return none, false
	}
	if name.Decl.Kind != syntax.Function {
		params, err := h.workspace.Parameters(h.ctx, name, len(x.Args), in.values)
		if err != nil {
			return none, false
		}
		return h.transcribeSubst(name, params, x.Args, in)
	}
	args, ok := h.transcribeAll(x.Args, in)
	values, err := h.evalAll(x.Args, in.values)
	if !ok || err != nil || len(args) != len(name.Decl.Params) || len(name.Decl.Cases) > 0 {
		return none, false
	}
	inner := written{exprs: map[*syntax.Decl]certificate.Expr{}, depth: in.depth + 1}
	for i, param := range name.Decl.Params {
		inner.values, inner.exprs[param] = inner.values.With(param, values[i]), args[i]
	}
	return h.transcribe(name.Decl.Body, inner)
}

func (h *harvest) transcribeSubst(x syntax.Expr, vars []string, images []syntax.Expr, in written) (certificate.Expr, bool) {
	expr, ok := h.transcribe(x, in)
	args, all := h.transcribeAll(images, in)
	// Substitution is dense in each variable.
	vast := func(x certificate.Expr) bool {
		return x.Op == certificate.Literal && x.Poly.TotalDegree() > limit.Degree.Of(h.ctx)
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
