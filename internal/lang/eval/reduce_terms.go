package eval

import (
	"fmt"
	"math/big"
	"slices"

	"github.com/gfverify/gfverify/internal/base/abort"
	"github.com/gfverify/gfverify/internal/lang/builtin"
	"github.com/gfverify/gfverify/internal/lang/prove"
	"github.com/gfverify/gfverify/internal/lang/syntax"
	"github.com/gfverify/gfverify/internal/lang/value"
	"github.com/gfverify/gfverify/internal/series/far"
)

// farResidue is the index or exponent from which a residue is found without the term itself.
const farResidue = 20_000

// remainderCall works out mod(a, m) or divides(m, a) from residues, if a holds far terms.
func (e evaluator) remainderCall(x *syntax.Builtin, site builtin.Site, in *Scope) (value.Value, error) {
	dividend := slices.Index([]string{"mod", "divides"}, x.Name)
	v, reduced, err := e.evalModulo(x.Args[dividend], x.Args[1-dividend], in, true)
	if err != nil {
		return nil, err
	}
	if reduced && x.Name == "divides" {
		m := e.cheap(x.Args[0], in)
		return value.Decided(v.(value.Ratio).Rat.Sign() == 0, func() string {
			return fmt.Sprintf("%s leaves the remainder %s on division by %s", value.Brief(syntax.OneLine(x.Args[1])), value.Show(e.ctx, v), value.Show(e.ctx, m))
		}), nil
	}
	argument := site.Argument
	site.Argument = func(i int) value.Clause {
		if i == dividend {
			return value.Ready(v)
		}
		return argument(i)
	}
	return builtin.Named(x.Name).Call(e.ctx, site)
}

func leaf(residue func(m *big.Int) (*big.Int, error)) recipe {
	return func() reducible {
		return reducible{den: big.NewInt(1), residue: func(m *big.Int) *big.Int { return abort.Must(residue(m)) }}
	}
}

// termLeaf returns nil if the terms are.
func (r *reduction) termLeaf(terms *far.Sequence, n *big.Int) recipe {
	if terms == nil || n.Cmp(big.NewInt(farResidue)) < 0 {
		return nil
	}
	return leaf(func(m *big.Int) (*big.Int, error) {
		if r.whole {
			abort.If(terms.ShowInteger(r.ctx, n))
		}
		return terms.Residue(r.ctx, n, m)
	})
}

func (r *reduction) builtinLeaf(x *syntax.Builtin, in *Scope) recipe {
	f := builtin.Named(x.Name)
	if !f.Accepts(len(x.Args)) || r.checkCapture(x, in) != nil {
		return nil
	}
	if terms, n := r.farSum(x, in); terms != nil {
		return r.termLeaf(terms, n)
	}
	var n *big.Int
	farAt := func(i int) (ok bool) {
		n, ok = isFar(r.cheap(x.Args[i], in), farResidue)
		return ok
	}
	switch x.Name {
	case "if":
		if _, known := r.cheap(x.Args[0], in).(value.Comparison); known {
			if holds, err := prove.Condition(r.ctx, r.Clause(x.Args[0], in)); err == nil {
				return r.plan(x.Args[map[bool]int{true: 1, false: 2}[holds]], in)
			}
		}
	case "coeff":
		if len(x.Args) <= 3 && farAt(len(x.Args)-1) {
			return r.coefficient(x, in, n)
		}
	case "factorial":
		if farAt(0) {
			return leaf(func(m *big.Int) (*big.Int, error) { return far.Factorial(r.ctx, n, m) })
		}
	case "binomial":
		if !farAt(1) {
			return nil
		}
		if k := n; farAt(0) && new(big.Int).Sub(n, k).Cmp(big.NewInt(farResidue)) >= 0 {
			return r.binomial(n, k)
		}
	case "catalan":
		if farAt(0) {
			twice := new(big.Int).Lsh(n, 1)
			return func() reducible {
				return r.binomial(twice, n)().plus(r.binomial(twice, new(big.Int).Add(n, big.NewInt(1)))(), true)
			}
		}
	case "fibonacci", "lucas", "harmonic":
		if len(x.Args) == 1 && farAt(0) {
			return r.termLeaf(r.sequenceAt(r.familyOf(callKey{args: x.Name}), n, 0, func(index value.Value) (value.Value, error) {
				return f.Call(r.ctx, builtin.Site{Node: x, Argument: func(int) value.Clause { return value.Ready(index) }})
			}), n)
		}
	}
	return nil
}

func (r *reduction) binomial(n, k *big.Int) recipe {
	return leaf(func(m *big.Int) (*big.Int, error) { return far.Binomial(r.ctx, n, k, m) })
}

func (r *reduction) coefficient(x *syntax.Builtin, in *Scope, n *big.Int) recipe {
	variable := ""
	if len(x.Args) == 3 {
		var err error
		if variable, err = As(r.ctx, r.Workspace, x.Args[1], in, value.AsVariable); err != nil {
			return nil
		}
	}
	s, err := r.eval(x.Args[0], in)
	if err != nil {
		return nil
	}
	return r.termLeaf(value.FarCoefficient(r.ctx, s, variable, n))
}

func (r *reduction) application(x *syntax.Apply, in *Scope) recipe {
	name, ok := x.Callee.(*syntax.Name)
	if !ok || name.Decl.Kind != syntax.Function && name.Decl.Kind != syntax.Sequence || in.find(name.Decl) != nil {
		return nil
	}
	d, args, isLarge := name.Decl, make([]value.Value, len(x.Args)), false
	for i, arg := range x.Args {
		if args[i] = r.cheap(arg, in); args[i] == nil {
			return nil
		}
		_, large := isFar(args[i], farResidue)
		isLarge = isLarge || large
	}
	if isLarge {
		if terms, n, _ := r.farCall(d, args, in); terms != nil {
			return r.termLeaf(terms, n)
		}
	}
	if _, numbers := keyOf(d, args); !numbers || d.Kind == syntax.Sequence || len(args) != arity(d) || isRecursive(d) {
		return nil
	}
	c, err := r.caseOf(d, args)
	if err != nil {
		return nil
	}
	return r.plan(c.Body, bindCase(d, c, args, frame{depth: in.current().depth + 1}, nil))
}
