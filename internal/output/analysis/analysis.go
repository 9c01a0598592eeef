// Package analysis gathers what can be derived about one power series
// in x: its equation, terms, differential equation, recurrence, singularities and
// asymptotics. The parts run side by side and fail separately.
package analysis

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math/big"
	"slices"
	"sync"
	"time"

	"github.com/gfverify/gfverify/internal/base/abort"
	"github.com/gfverify/gfverify/internal/base/limit"
	"github.com/gfverify/gfverify/internal/lang/checker"
	"github.com/gfverify/gfverify/internal/lang/value"
	"github.com/gfverify/gfverify/internal/series/dfinite"
	"github.com/gfverify/gfverify/internal/series/guess"
	"github.com/gfverify/gfverify/internal/series/holonomic"
	"github.com/gfverify/gfverify/internal/series/singular"
	"github.com/gfverify/gfverify/newton"
)

// The values used where Options has a zero, and the fewest digits of a radius.
const (
	DefaultTerms  = 20
	DefaultDigits = 30
	MinDigits     = 20

	DefaultTimeout = 10 * time.Second
	// A differential equation that takes longer than this fills many pages, so
	// by default the other answers do not wait for it. The same goes for the
	// minimal polynomial of the radius.
	DefaultODETimeout = 2 * time.Second
)

// Options adjust an analysis.
type Options struct {
	Terms   int           // how many to list
	Digits  int           // of the radius
	Orders  int           // of the asymptotic expansion; 0 for none
	Timeout time.Duration // for each part; negative for no limit

	SkipRecurrence bool // leave out the differential equation and the recurrence

	algebraic bool // the series is known to be, so every part applies
}

// A Report is an analysis, ready to print or to encode as JSON. A part that
// could not be computed is empty, and is named in Missing.
type Report struct {
	Specialised string      `json:"series,omitempty"`   // as "F(t, 1)", for an equation with catalytic variables
	Equation    string      `json:"equation,omitempty"` // the minimal polynomial, in x and y
	Terms       []string    `json:"terms,omitempty"`
	ODE         *ODE        `json:"differential_equation,omitempty"`
	Recurrence  *Recurrence `json:"recurrence,omitempty"`
	Convergence
	Asymptotics *Asymptotics    `json:"asymptotics,omitempty"`
	Expansion   []Expansion     `json:"expansion,omitempty"`
	Missing     map[Part]string `json:"missing,omitempty"` // why

	// The series of an exponential report is the sum of a(n)*x^n/n!. Terms and Recurrence are
	// of a(n), and the other parts of the series.
	Exponential   bool            `json:"exponential,omitempty"`
	Offset        int             `json:"offset,omitempty"`         // the index of the first term listed
	NotApplicable map[Part]string `json:"not_applicable,omitempty"` // why, for a series that is not algebraic

	Singular *singular.Analysis `json:"-"` // for plots; nil if the singularities are missing

	parts    []Part // those asked for, in print order
	mutex    sync.Mutex
	failures map[Part]error
}

// An ODE is the linear differential equation of least order.
type ODE struct {
	Equation string `json:"equation"`
	Order    int    `json:"order"`
}

// A Recurrence holds for every n >= From; Initial lists the terms before.
type Recurrence struct {
	Equation string   `json:"equation"`
	Order    int      `json:"order"`
	From     int      `json:"from"`
	Initial  []string `json:"initial"`
}

// NewRecurrence returns a recurrence as it is printed.
func NewRecurrence(r *holonomic.Recurrence) *Recurrence {
	return &Recurrence{r.String(), r.Order(), r.From, ratStrings(r.Initial)}
}

// A Part names a piece of a report that can fail by itself.
type Part string

// The parts, named as in JSON.
const (
	EquationPart      Part = "equation"
	TermsPart         Part = "terms"
	ODEPart           Part = "differential_equation"
	RecurrencePart    Part = "recurrence"
	SingularitiesPart Part = "singularities"
	RadiusPart        Part = "radius"
	AsymptoticsPart   Part = "asymptotics"
	ExpansionPart     Part = "expansion"
)

// Analyze reports on an algebraic series in x. It always returns a report; see [Report.Err].
func Analyze(ctx context.Context, s *newton.Series, opt Options) *Report {
	opt.algebraic = true
	return OfSubject(ctx, checker.Subject{Series: s}, opt)
}

