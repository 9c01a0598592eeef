package oeis

import (
	"cmp"
	"slices"
	"strings"
)

// A piece is a stretch of a formula in the spelling of the claims language.
type piece struct {
	text    string
	free    []string // the letters in it that nothing binds
	operand bool
	number  bool
	group   bool    // it was written in brackets
	closed  bool    // it is a whole sum, product or coefficient
	prefix  *prefix // it applies to what follows
}

func operand(text string, parts ...piece) piece {
	p := piece{text: text, operand: true}
	for _, part := range parts {
		for _, name := range part.free {
			if !slices.Contains(p.free, name) {
				p.free = append(p.free, name)
			}
		}
	}
	return p
}

func (p piece) is(signs ...string) bool { return !p.operand && slices.Contains(signs, p.text) }

// without returns p with these letters bound.
func (p piece) without(names ...string) piece {
	p.free = slices.DeleteFunc(slices.Clone(p.free), func(name string) bool { return slices.Contains(names, name) })
	return p
}

var (
	indefiniteIntegral = compile(`\b[Ii]ntegral +([^=]*?) +dx\b`)
	powerOfUnknown     = compile(`\b([A-Z])\^(\d+)\(([xz])\)`)
	// looseSigns may stand for "plus or minus", (-1)^n and (2n)!.
	looseSigns   = compile(`\+-|-\+|-1\^|\b\d[nk]!`)
	halfExponent = compile(`n\^-?\d+/\d`)
)

// formula respells one side of a statement. Like all of the draft's methods, it aborts on what it cannot read.
func (d *draft) formula(text string) piece {
	text = powerOfUnknown.swap(indefiniteIntegral.swap(text, "integral($1)"), "$1($3)^$2")
	if loose := looseSigns().FindString(text); loose != "" || d.relation == "~" && halfExponent.in(text) {
		d.doubts(cmp.Or(loose, "an exponent") + " may be loosely written")
	}
	return d.spell(tokensOf(text))
}

// spell writes every product and the reach of every sum out, and gives each name its meaning.
func (d *draft) spell(tokens []token) piece {
	if len(tokens) == 0 {
		refuse("a part of it is empty")
	}
	var pieces []piece
	outer := len(d.bound)
	for len(tokens) > 0 {
		t, used := tokens[0], 1
		var p piece
		switch last := len(pieces) - 1; {
		case t.isWord():
			if parts := d.lettersOf(t, tokenAt(tokens, 1)); parts != nil {
				tokens = slices.Concat(parts, tokens[1:])
				continue
			}
			p, used = d.word(tokens)
		case t.isNumber():
			p = d.numeral(t.text)
		case t.isGroup():
			p, used = d.group(tokens)
		case t.text == "!" && tokenAt(tokens, 1).text == "!" && last >= 0 && pieces[last].operand:
			p, used, pieces = operand("doublefactorial("+pieces[last].text+")", pieces[last]), 2, pieces[:last]
		case (t.text == "!" || t.text == "'") && last >= 0 && pieces[last].operand:
			p, pieces = operand(pieces[last].text+t.text, pieces[last]), pieces[:last]
		case strings.HasPrefix(t.text, "..."):
			refuse("it leaves terms out with dots")
		case strings.Contains("+ - * / ^ , .. <= >= = |", t.text) && t.text != ".":
			p = piece{text: t.text}
		default:
			refuse("the sign %s is not known", t.text)
		}
		pieces, tokens = append(pieces, p), tokens[used:]
	}
	d.bound = d.bound[:outer]
	return d.join(d.applyPrefixes(pieces))
}

func (d *draft) numeral(text string) piece {
	if _, decimals, _ := strings.Cut(text, "."); strings.Contains(decimals, ".") {
		refuse("a constant is given only by its first digits")
	} else if decimals != "" && (d.relation == "~" || !slices.Contains([]string{"0", "5", "25", "75"}, decimals)) {
		d.doubts("a constant may be rounded")
	}
	return piece{text: text, operand: true, number: true}
}

// group reads the brackets at the start of the tokens.
func (d *draft) group(tokens []token) (piece, int) {
	t := tokens[0]
	if p, used := d.coefficient(tokens); used > 0 {
		return p, used
	}
	if count := tokenAt(tokens, 2); tokenAt(tokens, 1).text == "_" && count.text != "" && t.text == "(" {
		d.guesses("(u)_k", "a rising factorial")
		if !count.isGroup() {
			count.inner = []token{count}
		}
		return d.call("pochhammer", slices.Concat(t.inner, []token{{text: ","}}, count.inner)), 3
	}
	if indexOf(t.inner, ",") >= 0 {
		refuse("a list stands where a number should")
	}
	inside := d.spell(t.inner)
	p := operand("("+inside.text+")", inside)
	switch {
	case indexOf(t.inner, "=", "<", ">", "<=", ">=") >= 0:
		d.doubts("a condition in brackets is taken as 1 or 0")
		p.text = "if(" + inside.text + ", 1, 0)"
	case t.text == "[" && !slices.Contains(inside.free, "x") && d.either("square brackets only group", "square brackets are the integer part") == 1:
		p.text = "floor" + p.text
	case t.text == "{" && indexOf(t.inner, "/") >= 0 && !slices.Contains(inside.free, "x"):
		d.doubts("braces may be the fractional part")
	}
	if d.relation == "~" && len(inside.free) > 0 && t.inner[0].text == "1" && indexOf(t.inner, "+", "-") == 1 && tokenAt(tokens, 1).text != "^" {
		d.hasCorrection = true
	}
	p.group = true
	return p, 1
}

// join puts a * between operands that stand side by side.
func (d *draft) join(pieces []piece) piece {
	var text strings.Builder
	open := 0 // brackets that close after the run of operands
	for i, p := range pieces {
		if i > 0 && p.operand && pieces[i-1].operand {
			if p.number && (i+1 == len(pieces) || !pieces[i+1].is("^")) {
				d.doubts("a sign may be missing before " + p.text)
			}
			text.WriteString("*")
		} else if !p.operand && !p.is("^") {
			text.WriteString(strings.Repeat(")", open))
			open = 0
		}
		switch end := factorEnd(pieces, i+1); {
		case p.is("+", "-", "=", "mod", "<", ">", "<=", ">=") && i > 0 && pieces[i-1].operand:
			text.WriteString(" " + p.text + " ")
		case p.is("/") && end < len(pieces) && pieces[end].operand && d.either("a/b c is (a/b)*c", "a/b c is a/(b*c)") == 1,
			p.is("^") && i+2 < len(pieces) && pieces[i+1].number && len(pieces[i+2].text) == 1 && pieces[i+2].operand && pieces[i+2].text != "x" &&
				d.either("a^2n is a^2*n", "a^2n is a^(2*n)") == 1:
			text.WriteString(p.text + "(")
			open++
		default:
			text.WriteString(p.text)
		}
	}
	return operand(text.String()+strings.Repeat(")", open), pieces...)
}

// factorEnd returns the place after the operand at i and its exponents.
func factorEnd(pieces []piece, i int) int {
	for i++; i < len(pieces) && pieces[i].is("^"); i += 2 {
		if i+1 < len(pieces) && pieces[i+1].is("-") {
			i++
		}
	}
	return min(i, len(pieces))
}
