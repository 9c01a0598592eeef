package asymptotic

import (
	"context"
	"math/big"
	"slices"

	"github.com/gfverify/gfverify/internal/algebra/number"
	"github.com/gfverify/gfverify/internal/arith/ball"
	"github.com/gfverify/gfverify/internal/base/abort"
	"github.com/gfverify/gfverify/internal/base/limit"
	"github.com/gfverify/gfverify/poly"
)

// An operator is a recurrence in h = 1/n: the sum of op[i][a] * h^a * u(n+i) is zero. Its last row starts with
// a number that is not zero. The first column is the characteristic polynomial.
type operator [][]*big.Rat

// A field lets formal solutions be worked out both exactly and in balls.
type field[T any] struct {
	rat           func(*big.Rat) T
	number        func(*number.Number) T
	add, mul, quo func(a, b T) T
}

func exactField(ctx context.Context) field[*number.Number] {
	lift := func(op func(*number.Number, context.Context, *number.Number) (*number.Number, error)) func(a, b *number.Number) *number.Number {
		return func(a, b *number.Number) *number.Number { return abort.Must(op(a, ctx, b)) }
	}
	return field[*number.Number]{
		number.Rat, func(a *number.Number) *number.Number { return a },
		lift((*number.Number).Add), lift((*number.Number).Mul), lift((*number.Number).Quo),
	}
}

func ballField(ctx context.Context, prec int) field[ball.Ball] {
	return field[ball.Ball]{
		func(r *big.Rat) ball.Ball { return ball.FromRat(r, prec) },
		func(a *number.Number) ball.Ball { return abort.Must(a.Enclose(ctx, prec)).Round(prec) },
		ball.Ball.Add, ball.Ball.Mul, ball.Ball.Quo,
	}
}

func (f field[T]) int(n int) T { return f.rat(rat(n, 1)) }

func (f field[T]) zeros(n int) []T { return slices.Repeat([]T{f.int(0)}, n) }

// moments returns m[a][l], the sum of op[i][a] * root^i * i^l. With them the operator takes root^n * n^b to
// the same times the sum of m[a][l] * binomial(b, l) * h^(a+l).
func moments[T any](f field[T], op operator, root *number.Number, count int) [][]T {
	m := make([][]T, min(len(op[0]), count))
	for a := range m {
		m[a] = f.zeros(count - a)
		power := f.int(1)
		for i, row := range op {
			weight := f.mul(f.rat(row[a]), power)
			for l := range m[a] {
				m[a][l], weight = f.add(m[a][l], weight), f.mul(weight, f.int(i))
			}
			power = f.mul(power, f.number(root))
		}
	}
	return m
}

// A formal solution is root^n * n^exponent * (log(n)^logs / logs! + smaller terms).
type formal struct {
	root, exponent *number.Number
	logs           int
	exponents      []*number.Number // of all at this root, with repeats
}

// formalsAt returns those at a root of the characteristic polynomial, as many as its multiplicity. Each
// comes after the ones in which its derivative by log(n) can be written.
func formalsAt(ctx context.Context, op operator, root *number.Number, multiplicity int) (all []formal) {
	f := exactField(ctx)
	m := moments(f, op, root, multiplicity+1)
	for a := range min(len(m), multiplicity) {
		if slices.ContainsFunc(m[a][:multiplicity-a], func(c *number.Number) bool { return !c.IsZero() }) {
			abort.If(errIrregular)
		}
	}
	var exponents []*number.Number
	if multiplicity == 1 && len(m) > 1 {
		exponents = append(exponents, f.quo(m[1][0], m[0][1]).Neg())
	} else {
		exponents = indicialRoots(ctx, m, multiplicity)
	}
	if slices.ContainsFunc(exponents, func(e *number.Number) bool { return !e.IsReal() }) {
		abort.Undecided("its recurrence has solutions with a power of n that is not real")
	}
	slices.SortStableFunc(exponents, func(a, b *number.Number) int { return abort.Must(a.Cmp(ctx, b)) })
	for i, e := range exponents {
		all = append(all, formal{root, e, countEqual(ctx, exponents[:i], e), exponents})
	}
	return all
}

