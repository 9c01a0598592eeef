package value

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"maps"
	"math/big"
	"slices"

	"github.com/gfverify/gfverify/internal/base/abort"
	"github.com/gfverify/gfverify/newton"
	"github.com/gfverify/gfverify/poly"
)

// A Sequence has a number for each value of an index: it is a rational function
// of the index and of terms of one series at shifts of it. It admits only
// operations that mean the same for every integer.
type Sequence struct {
	Frac     *poly.Frac
	Series   *newton.Series
	Shifts   map[string]int // the variables of Frac that stand for the term at index + shift
	Divisors []*poly.Poly   // all that was divided by, even if it cancelled
}

// IndexVar stands for the index in a [Sequence].
const IndexVar = "n"

var errNotSequence = errors.New("this is no linear recurrence")

// Index returns the sequence of the index itself.
func Index() Sequence { return Sequence{Frac: poly.Var(IndexVar).Frac()} }

func (Sequence) Kind() string                    { return "a sequence" }
func (Sequence) Indices() []string               { return []string{IndexVar} }
func (s Sequence) Print(Printer) (string, error) { return s.Frac.String(), nil }

func (s Sequence) Neg() Value {
	s.Frac = s.Frac.Neg()
	return s
}

// AsSequence takes a sequence or a rational.
func AsSequence(ctx context.Context, v Value) (Sequence, error) {
	if s, ok := Plain(v).(Sequence); ok {
		return s, nil
	}
	r, err := AsRat(ctx, v)
	if err != nil {
		return Sequence{}, err
	}
	return Sequence{Frac: poly.Const(r).Frac()}, nil
}

func inSequences(ctx context.Context, op Op, a, b Value) (_ Value, applies bool, err error) {
	if applies = is[Sequence](a) || is[Sequence](b); !applies {
		return nil, false, nil
	}
	defer abort.Catch(&err)
	s, t := abort.Must(AsSequence(ctx, a)), abort.Must(AsSequence(ctx, b))
	if s.Series != nil && t.Series != nil && !s.Series.Formula().Equal(t.Series.Formula()) {
		return nil, true, errNotSequence
	}
	type operation = func(*poly.Frac, context.Context, *poly.Frac) (*poly.Frac, error)
	result := Sequence{
		Frac:   abort.Must([...]operation{(*poly.Frac).Add, (*poly.Frac).Mul, (*poly.Frac).Quo}[op](s.Frac, ctx, t.Frac)),
		Series: cmp.Or(s.Series, t.Series), Shifts: map[string]int{}, Divisors: slices.Concat(s.Divisors, t.Divisors),
	}
	maps.Copy(result.Shifts, s.Shifts)
	maps.Copy(result.Shifts, t.Shifts)
	if op == Over {
		result.Divisors = append(result.Divisors, t.Frac.Num())
	}
	return result, true, nil
}

func (s Sequence) Power(ctx context.Context, exponent *big.Rat) (Value, error) {
	k, err := AsInt(ctx, FromRat(exponent))
	if err == nil {
		s.Frac, err = s.Frac.Pow(ctx, max(k, -k))
	}
	if err != nil || k >= 0 {
		return s, err
	}
	return Div(ctx, FromInt(1), s)
}

// TermOf returns the coefficient of a series at the index s, which must be n + k.
func (s Sequence) TermOf(ctx context.Context, series *newton.Series) (Value, error) {
	shift, err := s.Frac.Sub(ctx, Index().Frac)
	if err != nil {
		return nil, err
	}
	k, err := AsInt(ctx, FromFrac(shift))
	name := fmt.Sprint("a", k)
	return Sequence{poly.Var(name).Frac(), series, map[string]int{name: k}, s.Divisors}, err
}
