package ore

import (
	"context"
	"errors"
	"math/big"
	"slices"

	"github.com/gfverify/gfverify/internal/algebra/polycoeff"
	"github.com/gfverify/gfverify/internal/base/abort"
	"github.com/gfverify/gfverify/internal/base/limit"
	"github.com/gfverify/gfverify/poly"
)

// MaxRoot bounds the roots that IntegerRoots returns, so that sums and small multiples of them fit an int.
const MaxRoot = 1 << 44

// IntegerRoots returns, in ascending order, the integers that make the nonzero polynomial p vanish
// when put for v, whatever the other variables are.
func IntegerRoots(ctx context.Context, p *poly.Poly, v string) (roots []int, err error) {
	defer abort.Catch(&err)
	if p.IsZero() {
		return nil, errors.New("every integer is a root of the zero polynomial")
	}
	if others := slices.DeleteFunc(p.Vars(), func(name string) bool { return name == v }); len(others) > 0 {
		p = abort.Must(polycoeff.FactorWithout(ctx, p, others...))
	}
	for _, root := range wholeRoots(ctx, p, v) {
		if root.CmpAbs(big.NewInt(MaxRoot)) > 0 {
			return nil, limit.Undecided("the index %v, at which a recurrence is singular, is out of reach", root)
		}
		roots = append(roots, int(root.Int64()))
	}
	slices.Sort(roots)
	return roots, nil
}

// wholeRoots finds the integer roots without factoring. Modulo a prime at which all roots of the squarefree
// part are simple, each lifts in one way, and an integer root is a lift once the modulus is over twice its size.
func wholeRoots(ctx context.Context, p *poly.Poly, v string) (roots []*big.Int) {
	if p.Degree(v) < 1 {
		return nil
	}
	if p.Degree(v) > 1 {
		p = quotient(ctx, p, abort.Must(poly.GCD(ctx, p, p.Diff(v))))
	}
	_, p = p.Primitive()
	f, _ := p.Ints()
	slope, _ := p.Diff(v).Ints()
	prime, residues := simpleRoots(ctx, f, slope)
	bits := rootBits(f)
	for _, root := range residues {
		modulus := big.NewInt(prime)
		for modulus.BitLen() <= bits+1 {
			abort.Poll(ctx)
			modulus.Mul(modulus, modulus)
			step := new(big.Int).ModInverse(valueModulo(slope, root, modulus), modulus)
			root.Mod(root.Sub(root, step.Mul(step, valueModulo(f, root, modulus))), modulus)
		}
		if new(big.Int).Lsh(root, 1).Cmp(modulus) > 0 {
			root.Sub(root, modulus)
		}
		if root.BitLen() <= bits && valueModulo(f, root, nil).Sign() == 0 {
			roots = append(roots, root)
		}
	}
	return roots
}

// rootBits bounds the length of the roots by Fujiwara's 2*max |f[d-k]/f[d]|^(1/k).
func rootBits(f []*big.Int) int {
	d, bits := len(f)-1, 0
	for k := 1; k <= d; k++ {
		bits = max(bits, (f[d-k].BitLen()-f[d].BitLen()+k)/k)
	}
	return bits + 2
}

// simpleRoots returns a prime modulo which the squarefree f has no multiple root, and its roots there.
func simpleRoots(ctx context.Context, f, slope []*big.Int) (int64, []*big.Int) {
	for prime := int64(2*len(f) + 1); ; prime += 2 {
		modulus := big.NewInt(prime)
		if !modulus.ProbablyPrime(0) {
			continue
		}
		abort.Poll(ctx)
		reduced := make([]int64, len(f))
		for i, c := range f {
			reduced[i] = new(big.Int).Mod(c, modulus).Int64()
		}
		var roots []*big.Int
		for point := range prime {
			value := int64(0)
			for _, c := range slices.Backward(reduced) {
				value = (value*point + c) % prime
			}
			if value == 0 {
				roots = append(roots, big.NewInt(point))
			}
		}
		if !slices.ContainsFunc(roots, func(r *big.Int) bool { return valueModulo(slope, r, modulus).Sign() == 0 }) {
			return prime, roots
		}
		prime += prime / 8 &^ 1
	}
}

// valueModulo returns f(point), reduced unless the modulus is nil.
func valueModulo(f []*big.Int, point, modulus *big.Int) *big.Int {
	value := new(big.Int)
	for _, c := range slices.Backward(f) {
		if value.Add(value.Mul(value, point), c); modulus != nil {
			value.Mod(value, modulus)
		}
	}
	return value
}
