package oeis

import (
	"strings"
)

// A clause is a stretch of a passage between two marks or joining words that stand outside all brackets.
type clause struct {
	text  string
	after string // the mark before it: "." for a new sentence, ";", "," or nothing
	lead  string // the joining word before it, in lower case
	aside bool   // it was a remark in brackets
}

const generatingFunction = `(?:[oOeE]\. ?)?[gG]\. ?[fF]\b\.?`

var (
	joiner = compile(`^(?i:(for all|for any|for every|for|if|when|where|with|and|then|otherwise|else|let|given|starting with|starting|satisfies|satisfying))\b[ :]*`)
	// abbreviation is a word whose full stop ends no sentence.
	abbreviation = compile(`^(?:[lL]\.g\.f\.|` + generatingFunction + `|[iI]\.e\.|[eE]\.g\.|[cC]f\.|[eE]qs?\.|pp?\. ?\d|al\.|Vol\.|Th\.|[A-Z]\. [A-Z][a-z.])`)
	// remark is the inside of a bracket that is no factor.
	remark     = compile(`^(?:[A-Za-z]{2}[\pL'-]*(?:[ ,.:]+(?:[\pL\d(\[]|$)|$)|A\d{6}$|\p{Lu}\. |[a-z] *(?:[<>]=?|=) *-?\d+$)`)
	mathWord   = compile(`^(?:Pi|pi|phi|mod|[Ss]um|[Pp]rod(?:uct)?|sqrt|log|exp|sin|cos|[xyzknt]{2})\b`)
	enumerator = compile(`^(?:\((?:\d\d?[a-z]?|[ivx]+|[a-e])\)|\d\d?[.)]) +([A-Za-z])`)
)

func isOpener(c byte) bool { return c == '(' || c == '[' || c == '{' }
func isCloser(c byte) bool { return c == ')' || c == ']' || c == '}' }
func isLetter(c byte) bool { return 'a' <= c|0x20 && c|0x20 <= 'z' }
func isDigit(c byte) bool  { return '0' <= c && c <= '9' }

// closerOf returns the place of the bracket that closes the one at i, or the length of the text.
func closerOf(text string, i int) int {
	for depth := 0; i < len(text); i++ {
		if isOpener(text[i]) {
			depth++
		} else if isCloser(text[i]) {
			if depth--; depth == 0 {
				break
			}
		}
	}
	return i
}

var plainSigns = strings.NewReplacer("≥", ">=", "≤", "<=", "−", "-", "–", "-", "≡", "==", "·", "*", "×", "*", "**", "^", ":=", "=", "π", "Pi", "<>", "!=", "=/=", " != ", "≠", " != ", "…", "...", "∞", "oo")

// clausesOf cuts a passage up.
func clausesOf(text string) []clause {
	text = enumerator.swap(plainSigns.Replace(text), "$1")
	var clauses []clause
	next, start := clause{after: "."}, 0
	cut := func(end, resume int) {
		if next.text = strings.TrimSpace(text[start:end]); next.text != "" || next.lead == "otherwise" {
			clauses, next = append(clauses, next), clause{}
		}
		start = resume
	}
	for i := 0; i < len(text); i++ {
		c, rest := text[i], text[i:]
		atWord := isLetter(c) && (i == 0 || strings.IndexByte(" ,;:.)", text[i-1]) >= 0)
		switch {
		case isOpener(c):
			end := closerOf(text, i)
			if inside := strings.TrimSpace(text[i+1 : end]); (i == 0 || strings.IndexByte(" .;", text[i-1]) >= 0) && isRemark(text[start:i], inside) {
				mark, past := ",", min(end+1, len(text))
				if isOnlyHeading(text[start:i]) || strings.HasPrefix(text[past:], ":") { // it speaks of the formula to come
					mark, text = ";", text[:i]+strings.Repeat(" ", past-i)+text[past:]
				} else {
					cut(i, past)
				}
				for _, inner := range clausesOf(inside) {
					inner.after, inner.aside = mark, true
					clauses = append(clauses, inner)
				}
			}
			i = end
		case atWord && abbreviation.in(rest):
			i += len(abbreviation.parts(rest)[0]) - 1
		case atWord && joiner.in(rest) && !belongsToHeading(text[start:i], rest):
			word := joiner.parts(rest)
			cut(i, i+len(word[0]))
			next.lead, i = strings.ToLower(strings.Fields(word[1])[0]), start-1
		case c == '.' && strings.HasPrefix(rest, ".."):
			i += len(rest) - len(strings.TrimLeft(rest, ".")) - 1
		case c == ',' && (countsOn.in(rest) || afterSumHead.in(text[start:i])):
		case c == ',' || c == ';' || c == '.' && (len(rest) == 1 || rest[1] == ' ' || rest[1] == '[') || c == ':' && isCondition(text[start:i]):
			cut(i, i+1)
			if next.after != "." && (c != ',' || next.after == "") {
				next.after = strings.Replace(string(c), ":", ",", 1)
			}
		}
	}
	cut(len(text), len(text))
	return clauses
}

var (
	// countsOn is the rest of "n = 0, 1, 2, ...".
	countsOn       = compile(`^(?:, *\d+)*,? *\.\.+ *(?:[.;,]|$)`)
	endsInHeading  = compile(`(?:finite|ultiplicative|` + generatingFunction + `|generating function|[=*+])$`)
	endsInOperator = compile(`(?i:sum|prod|product)_?$`)
	afterSumHead   = compile(`(?i:sum|product)_?\{[^{}]*\} *$`)
)

// isRemark tells words in brackets from a factor or an argument.
func isRemark(before, inside string) bool {
	before = strings.TrimSpace(before)
	if before != "" && strings.IndexByte("+-*/^=", before[len(before)-1]) >= 0 || endsInOperator.in(before) {
		return false
	}
	return remark.in(inside) && !mathWord.in(inside)
}

// belongsToHeading reports whether a joining word is part of the words before a formula.
func belongsToHeading(before, rest string) bool {
	before = strings.TrimSpace(before)
	return strings.HasPrefix(rest, "satisf") && before != "" || endsInHeading.in(before) && (!strings.HasSuffix(before, "=") || strings.HasPrefix(rest, "if(")) &&
		(strings.HasPrefix(rest, "for") || !isOnlyHeading(before))
}
