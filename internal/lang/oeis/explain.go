package oeis

import (
	"fmt"
	"slices"
	"strings"
)

// explainFailure is the argument against a statement that contradicts the listed terms.
func (s *sheet) explainFailure(c comparison, against claim) []string {
	if !s.options.Explain {
		return nil
	}
	last := min(max(c.firstFailure+lookAhead, s.entry.offset), s.entry.last())
	first := max(last-2*lookAhead-2, s.entry.offset)
	argument := []string{
		fmt.Sprintf("The entry lists a(%d..%d) = %s.", first, last, strings.Join(s.entry.terms[first-s.entry.offset:last-s.entry.offset+1], ", ")),
		"With those terms as listed(n), the line says:",
	}
	argument = append(argument, indented(slices.DeleteFunc(slices.Clone(against.lines), func(line string) bool { return strings.HasPrefix(line, "let data") }))...)
	return append(argument, "  "+against.statement, "This fails "+strings.Replace(c.reason, "it gives", "as it gives", 1)+c.later+".")
}

// explainProof is the argument by which a statement follows from the base, or contradicts it.
func (s *sheet) explainProof(a attempt) []string {
	if !s.options.Explain {
		return nil
	}
	base := s.foundations[0]
	argument := []string{fmt.Sprintf("Take the sequence to be given by line %d, %q:", base.number, base.text)}
	if a.foundation != base {
		argument[0] = fmt.Sprintf("Line %d, %q, follows from the base, so it gives the sequence too:", a.number, a.text)
	}
	argument = slices.Concat(argument, indented(a.lines), []string{"The statement is:"}, indented(merged(a.lines, a.claim.lines)[len(a.lines):]), []string{"  " + a.claim.statement})
	for _, f := range a.result.Parts[0].Findings {
		for _, evidence := range f.Evidence {
			argument = append(argument, strings.Split(strings.TrimSpace(evidence), "\n")...)
		}
		for _, certificate := range f.Certificates {
			argument = append(argument, "Certificate: "+certificate.String())
		}
		argument = append(argument, "Result: "+f.Reason+".")
	}
	return argument
}

func indented(lines []string) (result []string) {
	for _, line := range lines {
		result = append(result, "  "+line)
	}
	return result
}

// claimsFile writes out the claims that were judged. What was skipped is left as a comment.
func (s *sheet) claimsFile(statements []Statement) string {
	comment := func(text string) string { return "# " + strings.Join(strings.Fields(text), " ") }
	lines := slices.Concat([]string{comment(s.entry.id + ": " + s.entry.name.text), variableLine}, listedLines(s.entry, ""))
	declared := slices.Clone(lines)
	add := func(heading, id string, c claim) {
		fresh := merged(declared, c.lines)[len(declared):]
		lines, declared = slices.Concat(lines, []string{"", comment(heading)}, fresh), append(declared, fresh...)
		if c.statement != "" {
			lines = append(lines, "claim "+id+": "+c.statement)
		}
	}
	if s.foundations != nil {
		base := s.foundations[0]
		add(fmt.Sprintf("The base, line %d: %s", base.number, base.text), "base", claim{base.lines, termsClaim(s.entry, base.name).statement})
	}
	count := map[int]int{}
	for _, v := range statements {
		id := fmt.Sprint("line-", v.Line)
		if count[v.Line]++; count[v.Line] > 1 {
			id += fmt.Sprint("-", count[v.Line])
		}
		if v.Verdict != Base {
			add(fmt.Sprintf("Line %d, %s: %s", v.Line, v.Verdict, v.Text), id, v.claim)
		}
	}
	if len(statements) == 0 || !slices.ContainsFunc(lines, func(line string) bool { return strings.HasPrefix(line, "claim ") }) {
		add("No formula was read.", "terms", claim{statement: fmt.Sprint("len(data) = ", len(s.entry.terms))})
	}
	return strings.Join(lines, "\n") + "\n"
}
