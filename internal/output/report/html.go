package report

import (
	_ "embed"
	"encoding/base64"
	"fmt"
	"html"
	"slices"
	"strings"

	"github.com/gfverify/gfverify/internal/output/diagram"
	"github.com/gfverify/gfverify/internal/output/mathml"
)

//go:embed report.css
var styleSheet string

// The policy holds a browser to what the page promises, whatever a claims file says.
const htmlOpening = `<!DOCTYPE html>
%s
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; img-src data:">
<link rel="icon" href="data:,">
<title>%s</title>
<style>
%s</style>
</head>
<body>
<header><h1>%[2]s</h1></header>`

const (
	longContents = 24 // steps; a small screen then lists only the sections
	wordyCell    = 80 // bytes; a small screen then stacks the cells of each row
)

type htmlWriter struct {
	strings.Builder
	contents []entry
}

// An entry of the table of contents is a section.
type entry struct {
	title, anchor string
	steps         []*step
}

func (d *document) html() []byte {
	var main, page htmlWriter
	d.writeTo(&main)
	page.line(htmlOpening, generated, asText(d.title), styleSheet+mathml.Style+diagram.Style)
	page.navigation(main.contents)
	page.line("<main>\n%s</main>\n</body>\n</html>", main.String())
	return []byte(page.String())
}

func (w *htmlWriter) line(format string, args ...any) { fmt.Fprintf(w, format+"\n", args...) }

func asText(text string) string { return html.EscapeString(oneLine(text)) }

func (w *htmlWriter) navigation(contents []entry) {
	class, steps := "short", 0
	for _, e := range contents {
		if steps += len(e.steps); steps > longContents {
			class = "long"
		}
	}
	w.line(`<nav class="%s" aria-label="Contents"><h2>Contents</h2><ul>`, class)
	for _, e := range contents {
		w.line(`<li><a href="#%s">%s</a>`, e.anchor, asText(e.title))
		if len(e.steps) > 0 {
			w.line("<ul>")
			for _, s := range e.steps {
				w.line(`<li class="mark %s" title="%[1]s">%s</li>`, s.verdict, s.link().html())
			}
			w.line("</ul>")
		}
		w.line("</li>")
	}
	w.line("</ul></nav>")
}

func (w *htmlWriter) heading(h heading) {
	attributes := ""
	if h.level == 2 {
		anchor := fmt.Sprint("section-", len(w.contents)+1)
		w.contents, attributes = append(w.contents, entry{title: h.text, anchor: anchor}), ` id="`+anchor+`"`
	} else if h.step != nil {
		section := &w.contents[len(w.contents)-1]
		section.steps, attributes = append(section.steps, h.step), ` class="step" id="`+h.step.anchor+`"`
	}
	w.line("<h%d%s>%s</h%[1]d>", h.level, attributes, asText(h.text))
}

func (w *htmlWriter) paragraph(p phrase) { w.line("<p>%s</p>", p.html()) }

func (w *htmlWriter) bullets(items []phrase) {
	w.line("<ul>")
	for _, item := range items {
		w.line("<li>%s</li>", item.html())
	}
	w.line("</ul>")
}

func (w *htmlWriter) table(t table) {
	class := "terse"
	if slices.ContainsFunc(slices.Concat(slices.Concat(t.rows...)...), func(s span) bool { return len(s.text) > wordyCell }) {
		class = "wordy"
	}
	w.line(`<div class="scrolls"><table class="%s"><thead><tr><th>%s</th></tr></thead><tbody>`, class, strings.Join(t.header, "</th><th>"))
	for _, row := range t.rows {
		w.WriteString("<tr>")
		for i, cell := range row {
			fmt.Fprintf(w, `<td data-column="%s">%s</td>`, t.header[i], cell.html())
		}
		w.line("</tr>")
	}
	w.line("</tbody></table></div>")
}

// verbatim leaves the wrapping to the browser.
func (w *htmlWriter) verbatim(lines []string) {
	w.line(`<div class="verbatim">`)
	for _, line := range lines {
		class := ""
		if strings.HasPrefix(line, " ") {
			class = ` class="inner"`
		}
		w.line("<div%s>%s</div>", class, withBreaks(line, asText))
	}
	w.line("</div>")
}

func (w *htmlWriter) math(formulas []formula) {
	w.line(`<div class="math scrolls">`)
	for _, f := range formulas {
		if typeset, err := f.mathML(); err == nil {
			w.line("%s", typeset)
		} else {
			w.verbatim(f.plain)
		}
	}
	w.line("</div>")
}

func (f formula) mathML() (string, error) {
	var out strings.Builder
	for _, line := range f.latex {
		typeset, err := mathml.Display(line)
		if err != nil {
			return "", err
		}
		out.WriteString(typeset)
	}
	return out.String(), nil
}

func (w *htmlWriter) folded(title string, lines []string) {
	w.line("<details><summary>%s</summary>", title)
	w.verbatim(lines)
	w.line("</details>")
}

func (w *htmlWriter) picture(p picture) {
	w.line(`<figure><img alt="%s" src="data:image/svg+xml;base64,%s"></figure>`, asText(p.caption), base64.StdEncoding.EncodeToString(p.svg))
}

func (w *htmlWriter) graph(g diagram.Graph, tooLarge phrase) {
	if svg, fits := g.SVG(); fits {
		w.line(`<figure class="scrolls">%s</figure>`, svg)
	} else {
		w.paragraph(tooLarge)
	}
}

func (p phrase) html() string {
	var out strings.Builder
	for _, s := range p {
		switch s.style {
		case quoted:
			out.WriteString(asText(s.text))
		case multiline:
			out.WriteString(withBreaks(s.text, asText))
		case wording:
			out.WriteString(html.EscapeString(s.text))
		case verdict:
			fmt.Fprintf(&out, `<strong class="mark %s">%[1]s</strong>`, s.text)
		case link:
			fmt.Fprintf(&out, `<a href="#%s">%s</a>`, s.anchor, asText(s.text))
		}
	}
	return out.String()
}
