// Package galois proves that the Galois group of a polynomial over the rationals
// is the full symmetric group, from the ways in which it factors modulo primes.
package galois

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"slices"
	"strings"

	"github.com/gfverify/gfverify/internal/arith/modular"
	"github.com/gfverify/gfverify/internal/base/limit"
	"github.com/gfverify/gfverify/poly"
	"github.com/gfverify/gfverify/resultant"
)

// primesToTry bounds the search. In the symmetric group of degree n, a share of
// about 1/log(n) or more of the primes gives each cycle type that is needed.
const primesToTry = 400

// Symmetric decides whether the Galois group of p is the symmetric group on its
// roots, and gives the proof in words. It answers false only if p is reducible or
// has a square discriminant; a group that is smaller in any other way is undecided.
func Symmetric(ctx context.Context, p *poly.Poly) (holds bool, evidence string, err error) {
	if len(p.Vars()) != 1 {
		return false, "", errors.New("a Galois group needs a non-constant polynomial in one variable")
	}
	v := p.Vars()[0]
	n := p.Degree(v)
	if err := limit.Degree.Check(ctx, float64(n), "this polynomial"); err != nil {
		return false, "", err
	}
	factors, err := poly.Factorize(ctx, p)
	if err != nil {
		return false, "", err
	}
	if first := factors.Factors[0].Poly; first.Degree(v) < n {
		return false, fmt.Sprintf("the polynomial is reducible: it has the factor %v", first), nil
	}
	if n <= 2 {
		return true, fmt.Sprintf("the polynomial is irreducible of degree %d, so its group is S%d", n, n), nil
	}
	p = factors.Factors[0].Poly
	coeffs, _ := p.Ints()
	if evidence, err = byCycleTypes(ctx, coeffs); evidence != "" || err != nil {
		return err == nil, evidence, err
	}
	discriminant, err := resultant.Discriminant(ctx, p, v)
	if err != nil {
		return false, "", err
	}
	if d, _ := discriminant.Constant(); d.Sign() > 0 {
		if root := new(big.Int).Sqrt(d.Num()); new(big.Int).Mul(root, root).Cmp(d.Num()) == 0 {
			return false, fmt.Sprintf("the discriminant is the square of %v, so the group lies in A%d", root, n), nil
		}
	}
	return false, "", limit.Undecided("the cycle types modulo %d primes do not show that the group is S%d", primesToTry, n)
}

// byCycleTypes returns a proof for an irreducible polynomial, or "".
//
// By Dedekind's theorem, where the polynomial keeps its degree and is squarefree
// modulo a prime, the degrees of its factors are the cycle lengths of an element
// of the group. The group is transitive; with a cycle of length n-1, or of prime
// length above n/2, it is primitive; and by Jordan's theorems a primitive group is
// symmetric if it has a transposition, or an odd element and a cycle of prime
// length at most n-3.
func byCycleTypes(ctx context.Context, coeffs []*big.Int) (string, error) {
	n := len(coeffs) - 1
	var primitive, transposition, shortCycle, odd string
	tried := 0
	for field := range modular.PrimesFrom(2) {
		reduced := field.FromInts(coeffs)
		if len(reduced) != len(coeffs) || !field.IsSquarefree(reduced) {
			continue
		}
		split, err := field.SplitByDegree(ctx, reduced)
		if err != nil {
			return "", err
		}
		cycles := split.Degrees()
		note := func(slot *string, applies bool, consequence string) {
			if applies && *slot == "" {
				*slot = fmt.Sprintf("modulo %d the factors have degrees %s, %s", field.P, list(cycles), consequence)
			}
		}
		note(&primitive, slices.Contains(cycles, n-1), fmt.Sprintf("which gives a cycle of length %d, so the group is primitive", n-1))
		note(&odd, (n-len(cycles))%2 == 1, "which gives an odd permutation")
		for _, q := range primeCycles(cycles) {
			note(&primitive, 2*q > n, fmt.Sprintf("which gives a cycle of prime length %d > %d/2, so the group is primitive", q, n))
			note(&transposition, q == 2, "which gives a transposition")
			note(&shortCycle, q <= n-3, fmt.Sprintf("which gives a cycle of prime length %d <= %d - 3", q, n))
		}
		const proof = "the polynomial is irreducible, so its group is transitive; %s; %s; by Jordan's theorem the group is S%d"
		switch tried++; {
		case primitive != "" && transposition != "":
			return fmt.Sprintf(proof, primitive, transposition, n), nil
		case primitive != "" && shortCycle != "" && odd != "":
			return fmt.Sprintf(proof, primitive, shortCycle+"; "+odd, n), nil
		case tried == primesToTry:
			return "", nil
		}
	}
	return "", nil
}

// primeCycles returns the primes q for which a power of the permutation is one
// cycle of length q: those that are a length and divide no other.
func primeCycles(cycles []int) (primes []int) {
	for _, q := range cycles {
		multiples := 0
		for _, length := range cycles {
			if length%q == 0 {
				multiples++
			}
		}
		if multiples == 1 && modular.IsPrime(uint64(q)) {
			primes = append(primes, q)
		}
	}
	return primes
}

func list(numbers []int) string {
	return strings.ReplaceAll(strings.Trim(fmt.Sprint(numbers), "[]"), " ", " + ")
}
