package eval

import (
	"errors"
	"slices"

	"github.com/gfverify/gfverify/internal/lang/syntax"
	"github.com/gfverify/gfverify/internal/lang/value"
)

// statement returns the value of a statement, which decides nothing yet.
func (e evaluator) statement(x syntax.Expr, in *Scope) (value.Value, error) {
	switch x := x.(type) {
	case *syntax.Compare:
		return e.chain(x, in)
	case *syntax.Logic:
		operands := make([]value.Clause, len(x.Operands))
		for i, operand := range x.Operands {
			operands[i] = e.Clause(operand, in)
		}
		joined := value.Connective{Op: x.Operator, Operands: operands}
		if s := x.Shared; s != nil {
			joined.Rival = &value.Rival{Clause: e.Clause(s.Reading, in), Weaker: s.Weaker, Doubt: s.Doubt}
		}
		return joined, nil
	case *syntax.ForAll:
		if x.IsLarge() {
			return value.Eventually{Loop: e.loop(x.Loop, x.Body, in)}, nil
		}
		return value.Universal{Loop: e.loop(x.Loop, x.Body, in)}, nil
	case *syntax.UpTo:
		bound, err := As(e.ctx, e.Workspace, x.Bound, in, value.AsCount)
		return value.Bounded{Statement: e.Clause(x.Statement, in), Bound: bound}, err
	}
	return nil, errors.New("this has no value")
}

// chain returns the comparisons of a < b <= c.
func (e evaluator) chain(x *syntax.Compare, in *Scope) (value.Value, error) {
	sides, err := e.sides(x, in)
	for i := 0; i < len(sides) && err == nil; i++ {
		err = e.checkHidden(x.Sides[i], in, sides[i])
	}
	var modulus value.Value
	if x.Modulus != nil && err == nil {
		modulus, err = e.eval(x.Modulus, in)
	}
	if err != nil {
		return nil, err
	}
	links := make([]value.Clause, len(x.Operators))
	for i, op := range x.Operators {
		link := value.Comparison{Left: sides[i], Op: op, Right: sides[i+1]}
		if x.Exact == nil || !x.Exact[i] {
			link.Modulus = modulus
		}
		if link.Modulus != nil && op != "=" && op != "!=" {
			return nil, errors.New(`"mod" goes only with = and !=`)
		}
		// Leading digits stand for the number that they are said to equal: a = 1.41... = b says a = b.
		if i > 0 && x.Operators[i-1] == "=" && isDigits(link.Left) {
			link.Left = sides[i-1]
		} else if op != "=" && i+1 < len(links) && x.Operators[i+1] == "=" && isDigits(link.Right) {
			link.Right = sides[i+2]
		}
		if len(links) == 1 {
			return link, nil
		}
		links[i] = value.Ready(link)
	}
	return value.Connective{Op: "and", Operands: links}, nil
}

// sides returns those of a chain. In a congruence, any numbers with their residues will do.
func (e evaluator) sides(x *syntax.Compare, in *Scope) (_ []value.Value, err error) {
	if x.Modulus == nil || slices.Contains(x.Exact, true) {
		return e.evalAll(x.Sides, in)
	}
	sides := make([]value.Value, len(x.Sides))
	for i := 0; i < len(sides) && err == nil; i++ {
		sides[i], _, err = e.evalModulo(x.Sides[i], x.Modulus, in, false)
	}
	return sides, err
}

// isDigits reports whether v is leading digits, or a list that holds some.
func isDigits(v value.Value) bool {
	if c, ok := v.(value.Container); ok {
		return slices.ContainsFunc(c.Parts(), isDigits)
	}
	_, ok := v.(value.Digits)
	return ok
}
