package prove

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"strings"

	"github.com/gfverify/gfverify/internal/base/abort"
	"github.com/gfverify/gfverify/internal/base/limit"
	"github.com/gfverify/gfverify/internal/lang/value"
	"github.com/gfverify/gfverify/internal/series/residue"
	"github.com/gfverify/gfverify/internal/series/term"
	"github.com/gfverify/gfverify/newton"
	"github.com/gfverify/gfverify/poly"
)

const (
	// maxOneByOne bounds the first indices that a proof may leave to the evaluator.
	maxOneByOne = 20_000
	// maxConfirmed is the latest failure at which the evaluator is asked for the sides.
	maxConfirmed = 100_000
)

// byAutomaton decides for all n a statement about residues modulo fixed numbers.
func byAutomaton(p Prover, s value.Value) (value.Outcome, bool, error) {
	u, ok := s.(value.Universal)
	if !ok || !p.isUnbounded(u) {
		return pass()
	}
	r, statement, err := p.readResidues(u, false)
	if err != nil || !r.modular {
		return value.Outcome{}, false, p.ctx.Err() // the search will meet any real error
	}
	index, from, isSingle := r.single()
	if !isSingle && !statement.HasPower() {
		return pass()
	}
	if o, err := p.glance(u); !o.Holds && !limit.IsUndecided(err) {
		return answer(o, err)
	}
	ctx, cancel := shareOfTime(p.ctx, 1, 2)
	defer cancel()
	if statement.HasPower() {
		return p.alongPowers(ctx, u, statement, goal{indices: r.indices})
	}
	a, err := residue.Decide(ctx, statement, index.variable, from)
	if err != nil {
		return p.passResidues(orOutOfTime(ctx, err))
	}
	g := goal{indices: []openIndex{index}}
	if o, applies, err := p.oneByOne(u, g, from, a.Start, nil); applies || err != nil {
		return o, applies, err
	}
	if a.Witness != nil {
		return p.failsInAutomaton(u, g, a)
	}
	return p.provedByResidues(u, g, fmt.Sprintf("holds for every %s >= %d, %s", index.name, from, byStates(a.Automata)), evidenceOf(a.Lines, a.Automata))
}

// alongPowers decides a statement about terms at an index such as (4i+1)*4^j - 1.
func (p Prover) alongPowers(ctx context.Context, u value.Universal, s residue.Statement, g goal) (value.Outcome, bool, error) {
	var variables, ranges, places []string
	var first []*poly.Poly
	for _, index := range g.indices {
		from, _ := term.AsPoly(index.from)
		variables, first, ranges = append(variables, index.variable), append(first, from), append(ranges, index.name+" >= "+index.from.String())
	}
	a, err := residue.AlongPowers(ctx, s, variables, first)
	if err != nil {
		return p.passResidues(orOutOfTime(ctx, err))
	}
	if a.Witness == nil {
		return p.provedByResidues(u, g, "holds for every "+strings.Join(ranges, ", ")+", "+byStates(a.Automata), evidenceOf(a.Lines, a.Automata))
	}
	for _, index := range g.indices {
		places = append(places, fmt.Sprintf("%s = %d", index.name, a.Witness[index.variable]))
	}
	o := value.Refuted(value.Because("at " + strings.Join(places, ", ") + ", " + byStates(a.Automata)))
	o.Findings[0].Evidence = evidenceOf(a.Lines, a.Automata)
	return answer(o, nil)
}

func (p Prover) passResidues(err error) (value.Outcome, bool, error) {
	if errors.Is(err, residue.ErrNotResidues) || p.ctx.Err() != nil {
		return value.Outcome{}, false, p.ctx.Err()
	}
	return obstacle(err)
}

// oneByOne has the evaluator decide the indices from first to just before end, and then the later ones that are
// listed. It passes if all hold.
func (p Prover) oneByOne(u value.Universal, g goal, first, end int, listed []int) (value.Outcome, bool, error) {
	if end-first > maxOneByOne {
		return obstacle(limit.Undecided("the residues settle only from %s = %d", g.indices[0].name, end))
	}
	var indices []int
	for n := first; n < end; n++ {
		indices = append(indices, n)
	}
	for _, n := range listed {
		if n >= max(first, end) {
			indices = append(indices, n)
		}
	}
	meter := &value.Meter{Ceiling: searchWork}
	for _, n := range indices {
		o, err := p.directly(u, g, term.Point{g.indices[0].variable: n}, meter)
		if limit.IsUndecided(err) && p.ctx.Err() == nil {
			return obstacle(limit.Undecided("the case %s = %d is left open: %v", g.indices[0].name, n, unplaced(err)))
		}
		if !o.Holds {
			return answer(o, err)
		}
	}
	return pass()
}

