package newton

import (
	"context"
	"crypto/sha256"
	"fmt"
	"math"
	"strings"
	"sync/atomic"

	"github.com/gfverify/gfverify/internal/base/limit"
	"github.com/gfverify/gfverify/poly"
)

// Symbols of the package's own begin with "@", which no variable may.
const (
	rootSymbol  = "@root"
	shiftSymbol = "@shift"
)

func isSymbol(name string) bool { return strings.HasPrefix(name, "@") }

// An Expansion returns the terms of degree below n of some power series.
type Expansion = func(ctx context.Context, n int) (*poly.Poly, error)

// A generator is a power series that other series are written in.
type generator struct {
	symbol  string
	vars    []string
	parents tower
	depth   int // greater than that of every parent

	// The generator is a simple root of relation, a polynomial in symbol, the
	// variables and the parents whose leading coefficient is a nonzero series.
	relation *poly.Poly
	slope    int // the order of the relation's derivative at the root
	loss     int // a Newton step takes precision m to 2m - loss

	source Expansion // instead of a relation, for an opaque generator

	given      *Given     // what else is known, or nil
	definition Definition // beside source, for a defined generator

	known atomic.Pointer[truncation]
}

// A truncation holds every term of degree below precision, and no other.
type truncation struct {
	terms     *poly.Poly
	precision int
}

func (g *generator) degree() int { return g.relation.Degree(g.symbol) }

// absolute reports whether the relation is the minimal polynomial: those
// without parents are all made irreducible.
func (g *generator) absolute() bool { return g.relation != nil && len(g.parents) == 0 }

func (g *generator) series() *Series {
	return &Series{frac: *poly.Var(g.symbol).Frac(), tower: g.parents.merge(tower{g})}
}

// newGenerator makes the root of relation, a polynomial in rootSymbol, that
// begins with start, where start.precision > loss.
//
// The symbol is a hash of the relation and of the terms up to degree slope. Two
// roots that share those terms are equal, so equal symbols mean equal series.
func newGenerator(ctx context.Context, relation *poly.Poly, parents tower, start truncation, slope, loss int) (*generator, error) {
	_, relation = relation.Primitive()
	g := &generator{symbol: rootSymbol, relation: relation, slope: slope, loss: loss}
	g.parents = parents.neededBy(relation)
	g.vars = g.parents.varsOf(relation)
	for _, parent := range g.parents {
		g.depth = max(g.depth, parent.depth+1)
	}
	g.known.Store(&start)
	prefix, err := g.expand(ctx, slope+1)
	if err != nil {
		return nil, err
	}
	hash := sha256.Sum256([]byte(relation.String() + ";" + prefix.String()))
	g.symbol = fmt.Sprintf("@%x", hash[:16])
	g.relation = relation.Rename(map[string]string{rootSymbol: g.symbol})
	return g, nil
}

// Opaque returns a power series in vars that is known only through its terms.
// It takes part in arithmetic, but an identity that depends on it can only be
// refuted or compared term by term; see [ErrOpaque].
func Opaque(label string, vars []string, expand Expansion) *Series {
	g := &generator{vars: tower(nil).varsOf(variables(vars)...), source: expand}
	g.symbol = fmt.Sprintf("@%s%p", label, g)
	g.known.Store(&truncation{terms: poly.Int(0)})
	return g.series()
}

func variables(names []string) []*poly.Poly {
	vars := make([]*poly.Poly, len(names))
	for i, name := range names {
		vars[i] = poly.Var(name)
	}
	return vars
}

// expand returns the terms of degree below n.
func (g *generator) expand(ctx context.Context, n int) (*poly.Poly, error) {
	if err := limit.Terms.Check(ctx, float64(n), "the expansion of this series"); err != nil {
		return nil, err
	}
	have := g.known.Load()
	for have.precision < n {
		var err error
		next := &truncation{precision: n}
		if g.source != nil {
			next.terms, err = g.source(ctx, n)
		} else {
			// Halving down from n makes the last and dearest step a full one.
			for next.precision > 2*have.precision-g.loss {
				next.precision = (next.precision + g.loss + 1) / 2
			}
			if err = have.checkGrowth(ctx, n); err == nil {
				next.terms, err = g.lift(ctx, have, next.precision)
			}
		}
		if err != nil {
			return nil, err
		}
		have = next
		if old := g.known.Load(); old.precision < next.precision {
			g.known.CompareAndSwap(old, next)
		}
	}
	return have.terms.Truncate(n), nil
}

// checkGrowth refuses early an expansion to degree n that would be too large,
// by extrapolating from the terms so far.
func (t *truncation) checkGrowth(ctx context.Context, n int) error {
	if err := ctx.Err(); err != nil || t.precision < 32 {
		return err
	}
	ratio := float64(n) / float64(t.precision)
	count := float64(t.terms.Len()) * math.Pow(ratio, float64(len(t.terms.Vars())))
	return limit.CheckBits(ctx, count*(64+float64(t.terms.Bits()-1)*ratio/2), "the expansion of this series")
}

// manyRoots is the degree, and the order of the slope, from which a relation is worth shifting.
const manyRoots = 8

// lift takes one Newton step, a - P(a)/P'(a), to precision n.
func (g *generator) lift(ctx context.Context, a *truncation, n int) (*poly.Poly, error) {
	values, err := g.parents.expansions(ctx, n+g.slope)
	if err != nil {
		return nil, err
	}
	relation := g.relation
	values[g.symbol] = a.terms
	// Where many roots start alike, as those of (A-1)^150 = x^150*A do, the relation is sparse around that start.
	if start := a.terms.Truncate(1); g.slope >= manyRoots && relation.Degree(g.symbol) >= manyRoots {
		if around := relation.Subst(map[string]*poly.Poly{g.symbol: poly.Var(g.symbol).Add(start)}); around.Len() < relation.Len() {
			relation, values[g.symbol] = around, a.terms.Sub(start)
		}
	}
	residual, err := evaluate(ctx, relation, values, n+g.slope)
	if err != nil {
		return nil, err
	}
	derivative, err := evaluate(ctx, relation.Diff(g.symbol), values, n-a.precision+g.slope)
	if err != nil {
		return nil, err
	}
	step, err := divide(ctx, residual, derivative, n)
	if err != nil {
		return nil, err
	}
	return a.terms.Sub(step), nil
}
