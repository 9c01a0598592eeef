package report

import (
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/gfverify/gfverify/internal/lang/syntax"
)

// maxEdges is the most that Mermaid draws.
const maxEdges = 500

// automata draws those that decide a congruence, in the text itself and so without a file.
func (w *writer) automata(x syntax.Expr) ([]byte, error) {
	automata, err := w.workspace.Automata(w.ctx, x)
	for _, a := range automata {
		chart, edges := []string{"flowchart LR", "  start([start]) --> s0"}, 1
		for state, next := range a.Next {
			chart = append(chart, fmt.Sprintf("  s%d((%d))", state, a.Output[state]))
			lines := arrows(state, next)
			if chart, edges = append(chart, lines...), edges+len(lines); edges > maxEdges {
				break
			}
		}
		if edges > maxEdges {
			w.block("%s has an automaton with %d states, too many to draw.", escape(a.Title), len(a.Next))
			continue
		}
		w.block("%s. Follow the digits of the index in base %d, from the last to the first. The state shows the value.", escape(a.Title), a.Base)
		w.fenced("mermaid", strings.Join(chart, "\n"))
	}
	return nil, err
}

// arrows has one line for each state that the digits lead to.
func arrows(state int, next []uint32) (lines []string) {
	digits := map[uint32][]string{}
	for digit, target := range next {
		digits[target] = append(digits[target], strconv.Itoa(digit))
	}
	for _, target := range slices.Sorted(maps.Keys(digits)) {
		lines = append(lines, fmt.Sprintf(`  s%d -->|"%s"| s%d`, state, strings.Join(digits[target], ", "), target))
	}
	return lines
}
