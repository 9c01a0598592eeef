package induction

import (
	"cmp"
	"fmt"
	"maps"
	"math/big"
	"slices"
	"strings"

	"github.com/gfverify/gfverify/internal/lang/coqname"
	"github.com/gfverify/gfverify/internal/lang/eval"
	"github.com/gfverify/gfverify/internal/lang/syntax"
)

// A scope gives the Coq names of the indices in sight, and of a sequence within its own equation.
type scope struct {
	names   map[*syntax.Decl]string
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
	const taken = "Z Q sum product factorial binomial recursive fibonacci lucas nil lia reflexivity exfalso"
	for name := coqname.Of(text); ; name += "_" {
		isGlobal, used := d.names[name]
		if !isGlobal && !(used && global) && !slices.Contains(inSight, name) && !slices.Contains(strings.Fields(taken), name) && !strings.HasPrefix(name, "Qinv") {
			d.names[name] = global
			return name
		}
	}
}

// bind returns the scope with a further index.
func (d *development) bind(in scope, decl *syntax.Decl) (scope, string) {
	name := d.fresh(decl.Name, false, in.indices)
	inner := scope{map[*syntax.Decl]string{decl: name}, append(slices.Clip(in.indices), name), in.depth}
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
	n, ok := d.asInteger(d.rational(x, in))
	require(ok)
	return n
}

func (d *development) asInteger(x *expr) (*expr, bool) {
	if _, ok := x.numeral(); ok {
		return x, true
	}
	if x.head == cast {
		return x.args[0], true
	}
	args := make([]*expr, len(x.args))
	ok := slices.Contains([]string{"+", "-", "*", negation}, x.head)
	for i := 0; ok && i < len(args); i++ {
		args[i], ok = d.asInteger(x.args[i])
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
		return apply("^", d.rational(x.Base, in), d.integer(x.Exponent, in))
	case *syntax.Apply:
		name, ok := x.Callee.(*syntax.Name)
		require(ok)
		if own := in.names[name.Decl]; own != "" && name.Decl.Kind != syntax.Bound {
			return d.called(&function{head: own, indices: in.indices[:1]}, x.Args, in)
		}
		return d.called(d.function(name.Decl, in.depth), x.Args, in)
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
			x = apply(opposite, cmp.Or(x, number(1)), y)
		case isNumeral:
			x = whole(new(big.Int).Neg(n))
		default:
			x = apply(negation, y)
		}
	}
	return x
}

func (d *development) called(f *function, args []syntax.Expr, in scope) *expr {
	require(len(args) == len(f.indices))
	integers := make([]*expr, len(args))
	for i, arg := range args {
		integers[i] = d.integer(arg, in)
	}
	return apply(f.head, integers...)
}

func (d *development) builtin(x *syntax.Builtin, in scope) *expr {
	switch x.Name {
	case "factorial":
		return apply(x.Name, d.integer(x.Args[0], in))
	case "binomial":
		top := d.rational(x.Args[0], in)
		if n, ok := d.asInteger(top); ok {
			top = apply(cast, n)
		}
		return apply(x.Name, top, d.integer(x.Args[1], in))
	case "sum", "product":
		loop, ok := x.Args[0].(*syntax.Comprehension)
		require(ok && len(x.Args) == 1 && loop.Filter == nil)
		return d.loop(x.Name, loop.Binders, loop.Body, in)
	case "harmonic":
		order := 1
		if len(x.Args) > 1 {
			order, _ = fixed(d.integer(x.Args[1], scope{}).linear())
		}
		return d.called(d.classical(x.Name, order), x.Args[:1], in)
	}
	return d.called(d.classical(x.Name, 1), x.Args, in)
}

func (d *development) loop(kind string, binders []syntax.Binder, body syntax.Expr, in scope) *expr {
	if len(binders) == 0 {
		return d.rational(body, in)
	}
	ends, ok := binders[0].Over.(*syntax.Range)
	require(ok)
	inner, k := d.bind(in, binders[0].Name)
	// A sum becomes a function of the module, where a sequence that is being defined is not yet in sight.
	maps.DeleteFunc(inner.names, func(decl *syntax.Decl, _ string) bool { return decl.Kind != syntax.Bound })
	return d.folded(kind, d.integer(ends.From, in), d.upperEnd(ends.To, in), in.indices, k, d.loop(kind, binders[1:], body, inner))
}

// upperEnd reads an integer, or a quotient by a positive number. A range rounds that down, as floor and Coq's division do.
func (d *development) upperEnd(x syntax.Expr, in scope) *expr {
	if floor, ok := x.(*syntax.Builtin); ok && floor.Name == "floor" {
		x = floor.Args[0]
	}
	end := d.rational(x, in)
	if end.head != "/" {
		n, ok := d.asInteger(end)
		require(ok)
		return n
	}
	dividend, ok := d.asInteger(end.args[0])
	divisor, isNumeral := end.args[1].numeral()
	require(ok && isNumeral && divisor.Cmp(big.NewInt(1)) > 0)
	return apply("/", dividend, end.args[1])
}

// folded names a sum or product, and its summand, as functions of the indices that they hold.
func (d *development) folded(kind string, low, high *expr, indices []string, k string, body *expr) *expr {
	within := func(x *expr) []string {
		return slices.DeleteFunc(slices.Clone(indices), func(index string) bool { return !x.has(index) })
	}
	summand := d.define(d.helper("F"), append(within(body), k), body)
	all := apply(kind, low, high, apply(summand.head, named(within(body))...))
	f := d.define(d.helper("S"), within(all), all)
	f.summand = summand
	x := apply(f.head, named(f.indices)...)
	x.shown = fmt.Sprintf("%s %s %s (fun %s => %s)", kind, low.tight(), high.tight(), k, body.shown)
	return x
}
