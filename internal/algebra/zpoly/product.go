package zpoly

import (
	"math"
	"math/bits"

	"github.com/gfverify/gfverify/internal/arith/integer"
	"github.com/gfverify/gfverify/internal/arith/modular"
)

// A product numbers the monomials that can occur in a * b.
//
// After deflation the exponents are the digits of an index, in radices so large
// that indices add when monomials multiply. That turns the operands into
// polynomials in one variable, with their terms in the same order.
type product struct {
	a, b         *Poly // a has no more terms than b
	gridA, gridB Grid
	step, radix  []int
	cells        float64 // the number of indices; what follows needs it to fit an int
	from, below  int     // the indices in the window
	bitsA, bitsB int
	share        float64 // of the pairs of terms, roughly, that fall in the window
}

// jointSteps returns the step between the exponents of v in a product, and their number.
func jointSteps(a, b Grid, v int) (step, count int) {
	step = max(1, integer.SmallGCD(a.Step[v], b.Step[v]))
	return step, (a.High[v]-a.Low[v]+b.High[v]-b.Low[v])/step + 1
}

func newProduct(a, b *Poly, w window) *product {
	p := &product{a: a, b: b, gridA: a.Grid(), gridB: b.Grid(), bitsA: a.Bits(), bitsB: b.Bits(), cells: 1}
	p.step, p.radix = make([]int, a.vars), make([]int, a.vars)
	row := 1
	for v := range a.vars {
		p.step[v], p.radix[v] = jointSteps(p.gridA, p.gridB, v)
		if v > 0 {
			if w.graded {
				// Only unwanted terms have larger digits, and a carry leaves them above the window.
				longest := max(p.gridA.High[v]-p.gridA.Low[v], p.gridB.High[v]-p.gridB.Low[v])
				p.radix[v] = max(p.digitsBelow(v, w.below), longest/p.step[v]+1)
			}
			row *= p.radix[v]
		}
		p.cells *= float64(p.radix[v])
	}
	p.from, p.below, p.share = 0, 1, 1
	if a.vars > 0 {
		from, below := p.digitsBelow(0, w.from), p.digitsBelow(0, w.below)
		p.from, p.below, p.share = from*row, below*row, float64(below-from)/float64(p.radix[0])
	}
	return p
}

// digitsBelow counts the digits of variable v that stand for exponents below e.
func (p *product) digitsBelow(v, e int) int {
	if e -= p.gridA.Low[v] + p.gridB.Low[v]; e <= 0 {
		return 0
	}
	return min(p.radix[v], (e-1)/p.step[v]+1)
}

// indices returns the index of each term of an operand with the given grid.
func (p *product) indices(operand *Poly, g Grid) []int {
	indices := make([]int, operand.Len())
	for v, radix := range p.radix {
		f, low, step := operand.field(v), g.Low[v], p.step[v]
		for i := range indices {
			digit := f.of(operand.packed[i*operand.words:]) - low
			if step > 1 {
				digit /= step
			}
			indices[i] = indices[i]*radix + digit
		}
	}
	return indices
}

// A decoder turns descending indices into monomials, dividing only when more than the last digit changes.
type decoder struct {
	*product
	exps     []int
	monomial []uint64
	index    int // of that monomial
	rowStart int // the least index that differs from it only in the last digit
	last     field
	unit     uint64 // one step of the last digit
}

func (p *product) newDecoder() *decoder {
	d := &decoder{product: p, exps: make([]int, p.a.vars), rowStart: math.MaxInt}
	if v := p.a.vars - 1; v >= 0 {
		d.last = p.a.field(v)
		d.unit = uint64(p.step[v]) << d.last.shift
	}
	return d
}

// at returns the monomial with the given index, in a slice that it reuses.
func (d *decoder) at(index int) []uint64 {
	if d.rowStart <= index && index <= d.index {
		d.monomial[d.last.word] -= uint64(d.index-index) * d.unit
		d.index = index
		return d.monomial
	}
	d.index, d.rowStart = index, index
	for v := len(d.exps) - 1; v >= 0; v-- {
		digit := index % d.radix[v]
		if v == len(d.exps)-1 {
			d.rowStart -= digit
		}
		d.exps[v], index = d.gridA.Low[v]+d.gridB.Low[v]+digit*d.step[v], index/d.radix[v]
	}
	d.monomial = d.a.pack(d.monomial[:0], d.exps)
	return d.monomial
}

// sumBits bounds the length of a coefficient of the product, with its sign.
func (p *product) sumBits() int { return p.bitsA + p.bitsB + bits.Len(uint(p.a.Len())) + 1 }

// The costs below are in nanoseconds, measured by BenchmarkMethods.

func (p *product) choose() method {
	if p.cells > math.MaxInt>>8 {
		return byHash
	}
	hash, array, kronecker := p.hashCost(), p.arrayCost(), p.kroneckerCost()
	switch min(hash, array, kronecker) {
	case array:
		return byArray
	case kronecker:
		return byKronecker
	}
	return byHash
}

func (p *product) pairs() float64 { return p.share * float64(p.a.Len()) * float64(p.b.Len()) }

// terms bounds the length of the result.
func (p *product) terms() float64 { return min(p.pairs(), p.share*p.cells) }

// meanWords returns the mean length of the coefficients of each operand.
func (p *product) meanWords() (a, b float64) {
	mean := func(operand *Poly, longest int) float64 {
		if longest < 64 {
			return 1
		}
		return max(1, 0.5+operand.totalBits()/64/float64(operand.Len()))
	}
	return mean(p.a, p.bitsA), mean(p.b, p.bitsB)
}

func (p *product) hashCost() float64 {
	if max(p.bitsA, p.bitsB) < 64 {
		return 9*p.pairs() + 100*p.terms()
	}
	a, b := p.meanWords()
	return (25+a+b+integerProductCost(a, b))*p.pairs() + 200*p.terms()
}

func (p *product) arrayCost() float64 {
	a, b := p.meanWords()
	c := p.cellLayout()
	cells := p.share * p.cells
	bands := math.Ceil(cells / float64(c.perBand))
	sweep := cells/64 + bands*float64(p.a.Len())*3
	return (0.3+0.3*float64(c.width))*a*b*p.pairs() + sweep + (15+4*float64(c.digits))*p.terms()
}

func (p *product) kroneckerCost() float64 {
	words := float64(p.sumBits()) / 64
	reach := func(g Grid) float64 { // the length of an operand
		if p.a.vars == 0 {
			return words
		}
		return words * p.cells / float64(p.radix[0]) * float64((g.High[0]-g.Low[0])/p.step[0]+1)
	}
	a, b := reach(p.gridA), reach(p.gridB)
	if a+b > maxKroneckerWords {
		return math.Inf(1)
	}
	return 1000 + integerProductCost(a, b) + 6*(a+b) + 15*p.share*p.cells
}

// integerProductCost is that of the schoolbook, Karatsuba or transform method, for lengths in words.
func integerProductCost(a, b float64) float64 {
	short, long := min(a, b), max(a, b)
	if short <= 40 {
		return 0.5 * a * b
	}
	perWord := 120.0
	if modular.HasFastTransforms() {
		perWord = 25
	}
	return min(2.3*long*math.Pow(short, 0.585), 4000+perWord*(a+b))
}
