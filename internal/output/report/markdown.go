package report

import (
	"fmt"
	"net/url"
	"path/filepath"
	"slices"
	"strings"

	"github.com/gfverify/gfverify/internal/output/console"
	"github.com/gfverify/gfverify/internal/output/diagram"
)

// A markdownWriter spends GitHub's budget for mathematics from the top of the page
// down, so the outcome is the last to go without.
type markdownWriter struct {
	strings.Builder
	path      string
	figures   []File
	spent     int
	explained bool // why some formulas are not typeset
}

func (d *document) markdown(path string) []File {
	w := &markdownWriter{path: path}
	w.block("%s", generated)
	w.heading(heading{level: 1, text: d.title})
	d.writeTo(w)
	return append([]File{{path, []byte(strings.TrimSuffix(w.String(), "\n"))}}, w.figures...)
}

func (w *markdownWriter) block(format string, args ...any) {
	fmt.Fprintf(w, format, args...)
	w.WriteString("\n\n")
}

func (w *markdownWriter) heading(h heading) {
	if h.step != nil {
		w.block(`<a id="%s"></a>`, h.step.anchor)
	}
	w.block("%s %s", strings.Repeat("#", h.level), escape(h.text))
}

func (w *markdownWriter) paragraph(p phrase) { w.block("%s", p.markdown()) }

func (w *markdownWriter) bullets(items []phrase) {
	for _, item := range items {
		fmt.Fprintf(w, "- %s\n", item.markdown())
	}
	w.WriteString("\n")
}

func (w *markdownWriter) table(t table) {
	fmt.Fprintf(w, "| %s |\n%s|\n", strings.Join(t.header, " | "), strings.Repeat("|---", len(t.header)))
	for _, row := range t.rows {
		for _, cell := range row {
			fmt.Fprintf(w, "| %s ", cell.markdown())
		}
		w.WriteString("|\n")
	}
	w.WriteString("\n")
}

// fenced writes a block whose fence no run of backticks inside can close.
func (w *markdownWriter) fenced(language, text string) {
	fence := "```"
	for strings.Contains(text, fence) {
		fence += "`"
	}
	w.block("%s%s\n%s\n%[1]s", fence, language, text)
}

// verbatim wraps each line with a hanging indent.
func (w *markdownWriter) verbatim(lines []string) {
	wrapped := make([]string, len(lines))
	for i, line := range lines {
		text := strings.TrimLeft(line, " ")
		wrapped[i] = console.Hanging(text, line[:len(line)-len(text)])
	}
	w.fenced("text", strings.Join(wrapped, "\n"))
}

func (w *markdownWriter) math(formulas []formula) {
	latex := display(formulas)
	price := cost(latex)
	if price <= expressionBudget && w.spent+price <= pageBudget && !isBanned(latex) {
		w.spent += price
		w.fenced("math", latex)
		return
	}
	var plain []string
	for _, f := range formulas {
		plain = append(plain, f.plain...)
	}
	if w.verbatim(plain); !w.explained {
		w.explained = true
		w.block("GitHub limits the mathematics of a page, so this formula is plain text, and some below may be. The HTML report typesets them all.")
	}
}

func (w *markdownWriter) folded(title string, lines []string) {
	w.block("<details><summary>%s</summary>", title)
	w.verbatim(lines)
	w.block("</details>")
}

func (w *markdownWriter) picture(p picture) {
	if w.path == "" {
		return
	}
	stem := strings.ToLower(strings.TrimSuffix(filepath.Base(w.path), filepath.Ext(w.path))) + "-" + p.kind
	name := stem + ".svg"
	for i := 2; slices.ContainsFunc(w.figures, func(f File) bool { return filepath.Base(f.Path) == name }); i++ {
		name = fmt.Sprintf("%s-%d.svg", stem, i)
	}
	w.figures = append(w.figures, File{filepath.Join(filepath.Dir(w.path), "figures", name), p.svg})
	w.block("![%s](figures/%s)", escape(p.caption), url.PathEscape(name))
}

func (w *markdownWriter) graph(g diagram.Graph, tooLarge phrase) {
	if chart, fits := g.Mermaid(); fits {
		w.fenced("mermaid", chart)
	} else {
		w.paragraph(tooLarge)
	}
}

func (p phrase) markdown() string {
	var out strings.Builder
	for _, s := range p {
		switch s.style {
		case quoted:
			out.WriteString(escape(s.text))
		case multiline:
			out.WriteString(withBreaks(s.text, escape))
		case wording:
			out.WriteString(s.text)
		case verdict:
			out.WriteString("**" + s.text + "**")
		case link:
			fmt.Fprintf(&out, "[%s](#%s)", escape(s.text), s.anchor)
		}
	}
	return out.String()
}

// escape makes a user's text stay text, on one line, anywhere in the page.
func escape(text string) string {
	text = oneLine(text)
	var out strings.Builder
	afterNumber := len(text) - len(strings.TrimLeft(text, "0123456789"))
	if afterNumber+1 < len(text) && text[afterNumber+1] != ' ' {
		afterNumber = 0 // 0.5 begins no list
	}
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
