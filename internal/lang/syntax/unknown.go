package syntax

import (
	"maps"
	"slices"
)

// A draft is a system whose equations are being read.
type draft struct {
	*System
	headed  map[*Decl]bool // the unknowns whose parameters stand before the equations
	applied map[*Name]bool // the uses that are written with the unknown's own variables
}

func (p *parser) beginSystem(system *System) {
	p.draft = &draft{system, map[*Decl]bool{}, map[*Name]bool{}}
	for _, d := range system.Unknowns {
		p.draft.headed[d] = d.Params != nil
	}
}

func (p *parser) isUnknown(d *Decl) bool {
	return d != nil && p.draft != nil && d.System == p.draft.System
}

// unknown reads the primes and arguments of an unknown inside its own equations.
// Applied to its own variables it is the plain name.
func (p *parser) unknown(name *Name) Expr {
	e := p.primed(name, name.Start)
	switch t := p.peek(); {
	case p.acceptOwnVariables(name):
		e.(interface{ extend(end int) }).extend(p.last.end)
	case t.is("(") && !p.atModulus() && (!t.spaced || p.atSeveralItems()), t.is("[") && !t.spaced && p.formula:
		return p.application(name.Start, e)
	}
	return e
}

func (s *Span) extend(end int) { s.End = end }

// acceptOwnVariables passes "(x)", "[x]" or "(x, y)", if those are the parameters of the
// unknown. The first such use gives it parameters if it has none.
func (p *parser) acceptOwnVariables(unknown *Name) bool {
	if !p.peek().is("(") && !p.peek().is("[") {
		return false
	}
	var variables []*Decl
	for i := 1; i == 1 || p.ahead(i-1).is(","); i += 2 {
		d := p.lookup(p.ahead(i).text)
		if d == nil || d.Kind != Variable || p.ahead(i).kind != wordToken || slices.Contains(variables, d) {
			return false
		}
		variables = append(variables, d)
	}
	if d := unknown.Decl; !p.ahead(2*len(variables)).closes() || d.Params != nil && !slices.Equal(d.Params, variables) {
		return false
	}
	p.bracketed()
	unknown.Decl.Params, p.draft.applied[unknown] = variables, true
	return true
}

// endSystem checks how the unknowns are applied, once all the equations are read.
func (p *parser) endSystem() {
	draft := p.draft
	var applications []*Apply
	bare := map[*Decl]bool{}
	callees := map[Expr]bool{}
	for _, equation := range draft.Equations {
		Walk(equation, func(e Expr) bool {
			switch e := e.(type) {
			case *Apply:
				if callee := withoutPrimes(e.Callee); p.isUnknown(nameIn(callee)) {
					applications, callees[callee] = append(applications, e), true
				}
				draft.Functional = draft.Functional || p.holdsUnknown(e.Callee)
			case *Builtin:
				draft.Functional = draft.Functional || e.Name == "subst" && len(e.Args) > 0 && p.holdsUnknown(e.Args[0])
			case *Name:
				bare[e.Decl] = bare[e.Decl] || !callees[e] && !draft.applied[e]
			}
			return true
		})
	}
	for _, a := range applications {
		p.checkApplication(a, bare)
	}
	p.checkParameters()
	if draft.Functional {
		p.giveParameters(applications)
	}
	p.draft = nil
}

func (p *parser) holdsUnknown(e Expr) bool {
	return contains(e, func(part Expr) bool { return p.isUnknown(nameIn(part)) })
}

func withoutPrimes(e Expr) Expr {
	for isPrimed(e) {
		e = e.(*Builtin).Args[0]
	}
	return e
}

