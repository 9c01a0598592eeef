package builtin

import (
	"context"
	"slices"

	"github.com/gfverify/gfverify/internal/base/abort"
	"github.com/gfverify/gfverify/internal/base/limit"
	"github.com/gfverify/gfverify/internal/lang/prove"
	"github.com/gfverify/gfverify/internal/lang/syntax"
	"github.com/gfverify/gfverify/internal/lang/value"
	"github.com/gfverify/gfverify/internal/series/extract"
	"github.com/gfverify/gfverify/internal/series/sequence"
	"github.com/gfverify/gfverify/internal/series/summation"
	"github.com/gfverify/gfverify/internal/series/term"
)

// runSymbolic works out a call that depends on an open index. The term that it builds must have,
// at any integers for the indices, the value that the function has there.
func (f Function) runSymbolic(c *call) (_ value.Value, err error) {
	defer abort.Catch(&err)
	at := func(i int) term.Term { return abort.Must(value.AsTerm(c.ctx, c.args[i])) }
	var t term.Term
	switch f.Name() {
	case "binomial":
		t = term.NewBinomial(at(0), at(1))
	case "factorial":
		t = term.NewFactorial(at(0))
	case "catalan":
		t = abort.Must(sequence.Catalan(c.ctx, at(0)))
	case "abs":
		t = term.If(at(0), term.NonNegative, at(0), term.Neg(at(0)))
	case "mod":
		t = abort.Must(prove.Remainder(c.ctx, c.args[0], c.args[1]))
	case "cos", "sin":
		t = f.periodic(c, at(0))
	case "min":
		t = symbolicExtreme(c, term.Min)
	case "max":
		t = symbolicExtreme(c, term.Max)
	case "divides":
		return value.Equation(value.FromTerm(abort.Must(prove.Remainder(c.ctx, c.args[1], c.args[0]))), value.FromInt(0)), nil
	case "hypergeom":
		upper, lower := arg(c, 0, value.Each(value.AsTerm)), arg(c, 1, value.Each(value.AsTerm))
		abort.If(c.err)
		_, k := value.NewIndex(c.ctx, "k")
		t = abort.Must(term.Hypergeometric(c.ctx, upper, lower, at(2), k))
	case "count":
		return symbolicCount(c)
	case term.Log, term.Gamma:
		return analyticTerm(c.ctx, f.Name(), c.args[0])
	case "exp":
		t = expTerm(c.ctx, at(0))
	case "sinh", "cosh":
		t = hyperbolicTerm(c.ctx, at(0), f.Name() == "sinh")
	case "coeff":
		return symbolicCoeff(c)
	case "sqrt", "floor", "ceil", "sum", "product", "fibonacci", "lucas", "harmonic":
		return f.run(c) // they only hand their arguments to arithmetic, which knows sequences
	case "len", "subst":
		return value.Needing(c.ctx, abort.Must(f.run(c)), c.args[len(c.args)-1])
	default:
		return nil, value.Unsupported("%s", f.Name())
	}
	return value.FromTerm(t), nil
}

func symbolicExtreme(c *call, choose func(context.Context, term.Term, term.Term) (term.Term, error)) term.Term {
	items := slices.Concat(rest(c, 0, value.Each(value.AsTerm))...)
	abort.If(c.err)
	best := items[0]
	for _, item := range items[1:] {
		best = abort.Must(choose(c.ctx, best, item))
	}
	return best
}

// symbolicChoice is if(condition, a, b) for a condition on an open index.
func symbolicChoice(c *call) (_ value.Value, err error) {
	defer abort.Catch(&err)
	side := func(i int) term.Term { return abort.Must(value.AsTerm(c.ctx, abort.Must(c.Argument(i).Value(c.ctx)))) }
	return value.Wrap(value.FromTerm)(prove.Branch(c.ctx, c.Argument(0), side(1), side(2)))
}

