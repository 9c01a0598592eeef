package positive

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/gfverify/gfverify/newton"
)

// A Proof shows that a series has no negative coefficient.
type Proof struct {
	// Method names the last argument, to follow "by".
	Method string
	series *newton.Series
	reason *reason
}

// A reason is one step of a proof, with those that it rests on.
type reason struct {
	text  func() string
	needs []*reason
}

// because returns a step, or nil if one that it needs is missing.
func because(text func() string, needs ...*reason) *reason {
	if slices.Contains(needs, nil) {
		return nil
	}
	return &reason{text, needs}
}

// says returns a text that is made only if it is wanted.
func says(format string, args ...any) func() string {
	return func() string {
		shown := slices.Clone(args)
		for i, arg := range args {
			if s, ok := arg.(*newton.Series); ok {
				shown[i] = show(s)
			}
		}
		return fmt.Sprintf(format, shown...)
	}
}

// shownDegrees is how many degrees of a series are shown, from its first.
const shownDegrees = 4

func show(s *newton.Series) string {
	if _, isRational := s.Frac(); !isRational {
		if first, err := s.Valuation(context.Background()); err == nil {
			if terms, err := s.Expand(context.Background(), first+shownDegrees); err == nil {
				var parts []string
				for degree := first; degree < first+shownDegrees; degree++ {
					if part := terms.Truncate(degree + 1).Sub(terms.Truncate(degree)); !part.IsZero() {
						parts = append(parts, part.String())
					}
				}
				return "(" + strings.ReplaceAll(strings.Join(parts, " + "), "+ -", "- ") + " + ...)"
			}
		}
	}
	return s.String()
}

// String gives the steps, one a line, each after those that it rests on.
func (p *Proof) String() string {
	var lines []string
	var visit func(*reason)
	seen := map[*reason]bool{}
	visit = func(r *reason) {
		if seen[r] {
			return
		}
		seen[r] = true
		for _, need := range r.needs {
			visit(need)
		}
		if line := r.text(); line != "" && !slices.Contains(lines, line) {
			lines = append(lines, line)
		}
	}
	visit(p.reason)
	return strings.Join(lines, "\n")
}
