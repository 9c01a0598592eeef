package induction

import (
	"cmp"
	"fmt"
	"maps"
	"math/big"
	"slices"
	"strings"

	"github.com/gfverify/gfverify/internal/base/abort"
	"github.com/gfverify/gfverify/internal/lang/coqname"
	"github.com/gfverify/gfverify/internal/lang/eval"
	"github.com/gfverify/gfverify/internal/lang/syntax"
	"github.com/gfverify/gfverify/poly"
)

// A scope gives the Coq names of the indices in sight, and of a sequence within its own equation.
type scope struct {
	names   map[*syntax.Decl]string
	values  map[*syntax.Decl]*expr // the arguments of a function that is written out
	indices []string
	depth   int
}

// A claim is some equations on a region, which the premises describe as the user did.
type claim struct {
	region
	premises  string
	equations [][2]*expr
}

// fresh returns a name that hides none in sight. Indices of different scopes may share one.
func (d *development) fresh(text string, global bool, inSight []string) string {
	const taken = "Z Q sum product factorial binomial recursive fibonacci lucas nil eq_refl lia reflexivity exfalso Qinv_mult_distr"
	for name := coqname.Of(text); ; name += "_" {
		isGlobal, used := d.names[name]
		if !isGlobal && (!used || !global) && !slices.Contains(inSight, name) && !slices.Contains(strings.Fields(taken), name) {
			d.names[name] = global
			return name
		}
	}
}

// bind returns the scope with a further index.
func (d *development) bind(in scope, decl *syntax.Decl) (scope, string) {
	name := d.fresh(decl.Name, false, in.indices)
	inner := scope{map[*syntax.Decl]string{decl: name}, in.values, append(slices.Clip(in.indices), name), in.depth}
	maps.Copy(inner.names, in.names)
	return inner, name
}

func (d *development) claim(x syntax.Expr) (c claim) {
	_, universal := x.(*syntax.ForAll)
	require(universal)
	for _, decl := range eval.AncestryOf(x).Decls {
		if decl.Kind == syntax.Variable {
			d.declared[decl] = &function{name: d.fresh(decl.Name, true, nil)}
			d.parameters = append(d.parameters, d.declared[decl].name)
		}
	}
	var in scope
	for loop, ok := x.(*syntax.ForAll); ok; loop, ok = x.(*syntax.ForAll) {
		require(loop.Filter == nil)
		for _, b := range loop.Binders {
			require(b.UpTo == nil && !b.Primes && !b.Name.Large)
			outer := in
			var name string
			in, name = d.bind(in, b.Name)
			c.limit(d, b, apply(name), outer)
		}
		x = loop.Body
	}
	c.indices, c.equations = in.indices, d.equations(x, in)
	// A theorem that cannot fail would only pass for a check.
	require(!c.cell().IsEmpty() && slices.ContainsFunc(c.equations, func(sides [2]*expr) bool { return sides[0].text != sides[1].text }))
	return c
}

// limit adds the bounds of an index.
func (c *claim) limit(d *development, b syntax.Binder, index *expr, in scope) {
	order := func(low *expr, op string, high *expr) {
		c.premises += fmt.Sprintf("(%s %s %s)%%Z -> ", low, op, high)
		c.bounds = append(c.bounds, atLeast(high.linear(), low.linear().Add(constant(2-len(op))), 0))
	}
	switch ends, finite := b.Over.(*syntax.Range); {
	case finite:
		order(d.integer(ends.From, in), "<=", index)
		order(index, "<=", d.integer(ends.To, in))
	case b.Strict:
		order(d.integer(b.From, in), "<", index)
	default:
		order(d.integer(b.From, in), "<=", index)
	}
}

