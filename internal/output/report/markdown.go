package report

import (
	"fmt"
	"strings"
	"unicode"

	"github.com/gfverify/gfverify/internal/output/console"
)

// A page is Markdown that grows a block at a time.
type page struct{ strings.Builder }

func (p *page) block(format string, args ...any) {
	fmt.Fprintf(p, format, args...)
	p.WriteString("\n\n")
}

func (p *page) heading(level int, text string) {
	p.block("%s %s", strings.Repeat("#", level), escape(text))
}

// fenced writes a block whose fence no run of backticks inside can close.
func (p *page) fenced(language, text string) {
	fence := "```"
	for strings.Contains(text, fence) {
		fence += "`"
	}
	p.block("%s%s\n%s\n%[1]s", fence, language, text)
}

// verbatim writes lines of plain text, wrapped with a hanging indent.
func (p *page) verbatim(lines ...string) {
	wrapped := make([]string, len(lines))
	for i, line := range lines {
		text := strings.TrimLeft(line, " ")
		wrapped[i] = console.Hanging(text, line[:len(line)-len(text)])
	}
	p.fenced("text", strings.Join(wrapped, "\n"))
}

// table writes cells that are Markdown already.
func (p *page) table(header []string, rows [][]string) {
	lines := []string{"| " + strings.Join(header, " | ") + " |", strings.Repeat("|---", len(header)) + "|"}
	for _, row := range rows {
		lines = append(lines, "| "+strings.Join(row, " | ")+" |")
	}
	p.block("%s", strings.Join(lines, "\n"))
}

func (p *page) bullets(items []string) {
	if len(items) > 0 {
		p.block("- %s", strings.Join(items, "\n- "))
	}
}

// escape makes a user's text stay text, on one line, anywhere in the page.
func escape(text string) string {
	text = strings.Join(strings.FieldsFunc(text, func(r rune) bool { return unicode.IsSpace(r) || unicode.IsControl(r) }), " ")
	var out strings.Builder
	afterNumber := len(text) - len(strings.TrimLeft(text, "0123456789"))
	for i, r := range text {
		listMark := i == 0 && strings.ContainsRune("-+=", r) || i == afterNumber && i > 0 && strings.ContainsRune(".)", r)
		switch {
		case r == '<':
			out.WriteString("&lt;")
		case r == '>':
			out.WriteString("&gt;")
		case r == '&':
			out.WriteString("&amp;")
		case listMark || strings.ContainsRune("\\`*_[]|$#~", r):
			out.WriteString(`\` + string(r))
		default:
			out.WriteRune(r)
		}
	}
	return out.String()
}
