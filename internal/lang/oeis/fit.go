package oeis

import (
	"cmp"
	"context"
	"fmt"
	"strings"

	"github.com/gfverify/gfverify/internal/base/limit"
	"github.com/gfverify/gfverify/internal/lang/checker"
)

// The work for one statement, in the steps of [limit.WithSteps].
const (
	comparingSteps = 600_000
	provingSteps   = 300_000
)

// within runs work under a limit on its steps. The time limit is a safety net.
func within[T any](ctx context.Context, s *sheet, steps int, work func(context.Context) T) (T, error) {
	return checker.InTime(ctx, s.options.Timeout, func(ctx context.Context) (T, error) {
		ctx, cancel := limit.WithSteps(ctx, steps*max(s.options.Effort, 1))
		defer cancel()
		return work(ctx), nil
	})
}

// fit finds the reading of a statement that agrees with the listed terms. If there is none,
// the statement disagrees only where its reading is beyond doubt.
func (s *sheet) fit(ctx context.Context, st *statement, tag string) comparison {
	c, err := within(ctx, s, comparingSteps, func(ctx context.Context) comparison { return s.tryReadings(ctx, st, tag) })
	if err != nil {
		return comparison{reading: &reading{statement: st, failure: err}, reason: err.Error()}
	}
	return c
}

// shortPatience is how many failures end the trial of a reading that could only save a line.
const shortPatience = 6

func (s *sheet) tryReadings(ctx context.Context, st *statement, tag string) (best comparison) {
	doubt := ""
	for r := range s.readings(st, tag, nil) {
		patience := 0
		if r.class == charity || r.doubt != "" || r.isCut {
			patience = shortPatience
		}
		if r.class == fallback && best.agreement != unsettled && best.class != fallback || r.class == charity && r.kind != ofTerms && best.agreement == unsettled {
			continue
		}
		c := s.compare(ctx, r, patience)
		switch {
		case c.agreement == agrees || c.isWhole() && r.class == plainest:
			return c
		case r.class == plainest, r.class == fallback && c.agreement == disagrees && best.agreement == unsettled:
			best = c
		case r.class == ambiguity && (c.agreement != best.agreement || c.reason != best.reason):
			doubt = "it has several readings, and none fits"
		}
		if ctx.Err() != nil {
			doubt = "there was too much work in its other readings"
			break
		}
	}
	if best.expansion && strings.Contains(best.reason, "/") {
		doubt = "an expansion with fractions may be scaled"
	}
	if doubt = cmp.Or(best.doubt, doubt); best.agreement == disagrees && doubt != "" {
		best.agreement, best.reason = unsettled, fmt.Sprintf("as read it fails at index %d, but %s", best.firstFailure, doubt)
	} else if best.agreement == disagrees && best.later == "" {
		best.later = s.otherOffset(ctx, st, tag)
	}
	return best
}

// isWhole reports whether it speaks of the sequence as a whole, as an asymptotic formula does, so that no terms can decide it.
func (c comparison) isWhole() bool {
	return c.failure == nil && c.index == "" && c.body != "" && c.agreement == unsettled && c.reason == ""
}

// otherOffset says under which offset a false statement would hold, if there is one nearby.
func (s *sheet) otherOffset(ctx context.Context, st *statement, tag string) string {
	own := s.entry.offset
	for _, offset := range []int{own - 1, own + 1, own - 2, own + 2, 0, 1} {
		for r := range s.readings(st, tag, &offset) {
			if offset != own && s.compare(ctx, r, 2).agreement == agrees {
				return fmt.Sprintf("; it would hold if the offset were %d, not %d", offset, own)
			}
			break
		}
	}
	return ""
}
