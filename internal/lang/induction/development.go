package induction

import (
	"context"
	"fmt"
	"math"
	"math/big"
	"slices"
	"strings"

	"github.com/gfverify/gfverify/internal/lang/syntax"
	"github.com/gfverify/gfverify/poly"
)

// A development is the text of one theorem as it grows.
type development struct {
	ctx         context.Context
	parameters  []string     // the declared variables, which every definition and lemma takes first
	assumed     []*poly.Poly // not to be 0
	flat        map[string]*expr
	functions   map[string]*function
	declared    map[*syntax.Decl]*function
	classics    map[string]*function
	recurrences map[string]*lemma
	names       map[string]bool // true for those of the module, false for those of indices
	helpers     int
	work        int

	definitions, lemmas strings.Builder
}

// A function of integers is defined by a body, or else by its first terms and a rule.
type function struct {
	name, head string // the head has the parameters too
	indices    []string
	body       *expr
	summand    *function // if the body is a sum or product

	first int
	start func(n int) *expr // below first
	step  *expr             // from first on, in terms of name
	rule  *lemma
}

// A lemma says that something equals right on a region. If it is a recurrence, it reaches back by its order.
type lemma struct {
	region
	name  string
	right *expr
	order int
}

func (d *development) binders(indices []string) (text string) {
	if len(d.parameters) > 0 {
		text = " (" + strings.Join(d.parameters, " ") + " : Q)"
	}
	if len(indices) > 0 {
		text += " (" + strings.Join(indices, " ") + " : Z)"
	}
	return text
}

func (d *development) premises() (text string) {
	for _, p := range d.assumed {
		text += fmt.Sprintf("~ %s == 0 -> ", integer(p))
	}
	return text
}

func (d *development) withParameters(name string) string {
	return strings.Join(append([]string{name}, d.parameters...), " ")
}

// helper returns a new name that no user can write.
func (d *development) helper(kind string) string {
	d.helpers++
	return fmt.Sprintf("%s'%d", kind, d.helpers)
}

// define adds a function. One that has a user's name is written for a reader, with its sums in place.
func (d *development) define(name string, indices []string, body *expr) *function {
	f := &function{name: name, head: d.withParameters(name), indices: indices, body: d.flattened(body, indices)}
	d.functions[f.head] = f
	out := &d.definitions
	if strings.Contains(name, "'") {
		body, out = f.body, &d.lemmas
	}
	fmt.Fprintf(out, "Definition %s%s : Q := %s.\n", name, d.binders(indices), body)
	return f
}

func (d *development) definition(f *function) *lemma {
	if f.rule == nil {
		f.rule = d.equation(region{indices: f.indices}, apply(f.head, named(f.indices)...), f.body, "reflexivity.")
	}
	return f.rule
}

// equation adds a lemma, on the region as it now stands.
func (d *development) equation(r region, left, right *expr, proof string) *lemma {
	name := d.helper("step")
	fmt.Fprintf(&d.lemmas, "Lemma %s%s : %s%s == %s.\nProof. intros.\n  %s Qed.\n", name, d.binders(r.indices), d.premises()+r.premises(), left, right, proof)
	return &lemma{region: r.copied(), name: d.withParameters(name), right: right}
}

// flattened returns x with each sum, product and floor as a function of the indices that it holds.
// So no rule has to be applied under a binder.
func (d *development) flattened(x *expr, indices []string) *expr {
	within := func(x *expr) []string {
		return slices.DeleteFunc(slices.Clone(indices), func(index string) bool { return !x.has(index) })
	}
	return x.replace(func(part *expr) *expr {
		var f *function
		switch {
		case d.flat[part.text] != nil:
			return d.flat[part.text]
		case part.head == cast && part.has("/"):
			f = d.rounded(part.args[0], within(part))
		case len(part.args) == 3 && part.args[2].head == lambda:
			k, body := part.args[2].args[0].head, part.args[2].args[1]
			summand := d.define(d.helper("F"), append(within(body), k), body)
			f = d.define(d.helper("S"), within(part), apply(part.head, part.args[0], part.args[1], apply(summand.head, named(within(body))...)))
			f.summand = summand
		default:
			return nil
		}
		d.flat[part.text] = apply(f.head, named(f.indices)...)
		return d.flat[part.text]
	})
}

// rounded defines floor(p(n)/c). Its rule reaches back by c, since c divides p(n) - p(n-c).
func (d *development) rounded(quotient *expr, indices []string) *function {
	require(quotient.head == "/" && len(indices) == 1)
	p, _ := quotient.args[0].polynomial()
	c, _ := fixed(quotient.args[1].linear())
	require(c <= maxOrder)
	name, n := d.helper("floor"), apply(indices[0])
	at := func(n *poly.Poly) *poly.Poly { return p.Subst(map[string]*poly.Poly{indices[0]: n}) }
	f := &function{name: name, head: d.withParameters(name), indices: indices, first: math.MaxInt, start: func(i int) *expr {
		dividend, _ := at(constant(i)).Constant()
		return whole(new(big.Int).Div(dividend.Num(), big.NewInt(int64(c))))
	}}
	d.functions[f.head] = f
	fmt.Fprintf(&d.lemmas, "Definition %s%s : Q := %s.\n", name, d.binders(indices), apply(cast, quotient))
	gain, _ := p.Sub(at(poly.Var(n.head).Sub(constant(c)))).Div(constant(c))
	exact := written(gain, func(v string) *expr { return apply(v) })
	f.rule = d.equation(region{indices: indices}, f.at(n), apply("+", f.at(n.plus(-c)), written(gain, func(string) *expr { return apply(cast, n) })),
		fmt.Sprintf("apply (floor'step _ _ %s %s); [discriminate | ring | settle'].", quotient.args[1], exact.tight()))
	f.rule.order = c
	return f
}
