package number

import (
	"context"
	"fmt"

	"github.com/gfverify/gfverify/internal/base/abort"
	"github.com/gfverify/gfverify/poly"
)

// Eval returns f at the given values of all its variables.
func Eval(ctx context.Context, f *poly.Frac, at map[string]*Number) (_ *Number, err error) {
	defer abort.Catch(&err)
	evaluate := func(p *poly.Poly) *Number {
		var values []*Number
		for _, v := range p.Vars() {
			if at[v] == nil {
				abort.If(fmt.Errorf("the variable %s has no value", v))
			}
			values = append(values, at[v])
		}
		var terms []poly.Term
		for term := range p.Terms() {
			terms = append(terms, term)
		}
		return horner(ctx, terms, values, 0)
	}
	return evaluate(f.Num()).Quo(ctx, evaluate(f.Den()))
}

// horner sums terms in descending order that agree in the variables before the vth.
func horner(ctx context.Context, terms []poly.Term, values []*Number, v int) *Number {
	total := Int(0)
	for len(terms) > 0 {
		abort.Poll(ctx)
		if v == len(values) {
			return Rat(terms[0].Coeff)
		}
		n, gap := 1, terms[0].Exps[v]
		for n < len(terms) && terms[n].Exps[v] == gap {
			n++
		}
		if n < len(terms) {
			gap -= terms[n].Exps[v]
		}
		total = total.add(ctx, horner(ctx, terms[:n], values, v+1)).mul(ctx, values[v].pow(ctx, gap))
		terms = terms[n:]
	}
	return total
}