var errIrregular = limit.Undecided("its series has an irregular singularity, where no expansion is made")

func countEqual(ctx context.Context, list []*number.Number, a *number.Number) (count int) {
	for _, b := range list {
		if abort.Must(a.Equal(ctx, b)) {
			count++
		}
	}
	return count
}

func indicialRoots(ctx context.Context, m [][]*number.Number, degree int) (roots []*number.Number) {
	indicial, binomial := poly.Int(0), poly.Int(1)
	for l := range degree + 1 {
		if a := degree - l; a < len(m) {
			c, ok := abort.Must(m[a][l].Quo(ctx, m[0][degree])).Rational()
			if !ok {
				abort.Undecided("the exponents of its recurrence are too complicated")
			}
			indicial = indicial.Add(binomial.Scale(c))
		}
		binomial = binomial.Mul(poly.Var("b").Sub(poly.Int(int64(l)))).Scale(rat(1, l+1))
	}
	return repeatedRoots(ctx, indicial)
}

// repeatedRoots lists each root of p as often as it occurs.
func repeatedRoots(ctx context.Context, p *poly.Poly) (roots []*number.Number) {
	for _, factor := range abort.Must(poly.Factorize(ctx, p)).Factors {
		conjugates, _, err := number.Conjugates(ctx, factor.Poly)
		for _, root := range abort.Must(conjugates, err) {
			roots = append(roots, slices.Repeat([]*number.Number{root}, factor.Power)...)
		}
	}
	return roots
}

// coefficients returns c[k][l], that of root^n * n^(exponent-k) * log(n)^l / l! in y, for k below count.
// It is the method of Frobenius: on a polynomial in log(n), the b of [moments] acts as b + d/dlog(n).
func coefficients[T any](ctx context.Context, f field[T], op operator, y formal, count int) [][]T {
	size := len(y.exponents)
	m := moments(f, op, y.root, count+size)
	// apply hands out the terms of the image of v * n^b, by their order beyond the first that can occur.
	apply := func(b T, v []T, orders int, add func(order, l int, c T)) {
		v = slices.Clone(v)
		for j := range size + orders {
			for a := max(0, size-j); a < len(m) && a+j-size < orders; a++ {
				for l, c := range v {
					add(a+j-size, l, f.mul(m[a][j], c))
				}
			}
			shifted, divisor := f.add(b, f.int(-j)), f.rat(rat(1, j+1))
			for l := range v {
				if v[l] = f.mul(v[l], shifted); l+1 < size {
					v[l] = f.add(v[l], v[l+1])
				}
				v[l] = f.mul(v[l], divisor)
			}
		}
	}
	c, excess := make([][]T, count), make([][]T, count)
	for k := range c {
		c[k], excess[k] = f.zeros(size), f.zeros(size)
	}
	c[0][y.logs] = f.int(1)
	for k := range c {
		abort.Poll(ctx)
		exponent := abort.Must(y.exponent.Sub(ctx, number.Int(int64(k))))
		b := f.number(exponent)
		if k > 0 {
			taylor, top := f.zeros(size), f.zeros(size) // of the indicial polynomial at b
			top[size-1] = f.int(1)
			apply(b, top, 1, func(_, l int, t T) { taylor[size-1-l] = f.add(taylor[size-1-l], t) })
			zeros := countEqual(ctx, y.exponents, exponent)
			for l := size - 1; l >= zeros; l-- {
				sum := excess[k][l-zeros]
				for j := l + 1; j < size; j++ {
					sum = f.add(sum, f.mul(taylor[j-l+zeros], c[k][j]))
				}
				c[k][l] = f.quo(f.mul(sum, f.int(-1)), taylor[zeros])
			}
		}
		apply(b, c[k], count-k, func(order, l int, t T) { excess[k+order][l] = f.add(excess[k+order][l], t) })
	}
	return c
}
