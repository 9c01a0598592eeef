package eval

import (
	"context"
	"fmt"
	"slices"

	"github.com/gfverify/gfverify/internal/lang/solve"
	"github.com/gfverify/gfverify/internal/lang/syntax"
	"github.com/gfverify/gfverify/internal/lang/value"
	"github.com/gfverify/gfverify/internal/series/catalytic"
	"github.com/gfverify/gfverify/internal/words/grammar"
	"github.com/gfverify/gfverify/internal/words/group"
	"github.com/gfverify/gfverify/internal/words/words"
)

// Declared returns the value of a name, which is computed when first needed.
func (w *Workspace) Declared(ctx context.Context, d *syntax.Decl) (value.Value, error) {
	return w.decls.Get(ctx, d, func() (value.Value, error) {
		ctx := w.evaluator(ctx).unmetered().ctx
		switch d.Kind {
		case syntax.Sequence:
			return w.evaluator(ctx).sequence(d)
		case syntax.Variable:
			return value.Variable(w.variable(d)), nil
		case syntax.Let:
			v, err := w.Eval(ctx, d.Body, nil)
			if err == nil && d.Params != nil {
				v = value.WithParams(v, w.paramsOf(ctx, d), true)
			}
			return v, err
		case syntax.Series:
			return w.unknown(ctx, d)
		case syntax.Group, syntax.Letter, syntax.Automaton, syntax.Grammar:
			return w.declaredWords(ctx, d)
		}
		return nil, fmt.Errorf("%s needs %s", d.Name, value.Counted(arity(d), "argument"))
	})
}

func (w *Workspace) variable(d *syntax.Decl) string {
	if d == w.FormulaVariable {
		return "x"
	}
	return d.Name
}

// paramsOf returns the parameters that are written for d, or else all the
// variables that its definition rests on, in declared order.
func (w *Workspace) paramsOf(ctx context.Context, d *syntax.Decl) []string {
	if d.Params == nil {
		return value.InOrder(declared(d), w.variablesOf(ctx, d))
	}
	names := make([]string, len(d.Params))
	for i, param := range d.Params {
		names[i] = w.variable(param)
	}
	return names
}

// variablesOf lists the variables that a declaration rests on.
func (w *Workspace) variablesOf(ctx context.Context, d *syntax.Decl) []string {
	names, _ := w.variables.Get(ctx, d, func() (names []string, _ error) {
		for _, used := range AncestryOf(&syntax.Name{Decl: d}).Decls {
			if used.Kind == syntax.Variable && !slices.Contains(names, w.variable(used)) {
				names = append(names, w.variable(used))
			}
		}
		return names, nil
	})
	return names
}

// unknown returns one series of a series statement.
func (w *Workspace) unknown(ctx context.Context, d *syntax.Decl) (value.Value, error) {
	solution, err := w.systems.Get(ctx, d.System, func() ([]value.Value, error) {
		system := w.System(ctx, d.System)
		for _, xs := range d.System.Starting {
			start, err := w.evaluator(ctx).evalAll(xs, nil)
			if err != nil {
				return nil, err
			}
			system.Starts = append(system.Starts, start)
		}
		solution, err := solve.Solve(ctx, system)
		return solution, syntax.At(d.System, err)
	})
	if err != nil {
		return nil, err
	}
	return w.asSeries(ctx, d, solution[slices.Index(d.System.Unknowns, d)]), nil
}

func (w *Workspace) asSeries(ctx context.Context, d *syntax.Decl, v value.Value) value.Value {
	return value.AsFormal(value.WithParams(v, w.paramsOf(ctx, d), d.Params != nil))
}

// System returns the equations of a series statement, without its starting terms.
func (w *Workspace) System(ctx context.Context, x *syntax.System) solve.System {
	system := solve.System{Keyword: "starting ", Equations: func(unknowns []value.Value) []value.Clause {
		var in *Scope
		for i, d := range x.Unknowns {
			in = in.With(d, w.asSeries(ctx, d, unknowns[i]))
		}
		clauses := make([]value.Clause, len(x.Equations))
		for i, equation := range x.Equations {
			clauses[i] = w.Clause(equation, in)
		}
		return clauses
	}}
	system.Vars = w.variablesOf(ctx, x.Unknowns[0])
	system.Solved = func(s *catalytic.Solution) {
		_, _ = w.functional.Get(ctx, x, func() (*catalytic.Solution, error) { return s, nil }) // only its proof is lost
	}
	for _, d := range x.Unknowns {
		system.Names, system.Params = append(system.Names, d.Name), append(system.Params, w.paramsOf(ctx, d))
	}
	return system
}

// Functional returns the solution of a system, if it has been solved as a functional equation.
func (w *Workspace) Functional(x *syntax.System) (*catalytic.Solution, bool) {
	return w.functional.Peek(x)
}

// declaredWords returns a declared group, letter, automaton or grammar.
func (w *Workspace) declaredWords(ctx context.Context, d *syntax.Decl) (value.Value, error) {
	switch d.Kind {
	case syntax.Letter:
		owner, err := w.Declared(ctx, d.Owner)
		if err != nil {
			return nil, err
		}
		return value.Word{Group: owner.(value.Language).Words.Group(), Word: group.NewWord(d.Name)}, nil
	case syntax.Automaton:
		a, err := grammar.ParseAutomaton(d.Raw.Uncommented())
		return value.Automaton{Automaton: a}, d.Raw.Locate(err)
	case syntax.Grammar:
		g, err := grammar.ParseGrammar(d.Raw.Uncommented())
		return value.Grammar{Grammar: g}, d.Raw.Locate(err)
	}
	g, err := group.ParseContext(ctx, d.Raw.Uncommented())
	if err != nil {
		return nil, d.Raw.Locate(err)
	}
	return value.FromLanguage(words.All(g)), nil
}
