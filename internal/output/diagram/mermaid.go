package diagram

import (
	"fmt"
	"strings"
)

// Mermaid draws no more than these.
const (
	MermaidEdges      = 500
	mermaidCharacters = 50000
)

// Mermaid returns the text of a flowchart, unless Mermaid would refuse it for its size.
func (g Graph) Mermaid() (string, bool) {
	chart := []string{"flowchart TD"}
	if g.Sideways {
		chart[0] = "flowchart LR"
	}
	for i, n := range g.Nodes {
		if n.Group != "" && (i == 0 || g.Nodes[i-1].Group != n.Group) {
			chart = append(chart, fmt.Sprintf(`  subgraph g%d["%s"]`, len(chart), label(n.Group)))
		}
		shape := `  %s["%s"]`
		if n.Round {
			shape = `  %s(("%s"))`
		}
		chart = append(chart, fmt.Sprintf(shape, n.Name, label(n.Lines...)))
		if n.Group != "" && (i == len(g.Nodes)-1 || g.Nodes[i+1].Group != n.Group) {
			chart = append(chart, "  end")
		}
	}
	for _, e := range g.Edges {
		arrow := "-->"
		if e.Label != "" {
			arrow += `|"` + label(e.Label) + `"|`
		}
		chart = append(chart, fmt.Sprintf("  %s %s %s", g.Nodes[e.From].Name, arrow, g.Nodes[e.To].Name))
	}
	text := strings.Join(chart, "\n")
	return text, len(g.Edges) <= MermaidEdges && len(text) < mermaidCharacters
}

// label spells out by number whatever could mean something to Mermaid.
func label(lines ...string) string {
	var out strings.Builder
	for i, line := range lines {
		if i > 0 {
			out.WriteString("<br>")
		}
		for _, r := range line {
			if r < ' ' || strings.ContainsRune("\"#<>&`$\\*_[]|%;", r) {
				fmt.Fprintf(&out, "#%d;", r)
			} else {
				out.WriteRune(r)
			}
		}
	}
	return out.String()
}