// OfSubject is Analyze for what a formula stands for.
func OfSubject(ctx context.Context, subject checker.Subject, opt Options) *Report {
	r := &Report{Exponential: subject.Exponential, Offset: subject.First, Specialised: subject.Specialised}
	r.parts = []Part{EquationPart, TermsPart, ODEPart, RecurrencePart, SingularitiesPart, RadiusPart, AsymptoticsPart}
	if opt.SkipRecurrence {
		r.parts = []Part{EquationPart, TermsPart, SingularitiesPart, RadiusPart, AsymptoticsPart}
	}
	if opt.Orders > 0 {
		r.parts = append(r.parts, ExpansionPart)
	}
	timeout := cmp.Or(opt.Timeout, DefaultTimeout)
	s, err := checker.InTime(ctx, timeout, func(ctx context.Context) (*newton.Series, error) { return guess.Recognize(ctx, subject.Series), nil })
	if err != nil {
		s = subject.Series
	}
	var group sync.WaitGroup
	defer group.Wait()
	group.Go(func() {
		var err error
		r.Terms, err = checker.InTime(ctx, timeout, func(ctx context.Context) ([]string, error) {
			n := cmp.Or(opt.Terms, DefaultTerms)
			terms, err := value.CollectTerms(ctx, subject.Ordinary(ctx, n), subject.First+n)
			return ratStrings(terms[min(subject.First, len(terms)):]), err
		})
		r.failed(err, TermsPart)
	})
	if !s.Exact() && !opt.algebraic {
		r.leaveOut("no algebraic equation is known for this series", EquationPart)
		r.leaveOut("these are listed only for algebraic series", SingularitiesPart)
		if r.deriveRecurrence(ctx, s, timeout); r.ODE != nil {
			r.growth(ctx, s, opt)
		} else {
			r.leaveOut("this needs a linear differential equation", RadiusPart, AsymptoticsPart, ExpansionPart)
		}
		return r
	}
	b, err := checker.InTime(ctx, timeout, func(ctx context.Context) (singular.Branch, error) {
		p, err := s.MinPoly(ctx, "y")
		return singular.Branch{Poly: p, X: "x", Y: "y", Terms: s.Terms, Series: s}, err
	})
	if r.failed(err, slices.DeleteFunc(slices.Clone(r.parts), func(p Part) bool { return p == TermsPart })...) {
		return r
	}
	r.Equation = b.Poly.String()
	if !opt.SkipRecurrence {
		group.Go(func() { r.deriveRecurrence(ctx, s, cmp.Or(opt.Timeout, DefaultODETimeout)) })
	}
	group.Go(func() { r.locateSingularities(ctx, s, b, opt) })
	return r
}

func (r *Report) deriveRecurrence(ctx context.Context, s *newton.Series, timeout time.Duration) {
	ode, err := checker.InTime(ctx, timeout, func(ctx context.Context) (*holonomic.ODE, error) { return guess.Derive(ctx, s) })
	if errors.Is(err, dfinite.ErrNotDFinite) || errors.Is(err, newton.ErrOpaque) {
		r.leaveOut("none that is linear with polynomial coefficients is known for this series", ODEPart, RecurrencePart)
		return
	}
	if r.failed(err, ODEPart, RecurrencePart) {
		return
	}
	r.ODE = &ODE{ode.String(), ode.Order()}
	r.Recurrence, err = checker.InTime(ctx, timeout, func(ctx context.Context) (_ *Recurrence, err error) {
		defer abort.Catch(&err)
		if r.Exponential {
			return NewRecurrence(abort.Must(ode.ExponentialRecurrence(ctx, s))), nil
		}
		rec := abort.Must(ode.Recurrence(ctx, s))
		if r.Offset > 0 { // it must not reach back before the first term
			rec.From = max(rec.From, r.Offset+rec.Order())
			rec.Initial = abort.Must(s.Terms(ctx, rec.From))[r.Offset:]
		}
		return NewRecurrence(rec), nil
	})
	r.failed(err, RecurrencePart)
}

// leaveOut records why these parts do not apply.
func (r *Report) leaveOut(reason string, parts ...Part) {
	if r.NotApplicable == nil {
		r.NotApplicable = map[Part]string{}
	}
	for _, part := range parts {
		if slices.Contains(r.parts, part) {
			r.NotApplicable[part] = reason
		}
	}
}

// failed records that an error, if there is one, cost these parts.
func (r *Report) failed(err error, lost ...Part) bool {
	if err == nil {
		return false
	}
	r.mutex.Lock()
	defer r.mutex.Unlock()
	if r.Missing == nil {
		r.Missing, r.failures = map[Part]string{}, map[Part]error{}
	}
	r.failures[lost[0]], r.Missing[lost[0]] = err, err.Error()
	for _, part := range lost[1:] {
		r.Missing[part] = "needs the " + lost[0].title()
	}
	return true
}

// Err is nil if the report is complete. It is undecided, in the sense of package
// limit, if limits are all that stood in the way.
func (r *Report) Err() error {
	var worst error
	for _, part := range r.parts {
		if err := r.failures[part]; err != nil && (worst == nil || limit.IsUndecided(worst) && !limit.IsUndecided(err)) {
			worst = fmt.Errorf("%s: %w", part.title(), err)
		}
	}
	return worst
}

func ratStrings(values []*big.Rat) []string {
	texts := make([]string, len(values))
	for i, v := range values {
		texts[i] = v.RatString()
	}
	return texts
}
