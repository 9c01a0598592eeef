package asymptotic

import (
	"context"
	"slices"

	"github.com/gfverify/gfverify/internal/arith/ball"
	"github.com/gfverify/gfverify/internal/base/abort"
)

// A factoring splits the dominant solutions off a recurrence L, to a finite order in h = 1/n:
//
//	L = M (S - r[s-1]) ... (S - r[0]) + O(h^terms),
//
// where S is the shift and each r is a polynomial in h. All is scaled so that the dominant roots have modulus 1.
type factoring struct {
	*dominant
	prec, terms int
	modulus     ball.Ball
	solutions   []logSeries
	r           []ball.Poly
}

// A logSeries is root^n * n^exponent times the sum of parts[l](h) * log(n)^l / l!.
type logSeries struct {
	root, exponent ball.Ball
	parts          []ball.Poly
}

func (d *dominant) factor(ctx context.Context, terms, prec int) *factoring {
	f := &factoring{dominant: d, prec: prec, terms: terms}
	balls := ballField(ctx, prec)
	f.modulus = balls.number(d.formals[0].root).Abs()
	// Once the earlier solutions at its root are taken off, a solution has no logarithm, and starts one order later for each.
	late, length := make([]int, len(d.formals)), terms
	for j := 1; j < len(late); j++ {
		if d.formals[j].root == d.formals[j-1].root {
			late[j] = late[j-1] + 1
		}
		length += late[j]
	}
	for _, y := range d.formals {
		s := logSeries{balls.number(y.root).Quo(f.modulus), balls.number(y.exponent), make([]ball.Poly, len(y.exponents))}
		for _, c := range coefficients(ctx, balls, d.op, y, length) {
			for l := range c {
				s.parts[l] = append(s.parts[l], c[l])
			}
		}
		f.solutions = append(f.solutions, s)
	}
	images := slices.Clone(f.solutions)
	for j := range images {
		y := logSeries{images[j].root, images[j].exponent, images[j].parts[:1]}
		r := quoSeries(y.next(ctx).parts[0][late[j]:], y.parts[0][late[j]:])
		f.r = append(f.r, r[:terms])
		for i := j + 1; i < len(images); i++ {
			next := images[i].next(ctx)
			for l, part := range images[i].parts {
				next.parts[l] = addSeries(next.parts[l], mulSeries(r, part), ball.Ball.Sub)
			}
			images[i] = next
		}
	}
	return f
}

// next returns y(n+1), in the same form.
func (y logSeries) next(ctx context.Context) logSeries {
	length, prec := len(y.parts[0]), y.root.Prec()
	power, log := ball.Poly{y.root}, ball.Poly{{}} // root * (1 + h)^exponent, and log(1 + h)
	for k := int64(1); len(power) < length; k++ {
		power = append(power, power[k-1].Mul(y.exponent.Sub(ball.Int(k-1, prec))).Quo(ball.Int(k, prec)))
		log = append(log, ball.Int(2*(k%2)-1, prec).Quo(ball.Int(k, prec)))
	}
	result := logSeries{y.root, y.exponent, nil}
	for l, part := range y.parts {
		abort.Poll(ctx)
		moved := make(ball.Poly, length) // part(h/(1 + h)), by Horner's rule
		for _, c := range slices.Backward(part) {
			copy(moved[1:], moved)
			for k := 2; k < length; k++ {
				moved[k] = moved[k].Sub(moved[k-1])
			}
			moved[0] = c
		}
		moved = mulSeries(moved, power)
		result.parts = append(result.parts, moved)
		for j := 1; j <= l; j++ {
			moved = mulSeries(moved, log)
			for k := range moved {
				moved[k] = moved[k].Quo(ball.Int(int64(j), prec))
			}
			result.parts[l-j] = addSeries(result.parts[l-j], moved, ball.Ball.Add)
		}
	}
	return result
}

// at returns y(n+i) / (root^n * n^exponent) for every 1/n in the disc h, by powers of log(n) as in y.
func (y logSeries) at(ctx context.Context, h ball.Ball, i int) ball.Poly {
	grown := ball.Int(1, h.Prec()).Add(h.Mul(ball.Int(int64(i), h.Prec())))
	log := abort.Must(ball.Log(ctx, grown))
	scale := abort.Must(ball.Exp(ctx, log.Mul(y.exponent).Round(y.root.Prec()))).Mul(y.root.Pow(i))
	value := make(ball.Poly, len(y.parts))
	for l, part := range y.parts {
		c := part.Eval(h.Quo(grown)).Mul(scale)
		for j := 0; j <= l; j++ {
			value[l-j], c = value[l-j].Add(c), c.Mul(log).Quo(ball.Int(int64(j+1), h.Prec()))
		}
	}
	return value
}

// rAt returns r[k] at n+i, for every 1/n in the disc h.
func (f *factoring) rAt(k int, h ball.Ball, i int) ball.Ball {
	return f.r[k].Eval(h.Quo(ball.Int(1, h.Prec()).Add(h.Mul(ball.Int(int64(i), h.Prec())))))
}

// descend takes the values of a sequence w[0] at n, n+1, ..., and returns those of w[k+1] = (S - r[k]) w[k] too.
func (f *factoring) descend(values []ball.Ball, h ball.Ball) [][]ball.Ball {
	w := [][]ball.Ball{values}
	for k := range f.r {
		var next []ball.Ball
		for i := 0; i+1 < len(w[k]); i++ {
			next = append(next, w[k][i+1].Sub(f.rAt(k, h, i).Mul(w[k][i])))
		}
		w = append(w, next)
	}
	return w
}

// divide returns the coefficients in L w[0] = M w[s] + the sum of e[k] * w[k], for every 1/n in the disc h.
func (f *factoring) divide(h ball.Ball) (m, e []ball.Ball) {
	for i, row := range f.op {
		var p ball.Poly
		for _, c := range row {
			p = append(p, ball.FromRat(c, h.Prec()))
		}
		m = append(m, p.Eval(h).Mul(f.modulus.Pow(i)))
	}
	for k := range f.r {
		for i := len(m) - 2; i >= 0; i-- {
			m[i] = m[i].Add(m[i+1].Mul(f.rAt(k, h, i)))
		}
		m, e = m[1:], append(e, m[0])
	}
	return m, e
}

func addSeries(a, b ball.Poly, op func(x, y ball.Ball) ball.Ball) ball.Poly {
	sum := make(ball.Poly, min(len(a), len(b)))
	for k := range sum {
		sum[k] = op(a[k], b[k])
	}
	return sum
}

func mulSeries(a, b ball.Poly) ball.Poly {
	product := make(ball.Poly, min(len(a), len(b)))
	for k := range product {
		for j := range k + 1 {
			product[k] = product[k].Add(a[j].Mul(b[k-j]))
		}
	}
	return product
}

func quoSeries(a, b ball.Poly) ball.Poly {
	quotient, inverse := slices.Clone(a), b[0].Inv()
	for k := range quotient {
		for j := range k {
			quotient[k] = quotient[k].Sub(quotient[j].Mul(b[k-j]))
		}
		quotient[k] = quotient[k].Mul(inverse)
	}
	return quotient
}
