package value

import (
	"context"
	"errors"
	"math/big"
	"slices"

	"github.com/gfverify/gfverify/internal/arith/rational"
	"github.com/gfverify/gfverify/internal/base/abort"
	"github.com/gfverify/gfverify/internal/base/limit"
)

// A Matrix is square, with numbers, polynomials or series as entries.
type Matrix struct {
	size    int
	entries []Value // row by row
}

// AsMatrix takes a matrix, or the list of its rows.
func AsMatrix(ctx context.Context, v Value) (Matrix, error) {
	if m, ok := Plain(v).(Matrix); ok {
		return m, nil
	}
	rows, err := Each(Each(AsScalar))(ctx, v)
	if err == nil && (len(rows) == 0 || slices.ContainsFunc(rows, func(row []Value) bool { return len(row) != len(rows) })) {
		err = errors.New("a matrix is a list of n rows of n numbers each")
	}
	return Matrix{len(rows), slices.Concat(rows...)}, err
}

// Rows returns the rows.
func (m Matrix) Rows() [][]Value { return slices.Collect(slices.Chunk(m.entries, m.size)) }

func (Matrix) Kind() string               { return "a matrix" }
func (m Matrix) Parts() []Value           { return m.entries }
func (m Matrix) With(parts []Value) Value { return Matrix{m.size, parts} }

func (m Matrix) Print(p Printer) (string, error) {
	return ListOf(func(row []Value) Value { return List{Items: row} })(m.Rows()).Print(p)
}

func (m Matrix) Neg() Value {
	negative, _ := mapParts(m, Neg) // every entry has a negative
	return negative
}

func (m Matrix) IsZero(ctx context.Context) (bool, error) {
	for _, entry := range m.entries {
		if zero, err := IsZero(ctx, entry); !zero || err != nil {
			return false, err
		}
	}
	return true, nil
}

// Like takes a matrix of m's size. A scalar stands for that multiple of the identity.
func (m Matrix) Like(v Value) (Matrix, error) {
	v = Plain(v)
	if n, ok := v.(Matrix); ok && n.size == m.size {
		return n, nil
	}
	if !Is[SeriesLike](v) {
		return m, Needs("a number or a matrix of the same size", v)
	}
	n := Matrix{m.size, slices.Repeat([]Value{FromInt(0)}, len(m.entries))}
	for i := range m.size {
		n.entries[i*m.size+i] = v
	}
	return n, nil
}

func inMatrices(ctx context.Context, op Op, a, b Value) (_ Value, applies bool, err error) {
	shape, applies := a.(Matrix)
	if !applies {
		if shape, applies = b.(Matrix); !applies {
			return nil, false, nil
		}
	}
	defer abort.Catch(&err)
	if op == Over {
		if Is[Matrix](b) {
			return nil, true, errors.New("nothing can be divided by a matrix")
		}
		b = abort.Must(Div(ctx, FromInt(1), b))
	}
	m, n, size := abort.Must(shape.Like(a)), abort.Must(shape.Like(b)), shape.size
	result, bits := Matrix{size, make([]Value, size*size)}, 0
	for at := range result.entries {
		terms := []Value{m.entries[at], n.entries[at]}
		if op != Plus {
			terms = make([]Value, size)
			for k := range terms {
				terms[k] = abort.Must(Mul(ctx, m.entries[at/size*size+k], n.entries[k*size+at%size]))
			}
		}
		result.entries[at] = abort.Must(Sum(ctx, terms))
		if r, ok := result.entries[at].(Ratio); ok {
			bits += rational.Bits(r.Rat)
		}
	}
	return result, true, limit.CheckBits(ctx, 256*float64(bits), "this matrix")
}

func (m Matrix) Power(ctx context.Context, exponent *big.Rat) (Value, error) {
	if !exponent.IsInt() || exponent.Sign() < 0 {
		return nil, errors.New("the exponent of a matrix must be a whole number that is not negative")
	}
	identity, err := m.Like(FromInt(1))
	var power Value = identity
	for bit := exponent.Num().BitLen() - 1; bit >= 0 && err == nil; bit-- {
		if power, err = Mul(ctx, power, power); err == nil && exponent.Num().Bit(bit) == 1 {
			power, err = Mul(ctx, m, power)
		}
	}
	return power, err
}

// Det returns the determinant, by Bareiss's elimination: each entry is a minor,
// so the divisions are exact and nothing grows beyond the result.
func (m Matrix) Det(ctx context.Context) (_ Value, err error) {
	defer abort.Catch(&err)
	rows := Matrix{m.size, slices.Clone(m.entries)}.Rows()
	sign, previous := 1, FromInt(1)
	for k := range rows {
		i := slices.IndexFunc(rows[k:], func(row []Value) bool { return !abort.Must(IsZero(ctx, row[k])) })
		if i < 0 {
			return FromInt(0), nil
		}
		if i > 0 {
			rows[k], rows[k+i], sign = rows[k+i], rows[k], -sign
		}
		pivot := rows[k]
		for _, row := range rows[k+1:] {
			abort.Poll(ctx)
			for j := k + 1; j < m.size; j++ {
				minor := abort.Must(Sub(ctx, abort.Must(Mul(ctx, pivot[k], row[j])), abort.Must(Mul(ctx, row[k], pivot[j]))))
				row[j] = abort.Must(Div(ctx, minor, previous))
			}
		}
		previous = pivot[k]
	}
	return Mul(ctx, FromInt(sign), previous)
}
