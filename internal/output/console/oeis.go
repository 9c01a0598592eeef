package console

import (
	"bytes"
	"encoding/json"
	"fmt"
	"io"
	"strings"

	"github.com/olekukonko/tablewriter/tw"

	"github.com/gfverify/gfverify/internal/lang/checker"
	"github.com/gfverify/gfverify/internal/lang/oeis"
	"github.com/gfverify/gfverify/internal/lang/value"
)

// shownLength is how much of a statement a table shows.
const shownLength = 260

// Entry prints the table of one entry, with the arguments that the report has.
func (c Console) Entry(r oeis.Report) error {
	var out bytes.Buffer
	out.WriteString(c.paint(Wrap(r.ID+": "+clipped(r.Name), ""), "1") + "\n")
	if len(r.Statements) == 0 {
		out.WriteString("It has no formula.\n\n")
	} else if err := c.statements(&out, "", r.Statements); err != nil {
		return err
	}
	_, err := out.WriteTo(c.Out)
	return err
}

func clipped(text string) string {
	if runes := []rune(text); len(runes) > shownLength {
		return string(runes[:shownLength]) + " ..."
	}
	return text
}

func (c Console) statements(out *bytes.Buffer, id string, statements []oeis.Statement) error {
	colours := map[oeis.Verdict]checker.Verdict{oeis.Proved: checker.Proved, oeis.Checked: checker.Checked, oeis.Refuted: checker.Refuted, oeis.Conflict: checker.Refuted}
	placeWidth := len(fmt.Sprint(id, statements[len(statements)-1].Line))
	room := width - placeWidth - len(oeis.Conflict) - 4
	var cells [][]string
	for _, s := range statements {
		lines := []string{wrap(clipped(s.Text), "", room), wrap(s.Detail, "  ", room)}
		for _, step := range s.Argument {
			lines = append(lines, wrap(shortened(step), strings.Repeat(" ", 4+len(step)-len(strings.TrimLeft(step, " "))), room))
		}
		verdict := string(s.Verdict)
		if like, ok := colours[s.Verdict]; ok {
			verdict = strings.Replace(c.verdict(like), string(like), verdict, 1)
		}
		cells = append(cells, []string{tw.PadRight(fmt.Sprint(id, s.Line), " ", placeWidth), tw.PadRight(verdict, " ", len(oeis.Conflict)), strings.Join(lines, "\n")})
	}
	return table(out, cells)
}

// A Findings keeps what the summary of an audit shows: the counts, the conjectures proved and the lines refuted.
type Findings struct {
	Entries         int
	Count           map[oeis.Verdict]int
	proved, accused []oeis.Report
}

// Add counts one entry.
func (f *Findings) Add(r oeis.Report) {
	if f.Entries++; f.Count == nil {
		f.Count = map[oeis.Verdict]int{}
	}
	proved, accused := oeis.Report{ID: r.ID}, oeis.Report{ID: r.ID}
	for _, s := range r.Statements {
		if f.Count[s.Verdict]++; s.Verdict == oeis.Proved && s.Conjecture {
			proved.Statements = append(proved.Statements, s)
		} else if s.Verdict == oeis.Refuted || s.Verdict == oeis.Conflict {
			accused.Statements = append(accused.Statements, s)
		}
	}
	if proved.Statements != nil {
		f.proved = append(f.proved, proved)
	}
	if accused.Statements != nil {
		f.accused = append(f.accused, accused)
	}
}

// Findings prints the conjectures that were proved and the lines that were refuted, unless there is only one entry, and then the tally.
func (c Console) Findings(f *Findings) error {
	var out bytes.Buffer
	for i, reports := range [][]oeis.Report{f.proved, f.accused} {
		if f.Entries == 1 || reports == nil {
			continue
		}
		var rows bytes.Buffer
		count := 0
		for _, r := range reports {
			if err := c.statements(&rows, r.ID+":", r.Statements); err != nil {
				return err
			}
			count += len(r.Statements)
			rows.Truncate(rows.Len() - 1)
		}
		fmt.Fprintf(&out, "%s\n%s\n", c.paint(fmt.Sprint([]string{"Conjectures proved: ", "Statements refuted or in conflict: "}[i], count), "1"), &rows)
	}
	total, parts := 0, []string{}
	for _, verdict := range oeis.Verdicts() {
		if n := f.Count[verdict]; n > 0 {
			total, parts = total+n, append(parts, fmt.Sprint(n, " ", verdict))
		}
	}
	entries := strings.Replace(value.Counted(f.Entries, "entry"), "ys", "ies", 1)
	out.WriteString(strings.TrimSuffix(entries+", "+value.Counted(total, "statement")+": "+strings.Join(parts, ", "), ": ") + "\n")
	_, err := out.WriteTo(c.Out)
	return err
}

// An EntriesJSON writes {"entries": [...]} one entry at a time.
type EntriesJSON struct {
	Out   io.Writer
	begun bool
}

const entriesOpening = "{\n  \"entries\": ["

// Add writes one entry.
func (j *EntriesJSON) Add(r oeis.Report) error {
	text := bytes.NewBufferString(",\n    ")
	if !j.begun {
		text, j.begun = bytes.NewBufferString(entriesOpening+"\n    "), true
	}
	encoder := json.NewEncoder(text)
	encoder.SetEscapeHTML(false)
	encoder.SetIndent("    ", "  ")
	if err := encoder.Encode(r); err != nil {
		return err
	}
	_, err := j.Out.Write(bytes.TrimSuffix(text.Bytes(), []byte("\n")))
	return err
}

// Close ends the text.
func (j *EntriesJSON) Close() error {
	text := "\n  ]\n}\n"
	if !j.begun {
		text = entriesOpening + "]\n}\n"
	}
	_, err := io.WriteString(j.Out, text)
	return err
}
