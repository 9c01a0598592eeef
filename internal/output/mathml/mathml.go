// Package mathml turns the LaTeX that package syntax prints into MathML, so that
// all forms of output share one typesetter. It knows no other LaTeX.
package mathml

import (
	"slices"
	"strings"
)

const (
	pieceWidth  = 24 // about how many symbols fit across a phone
	orphanWidth = 4  // so few are not left on a line of their own
)

// Style is the CSS that the result of [Display] needs.
const Style = `.formula { margin: .45em 0; padding-left: 2em; text-indent: -2em; }
.formula span { display: inline-block; text-indent: 0; }
.formula math { padding: .2em 0; text-indent: 0; }
.formula .beside { display: inline-flex; align-items: center; vertical-align: middle; }
.formula .fraction { display: flex; flex-direction: column; text-align: center; }
.formula .fraction > :first-child { border-bottom: 1px solid; }
.formula .leaning { padding-right: .1em; }
.formula .quoted { font-family: ui-monospace, monospace; font-size: .85em; }
`

// Display returns HTML with a line for each conjunct. Browsers do not break a math element,
// so a wide formula becomes many, in nested boxes that wrap at the loosest operator first.
func Display(latex string) (string, error) {
	r := reader{rest: strings.ReplaceAll(latex, `\not\equiv`, `\nequiv`)}
	row := r.row("")
	if r.err != nil {
		return "", r.err
	}
	var out strings.Builder
	for _, line := range split(row, conjoining) {
		out.WriteString(`<div class="formula">`)
		flow(&out, line)
		out.WriteString("</div>")
	}
	return out.String(), nil
}

// split cuts a row after each punctuation mark, or before each other node, with that role.
func split(row []node, at role) (parts [][]node) {
	start := 0
	for i := 1; i < len(row); i++ {
		cuts := row[i].role == at
		switch at {
		case introducing, separating:
			cuts = row[i-1].role == at
		case leading: // between factors, but not between a function and its arguments
			rest := row[i:min(len(row), i+orphanWidth+1)]
			cuts = row[i-1].role == operand && !row[i-1].named && row[i-1].width > orphanWidth && width(rest) > orphanWidth
		}
		if cuts {
			parts, start = append(parts, row[start:i]), i
		}
	}
	return append(parts, row[start:])
}

// flow writes a row as boxes between which a line may end.
func flow(out *strings.Builder, row []node) {
	if width(row) <= pieceWidth {
		writeMath(out, row)
		return
	}
	for at := conjoining; at <= leading; at++ {
		parts := split(row, at)
		if len(parts) == 2 && at == relating && 2*width(parts[0]) <= pieceWidth { // a short left side is not left alone
			writeMath(out, parts[0])
			flow(out, parts[1])
			return
		}
		if len(parts) > 1 {
			for _, part := range parts {
				box(out, part)
			}
			return
		}
	}
	takeApart(out, row)
}

// takeApart writes a row that is one wide operand with what clings to it.
func takeApart(out *strings.Builder, row []node) {
	wide := slices.IndexFunc(row, func(n node) bool { return 2*n.width > pieceWidth && (n.pieces != nil || n.above != nil) })
	if wide < 0 {
		writeMath(out, row)
		return
	}
	before, n, after := row[:wide], row[wide], row[wide+1:]
	switch {
	case n.above == nil:
		flow(out, slices.Concat(before, n.pieces, after))
	case width(before) > orphanWidth:
		writeMath(out, before)
		flow(out, row[wide:])
	case n.width <= pieceWidth+orphanWidth:
		writeMath(out, row)
	default:
		out.WriteString(`<span class="beside">`)
		writeMath(out, before)
		out.WriteString(`<span class="fraction">`)
		for _, half := range []*node{n.above, n.below} {
			out.WriteString("<span>")
			flow(out, []node{*half})
			out.WriteString("</span>")
		}
		out.WriteString("</span>")
		writeMath(out, after)
		out.WriteString("</span>")
	}
}

func box(out *strings.Builder, row []node) {
	if width(row) <= pieceWidth {
		writeMath(out, row)
		return
	}
	out.WriteString("<span>")
	flow(out, row)
	out.WriteString("</span>")
}

func writeMath(out *strings.Builder, row []node) {
	if len(row) > 0 {
		out.WriteString(`<math displaystyle="true">` + join(row).xml + "</math>")
	}
}

func width(row []node) (sum int) {
	for _, n := range row {
		sum += n.width
	}
	return sum
}
