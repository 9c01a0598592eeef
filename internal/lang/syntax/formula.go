package syntax

import (
	"context"
	"regexp"
	"slices"
	"strings"
	"sync"

	"github.com/gfverify/gfverify/internal/base/abort"
)

// A Formula gives one power series in Variable, by a closed form or by a system
// of one equation in one unknown, or else it gives a sequence.
type Formula struct {
	Variable    *Decl   // nil for a sequence
	Catalytic   []*Decl // the unknown's other variables
	Exponential bool    // it is headed "E.g.f."
	Closed      Expr
	System      *System
	Sequence    *Decl // a(n) = ...: a Function if that is a closed form, and a Sequence if it is a recurrence
	First       int   // the first index of Sequence
}

// The words that the OEIS puts around a formula: "G.f. A(x) satisfies: ... . - _Author_, Jan 01 2020".
var (
	preamble = sync.OnceValue(func() *regexp.Regexp {
		return regexp.MustCompile(`^[\s\pZ]*(?:%F A\d+ )?(?:(?i:(?:([oe])\.? ?)?g\. ?f\.?|([oe])?gf ?:|(?:the )?generating function)` +
			`(?:[\s\pZ:]*(?:\pL\w*(?:\(\pL\))?[\s\pZ]+)?satisfies| is\b)?[\s\pZ]*[:=]?)?`)
	})
	citation = sync.OnceValue(func() *regexp.Regexp {
		return regexp.MustCompile(`,?[\s\pZ]+is the (?:o\.)?g\.f\. (?:of|for) A\d{6}\.?\s*$`)
	})
	signature = sync.OnceValue(func() *regexp.Regexp {
		return regexp.MustCompile(`\.[\s\pZ]+[-–—][\s\pZ]+_?\p{Lu}[\pL .'_-]+, \pL{3} \d\d? \d{4}\.?\s*$`)
	})
)

// ParseFormula parses a closed form or an equation, which "where NAME = ..." may follow,
// or a formula for a(n). Its variables and unknown are found from the way names are used.
func ParseFormula(ctx context.Context, text string, cfg Config) (_ *Formula, err error) {
	defer abort.Catch(&err)
	p := argumentParser(ctx, "formula", text, formulaBuiltins(cfg.Builtins))
	p.formula = true
	f := &Formula{}
	whole := f.trimProse(p.source)
	p.read(whole.Start, whole.End)
	if p.atClosingMark() {
		fail(whole.Errorf("the formula is empty"))
	}
	p.euler = p.eulerLetter()
	indices := p.indexNames(true)
	if name := p.sequenceName(indices); name != "" && !f.Exponential {
		if _, known := cfg.Builtins["I"]; known {
			p.builtins["I"] = false
		}
		p.sequenceFormula(f, name, whole)
	} else {
		p.seriesFormula(f, indices, whole)
	}
	return f, nil
}

// formulaBuiltins leaves out the builtins of one or two letters, such as I and gf, which formulas use as names.
func formulaBuiltins(all map[string]bool) map[string]bool {
	builtins := map[string]bool{"sqrt": true}
	for name, takesArguments := range all {
		if len(name) > 2 || name == "if" || name == "pi" {
			builtins[name] = takesArguments
		}
	}
	return builtins
}

func (p *parser) seriesFormula(f *Formula, indices map[string]bool, whole Span) {
	main := clause{0, len(p.tokens) - 1}
	var definitions []definition
	if where := p.find(main, func(i int) bool { return p.tokens[i].is("where") }); where < main.end {
		definitions, main.end = p.definitions(clause{where + 1, main.end}), where
	}
	variables, unknown := p.inferNames(main, definitions, indices)
	f.Variable = variables[0]
	if unknown != nil {
		p.declare(unknown, whole)
	}
	for _, d := range p.define(definitions) {
		if d.Params != nil && !slices.Equal(d.Params, variables) && len(variables) == 1 {
			fail(d.Errorf("%s must be a function of %s", d.Name, f.Variable.Name))
		}
		if unknown != nil && (holds(d.Body, unknown) || d.Kind == Series && holds(d.System.Equations[0], unknown)) {
			fail(d.Errorf(`a definition after "where" cannot hold the unknown %s`, unknown.Name))
		}
	}
	p.pos = 0
	if unknown == nil {
		f.Closed = p.sum()
		p.finishClause(main)
		return
	}
	f.System = unknown.System
	f.System.Span = whole
	p.beginSystem(f.System)
	f.System.Equations = []*Compare{p.equation()}
	p.finishClause(main)
	p.endSystem()
	if len(variables) > 1 {
		f.setCatalytic(unknown)
	}
}

// setCatalytic takes for the main variable one that the equation never replaces in its unknown.
func (f *Formula) setCatalytic(unknown *Decl) {
	kept := slices.Clone(unknown.Params)
	Walk(f.System.Equations[0], func(e Expr) bool {
		kept = slices.DeleteFunc(kept, func(v *Decl) bool {
			if a, ok := e.(*Apply); ok && holds(a.Callee, unknown) && len(a.Args) == len(unknown.Params) {
				return nameIn(a.Args[slices.Index(unknown.Params, v)]) != v
			}
			call, ok := e.(*Builtin)
			return ok && call.Name == "subst" && len(call.Args) == 3 && holds(call.Args[1], v)
		})
		return true
	})
	if !f.System.Functional || len(kept) == 0 {
		fail(f.System.Errorf("a formula has one variable, beside those that its equation gives values, as u in F(t, 1); use a claims file"))
	}
	f.Variable = kept[max(0, slices.IndexFunc(kept, func(v *Decl) bool { return slices.Contains(usualVariables, v.Name) }))]
	f.Catalytic = slices.DeleteFunc(slices.Clone(unknown.Params), func(v *Decl) bool { return v == f.Variable })
}

// trimProse returns the formula without the words around it.
func (f *Formula) trimProse(source *Source) Span {
	whole := Span{source, 0, len(source.Text)}
	if strings.ContainsAny(source.Text, "Ff") { // most formulas need no pattern compiled
		found := preamble().FindStringSubmatch(source.Text)
		f.Exponential, whole.Start = strings.EqualFold(found[1]+found[2], "e"), len(found[0])
	}
	if strings.Contains(source.Text, ", ") {
		if found := signature().FindStringIndex(whole.Text()); found != nil {
			whole.End = whole.Start + found[0]
		}
	}
	if strings.Contains(source.Text, "is the") {
		if found := citation().FindStringIndex(whole.Text()); found != nil {
			whole.End = whole.Start + found[0]
		}
	}
	return whole
}
