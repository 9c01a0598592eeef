package checker

import (
	"math/big"

	"github.com/gfverify/gfverify/internal/algebra/number"
	"github.com/gfverify/gfverify/internal/series/surd"
	"github.com/gfverify/gfverify/internal/words/grammar"
	"github.com/gfverify/gfverify/internal/words/group"
	"github.com/gfverify/gfverify/internal/words/words"
	"github.com/gfverify/gfverify/newton"
	"github.com/gfverify/gfverify/poly"
)

// A value is what an expression means. Its kind names it in messages.
type value interface{ kind() string }

type (
	// A ratio is a rational number.
	ratio struct{ rat *big.Rat }
	// A formula is a polynomial, rational function or series, or a number
	// written with roots of rationals. It is never plainly rational.
	formula struct{ surd surd.Value }
	// A numeric is any other number.
	numeric struct{ number *number.Number }
	// infinity is the radius of a polynomial. It can only be compared.
	infinity struct{}
	// digits are the leading digits of a number, as in 1.414...
	digits struct {
		magnitude *big.Rat
		decimals  int
		negative  bool
	}
	// A factored value is a rational function that prints as a product.
	factored struct {
		whole    value
		num, den poly.Factorization
	}
	// A list with grouping set was written as one item in brackets, which in
	// arithmetic only group.
	list struct {
		items         []value
		set, grouping bool
	}
	// An equation is left = right, not yet decided.
	equation struct{ left, right value }
	text     struct{ text string }
	word     struct {
		group *group.Group
		word  group.Word
	}
	language  struct{ words *words.Language }
	matrix    struct{ rows [][]*big.Rat }
	automaton struct{ automaton *grammar.Automaton }
	rules     struct{ grammar *grammar.Grammar }
)

func (ratio) kind() string      { return "a number" }
func (numeric) kind() string    { return "a number" }
func (infinity) kind() string   { return "infinity" }
func (digits) kind() string     { return `a decimal with "..."` }
func (equation) kind() string   { return "an equation" }
func (outcome) kind() string    { return "a statement" }
func (text) kind() string       { return "a quoted text" }
func (word) kind() string       { return "a word" }
func (language) kind() string   { return "a set of words" }
func (matrix) kind() string     { return "a matrix" }
func (automaton) kind() string  { return "an automaton" }
func (rules) kind() string      { return "a grammar" }
func (f factored) kind() string { return f.whole.kind() }

func (l list) kind() string {
	if l.set {
		return "a set"
	}
	return "a list"
}

func (f formula) kind() string {
	if len(f.surd.Vars()) == 0 {
		return "an irrational number"
	}
	s, ok := f.surd.Series()
	if !ok {
		return "an expression with irrational coefficients or fractional powers"
	}
	frac, ok := s.Frac()
	if !ok {
		return "a series"
	}
	if _, ok := frac.Poly(); !ok {
		return "a rational function"
	}
	return "a polynomial"
}

func fromInt(n int) value         { return ratio{big.NewRat(int64(n), 1)} }
func fromBig(n *big.Int) value    { return ratio{new(big.Rat).SetInt(n)} }
func fromRat(r *big.Rat) value    { return ratio{r} }
func fromPoly(p *poly.Poly) value { return fromFrac(p.Frac()) }
func fromFrac(f *poly.Frac) value { return fromSeries(newton.FromFrac(f)) }

func fromSeries(s *newton.Series) value { return fromSurd(surd.Of(s)) }

func fromSurd(v surd.Value) value {
	if s, ok := v.Series(); ok {
		if p, ok := s.Formula().Poly(); ok {
			if c, ok := p.Constant(); ok {
				return ratio{c}
			}
		}
	}
	return formula{v}
}

func fromNumber(n *number.Number) value {
	if r, ok := n.Rational(); ok {
		return ratio{r}
	}
	return numeric{n}
}

// wrap makes a value of a function's result, unless the function failed.
func wrap[T any](from func(T) value) func(T, error) (value, error) {
	return func(result T, err error) (value, error) {
		if err != nil {
			return nil, err
		}
		return from(result), nil
	}
}

// listOf lifts a conversion to slices.
func listOf[T any](from func(T) value) func([]T) value {
	return func(results []T) value {
		items := make([]value, len(results))
		for i, result := range results {
			items[i] = from(result)
		}
		return list{items: items}
	}
}

// plain strips what only affects how a value is written.
func plain(v value) value {
	switch v := v.(type) {
	case factored:
		return v.whole
	case list:
		if v.grouping {
			return plain(v.items[0])
		}
	}
	return v
}
