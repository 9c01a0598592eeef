package prove

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/gfverify/gfverify/internal/base/abort"
	"github.com/gfverify/gfverify/internal/base/limit"
	"github.com/gfverify/gfverify/internal/lang/syntax"
	"github.com/gfverify/gfverify/internal/lang/value"
	"github.com/gfverify/gfverify/internal/series/asymptotic"
	"github.com/gfverify/gfverify/internal/series/term"
)

// byAsymptotics decides a statement for large n, from the expansions of its sides.
func byAsymptotics(p Prover, s value.Value) (value.Outcome, bool, error) {
	e, ok := s.(value.Eventually)
	if !ok {
		return pass()
	}
	o, err := p.eventually(e)
	return answer(o, Unexpanded(err))
}

// Unexpanded makes undecided the error for something that needs its index to be a number.
// As the index grows there are no cases to fall back on.
func Unexpanded(err error) error {
	if errors.Is(err, value.ErrSymbolic) {
		return limit.Undecided("%v", unplaced(err))
	}
	return err
}

// A tail is the large values of an index that pass some conditions.
type tail struct {
	Prover
	name, index string
	conditions  []value.Clause
}

// expansionWork is what a search is charged for one statement for large n, in the units of a [value.Meter].
const expansionWork = 20_000

func (p Prover) eventually(e value.Eventually) (_ value.Outcome, err error) {
	defer abort.Catch(&err)
	abort.If(value.MeterOf(p.ctx).Spend(expansionWork))
	n, index := value.NewIndex(p.ctx, e.Binders[0].Name)
	t := tail{Prover: p, name: e.Binders[0].Name, index: index}
	if e.Filter != nil {
		t = t.where(e.Filter([]value.Value{n}))
		if !slices.Contains(t.signs(t.restrict(term.Int(1), 0)).Classes, asymptotic.Positive) {
			return value.Outcome{}, fmt.Errorf("no large %s passes the condition", t.name)
		}
	}
	return t.decide(e.Body([]value.Value{n})), nil
}

func (t tail) where(condition value.Clause) tail {
	t.refuseTilde(condition)
	t.conditions = append(slices.Clip(t.conditions), condition)
	return t
}

// restrict returns the term that is a within the tail, and a constant outside.
func (t tail) restrict(a term.Term, outside int64) term.Term {
	for _, condition := range slices.Backward(t.conditions) {
		a = branch(t.ctx, condition, a, term.Int(outside))
	}
	return a
}

func (t tail) signs(a term.Term) *asymptotic.Eventual {
	return abort.Must(asymptotic.Signs(t.ctx, a, t.index))
}

// decide aborts on failure.
func (t tail) decide(clause value.Clause) (o value.Outcome) {
	v, err := clause.Value(t.ctx)
	if errors.Is(err, value.ErrSymbolic) && hasDecimal(clause.Expr, true) {
		err = fmt.Errorf("%w; %s", unplaced(err), t.digitsAdvice())
	}
	switch s := value.Plain(abort.Must(v, err)).(type) {
	case value.Comparison:
		if o = t.compare(s); !o.Holds && (s.Op == "~" || s.Op == "=") && hasDecimal(clause.Expr, false) {
			o = o.Retold(value.Because(o.Reason() + "; a decimal is exact here, and " + t.digitsAdvice()))
		}
	case value.List:
		var items []value.Clause
		for _, item := range s.Items {
			items = append(items, value.Ready(item))
		}
		o = t.all(items)
	case value.Connective:
		switch needOneReading(s); s.Op {
		case "and":
			o = t.all(s.Operands)
		case "implies":
			o = t.where(s.Operands[0]).decide(s.Operands[1])
		default:
			o = t.holds(s)
		}
	case value.Universal:
		o = t.forEach(s)
	default:
		o = t.holds(s)
	}
	if clause.Expr != nil {
		o = o.About(clause.Expr)
	}
	return o
}

// hasDecimal reports whether x holds one that may be rounded, or with leading one that ends in "...".
func hasDecimal(x syntax.Expr, leading bool) (found bool) {
	syntax.Walk(x, func(part syntax.Expr) bool {
		n, ok := part.(*syntax.Number)
		found = found || ok && n.Decimals > 1 && n.Leading == leading
		return !found
	})
	return found
}

func (t tail) digitsAdvice() string {
	return fmt.Sprintf("the first digits of a constant are stated as in limit(a(%s)/4^%[1]s, %[1]s) = 0.123...", t.name)
}

// all decides a conjunction. Finitely many statements hold for large n together if each does.
func (t tail) all(clauses []value.Clause) value.Outcome {
	parts := make([]value.Clause, len(clauses))
	for i, clause := range clauses {
		parts[i].Value = func(context.Context) (_ value.Value, err error) {
			defer func() { err = Unexpanded(err) }()
			defer abort.Catch(&err)
			return t.decide(clause), nil
		}
	}
	return abort.Must(t.Decide(value.Connective{Op: "and", Operands: parts}))
}

