package holonomic

import (
	"context"
	"math/big"
	"slices"

	"github.com/gfverify/gfverify/internal/base/abort"
	"github.com/gfverify/gfverify/internal/base/limit"
	"github.com/gfverify/gfverify/newton"
)

// Sections give the coefficients of an algebraic series modulo a prime p, a digit of the index at a time.
//
// Let E(x, z) = 0 have degrees h and d. The quotients A(x, z)/E_z, where A has degrees at most H >= h and d, are a
// space that holds the series. It also holds the section of each member, the series of its terms at the indices
// p*n + r, whose A is a section of A*E^(p-1) (Bostan, Caruso, Christol and Dumas). By the degree of a resultant, a
// member is 0 if its first d*(h + H) + 1 terms are. So p times as many terms of a member tell which its sections are.
type Sections struct {
	words
	width, telling int        // H + 1, and the number of terms that tell a member
	quotients      [][]uint64 // the terms of z^j/E_z
	start          []uint64   // the series' A, with x^i*z^j at j*width + i
}

// NewSections takes about p times as long as the first terms modulo p.
func NewSections(ctx context.Context, s *newton.Series, p uint64) (_ *Sections, err error) {
	defer abort.Catch(&err)
	h := newHensel(ctx, s, p)
	if h == nil || h.P != p {
		return nil, errSingular
	}
	num := h.head.Add(h.factor.Mul(y)).Mul(h.equation.Diff("y"))
	height, degree := h.equation.Degree("x"), h.equation.Degree("y")
	c := &Sections{words: h.words, width: max(height, num.Degree("x")) + 1}
	c.telling = degree*(height+c.width-1) + 1
	abort.If(limit.CheckBits(ctx, 64*float64(degree+1)*float64(c.telling)*max(float64(p), float64(c.width)), "the table of terms modulo this prime"))
	c.start = make([]uint64, (degree+1)*c.width)
	unit := h.Inv(h.Big(h.scale))
	for j, f := range num.Coeffs("y") {
		h.AddMul(c.start[j*c.width:], h.scaled(f)[:f.Degree("x")+1], unit)
	}
	n := c.telling * int(p)
	z := h.root(ctx, n)
	_, slope := h.at(ctx, z, n, n)
	c.quotients = [][]uint64{h.inverse(ctx, slope)}
	for j := range degree {
		c.quotients = append(c.quotients, h.series(ctx, c.quotients[j], z, n))
	}
	return c, nil
}

// column returns the term of index n of each x^i*z^j/E_z.
func (c *Sections) column(n int) []uint64 {
	terms := make([]uint64, len(c.start), len(c.start)+1)
	for j, quotient := range c.quotients {
		for i := range min(c.width, n+1) {
			terms[j*c.width+i] = quotient[n-i]
		}
	}
	return terms
}

// At returns the coefficient of index n >= 0.
func (c *Sections) At(ctx context.Context, n *big.Int) (_ *big.Int, err error) {
	defer abort.Catch(&err)
	member, p := slices.Clone(c.start), new(big.Int).SetUint64(c.P)
	for n, digit := new(big.Int).Set(n), new(big.Int); n.Sign() > 0; {
		n.QuoRem(n, p, digit)
		system := make([][]uint64, c.telling)
		for i := range system {
			system[i] = append(c.column(i), c.Neg(c.Dot(member, c.column(i*int(c.P)+int(digit.Int64())))))
		}
		solutions := abort.Must(c.Nullspace(ctx, system, len(member)+1))
		at := slices.IndexFunc(solutions, func(v []uint64) bool { return v[len(member)] != 0 })
		if at < 0 {
			return nil, limit.Undecided("internal fault: a section of the series lies outside its space")
		}
		clear(member)
		c.AddMul(member, solutions[at][:len(member)], c.Inv(solutions[at][len(member)]))
	}
	return c.lift(c.Dot(member, c.column(0))), nil
}