func (d *development) equations(x syntax.Expr, in scope) (equations [][2]*expr) {
	if x, ok := x.(*syntax.Logic); ok && x.Operator == "and" {
		for _, operand := range x.Operands {
			equations = append(equations, d.equations(operand, in)...)
		}
		return equations
	}
	chain, ok := x.(*syntax.Compare)
	require(ok && chain.Modulus == nil)
	right := d.rational(chain.Sides[0], in)
	for i, op := range chain.Operators {
		require(op == "=")
		equations = append(equations, [2]*expr{right, d.rational(chain.Sides[i+1], in)})
		right = equations[i][1]
	}
	return equations
}

// integer reads an expression that is plainly an integer.
func (d *development) integer(x syntax.Expr, in scope) *expr {
	n, ok := asInteger(d.rational(x, in), false)
	require(ok)
	return n
}

// asInteger returns a rational as the integer that it plainly is. Fixed powers count only if they are asked for.
func asInteger(x *expr, powers bool) (*expr, bool) {
	if _, ok := x.numeral(); ok {
		return x, true
	}
	if x.head == cast {
		return x.args[0], true
	}
	args := make([]*expr, len(x.args))
	ok := slices.Contains([]string{"+", "-", "*", negation}, x.head)
	if x.head == "^" {
		n, isNumeral := x.args[1].numeral()
		ok = powers && isNumeral && n.Sign() >= 0
	}
	for i := 0; ok && i < len(args); i++ {
		args[i], ok = asInteger(x.args[i], powers)
	}
	if !ok {
		return nil, false
	}
	return apply(x.head, args...), true
}

func (d *development) rational(x syntax.Expr, in scope) *expr {
	d.work++
	require(d.work < maxWork && in.depth < maxExponent)
	switch x := x.(type) {
	case *syntax.Number:
		require(!x.Leading)
		if x.Value.IsInt() {
			return whole(x.Value.Num())
		}
		return apply("/", whole(x.Value.Num()), whole(x.Value.Denom()))
	case *syntax.Name:
		switch {
		case in.values[x.Decl] != nil:
			return in.values[x.Decl]
		case x.Decl.Kind == syntax.Bound && in.names[x.Decl] != "":
			return apply(cast, apply(in.names[x.Decl]))
		case x.Decl.Kind == syntax.Variable && d.declared[x.Decl] != nil:
			return apply(d.declared[x.Decl].name)
		case x.Decl.Kind == syntax.Let:
			return d.rational(x.Decl.Body, scope{indices: in.indices, depth: in.depth + 1})
		}
	case *syntax.List:
		require(len(x.Items) == 1)
		return d.rational(x.Items[0], in)
	case *syntax.Sum:
		return d.operands(x.Operands, "+", "-", in)
	case *syntax.Product:
		return d.operands(x.Operands, "*", "/", in)
	case *syntax.Power:
		base, exponent := d.rational(x.Base, in), d.integer(x.Exponent, in)
		if n, ok := exponent.numeral(); ok && n.Sign() < 0 {
			d.assumeNonzero(base)
		}
		return apply("^", base, exponent)
	case *syntax.Apply:
		name, ok := x.Callee.(*syntax.Name)
		require(ok && len(x.Args) == len(name.Decl.Params))
		return d.applied(name.Decl, x.Args, in)
	case *syntax.Builtin:
		return d.builtin(x, in)
	}
	require(false)
	return nil
}

func (d *development) operands(operands []syntax.Operand, op, opposite string, in scope) (x *expr) {
	for _, operand := range operands {
		y := d.rational(operand.Expr, in)
		n, isNumeral := y.numeral()
		switch {
		case !operand.Inverse:
			x = join(op, 0, x, y)
		case x != nil || op == "*":
			if x = apply(opposite, cmp.Or(x, number(1)), y); op == "*" {
				d.assumeNonzero(y)
			}
		case isNumeral:
			x = whole(new(big.Int).Neg(n))
		default:
			x = apply(negation, y)
		}
	}
	return x
}

