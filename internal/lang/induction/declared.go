package induction

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/gfverify/gfverify/internal/base/abort"
	"github.com/gfverify/gfverify/internal/lang/syntax"
	"github.com/gfverify/gfverify/internal/series/sequence"
	"github.com/gfverify/gfverify/internal/series/term"
	"github.com/gfverify/gfverify/poly"
)

// function returns what a let or a sequence statement defines.
func (d *development) function(decl *syntax.Decl, depth int) *function {
	if f, ok := d.declared[decl]; ok {
		require(f != nil && f.head != "") // nil while it is being defined
		return f
	}
	require(decl.Kind == syntax.Sequence || decl.Kind == syntax.Function && decl.Body != nil)
	d.declared[decl] = nil
	name := d.fresh(decl.Name, true, nil)
	in := scope{names: map[*syntax.Decl]string{decl: name}, depth: depth + 1}
	for _, param := range decl.Params {
		in, _ = d.bind(in, param)
	}
	switch branch, _ := decl.Body.(*syntax.Builtin); {
	case decl.Kind == syntax.Sequence:
		d.declared[decl] = d.sequence(name, decl.Recurrence, in)
	case len(decl.Cases) > 0 || branch != nil && branch.Name == "if":
		require(len(in.indices) == 1)
		d.declared[decl] = d.byCases(name, decl, in)
	default:
		body := d.rational(decl.Body, in)
		require(!body.has(name))
		d.declared[decl] = d.define(name, in.indices, body)
	}
	return d.declared[decl]
}

// classical returns a sequence that is built in.
func (d *development) classical(name string, order int) *function {
	key := fmt.Sprint(name, " ", order)
	if f := d.classics[key]; f != nil {
		return f
	}
	index := d.fresh("n", false, nil)
	n, indices := apply(index), []string{index}
	var f *function
	switch name {
	case "catalan":
		f = d.define(d.fresh(name, true, nil), indices, apply("/", apply("binomial", apply(cast, apply("*", number(2), n)), n), apply(cast, n).plus(1)))
	case "harmonic":
		k := d.fresh("k", false, indices)
		f = d.define(d.fresh(name, true, nil), indices, apply("sum", number(1), n, apply(lambda, apply(k), apply("/", number(1), power(apply(cast, apply(k)), order)))))
	default:
		terms := map[string]term.Sequence{"fibonacci": sequence.Fibonacci(), "lucas": sequence.Lucas()}[name]
		require(terms != nil)
		f = &function{name: name, head: name, indices: indices, first: 2, start: func(i int) *expr {
			require(i > -indexSlack)
			return integer(abort.Must(terms.At(d.ctx, []int{i})).Num())
		}}
		f.rule = &lemma{from(index, 2), name + "'step", apply("+", apply(name, n.plus(-1)), apply(name, n.plus(-2))), 2}
		d.functions[name] = f
	}
	d.classics[key] = f
	return f
}

// byCases reads a function whose first values are given by cases or by an if.
func (d *development) byCases(name string, decl *syntax.Decl, in scope) *function {
	given, body := map[int]*expr{}, decl.Body
	give := func(at syntax.Expr, value *expr) {
		if i, _ := fixed(d.integer(at, scope{}).linear()); given[i] == nil {
			given[i] = value.with(in.indices, number(i))
		}
	}
	for _, c := range decl.Cases {
		give(c.Fixed[0], d.rational(c.Body, scope{depth: in.depth}))
	}
	for branch, ok := body.(*syntax.Builtin); ok && branch.Name == "if"; branch, ok = body.(*syntax.Builtin) {
		test, isTest := branch.Args[0].(*syntax.Compare)
		require(isTest && len(test.Sides) == 2 && test.Modulus == nil && d.integer(test.Sides[0], in).text == in.indices[0])
		then := d.rational(branch.Args[1], in)
		require(!then.has(name))
		if body = branch.Args[2]; test.Operators[0] == "=" {
			give(test.Sides[1], then)
			continue
		}
		require(len(given) == 0 && (test.Operators[0] == "<" || test.Operators[0] == "<="))
		limit, _ := fixed(d.integer(test.Sides[1], scope{}).linear())
		start := func(i int) *expr { return then.with(in.indices, number(i)) }
		return d.recursive(name, in.indices[0], limit+len(test.Operators[0])-1, then.text, start, d.rational(body, in))
	}
	// Below its cases the function must have no value, as it has none if it goes on calling itself.
	step := d.rational(body, in)
	require(step.has(name))
	return d.listed(name, in.indices[0], slices.Max(slices.Collect(maps.Keys(given)))+1, given, step)
}

// listed defines a sequence whose terms before first are given, with no gap.
func (d *development) listed(name, n string, first int, given map[int]*expr, step *expr) *function {
	var before strings.Builder
	for i := first - len(given); i < first; i++ {
		require(given[i] != nil)
		fmt.Fprintf(&before, "if (%s =? %s)%%Z then %s else ", n, number(i), given[i].text)
	}
	return d.recursive(name, n, first, before.String()+"0", func(i int) *expr { return cmp.Or(given[i], number(0)) }, step)
}

