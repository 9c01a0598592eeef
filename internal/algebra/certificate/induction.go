package certificate

import (
	"cmp"
	"fmt"
	"math/big"
	"slices"
	"strconv"
	"strings"

	"github.com/gfverify/gfverify/internal/algebra/polycoeff"
	"github.com/gfverify/gfverify/poly"
)

// The variables of an [Induction] are Index, the values of sequences, such as At("a", 2) for a(n + 2), and the invariants.
const (
	Index = "n"
	// ClaimName is that of the sequence of the values of the claim.
	ClaimName = "d"
)

// At returns the variable for a sequence at Index + shift.
func At(name string, shift int) string { return name + " " + strconv.Itoa(shift) }

// Place undoes [At].
func Place(v string) (name string, shift int, ok bool) {
	name, digits, ok := strings.Cut(v, " ")
	shift, _ = strconv.Atoi(digits)
	return name, shift, ok
}

// Invariant returns the variable for the value of an invariant.
func Invariant(i int) string { return At(fmt.Sprint("I", i+1), 0) }

// Shift puts Index + k for Index.
func Shift(p *poly.Poly, k int) *poly.Poly {
	images := map[string]*poly.Poly{Index: poly.Var(Index).Add(poly.Int(int64(k)))}
	for _, v := range p.Vars() {
		if name, shift, ok := Place(v); ok {
			images[v] = poly.Var(At(name, shift+k))
		}
	}
	return p.Subst(images)
}

// Collect writes p as a sum of monomials in its other variables, each times a polynomial in Index.
func Collect(p *poly.Poly) (monomials, coeffs []*poly.Poly) {
	i := slices.IndexFunc(p.Vars(), func(v string) bool { return v != Index })
	if p.IsZero() {
		return nil, nil
	} else if i < 0 {
		return []*poly.Poly{poly.Int(1)}, []*poly.Poly{p}
	}
	for k, c := range slices.Backward(p.Coeffs(p.Vars()[i])) {
		inner, parts := Collect(c)
		for _, m := range inner {
			monomials = append(monomials, m.Mul(poly.Var(p.Vars()[i]).Pow(k)))
		}
		coeffs = append(coeffs, parts...)
	}
	return monomials, coeffs
}

// StaysPositive reports whether p, with from + k for Index, has no negative coefficient and has a term without k.
func StaysPositive(p *poly.Poly, from int) bool {
	p = p.Subst(map[string]*poly.Poly{Index: poly.Var(Index).Add(poly.Int(int64(from)))})
	return polycoeff.AllHaveSign(p, 1) && !p.Coeff(Index, 0).IsZero()
}

// SequenceName returns that of the sequence at a place in an induction.
func SequenceName(i int) string { return fmt.Sprint("a", i+1) }

// A Recurrent sequence begins with Start, and goes on so that the sum of Coeffs[i] times its value at Index + i,
// plus Free if there is that, is 0.
type Recurrent struct {
	Name   string
	Start  []*big.Rat
	Coeffs []*poly.Poly
	Free   *poly.Poly
}

// Order is the number of earlier values that give the next.
func (r Recurrent) Order() int { return len(r.Coeffs) - 1 }

// Recurrence returns the left side of that equation.
func (r Recurrent) Recurrence() *poly.Poly {
	sum := cmp.Or(r.Free, poly.Int(0))
	for i, c := range r.Coeffs {
		sum = sum.Add(c.Mul(poly.Var(At(r.Name, i))))
	}
	return sum
}

// A Relation says how a claim compares with 0.
type Relation int

// The relations.
const (
	Zero Relation = iota
	NonNegative
	Positive
)

// An Induction shows that a polynomial in some sequences stands in a relation to 0 at every natural Index.
// Below From that is computed. From there on the invariants are all zero, or for an inequality all positive.
type Induction struct {
	Sequences  []Recurrent
	Claim      *poly.Poly
	Relation   Relation
	From       int
	Invariants []*poly.Poly
	Steps      []Step // for each invariant at Index + 1, and last for the claim
}

// Number returns the place of the named sequence.
func (in *Induction) Number(name string) int {
	return slices.IndexFunc(in.Sequences, func(a Recurrent) bool { return a.Name == name })
}

// A Step says that Multiplier times something is Rest, a polynomial in Index and the invariants, plus some
// multiples of recurrences. With From + k for Index, Multiplier has no negative coefficient, nor has Rest in an inequality.
type Step struct {
	Multiplier, Rest *poly.Poly
	Cofactors        map[string]*poly.Poly // of the recurrence of a sequence at a shift, by [At]
}

// IsEmpty reports whether the claim only repeats a recurrence, or compares two sequences that are defined alike.
func (in *Induction) IsEmpty() bool {
	if in.Relation != Zero {
		return false
	}
	first, images := in.Sequences[0], map[string]*poly.Poly{}
	for _, v := range in.Claim.Vars() {
		name, shift, _ := Place(v)
		if slices.ContainsFunc(in.Sequences, func(r Recurrent) bool {
			return r.Name == name && slices.EqualFunc(r.Coeffs, first.Coeffs, (*poly.Poly).Equal) && fmt.Sprint(r.Start) == fmt.Sprint(first.Start)
		}) {
			images[v] = poly.Var(At(first.Name, shift))
		}
	}
	_, repeats := in.Claim.Subst(images).Div(first.Recurrence())
	return repeats
}

// A Passage leads from a linear differential equation to a recurrence for the coefficients of its solutions.
// The equation is that Free plus the sum of Coeffs[k] times the kth derivative is 0. Its coefficient of
// the power Index + Power, times Scale, is Multiplier times Recurrence, and Multiplier has no negative coefficient.
type Passage struct {
	Coeffs                        []*poly.Poly
	Free                          *poly.Poly
	Power                         int
	Scale, Multiplier, Recurrence *poly.Poly
}

// IsEmpty is false: the two sides of a passage are never written alike.
func (*Passage) IsEmpty() bool { return false }
