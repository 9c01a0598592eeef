package number

import (
	"context"
	"math/big"
	"slices"

	"github.com/gfverify/gfverify/internal/arith/ball"
	"github.com/gfverify/gfverify/internal/base/abort"
	"github.com/gfverify/gfverify/internal/base/limit"
	"github.com/gfverify/gfverify/poly"
	"github.com/gfverify/gfverify/resultant"
)

// joinCutoff is the largest product of degrees for which two fields are joined,
// which makes later arithmetic on them cheap. Above it, writing the old
// generators in the new one costs more than finding each result's own polynomial.
const joinCutoff = 50

func (a algebraic) add(ctx context.Context, b algebraic) algebraic {
	return sum(ctx, a, b, joinCutoff)
}

func (a algebraic) mul(ctx context.Context, b algebraic) algebraic {
	return product(ctx, a, b, joinCutoff)
}

func sum(ctx context.Context, a, b algebraic, cutoff int) algebraic {
	if f, x, y, ok := common(ctx, a, b, cutoff); ok {
		return f.element(ctx, x.Add(y))
	}
	p, q := minPolys(ctx, a, b)
	q = q.Subst(map[string]*poly.Poly{gen: poly.Var(aux).Sub(poly.Var(gen))})
	return identify(ctx, abort.Must(resultant.Resultant(ctx, p, q, gen)), func(prec int) ball.Ball {
		return a.enclose(ctx, prec).Add(b.enclose(ctx, prec))
	})
}

func product(ctx context.Context, a, b algebraic, cutoff int) algebraic {
	if f, x, y, ok := common(ctx, a, b, cutoff); ok {
		return f.element(ctx, abort.Must(poly.CheckedMul(ctx, x, y)))
	}
	p, q := minPolys(ctx, a, b)
	var homogeneous []poly.Term // t^n q(z/t)
	for term := range q.Terms() {
		homogeneous = append(homogeneous, poly.Term{Coeff: term.Coeff, Exps: []int{term.Exps[0], q.Degree(gen) - term.Exps[0]}})
	}
	q = poly.FromTerms([]string{aux, gen}, homogeneous)
	return identify(ctx, abort.Must(resultant.Resultant(ctx, p, q, gen)), func(prec int) ball.Ball {
		return a.enclose(ctx, prec).Mul(b.enclose(ctx, prec))
	})
}

// minPolys returns both minimal polynomials, if their resultant is within the limit.
func minPolys(ctx context.Context, a, b algebraic) (p, q *poly.Poly) {
	p, q = a.minPoly(ctx), b.minPoly(ctx)
	checkDegree(ctx, float64(p.Degree(gen))*float64(q.Degree(gen)))
	return p, q
}

func checkDegree(ctx context.Context, degree float64) {
	abort.If(limit.Degree.Check(ctx, degree, "this algebraic number"))
}

// common writes a and b in one field, unless that needs a join over the cutoff.
func common(ctx context.Context, a, b algebraic, cutoff int) (f *field, x, y *poly.Poly, ok bool) {
	if y, ok := a.field.embed(ctx, b); ok {
		return a.field, a.value, y, true
	}
	if x, ok := b.field.embed(ctx, a); ok {
		return b.field, x, b.value, true
	}
	if a.field.degree()*b.field.degree() > cutoff {
		return nil, nil, nil, false
	}
	f = join(ctx, a.field, b.field)
	x, _ = f.embed(ctx, a)
	y, _ = f.embed(ctx, b)
	return f, x, y, true
}

// embed writes a in the generator of f, if f was built from a's field.
func (f *field) embed(ctx context.Context, a algebraic) (*poly.Poly, bool) {
	if a.field == nil || f != nil && f.same(ctx, a.field) {
		return a.value, true
	}
	if f == nil || f.degree()%a.field.degree() != 0 {
		return nil, false
	}
	for _, sub := range f.subfields {
		if p, ok := sub.from.embed(ctx, a); ok {
			value := poly.Int(0)
			for _, c := range slices.Backward(p.Coeffs(gen)) {
				value = f.element(ctx, abort.Must(poly.CheckedMul(ctx, value, sub.image)).Add(c)).value
			}
			return value, true
		}
	}
	return nil, false
}

// join returns a field that contains f = Q(s) and g = Q(t). Where z = s + k t is
// a simple root of the polynomial N of [composite], t = R(z) / N'(z), so z
// generates both; that is so for all but finitely many k.
func join(ctx context.Context, f, g *field) *field {
	checkDegree(ctx, float64(f.degree())*float64(g.degree()))
	for k := int64(1); ; k++ {
		n, r := composite(ctx, f.coeffs, g.coeffs, k)
		both := identify(ctx, n, func(prec int) ball.Ball {
			return f.enclose(ctx, prec).Add(g.enclose(ctx, prec).Mul(ball.Int(k, prec)))
		}).field
		if both == nil {
			continue
		}
		slope := both.element(ctx, n.Diff(gen))
		if slope.isZero() {
			continue
		}
		t := both.element(ctx, r).mul(ctx, slope.inv(ctx)).value
		both.subfields = []embedding{{f, poly.Var(gen).Sub(t.Scale(big.NewRat(k, 1)))}, {g, t}}
		return both
	}
}
