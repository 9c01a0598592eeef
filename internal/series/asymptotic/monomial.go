package asymptotic

import (
	"cmp"
	"math/big"
	"slices"

	"github.com/gfverify/gfverify/internal/algebra/number"
	"github.com/gfverify/gfverify/internal/arith/ball"
	"github.com/gfverify/gfverify/internal/base/abort"
)

// A scale is n^power * log(n)^logs.
type scale struct{ power, logs *big.Rat }

func powerScale(power *big.Rat) scale { return scale{power, new(big.Rat)} }

// The scales of the logarithms of c^n and of n^c.
func linearScale() scale { return powerScale(rat(1, 1)) }
func logScale() scale    { return scale{new(big.Rat), rat(1, 1)} }

func (s scale) cmp(t scale) int {
	if order := cmpRats(s.power, t.power); order != 0 {
		return order
	}
	return cmpRats(s.logs, t.logs)
}

// cmpRats spares the products of [big.Rat.Cmp] where the denominators are equal, as they mostly are.
func cmpRats(a, b *big.Rat) int {
	if a.IsInt() && b.IsInt() || a.Denom().Cmp(b.Denom()) == 0 {
		return a.Num().Cmp(b.Num())
	}
	return a.Cmp(b)
}

func (s scale) times(t scale) scale { return scale{plus(s.power, t.power), plus(s.logs, t.logs)} }

func (s scale) over(t scale) scale { return scale{minus(s.power, t.power), minus(s.logs, t.logs)} }

// A piece is a real multiple of a scale that tends to infinity.
type piece struct {
	scale
	coeff constant
}

// A monomial is base^m * scale * exp(the sum of the pieces), on the class n = period*m + residue.
// So n^n has a piece at n*log(n), and n^sqrt(2) one at log(n). None is at n itself.
type monomial struct {
	base *base
	scale
	pieces []piece // in descending order
}

// A base is a number that is not zero. Equal ones are the same pointer.
type base struct {
	value constant
	disc  ball.Ball
	size  *ball.Ball // the logarithm of the modulus, once it is needed
}

// bases holds those of one question, with what is known of each pair.
type bases struct {
	*ring
	list     []*base // the first is 1
	products map[[2]*base]*base
	orders   map[[2]*base]int
	merged   bool // two were taken to be equal by their digits, which outlasts an attempt
}

const basePrec = 128

func newBases(r *ring) *bases {
	b := &bases{ring: r, products: map[[2]*base]*base{}, orders: map[[2]*base]int{}}
	b.intern(fromInt(1))
	return b
}

func (b *bases) intern(c constant) *base {
	c = constant{b.single(c, false)}
	disc := c.enclose(b.ctx, basePrec)
	for _, known := range b.list {
		if known.disc.Overlaps(disc) && b.vanishes(b.sub(known.value, c)) {
			b.merged = b.merged || b.assumed
			return known
		}
	}
	b.list = append(b.list, &base{value: c, disc: disc})
	return b.list[len(b.list)-1]
}

func (b *bases) product(x, y *base) *base {
	if b.products[[2]*base{x, y}] == nil {
		b.products[[2]*base{x, y}] = b.intern(b.mul(x.value, y.value))
	}
	return b.products[[2]*base{x, y}]
}

func (b *bases) logSize(x *base) ball.Ball {
	if x.size == nil {
		x.size = new(abort.Must(ball.Log(b.ctx, x.disc.Abs())).Re())
	}
	return *x.size
}

// cmpBases compares the moduli.
func (b *bases) cmpBases(x, y *base) int {
	order, ok := b.orders[[2]*base{x, y}]
	if ok || x == y {
		return order
	}
	if order = x.disc.Abs().Sub(y.disc.Abs()).Sign(); order == 0 {
		p, q := x.value, y.value
		if !p.algebraic() || !q.algebraic() {
			p, q = b.mul(p, b.inverse(q)), fromInt(1)
			p = constant{{p[0].coeff, slices.DeleteFunc(slices.Clone(p[0].factors), func(f factor) bool { return f.unit })}}
		}
		order = abort.Must(b.value(p).CmpAbs(b.ctx, b.value(q)))
	}
	b.orders[[2]*base{x, y}], b.orders[[2]*base{y, x}] = order, -order
	return order
}

