package resultant

import (
	"errors"
	"math/rand/v2"
	"testing"

	"github.com/gfverify/gfverify/internal/base/limit"
	"github.com/gfverify/gfverify/poly"
)

var a, b, c = poly.Var("a"), poly.Var("b"), poly.Var("c")

func TestEliminate(t *testing.T) {
	cubic := poly.Sum(times(1, y, y, z, z, z), times(-2, y, z, z), times(-1, y, y, y, z, z), z, times(2, y, y, z), times(-1, x, x, x, z), y.Neg())
	for name, test := range map[string]struct {
		equations []*poly.Poly
		want      *poly.Poly
	}{
		"words in the modular group": {[]*poly.Poly{
			x.Mul(b).Add(times(1, y, z, a)).Sub(a), x.Add(times(1, y, z, b)).Sub(b), times(1, x, a, z).Add(y).Sub(z)}, cubic},
		"leading coefficients vanish together": {[]*poly.Poly{x.Mul(a).Sub(one), times(1, x, y, a).Sub(poly.Int(2))}, y.Sub(poly.Int(2))},
		"and that is a solution":               {[]*poly.Poly{x.Mul(a), x.Mul(a).Add(x.Mul(y))}, x.Mul(y)},
		"different roots of the pivot": {[]*poly.Poly{
			a.Pow(2).Add(b.Pow(2)).Sub(x), a.Pow(2).Add(b.Pow(2)).Add(a).Add(b).Sub(y), a.Add(b).Pow(2).Sub(z)}, x.Sub(y).Pow(2).Sub(z)},
		"a common factor":         {[]*poly.Poly{a.Sub(x).Mul(a.Sub(y)), a.Sub(x).Mul(a.Sub(z)), a.Sub(one)}, x.Sub(one).Mul(y.Sub(one))},
		"an isolated solution":    {[]*poly.Poly{x.Mul(a), y.Mul(a), x.Sub(one).Mul(a.Sub(one))}, x.Mul(x.Sub(one))},
		"a crossing on the curve": {[]*poly.Poly{x.Mul(a), y.Mul(a), x.Sub(y).Mul(a.Sub(one))}, x.Sub(y)},
		"a nonzero divisor":       {[]*poly.Poly{a.Mul(x).Sub(one), x.Mul(y.Sub(x))}, x.Sub(y)},
		"no solution":             {[]*poly.Poly{a.Sub(x), a.Sub(x).Add(one)}, one},
		"nothing to remove":       {[]*poly.Poly{times(-4, x, x, y), zero}, x.Mul(y)},
	} {
		_, want := test.want.Primitive()
		if got, err := Eliminate(t.Context(), test.equations, []string{"a", "b"}); err != nil || !got.Equal(want) {
			t.Errorf("%s: got %v, %v; want %v", name, got, err, want)
		}
	}
}

func TestEliminateWithoutAHypersurface(t *testing.T) {
	got := must(Eliminate(t.Context(), []*poly.Poly{a.Sub(x), a.Sub(y), a.Sub(z)}, []string{"a"}))
	if got.IsZero() || !got.Subst(map[string]*poly.Poly{"y": x, "z": x}).IsZero() {
		t.Errorf("%v does not express x = y = z", got)
	}
	for _, equations := range [][]*poly.Poly{nil, {a.Sub(x)}, {a.Sub(x), a.Sub(x).Mul(y)}} {
		if got, err := Eliminate(t.Context(), equations, []string{"a"}); !limit.IsUndecided(err) {
			t.Errorf("%v: got %v, %v", equations, got, err)
		}
	}
}

func smallPoly(r *rand.Rand, vars ...*poly.Poly) *poly.Poly {
	p := zero
	for range 1 + r.IntN(3) {
		term := poly.Int(r.Int64N(5) - 2)
		for range r.IntN(3) {
			term = term.Mul(vars[r.IntN(len(vars))])
		}
		p = p.Add(term)
	}
	return p
}

func TestEliminateKeepsAPlantedSolution(t *testing.T) {
	answered := 0
	forSeeds(t, 200, func(r *rand.Rand) {
		solution := map[string]*poly.Poly{"a": smallPoly(r, x), "b": smallPoly(r, x), "y": smallPoly(r, x)}
		var equations []*poly.Poly
		for _, v := range []*poly.Poly{a, b, y} {
			p := smallPoly(r, a, b, x, y).Add(v.Mul(smallPoly(r, a, b, x, y)))
			if p = p.Sub(p.Subst(solution)); r.IntN(5) == 0 {
				p = p.Mul(smallPoly(r, a, b, x).Add(y))
			}
			equations = append(equations, p)
		}
		got, err := Eliminate(t.Context(), equations, []string{"a", "b"})
		if limit.IsUndecided(err) {
			return
		}
		if answered++; err != nil || got.IsZero() || got.Has("a") || got.Has("b") || !got.Subst(solution).IsZero() {
			t.Errorf("%v: got %v, %v", equations, got, err)
		}
	})
	if answered < 140 {
		t.Errorf("only %d systems were answered", answered)
	}
}

