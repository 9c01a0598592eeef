package oeis

import (
	"cmp"
	"slices"
	"strings"
)

var (
	modulus     = compile(`^(.*?) *(?:\( *mod(?:ulo)? +(.*)\)| mod(?:ulo)? +(\S+))$`)
	seriesSide  = compile(`^([A-Za-z]\w?)(?: ?\([a-z]\))?$`)
	appliedToX  = compile(`\b([A-Za-z])\([xzt]\)`)
	bareCapital = compile(`\b[A-Zy]\b`)
	// sumOfTerms is the definition of a generating function, which may stand beside its formula.
	sumOfTerms = compile(`^(?i:sum)_?\{[nk](>=?-?\d|=\d)(?:\.\.(?:oo|[iI]nf\w*))?\}a\([nk]\)\*?[xzt]\^[nk](/[nk]!?)?$`)
	firstTerms = compile(`^[-+*/^!()\dxztq ]*[-+] *(?:\.\.+|O\(.*\))$`)
	// hasX finds the variable of a series.
	hasX = compile(`\b[xz]\b|\d[xz]\b`)
)

// addFormula makes a statement of each link of a chain.
func (a *assembler) addFormula(h heading, text string, c clause) {
	before, formula, after := trimWords(text)
	sides, relations := sidesOf(formula)
	if h.kind == ofTerms {
		h = impliedHeading(h, sides, a.mentionsTerms(formula))
	}
	var chain []*statement
	switch {
	case formula == "":
	case h.kind != ofTerms && (len(sides) == 1 || sides[0] != "a(n)"):
		chain = a.seriesChain(h, sides, relations)
	case len(sides) > 1:
		chain = a.termChain(sides, relations)
	case len(a.chain) > 0 && a.chain[0].kind == ofTerms && a.chain[0].scope.isStated() && before+after == "" && !c.aside && c.after != ".":
		// The second value of "a(n) = 1 if n is odd, 2 if n is even".
		a.unclear = cmp.Or(a.unclear, "its cases are not written out")
		chain = a.termChain([]string{a.chain[0].left, formula}, []string{a.chain[0].relation})
	case a.isName && len(a.statements) == 0 && before+after == "" && strings.Contains(formula, "n"):
		a.unclear = cmp.Or(a.unclear, "it does not say that this is a(n)")
		chain = a.termChain([]string{"a(n)", formula}, []string{"="})
	}
	if len(chain) == 0 {
		a.misses(c.text)
		return
	}
	if alters.in(before) {
		a.garbled = before
	}
	if a.misses(after); before != "" || h.unread == impliedSeries {
		a.unclear = cmp.Or(a.unclear, h.unread, "it begins with words that are not understood")
	}
	for _, s := range chain {
		s.setting, s.scope, s.opening, s.sentence = a.setting, a.ahead, a.opening, a.sentence
	}
	a.statements, a.chain, a.ahead, a.defining = append(a.statements, chain...), chain, scope{}, false
}

const impliedSeries = "it does not say which generating function it means"

// impliedHeading finds a generating function that is written as a sum, or is just called A(x).
func impliedHeading(h heading, sides []string, hasTerms bool) heading {
	for _, side := range sides {
		if found := sumOfTerms.parts(strings.ReplaceAll(side, " ", "")); found != nil {
			h.kind = map[int]kind{0: ordinary, 2: logarithmic, 3: exponential}[len(found[2])]
			return h
		}
	}
	if !hasTerms && len(sides) > 1 && strings.Contains(strings.Join(sides, ""), "A(x)") {
		return heading{kind: ordinary, expansion: true, unread: impliedSeries}
	}
	return h
}

// termChain compares the side that holds the terms with each other side.
func (a *assembler) termChain(sides, relations []string) (chain []*statement) {
	last, over := len(sides)-1, ""
	if found := modulus.parts(sides[last]); found != nil && (found[2] != "" || slices.Contains(relations, "==")) {
		sides[last], over = found[1], found[2]+found[3]
	}
	anchor := slices.IndexFunc(sides, func(side string) bool { return side == "a(n)" })
	if anchor < 0 {
		anchor = slices.IndexFunc(sides, a.mentionsTerms)
	}
	for i, side := range sides {
		if anchor < 0 || i == anchor {
			continue
		}
		s := &statement{left: sides[anchor], right: side}
		path := slices.DeleteFunc(slices.Clone(relations[min(i, anchor):max(i, anchor)]), func(r string) bool { return r == "=" })
		if s.relation = cmp.Or(append(path, "=")...); len(path) > 1 && s.relation != "==" {
			continue
		}
		if i < anchor {
			s.left, s.right = s.right, s.left
		}
		s.text = s.left + " " + s.relation + " " + s.right
		if over != "" && (s.relation == "==" || max(i, anchor) == last) {
			s.modulus, s.text = over, s.text+" (mod "+over+")"
		}
		s.nearModulus = over != "" && s.modulus == "" || slices.ContainsFunc(sides, func(other string) bool {
			return other != s.left && other != s.right && modulus.in(other)
		})
		chain = append(chain, s)
	}
	return chain
}

// seriesChain makes a statement of each formula for a generating function, or of the equation for it.
func (a *assembler) seriesChain(h heading, sides, relations []string) (chain []*statement) {
	if slices.ContainsFunc(relations, func(r string) bool { return r != "=" }) {
		return nil
	}
	all := len(sides)
	sides = slices.DeleteFunc(sides, func(side string) bool {
		found := sumOfTerms.parts(strings.ReplaceAll(side, " ", ""))
		isSum := found != nil && len(found[2]) == map[kind]int{logarithmic: 2, exponential: 3}[h.kind]
		if isSum {
			if h.lowest = *number(strings.TrimLeft(found[1], ">=")); !strings.Contains(found[1], "=") {
				h.lowest++
			}
		}
		return all > 1 && firstTerms.in(side) || isSum
	})
	if len(sides) == 0 || slices.ContainsFunc(sides, a.mentionsTerms) {
		return nil
	}
	whole, named := strings.Join(sides, " = "), seriesSide.parts(sides[0])
	if named != nil && len(sides) > 1 && !hasX.in(named[1]) && (h.unknown == "" || h.unknown == named[1]) {
		h.unknown, h.satisfies, sides = named[1], false, sides[1:]
	} else if found := appliedToX.parts(whole); h.unknown == "" && len(sides) == 2 && (h.satisfies || strings.Contains(whole, "A(x)")) {
		if h.unknown, h.satisfies = bareCapital().FindString(whole), true; found != nil {
			h.unknown = found[1]
		}
		if strings.Contains(whole, "A(") {
			h.unknown = "A"
		}
	}
	prefix := map[kind]string{ordinary: "G.f.", exponential: "E.g.f.", logarithmic: "L.g.f."}[h.kind]
	if h.reverted {
		prefix += " is the reversion of"
	}
	for i, side := range sides {
		s := &statement{heading: h, relation: "=", right: side, text: prefix + ": " + side}
		switch {
		case h.satisfies && i == 0:
			continue
		case h.satisfies:
			s.left = sides[0]
			s.text = prefix + " satisfies " + s.left + " = " + side
		case h.unknown != "" && named != nil:
			s.text = prefix + ": " + strings.TrimSpace(named[0]) + " = " + side
		}
		chain = append(chain, s)
	}
	return chain
}
