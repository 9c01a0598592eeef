package newton

import (
	"context"
	"fmt"
	"strings"

	"github.com/gfverify/gfverify/poly"
)

// shownDegrees is how many degrees String expands.
const shownDegrees = 6

// String returns the rational function that s is written as, or else its first
// terms, as in 1 + x + 2*x^2 + 5*x^3 + 14*x^4 + 42*x^5 + O(x^6). In several
// variables O(x, y)^6 stands for the terms of total degree 6 or more. A series
// with a pole is shown as a quotient.
func (s *Series) String() string {
	if f, ok := s.Frac(); ok {
		return f.String()
	}
	text, err := s.firstTerms()
	if err == nil {
		return text
	}
	num, errNum := over(s.frac.Num().Frac(), s.tower).firstTerms()
	den, errDen := over(s.frac.Den().Frac(), s.tower).firstTerms()
	if errNum != nil || errDen != nil {
		return fmt.Sprintf("<a series without terms: %v>", err)
	}
	return "(" + num + ")/(" + den + ")"
}

func (s *Series) firstTerms() (string, error) {
	if f, ok := s.Frac(); ok {
		return f.String(), nil
	}
	terms, err := s.Expand(context.Background(), shownDegrees)
	if err != nil {
		return "", err
	}
	var parts []string
	for below, n := poly.Int(0), 1; n <= shownDegrees; n++ {
		if part := terms.Truncate(n).Sub(below); !part.IsZero() {
			parts, below = append(parts, part.String()), below.Add(part)
		}
	}
	rest := "O(%s)^%d"
	if len(s.Vars()) == 1 {
		rest = "O(%s^%d)"
	}
	parts = append(parts, fmt.Sprintf(rest, strings.Join(s.Vars(), ", "), shownDegrees))
	return strings.ReplaceAll(strings.Join(parts, " + "), "+ -", "- "), nil
}
