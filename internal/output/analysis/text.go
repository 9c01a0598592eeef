package analysis

import (
	"fmt"
	"io"
	"slices"
	"strings"
	"text/tabwriter"
)

const (
	lineWidth   = 98   // after the indent
	longestLine = 3000 // a longer equation is only described
)

func (p Part) title() string {
	switch p {
	case EquationPart:
		return "minimal polynomial"
	case ODEPart:
		return "differential equation"
	case SingularitiesPart:
		return "candidate singularities"
	case RadiusPart:
		return "radius of convergence"
	case ExpansionPart:
		return "asymptotic expansion"
	}
	return string(p)
}

// A Paragraph is one part of a report, in words.
type Paragraph struct {
	Part  Part
	Title string
	Lines []string
}

// Remarks say what the series of the report is, where that is not plain.
func (r *Report) Remarks() []string {
	var remarks []string
	if r.Exponential {
		remarks = append(remarks, "The series is y = sum of a(n)*x^n/n!, and the terms and the recurrence are those of a(n).")
	}
	if r.Specialised != "" {
		remarks = append(remarks, "The series y is "+r.Specialised+", and x stands for its variable.")
	}
	return remarks
}

// Paragraphs puts each part into words, or says why it is left out.
func (r *Report) Paragraphs() []Paragraph {
	var paragraphs []Paragraph
	for _, part := range r.parts {
		lines := []string{"not computed: " + r.Missing[part]}
		if reason := r.NotApplicable[part]; reason != "" {
			lines = []string{"does not apply: " + reason}
		} else if r.Missing[part] == "" {
			lines = r.lines(part)
		}
		title := part.title()
		if part == TermsPart && r.Offset != 0 {
			title += fmt.Sprintf(" from a(%d)", r.Offset)
		}
		paragraphs = append(paragraphs, Paragraph{part, strings.ToUpper(title[:1]) + title[1:], lines})
	}
	return paragraphs
}

// WriteText writes the report for a reader, one headed paragraph for each part.
func (r *Report) WriteText(w io.Writer) error {
	blocks := r.Remarks()
	for _, p := range r.Paragraphs() {
		blocks = append(blocks, p.Title+"\n  "+strings.Join(p.Lines, "\n  "))
	}
	_, err := io.WriteString(w, strings.Join(blocks, "\n\n")+"\n")
	return err
}

func (r *Report) lines(part Part) []string {
	switch part {
	case EquationPart:
		return []string{r.Equation + " = 0"}
	case TermsPart:
		return wrap(append(r.Terms[:len(r.Terms):len(r.Terms)], "..."), ",", "")
	case ODEPart:
		return []string{unlessLong(r.ODE.Equation, fmt.Sprint("an equation of order ", r.ODE.Order))}
	case RecurrencePart:
		return r.Recurrence.lines()
	case SingularitiesPart:
		return r.candidateLines()
	case RadiusPart:
		return r.radiusLines()
	}
	lines := r.Asymptotics.lines()
	if part == ExpansionPart {
		lines = expansionLines(r.Expansion)
	}
	if r.Exponential && (r.Asymptotics != nil || part == ExpansionPart) {
		lines = slices.Insert(lines, 0, "of the coefficients of y: here a(n) stands for the term over n!")
	}
	return lines
}

func unlessLong(text, description string) string {
	if len(text) <= longestLine {
		return text
	}
	return fmt.Sprintf("%s, %d characters long; --json prints it", description, len(text))
}

// wrap fills lines with items, each but the last followed by the separator.
func wrap(items []string, separator, indent string) []string {
	lines := []string{indent + items[0]}
	for _, item := range items[1:] {
		last := &lines[len(lines)-1]
		if *last += separator; len(*last)+len(item)+2 > lineWidth {
			lines = append(lines, indent+item)
		} else {
			*last += " " + item
		}
	}
	return lines
}

