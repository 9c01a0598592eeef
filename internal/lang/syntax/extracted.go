package syntax

import (
	"maps"
	"slices"
)

// extracted returns the variables and exponents of coeff(series, rest...), for printing.
// It returns nil where only the values can tell.
func extracted(series Expr, rest []Expr) (variables []*Decl, exponents []Expr) {
	if len(rest) == 1 {
		if only := soleVariable(series, rest[0]); only != nil {
			return []*Decl{only}, rest
		}
	}
	if len(rest) == 2 {
		names, powers := []Expr{rest[0]}, []Expr{rest[1]}
		left, isLeft := rest[0].(*List)
		if right, isRight := rest[1].(*List); isLeft && isRight && len(left.Items) == len(right.Items) {
			names, powers = left.Items, right.Items
		}
		if !slices.ContainsFunc(names, func(e Expr) bool { return !namesVariable(e) }) {
			for _, name := range names {
				variables = append(variables, nameIn(name))
			}
			return variables, powers
		}
	}
	d := nameIn(series)
	mayNameVariable := contains(rest[0], func(e Expr) bool { return nameIn(e) != nil && !nameIn(e).integer })
	if d != nil && isApplicable(d) && len(d.Params) == len(rest) && !mayNameVariable {
		return d.Params, rest
	}
	return nil, nil
}

// soleVariable returns the only variable that e can depend on, if there is one. The names in index are integers.
func soleVariable(e, index Expr) *Decl {
	open := contains(e, func(part Expr) bool {
		d := nameIn(part)
		return d != nil && d.Kind == Bound && !d.integer && nameIn(index) != d
	})
	if found := slices.Collect(maps.Keys(reachable{}.from(e))); len(found) == 1 && !open {
		return found[0]
	}
	return nil
}

// reachable holds, for each definition met, all the variables that it may depend on.
type reachable map[*Decl]map[*Decl]bool

func (r reachable) from(exprs ...Expr) map[*Decl]bool {
	found := map[*Decl]bool{}
	for _, e := range exprs {
		Walk(e, func(part Expr) bool {
			if call, ok := part.(*Apply); ok && nameIn(call.Callee) != nil {
				d := nameIn(call.Callee)
				for v := range r.of(d) {
					if len(call.Args) != len(d.Params) || !slices.Contains(d.Params, v) {
						found[v] = true
					}
				}
				maps.Copy(found, r.from(call.Args...))
				return false
			}
			if d := nameIn(part); d != nil {
				maps.Copy(found, r.of(d))
			}
			return true
		})
	}
	return found
}

func (r reachable) of(d *Decl) map[*Decl]bool {
	if d.Kind == Variable {
		return map[*Decl]bool{d: true}
	}
	if found, met := r[d]; met {
		return found
	}
	r[d] = nil // a recursion adds nothing
	exprs := []Expr{d.Body}
	for _, c := range d.Cases {
		exprs = append(exprs, c.Body)
	}
	if d.Recurrence != nil {
		exprs = append(append(exprs, d.Recurrence.Equation), d.Recurrence.Starting...)
	}
	if d.System != nil {
		exprs = append(exprs, slices.Concat(d.System.Starting...)...)
		for _, equation := range d.System.Equations {
			exprs = append(exprs, equation)
		}
	}
	r[d] = r.from(exprs...)
	return r[d]
}