// shifts returns each c for which x holds name(n+c) outside any sum, and whether it holds the name in no other way.
func shifts(x *expr, name, n string) (found []int, only bool) {
	only = true
	x.replace(func(part *expr) *expr {
		switch part.head {
		case lambda:
			only = only && !part.has(name)
			return part
		case name:
			c, ok := fixed(part.args[0].linear().Sub(poly.Var(n)))
			require(ok)
			found = append(found, c)
		}
		return nil
	})
	return found, only
}

// recursive defines a sequence. It has a rule if it reaches back by a fixed number of terms.
func (d *development) recursive(name, n string, first int, before string, start func(int) *expr, step *expr) *function {
	f := &function{name: name, head: d.withParameters(name), indices: []string{n}, first: first, start: start, step: step}
	d.functions[f.head] = f
	// A bound function does not tell Coq how to read its argument.
	bound := renamed(step, name, func(arg *expr) *expr { return apply(name, apply(cast, arg)) })
	fmt.Fprintf(&d.definitions, "Definition %s%s : Z -> Q :=\n  recursive %s (fun %s : Z => %s)\n    (fun (%[1]s : Z -> Q) (%[4]s : Z) => %[6]s).\n",
		name, d.binders(nil), number(first), n, before, bound)
	back, only := shifts(step, name, n)
	require(len(back) == 0 || slices.Max(back) < 0)
	if only {
		right := d.flattened(renamed(step, name, f.at), f.indices)
		f.rule = d.equation(from(n, first), f.at(apply(n)), right, fmt.Sprintf("recursion' (%s) %s.", f.head, n))
		f.rule.order = -slices.Min(append(back, 0))
	}
	return f
}

// sequence solves the equation for its latest term.
func (d *development) sequence(name string, definition *syntax.Recurrence, in scope) *function {
	n, first, given := in.indices[0], 0, map[int]*expr{}
	if definition.From != nil {
		first, _ = fixed(d.integer(definition.From, scope{}).linear())
	}
	for _, x := range definition.Starting {
		given[first] = d.rational(x, scope{depth: in.depth})
		first++
	}
	sides := d.equations(definition.Equation, in)[0]
	all, _ := shifts(apply("-", sides[0], sides[1]), name, n)
	require(len(all) > 0)
	top := slices.Max(all)
	isLatest := func(x *expr) bool { return x.head == name && x.args[0].linear().Equal(poly.Var(n).Add(constant(top))) }
	leftLead, leftRest := separate(sides[0], isLatest)
	rightLead, rightRest := separate(sides[1], isLatest)
	step := cmp.Or(difference(rightRest, leftRest), number(0))
	if lead := difference(leftLead, rightLead); lead.text != "1" {
		d.assumeNonzero(lead)
		step = apply("/", step, lead)
	}
	if top != 0 {
		step = step.with(in.indices, apply(n).plus(-top))
	}
	return d.listed(name, n, first, given, step)
}

// separate writes x as lead times the unknown, plus a rest. Nil stands for 0.
func separate(x *expr, isUnknown func(*expr) bool) (lead, rest *expr) {
	if isUnknown(x) {
		return number(1), nil
	}
	var leads, rests [2]*expr
	for i, arg := range x.args {
		if l, r := separate(arg, isUnknown); l != nil {
			require(i < 2 && slices.Contains([]string{"+", "-", "*", "/", negation}, x.head))
			leads[i], rests[i] = l, r
		} else if i < 2 {
			rests[i] = arg
		}
	}
	combine := func(parts [2]*expr) *expr {
		switch {
		case x.head == negation:
			return difference(nil, parts[0])
		case x.head == "-":
			return difference(parts[0], parts[1])
		case parts[0] != nil && parts[1] != nil:
			return apply(x.head, parts[0], parts[1])
		case x.head == "+":
			return cmp.Or(parts[0], parts[1])
		}
		return nil
	}
	switch {
	case leads == [2]*expr{}:
		return nil, x
	case x.head == "*" || x.head == "/":
		require(leads[1] == nil || leads[0] == nil && x.head == "*")
		leads = [2]*expr{cmp.Or(leads[0], rests[0]), cmp.Or(leads[1], rests[1])}
		if x.head == "*" && leads[1].text == "1" {
			return leads[0], combine(rests)
		}
	}
	return combine(leads), combine(rests)
}

func difference(a, b *expr) *expr {
	switch {
	case b == nil:
		return a
	case a == nil:
		return apply(negation, b)
	}
	return apply("-", a, b)
}

// renamed returns x with another function in the place of the one that has the name.
func renamed(x *expr, name string, call func(arg *expr) *expr) *expr {
	return x.replace(func(part *expr) *expr {
		if part.head == name {
			return call(part.args[0])
		}
		return nil
	})
}

func (f *function) at(arg *expr) *expr { return apply(f.head, arg) }
