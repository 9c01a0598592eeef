package checker

import (
	"context"
	"io"
	"strings"

	"github.com/gfverify/gfverify/internal/lang/eval"
	"github.com/gfverify/gfverify/internal/lang/prove"
	"github.com/gfverify/gfverify/internal/lang/syntax"
	"github.com/gfverify/gfverify/internal/lang/value"
)

// A Value is the result of [Eval].
type Value struct {
	ctx   context.Context
	expr  syntax.Expr
	value value.Value
}

// Eval works out one expression. A statement is decided.
func Eval(ctx context.Context, text string, readFile func(string) ([]byte, error)) (Value, error) {
	x, err := syntax.ParseExpr(ctx, text, eval.Config(readFile))
	if err != nil {
		return Value{}, err
	}
	s := NewWorkspace()
	s.ReadFile = readFile
	ctx = s.Begin(ctx)
	v, err := s.settled(ctx, x)
	if eq, ok := v.(value.Comparison); ok && err == nil {
		v, err = prove.New(ctx).Decide(eq)
	}
	result := Value{ctx, x, v}
	if err == nil && result.Verdict() == Refuted {
		err = refuseNamedTerms(x)
	}
	return result, syntax.At(x, err)
}

// namedSequences gives the sequences that print writes as a letter with a subscript.
var namedSequences = map[byte]string{'F': "fibonacci", 'L': "lucas", 'C': "catalan", 'H': "harmonic"}

// refuseNamedTerms refuses a variable such as F_n. What fails for a variable may hold for that term, though not conversely.
func refuseNamedTerms(x syntax.Expr) (err error) {
	syntax.Walk(x, func(part syntax.Expr) bool {
		if name, ok := part.(*syntax.Name); ok && err == nil && name.Decl.Kind == syntax.Variable {
			d := name.Decl
			if function, index := namedSequences[d.Name[0]], strings.TrimPrefix(d.Name[1:], "_"); function != "" && isSubscript(index) {
				err = name.Errorf("this fails if %s is a variable, but it may be a term of a sequence: write %s(%s), or another letter for a variable", name.Text(), function, index)
			}
		}
		return err == nil
	})
	return err
}

// isSubscript reports whether text is made of digits and the usual indices.
func isSubscript(text string) bool { return text != "" && strings.Trim(text, "0123456789ijkmn") == "" }

// Verdict returns the verdict on a statement, and is empty for any other value.
func (v Value) Verdict() Verdict {
	if o, ok := v.value.(value.Outcome); ok {
		return Verdict(o.Verdict())
	}
	return ""
}

// Reading is the expression as it was read, with each product and application explicit.
func (v Value) Reading() string { return syntax.Format(v.expr) }

// Print writes the whole value, irrational numbers to so many digits.
func (v Value) Print(w io.Writer, digits int) error {
	// A polynomial can be huge, and is streamed.
	if f, ok := v.value.(value.Formula); ok {
		if p, err := value.AsPoly(v.ctx, f); err == nil {
			_, err := p.WriteTo(w)
			return err
		}
	}
	text, err := v.value.Print(value.Printer{Ctx: v.ctx, Digits: digits})
	if err == nil {
		_, err = io.WriteString(w, text)
	}
	return err
}