func (r *Recurrence) lines() []string {
	lines := []string{unlessLong(r.Equation, fmt.Sprint("a recurrence of order ", r.Order))}
	items := []string{fmt.Sprintf("for n >= %d", r.From)}
	for i, term := range r.Initial {
		items = append(items, fmt.Sprintf("a(%d) = %s", r.From-len(r.Initial)+i, term))
	}
	if len(items) > 1 {
		items[1] = "with " + items[1]
	}
	if len(strings.Join(items, ", ")) > longestLine {
		items = []string{items[0], "with the initial values that --json prints"}
	}
	return append(lines, wrap(items, ",", "")...)
}

func (c Convergence) candidateLines() []string {
	var lines []string
	for i, candidate := range c.Singularities {
		point, verdict := "x", "not singular"
		if candidate.Exact != "" {
			point += " = " + candidate.Exact
		}
		if candidate.Exact == "" || strings.Contains(candidate.Exact, "sqrt") {
			point += " ~ " + candidate.Point
		}
		if candidate.Singular {
			verdict = "singular"
		}
		lines = append(lines, point)
		if i+1 < len(c.Singularities) && c.Singularities[i+1].Reason == candidate.Reason {
			continue // neighbours share one explanation
		}
		lines = append(lines, wrap(strings.Fields(verdict+": "+candidate.Reason), "", "  ")...)
	}
	if c.Crossings > 0 {
		lines = append(lines, fmt.Sprintf("%d further roots of the discriminant", c.Crossings), "  not singular: two analytic sheets cross at each")
	}
	if lines == nil {
		return []string{"none: the series is a polynomial"}
	}
	return lines
}

func (c Convergence) radiusLines() []string {
	if c.Radius == infinite || c.Radius == "0" {
		return []string{c.Radius}
	}
	lines := []string{ellipsis(c.Radius)}
	switch {
	case len(c.RadiusExact+c.Radius) > lineWidth && c.RadiusExact != "":
		lines = append(lines, "exactly "+c.RadiusExact)
	case c.RadiusExact != "":
		lines[0] = c.RadiusExact + " = " + lines[0]
	case c.RadiusPolynomial != "":
		lines = append(lines, "a root of "+unlessLong(c.RadiusPolynomial, "a polynomial"))
	}
	growth := c.GrowthExact
	if growth == "" {
		growth = ellipsis(c.Growth)
	} else if strings.Contains(growth, "sqrt") {
		growth += " = " + ellipsis(c.Growth)
	}
	return append(lines, "growth rate 1/radius = "+growth)
}

// ellipsis marks leading digits as such: 1.23... or 1.23...e+45.
func ellipsis(decimal string) string {
	if digits, exponent, found := strings.Cut(decimal, "e"); found {
		return digits + "...e" + exponent
	}
	return decimal + "..."
}

func (a *Asymptotics) lines() []string {
	if a == nil {
		return []string{"a(n) = 0 for all large n"}
	}
	// Where parts cancel, a(n) over the leading term need not tend to 1.
	head := "a(n) ~ " + a.Formula
	if len(a.Parts) > 1 {
		scale := "radius^-n * n^(" + a.Exponent + ")"
		head = "a(n) = " + a.Formula + " + o(" + strings.TrimSuffix(scale, " * n^(0)") + ")"
	}
	var table strings.Builder
	w := tabwriter.NewWriter(&table, 0, 0, 3, ' ', tabwriter.AlignRight)
	rows := "n\ta(n)\tleading term\tratio\t\n"
	for _, c := range a.Comparison {
		rows += fmt.Sprintf("%d\t%s\t%s\t%s\t\n", c.N, c.rounded, c.Estimate, c.Ratio)
	}
	_, _ = io.WriteString(w, rows) // a strings.Builder cannot fail
	_ = w.Flush()
	lines := []string{head}
	for line := range strings.Lines(table.String()) {
		lines = append(lines, strings.TrimRight(line[1:], " \n"))
	}
	return lines
}