// checkApplication refuses A(1 + x) where it may be a product: that is, unless A always has its
// arguments, or has parameters in the head and is applied to a sum that vanishes at 0.
func (p *parser) checkApplication(a *Apply, bare map[*Decl]bool) {
	d := nameIn(withoutPrimes(a.Callee))
	if index := a.Args[0]; len(a.Args) == 1 && isIntegral(index) && contains(index, func(e Expr) bool { return nameIn(e) != nil }) {
		fail(a.Errorf("%s is a series, and %s would be its value at an integer; write coeff(%[1]s, %[3]s) for a coefficient", d.Name, brief(a.Text()), brief(Format(index))))
	}
	if len(a.Args) > 1 || !isSum(a.Args[0]) || d.Params != nil && !bare[d] || p.draft.headed[d] && p.vanishes(a.Args[0]) {
		return
	}
	fail(a.Errorf("%s is ambiguous: write %s*(%s) for a product, or, to apply %s, write it with its arguments everywhere",
		brief(a.Text()), Format(a.Callee), brief(a.Args[0].Where().Text()), d.Name))
}

// checkParameters refuses G = 1 + x*G(y), where G(y) may be a product. Unknowns
// whose parameters come from such a use must name every variable of the equations.
func (p *parser) checkParameters() {
	for _, unknown := range p.draft.Unknowns {
		if unknown.Params == nil || p.draft.headed[unknown] {
			continue
		}
		for _, equation := range p.draft.Equations {
			Walk(equation, func(e Expr) bool {
				if d := nameIn(e); d != nil && d.Kind == Variable && d.Name != rootOfVariable && !slices.Contains(unknown.Params, d) {
					fail(p.draft.Errorf("%s is written as a function of other variables than %s, which its equation holds; list them all, or none", unknown.Name, d.Name))
				}
				return true
			})
		}
	}
}

// giveParameters gives the unknowns without parameters the variables of the equations.
func (p *parser) giveParameters(applications []*Apply) {
	variables := p.variablesIn(equationsOf(p.draft.System)...)
	for _, d := range p.draft.Unknowns {
		if d.Params == nil {
			d.Params = variables
		}
	}
	for _, a := range applications {
		if d := nameIn(withoutPrimes(a.Callee)); len(a.Args) != len(d.Params) {
			fail(a.Errorf("%s has %d arguments here, but is a function of %d variables; write those after its name, as in series F(t, u)", d.Name, len(a.Args), len(d.Params)))
		}
	}
}

func equationsOf(system *System) []Expr {
	equations := make([]Expr, len(system.Equations))
	for i, equation := range system.Equations {
		equations[i] = equation
	}
	return equations
}

// parametersOf returns the variables that a let or a series is written with, directly or through other names.
func (p *parser) parametersOf(d *Decl) []*Decl {
	if d.Params != nil || p.isUnknown(d) {
		return d.Params
	}
	variables, known := p.dependencies[d]
	if !known {
		if variables = p.variablesIn(d.Body); d.Kind == Series {
			variables = p.variablesIn(equationsOf(d.System)...)
		}
		p.dependencies[d] = variables
	}
	return variables
}

// variablesIn returns, in declared order, the variables that the expressions hold or use through names.
func (p *parser) variablesIn(roots ...Expr) []*Decl {
	found, seen := map[string]*Decl{}, map[*Decl]bool{}
	visit := func(e Expr) bool {
		if a, ok := e.(*Apply); ok && !isFunction(nameIn(a.Callee)) {
			roots = append(roots, a.Args...)
			return false
		}
		switch d := nameIn(e); {
		case d == nil || seen[d]:
		case d.Kind == Variable && d.Name != rootOfVariable:
			found[d.Name] = d
		case isApplicable(d) && d.Params != nil:
			for _, v := range d.Params {
				found[v.Name] = v
			}
		case d.Kind == Series:
			roots = append(roots, equationsOf(d.System)...)
		default:
			roots = append(roots, d.Body)
		}
		seen[nameIn(e)] = true
		return true
	}
	for i := 0; i < len(roots); i++ { // visit adds roots
		Walk(roots[i], visit)
	}
	return slices.SortedFunc(maps.Values(found), func(a, b *Decl) int {
		return slices.Index(p.source.Variables, a.Name) - slices.Index(p.source.Variables, b.Name)
	})
}
