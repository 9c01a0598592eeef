package oeis

import (
	"context"
	"fmt"
	"slices"
	"strings"
)

// A sheet is the audit of one entry, under way.
type sheet struct {
	*auditor
	entry   *entry
	own     []string     // the names of its sequence
	isCited bool         // only its base is wanted, for another entry
	fits    []comparison // one for each statement
	// The base comes first. The others have been proved from it, so what follows from them follows from it.
	foundations []*foundation
}

// alias is the letter that a name gives to its sequence, as in "Lucas numbers: L(n) = ...".
var alias = compile(`^[^=]*?(?:^|[ :])([A-Za-z])\(n\) *=`)

func (a *auditor) newSheet(e *entry) *sheet {
	s := &sheet{auditor: a, entry: e, own: []string{"a", e.id}}
	if found := alias.parts(e.name.text); found != nil && !strings.Contains(e.name.text, "a(n)") {
		s.own = append(s.own, found[1])
	}
	return s
}

// fitAll compares every statement with the listed terms. A formula line without one gets a place too.
func (s *sheet) fitAll(ctx context.Context) {
	for _, p := range passagesOf(s.entry) {
		statements := statementsOf(p, s.own)
		if statements == nil && !p.isName && !isPlainHeading(p.text) {
			s.skip(p, p.text, "it states no formula for a(n) or its generating function")
		}
		for _, st := range statements {
			tag := fmt.Sprint("S", len(s.fits)+1)
			if s.isCited {
				if tag = s.entry.id + tag; st.conjecture || st.relation != "=" {
					continue
				}
			}
			c := s.fit(ctx, st, tag)
			if s.fits = append(s.fits, c); c.aside != "" {
				v := c.unlisted[0]
				s.skip(p, fmt.Sprintf("a(%d) = %s", v.index, v.value), c.aside)
			}
			if s.isCited && c.mayBeBase() && c.refs == nil && (c.isName || c.rank() == 1) { // no later line would be preferred
				return
			}
		}
	}
}

func (s *sheet) skip(p passage, text, reason string) {
	s.fits = append(s.fits, comparison{reading: &reading{statement: &statement{setting: &setting{passage: p}, text: text}}, reason: reason})
}

// mostFoundations bounds the definitions from which a proof is sought.
const mostFoundations = 3

// judge gives each statement its verdict.
func (s *sheet) judge(ctx context.Context) []Statement {
	s.fitAll(ctx)
	if base := s.chooseBase(ctx, "a"); base != nil {
		s.foundations = []*foundation{base}
	}
	verdicts, done := make([]Statement, len(s.fits)), map[int]bool{}
	// Those that may serve as further foundations come first.
	for _, place := range s.candidates() {
		verdicts[place], done[place] = s.verdict(ctx, place), true
		if c := s.fits[place]; verdicts[place].Verdict == Proved && len(s.foundations) < mostFoundations && c.refs == nil && c.rank() <= tameRank &&
			!slices.ContainsFunc(s.foundations, func(f *foundation) bool { return f.rank() == c.rank() }) {
			if f := s.found(ctx, place, "same"+c.tag); f != nil {
				s.foundations = append(s.foundations, f)
			}
		}
	}
	for place := range verdicts {
		if !done[place] {
			verdicts[place] = s.verdict(ctx, place)
		}
	}
	return verdicts
}

// tameRank is the worst rank of a statement that may be a better start for a proof than the base.
const tameRank = 3

func (s *sheet) verdict(ctx context.Context, place int) Statement {
	c := s.fits[place]
	v := Statement{Line: c.number, Text: c.text, Conjecture: c.conjecture, Verdict: Skipped, Detail: c.reason}
	switch {
	case c.agreement == disagrees:
		v.Verdict, v.Detail, v.FirstFailure = Refuted, c.reason+c.later, &c.firstFailure
		v.claim = s.againstTerms(c, c.firstFailure, c.firstFailure)
		v.Argument = s.explainFailure(c, v.claim)
		return v
	case c.agreement == agrees:
		v.Verdict, v.Detail, v.claim = Checked, c.extent(), s.againstTerms(c, c.from, c.to)
	case !c.isWhole() && !c.unfinished:
		return v
	}
	switch {
	case c.body == "":
	case s.foundations == nil && c.isWhole():
		v.Detail = "terms cannot decide it, and the entry has no base"
	case s.foundations == nil && c.unfinished:
	case s.foundations == nil:
		v.Detail += "; the entry has no base to prove it from"
	case s.foundations[0].place == place:
		v.Verdict = Base
	default:
		s.prove(ctx, c, &v)
	}
	if c.notes != nil && v.Verdict != Skipped {
		v.Detail += "; read so that " + strings.Join(c.notes, ", and ")
	}
	return v
}

// extent says how far the terms bear a statement out.
func (c comparison) extent() string {
	switch {
	case c.body == "":
		return "agrees with the listed terms"
	case c.isCut || c.lastBad == nil:
		return fmt.Sprintf("agrees with the listed terms for %s = %d..%d", c.index, c.from, c.to)
	}
	return fmt.Sprintf("agrees with the listed terms for %s = %d..%d, but not at %[1]s = %[4]d", c.index, c.from, c.to, *c.lastBad)
}

// againstTerms is the claim that a statement agrees with the listed terms between two indices.
func (s *sheet) againstTerms(c comparison, from, to int) claim {
	if c.body != "" && len(c.holds)+len(c.fails) > 0 {
		return s.onTerms(c.reading, c.quantified(from, &to))
	}
	var values []string
	for _, v := range c.initial {
		if i := v.index - c.first; i >= 0 && i < len(s.entry.terms) {
			values = append(values, fmt.Sprintf("listed(%d) = %s", s.entry.offset+i, v.value))
		}
	}
	return claim{statement: strings.Join(values, " and ")}
}
