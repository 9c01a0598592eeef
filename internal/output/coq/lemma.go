package coq

import (
	"context"
	"fmt"
	"math/big"
	"slices"
	"strings"

	"github.com/gfverify/gfverify/internal/algebra/certificate"
	"github.com/gfverify/gfverify/internal/output/console"
	"github.com/gfverify/gfverify/internal/series/term"
	"github.com/gfverify/gfverify/poly"
)

// Past these, Coq would take minutes over one lemma, which is then left out.
const (
	maxLemmaBytes = 200_000
	maxExponent   = 5000
)

// A translation is one lemma in Coq. Its proof may use the certificate, an identity.
type translation struct {
	statement, proof, certificate string
	exponent                      int  // the greatest
	derives                       bool // it speaks of a derivation of the field

	// A lemma with theories is not about the field: it has a module of its own, which imports them.
	theories    []string // each is theories/NAME.v, and follows those that it imports
	definitions string   // what stands before the lemma in its module
}

// certificateName stands in a proof for the name of its certificate.
const certificateName = "CERTIFICATE'"

func (t translation) tooLarge() bool {
	return len(t.definitions)+len(t.statement)+len(t.certificate)+len(t.proof) > maxLemmaBytes || t.exponent > maxExponent
}

func (t translation) write(name string) string {
	lemma := func(name, statement, proof string) string {
		return fmt.Sprintf("Lemma %s :\n%s.\nProof. %s Qed.\n", name, console.WrapWords(statement, "  "), proof)
	}
	if len(t.theories) > 0 {
		return fmt.Sprintf("Module %s.\nImport %s.\n%s%sEnd %[1]s.\n", name, strings.Join(t.theories, " "), t.definitions, lemma("holds'", t.statement, t.proof))
	}
	text := lemma(name, t.statement, strings.ReplaceAll(t.proof, certificateName, name+"'certificate"))
	if t.certificate != "" {
		text = lemma(name+"'certificate", t.certificate, "intros. ring.") + text
	}
	return text
}

func translate(ctx context.Context, lemma certificate.Lemma) (t translation, err error) {
	w := &writer{names: namer{}, spelled: map[string]string{}}
	switch {
	case lemma.Other != nil:
		t, err = w.other(ctx, lemma.Other)
	case lemma.Identity != nil:
		t, err = w.identity(ctx, *lemma.Identity)
	case lemma.Implication != nil:
		t = w.implication(lemma.Implication.Integral())
	default:
		change := lemma.SignChange
		_, whole := change.Poly.Primitive()
		p := w.poly(whole)
		t.statement = fmt.Sprintf("(let p := fun %s : QArith_base.Q => %s in\np %s * p %s < 0)%%Q", w.bound[0], p, rat(change.Low), rat(change.High))
		t.proof = "vm_compute. reflexivity."
	}
	t.exponent = max(t.exponent, w.exponent)
	return t, err
}

const byField = "field; repeat split; gfverify'nonzero"

func (w *writer) identity(ctx context.Context, sides [2]certificate.Expr) (translation, error) {
	conditions, texts, err := w.quotients(ctx, sides[:])
	if err != nil {
		return translation{}, err
	}
	t := translation{statement: w.forAll(strings.Join(conditions, "") + texts[0] + "\n== " + texts[1]), proof: "intros. ring."}
	if strings.Contains(t.statement, "/") {
		t.proof = "intros. " + byField + "."
	}
	return t, nil
}

// quotients writes some expressions, and the conditions under which they have values.
func (w *writer) quotients(ctx context.Context, exprs []certificate.Expr) (conditions, texts []string, err error) {
	for _, x := range exprs {
		flat, err := flatten(ctx, x)
		if err != nil {
			return nil, nil, err
		}
		flat.Contains(func(x certificate.Expr) bool {
			if x.Op == certificate.Quotient {
				conditions = w.nonzero(x.Args[1], conditions)
			}
			return false
		})
		texts = append(texts, w.expr(flat, sumLevel))
	}
	return conditions, texts, nil
}