// positive reports whether x is shown to be real and positive.
func (b *bases) positive(x *base) bool {
	return x.disc.Sign() > 0 && x.disc.Im().HasZero() && (x.value.writtenReal() || b.value(x.value).IsReal())
}

// turning reports whether x is shown not to be positive.
func turning(x *base) bool { return x.disc.Sign() < 0 || !x.disc.Im().HasZero() }

func (b *bases) unit() monomial { return b.powerOfN(new(big.Rat)) }

func (b *bases) powerOfN(power *big.Rat) monomial {
	return monomial{base: b.list[0], scale: powerScale(power)}
}

// plain reports whether m is a scale alone.
func (b *bases) plain(m monomial) bool { return m.base == b.list[0] && len(m.pieces) == 0 }

func (b *bases) mulMonomials(x, y monomial) monomial {
	return monomial{b.product(x.base, y.base), x.times(y.scale), b.addPieces(x.pieces, y.pieces)}
}

func (b *bases) addPieces(x, y []piece) []piece {
	if len(y) == 0 {
		return x
	}
	sum := slices.Clone(x)
	for _, p := range y {
		i, found := slices.BinarySearchFunc(sum, p, func(q, p piece) int { return p.cmp(q.scale) })
		if !found {
			sum = slices.Insert(sum, i, p)
		} else if sum[i].coeff = b.add(sum[i].coeff, p.coeff); b.vanishes(sum[i].coeff) {
			sum = slices.Delete(sum, i, i+1)
		}
	}
	return sum
}

func (b *bases) scalePieces(pieces []piece, by *big.Rat) (scaled []piece) {
	for _, p := range pieces {
		scaled = append(scaled, piece{p.scale, b.scale(p.coeff, by)})
	}
	return scaled
}

// raiseMonomial returns m^e for e that is not 0. Unless e is whole, the base must be positive.
func (b *bases) raiseMonomial(m monomial, e *big.Rat) monomial {
	return monomial{b.intern(b.pow(m.base.value, e)), scale{times(m.power, e), times(m.logs, e)}, b.scalePieces(m.pieces, e)}
}

// excess returns the pieces of log(x/y), with that of the power of n among them, and without the bases.
func (b *bases) excess(x, y monomial) []piece {
	pieces := b.addPieces(x.pieces, b.scalePieces(y.pieces, rat(-1, 1)))
	if x.power.Cmp(y.power) != 0 {
		pieces = b.addPieces(pieces, []piece{{logScale(), fromRat(minus(x.power, y.power))}})
	}
	return pieces
}

// compare returns 1, 0 or -1 as |x/y| tends to infinity, is 1, or tends to 0.
func (b *bases) compare(x, y monomial) int {
	if len(x.pieces)+len(y.pieces) == 0 {
		if order := b.cmpBases(x.base, y.base); order != 0 {
			return order
		}
		return x.cmp(y.scale)
	}
	pieces := b.excess(x, y)
	if len(pieces) == 0 {
		return cmp.Or(b.cmpBases(x.base, y.base), x.logs.Cmp(y.logs))
	}
	if pieces[0].cmp(linearScale()) > 0 {
		return b.sign(pieces[0].coeff)
	}
	return cmp.Or(b.cmpBases(x.base, y.base), b.sign(pieces[0].coeff))
}

// maxRotation is the highest order of a root of unity that is looked for in a base.
const maxRotation = 360

// rotation proposes the least k for which x^k is positive, or returns 1.
func rotation(x *base) int {
	turn := x.disc.Quo(x.disc.Abs())
	for k, power := 1, turn; k <= maxRotation; k, power = k+1, power.Mul(turn) {
		if power.Sign() > 0 && power.Im().HasZero() {
			return k
		}
	}
	return 1
}

// real refuses a number that is not real, since every argument here rests on the terms being so.
func (r *ring) real(a *number.Number) constant {
	if !a.IsReal() {
		abort.Undecided("asymptotic expansions are made only of real terms")
	}
	return r.fromNumber(a)
}
