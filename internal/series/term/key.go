package term

import (
	"fmt"
	"strings"
)

// Key returns a text that two terms share only if they have the same value, or lack of one,
// at every point. It does not depend on the names of bound indices.
func Key(t Term) string {
	var key strings.Builder
	writeKey(&key, t, map[string]string{}, 0)
	return key.String()
}

func writeKey(key *strings.Builder, t Term, bound map[string]string, depth int) {
	fmt.Fprintf(key, "%T(", t)
	switch t := t.(type) {
	case *Rational:
		fmt.Fprint(key, t.Value.Num().Rename(bound), ";", t.Value.Den().Rename(bound))
		for _, d := range t.Divisors {
			fmt.Fprint(key, ";", d.Rename(bound))
		}
	case *Constant:
		if closed, ok := t.Value.ClosedForm(); ok {
			key.WriteString(closed)
		} else {
			fmt.Fprintf(key, "%p", t.Value)
		}
	case *Power:
		fmt.Fprint(key, t.Exponent)
	case *Analytic:
		key.WriteString(t.Name)
	case *Branch:
		fmt.Fprint(key, t.Is)
	case *Application:
		fmt.Fprintf(key, "%q", t.Of.Key())
	}
	for i, part := range t.parts() {
		inside := bound
		if index := binder(t); i == 0 && index != "" {
			inside = map[string]string{}
			for outer, name := range bound {
				inside[outer] = name
			}
			inside[index] = fmt.Sprint(indexMark, indexMark, depth)
		}
		writeKey(key, part, inside, depth+1)
	}
	key.WriteString(")")
}
