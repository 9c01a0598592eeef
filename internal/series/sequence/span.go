package sequence

import (
	"errors"
	"math"
	"math/big"

	"github.com/gfverify/gfverify/internal/algebra/number"
	"github.com/gfverify/gfverify/internal/arith/rational"
	"github.com/gfverify/gfverify/internal/base/abort"
	"github.com/gfverify/gfverify/internal/series/ore"
	"github.com/gfverify/gfverify/internal/series/term"
	"github.com/gfverify/gfverify/poly"
)

// endless is the upper end of a span that has none.
const endless = math.MaxInt

// A span is the integers m from low to high. While a term is read, every choice, such as the sign
// of an argument, is made as it falls at high, and low rises until it falls so on the whole span.
type span struct{ low, high int }

// errUndefined says that the term seems to have no value at the start of the span. Only
// evaluating it there can confirm that.
var errUndefined = errors.New("the term has no value")

// A linear is slope*m + offset.
type linear struct{ slope, offset int }

func (l linear) plus(k int) linear { return linear{l.slope, l.offset + k} }

func (l linear) minus(k linear) linear { return linear{l.slope - k.slope, l.offset - k.offset} }

func (l linear) neg() linear { return linear{-l.slope, -l.offset} }

func (l linear) at(n int) int { return l.slope*n + l.offset }

func (l linear) poly() *poly.Poly {
	return poly.FromInts(m, []*big.Int{big.NewInt(int64(l.offset)), big.NewInt(int64(l.slope))})
}

func (l linear) term() term.Term { return term.FromPoly(l.poly()) }

// small returns n as an int that leaves room for arithmetic.
func small(n *big.Int) int {
	if n.CmpAbs(big.NewInt(ore.MaxRoot)) > 0 {
		abort.Undecided("the index %v is out of reach", n)
	}
	return int(n.Int64())
}

func valueAt(p *poly.Poly, n int) *poly.Poly {
	return p.Subst(map[string]*poly.Poly{m: poly.Int(int64(n))})
}

// vanishes reports whether p is zero on the span. Otherwise it is zero nowhere on it.
func (r *reader) vanishes(p *poly.Poly) bool {
	if p.IsZero() {
		return true
	}
	for _, root := range r.rootsOf(p) {
		if root == r.high {
			r.low = root
			return true
		}
		if root < r.high {
			r.low = max(r.low, root+1)
		}
	}
	return false
}

// exclude keeps the roots of a divisor out of the span.
func (r *reader) exclude(p *poly.Poly) {
	if r.vanishes(p) {
		abort.If(errUndefined)
	}
}

// nonNegative reports whether p, a polynomial in m alone, is at least 0 on the span.
// Otherwise it is negative on all of it.
func (r *reader) nonNegative(p *poly.Poly) bool {
	holdsAt := func(n int) bool {
		value := p.Lead(m)
		if n != endless {
			value = valueAt(p, n)
		}
		c, _ := value.Constant()
		return c.Sign() >= 0
	}
	holds := holdsAt(r.high)
	// The last integer at which the answer differs is next to a real root.
	for _, root := range r.rootFloors(p) {
		for n := root - 1; n <= root+1; n++ {
			if r.low <= n && n < r.high && holdsAt(n) != holds {
				r.low = n + 1
			}
		}
	}
	return holds
}

func (r *reader) rootFloors(p *poly.Poly) (floors []int) {
	if p.Degree(m) == 1 {
		c, _ := p.Ints()
		return []int{small(rational.Floor(new(big.Rat).SetFrac(new(big.Int).Neg(c[0]), c[1])))}
	}
	if p.Degree(m) > 1 {
		for _, root := range abort.Must(number.RealRoots(r.ctx, p)) {
			floors = append(floors, small(abort.Must(root.Floor(r.ctx))))
		}
	}
	return floors
}

// atLeast reports whether l >= bound on the span. Otherwise l < bound on all of it.
func (r *reader) atLeast(l linear, bound int) bool { return r.nonNegative(l.plus(-bound).poly()) }

// require gives up on the span unless l >= bound there.
func (r *reader) require(l linear, bound int) {
	if !r.atLeast(l, bound) {
		abort.If(errUndefined)
	}
}

// maxPeriod bounds the number of residue classes that are read one by one.
const maxPeriod = 1260

// A finerPeriod asks that the class be split, by putting factor*m + c for m.
type finerPeriod struct{ factor int }

func (finerPeriod) Error() string { return "the period must be longer" }

// split gives up, so that the term is read again in factor times as many classes.
func (r *reader) split(factor *big.Int) {
	if factor.Cmp(big.NewInt(int64(maxPeriod/r.period))) > 0 {
		abort.Undecided("the floors and residues have a period above %d", maxPeriod)
	}
	abort.If(finerPeriod{int(factor.Int64())})
}

// integral makes sure that p, a polynomial in m alone, is its constant term plus a polynomial over Z.
func (r *reader) integral(p *poly.Poly) {
	if _, den := p.Sub(p.Coeff(m, 0)).Ints(); den.BitLen() > 1 {
		r.split(den)
	}
}
