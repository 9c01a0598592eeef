package report

import (
	"regexp"
	"slices"
	"strings"
	"sync"
)

// GitHub typesets no expression that costs more than the first, and nothing once a page has cost more than the second.
const (
	expressionBudget = 1000
	pageBudget       = 2000
)

// lineWidth is about how many symbols fit across GitHub's page.
const lineWidth = 76

func cost(latex string) int { return 1 + strings.Count(latex, "{") }

// isBanned reports whether GitHub refuses an expression. It looks for these macros as plain text, also inside a longer name.
func isBanned(latex string) bool {
	banned := strings.Fields(`DeclareMathOperator DeclarePairedDelimiters Newextarrow colorbox definecolor
		mathchoice mmlToken newtagform operatorname phantom unicode`)
	return slices.ContainsFunc(banned, func(name string) bool { return strings.Contains(latex, name) })
}

// display joins formulas into one expression, each broken into lines that fit.
func display(formulas []formula) string {
	var lines []string
	for _, f := range formulas {
		for _, line := range f.latex {
			lines = append(lines, breakLines(line)...)
		}
	}
	if len(lines) == 1 {
		return lines[0]
	}
	return "\\begin{aligned}\n& " + strings.Join(lines, " \\\\\n& ") + "\n\\end{aligned}"
}

var latexToken = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`\\text\{ (?:and|or) \}|\\left|\\right|\\[a-zA-Z]+|\\.|.`)
})

// breakLines breaks outside braces and sized brackets: always before "and", after a colon unless
// all fits one line, and at an operator or comma when the line is full. Lists get brackets of a fixed
// size, so that they can be broken too.
func breakLines(formula string) []string {
	if lines := breakAfter(formula, ""); len(lines) == 1 {
		return lines
	}
	return breakAfter(formula, `\colon`)
}

func breakAfter(formula, mark string) []string {
	formula = strings.NewReplacer(`\left[`, `\big[`, `\right]`, `\big]`, `\left\lbrace`, `\big\lbrace`, `\right\rbrace`, `\big\rbrace`).Replace(formula)
	var lines []string
	var line, piece string
	var lineSize, pieceSize, depth int
	flush := func() {
		if lineSize > 0 && lineSize+pieceSize > lineWidth {
			lines, line, lineSize = append(lines, line), `\qquad `, 4
		}
		line, lineSize, piece, pieceSize = line+piece, lineSize+pieceSize, "", 0
	}
	previous := " "
	for _, t := range latexToken().FindAllString(formula, -1) {
		newLine := strings.HasPrefix(t, `\text{`) || previous == mark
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
		case "^", "_", " ", `\big`, `\mathrm`, `\frac`, `\binom`:
		default:
			pieceSize++
		}
		if depth == 0 && t == "," {
			flush()
		}
	}
	flush()
	if line != "" {
		lines = append(lines, line)
	}
	return lines
}
