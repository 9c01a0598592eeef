package positive

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/gfverify/gfverify/internal/algebra/polycoeff"
	"github.com/gfverify/gfverify/internal/base/abort"
	"github.com/gfverify/gfverify/internal/base/digraph"
	"github.com/gfverify/gfverify/newton"
	"github.com/gfverify/gfverify/poly"
)

// unknown returns a variable that no user can write.
func unknown(i int) string { return "Z" + strconv.Itoa(i+1) + "'" }

// byEquation writes an algebraic series as its first terms plus Z, and the minimal polynomial of Z as
// Z = q0 + q2*Z^2 + q3*Z^3 + ... Since Z has no constant term, that gives each coefficient of Z by those of
// lower degree, and without a subtraction if no q has a negative coefficient. For a difference A - B this is
// the rule that the solution A of a positive equation lies above any B that its iteration does not lower.
func (s *search) byEquation(d *newton.Series) *reason {
	if _, isRational := d.Frac(); isRational || !d.Exact() || !polycoeff.AllHaveSign(s.head(d, glanceDegree), 1) {
		return nil
	}
	z := unknown(0)
	relation := abort.Must(d.MinPoly(s.ctx, z))
	for _, degree := range []int{1, 3, glanceDegree} {
		head := s.head(d, degree)
		coeffs := relation.Subst(map[string]*poly.Poly{z: poly.Var(z).Add(head)}).Coeffs(z)
		if coeffs[1].IsZero() {
			continue
		}
		var needs []*reason
		for i, c := range slices.Backward(coeffs) {
			if i != 1 && !slices.Contains(needs, nil) {
				needs = append(needs, s.rational(s.frac(c.Neg(), coeffs[1])))
			}
		}
		coeffs = slices.Clone(coeffs)
		below := coeffs[1]
		coeffs[1] = poly.Int(0)
		if r := because(says("%v is %v + %s, where %[3]s = %v gives each term of %[3]s from earlier ones.", d, head, z, s.frac(poly.FromCoeffs(z, coeffs).Neg(), below)), needs...); r != nil {
			return r
		}
	}
	return nil
}

// bySystem shows that each series of a solution lies above a rational one with the same constant term: the given
// one, or else that constant. Less those they solve Z = F(Z). If F has no negative coefficient, and no unknown
// depends on itself through the terms of F that are a constant times an unknown, then each coefficient follows from
// earlier ones without a subtraction.
func (s *search) bySystem(system *System, given map[*newton.Series]*poly.Frac) *reason {
	var lower []*poly.Frac
	for _, y := range system.Solution {
		bound := cmp.Or(given[y], s.head(y, 1).Frac())
		if !s.head(newton.FromFrac(bound), 1).Equal(s.head(y, 1)) {
			return nil
		}
		lower = append(lower, bound)
	}
	shifts, solution := map[string]*poly.Frac{}, map[string]*newton.Series{}
	for i, name := range system.Unknowns {
		shifts[name], solution[name] = abort.Must(lower[i].Add(s.ctx, poly.Var(unknown(i)).Frac())), system.Solution[i]
	}
	var needs []*reason
	var equations []string
	var all []int
	direct := make([][]int, len(system.Unknowns))
	for i, image := range system.Images {
		f := abort.Must(abort.Must(image.Subst(s.ctx, shifts)).Sub(s.ctx, lower[i]))
		if needs = append(needs, s.rational(f)); slices.Contains(needs, nil) {
			return nil
		}
		linear := s.head(newton.FromFrac(f), 2)
		for j := range direct {
			if linear.Has(unknown(j)) {
				direct[i] = append(direct[i], j)
			}
		}
		residual := abort.Must(abort.Must(newton.FromFrac(image).Subst(s.ctx, solution)).Sub(s.ctx, system.Solution[i]))
		if slices.Contains(direct[i], i) || !abort.Must(residual.IsZero(s.ctx)) {
			return nil
		}
		all, equations = append(all, i), append(equations, unknown(i)+" = "+f.String())
	}
	if len(digraph.Components(all, func(i int) []int { return direct[i] })) < len(direct) {
		return nil
	}
	return because(says("Less %v, the series of the system solve %s, which gives each term from earlier ones.", lower, strings.Join(equations, ", ")), needs...)
}

// bySequence decides the coefficients of a power series in one variable.
func (s *search) bySequence(d *newton.Series) *reason {
	if len(d.Vars()) != 1 || s.sequences == 0 {
		return nil
	}
	s.sequences--
	a := abort.Must(compareCoefficients(s.ctx, d, newton.FromPoly(poly.Int(0)), d.Vars()[0], [2]string{"S", "0"}))
	if !a.Holds {
		return nil
	}
	return because(says("S = %v has coeff(S, n) >= 0:\n%s", d, strings.Join(a.Lines, "\n")))
}
