package induction

import (
	"context"
	"math/big"
	"slices"
	"strings"

	"github.com/gfverify/gfverify/internal/algebra/certificate"
	"github.com/gfverify/gfverify/internal/base/abort"
	"github.com/gfverify/gfverify/internal/lang/syntax"
	"github.com/gfverify/gfverify/poly"
)

// An Inequality is a theorem whose proof ends in an induction over sequences with recurrences.
// The lemmas here show that the parts of the statement are such sequences.
type Inequality struct {
	Theorem // without its proof
	*certificate.Induction
	// Index, from Low on, is that of the statement, and Difference is the function of it that is to be positive.
	Index, Difference string
	Low               int
	// Parts names a function for each sequence. Facts has the recurrence of each, and last that
	// the claim of the induction is Divisor times the difference.
	Parts   []string
	Facts   []Fact
	Divisor *poly.Poly
}

// A Fact is that Zero is 0 at every value of the index from From on, by the named lemma.
type Fact struct {
	Zero, Lemma string
	From        int
}

// IsEmpty reports false: a theorem is the claim itself.
func (Inequality) IsEmpty() bool { return false }

// A Part is a sequence whose recurrence holds from some index on. It has no name and no start yet.
type Part struct {
	certificate.Recurrent
	From int
	At   func(n int) *big.Rat
}

// A Search finds an induction that shows a polynomial in the parts to be positive, or not negative. It aborts if it cannot.
type Search func(claim *poly.Poly, relation certificate.Relation, parts []Part) *certificate.Induction

// The most first cases that Coq computes from the definitions, without sums and with them.
const maxCases, maxCasesOfSums = 64, 24

// Compare returns an inequality for all n as a theorem.
func Compare(ctx context.Context, statement syntax.Expr, search Search) (_ Inequality, err error) {
	defer abort.Catch(&err)
	loop, ok := statement.(*syntax.ForAll)
	require(ok)
	chain, ok := loop.Body.(*syntax.Compare)
	require(ok && len(chain.Operators) == 1 && slices.Contains([]string{"<", "<=", ">", ">="}, chain.Operators[0]))
	op, asEquation, equation := chain.Operators[0], *loop, *chain
	asEquation.Body, equation.Operators = &equation, []string{"="}
	d := newDevelopment(ctx)
	c := d.claim(&asEquation)
	require(len(c.indices) == 1 && len(c.bounds) == 1 && len(d.parameters) == 0)
	n, sides := c.indices[0], c.equations[0]
	low, ok := fixed(poly.Var(n).Sub(c.bounds[0].form))
	require(ok)
	text := "forall" + d.binders(c.indices) + ", " + c.premises + sides[0].text + " " + op + " " + sides[1].text
	if op[0] == '<' {
		sides[0], sides[1] = sides[1], sides[0]
	}
	difference := d.define(d.helper("T"), c.indices, apply("-", sides[0], sides[1]))
	at := apply("+", apply(n), number(low))
	p := &parts{script: d.script(region{indices: c.indices}, n)}
	body := difference.body.with(c.indices, at)
	p.read(body)
	claim, divisor := certificate.Whole(p.read(body))
	require(certificate.StaysPositive(divisor, 0))

	q := Inequality{Index: n, Difference: difference.name, Low: low, Divisor: divisor}
	var found []Part
	for _, x := range p.bases {
		q.Parts = append(q.Parts, d.define(d.helper("A"), c.indices, x).name)
		found = append(found, p.part(q.Parts[len(q.Parts)-1]))
	}
	q.Induction = search(claim, certificate.Positive-certificate.Relation(len(op)-1), found)
	require(q.From <= maxCasesOfSums || q.From <= maxCases && !strings.Contains(d.lemmas.String(), ":= sum "))
	write := func(p *poly.Poly) *expr {
		return written(p, func(v string) *expr {
			name, shift, ok := certificate.Place(v)
			if !ok {
				return apply(cast, apply(n))
			}
			arg := apply(n)
			if shift > 0 {
				arg = apply("+", number(shift), arg)
			}
			return apply(q.Parts[q.Number(name)], arg)
		})
	}
	fact := func(zero *expr, from int) {
		r := region{c.indices, []*bound{atLeast(poly.Var(n), constant(from), 0)}}
		q.Facts = append(q.Facts, Fact{zero.text, d.vanishes(r, zero), from})
	}
	for _, a := range q.Sequences {
		fact(write(a.Recurrence()), q.From)
	}
	fact(apply("-", apply("*", write(divisor), apply(difference.head, at)), write(claim)), 0)
	q.Theorem = Theorem{Definitions: d.text(), Statement: text}
	return q, nil
}

// parts reads an expression as a rational function of the index and of sequences.
type parts struct {
	*script
	bases []*expr
}

// maxShift bounds the distance at which two parts count as values of one sequence.
const maxShift = 8

// read moves a sequence back whenever it meets an earlier value, so only a second reading is right.
func (p *parts) read(x *expr) *poly.Frac {
	ops := map[string]func(*poly.Frac, context.Context, *poly.Frac) (*poly.Frac, error){
		"+": (*poly.Frac).Add, "-": (*poly.Frac).Sub, "*": (*poly.Frac).Mul, "/": (*poly.Frac).Quo,
	}
	if plain, ok := x.polynomial(); ok {
		return plain.Rename(map[string]string{p.index: certificate.Index}).Frac()
	}
	switch x.head {
	case negation:
		return p.read(x.args[0]).Neg()
	case "/":
		if _, plain := x.args[1].polynomial(); !plain { // the sign of such a divisor is for the induction to find
			return p.read(apply("*", x.args[0], apply(inverse, x.args[1])))
		}
	case "^":
		if k, ok := fixed(x.args[1].linear()); ok {
			require(0 <= k && k <= maxOrder)
			return abort.Must(p.read(x.args[0]).Pow(p.ctx, k))
		}
	}
	if op := ops[x.head]; op != nil {
		return abort.Must(op(p.read(x.args[0]), p.ctx, p.read(x.args[1])))
	}
	for i, base := range p.bases {
		for k := -maxShift; k <= maxShift; k++ {
			if p.tidied(base.with(p.indices, apply(p.index).plus(k))).text == p.tidied(x).text {
				if k < 0 && x.has(p.index) {
					p.bases[i] = x
				}
				return poly.Var(certificate.At(certificate.SequenceName(i), max(k, 0))).Frac()
			}
		}
	}
	p.bases = append(p.bases, x)
	return p.read(x)
}

// part finds the recurrence of a function.
func (p *parts) part(name string) Part {
	start := atLeast(poly.Var(p.index), constant(0), indexSlack)
	s := p.development.script(p.with(nil, start), p.index)
	values := []*expr{number(1)}
	var coeffs []*poly.Poly
	for coeffs == nil {
		require(len(values) <= maxOrder)
		values = append(values, apply(name, apply(p.index).plus(len(values)-1)))
		coeffs = s.dependency(s.evaluate(values...), 0)
	}
	for i, c := range coeffs {
		coeffs[i] = c.Rename(map[string]string{p.index: certificate.Index})
	}
	return Part{certificate.Recurrent{Free: coeffs[0], Coeffs: coeffs[1:]}, indexSlack - start.slack, func(n int) *big.Rat {
		value := p.development.script(region{}, "").evaluate(apply(name, number(n)))[0]
		require(len(value.Vars()) == 0)
		num, _ := value.Num().Constant()
		den, _ := value.Den().Constant()
		return new(big.Rat).Quo(num, den)
	}}
}
