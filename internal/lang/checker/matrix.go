package checker

import (
	"cmp"
	"context"
	"errors"
	"math/big"
	"slices"

	"github.com/gfverify/gfverify/internal/arith/rational"
	"github.com/gfverify/gfverify/internal/base/limit"
)

func newMatrix(_ *call, rows [][]*big.Rat) (value, error) {
	if len(rows) == 0 || slices.ContainsFunc(rows, func(row []*big.Rat) bool { return len(row) != len(rows) }) {
		return nil, errors.New("a matrix is a list of n rows of n numbers each")
	}
	return matrix{rows}, nil
}

// filled returns the matrix of m's size with the entries given.
func (m matrix) filled(entry func(i, j int) *big.Rat) matrix {
	rows := make([][]*big.Rat, len(m.rows))
	for i := range rows {
		for j := range rows {
			rows[i] = append(rows[i], entry(i, j))
		}
	}
	return matrix{rows}
}

func (m matrix) scale(c *big.Rat) matrix {
	return m.filled(func(i, j int) *big.Rat { return new(big.Rat).Mul(c, m.rows[i][j]) })
}

// like takes a matrix of m's size. A number stands for that multiple of the identity.
func (m matrix) like(v value) (matrix, error) {
	switch v := plain(v).(type) {
	case ratio:
		return m.filled(func(i, j int) *big.Rat {
			if i == j {
				return v.rat
			}
			return new(big.Rat)
		}), nil
	case matrix:
		if len(v.rows) == len(m.rows) {
			return v, nil
		}
	}
	return m, needs("a number or a matrix of the same size", v)
}

func (m matrix) times(ctx context.Context, v value) (value, error) {
	n, err := m.like(v)
	if err != nil {
		return nil, err
	}
	bits := 0
	product := m.filled(func(i, j int) *big.Rat {
		sum := new(big.Rat)
		for k := range m.rows {
			sum.Add(sum, new(big.Rat).Mul(m.rows[i][k], n.rows[k][j]))
		}
		bits += rational.Bits(sum)
		return sum
	})
	return product, cmp.Or(ctx.Err(), limit.CheckBits(ctx, 256*float64(bits), "this matrix"))
}

func (m matrix) power(ctx context.Context, exponent *big.Rat) (value, error) {
	if !exponent.IsInt() || exponent.Sign() < 0 {
		return nil, errors.New("the exponent of a matrix must be a whole number that is not negative")
	}
	identity, err := m.like(fromInt(1))
	var power value = identity
	for bit := exponent.Num().BitLen() - 1; bit >= 0 && err == nil; bit-- {
		if power, err = multiply(ctx, power, power); err == nil && exponent.Num().Bit(bit) == 1 {
			power, err = m.times(ctx, power)
		}
	}
	return power, err
}

func (e *evaluator) equalMatrices(m matrix, v value) (outcome, error) {
	n, err := m.like(v)
	same := slices.EqualFunc(m.rows, n.rows, func(a, b []*big.Rat) bool {
		return slices.EqualFunc(a, b, func(x, y *big.Rat) bool { return x.Cmp(y) == 0 })
	})
	return e.sameness(same, m, n), err
}