func isQuotient(x certificate.Expr) bool { return x.Op == certificate.Quotient }

// isFractional reports whether x is a quotient, or a polynomial that is written with one.
func isFractional(x certificate.Expr) bool {
	if x.Op != certificate.Literal {
		return isQuotient(x)
	}
	content, _ := x.Poly.Primitive()
	return !content.IsInt()
}

// flatten turns a/(n/d) into a*d/n, so that the side conditions are polynomials
// with integer coefficients which stand in the statement.
func flatten(ctx context.Context, x certificate.Expr) (certificate.Expr, error) {
	if isQuotient(x) && x.Args[1].Contains(isFractional) {
		divisor, err := x.Args[1].Value(ctx)
		if err != nil {
			return x, err
		}
		content, _ := divisor.Num().Primitive()
		scale := new(big.Rat).SetInt(content.Denom())
		dividend := certificate.Apply(certificate.Product, x.Args[0], certificate.Of(divisor.Den().Scale(scale)))
		x = certificate.Apply(certificate.Quotient, dividend, certificate.Of(divisor.Num().Scale(scale)))
	}
	x.Args = slices.Clone(x.Args)
	for i, arg := range x.Args {
		var err error
		if x.Args[i], err = flatten(ctx, arg); err != nil {
			return x, err
		}
	}
	return x, nil
}

// nonzero adds the conditions for a divisor, factor by factor as field asks for them.
func (w *writer) nonzero(x certificate.Expr, conditions []string) []string {
	switch {
	case x.Op == certificate.Product || x.Op == certificate.Negation || x.Op == certificate.Power:
		for _, arg := range x.Args {
			conditions = w.nonzero(arg, conditions)
		}
	case x.Op == certificate.Literal && x.Poly.Len() == 1 && len(x.Poly.Vars()) != 1,
		x.Op == certificate.Literal && x.Poly.Len() == 1 && !x.Poly.Equal(poly.Var(x.Poly.Vars()[0])):
		for _, v := range x.Poly.Vars() {
			conditions = w.nonzero(certificate.Of(poly.Var(v)), conditions)
		}
	default:
		if condition := "~ " + w.expr(x, sumLevel) + " == 0 ->\n"; !slices.Contains(conditions, condition) {
			conditions = append(conditions, condition)
		}
	}
	return conditions
}

func (w *writer) implication(c certificate.Combination) translation {
	var hypotheses, terms, names []string
	for _, t := range c.Terms {
		names = append(names, fmt.Sprintf("H'%d", len(names)+1))
		hypotheses = append(hypotheses, w.collected(t.Hypothesis)+" == 0 ->\n")
		terms = append(terms, fmt.Sprintf("(%s) * (%s)", w.poly(t.Cofactor), w.collected(t.Hypothesis)))
	}
	sum := "(gfverify'term _ _ H'1)"
	for _, name := range names[1:] {
		sum = fmt.Sprintf("(gfverify'sum _ _ %s (gfverify'term _ _ %s))", sum, name)
	}
	multiplier, target := w.poly(c.Multiplier), w.collected(c.Target)
	if _, constant := c.Multiplier.Constant(); !constant {
		hypotheses, names = append(hypotheses, "~ "+multiplier+" == 0 ->\n"), append(names, "H'nonzero")
	}
	vars := strings.Join(w.bound, " ")
	return translation{
		certificate: w.forAll(fmt.Sprintf("(%s) * (%s)\n== %s", multiplier, target, strings.Join(terms, "\n+ "))),
		statement:   w.forAll(strings.Join(hypotheses, "") + target + " == 0"),
		proof: fmt.Sprintf("intros %s %s.\n  refine (gfverify'cancel _ _ _ _ (%s %s)\n    %s).\n  gfverify'nonzero.",
			vars, strings.Join(names, " "), certificateName, vars, sum),
	}
}

// A writer prints the expressions of one lemma, and notes their variables.
type writer struct {
	names    namer
	spelled  map[string]string
	bound    []string
	exponent int
}

