package oeis

import (
	"context"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/gfverify/gfverify/internal/lang/checker"
)

// unprovedSide objects to a proof that took one side of "where c = ... = ...", unless each other side that can be read gives one too.
func (s *sheet) unprovedSide(ctx context.Context, c comparison) string {
	for _, q := range c.chains {
		for answer := range q.notes {
			answers := maps.Clone(c.answers)
			answers[q.key()] = answer
			rival := c
			rival.reading = &s.draft(c.statement, c.tag, nil, answers).reading
			if rival.failure != nil || rival.doubt != c.doubt || rival.body == c.body && slices.Equal(rival.lines, c.lines) {
				continue
			}
			if others, missing := s.basesOf(ctx, rival.refs); missing == "" && s.attempt(ctx, rival, others).result.Verdict != checker.Proved {
				return "it is shown for only one of the formulas that it gives for a name"
			}
		}
	}
	return ""
}

// missingTerms objects to a proof that rests on the values which a base has before the first term, as one of a(25-n) does.
func (s *sheet) missingTerms(ctx context.Context, c comparison, a attempt) string {
	if !c.mayRunOut || c.index == "" {
		return ""
	}
	// The factorial leaves a term without a value before the first.
	const guard = "let within%s(n) = %s(n) + 0*(n - (%d))!"
	guards := []string{fmt.Sprintf(guard, "", a.name, s.entry.offset)}
	for _, id := range c.refs {
		guards = append(guards, fmt.Sprintf(guard, id, id, s.library.find(id).offset))
	}
	guarded := c.written(c.quantified(c.from, c.scope.to), "within", "within")
	others, _ := s.basesOf(ctx, c.refs)
	guarded.lines = merged(others, guards, guarded.lines)
	result, err := within(ctx, s, provingSteps, func(ctx context.Context) *checker.Result { return a.bench.decide(ctx, guarded) })
	if err == nil && result.Verdict == checker.Error && strings.Contains(causeOf(result.Err), "factorial") {
		return "for some later " + c.index + " it needs a term before the first"
	}
	return ""
}
