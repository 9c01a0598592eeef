// Package console prints verdicts for a terminal, and as JSON.
package console

import (
	"bytes"
	"fmt"
	"io"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/olekukonko/tablewriter"
	"github.com/olekukonko/tablewriter/pkg/twwidth"
	"github.com/olekukonko/tablewriter/renderer"
	"github.com/olekukonko/tablewriter/tw"

	"github.com/gfverify/gfverify/internal/lang/checker"
	"github.com/gfverify/gfverify/internal/lang/syntax"
)

// width is the number of columns that all output fits.
const width = 100

// A Console prints to Out.
type Console struct {
	Out    io.Writer
	Colour bool
}

// A Style is how much is shown of each result.
type Style int

// The styles.
const (
	Summary Style = iota // what it says, and the reason unless it holds
	Reasons              // the reason too
	Working              // a page each
)

func (c Console) paint(text, code string) string {
	if !c.Colour {
		return text
	}
	return "\x1b[" + code + "m" + text + "\x1b[0m"
}

func (c Console) verdict(v checker.Verdict) string {
	codes := map[checker.Verdict]string{
		checker.Proved: "32", checker.Checked: "36", checker.Erratum: "33",
		checker.Undecided: "35", checker.Refuted: "1;31", checker.Error: "1;31",
	}
	return c.paint(string(v), codes[v])
}

// Results prints the results and their tally.
func (c Console) Results(results []*checker.Result, style Style) error {
	var out bytes.Buffer
	if style == Working {
		for _, r := range results {
			c.working(&out, r)
		}
	} else {
		rows := make([]row, len(results))
		for i, r := range results {
			lines := []string{r.Claim.Description}
			switch {
			case style == Summary && r.Verdict == checker.Erratum:
				lines = append(lines, "As printed: "+r.Parts[0].Witness(), "As corrected: "+string(r.Parts[1].Verdict))
			case style == Reasons || r.Verdict.ExitCode() != 0 || r.Vacuous():
				lines = append(lines, r.Detail)
			}
			if r.Verdict == checker.Refuted && Respelled(r.Statement(), r.Reading()) {
				lines = append(lines, "read as: "+r.Reading())
			}
			rows[i] = row{r.Claim, c.verdict(r.Verdict), strings.TrimSpace(strings.Join(lines, "\n"))}
		}
		if err := c.tables(&out, rows); err != nil {
			return err
		}
	}
	out.WriteString(checker.Tally(results) + "\n")
	_, err := out.WriteTo(c.Out)
	return err
}

// Respelled reports whether a reading differs from what was written in more than its spaces.
func Respelled(written, reading string) bool {
	return strings.ReplaceAll(written, " ", "") != strings.ReplaceAll(reading, " ", "")
}

// List prints each claim's id, place and description.
func (c Console) List(claims []*syntax.Claim) error {
	rows := make([]row, len(claims))
	for i, claim := range claims {
		rows[i] = row{claim, claim.Place, claim.Description}
	}
	var out bytes.Buffer
	if err := c.tables(&out, rows); err != nil {
		return err
	}
	_, err := c.Out.Write(bytes.TrimSuffix(out.Bytes(), []byte("\n")))
	return err
}

type row struct {
	claim         *syntax.Claim
	middle, words string
}

// maxIDWidth leaves room for the other columns beside a very long id.
const maxIDWidth = 30

// tables prints one for each section, with columns that line up across all.
func (c Console) tables(out *bytes.Buffer, rows []row) error {
	idWidth, middleWidth, several := 0, 0, false
	for _, r := range rows {
		idWidth, middleWidth = min(max(idWidth, twwidth.Width(r.claim.ID)), maxIDWidth), max(middleWidth, twwidth.Width(r.middle))
		several = several || r.claim.Source != rows[0].claim.Source
	}
	heading := func(r row) string {
		if r.claim.Section == "" && several {
			return r.claim.Source.Name
		}
		return r.claim.Section
	}
	for len(rows) > 0 {
		title := heading(rows[0])
		if title != "" {
			out.WriteString(c.paint(Wrap(title, ""), "1") + "\n")
		}
		var cells [][]string
		for ; len(rows) > 0 && heading(rows[0]) == title; rows = rows[1:] {
			r := rows[0]
			cells = append(cells, []string{
				tw.PadRight(wrap(r.claim.ID, "", maxIDWidth), " ", idWidth), tw.PadRight(r.middle, " ", middleWidth),
				wrap(r.words, "", width-idWidth-middleWidth-4),
			})
		}
		if err := table(out, cells); err != nil {
			return err
		}
	}
	return nil
}

func table(out *bytes.Buffer, cells [][]string) error {
	var text strings.Builder
	t := tablewriter.NewTable(&text,
		tablewriter.WithRenderer(renderer.NewBlueprint(tw.Rendition{
			Borders:  tw.BorderNone,
			Settings: tw.Settings{Separators: tw.SeparatorsNone, Lines: tw.LinesNone},
		})),
		tablewriter.WithRowAutoWrap(tw.WrapNone),
		tablewriter.WithTrimSpace(tw.Off),
		tablewriter.WithPadding(tw.Padding{Right: "  ", Overwrite: true}),
	)
	if err := t.Bulk(cells); err != nil {
		return err
	}
	if err := t.Render(); err != nil {
		return err
	}
	for line := range strings.Lines(text.String()) {
		fmt.Fprintln(out, strings.TrimRight(line, " \n"))
	}
	return out.WriteByte('\n')
}

// Wrap breaks text into indented lines that fit the width.
func Wrap(text, indent string) string { return wrap(text, indent, width) }

// WrapWords is Wrap for text in which a word must never be broken.
func WrapWords(text, indent string) string { return layOut(text, indent, width, false) }

func wrap(text, indent string, width int) string { return layOut(text, indent, width, true) }

// layOut breaks at spaces, or inside a word that no line can hold. It drops
// control characters, so that a claims file cannot steer the terminal.
func layOut(text, indent string, width int, breakWords bool) string {
	room := max(width-len(indent), 20)
	var lines []string
	for paragraph := range strings.SplitSeq(text, "\n") {
		line := ""
		for _, word := range strings.FieldsFunc(paragraph, func(r rune) bool { return r == ' ' || unicode.IsControl(r) }) {
			if line != "" && utf8.RuneCountInString(line+word) < room {
				line += " " + word
				continue
			}
			if line != "" {
				lines = append(lines, indent+line)
			}
			runes := []rune(word)
			for ; breakWords && len(runes) > room; runes = runes[room:] {
				lines = append(lines, indent+string(runes[:room]))
			}
			line = string(runes)
		}
		lines = append(lines, indent+line)
	}
	return strings.Join(lines, "\n")
}
