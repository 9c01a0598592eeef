package console

import (
	"bytes"
	"fmt"
	"strings"

	"github.com/gfverify/gfverify/internal/lang/checker"
	"github.com/gfverify/gfverify/internal/lang/syntax"
)

// certificateLength is the longest certificate that is printed; JSON has them all.
const certificateLength = 2000

// working prints one result so that a reader can follow it by hand.
func (c Console) working(out *bytes.Buffer, r *checker.Result) {
	claim := r.Claim
	paragraph := func(text, indent string) { fmt.Fprintln(out, Hanging(text, indent)) }
	heading := func(title string) { fmt.Fprintf(out, "\n%s\n", c.paint(title, "1")) }

	fmt.Fprintln(out, c.paint(Wrap(strings.TrimSuffix(claim.ID+": "+claim.Description, ": "), ""), "1"))
	if claim.Place != "" {
		paragraph("Place: "+claim.Place, "  ")
	}
	if len(claim.From) > 0 {
		paragraph("Follows: "+strings.Join(claim.From, ", "), "  ")
	}
	if claim.Why != "" {
		fmt.Fprintln(out, Wrap(claim.Why, "  "))
	}
	if definitions := Definitions(r); len(definitions) > 0 {
		heading("Definitions")
		for _, text := range definitions {
			paragraph(text, "  ")
		}
	}
	if Respelled(r.Statement(), r.Reading()) {
		heading("Read as")
		paragraph(r.Reading(), "  ")
	}
	if len(r.Working) > 0 {
		heading("Derived")
		for _, w := range r.Working {
			paragraph(w.Subject+" = "+w.Value, "  ")
			for _, note := range w.Notes {
				paragraph(note, "    ")
			}
		}
	}
	if r.Err != nil {
		heading("Statement")
		paragraph(r.Statement(), "  ")
		paragraph(r.Detail, "    ")
	}
	for i, part := range r.Parts {
		if claim.Correction == nil {
			heading("Statement")
		} else {
			heading([]string{"As printed: ", "As corrected: "}[i] + c.verdict(part.Verdict))
		}
		if part.Verdict == checker.Refuted && len(part.Findings) > 0 && part.Findings[0].Statement != part.Statement {
			paragraph(syntax.OneLine(part.Statement), "  ")
			paragraph("fails in", "  ")
		}
		var last syntax.Expr
		for _, f := range part.Findings {
			if f.Statement != nil && f.Statement != last {
				last = f.Statement
				paragraph(syntax.OneLine(last), "  ")
			}
			fmt.Fprintln(out, Wrap(f.Reason, "      "))
			for _, line := range Certificates(f) {
				paragraph(line, "      ")
			}
		}
	}
	fmt.Fprintf(out, "\nVerdict: %s\n\n", c.verdict(r.Verdict))
}

// Certificates gives those of a finding line by line, or says where to find a long one.
func Certificates(f checker.Finding) (lines []string) {
	for _, c := range f.Certificates {
		lines = append(lines, "certificate: "+shortened(c.String()))
	}
	for _, evidence := range f.Evidence {
		for line := range strings.Lines(evidence) {
			lines = append(lines, shortened(strings.TrimSpace(line)))
		}
	}
	return lines
}

func shortened(text string) string {
	if len(text) > certificateLength {
		return fmt.Sprintf("%d characters, which verify check --json prints", len(text))
	}
	return text
}

// Hanging wraps text with its later lines indented further.
func Hanging(text, indent string) string {
	return strings.Replace(Wrap(text, indent+"    "), "    ", "", 1)
}

// Definitions lists the statements that a result rests on, as written.
func Definitions(r *checker.Result) []string {
	var texts []string
	seen := map[syntax.Span]bool{}
	for _, d := range r.Rests {
		for _, statement := range d.Statements() {
			if d.Kind != syntax.Variable && d.Kind != syntax.Letter && !seen[statement] {
				seen[statement], texts = true, append(texts, syntax.OneLine(statement))
			}
		}
	}
	return texts
}
