package lemma

import (
	"fmt"
	"math/big"

	"github.com/gfverify/gfverify/internal/algebra/certificate"
	"github.com/gfverify/gfverify/internal/lang/syntax"
	"github.com/gfverify/gfverify/internal/lang/value"
	"github.com/gfverify/gfverify/poly"
)

// sources returns the certificates that the methods gave for a conjunct.
func (h *harvest) sources(x syntax.Expr) (sources []fmt.Stringer) {
	for _, f := range h.findings {
		if f.Statement == x {
			sources = append(sources, f.Sources...)
		}
	}
	return sources
}

// statement takes the conjuncts, which all hold, and notes what is not covered of each.
func (h *harvest) statement(x syntax.Expr) {
	if x, ok := x.(*syntax.Logic); ok && x.Operator == "and" {
		for _, operand := range x.Operands {
			h.statement(operand)
		}
		return
	}
	if theorems := h.theorems(x); theorems != nil {
		h.Lemmas = append(h.Lemmas, theorems...)
		return
	}
	h.Stated = false
	h.evidence(x)
	covered := false
	switch x := x.(type) {
	case *syntax.Compare:
		covered = h.chain(x)
	case *syntax.Builtin:
		covered = x.Name == "proportional" && h.proportion(x)
	}
	if !covered {
		h.gap(syntax.OneLine(x))
	}
}

func (h *harvest) proportion(x *syntax.Builtin) bool {
	h.computed = nil
	sides, ok := h.transcribeAll(x.Args, written{})
	if !ok {
		return false
	}
	scale, err := certificate.Apply(certificate.Quotient, sides...).Value(h.ctx)
	if err != nil || len(scale.Vars()) > 0 {
		return false
	}
	if !scale.Equal(poly.Int(1).Frac()) {
		sides[1] = certificate.Apply(certificate.Product, certificate.OfFrac(scale), sides[1])
	}
	return h.agreement(syntax.OneLine(x), sides[:1], sides[1:])
}

// chain reports whether every link of a comparison has its lemmas.
func (h *harvest) chain(x *syntax.Compare) bool {
	values, err := h.evalAll(x.Sides, nil)
	if err != nil || x.Modulus != nil {
		return false
	}
	covered, seriesLinks := true, 0
	for i, op := range x.Operators {
		switch {
		case op != "=":
			covered = false
		case h.isAlgebraicIdentity(values[i], values[i+1]):
			seriesLinks++
		default:
			covered = h.equality(syntax.OneLine(x), x.Sides[i:i+2], values[i:i+2]) && covered
		}
	}
	if seriesLinks == 0 || !covered {
		return covered
	}
	h.noteOrigins(x, true)
	return h.certificates(x) == seriesLinks
}

// isAlgebraicIdentity reports whether both sides are algebraic series, and not both rational.
func (h *harvest) isAlgebraicIdentity(left, right value.Value) bool {
	irrational := false
	for _, v := range []value.Value{left, right} {
		s, err := value.AsSeries(h.ctx, v)
		if _, truncated := value.Plain(v).(value.Truncated); truncated || err != nil || !s.Exact() {
			return false
		}
		_, rational := s.Frac()
		irrational = irrational || !rational
	}
	return irrational
}

// certificates counts those of a statement that say something. An identity has
// at most one, and none counts if a method of another kind had a share.
func (h *harvest) certificates(x syntax.Expr) (n int) {
	for _, f := range h.findings {
		if f.Statement != x {
			continue
		}
		if len(f.Evidence) > 0 {
			return 0
		}
		for _, c := range f.Certificates {
			if c.Holds() && !(certificate.Lemma{Implication: &c.Combination}).IsEmpty() {
				n++
			}
		}
	}
	return n
}

// equality reports whether an equation is covered. The lemmas about numbers do
// not cover theirs, since none shows that the number is a root of its polynomial.
func (h *harvest) equality(says string, sides []syntax.Expr, values []value.Value) bool {
	if d, ok := values[1].(value.Digits); ok {
		h.enclosure(says, values[0], d)
	} else if f, ok := values[1].(value.Formula); ok && value.IsNumber(f) {
		h.radicals(says, f)
	}
	if len(value.Vars(values[0])) == 0 && !h.hasVariables(sides) {
		return false
	}
	h.computed = nil
	return h.agreement(says, h.sides(sides[0], values[0]), h.sides(sides[1], values[1]))
}

// hasVariables reports whether an equation between constants is written with
// variables, as (x+1)^2 - x^2 - 2x = 1 is, and with nothing but arithmetic.
func (h *harvest) hasVariables(sides []syntax.Expr) bool {
	h.computed = nil
	exprs, ok := h.transcribeAll(sides, written{})
	return ok && len(h.computed) == 0 && certificate.Apply(certificate.Sum, exprs...).Contains(func(x certificate.Expr) bool {
		return x.Op == certificate.Literal && len(x.Poly.Vars()) > 0
	})
}

// agreement states that two lists that were just transcribed agree item by item.
// A computed value may be written just as the other side is. That needs no
// lemma, and is covered by those that derive the value.
func (h *harvest) agreement(says string, a, b []certificate.Expr) bool {
	if len(a) != len(b) || len(a) == 0 {
		return false
	}
	derived := len(h.computed) > 0
	for _, x := range h.computed {
		derived = h.noteOrigins(x, false) && derived
	}
	covered := true
	for i := range a {
		item := says
		if len(a) > 1 {
			item = fmt.Sprintf("item %d of %s", i+1, says)
		}
		covered = (h.identity(item, a[i], b[i]) || derived && h.equal(a[i], b[i])) && covered
	}
	return covered
}

// sides transcribes one side of an equality, item by item if it is a list.
func (h *harvest) sides(x syntax.Expr, v value.Value) []certificate.Expr {
	if exprs, ok := h.transcribeAll(items(x), written{}); ok {
		return exprs
	}
	h.computed = append(h.computed, x)
	fracs, _ := value.Each(value.AsFrac)(h.ctx, v)
	exprs := make([]certificate.Expr, len(fracs))
	for i, f := range fracs {
		exprs[i] = certificate.OfFrac(f)
	}
	return exprs
}

func (h *harvest) enclosure(says string, v value.Value, d value.Digits) {
	change := certificate.SignChange{Poly: value.MinimalPolynomial(h.ctx, v), Low: d.Magnitude, High: new(big.Rat).Add(d.Magnitude, d.LastPlace())}
	if d.Negative {
		change.Low, change.High = new(big.Rat).Neg(change.High), new(big.Rat).Neg(change.Low)
	}
	if change.Poly != nil && change.Holds() {
		h.add(certificate.Lemma{Says: says + ": its minimal polynomial changes sign there", SignChange: &change})
	}
}

// radicals states that a sum of roots of rationals satisfies its minimal polynomial.
func (h *harvest) radicals(says string, f value.Formula) {
	sum := poly.Var("x")
	var hypotheses []*poly.Poly
	var roots []string
	parts, _ := f.Surd(h.ctx)
	for _, t := range parts {
		term := t.Series.Formula().Num()
		if t.Radical.Index > 1 {
			roots = append(roots, fmt.Sprint("r", len(roots)+1))
			root := poly.Var(roots[len(roots)-1])
			term, hypotheses = term.Mul(root), append(hypotheses, root.Pow(t.Radical.Index).Sub(t.Radical.Radicand()))
		}
		sum = sum.Sub(term)
	}
	if p := value.MinimalPolynomial(h.ctx, f); p != nil {
		h.elimination(says+": the right side is a root of the left side's minimal polynomial", append(hypotheses, sum), roots, p)
	}
}
