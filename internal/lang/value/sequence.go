package value

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math/big"
	"slices"

	"github.com/gfverify/gfverify/internal/base/abort"
	"github.com/gfverify/gfverify/internal/series/extract"
	"github.com/gfverify/gfverify/internal/series/sequence"
	"github.com/gfverify/gfverify/internal/series/term"
	"github.com/gfverify/gfverify/poly"
)

// A Sequence is what an expression means while some indices are left open: at any integers for
// them, its term has the value that the expression has there, or none if that has none.
type Sequence struct{ Term term.Term }

// ErrSymbolic says that something can be worked out only once the indices are numbers.
var ErrSymbolic = errors.New("at a general index")

// Unsupported is [ErrSymbolic] for the thing that is described.
func Unsupported(format string, args ...any) error {
	return fmt.Errorf("no method takes %s %w", fmt.Sprintf(format, args...), ErrSymbolic)
}

// NewIndex returns an index that prints as name and differs from every other of this claim, and its variable.
func NewIndex(ctx context.Context, name string) (Value, string) {
	t := taskOf(ctx)
	t.indices++
	index := term.IndexName(name, t.indices)
	return Sequence{term.Var(index)}, index
}

// FromTerm returns t as a value, which is a plain one if t is plainly free of indices.
func FromTerm(t term.Term) Value {
	if r, ok := t.(*term.Rational); ok && len(term.Indices(r)) == 0 {
		return FromFrac(r.Value)
	}
	return Sequence{t}
}

// AsTerm takes a sequence, a number, a rational function or a series.
func AsTerm(ctx context.Context, v Value) (term.Term, error) {
	v = Plain(v)
	if s, ok := v.(Sequence); ok {
		return s.Term, nil
	}
	if IsNumber(v) {
		n, err := AsNumber(ctx, v)
		if err != nil {
			return nil, err
		}
		return term.FromNumber(n), nil
	}
	if _, ok := v.(Formula); ok {
		if f, err := AsFrac(ctx, v); err == nil {
			return term.FromFrac(f), nil
		}
		if s, err := AsSeries(ctx, v); err == nil {
			return extract.Leaf(s), nil
		}
	}
	return nil, Unsupported("%s as a term", v.Kind())
}

// IsSymbolic reports whether v, or a part of it, depends on an open index.
func IsSymbolic(v Value) bool {
	if c, ok := v.(Container); ok {
		return slices.ContainsFunc(c.Parts(), IsSymbolic)
	}
	return Is[Symbolic](v)
}

func (Sequence) Kind() string                    { return "a sequence" }
func (s Sequence) Indices() []string             { return term.Indices(s.Term) }
func (s Sequence) Print(Printer) (string, error) { return s.Term.String(), nil }
func (s Sequence) Neg() Value                    { return Sequence{term.Neg(s.Term)} }

func (s Sequence) Vars() []string { return term.Parameters(s.Term) }

func inSequences(ctx context.Context, op Op, a, b Value) (_ Value, applies bool, err error) {
	if applies = Is[Sequence](a) || Is[Sequence](b); !applies {
		return nil, false, nil
	}
	defer abort.Catch(&err)
	s, t := abort.Must(AsTerm(ctx, a)), abort.Must(AsTerm(ctx, b))
	switch op {
	case Plus:
		s, err = term.Add(ctx, s, t)
	case Times:
		s, err = term.Mul(ctx, s, t)
	default:
		s, err = term.Quo(ctx, s, t)
	}
	return FromTerm(abort.Must(s, err)), true, nil
}

func (s Sequence) Power(ctx context.Context, exponent *big.Rat) (Value, error) {
	return Wrap(FromTerm)(term.Pow(ctx, s.Term, term.FromPoly(poly.Const(exponent))))
}

func (s Sequence) Raise(ctx context.Context, base Value) (Value, error) {
	b, err := AsTerm(ctx, base)
	if err != nil {
		return nil, err
	}
	return Wrap(FromTerm)(term.Pow(ctx, b, s.Term))
}

// floor returns s itself if that is plainly an integer.
func (s Sequence) floor() Value {
	if sequence.OverIntegers(s.Term) {
		return s
	}
	return Sequence{term.NewFloor(s.Term)}
}

// CoefficientAt returns that of v^index in a series, which prints under the given name.
func CoefficientAt(ctx context.Context, name string, f Value, v string, index term.Term) (_ Value, err error) {
	defer abort.Catch(&err)
	var summands []Value
	for _, part := range abort.Must(AsSurd(ctx, f)) {
		if len(part.Radical.Radicand().Vars()) > 0 {
			return nil, Unsupported("a coefficient of a series with fractional powers")
		}
		known, key := taskOf(ctx).coefficients, v+" in "+part.Series.Formula().String()
		if known[key] == nil {
			known[key] = abort.Must(sequence.NewCoefficients(ctx, name, part.Series, cmp.Or(v, "x")))
		}
		summands = append(summands, abort.Must(Mul(ctx, FromSurd(part.Radical.Value()), FromTerm(abort.Must(known[key].At(ctx, index))))))
	}
	return Sum(ctx, summands)
}

// A Defined value is the name of a sequence, which has to be applied.
type Defined struct {
	Name string
	Of   term.Function
}

func (d Defined) Kind() string                  { return "the sequence " + d.Name + " without its index" }
func (d Defined) Print(Printer) (string, error) { return d.Name, nil }

// At returns the term at an index, which may be open.
func (d Defined) At(ctx context.Context, index Value) (Value, error) {
	if s, ok := Plain(index).(Sequence); ok {
		return Sequence{term.Apply(d.Of, s.Term)}, nil
	}
	n, err := AsInt(ctx, index)
	if err != nil {
		return nil, err
	}
	return Wrap(FromFrac)(d.Of.At(ctx, []int{n}))
}