// The systems have a hypersurface of solutions and one point beside it.
func TestEliminateKeepsAPlantedPoint(t *testing.T) {
	answered, beside := 0, 0
	forSeeds(t, 200, func(r *rand.Rand) {
		point := map[string]*poly.Poly{}
		for _, v := range []string{"a", "b", "x", "y", "z"} {
			point[v] = poly.Int(r.Int64N(3) - 1)
		}
		surface := []*poly.Poly{a.Sub(smallPoly(r, x, y)), b.Sub(smallPoly(r, a, x, z)), y.Add(smallPoly(r, x, z, a))}
		var equations []*poly.Poly
		for i := range 3 + r.IntN(3) {
			p := smallPoly(r, a, b, x, y, z).Add([]*poly.Poly{a, b, x, y, z}[r.IntN(5)])
			equations = append(equations, p.Sub(p.Subst(point)).Mul(surface[i%3]))
		}
		got, err := Eliminate(t.Context(), equations, []string{"a", "b"})
		if limit.IsUndecided(err) {
			return
		}
		if answered++; err != nil || got.IsZero() || got.Has("a") || got.Has("b") || !got.Subst(point).IsZero() {
			t.Errorf("%v at %v: got %v, %v", equations, point, got, err)
		}
		if !newEliminator(t.Context(), []string{"a", "b"}).relation(equations, nil).Subst(point).IsZero() {
			beside++
		}
	})
	if answered < 150 || beside < 20 {
		t.Errorf("only %d systems were answered, %d with a point that the gcd loses", answered, beside)
	}
}

func TestSymmetricUndoesSubstitution(t *testing.T) {
	ctx := t.Context()
	sigmas := must(Elementary(times(3, y.Sub(a), y.Sub(b), y.Sub(c)), "y"))
	s1, s2, s3 := poly.Var("s1"), poly.Var("s2"), poly.Var("s3")
	forSeeds(t, 40, func(r *rand.Rand) {
		want := must(poly.NewFrac(ctx, smallPoly(r, s1, s2, s3, x).Pow(2), smallPoly(r, s1, s2, x).Add(s3)))
		f := must(want.Subst(ctx, map[string]*poly.Frac{"s1": sigmas[0], "s2": sigmas[1], "s3": sigmas[2]}))
		if got := must(Symmetric(ctx, f, []string{"a", "b", "c"}, []string{"s1", "s2", "s3"})); !got.Equal(want) {
			t.Errorf("got %v, want %v", got, want)
		}
	})
}

func TestSymmetricRefuses(t *testing.T) {
	for name, test := range map[string]struct {
		f      *poly.Poly
		sigmas []string
	}{
		"alternating":   {a.Sub(b), []string{"s", "p"}},
		"one root":      {a, []string{"s", "p"}},
		"too few names": {a.Add(b), []string{"s"}},
		"repeated name": {a.Add(b), []string{"s", "a"}},
		"name in use":   {x, []string{"s", "x"}},
	} {
		if got, err := Symmetric(t.Context(), test.f.Frac(), []string{"a", "b"}, test.sigmas); err == nil {
			t.Errorf("%s: got %v", name, got)
		}
	}
	if got, err := Elementary(y, "x"); err == nil {
		t.Errorf("a constant has the symmetric functions %v", got)
	}
}

func TestSolveLinear(t *testing.T) {
	ctx, solved := t.Context(), 0
	forSeeds(t, 60, func(r *rand.Rand) {
		n := 1 + r.IntN(4)
		want, rhs, matrix := make([]*poly.Frac, n), make([]*poly.Frac, n), make([][]*poly.Frac, n)
		for j := range want {
			want[j] = must(poly.NewFrac(ctx, smallPoly(r, x, y), smallPoly(r, x).Add(y)))
		}
		rows := make([]coeffs, n)
		for i := range matrix {
			rhs[i] = zero.Frac()
			for _, u := range want {
				entry := smallPoly(r, x, y)
				rows[i], matrix[i] = append(rows[i], entry), append(matrix[i], entry.Frac())
				rhs[i] = must(rhs[i].Add(ctx, must(u.Mul(ctx, entry.Frac()))))
			}
		}
		matrix = append(matrix, matrix[0])
		if _, err := SolveLinear(ctx, matrix, append(rhs, must(rhs[0].Add(ctx, one.Frac())))); !errors.Is(err, ErrNoSolution) {
			t.Errorf("contradiction: %v", err)
		}
		got, err := SolveLinear(ctx, matrix, append(rhs, rhs[0]))
		if singular := newRing(ctx).determinant(rows).IsZero(); singular != errors.Is(err, ErrManySolutions) {
			t.Errorf("singular: %v, error: %v", singular, err)
		}
		for j, u := range got {
			if solved++; !u.Equal(want[j]) {
				t.Errorf("got %v, want %v", got, want)
			}
		}
	})
	if solved == 0 {
		t.Error("nothing was solved")
	}
	u := one.Frac()
	for _, matrix := range [][][]*poly.Frac{nil, {{u}}, {{u}, {u, u}}} {
		if got, err := SolveLinear(ctx, matrix, []*poly.Frac{u, u}); err == nil {
			t.Errorf("%v: got %v", matrix, got)
		}
	}
}
