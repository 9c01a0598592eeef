package playground

import (
	"context"
	"fmt"
	"math/big"
	"strings"
	"time"

	"github.com/gfverify/gfverify/internal/lang/checker"
	"github.com/gfverify/gfverify/internal/lang/syntax"
	"github.com/gfverify/gfverify/internal/lang/termfile"
	"github.com/gfverify/gfverify/internal/output/analysis"
	"github.com/gfverify/gfverify/internal/output/figure"
	"github.com/gfverify/gfverify/internal/output/guessing"
	"github.com/gfverify/gfverify/internal/series/guess"
)

const (
	// partTimeout is longer than the command's, since WebAssembly is slower and its parts share one thread.
	partTimeout = 30 * time.Second
	lastPlotted = 1000
)

// A Section is a piece of an analysis or of a guess.
type Section struct {
	Title    string    `json:"title"`
	Formulas []Formula `json:"formulas,omitempty"`
	Note     string    `json:"note,omitempty"`
	Listing  string    `json:"listing,omitempty"` // lines that are laid out already
	SVG      string    `json:"svg,omitempty"`
}

func analyze(ctx context.Context, request Request, emit func(Event)) (err error) {
	var starting []*big.Rat
	if strings.TrimSpace(request.Starting) != "" {
		if starting, err = termfile.ParseList(&syntax.Source{Name: "starting", Text: request.Starting}); err != nil {
			return err
		}
	}
	subject, err := checker.InTime(ctx, timeout, func(ctx context.Context) (checker.Subject, error) {
		return checker.Formula(ctx, request.Text, starting)
	})
	if err != nil {
		return err
	}
	r := analysis.OfSubject(ctx, subject, analysis.Options{Timeout: partTimeout})
	if remarks := r.Remarks(); remarks != nil {
		emit(Event{Section: &Section{Title: "The series", Note: strings.Join(remarks, " ")}})
	}
	for _, p := range r.Paragraphs() {
		emit(Event{Section: sectionOf(ctx, r, p)})
	}
	if r.Singular == nil {
		return nil
	}
	plot := func(title string, svg []byte, err error) {
		section := &Section{Title: title, SVG: string(svg)}
		if err != nil {
			section.Note = "not drawn: " + err.Error()
		}
		emit(Event{Section: section})
	}
	svg, err := figure.Singularities(r.Singular)
	plot("The singularities in the plane", svg, err)
	if r.Asymptotics != nil {
		svg, err = checker.InTime(ctx, partTimeout, func(ctx context.Context) ([]byte, error) { return plotRatios(ctx, r, subject) })
		plot("The coefficients over their estimate", svg, err)
	}
	return nil
}

func plotRatios(ctx context.Context, r *analysis.Report, subject checker.Subject) ([]byte, error) {
	leading, err := r.Singular.Asymptotics(ctx)
	if err != nil {
		return nil, err
	}
	ratios, _, err := analysis.SampleRatios(ctx, leading, subject.Series, lastPlotted)
	if err != nil {
		return nil, err
	}
	return figure.Ratios(ratios)
}

// sectionOf typesets the formula of a paragraph, and leaves the rest as the command prints it.
func sectionOf(ctx context.Context, r *analysis.Report, p analysis.Paragraph) *Section {
	s := &Section{Title: p.Title}
	switch {
	case r.Missing[p.Part] != "" || r.NotApplicable[p.Part] != "":
		s.Note = strings.Join(p.Lines, " ")
	case p.Part == analysis.EquationPart:
		s.Formulas = []Formula{printed(r.Equation + " = 0")}
	case p.Part == analysis.TermsPart:
		s.Formulas = []Formula{printed(strings.Join(r.Terms, ", ") + ", ...")}
	case p.Part == analysis.ODEPart:
		s.Formulas = []Formula{printed(r.ODE.Equation)}
	case p.Part == analysis.RecurrencePart:
		s.Formulas, s.Note = recurrence(*r.Recurrence, r.Recurrence.From-len(r.Recurrence.Initial))
	case p.Part == analysis.AsymptoticsPart && r.Asymptotics != nil && p.Lines[0] == "a(n) ~ "+r.Asymptotics.Formula:
		estimate := value(ctx, r.Asymptotics.Formula)
		if estimate.Text = p.Lines[0]; estimate.LaTeX != "" {
			estimate.LaTeX = `a(n) \sim ` + estimate.LaTeX
		}
		s.Formulas, s.Listing = []Formula{estimate}, strings.Join(p.Lines[1:], "\n")
	case p.Part == analysis.RadiusPart && strings.Contains(r.RadiusExact, "sqrt"):
		s.Formulas = []Formula{value(ctx, r.RadiusExact)}
		fallthrough
	default:
		s.Listing = strings.Join(p.Lines, "\n")
	}
	return s
}

// recurrence gives the equation, and says where it holds and how the sequence starts at index first.
func recurrence(r analysis.Recurrence, first int) (equation []Formula, note string) {
	note = fmt.Sprintf("For n ≥ %d", r.From)
	for i, term := range r.Initial {
		if note += ", "; i == 0 {
			note += "with "
		}
		note += fmt.Sprintf("a(%d) = %s", first+i, term)
	}
	return []Formula{printed(r.Equation)}, note + "."
}

func guessEquations(ctx context.Context, request Request, emit func(Event)) error {
	source, err := syntax.Decode("terms", []byte(request.Text))
	if err != nil {
		return err
	}
	terms, err := termfile.ParseColumn(source, "")
	if err != nil {
		return err
	}
	search := guess.Options{Offset: terms.Offset, Spare: guess.DefaultSpare, Unknowns: guess.DefaultUnknowns}
	r, err := guessing.Guess(ctx, terms.Values, guessing.Options{Options: search, Timeout: timeout, Everything: true})
	if err != nil {
		return err
	}
	fits := 0
	show := func(title string, formulas []Formula, note string, spare int) {
		fits++
		note += fmt.Sprintf(" Not proved; spare terms that confirm it: %d.", spare)
		emit(Event{Section: &Section{Title: title, Formulas: formulas, Note: note}})
	}
	const ordinary = "For y = Σ a(n) xⁿ."
	if r.Equation != nil {
		show("Guessed algebraic equation", []Formula{printed(*r.Equation + " = 0")}, ordinary, r.Spare)
	}
	if g := r.Recurrence; g != nil {
		formulas, note := recurrence(g.Recurrence, r.Offset)
		show("Guessed recurrence", formulas, note, g.Spare)
	}
	if g := r.ODE; g != nil {
		show("Guessed differential equation", []Formula{printed(g.Equation)}, ordinary, g.Spare)
	}
	if g := r.ExponentialODE; g != nil {
		show("Guessed differential equation of the e.g.f.", []Formula{printed(g.Equation)}, "For y = Σ a(n) xⁿ/n!.", g.Spare)
	}
	if fits == 0 {
		emit(Event{Section: &Section{Title: "Nothing fits", Listing: r.Text()}})
	} else if r.Unfinished != "" {
		emit(Event{Section: &Section{Title: "The search was cut short", Note: r.Unfinished}})
	}
	emit(Event{Summary: fmt.Sprintf("Read a(%d) to a(%d)", r.Offset, r.Offset+r.Terms-1)})
	return nil
}
