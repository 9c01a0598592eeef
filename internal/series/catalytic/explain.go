package catalytic

import (
	"fmt"
	"math/big"
	"strings"

	"github.com/gfverify/gfverify/newton"
	"github.com/gfverify/gfverify/poly"
)

// Point returns the first constant that the equations put for a variable, or nil.
func (s *Solution) Point(v string) *big.Rat { return s.points[v] }

// Explain returns the proof, a step to a line.
func (s *Solution) Explain() []string {
	lines := s.explainUniqueness()
	if s.proof == nil {
		return append(lines, "known only term by term: "+s.Unsolved.Error())
	}
	return append(lines, s.explainCertificate()...)
}

func (s *Solution) explainUniqueness() []string {
	var lines []string
	for j, r := range s.rules {
		name := s.draft.unknowns[j].Name
		line := fmt.Sprintf("one solution: the equation gives the part of %s of %v equal to n from earlier parts", name, s.grading)
		if lead := r.lead.Rename(map[string]string{indexSymbol: "n"}); lead.TotalDegree() > 0 {
			line += ", by an exact division by " + s.show(lead)
		}
		if len(s.first[j]) > 0 {
			line += fmt.Sprintf(", once %s starts as %s", name, s.show(poly.Sum(s.first[j]...)))
		}
		lines = append(lines, line)
	}
	for _, condition := range s.conditions {
		p, _ := lower(condition)
		lines = append(lines, fmt.Sprintf("it exists because %s = 0, by the exact zero test", s.show(p)))
	}
	if finite := s.grading.weightless(s.vars); len(finite) > 0 {
		lines = append(lines, fmt.Sprintf("each part is a polynomial in %s, so a specialisation is a finite sum in every coefficient", strings.Join(finite, " and ")))
	}
	return lines
}

func (s *Solution) explainCertificate() []string {
	a := s.proof
	if a.reflection != nil {
		return a.reflection.explain()
	}
	if a.finite == nil {
		return nil
	}
	kernel := "kernel"
	if a.peeled {
		kernel += ", with each unknown standing for its divided difference"
	}
	names := s.names()
	roots := fmt.Sprintf("%d small roots in %s", a.degree, a.u)
	if a.degree == 1 {
		roots = "1 small root in " + a.u
	}
	var d []string
	for k := range a.degree {
		d = append(d, strings.TrimSuffix(strings.TrimSuffix(fmt.Sprintf("%s*%s^%d", names[len(a.scalar)+k], a.u, k), "^1"), "*"+a.u+"^0"))
	}
	method := "at each, the equation and its derivative by " + a.u + " vanish too, with the unknown equal to " + s.remainderText(names)
	if a.linear {
		method = "at each, the rest of the equation vanishes too"
	}
	lines := []string{
		fmt.Sprintf("%s: %s", kernel, s.show(a.unscale(a.kernel))),
		fmt.Sprintf("it has %s, where %v = %s; %s", roots, poly.Var(a.u).Pow(a.degree), strings.Join(d, " + "), method),
	}
	if len(a.scaled) > 0 {
		lines = append(lines, fmt.Sprintf("below, each of %s stands for itself over %s", strings.Join(a.scaled, ", "), a.main))
	}
	var variables []*poly.Poly
	for _, name := range names {
		variables = append(variables, poly.Var(name))
	}
	z := s.fresh("Z")
	rename := map[string]string{primitiveSymbol: z}
	lines = append(lines, fmt.Sprintf("certificate: %s = %s is a root of m = %s", z, s.show(a.primitive(variables)), s.show(a.polynomial.Rename(rename))))
	for j, x := range a.values {
		if value := x.Num().Rename(rename); !value.Equal(poly.Var(z)) || x.power > 0 || x.Den().TotalDegree() > 0 {
			lines = append(lines, fmt.Sprintf("  %s = %s", s.show(variables[j]), s.quotient(value, x, z)))
		}
	}
	return append(lines, fmt.Sprintf("these solve those equations exactly, modulo m, and agree with the iteration past %s^%d, beyond which no two solutions do", a.main, a.separation))
}

func (s *Solution) quotient(num *poly.Poly, x element, z string) string {
	var divisors []string
	if x.Den().TotalDegree() > 0 {
		divisors = append(divisors, "("+s.show(x.Den())+")")
	}
	if x.power > 0 {
		divisors = append(divisors, "(dm/d"+z+")")
	}
	if len(divisors) == 0 {
		return s.show(num)
	}
	return "(" + s.show(num) + ")/" + strings.Join(divisors, "/")
}

// names returns those of the unknowns of the finite system.
func (s *Solution) names() []string {
	a := s.proof
	names := append([]string{}, a.scalar...)
	for k := range len(a.values) - len(a.scalar) {
		stem := "e"
		if k >= a.degree {
			stem, k = "n", k-a.degree
		}
		names = append(names, s.fresh(fmt.Sprint(stem, k)))
	}
	return names
}

func (s *Solution) remainderText(names []string) string {
	a := s.proof
	var texts []string
	for at := len(a.scalar) + a.degree; at < len(names); at += a.degree {
		var coeffs []*poly.Poly
		for _, name := range names[at:][:a.degree] {
			coeffs = append(coeffs, poly.Var(name))
		}
		texts = append(texts, poly.FromCoeffs(a.u, coeffs).String())
	}
	return strings.Join(texts, "; ")
}

// fresh keeps a name apart from the variables.
func (s *Solution) fresh(name string) string {
	for _, v := range s.vars {
		if v == name {
			return s.fresh(name + "'")
		}
	}
	return name
}

// longest is the number of bytes beyond which a polynomial is cut short.
const longest = 600

// show writes a polynomial, with g1, g2, ... for the series among the coefficients of the equations.
func (s *Solution) show(p *poly.Poly) string {
	names := map[string]string{}
	var generators []newton.Generator
	for _, equation := range s.equations {
		generators = append(generators, equation.Generators()...)
	}
	for _, g := range generators {
		if name := plainName(g.Symbol); names[name] == "" {
			names[name] = s.fresh(fmt.Sprint("g", len(names)+1))
		}
	}
	text := p.Rename(names).String()
	if len(text) <= longest {
		return text
	}
	return fmt.Sprintf("%s + ... (%d terms)", text[:max(strings.LastIndex(text[:longest], " + "), strings.LastIndex(text[:longest], " - "), 0)], p.Len())
}
