package guessing

import (
	"context"
	"fmt"
	"math/big"
	"strings"

	"github.com/gfverify/gfverify/internal/output/analysis"
	"github.com/gfverify/gfverify/internal/output/console"
	"github.com/gfverify/gfverify/internal/series/guess"
)

// Linear holds the guesses with polynomial coefficients; each is null without a fit.
type Linear struct {
	Recurrence     *Recurrence `json:"recurrence"`
	ODE            *ODE        `json:"differential_equation"`
	ExponentialODE *ODE        `json:"egf_differential_equation"`
	Unfinished     string      `json:"unfinished,omitempty"` // why they were not all sought
}

// A Recurrence is a guessed one.
type Recurrence struct {
	analysis.Recurrence
	Spare int `json:"spare"`
}

// An ODE is a guessed differential equation.
type ODE struct {
	analysis.ODE
	Spare int `json:"spare"`
}

func guessLinear(ctx context.Context, terms []*big.Rat, opt guess.Options) (g Linear, err error) {
	r, err := guess.Recurrence(ctx, terms, opt)
	if err != nil {
		return g, err
	}
	if r != nil {
		g.Recurrence = &Recurrence{*analysis.NewRecurrence(&r.Recurrence), r.Spare}
	}
	differential := func(exponential bool) (*ODE, error) {
		e, err := guess.Differential(ctx, terms, exponential, opt)
		if e == nil {
			return nil, err
		}
		return &ODE{analysis.ODE{Equation: e.String(), Order: e.Order()}, e.Spare}, nil
	}
	if g.ODE, err = differential(false); err == nil {
		g.ExponentialODE, err = differential(true)
	}
	return g, err
}

func (g Linear) paragraphs(offset int) string {
	var text strings.Builder
	if r := g.Recurrence; r != nil {
		var start []string
		for i, term := range r.Initial {
			start = append(start, fmt.Sprintf("a(%d) = %s", offset+i, term))
		}
		fmt.Fprintf(&text, "\nGuess (not proved) for a recurrence, with %d spare terms:\n  %s\n%s\n",
			r.Spare, r.Equation, console.Wrap(fmt.Sprintf("for n >= %d, with %s", r.From, strings.Join(start, ", ")), "  "))
	}
	differential := func(e *ODE, term string) {
		if e != nil {
			fmt.Fprintf(&text, "\nGuess (not proved) for a differential equation of y = sum of %s, with %d spare terms:\n  %s\n", term, e.Spare, e.Equation)
		}
	}
	differential(g.ODE, "a(n)*x^n")
	differential(g.ExponentialODE, "a(n)*x^n/n!")
	switch {
	case g.Unfinished != "":
		return text.String() + "\nThe search for recurrences and differential equations was cut short: " + g.Unfinished + "\n"
	case text.Len() == 0:
		return "\nFound no linear recurrence or differential equation with polynomial coefficients.\n"
	}
	return text.String()
}
