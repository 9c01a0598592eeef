package oeis

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/gfverify/gfverify/internal/lang/checker"
)

// A foundation defines the sequence for every index, by a statement that agrees with the listed terms.
type foundation struct {
	comparison
	place int      // of the statement in its entry
	name  string   // of the function that it defines
	lines []string // the definitions
	bench *bench
}

var (
	endless       = compile(`(?:Sum|Product)_\{\w+(?: >=? |[^}]*infinity)|lambertw|agm|reversion`)
	finiteSum     = compile(`Sum_|Product_|hypergeom|coeff|jacobip|gegenbauerc|laguerrel|hermiteh|chebyshevt`)
	transcendent  = compile(`\b(?:exp|log|sinh?|cosh?|bessel.|hypergeom|asin|atan|integral|diff)\(|'`)
	wild          = compile(`\b(?:stirling\w+|bell|bernoulli|divisorsum|totient|moebius|nthprime|primecount|gcd|lcm|numerator|denominator|round|gamma|tanh?|sech?|subsets|symmetricbinomial)\(|\|`)
	hasCases      = compile(`(?i)\b(?:if|when|unless|otherwise|except|else|until)\b`)
	laterTerm     = compile(`@\(n \+ (\d{1,3})\)`)
	plainTerm     = compile(`@\(n(?: [-+] \d+)?\)`)
	composedTerms = compile(`gf\w+\([^x]|gf\w+\(x[^)]`)
)

// rank orders the statements that can define the sequence, those first from which most can be proved. It is 0 for the rest.
func (c comparison) rank() int {
	text := strings.Join(c.lines, " ") + " " + c.body
	defines := c.agreement == agrees && c.index == "n" && c.relation == "=" && c.modulus == "" && !c.isCut && c.terms != "a"+c.tag &&
		c.scope.filters == nil && c.scope.to == nil && !c.scope.primes
	var rank int
	switch {
	case !defines || c.kind == ofTerms && c.closed == "" && !strings.Contains(strings.ReplaceAll(c.body, c.terms, "@"), "@(n"):
		return 0
	case wild.in(text) || endless.in(text) || c.kind != ofTerms && composedTerms.in(text):
		rank = 8
	case c.weight == ordinary && !transcendent.in(text):
		rank = 1
	case c.kind != ofTerms:
		rank = 5
	case c.closed != "" && !finiteSum.in(text):
		rank = 2
	case c.closed != "":
		rank = 4
	case !finiteSum.in(text) && !strings.Contains(plainTerm.swap(c.body, ""), "@("):
		rank = 3
	default:
		rank = 6
	}
	if c.refs != nil {
		rank += 8
	}
	return rank
}

// definitions returns the ways to define name(n) by the statement.
func (c comparison) definitions(e *entry, name string) (ways [][]string) {
	given := min(max(c.from-e.offset, 0), len(e.terms))
	if c.closed != "" {
		written := c.written(c.closed, name, "")
		for i, term := range e.terms[:given] {
			written.lines = append(written.lines, fmt.Sprintf("let %s(%d) = %s", name, e.offset+i, term))
		}
		return [][]string{append(written.lines, fmt.Sprintf("let %s(n) = %s", name, written.statement))}
	}
	bare := *c.reading
	if c.terms != "@" { // the values before the first term are not needed, as later ones are listed
		bare.lines = slices.DeleteFunc(slices.Clone(c.lines), func(line string) bool { return strings.HasPrefix(line, "let "+c.terms+"(") })
		bare.body, given = strings.ReplaceAll(c.body, c.terms, "@"), given+lookAhead
	}
	written, ahead := bare.written(bare.body, name, ""), 0
	for _, found := range laterTerm().FindAllStringSubmatch(bare.body, -1) {
		ahead = max(ahead, *number(found[1]))
	}
	for _, count := range slices.Compact([]int{min(max(given+ahead, 1), e.own), e.own}) {
		ways = append(ways, append(slices.Clip(written.lines),
			fmt.Sprintf("sequence %s(n) from %d: %s starting %s", name, e.offset, written.statement, strings.Join(e.terms[:count], ", "))))
	}
	return ways
}

// termsClaim says that a definition gives the listed terms.
func termsClaim(e *entry, name string) claim {
	return claim{listedLines(e, ""), fmt.Sprintf("for n in %d..%d: %s(n) = listed(n)", e.offset, e.last(), name)}
}

// found returns the definition by a statement, or nil if it makes none.
func (s *sheet) found(ctx context.Context, place int, name string) *foundation {
	c := s.fits[place]
	others, missing := s.basesOf(ctx, c.refs)
	if missing != "" {
		return nil
	}
	for _, lines := range c.definitions(s.entry, name) {
		f := &foundation{comparison: c, place: place, name: name, lines: merged(others, lines)}
		f.bench = newBench(f.lines)
		// A closed form has just been compared. A recurrence must give the terms, and the next one too.
		check := termsClaim(s.entry, name)
		if check.statement += fmt.Sprintf(" and %s(%d) = %[1]s(%d)", name, s.entry.last()+1); c.closed != "" {
			check.statement = fmt.Sprintf("%s(%d) = listed(%[2]d)", name, c.to)
		}
		result, err := within(ctx, s, comparingSteps, func(ctx context.Context) *checker.Result { return f.bench.decide(ctx, check) })
		if err == nil && result.Verdict == checker.Proved {
			return f
		}
	}
	return nil
}

// candidates lists the places of the statements that can define the sequence, the best first.
func (s *sheet) candidates() (places []int) {
	for i, c := range s.fits {
		if c.rank() > 0 {
			places = append(places, i)
		}
	}
	slices.SortStableFunc(places, func(i, j int) int { return s.fits[i].rank() - s.fits[j].rank() })
	return places
}

// mayBeBase reports whether it defines the sequence, is no conjecture, and is wholly understood. A name may add a description.
func (c comparison) mayBeBase() bool {
	return c.rank() > 0 && !c.conjecture && !c.disputed && (c.isName || !c.relapses()) &&
		(c.unclear == "" || c.isName && !c.runsOn && !hasCases.in(c.passage.text))
}

// chooseBase prefers the name.
func (s *sheet) chooseBase(ctx context.Context, name string) *foundation {
	for _, isName := range []bool{true, false} {
		for _, place := range s.candidates() {
			if c := s.fits[place]; c.isName == isName && c.mayBeBase() && (c.refs == nil || !s.isCited) {
				if f := s.found(ctx, place, name); f != nil {
					return f
				}
			}
		}
	}
	return nil
}

// basesOf defines other entries by their own bases. It returns the first that has none, if there is one.
func (s *sheet) basesOf(ctx context.Context, ids []string) (lines []string, missing string) {
	for _, id := range ids {
		base, _ := s.cited.Get(ctx, id, func() ([]string, error) { return s.citedBase(ctx, id), ctx.Err() })
		if base == nil {
			return nil, id
		}
		lines = merged(lines, base)
	}
	return lines, ""
}

// citedBase defines the terms of an entry, under its A-number, and their generating function.
func (a *auditor) citedBase(ctx context.Context, id string) []string {
	s := a.newSheet(a.library.find(id))
	s.isCited = true
	s.fitAll(ctx)
	f := s.chooseBase(ctx, id)
	if f == nil {
		return nil
	}
	series := fmt.Sprintf("sum(%s(n)*x^n for n >= %d)", id, s.entry.offset)
	if f.weight == ordinary && f.stride == "n" && s.entry.offset == 0 && f.from == 0 {
		series = f.series
	}
	return append(f.lines, fmt.Sprintf("let gf%s = %s", id, series))
}
