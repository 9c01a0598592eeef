package polyfactor

import (
	"context"
	"slices"

	"github.com/gfverify/gfverify/internal/algebra/sparse"
	"github.com/gfverify/gfverify/internal/arith/modular"
	"github.com/gfverify/gfverify/internal/base/abort"
)

// A bivariate is a dense polynomial in x for each power of y.
type bivariate [][]uint64

// A plane is Hensel lifting in y modulo a prime, for polynomials in x and y of given degrees.
type plane struct {
	ctx           context.Context
	field         modular.Field
	degree        int // in x
	terms         int // one more than the degree in y
	centre        uint64
	evaluation    [][]uint64 // takes the coefficients of x^0 to x^(degree-1) to values
	interpolation [][]uint64 // and back
	factorials    []uint64
	overFactorial []uint64
}

func newPlane(ctx context.Context, f modular.Field, degreeX, degreeY int, centre uint64) *plane {
	p := &plane{ctx: ctx, field: f, degree: degreeX, terms: degreeY + 1, centre: centre, factorials: []uint64{1}}
	nodes := make([]uint64, degreeX)
	for i := range nodes {
		nodes[i] = uint64(i)
		p.evaluation = append(p.evaluation, f.Powers(nodes[i], degreeX+1))
	}
	p.interpolation = sparse.Interpolation(ctx, f, nodes)
	for k := range degreeY {
		p.factorials = append(p.factorials, f.Mul(p.factorials[k], uint64(k+1)))
	}
	p.overFactorial = slices.Clone(p.factorials)
	f.InvAll(p.overFactorial)
	return p
}

// shift replaces y by y+c in each polynomial. By Taylor's formula that is a product with exp(c*d/dy).
func (p *plane) shift(all [][]uint64, c uint64) {
	f := p.field
	exp := f.Powers(c, p.terms)
	for k, over := range p.overFactorial {
		exp[k] = f.Mul(exp[k], over)
	}
	for _, a := range all {
		abort.Poll(p.ctx)
		a = modular.Trim(a)
		for k, x := range a {
			a[k] = f.Mul(x, p.factorials[k])
		}
		for k := range a {
			a[k] = f.Mul(f.Dot(a[k:], exp), p.overFactorial[k])
		}
	}
}

// transpose exchanges the variables of a dense polynomial whose rows have at most n members.
func transpose(rows [][]uint64, n int) [][]uint64 {
	columns := modular.NewMatrix(n, len(rows))
	for i, row := range rows {
		for k, c := range row {
			columns[k][i] = c
		}
	}
	return columns
}

// lift returns the factors of a polynomial that equal starts where y is the
// centre, or nil if it sees that there are none. The polynomial is given as by
// [sparse.Poly.WalkPlane], and is overwritten.
//
// Made monic in x, the factors are power series in y. Times the leading
// coefficient of the whole they are polynomials of no higher degree than it,
// whose primitive parts are the factors.
func (p *plane) lift(whole []uint64, starts [][]uint64) []bivariate {
	f := p.field
	rows := slices.Collect(slices.Chunk(whole, p.terms))
	p.shift(rows, p.centre)
	lead := modular.Trim(rows[p.degree])
	if len(lead) == 0 || lead[0] == 0 {
		return nil
	}
	inverse := f.InvSeries(lead, p.terms)
	for e, row := range rows {
		abort.Poll(p.ctx)
		rows[e] = f.MulTrunc(row, inverse, p.terms)
	}
	factors := p.liftMonic(transpose(rows, p.terms), starts)
	degrees := 0
	for i, series := range factors {
		rows, content := transpose(series, len(starts[i])), lead
		for e, row := range rows {
			abort.Poll(p.ctx)
			if rows[e] = f.MulTrunc(row, lead, p.terms); len(content) > 1 {
				content = f.GCD(content, rows[e])
			}
		}
		top, longest := len(rows)-1, 0
		content = f.PolyScale(content, f.Mul(lead[0], f.Inv(f.Mul(content[0], starts[i][top]))))
		for e, row := range rows {
			rows[e], _ = f.QuoRem(row, content)
			longest = max(longest, len(rows[e]))
		}
		p.shift(rows, f.Neg(p.centre))
		factors[i], degrees = transpose(rows, longest), degrees+longest-1
	}
	if degrees != p.terms-1 {
		return nil
	}
	return factors
}

// liftMonic returns the monic power series in y that begin with multiples of
// starts and whose product is the monic whole, or nil if starts are not coprime.
//
// Each power of y leaves an error of degree below that in x, and its partial
// fractions over the starts are the next coefficients. Products are kept by their
// values at as many points, which makes the cost cubic.
func (p *plane) liftMonic(whole bivariate, starts [][]uint64) []bivariate {
	f := p.field
	factors, inverses := make([]bivariate, len(starts)), make([]modular.Poly, len(starts))
	for i, start := range starts {
		if start[len(start)-1] == 0 {
			return nil
		}
		monic := f.Monic(start)
		others, _ := f.QuoRem(whole[0], monic)
		g, inverse, _ := f.ExtendedGCD(f.Rem(others, monic), monic)
		if len(g) != 1 {
			return nil
		}
		factors[i], inverses[i] = bivariate{monic}, inverse
	}
	products := make([]runningProduct, p.degree)
	for x, powers := range p.evaluation {
		products[x] = newRunningProduct(len(factors), p.terms)
		products[x].settle(f, 0, factors, powers)
	}
	misses := make([]uint64, p.degree)
	for k := 1; k < p.terms; k++ {
		abort.Poll(p.ctx)
		for x := range misses {
			misses[x] = products[x].predict(f, k)
		}
		miss := f.PolySub(modular.Trim(whole[k]), modular.Trim(sparse.Apply(f, p.interpolation, misses)))
		for i, g := range factors {
			factors[i] = append(g, f.Rem(f.PolyMul(f.Rem(miss, g[0]), inverses[i]), g[0]))
		}
		for x, powers := range p.evaluation {
			products[x].settle(f, k, factors, powers)
		}
	}
	return factors
}

// A runningProduct is the factors at one value of x, and the products of the
// first so many, as power series that grow by one term at a time.
type runningProduct struct {
	backwards [][]uint64 // the factors, highest power first
	partial   [][]uint64
}

func newRunningProduct(factors, terms int) runningProduct {
	return runningProduct{modular.NewMatrix(factors, terms), modular.NewMatrix(factors, terms)}
}

// predict returns coefficient k of the product, were that of each factor 0.
// It leaves in each partial product the share of the earlier coefficients alone.
func (r runningProduct) predict(f modular.Field, k int) (coeff uint64) {
	last := len(r.backwards[0]) - 1
	for i := 1; i < len(r.partial); i++ {
		r.partial[i][k] = f.Dot(r.partial[i-1][1:k], r.backwards[i][last-k+1:])
		coeff = f.Add(r.partial[i][k], f.Mul(coeff, r.backwards[i][last]))
	}
	return coeff
}

// settle takes in coefficient k of the factors, given the powers of x.
func (r runningProduct) settle(f modular.Field, k int, factors []bivariate, powers []uint64) {
	last := len(r.backwards[0]) - 1
	for i, g := range factors {
		c := f.Dot(g[k], powers)
		r.backwards[i][last-k] = c
		if i == 0 {
			r.partial[0][k] = c
			continue
		}
		sum := modular.Sum{}.AddMul(r.partial[i-1][0], c)
		if k > 0 {
			sum = sum.AddMul(r.partial[i-1][k], r.backwards[i][last])
		}
		r.partial[i][k] = f.Add(r.partial[i][k], f.Total(sum))
	}
}
