package catalytic

import (
	"fmt"
	"strings"

	"github.com/gfverify/gfverify/poly"
)

// FiniteSystem returns the equations that the certificate solves, or none if there is no such system. The
// certificate is a relation for each symbol, which holds only earlier symbols besides. The legend says what they are.
func (s *Solution) FiniteSystem() (symbols []string, relations, equations []*poly.Poly, legend string) {
	a := s.proof
	if a == nil || a.finite == nil || len(a.values) > maxWrittenUnknowns {
		return nil, nil, nil, ""
	}
	z, names := s.fresh("Z"), s.names()
	for j, name := range names {
		names[j] = s.show(poly.Var(name))
	}
	symbols, relations = append([]string{z}, names...), []*poly.Poly{a.polynomial.Rename(map[string]string{primitiveSymbol: z})}
	var unknowns []*poly.Poly
	for j, name := range names {
		unknowns = append(unknowns, poly.Var(name))
		relations = append(relations, a.relation(j).Rename(map[string]string{primitiveSymbol: z, valueSymbol: name}))
	}
	legend = fmt.Sprintf("the kernel is %s, and its small roots are those of %v = %v", s.show(a.kernel), poly.Var(a.u).Pow(a.degree), poly.FromCoeffs(a.u, unknowns[len(a.scalar):][:a.degree]))
	if len(a.scaled) > 0 {
		legend += fmt.Sprintf("; each of %s stands for itself over %s", strings.Join(a.scaled, ", "), a.main)
	}
	return symbols, relations, residuals(a.finite, symbolic(a.leaves), unknowns), legend
}

// maxWrittenUnknowns bounds a system that is multiplied out.
const maxWrittenUnknowns = 12

// symbolic is the ring of polynomials in the unknowns. It holds the leaves.
type symbolic []*poly.Poly

func (symbolic) one() *poly.Poly { return poly.Int(1) }

func (s symbolic) leaf(i int) *poly.Poly { return s[i] }

func (symbolic) dot(a, b []*poly.Poly) *poly.Poly {
	sum := poly.Int(0)
	for i := range a {
		sum = sum.Add(a[i].Mul(b[i]))
	}
	return sum
}