// symbolicCoeff is coeff with an open index. It aborts on failure.
func symbolicCoeff(c *call) (value.Value, error) {
	var vars []string
	var exps []term.Term
	if len(c.args) == 3 && len(value.Vars(c.args[1])) > 0 {
		vars, exps = arg(c, 1, value.AsVariables), arg(c, 2, value.Each(value.AsTerm))
	} else if exps = rest(c, 1, value.AsTerm); c.err == nil {
		vars, c.err = c.positional(len(exps))
	}
	abort.If(c.err)
	name := syntax.OneLine(c.Node.Args[0])
	if count, ok := value.CensusOf(c.args[0]).AtPrime(c.ctx, "coeff("+name, vars, exps); ok {
		return count, nil
	}
	switch {
	case len(vars) != len(exps) || len(slices.Compact(slices.Sorted(slices.Values(vars)))) < len(vars):
		return nil, value.Unsupported("this coefficient")
	case !value.IsSymbolic(c.args[0]) && len(vars) == 1:
		return value.CoefficientAt(c.ctx, name, c.args[0], vars[0], exps[0])
	case !value.IsSymbolic(c.args[0]):
		s, err := value.AsSeries(c.ctx, c.args[0])
		if err != nil {
			return nil, value.Unsupported("a coefficient of %s", name)
		}
		return value.Wrap(value.FromTerm)(extract.Entry(c.ctx, name, s, vars, exps))
	case len(vars) > 1 && len(value.Vars(c.args[1])) == 0: // a sequence does not remember the order of its variables
		return nil, value.Unsupported("several exponents of %s without their variables", name)
	}
	t := abort.Must(value.AsTerm(c.ctx, c.args[0]))
	for i, v := range vars {
		t = abort.Must(extract.Coefficient(c.ctx, t, v, exps[i]))
	}
	return value.FromTerm(t), nil
}

// sumFamily returns the sum of a loop that cannot be listed.
func sumFamily(c *call, f value.Family) (value.Value, error) {
	t, err := familyTerm(c.ctx, f.Loop, nil, false)
	if _, _, isSeries := endless(t); isSeries && err == nil {
		return seriesSum(c.ctx, f.Loop, t)
	}
	if err != nil || len(term.Indices(t)) > 0 || !f.Binders[0].Infinite {
		return value.Wrap(value.FromTerm)(t, err)
	}
	total, proof, err := summation.Value(c.ctx, t, nil)
	if err != nil {
		return nil, err
	}
	if lines := proof.Lines(); len(lines) > 0 {
		c.Working(lines)
	}
	if n, ok := total.Number(); ok {
		return value.FromNumber(n), nil
	}
	return value.FromTerm(total.Term()), nil
}

// familyTerm returns the sum or product over the names of a loop that are not yet bound.
func familyTerm(ctx context.Context, loop value.Loop, bound []value.Value, isProduct bool) (_ term.Term, err error) {
	defer abort.Catch(&err)
	combine, build, neutral := term.Add, term.NewSum, term.Int(0)
	if isProduct {
		combine, build, neutral = term.Mul, term.NewProduct, term.Int(1)
	}
	if len(bound) == len(loop.Binders) {
		body := abort.Must(value.AsTerm(ctx, abort.Must(loop.Body(bound).Value(ctx))))
		if loop.Filter == nil {
			return body, nil
		}
		return prove.Branch(ctx, loop.Filter(bound), body, neutral)
	}
	binder, bound := loop.Binders[len(bound)], slices.Clip(bound)
	r := abort.Must(binder.Range(ctx, bound))
	if r.From == nil {
		parts := make([]term.Term, len(r.Items))
		for i, item := range r.Items {
			parts[i] = abort.Must(familyTerm(ctx, loop, append(bound, item), isProduct))
		}
		all := value.FromTerm(abort.Must(combine(ctx, parts...)))
		return value.AsTerm(ctx, abort.Must(value.Needing(ctx, all, r.Items...)))
	}
	if binder.Primes || binder.Infinite && (isProduct || r.To != nil) {
		return nil, limit.Undecided("no method takes a sum or product over this infinite range")
	}
	var high term.Term
	if r.To != nil {
		high = abort.Must(value.AsTerm(ctx, r.To))
	}
	index, variable := value.NewIndex(ctx, binder.Name)
	return build(variable, abort.Must(value.AsTerm(ctx, r.From)), high, abort.Must(familyTerm(ctx, loop, append(bound, index), isProduct))), nil
}