func (w *writer) forAll(body string) string {
	if len(w.bound) == 0 {
		return body
	}
	return "forall " + strings.Join(w.bound, " ") + " : F',\n" + body
}

func (w *writer) variable(v string) string {
	if inner, ok := strings.CutPrefix(v, certificate.DerivativeMark); ok {
		return "(D' " + w.variable(inner) + ")"
	}
	if w.spelled[v] == "" {
		w.spelled[v] = w.names.fresh(strings.NewReplacer(", ", "_", ")", "").Replace(strings.TrimSuffix(term.Display(v), "."))) // F(t, 1) is F_t_1
		w.bound = append(w.bound, w.spelled[v])
	}
	return w.spelled[v]
}

func (w *writer) power(base string, n int) string {
	if w.exponent = max(w.exponent, n); n == 1 {
		return base
	}
	return fmt.Sprintf("%s^%d", base, n)
}

func rat(r *big.Rat) string { return fmt.Sprintf("(%v # %v)", r.Num(), r.Denom()) }

func (w *writer) poly(p *poly.Poly) string {
	var terms []string
	for t := range p.Terms() {
		var factors []string
		if magnitude := new(big.Rat).Abs(t.Coeff); !magnitude.IsInt() {
			factors = append(factors, "("+magnitude.RatString()+")")
		} else if magnitude.RatString() != "1" || slices.Max(append([]int{0}, t.Exps...)) == 0 {
			factors = append(factors, magnitude.RatString())
		}
		for i, v := range p.Vars() {
			if name := w.variable(v); t.Exps[i] > 0 {
				factors = append(factors, w.power(name, t.Exps[i]))
			}
		}
		terms = append(terms, map[int]string{-1: "- ", 1: "+ "}[t.Coeff.Sign()]+strings.Join(factors, "*"))
	}
	if len(terms) == 0 {
		return "0"
	}
	return strings.TrimPrefix(strings.Join(terms, " "), "+ ")
}

// collected groups by the last variable, which is the unknown in most equations.
func (w *writer) collected(p *poly.Poly) string {
	vars := p.Vars()
	if len(vars) < 2 || p.Degree(vars[len(vars)-1]) > maxExponent {
		return w.poly(p)
	}
	var terms []string
	for k, coeff := range slices.Backward(p.Coeffs(vars[len(vars)-1])) {
		if coeff.Len() > 1 && k > 0 {
			terms = append(terms, "("+w.poly(coeff)+")*"+w.power(w.variable(vars[len(vars)-1]), k))
		} else if !coeff.IsZero() {
			terms = append(terms, w.poly(coeff.Mul(poly.Var(vars[len(vars)-1]).Pow(k))))
		}
	}
	return strings.ReplaceAll(strings.Join(terms, " + "), "+ - ", "- ")
}

// How tightly an expression binds.
const (
	sumLevel = iota
	productLevel
	powerLevel
	atomLevel
)

func (w *writer) expr(x certificate.Expr, least int) string {
	text, level := "", sumLevel
	switch x.Op {
	case certificate.Literal:
		if text = w.poly(x.Poly); !strings.ContainsAny(text, "+-*^") {
			level = atomLevel
		}
	case certificate.Sum:
		for i, arg := range x.Args {
			if arg.Op == certificate.Negation {
				text += " " + w.expr(arg, sumLevel)
			} else if text += " + " + w.expr(arg, productLevel); i == 0 {
				text = text[len(" +"):]
			}
		}
		text = text[1:]
	case certificate.Negation:
		text = "- " + w.expr(x.Args[0], productLevel)
	case certificate.Product:
		text, level = w.expr(x.Args[0], productLevel), productLevel
		for _, arg := range x.Args[1:] {
			text += "*" + w.expr(arg, powerLevel)
		}
	case certificate.Quotient:
		text, level = w.expr(x.Args[0], productLevel)+" / "+w.expr(x.Args[1], powerLevel), productLevel
	case certificate.Power:
		text, level = w.power(w.expr(x.Args[0], atomLevel), x.Exponent), powerLevel
	}
	if level < least {
		return "(" + text + ")"
	}
	return text
}
