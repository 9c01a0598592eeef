package report

import (
	"context"
	"regexp"
	"strings"
	"sync"

	"github.com/gfverify/gfverify/internal/lang/eval"
	"github.com/gfverify/gfverify/internal/lang/syntax"
)

// lineWidth is about how many symbols fit across GitHub's page.
const lineWidth = 76

// math writes displayed formulas, each broken into lines that fit.
func (p *page) math(formulas ...string) {
	var lines []string
	for _, formula := range formulas {
		lines = append(lines, breakLines(formula)...)
	}
	if len(lines) == 1 {
		p.fenced("math", lines[0])
	} else {
		p.fenced("math", "\\begin{aligned}\n& "+strings.Join(lines, " \\\\\n& ")+"\n\\end{aligned}")
	}
}

var latexToken = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`\\text\{ (?:and|or) \}|\\left|\\right|\\[a-zA-Z]+|\\.|.`)
})

// breakLines breaks outside braces and sized brackets: always before "and" and after
// a colon, and at an operator or comma when the line is full. Lists get brackets of a fixed
// size, so that they can be broken too.
func breakLines(formula string) []string {
	formula = strings.NewReplacer(`\left[`, `\big[`, `\right]`, `\big]`, `\left\lbrace`, `\big\lbrace`, `\right\rbrace`, `\big\rbrace`).Replace(formula)
	var lines []string
	var line, piece string
	var lineSize, pieceSize, depth int
	flush := func() {
		if lineSize > 0 && lineSize+pieceSize > lineWidth {
			lines, line, lineSize = append(lines, line), `\qquad {}`, 4
		}
		line, lineSize, piece, pieceSize = line+piece, lineSize+pieceSize, "", 0
	}
	previous := ""
	for _, t := range latexToken().FindAllString(formula, -1) {
		newLine := strings.HasPrefix(t, `\text{`) || previous == `\colon`
		if previous = t; depth == 0 && (newLine || t == "+" || t == "-" || t == "=" || t == `\gg`) {
			if flush(); newLine {
				lines, line, lineSize = append(lines, line), "", 0
			}
		}
		piece += t
		switch t {
		case "{", `\left`:
			depth++
		case "}", `\right`:
			depth--
		case "^", "_", " ", `\big`, `\mathrm`, `\frac`:
		default:
			pieceSize++
		}
		if depth == 0 && t == "," {
			flush()
		}
	}
	flush()
	return append(lines, line)
}

// TypesetDefinition writes a let statement as an equation, or as a heading over the equations that it names.
// It returns nil for any other definition, and for one that holds cases, a pattern or a table.
func TypesetDefinition(d *syntax.Decl) []string {
	if d.Body == nil || d.Cases != nil || strings.Contains(syntax.OneLine(d.Span), `"`) {
		return nil
	}
	var head syntax.Expr = &syntax.Name{Decl: d}
	if len(d.Params) > 0 {
		call := &syntax.Apply{Callee: head}
		for _, param := range d.Params {
			call.Args = append(call.Args, &syntax.Name{Decl: param})
		}
		head = call
	}
	equations := []syntax.Expr{d.Body}
	if list, ok := d.Body.(*syntax.List); ok && len(list.Items) > 0 {
		equations = list.Items
	}
	if _, ok := equations[0].(*syntax.Compare); !ok {
		return []string{syntax.LaTeX(head) + " := " + syntax.LaTeX(d.Body)}
	}
	lines := []string{syntax.LaTeX(head) + `\colon`}
	for _, equation := range equations {
		lines = append(lines, `\quad `+syntax.LaTeX(equation))
	}
	return lines
}

// TypesetValue reads back what the checker printed, which is valid input.
func TypesetValue(ctx context.Context, text string) (string, bool) {
	x, err := syntax.ParseExpr(ctx, text, eval.Config(nil))
	if err != nil {
		return "", false
	}
	return syntax.LaTeX(x), true
}