func (p Prover) failsInAutomaton(u value.Universal, g goal, a *residue.Answer) (value.Outcome, bool, error) {
	index := g.indices[0]
	var undefined error
	if a.Undefined {
		undefined = errors.New("a denominator shares a factor with the modulus")
	}
	if a.Witness.Cmp(big.NewInt(maxConfirmed)) <= 0 {
		o, applies, err := p.confirm(u, decision{goal: g, at: term.Point{index.variable: int(a.Witness.Int64())}, first: a.First, err: undefined}, true)
		if len(o.Findings) > 0 {
			o.Findings[0].Evidence = evidenceOf(a.Lines, a.Automata)
		}
		return o, applies, err
	}
	place := fmt.Sprintf("at %s = %v", index.name, a.Witness)
	if undefined != nil {
		return answer(value.Outcome{}, fmt.Errorf("%s: %w", place, undefined))
	}
	if a.First {
		place = "first " + place
	}
	o := value.Refuted(value.Because(place + ", " + byStates(a.Automata)))
	o.Findings[0].Evidence = evidenceOf(a.Lines, a.Automata)
	return answer(o, nil)
}

func (p Prover) provedByResidues(u value.Universal, g goal, reason string, evidence []fmt.Stringer) (value.Outcome, bool, error) {
	if !p.meetsACase(u, g) {
		return obstacle(limit.Undecided("it is not shown to meet any case"))
	}
	o := value.Proved(value.Because(reason))
	o.Findings[0].Evidence = evidence
	return answer(o, p.ctx.Err())
}

func byStates(automata []*residue.Automaton) string {
	if len(automata) == 0 {
		return "by the period of the residues"
	}
	return "by a finite automaton on the digits of the index"
}

func evidenceOf(lines []string, automata []*residue.Automaton) []fmt.Stringer {
	evidence := []fmt.Stringer{proofText(lines)}
	for _, automaton := range automata {
		evidence = append(evidence, automaton)
	}
	return evidence
}

// congruentSeries decides a = b mod m for all coefficients of series in one variable, given the outcome of a look at the first.
func (p Prover) congruentSeries(a, b value.Value, m *big.Int, first value.Outcome) (value.Outcome, error) {
	found, difference, err := p.seriesResidues(a, b, m)
	switch {
	case p.ctx.Err() != nil:
		return first, p.ctx.Err()
	case err != nil:
		return first.Retold(func() string { return first.Reason() + "; no proof, since " + err.Error() }), nil
	}
	o := value.Proved(value.Because(fmt.Sprintf("every coefficient of the difference is divisible by %v, %s", m, byStates(found.Automata))))
	if found.Witness != nil {
		place := fmt.Sprintf("at %s^%v", difference.Vars()[0], found.Witness)
		if found.Undefined {
			return o, fmt.Errorf("%s the difference has no value modulo %v", place, m)
		}
		o = value.Refuted(value.Because(fmt.Sprintf("%s the coefficients differ modulo %v, %s", place, m, byStates(found.Automata))))
	}
	o.Findings[0].Evidence = evidenceOf(found.Lines, found.Automata)
	return o, nil
}

// seriesResidues takes the sides apart if it can, since their difference has a larger equation.
func (p Prover) seriesResidues(a, b value.Value, m *big.Int) (found *residue.Answer, difference *newton.Series, err error) {
	ctx, cancel := shareOfTime(p.ctx, 1, 2)
	defer cancel()
	defer func() { err = orOutOfTime(ctx, err) }()
	defer abort.Catch(&err)
	whole := abort.Must(value.Sub(ctx, a, b))
	if difference = abort.Must(value.AsPowerSeries(ctx, whole)); len(difference.Vars()) != 1 {
		return nil, nil, limit.Undecided("an automaton needs a series in one variable")
	}
	_, index := value.NewIndex(ctx, "n")
	decide := func(left, right value.Value) (_ *residue.Answer, err error) {
		defer abort.Catch(&err)
		at := func(name string, s value.Value) value.Value {
			return abort.Must(value.CoefficientAt(ctx, name, s, difference.Vars()[0], term.Var(index)))
		}
		gap := abort.Must(value.AsTerm(ctx, abort.Must(value.Sub(ctx, at("left side", left), at("right side", right)))))
		modulus := abort.Must(value.AsTerm(ctx, value.FromBig(m)))
		return residue.Decide(ctx, residue.Statement{Op: residue.Congruent, Left: gap, Right: term.Int(0), Modulus: modulus}, index, 0)
	}
	if found, err = decide(a, b); err != nil {
		found = abort.Must(decide(whole, value.FromInt(0)))
	}
	if found.Start > maxOneByOne {
		return nil, nil, limit.Undecided("the residues settle only from the power %d", found.Start)
	}
	for n, c := range abort.Must(value.FirstTerms(ctx, difference, found.Start)) {
		if r, err := remainder(c, m); err != nil || r.Sign() != 0 {
			found.Witness, found.Undefined = big.NewInt(int64(n)), err != nil
			break
		}
	}
	return found, difference, nil
}