func (t tail) forEach(u value.Universal) value.Outcome {
	if slices.ContainsFunc(u.Binders, isInfinite) {
		abort.If(limit.Undecided(`no method takes an infinite quantifier under "for large %s"`, t.name))
	}
	var cases []value.Clause
	abort.If(t.Each(u.Loop, func(bound []value.Value) error {
		cases = append(cases, u.Body(slices.Clone(bound)))
		return limit.Degree.Check(t.ctx, float64(len(cases)), "this list of asymptotic statements")
	}))
	if len(cases) == 0 {
		return abort.Must(t.Decide(u))
	}
	return t.all(cases)
}

// holds decides any other statement, by the sign of a term that is -1 where it fails.
func (t tail) holds(s value.Value) value.Outcome {
	t.refuseTilde(value.Ready(s))
	return t.hasSign(branch(t.ctx, value.Ready(s), term.Int(1), term.Int(-1)), asymptotic.Positive)
}

// refuseTilde guards a statement that is to be decided index by index, where ~ has no meaning.
func (t tail) refuseTilde(clause value.Clause) {
	switch s := value.Plain(abort.Must(clause.Value(t.ctx))).(type) {
	case value.Connective:
		for _, operand := range s.Operands {
			t.refuseTilde(operand)
		}
	case value.Comparison:
		if s.Op == "~" {
			abort.If(limit.Undecided(`~ says nothing of a single %s: put "not", "or" and conditions on it outside "for large %[1]s"`, t.name))
		}
	}
}

func (t tail) compare(c value.Comparison) value.Outcome {
	if c.Op != "~" && !value.IsSymbolic(c) && len(t.conditions) == 0 {
		return abort.Must(t.Decide(c))
	}
	if c.Modulus != nil || c.Op == "in" || c.Op == ">>" {
		return t.holds(c)
	}
	left, right := abort.Must(value.AsTerm(t.ctx, c.Left)), abort.Must(value.AsTerm(t.ctx, c.Right))
	if c.Op == "=" && asymptotic.HasBigO(left) && !asymptotic.HasBigO(right) {
		abort.If(errors.New("an O on the left alone is ambiguous, since = with an O is read from left to right: put the O on the right"))
	}
	switch gap := abort.Must(term.Sub(t.ctx, left, right)); {
	case c.Op == "~":
		return t.outcome(asymptotic.Equivalent(t.ctx, t.restrict(left, 0), t.restrict(right, 0), t.index))
	case c.Op == "=" && asymptotic.HasBigO(right):
		return t.outcome(asymptotic.Within(t.ctx, t.restrict(left, 0), t.restrict(right, 0), t.index))
	case c.Op == "=":
		return t.hasSign(gap, asymptotic.Zero)
	case c.Op == "!=":
		return t.hasSign(abort.Must(term.PowInt(t.ctx, gap, 2)), asymptotic.Positive)
	default:
		if strings.HasPrefix(c.Op, "<") {
			gap = term.Neg(gap)
		}
		if strings.HasSuffix(c.Op, "=") {
			return t.hasSign(gap, asymptotic.Positive, asymptotic.Zero)
		}
		return t.hasSign(gap, asymptotic.Positive)
	}
}

const agreedDigits = "; the constants agree to 30 digits, but are known only by enclosures"

func (p Prover) agree(a, b value.Value) bool {
	x, first := value.AsNumber(p.ctx, a)
	y, second := value.AsNumber(p.ctx, b)
	return first == nil && second == nil && asymptotic.Agree(p.ctx, x, y)
}

func (t tail) outcome(v *asymptotic.Verdict, err error) value.Outcome {
	abort.If(err)
	o := value.Decided(v.Holds, value.Because(v.Reason))
	if v.Numerical {
		o = value.Checked(value.Because(v.Reason + agreedDigits))
	}
	o.Findings[0].Evidence = []fmt.Stringer{proofText(v.Lines)}
	return o
}

// hasSign decides whether a has one of the signs, for all large indices of the tail.
func (t tail) hasSign(a term.Term, allowed ...asymptotic.Sign) value.Outcome {
	s := t.signs(t.restrict(a, int64(allowed[0])))
	bad := slices.IndexFunc(s.Classes, func(sign asymptotic.Sign) bool { return !slices.Contains(allowed, sign) })
	reason := "every large " + t.name
	if from, err := s.RoughFrom(t.ctx); err == nil {
		reason = fmt.Sprintf("every %s >= %s", t.name, value.Brief(from.String()))
	}
	abort.Poll(t.ctx)
	switch {
	case bad < 0 && len(t.conditions) > 0:
		reason = "holds for " + reason + " that passes the condition"
	case bad < 0:
		reason = "holds for " + reason
	case s.Classes[bad] == asymptotic.Both:
		reason = "fails for infinitely many " + t.name + ", as the difference of the sides changes sign"
	case len(s.Classes) > 1:
		reason = fmt.Sprintf("fails for %s with %s = %d mod %d", reason, t.name, bad, len(s.Classes))
	default:
		reason = "fails for " + reason
	}
	o := value.Decided(bad < 0, value.Because(reason+", by an asymptotic expansion with its error bound"))
	o.Findings[0].Evidence = []fmt.Stringer{proofText(s.Lines())}
	return o
}
