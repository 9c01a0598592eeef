package termfile

import (
	"context"
	"errors"
	"math/big"
	"regexp"
	"slices"
	"strings"

	"github.com/gfverify/gfverify/internal/base/limit"
	"github.com/gfverify/gfverify/internal/lang/syntax"
)

var (
	// seriesEnd is how the file of a series ends: in an O-term or in dots, after a sign.
	seriesEnd = regexp.MustCompile(`[-+]\s*(?:(?:\\mathcal\{O\}|O)\s*[(\[][^#]*|(\.\.\.|…|\\[lc]?dots)[\s.;$]*)$`)
	// seriesLayout is what stands around a series: comments, a label such as "%1 =", and a full stop.
	seriesLayout = regexp.MustCompile(`\A(?:\s*#.*\n)*[^=#\n]*=|(?m:#.*$)|[.;:]\s*\z`)
)

// readSeries reads a series as other programs print it: 1 + x + 2*x^2 + O(x^3).
// After dots, the terms are known up to the last that is written.
func readSeries(src *syntax.Source) (*Terms, error) {
	// Blanks keep every position what it is in the file.
	blank := func(text string) string { return strings.Repeat(" ", len(text)) }
	text := src.Text
	if end := seriesEnd.FindStringSubmatchIndex(text); end[2] >= 0 {
		text = text[:end[0]]
	}
	text = strings.ReplaceAll(seriesLayout.ReplaceAllStringFunc(text, blank), "\n", " ")
	ctx := context.Background()
	x, err := syntax.ParseExpr(ctx, text, syntax.Config{Builtins: map[string]bool{"O": true}})
	var terms *Terms
	if err == nil {
		terms, err = new(seriesReader).sum(ctx, x)
	}
	if placed, ok := errors.AsType[*syntax.Error](err); ok {
		start := min(placed.Span.Start, len(src.Text))
		return nil, syntax.Span{Source: src, Start: start, End: start}.Errorf("%w", placed.Err)
	}
	return terms, err
}

// A seriesReader holds the variable, once it is met.
type seriesReader struct{ variable *syntax.Decl }

func (r *seriesReader) sum(ctx context.Context, x syntax.Expr) (*Terms, error) {
	operands := []syntax.Operand{{Expr: x}}
	if sum, ok := x.(*syntax.Sum); ok {
		operands = sum.Operands
	}
	coeffs, first, end := map[int]*big.Rat{}, 0, 0
	for i, operand := range operands {
		term := operand.Expr
		order, isOrder := term.(*syntax.Builtin)
		if isOrder = isOrder && order.Name == "O" && len(order.Args) == 1; isOrder {
			term = order.Args[0]
		}
		c, n, err := r.monomial(term)
		if err != nil {
			return nil, err
		}
		if i > 0 && n < end || isOrder && i+1 < len(operands) {
			return nil, operand.Expr.Where().Errorf("the powers of a series must rise, and an O-term comes last")
		}
		if first, end = min(first, n), n; !isOrder {
			if coeffs[n], end = c, n+1; operand.Inverse {
				c.Neg(c)
			}
		}
	}
	if r.variable == nil || end <= first {
		return nil, x.Where().Errorf("this series shows no terms")
	}
	if err := limit.Terms.Check(ctx, float64(end-first), "this series"); err != nil {
		return nil, x.Where().Errorf("%w", err)
	}
	terms := &Terms{Offset: first, Values: slices.Repeat([]*big.Rat{new(big.Rat)}, end-first)}
	for n, c := range coeffs {
		terms.Values[n-first] = c
	}
	return terms, nil
}

// monomial reads x as c times the n-th power of the variable.
func (r *seriesReader) monomial(x syntax.Expr) (c *big.Rat, n int, err error) {
	c = big.NewRat(1, 1)
	switch x := x.(type) {
	case *syntax.Number:
		if x.Decimals > 0 {
			return nil, 0, x.Errorf("this coefficient may be rounded; write an integer or a fraction")
		}
		return c.Set(x.Value), 0, nil
	case *syntax.Name:
		if r.variable == nil || r.variable == x.Decl {
			r.variable = x.Decl
			return c, 1, nil
		}
	case *syntax.Sum:
		if len(x.Operands) == 1 {
			if c, n, err = r.monomial(x.Operands[0].Expr); err == nil && x.Operands[0].Inverse {
				c.Neg(c)
			}
			return c, n, err
		}
	case *syntax.Power:
		exponent, degree, err := r.monomial(x.Exponent)
		if _, named := x.Base.(*syntax.Name); named && err == nil && degree == 0 && exponent.IsInt() && exponent.Num().BitLen() < 30 {
			_, _, err = r.monomial(x.Base)
			return c, int(exponent.Num().Int64()), err
		}
	case *syntax.Product:
		return r.product(x.Operands)
	}
	return nil, 0, x.Where().Errorf("a term of a series is a number times a whole power of its one variable")
}

func (r *seriesReader) product(operands []syntax.Operand) (c *big.Rat, n int, err error) {
	c = big.NewRat(1, 1)
	for _, operand := range operands {
		factor, k, err := r.monomial(operand.Expr)
		switch {
		case err != nil:
			return nil, 0, err
		case !operand.Inverse:
			c, n = c.Mul(c, factor), n+k
		case factor.Sign() == 0:
			return nil, 0, operand.Expr.Where().Errorf("this divides by zero")
		default:
			c, n = c.Quo(c, factor), n-k
		}
	}
	return c, n, nil
}