// applied reads a call of a declared function. Those of the Coq file take indices, so one
// that is given anything else, such as the base of a power, is written out.
func (d *development) applied(decl *syntax.Decl, args []syntax.Expr, in scope) *expr {
	if own := in.names[decl]; own != "" {
		require(len(args) == 1)
		return apply(own, d.integer(args[0], in))
	}
	inner := scope{values: map[*syntax.Decl]*expr{}, indices: in.indices, depth: in.depth + 1}
	var integers []*expr
	for i, param := range decl.Params {
		inner.values[param] = d.rational(args[i], in)
		if n, ok := asInteger(inner.values[param], false); ok && (len(args) == 1 || n.has(in.indices...)) {
			integers = append(integers, n)
		}
	}
	if len(integers) == len(args) {
		return apply(d.function(decl, in.depth).head, integers...)
	}
	require(decl.Kind == syntax.Function && len(decl.Cases) == 0)
	return d.rational(decl.Body, inner)
}

func (d *development) builtin(x *syntax.Builtin, in scope) *expr {
	switch x.Name {
	case "factorial":
		return apply(x.Name, d.integer(x.Args[0], in))
	case "binomial":
		top := d.rational(x.Args[0], in)
		if n, ok := asInteger(top, false); ok {
			top = apply(cast, n)
		}
		return apply(x.Name, top, d.integer(x.Args[1], in))
	case "sum", "product":
		loop, ok := x.Args[0].(*syntax.Comprehension)
		require(ok && len(x.Args) == 1 && loop.Filter == nil)
		return d.loop(x.Name, loop.Binders, loop.Body, in)
	case "floor":
		return apply(cast, floor(d.rational(x.Args[0], in)))
	case "harmonic":
		order := 1
		if len(x.Args) > 1 {
			order, _ = fixed(d.integer(x.Args[1], scope{}).linear())
		}
		return d.classical(x.Name, order).at(d.integer(x.Args[0], in))
	}
	f := d.classical(x.Name, 1) // before its argument is looked for, since pi has none
	return f.at(d.integer(x.Args[0], in))
}

func (d *development) loop(kind string, binders []syntax.Binder, body syntax.Expr, in scope) *expr {
	if len(binders) == 0 {
		return d.rational(body, in)
	}
	ends, ok := binders[0].Over.(*syntax.Range)
	require(ok)
	inner, k := d.bind(in, binders[0].Name)
	return apply(kind, d.integer(ends.From, in), floor(d.rational(ends.To, in)), apply(lambda, apply(k), d.loop(kind, binders[1:], body, inner)))
}

// floor returns an integer, or a quotient by a positive number, which Coq's division of integers rounds down.
func floor(x *expr) *expr {
	if n, ok := asInteger(x, false); ok {
		return n
	}
	require(x.head == "/")
	dividend, ok := asInteger(x.args[0], true)
	divisor, isNumeral := x.args[1].numeral()
	require(ok && isNumeral && divisor.Cmp(big.NewInt(1)) > 0 && !dividend.has("/"))
	return apply("/", dividend, x.args[1])
}

// assumeNonzero makes premises of the factors of a divisor that are polynomials in the parameters alone.
// An identity of rational functions says nothing where they vanish.
func (d *development) assumeNonzero(x *expr) {
	switch p, ok := x.polynomial(); {
	case x.head == "*":
		d.assumeNonzero(x.args[0])
		d.assumeNonzero(x.args[1])
	case x.head == "^" || x.head == negation:
		d.assumeNonzero(x.args[0])
	case ok && len(p.Vars()) > 0 && !slices.ContainsFunc(p.Vars(), func(v string) bool { return !slices.Contains(d.parameters, v) }):
		for _, f := range slices.Insert(abort.Must(poly.Factorize(d.ctx, p)).Factors, 0, poly.Factor{Poly: p}) {
			if !d.isAssumed(f.Poly) {
				_, primitive := f.Poly.Primitive()
				d.assumed = append(d.assumed, primitive)
			}
		}
	}
}

func (d *development) isAssumed(p *poly.Poly) bool {
	_, p = p.Primitive()
	return slices.ContainsFunc(d.assumed, p.Equal)
}
