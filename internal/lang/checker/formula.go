package checker

import (
	"cmp"
	"context"
	"errors"
	"io"
	"math/big"

	"github.com/gfverify/gfverify/internal/lang/syntax"
	"github.com/gfverify/gfverify/newton"
)

// Formula returns the power series in x that a closed form or an equation
// stands for, and that begins with the coefficients given.
func Formula(ctx context.Context, text string, starting []*big.Rat) (*newton.Series, error) {
	f, err := syntax.ParseFormula(ctx, text, Config(nil))
	if err != nil {
		return nil, err
	}
	s := NewWorkspace()
	s.formulaVariable = f.Variable
	start := listOf(fromRat)(starting).(list).items
	if f.System != nil {
		solution, err := s.solve(ctx, f.System, [][]value{start}, "--starting=")
		if err != nil {
			return nil, err
		}
		return solution[0], nil
	}
	e := s.evaluator(ctx)
	series, err := evalAs(e, f.Closed, nil, asUnivariate)
	if errors.Is(err, errIrrational) {
		err = at(f.Closed, errors.New("this is not a power series with rational coefficients"))
	}
	if err != nil {
		return nil, err
	}
	if fits, err := startsWith(ctx, series, start); !fits {
		return nil, cmp.Or(err, errors.New("the series does not start as given: it is "+e.show(fromSeries(series))))
	}
	return series, nil
}

// A Value is the result of [Eval].
type Value struct {
	e     *evaluator
	value value
}

// Eval works out one expression. A statement is decided.
func Eval(ctx context.Context, text string, readFile func(string) ([]byte, error)) (Value, error) {
	x, err := syntax.ParseExpr(ctx, text, Config(readFile))
	if err != nil {
		return Value{}, err
	}
	s := NewWorkspace()
	s.ReadFile = readFile
	e := s.evaluator(ctx)
	v, err := e.eval(x, nil)
	if _, ok := v.(equation); ok && err == nil {
		v, err = e.truth(v)
	}
	return Value{e, v}, at(x, err)
}

// Verdict returns the verdict on a statement, and is empty for any other value.
func (v Value) Verdict() Verdict {
	if o, ok := v.value.(outcome); ok {
		return o.verdict()
	}
	return ""
}

// Print writes the whole value, irrational numbers to so many digits.
func (v Value) Print(w io.Writer, digits int) error {
	// A polynomial can be huge, and is streamed.
	if f, ok := v.value.(formula); ok {
		if p, err := asPoly(v.e.ctx, f); err == nil {
			_, err := p.WriteTo(w)
			return err
		}
	}
	text, err := printer{ctx: v.e.ctx, digits: digits}.print(v.value)
	if err == nil {
		_, err = io.WriteString(w, text)
	}
	return err
}
