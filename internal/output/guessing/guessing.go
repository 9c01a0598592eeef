// Package guessing gathers the equations that fit some terms, ready to print or to encode as JSON.
package guessing

import (
	"context"
	"fmt"
	"math/big"
	"strings"
	"time"

	"github.com/gfverify/gfverify/internal/base/limit"
	"github.com/gfverify/gfverify/internal/lang/checker"
	"github.com/gfverify/gfverify/internal/output/console"
	"github.com/gfverify/gfverify/internal/series/guess"
)

// Options adjust a search.
type Options struct {
	guess.Options
	Timeout    time.Duration // for the algebraic search and for the linear one; 0 for no limit
	Everything bool          // look for linear equations even if an algebraic one fits
}

// Degrees are those of an equation P(x, y) = 0.
type Degrees struct {
	X int `json:"x"`
	Y int `json:"y"`
}

// A Report is a result of guessing, as it is printed.
type Report struct {
	Status   string    `json:"status"`   // never "proved"
	Equation *string   `json:"equation"` // null without a fit
	Degrees  *Degrees  `json:"degrees,omitempty"`
	Terms    int       `json:"terms_read"`
	Offset   int       `json:"offset"`
	Spare    int       `json:"spare,omitempty"`
	RuledOut []Degrees `json:"ruled_out,omitempty"`
	Shift    int       `json:"shift,omitempty"` // what is ruled out is for y/x^shift
	Linear

	wanted int // spare terms
}

// Guess reports on the terms.
func Guess(ctx context.Context, terms []*big.Rat, opt Options) (Report, error) {
	result, err := checker.InTime(ctx, opt.Timeout, func(ctx context.Context) (*guess.Result, error) {
		return guess.Algebraic(ctx, terms, opt.Options)
	})
	if err != nil {
		return Report{}, err
	}
	r := Report{Status: "no fit", Terms: len(terms), Offset: opt.Offset, Spare: result.Spare, Shift: result.Shift, wanted: opt.Spare}
	if opt.Everything || result.Equation == nil {
		r.Linear, err = checker.InTime(ctx, opt.Timeout, func(ctx context.Context) (Linear, error) {
			return guessLinear(ctx, terms, opt.Options)
		})
		if limit.IsUndecided(err) {
			r.Unfinished = err.Error()
		} else if err != nil {
			return Report{}, err
		}
	}
	for _, d := range result.RuledOut {
		r.RuledOut = append(r.RuledOut, Degrees(d))
	}
	if p := result.Equation; p != nil {
		r.Status, r.Equation, r.Degrees = "guess", new(p.String()), &Degrees{p.Degree("x"), p.Degree("y")}
	}
	return r, nil
}

// Text is the report for a reader.
func (r Report) Text() string {
	terms := fmt.Sprintf("a(%d) to a(%d)", r.Offset, r.Offset+r.Terms-1)
	if r.Equation != nil {
		return fmt.Sprintf("Guess (not proved) for y = sum of a(n)*x^n:\n  %s = 0\n"+
			"It has degree %d in x and %d in y, and fits all %d terms, %s.\nSpare terms that confirm it: %d.\n",
			*r.Equation, r.Degrees.X, r.Degrees.Y, r.Terms, terms, r.Spare)
	}
	text := fmt.Sprintf("Found no algebraic equation that fits %s with %d terms to spare.\n", terms, r.wanted)
	if len(r.RuledOut) > 0 {
		var pairs []string
		for _, d := range r.RuledOut {
			pairs = append(pairs, fmt.Sprintf("(%d,%d)", d.X, d.Y))
		}
		series := "y = sum of a(n)*x^n"
		if r.Shift != 0 {
			series = fmt.Sprintf("y = sum of a(n)*x^(n%+d)", -r.Shift)
		}
		text += fmt.Sprintf("Ruled out for %s: every equation whose degrees in (x,y) are at most\n%s\n", series, console.Wrap(strings.Join(pairs, " "), "  "))
	}
	return text + "A larger equation needs more terms, or may be beyond --unknowns.\n" + r.paragraphs(r.Offset)
}
